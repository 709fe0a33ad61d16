//! The part of a stage that is not opaque: its integer sums, and their limits.

use super::Stage;
use super::base::Base;
use super::filter::{Filter, Trend};
use super::fold::Fold;
use super::objective::Objective;
use super::predicate::Predicate;
use crate::error::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::primitive::{from_integer, to_integer};

/// A range that an integer sum must lie in, counted from the sum's start. An open end is the
/// least or greatest `i128`.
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

    /// The least and the greatest sum of a tail that may yet pass.
    pub fn tails(&self) -> (i128, i128) {
        let (low, high) = (self.low.min(0), self.high.max(0));
        match self.trend {
            Trend::Rising => (0, high),
            Trend::Falling => (low, 0),
            Trend::Unknown if self.every_tail => (low, high),
            Trend::Unknown => (i128::MIN, i128::MAX),
        }
    }
}

/// The sums are those under a section or a range, outermost first.
pub trait Sums<X>: Stage<X> {
    /// Learns from the elements which way each sum moves.
    fn survey<G: Graph<Element = X>>(&mut self, graph: &G, meter: &mut Meter<'_>) -> Fallible;

    /// Adds each sum's limit, and says whether the sums are the whole state.
    fn add_limits(&self, limits: &mut Vec<SumLimit>) -> bool;

    /// Writes how far each sum has come from its start.
    fn read_sums(&self, state: &Self::State, sums: &mut [i64]) -> Option<()>;

    /// Writes what `element` adds to each sum.
    fn read_addends(&self, element: X, addends: &mut [i64]) -> Option<()>;

    /// The limits, if the sums are the whole state.
    fn only_limits(&self) -> Option<Vec<SumLimit>> {
        let mut limits = Vec::new();
        self.add_limits(&mut limits).then_some(limits)
    }
}

impl<X, R: Copy> Sums<X> for Base<R> {
    fn survey<G: Graph<Element = X>>(&mut self, _: &G, _: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    fn add_limits(&self, _: &mut Vec<SumLimit>) -> bool {
        true
    }

    #[inline]
    fn read_sums(&self, (): &(), _: &mut [i64]) -> Option<()> {
        Some(())
    }

    #[inline]
    fn read_addends(&self, _: X, _: &mut [i64]) -> Option<()> {
        Some(())
    }
}

impl<X, Inner: Sums<X>, S, F, V, const MAX: bool> Sums<X> for Objective<Inner, S, F, V, MAX>
where
    Self: Stage<X, State = (Inner::State, S)>,
{
    fn survey<G: Graph<Element = X>>(&mut self, graph: &G, meter: &mut Meter<'_>) -> Fallible {
        self.inner.survey(graph, meter)
    }

    fn add_limits(&self, limits: &mut Vec<SumLimit>) -> bool {
        self.inner.add_limits(limits) && !Self::STATEFUL
    }

    #[inline]
    fn read_sums(&self, (inner, _): &Self::State, sums: &mut [i64]) -> Option<()> {
        self.inner.read_sums(inner, sums)
    }

    #[inline]
    fn read_addends(&self, element: X, addends: &mut [i64]) -> Option<()> {
        self.inner.read_addends(element, addends)
    }
}

impl<Inner, F, P, V, const EVERY_TAIL: bool> Filter<Inner, F, P, V, EVERY_TAIL> {
    /// The sum's start, if the filter is a sum under a limit.
    #[inline]
    fn limited_start<X>(&self) -> Option<i64>
    where
        F: Fold<X>,
        P: Predicate<F::State>,
    {
        if !F::MAY_BE_SUM || !self.fold.is_integer_sum() || self.test.predicate.interval().is_none() {
            return None;
        }
        to_integer(&self.fold.start())?.try_into().ok()
    }
}

impl<X: Copy, Inner, F, P, V, const EVERY_TAIL: bool> Sums<X> for Filter<Inner, F, P, V, EVERY_TAIL>
where
    Inner: Sums<X>,
    F: Fold<X>,
    P: Predicate<F::State>,
{
    fn survey<G: Graph<Element = X>>(&mut self, graph: &G, meter: &mut Meter<'_>) -> Fallible {
        self.inner.survey(graph, meter)?;
        if const { !F::MAY_BE_SUM } {
            return Ok(());
        }
        if !self.fold.is_integer_sum() || self.test.predicate.interval().is_none() {
            return Ok(());
        }
        if from_integer::<F::State>(-1).is_none() {
            self.test.trend = Trend::Rising;
        } else if const { !EVERY_TAIL || G::REPEATS } {
            let (mut rises, mut falls) = (false, false);
            meter.expect_slow_work();
            graph.elements(|element| {
                if self.inner.admits(element) {
                    let addend = self.fold.addend(element).and_then(|addend| to_integer(&addend));
                    rises |= addend > Some(0);
                    falls |= addend < Some(0);
                }
                meter.spend(1)
            })?;
            self.test.trend = Trend::of(rises, falls);
        }
        Ok(())
    }

    fn add_limits(&self, limits: &mut Vec<SumLimit>) -> bool {
        let limit = self.limited_start().zip(self.test.predicate.interval()).map(|(start, (low, high))| {
            let from_start = |end: i128| {
                if end == i128::MIN || end == i128::MAX { end } else { end.saturating_sub(start.into()) }
            };
            SumLimit {
                low: from_start(low),
                high: from_start(high),
                every_tail: EVERY_TAIL,
                trend: self.test.trend,
            }
        });
        limits.extend(limit);
        self.inner.add_limits(limits) && limit.is_some()
    }

    #[inline]
    fn read_sums(&self, (inner, own): &Self::State, mut sums: &mut [i64]) -> Option<()> {
        if let Some(start) = self.limited_start() {
            *sums.split_off_first_mut()? = i64::try_from(to_integer(own)?).ok()?.checked_sub(start)?;
        }
        self.inner.read_sums(inner, sums)
    }

    #[inline]
    fn read_addends(&self, element: X, mut addends: &mut [i64]) -> Option<()> {
        if self.limited_start().is_some() {
            *addends.split_off_first_mut()? = to_integer(&self.fold.addend(element)?)?.try_into().ok()?;
        }
        self.inner.read_addends(element, addends)
    }
}
