//! `constraint` and `always`, fused with the stages inside them.

use super::fold::Fold;
use super::predicate::{Interval, Predicate};
use super::{Stage, SumLimit};
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::primitive::{from_integer, to_integer};

/// `always` if `EVERY_TAIL`, else `constraint`.
pub struct Filter<Inner, F, P, const EVERY_TAIL: bool> {
    inner: Inner,
    fold: F,
    predicate: P,
    trend: Trend,
}

/// Which way a constraint's sum moves on this input. One that moves one way cannot come back.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Trend {
    Unknown,
    Rising,
    Falling,
}

impl<Inner, F, P, const EVERY_TAIL: bool> Filter<Inner, F, P, EVERY_TAIL> {
    pub fn new(inner: Inner, fold: F, predicate: P) -> Self {
        Self { inner, fold, predicate, trend: Trend::Unknown }
    }

    /// Drops a sum that is past its limit for good, and merges those that have met it for good.
    #[inline(always)]
    fn settle<S>(&self, sum: S) -> Option<S>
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

    /// A sum that leaves its type on a side where it has a limit has failed, which is no error.
    #[cold]
    fn fails_by_overflow(&self, addend: Option<i128>, interval: Option<Interval>) -> bool {
        let (Some(addend), Some((low, high))) = (addend, interval) else { return false };
        let limited = if addend > 0 { high != i128::MAX } else { low != i128::MIN };
        limited && (EVERY_TAIL || self.trend != Trend::Unknown)
    }
}

impl<X: Copy, Inner, F, P, const EVERY_TAIL: bool> Stage<X> for Filter<Inner, F, P, EVERY_TAIL>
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

    fn start(&self) -> Option<Self::State> {
        let (inner, own) = (self.inner.start()?, self.fold.start());
        (!EVERY_TAIL || self.predicate.holds(&own)).then_some((inner, own))
    }

    #[inline(always)]
    fn step(&self, state: &Self::State, element: X) -> Fallible<Option<(Self::State, Self::Score)>> {
        let Some((inner, weight)) = self.inner.step(&state.0, element)? else { return Ok(None) };
        let Some(own) = self.fold.step(element, &state.1) else {
            let addend = self.fold.addend(element).and_then(|addend| to_integer(&addend));
            let fails = self.fails_by_overflow(addend, self.predicate.interval());
            return if fails { Ok(None) } else { Err(Fault::Overflow) };
        };
        let own = if EVERY_TAIL {
            self.predicate.holds(&own).then_some(own)
        } else if F::MAY_BE_SUM {
            self.settle(own)
        } else {
            Some(own)
        };
        Ok(own.map(|own| ((inner, own), weight)))
    }

    fn accepts(&self, (inner, own): &Self::State) -> bool {
        self.inner.accepts(inner) && (EVERY_TAIL || self.predicate.holds(own))
    }

    fn report(&self, score: Self::Score) -> Option<Self::Report> {
        self.inner.report(score)
    }

    fn survey(&mut self, graph: &impl Graph<Element = X>, meter: &mut Meter<'_>) -> Fallible {
        self.inner.survey(graph, meter)?;
        if const { EVERY_TAIL || !F::MAY_BE_SUM } {
            return Ok(());
        }
        if !self.fold.is_integer_sum() || self.predicate.interval().is_none() {
            return Ok(());
        }
        let (mut rises, mut falls) = (false, false);
        meter.expect_slow_work();
        graph.elements(|element| {
            // Only a large `u128` is no `i128`.
            let addend = self.fold.addend(element).and_then(|addend| to_integer(&addend));
            rises |= addend.is_none_or(|addend| addend > 0);
            falls |= addend.is_some_and(|addend| addend < 0);
            meter.spend(1)
        })?;
        self.trend = match (rises, falls) {
            (_, false) => Trend::Rising,
            (false, true) => Trend::Falling,
            (true, true) => Trend::Unknown,
        };
        Ok(())
    }

    #[inline(always)]
    fn ordinal((_, own): &Self::State) -> Option<i64> {
        to_integer(own).filter(|_| Inner::FOLDS == 0)?.try_into().ok()
    }

    #[inline(always)]
    fn state_at(&self, ordinal: i64) -> Option<Self::State> {
        Some((self.inner.state_at(ordinal)?, from_integer(ordinal.into())?))
    }

    fn sum_limits(&self) -> Option<Vec<SumLimit>> {
        let (low, high) = self.predicate.interval().filter(|_| self.fold.is_integer_sum())?;
        let start = i64::try_from(to_integer(&self.fold.start())?).ok()?.into();
        let from_start =
            |end: i128| if end == i128::MIN || end == i128::MAX { end } else { end.saturating_sub(start) };
        let (low, high) = (from_start(low), from_start(high));
        let mut limits = self.inner.sum_limits()?;
        limits.push(SumLimit { low, high, every_tail: EVERY_TAIL });
        Some(limits)
    }

    fn read_sums((inner, own): &Self::State, sums: &mut [i64]) -> Option<()> {
        sums[Inner::FOLDS] = to_integer(own)?.try_into().ok()?;
        Inner::read_sums(inner, sums)
    }

    #[inline(always)]
    fn shift(&self, element: X, addends: &mut [i64]) -> Option<Self::Score> {
        addends[Inner::FOLDS] = to_integer(&self.fold.addend(element)?)?.try_into().ok()?;
        self.inner.shift(element, addends)
    }

    fn met_best_infinity(&self) -> bool {
        self.inner.met_best_infinity()
    }

    fn negate_floats(&mut self) {
        self.inner.negate_floats();
    }
}
