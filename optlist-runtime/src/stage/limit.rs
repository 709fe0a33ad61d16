//! What a filter asks of an integer sum, and what follows from the way that the sum moves.

use super::predicate::Predicate;
use crate::fault::{Fallible, Fault};
use crate::primitive::{from_integer, to_integer};

/// Which ways a sum may move on this input. One that moves one way cannot come back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trend {
    pub may_rise: bool,
    pub may_fall: bool,
}

impl Trend {
    pub const UNKNOWN: Self = Self { may_rise: true, may_fall: true };
    const LEVEL: Self = Self { may_rise: false, may_fall: false };
}

/// A range that a total must lie in, counted from its start. An open end is the least or greatest `i128`.
#[derive(Clone, Copy, Debug)]
pub struct SumLimit {
    pub low: i128,
    pub high: i128,
    pub every_tail: bool,
    pub trend: Trend,
}

impl SumLimit {
    /// How far from zero the limit's finite ends lie.
    pub fn size(&self) -> u128 {
        let finite = [self.low, self.high].into_iter().filter(|&end| end != i128::MIN && end != i128::MAX);
        finite.map(i128::unsigned_abs).max().unwrap_or(0)
    }

    /// The least and the greatest total of a tail that may yet pass.
    pub fn tails(&self) -> (i128, i128) {
        let Trend { may_rise, may_fall } = self.trend;
        let low = if self.every_tail || !may_rise { self.low.min(0) } else { i128::MIN };
        let high = if self.every_tail || !may_fall { self.high.max(0) } else { i128::MAX };
        (if may_fall { low } else { 0 }, if may_rise { high } else { 0 })
    }

    /// The same, for the totals that a table tells apart. One that has met its only limit for good stops counting.
    pub fn counted(&self) -> (i128, i128) {
        match (self.tails(), self.trend) {
            ((0, i128::MAX), Trend { may_fall: false, .. }) => (0, self.low.max(0)),
            ((i128::MIN, 0), Trend { may_rise: false, .. }) => (self.high.min(0), 0),
            (tails, _) => tails,
        }
    }
}

/// A predicate on the states of one fold: `always` if `EVERY_TAIL`, else `constraint`.
pub struct Test<P, const EVERY_TAIL: bool> {
    pub predicate: P,
    trend: Trend,
}

impl<P, const EVERY_TAIL: bool> Test<P, EVERY_TAIL> {
    /// `is_sum` says that the states, of type `S`, are a sum of integers.
    pub fn new<S>(predicate: P, is_sum: bool) -> Self {
        let may_fall = !is_sum || from_integer::<S>(-1).is_some();
        Self { predicate, trend: Trend { may_rise: true, may_fall } }
    }

    /// Only a signed sum needs a survey, and under `always` only to count the copies that fit.
    #[inline]
    pub fn needs_survey<S>(repeats: bool) -> bool {
        from_integer::<S>(-1).is_some() && (repeats || !EVERY_TAIL)
    }

    pub fn begin_survey(&mut self) {
        self.trend = Trend::LEVEL;
    }

    #[inline]
    pub fn observe<S>(&mut self, addend: &S) {
        let addend = to_integer(addend);
        self.trend.may_rise |= addend.is_none_or(|addend| addend > 0);
        self.trend.may_fall |= addend.is_some_and(|addend| addend < 0);
    }

    pub fn limit<S>(&self, start: i64) -> Option<SumLimit>
    where
        P: Predicate<S>,
    {
        let (low, high) = self.predicate.interval()?;
        let from_start = |end: i128| {
            if end == i128::MIN || end == i128::MAX { end } else { end.saturating_sub(start.into()) }
        };
        Some(SumLimit {
            low: from_start(low),
            high: from_start(high),
            every_tail: EVERY_TAIL,
            trend: self.trend,
        })
    }

    /// Drops a sum that has failed for good. One that has met its only limit for good stops counting there.
    #[inline(always)]
    pub fn settle<S>(&self, sum: S) -> Option<S>
    where
        P: Predicate<S>,
    {
        if EVERY_TAIL {
            return self.predicate.holds(&sum).then_some(sum);
        }
        let (Some(total), Some((low, high))) = (to_integer(&sum), self.predicate.interval()) else {
            return Some(sum);
        };
        match (self.trend.may_rise, self.trend.may_fall) {
            (_, false) if total > high => None,
            (_, false) if high == i128::MAX && total > low => from_integer(low).or(Some(sum)),
            (false, true) if total < low => None,
            (false, true) if low == i128::MIN && total < high => from_integer(high).or(Some(sum)),
            _ => Some(sum),
        }
    }

    /// Whether whatever may be added to `other` may be added to `sum`, which lies further from the limit.
    #[inline]
    pub fn is_safer<S>(&self, sum: &S, other: &S) -> bool
    where
        P: Predicate<S>,
    {
        let (Some((sum, other)), Some((low, high))) =
            (to_integer(sum).zip(to_integer(other)), self.predicate.interval())
        else {
            return false;
        };
        sum < other && (low == i128::MIN || !self.trend.may_fall && sum >= low)
            || sum > other && (high == i128::MAX || !self.trend.may_rise && sum <= high)
    }

    /// A sum that leaves its type on a side where it has a limit has failed, which is no error.
    #[inline]
    pub fn excuse_overflow<S>(&self, addend: Option<S>) -> Fallible
    where
        P: Predicate<S>,
    {
        let addend = addend.and_then(|addend| to_integer(&addend));
        let (Some(addend), Some((low, high))) = (addend, self.predicate.interval()) else {
            return Err(Fault::Overflow);
        };
        let limited = if addend > 0 { high != i128::MAX } else { low != i128::MIN };
        if limited && (EVERY_TAIL || self.trend != Trend::UNKNOWN) { Ok(()) } else { Err(Fault::Overflow) }
    }
}
