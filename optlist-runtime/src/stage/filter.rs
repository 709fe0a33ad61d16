//! `constraint` and `always`, fused with the stages inside them.

use super::fold::Fold;
use super::predicate::Predicate;
use super::{Stage, Step};
use crate::error::{Fallible, Fault};
use crate::primitive::{from_integer, to_integer};

/// `always` if `EVERY_TAIL`, else `constraint`.
pub struct Filter<Inner, F, P, V, const EVERY_TAIL: bool> {
    pub inner: Inner,
    pub fold: F,
    pub test: Test<P, EVERY_TAIL>,
    pub promises: V,
}

/// Which way a sum moves on this input. One that moves one way cannot come back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trend {
    Unknown,
    Rising,
    Falling,
}

impl Trend {
    pub fn of(rises: bool, falls: bool) -> Self {
        match (rises, falls) {
            (_, false) => Self::Rising,
            (false, true) => Self::Falling,
            (true, true) => Self::Unknown,
        }
    }
}

/// What a filter asks of the states of one fold.
pub struct Test<P, const EVERY_TAIL: bool> {
    pub predicate: P,
    pub trend: Trend,
}

impl<P, const EVERY_TAIL: bool> Test<P, EVERY_TAIL> {
    pub fn new(predicate: P) -> Self {
        Self { predicate, trend: Trend::Unknown }
    }

    /// Drops a sum that is past its limit for good, and merges those that have met it for good.
    #[inline]
    pub fn settle<S>(&self, sum: S) -> Option<S>
    where
        P: Predicate<S>,
    {
        let (Some(value), Some((low, high))) = (to_integer(&sum), self.predicate.interval()) else {
            return Some(sum);
        };
        match self.trend {
            Trend::Rising if value > high => None,
            Trend::Rising if high == i128::MAX && value > low => from_integer(low).or(Some(sum)),
            Trend::Falling if value < low => None,
            Trend::Falling if low == i128::MIN && value < high => from_integer(high).or(Some(sum)),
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
        sum < other && (low == i128::MIN || self.trend == Trend::Rising && sum >= low)
            || sum > other && (high == i128::MAX || self.trend == Trend::Falling && sum <= high)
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
        if limited && (EVERY_TAIL || self.trend != Trend::Unknown) { Ok(()) } else { Err(Fault::Overflow) }
    }
}

impl<X: Copy, Inner, F, P, V, const EVERY_TAIL: bool> Stage<X> for Filter<Inner, F, P, V, EVERY_TAIL>
where
    Inner: Stage<X>,
    F: Fold<X>,
    P: Predicate<F::State>,
{
    type State = (Inner::State, F::State);
    type Score = Inner::Score;
    type Report = Inner::Report;

    const FOLDS: usize = Inner::FOLDS + 1;
    const FILTERS: bool = true;
    const HAS_ALWAYS: bool = Inner::HAS_ALWAYS || EVERY_TAIL;
    const WEIGHS_ALONE: bool = Inner::WEIGHS_ALONE;

    fn start(&self) -> Option<Self::State> {
        let (inner, own) = (self.inner.start()?, self.fold.start());
        (!EVERY_TAIL || self.test.predicate.holds(&own)).then_some((inner, own))
    }

    #[inline(always)]
    fn admits(&self, element: X) -> bool {
        self.inner.admits(element)
    }

    #[inline(always)]
    fn weigh(&self, element: X) -> Self::Score {
        self.inner.weigh(element)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&self, state: &Self::State, element: X, known: Option<Self::Score>) -> Step<Self, X> {
        let Some((inner, weight)) = self.inner.step(&state.0, element, known)? else { return Ok(None) };
        let Some(own) = self.fold.step(element, &state.1) else {
            self.test.excuse_overflow(self.fold.addend(element))?;
            return Ok(None);
        };
        let own = if EVERY_TAIL {
            self.test.predicate.holds(&own).then_some(own)
        } else if F::MAY_BE_SUM {
            self.test.settle(own)
        } else {
            Some(own)
        };
        Ok(own.map(|own| ((inner, own), weight)))
    }

    fn accepts(&self, (inner, own): &Self::State) -> bool {
        self.inner.accepts(inner) && (EVERY_TAIL || self.test.predicate.holds(own))
    }

    fn report(&self, score: Self::Score) -> Option<Self::Report> {
        self.inner.report(score)
    }
}
