//! A cell of a dense table: a score, or none.

use crate::error::{Fallible, Fault};
use crate::stage::score::Score;
use crate::weight::Number;

/// No method here branches, so that loops of them are vectorised. Each gives a flag instead, which
/// means that the table must hand over to one that can say what went wrong.
pub trait MaybeScore: Copy {
    type Score: Score;

    const VACANT: Self;

    /// Vacant if the score is the reserved one.
    fn of(score: Self::Score) -> Self;

    fn get(self) -> Option<Self::Score>;

    /// The better of the two. Any score beats a vacancy.
    fn better(self, offer: Self) -> (Self, bool);

    #[inline(always)]
    fn is_live(self) -> bool {
        self.get().is_some()
    }

    #[inline(always)]
    fn is_same(self, other: Self) -> bool {
        self.get().zip(other.get()).map_or(self.is_live() == other.is_live(), |(own, other)| own.ties(other))
    }

    /// Whether adding the weight to any cell needs no check, and keeps a vacancy vacant.
    #[inline(always)]
    fn adds_safely(_weight: Self::Score) -> bool {
        false
    }

    #[inline(always)]
    fn safely_plus(self, weight: Self::Score) -> Self {
        self.plus(weight).0
    }

    /// For a cell that is known to be live.
    #[inline(always)]
    fn live_plus(self, weight: Self::Score) -> (Self, bool) {
        self.plus(weight)
    }

    /// A vacancy stays vacant.
    #[inline(always)]
    fn plus(self, weight: Self::Score) -> (Self, bool) {
        let (sum, failed) = self.get().unwrap_or(Score::ZERO).flagged_plus(weight);
        let sum = Self::of(sum);
        if self.is_live() { (sum, failed | !sum.is_live()) } else { (Self::VACANT, false) }
    }

    #[inline(always)]
    fn best(cells: &[Self]) -> (Self, bool) {
        let merge = |(best, flag): (Self, bool), &cell: &Self| {
            let (best, clashed) = best.better(cell);
            (best, flag | clashed)
        };
        // Floats are not reordered for us, so the lanes are spelt out.
        let (groups, rest) = cells.as_chunks::<16>();
        let (mut lanes, mut flag) = ([Self::VACANT; 16], false);
        for group in groups {
            for (lane, cell) in lanes.iter_mut().zip(group) {
                (*lane, flag) = merge((*lane, flag), cell);
            }
        }
        lanes.iter().chain(rest).fold((Self::VACANT, flag), merge)
    }

    /// Keeps the better of itself and `source + weight`.
    #[inline(always)]
    fn relax(&mut self, source: Self, weight: Self::Score) -> bool {
        let (offer, failed) = source.plus(weight);
        let clashed;
        (*self, clashed) = self.better(offer);
        failed | clashed
    }

    /// Keeps the better of itself and `score`, in a loop that may branch.
    #[inline(always)]
    fn offer(&mut self, score: Self::Score) -> Fallible {
        let (offer, clashed);
        offer = Self::of(score);
        (*self, clashed) = self.better(offer);
        unflagged(clashed || !offer.is_live())
    }
}

#[inline(always)]
pub fn unflagged(flag: bool) -> Fallible {
    if flag { Err(Fault::Unsuited) } else { Ok(()) }
}

/// A score that has a reserved value, in no more room than its own.
#[derive(Clone, Copy)]
pub struct Bare<W>(W);

impl<W: Score> MaybeScore for Bare<W> {
    type Score = W;

    const VACANT: Self = Self(match W::RESERVED {
        Some(reserved) => reserved,
        None => W::ZERO,
    });

    #[inline(always)]
    fn of(score: W) -> Self {
        Self(score)
    }

    #[inline(always)]
    fn get(self) -> Option<W> {
        if self.0.is_reserved() { None } else { Some(self.0) }
    }

    #[inline(always)]
    fn is_same(self, other: Self) -> bool {
        self.0.ties(other.0) | (self.0.is_reserved() & other.0.is_reserved())
    }

    #[inline(always)]
    fn adds_safely(weight: W) -> bool {
        let is_one_float = const { W::SUMS == 1 && matches!(W::NUMBER, Some(Number::Float)) };
        is_one_float && weight.worth().is_some_and(f64::is_finite)
    }

    #[inline(always)]
    fn safely_plus(self, weight: W) -> Self {
        Self(self.0.flagged_plus(weight).0)
    }

    #[inline(always)]
    fn live_plus(self, weight: W) -> (Self, bool) {
        let (sum, failed) = self.0.flagged_plus(weight);
        (Self(sum), failed | sum.is_reserved())
    }

    #[inline(always)]
    fn better(self, offer: Self) -> (Self, bool) {
        let beats = offer.0.beats(self.0);
        let takes = if W::RESERVED_IS_WORST {
            beats
        } else if const { matches!(W::NUMBER, Some(Number::Float)) } {
            beats | self.0.is_reserved()
        } else {
            (beats | self.0.is_reserved()) & !offer.0.is_reserved()
        };
        let clashed =
            !W::IS_TOTAL && self.is_live() && offer.is_live() && self.0.comparable(offer.0).is_err();
        (std::hint::select_unpredictable(takes, offer, self), clashed)
    }
}

impl<W: Score> MaybeScore for Option<W> {
    type Score = W;

    const VACANT: Self = None;

    #[inline(always)]
    fn of(score: W) -> Self {
        Some(score)
    }

    #[inline(always)]
    fn get(self) -> Self {
        self
    }

    #[inline(always)]
    fn better(self, offer: Self) -> (Self, bool) {
        match (self, offer) {
            (Some(held), Some(score)) => {
                (Some(if score.beats(held) { score } else { held }), held.comparable(score).is_err())
            }
            _ => (self.or(offer), false),
        }
    }
}

/// Relaxes each cell from the source beside it. The caller picks the instruction set.
#[inline(always)]
pub fn relax_all<M: MaybeScore>(held: &mut [M], sources: &[M], weight: M::Score) -> bool {
    if !M::adds_safely(weight) {
        return held
            .iter_mut()
            .zip(sources)
            .fold(false, |flag, (held, &source)| flag | held.relax(source, weight));
    }
    // Rows are often too short for the compiler's own unrolled loop.
    let relax = |held: M, source: M| held.better(source.safely_plus(weight)).0;
    let ((source_groups, source_rest), (groups, rest)) =
        (sources[..held.len()].as_chunks::<4>(), held.as_chunks_mut::<4>());
    for (held, &[a, b, c, d]) in groups.iter_mut().zip(source_groups) {
        *held = [relax(held[0], a), relax(held[1], b), relax(held[2], c), relax(held[3], d)];
    }
    rest.iter_mut().zip(source_rest).for_each(|(held, &source)| *held = relax(*held, source));
    false
}

/// How many cells from the first are live.
#[inline(always)]
pub fn live_prefix<M: MaybeScore>(cells: &[M]) -> usize {
    let mut count = 0;
    for block in cells.as_chunks::<32>().0 {
        if block.iter().fold(false, |any, cell| any | !cell.is_live()) {
            break;
        }
        count += block.len();
    }
    count + cells[count..].iter().take_while(|cell| cell.is_live()).count()
}
