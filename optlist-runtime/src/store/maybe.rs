//! A cell of a dense table: a score, or none.

use crate::error::{Fallible, Fault};
use crate::stage::score::Score;
use crate::weight::Number;
use std::hint::{black_box, select_unpredictable};

/// Cells are checked for the quick kind of sum so many at a time.
const BLOCK: usize = 256;

/// No method here branches, so that loops of them are vectorised. Each gives a flag instead, which
/// means that the table must hand over to one that can say what went wrong.
pub trait MaybeScore: Copy {
    type Score: Score;

    const VACANT: Self;

    /// Vacant if the score is the reserved one.
    fn of(score: Self::Score) -> Self;

    fn get(self) -> Option<Self::Score>;

    /// For a cell that is known to be live.
    #[inline]
    fn score(self) -> Self::Score {
        self.get().unwrap_or(Score::ZERO)
    }

    /// The better of the two. Any score beats a vacancy.
    fn better(self, offer: Self) -> (Self, bool);

    #[inline]
    fn is_live(self) -> bool {
        self.get().is_some()
    }

    #[inline]
    fn is_same(self, other: Self) -> bool {
        self.get().zip(other.get()).map_or(self.is_live() == other.is_live(), |(own, other)| own.ties(other))
    }

    /// Whether adding the weight to any cell needs no check, and keeps a vacancy vacant.
    #[inline]
    fn adds_safely(_weight: Self::Score) -> bool {
        false
    }

    #[inline]
    fn safely_plus(self, weight: Self::Score) -> Self {
        self.plus_or(Self::VACANT, weight).0
    }

    #[inline]
    fn is_tame(self) -> bool {
        false
    }

    /// Adds `zero`, which the compiler must not see. That keeps it from turning the choice before into
    /// a masked store, which is slow.
    #[inline]
    fn unmasked(self, _zero: Self::Score) -> Self {
        self
    }

    /// For a cell that is known to be live.
    #[inline]
    fn live_plus(self, weight: Self::Score) -> (Self, bool) {
        let (sum, failed) = self.score().flagged_plus(weight);
        (Self::of(sum), failed)
    }

    /// A vacancy gives `vacant`. Were the compiler to see that value, it would turn the store that
    /// follows into a masked one, which is slow.
    #[inline]
    fn plus_or(self, vacant: Self, weight: Self::Score) -> (Self, bool) {
        let (sum, failed) = self.live_plus(weight);
        (select_unpredictable(self.is_live(), sum, vacant), self.is_live() & failed)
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
    #[inline]
    fn relax(&mut self, source: Self, vacant: Self, weight: Self::Score) -> bool {
        let (offer, failed) = source.plus_or(vacant, weight);
        let clashed;
        (*self, clashed) = self.better(offer);
        failed | clashed
    }

    /// Keeps the better of itself and `score`, in a loop that may branch.
    #[inline]
    fn offer(&mut self, score: Self::Score) -> Fallible {
        let (offer, clashed);
        offer = Self::of(score);
        (*self, clashed) = self.better(offer);
        unflagged(clashed || !offer.is_live())
    }
}

#[inline]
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

    #[inline]
    fn of(score: W) -> Self {
        Self(score)
    }

    #[inline]
    fn get(self) -> Option<W> {
        if self.0.is_reserved() { None } else { Some(self.0) }
    }

    #[inline]
    fn score(self) -> W {
        self.0
    }

    #[inline]
    fn is_live(self) -> bool {
        !self.0.is_reserved()
    }

    #[inline]
    fn is_same(self, other: Self) -> bool {
        self.0.ties(other.0) | (self.0.is_reserved() & other.0.is_reserved())
    }

    #[inline]
    fn is_tame(self) -> bool {
        self.0.is_tame()
    }

    #[inline]
    fn unmasked(self, zero: W) -> Self {
        if const {
            W::SUMS == 1
                && matches!(W::NUMBER, Some(Number::Signed | Number::Unsigned))
                && size_of::<W>() == 8
        } {
            self.live_plus(zero).0
        } else {
            self
        }
    }

