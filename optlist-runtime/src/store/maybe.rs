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
    held.iter_mut().zip(sources).fold(false, |flag, (held, &source)| flag | held.relax(source, weight))
}
