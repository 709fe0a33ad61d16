//! A cell of a dense table: a score, or none.

use crate::fault::{Fallible, Reason};
use crate::stage::score::Score;
use crate::weight::Number;
use std::hint::select_unpredictable;

/// No method here branches, so that loops of them are vectorised. Each gives a flag instead, which
/// means that the table must hand over to one that can say what went wrong.
pub trait MaybeScore: Copy {
    type Score: Score;

    const UNREACHABLE: Self;

    /// Unreachable if the score is the reserved one.
    fn of(score: Self::Score) -> Self;

    fn get(self) -> Option<Self::Score>;

    /// For a cell that is known to be live.
    #[inline]
    fn score(self) -> Self::Score {
        self.get().unwrap_or(Score::ZERO)
    }

    /// The better of the two. Any score beats an unreachable cell.
    fn better(self, candidate: Self) -> (Self, bool);

    #[inline]
    fn is_live(self) -> bool {
        self.get().is_some()
    }

    /// Whether adding the weight to any cell needs no check, and keeps an unreachable cell unreachable.
    #[inline]
    fn adds_safely(_weight: Self::Score) -> bool {
        false
    }

    #[inline]
    fn safely_plus(self, weight: Self::Score) -> Self {
        self.plus_or(Self::UNREACHABLE, weight).0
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

    /// An unreachable cell gives `unreachable`. Were the compiler to see that value, it would turn the store that
    /// follows into a masked one, which is slow.
    #[inline]
    fn plus_or(self, unreachable: Self, weight: Self::Score) -> (Self, bool) {
        let (sum, failed) = self.live_plus(weight);
        (select_unpredictable(self.is_live(), sum, unreachable), self.is_live() & failed)
    }

    #[inline(always)]
    fn best(cells: &[Self]) -> (Self, bool) {
        let merge = |(best, flag): (Self, bool), &cell: &Self| {
            let (best, clashed) = best.better(cell);
            (best, flag | clashed)
        };
        // Floats are not reordered for us, so the lanes are spelt out.
        let (groups, rest) = cells.as_chunks::<16>();
        let (mut lanes, mut flag) = ([Self::UNREACHABLE; 16], false);
        for group in groups {
            for (lane, cell) in lanes.iter_mut().zip(group) {
                (*lane, flag) = merge((*lane, flag), cell);
            }
        }
        lanes.iter().chain(rest).fold((Self::UNREACHABLE, flag), merge)
    }

    /// Keeps the better of itself and `score`, in a loop that may branch.
    #[inline]
    fn candidate(&mut self, score: Self::Score) -> Fallible {
        let (candidate, clashed);
        candidate = Self::of(score);
        (*self, clashed) = self.better(candidate);
        unflagged(clashed || !candidate.is_live())
    }
}

#[inline]
pub fn unflagged(flag: bool) -> Fallible {
    Reason::LargeNumbers.unless(!flag)
}

/// A score that has a reserved value, in no more room than its own.
#[derive(Clone, Copy)]
pub struct Bare<W>(W);

impl<W: Score> MaybeScore for Bare<W> {
    type Score = W;

    const UNREACHABLE: Self = Self(match W::RESERVED {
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
        W::IS_ONE_FLOAT && weight.value().is_some_and(f64::is_finite)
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
    fn better(self, candidate: Self) -> (Self, bool) {
        if const { W::SUMS == 1 && (W::RESERVED_IS_WORST || matches!(W::NUMBER, Some(Number::Float))) } {
            return (Self(self.0.or_better(candidate.0)), false);
        }
        let beats = candidate.0.beats(self.0);
        let takes = if W::RESERVED_IS_WORST {
            beats
        } else if const { matches!(W::NUMBER, Some(Number::Float)) } {
            beats | self.0.is_reserved()
        } else {
            (beats | self.0.is_reserved()) & !candidate.0.is_reserved()
        };
        let clashed =
            !W::IS_TOTAL && self.is_live() && candidate.is_live() && self.0.comparable(candidate.0).is_err();
        (select_unpredictable(takes, candidate, self), clashed)
    }
}

impl<W: Score> MaybeScore for Option<W> {
    type Score = W;

    const UNREACHABLE: Self = None;

    #[inline]
    fn of(score: W) -> Self {
        Some(score)
    }

    #[inline]
    fn get(self) -> Self {
        self
    }

    #[inline]
    fn better(self, candidate: Self) -> (Self, bool) {
        match (self, candidate) {
            (Some(held), Some(score)) => {
                (Some(if score.beats(held) { score } else { held }), held.comparable(score).is_err())
            }
            _ => (self.or(candidate), false),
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