    #[inline]
    fn adds_safely(weight: W) -> bool {
        let is_one_float = const { W::SUMS == 1 && matches!(W::NUMBER, Some(Number::Float)) };
        is_one_float && weight.worth().is_some_and(f64::is_finite)
    }

    #[inline]
    fn safely_plus(self, weight: W) -> Self {
        Self(self.0.flagged_plus(weight).0)
    }

    #[inline]
    fn live_plus(self, weight: W) -> (Self, bool) {
        let (sum, failed) = self.0.flagged_plus(weight);
        (Self(sum), failed | sum.is_reserved())
    }

    #[inline]
    fn better(self, offer: Self) -> (Self, bool) {
        if const { W::SUMS == 1 && (W::RESERVED_IS_WORST || matches!(W::NUMBER, Some(Number::Float))) } {
            return (Self(self.0.or_better(offer.0)), false);
        }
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
        (select_unpredictable(takes, offer, self), clashed)
    }
}

impl<W: Score> MaybeScore for Option<W> {
    type Score = W;

    const VACANT: Self = None;

    #[inline]
    fn of(score: W) -> Self {
        Some(score)
    }

    #[inline]
    fn get(self) -> Self {
        self
    }

    #[inline]
    fn better(self, offer: Self) -> (Self, bool) {
        match (self, offer) {
            (Some(held), Some(score)) => {
                (Some(if score.beats(held) { score } else { held }), held.comparable(score).is_err())
            }
            _ => (self.or(offer), false),
        }
    }
}

/// Counts in lanes as wide as the cells. A vector of plain flags would first be narrowed, which is slower.
#[inline(always)]
pub fn any_of(flags: impl Iterator<Item = bool>, cell_bytes: usize) -> bool {
    if cell_bytes >= 8 {
        flags.map(u64::from).sum::<u64>() > 0
    } else {
        flags.map(u32::from).sum::<u32>() > 0
    }
}

/// Relaxes each cell from the source beside it. The sources from `tame_from` on are known to be tame.
/// The caller picks the instruction set.
#[inline(always)]
pub fn relax_all<M: MaybeScore>(
    held: &mut [M],
    (sources, tame_from): (&[M], usize),
    weight: M::Score,
) -> bool {
    let (sources, mut flag) = (&sources[..held.len()], false);
    if M::adds_safely(weight) {
        for (held, &source) in held.iter_mut().zip(sources) {
            *held = held.better(source.safely_plus(weight)).0;
        }
        return false;
    }
    let (vacant, zero) = black_box((M::VACANT, Score::ZERO));
    let mut start = 0;
    while start < sources.len() {
        let is_known = start >= tame_from;
        let end = sources.len().min(if is_known { usize::MAX } else { tame_from.min(start + BLOCK) });
        let (held, sources) = (&mut held[start..end], &sources[start..end]);
        start = end;
        if weight.is_tame()
            && (is_known || !any_of(sources.iter().map(|source| !source.is_tame()), size_of::<M>()))
        {
            for (held, &source) in held.iter_mut().zip(sources) {
                *held = held.better(source.live_plus(weight).0).0.unmasked(zero);
            }
        } else {
            for (held, &source) in held.iter_mut().zip(sources) {
                flag |= held.relax(source, vacant, weight);
                *held = held.unmasked(zero);
            }
        }
    }
    flag
}

/// The same with no weight.
#[inline(always)]
pub fn merge_all<M: MaybeScore>(held: &mut [M], sources: &[M]) -> bool {
    held.iter_mut().zip(sources).fold(false, |flag, (held, &source)| {
        let clashed;
        (*held, clashed) = held.better(source);
        flag | clashed
    })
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

/// The place from which all cells are tame, and so live.
#[inline(always)]
pub fn tame_from<M: MaybeScore>(cells: &[M]) -> usize {
    let mut start = cells.len();
    for block in cells.as_rchunks::<32>().1.iter().rev() {
        if block.iter().fold(false, |any, cell| any | !cell.is_tame()) {
            break;
        }
        start -= block.len();
    }
    cells[..start].iter().rposition(|cell| !cell.is_tame()).map_or(0, |wild| wild + 1)
}
