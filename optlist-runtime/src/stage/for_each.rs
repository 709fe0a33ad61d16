//! `forEach`: one filter on a sum for each key, fused with the stages inside them.

use super::filter::{Test, Trend};
use super::predicate::Predicate;
use super::promises::Promises;
use super::sums::{SumLimit, Sums};
use super::totals::{Packing, Totals};
use super::{Stage, State, Step};
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::limits::CancelToken;
use crate::meter::Meter;
use crate::primitive::{from_integer, to_integer};
use crate::weight::Weight;
use std::hash::{Hash, Hasher};

const KEYS_PER_CHECK: usize = 256;

pub struct ForEach<Inner, K, W, F, P, const EVERY_TAIL: bool> {
    pub inner: Inner,
    keys: Vec<K>,
    tests: Vec<Test<P, EVERY_TAIL>>,
    addend: F,
    packing: Packing<W>,
    /// Whether the sums are integers, each under a section or a range.
    are_limited: bool,
    /// One step calls the user for each key, so it heeds a cancellation by itself.
    cancel: Option<CancelToken>,
}

impl<Inner, K, W: Weight, F, P: Predicate<W>, const EVERY_TAIL: bool> ForEach<Inner, K, W, F, P, EVERY_TAIL> {
    pub fn new(
        inner: Inner,
        keys: Vec<K>,
        addend: F,
        tests: Vec<Test<P, EVERY_TAIL>>,
        cancel: Option<CancelToken>,
    ) -> Self {
        let are_limited =
            from_integer::<W>(0).is_some() && tests.iter().all(|test| test.predicate.interval().is_some());
        Self { inner, packing: Packing::new(keys.len()), keys, tests, addend, are_limited, cancel }
    }

    #[inline(always)]
    fn heed_cancel(&self, key: usize) -> Fallible {
        let is_cancelled =
            key % KEYS_PER_CHECK == 0 && self.cancel.as_ref().is_some_and(CancelToken::is_cancelled);
        if is_cancelled { Err(Fault::Cancelled) } else { Ok(()) }
    }

    #[inline(always)]
    fn limited_sums(&self) -> usize {
        if self.are_limited { self.keys.len() } else { 0 }
    }
}

impl<X: Copy, Inner, K: Copy, W, F, P, const EVERY_TAIL: bool> Stage<X>
    for ForEach<Inner, K, W, F, P, EVERY_TAIL>
where
    Inner: Stage<X>,
    W: Weight + State,
    F: Fn(K, X) -> W,
    P: Predicate<W>,
{
    type State = (Inner::State, Totals<W>);
    type Score = Inner::Score;
    type Report = Inner::Report;

    const FOLDS: usize = Inner::FOLDS + 1;
    const FILTERS: bool = true;
    const HAS_ALWAYS: bool = Inner::HAS_ALWAYS || EVERY_TAIL;
    const WEIGHS_ALONE: bool = Inner::WEIGHS_ALONE;

    fn start(&self) -> Option<Self::State> {
        let inner = self.inner.start()?;
        let holds = !EVERY_TAIL || self.tests.iter().all(|test| test.predicate.holds(&W::ZERO));
        holds.then(|| (inner, self.packing.zeros()))
    }

    #[inline(always)]
    fn admits(&self, element: X) -> bool {
        self.inner.admits(element)
    }

    #[inline(always)]
    fn weigh(&self, element: X) -> Self::Score {
        self.inner.weigh(element)
    }

    #[inline]
    fn step(&self, state: &Self::State, element: X, known: Option<Self::Score>) -> Step<Self, X> {
        let Some((inner, weight)) = self.inner.step(&state.0, element, known)? else { return Ok(None) };
        let mut totals = state.1.clone();
        for (index, &key) in self.keys.iter().enumerate() {
            self.heed_cancel(index)?;
            let addend = (self.addend)(key, element);
            if addend == W::ZERO {
                continue;
            }
            let test = &self.tests[index];
            let Some(sum) = addend.checked_add(self.packing.get(&totals, index)) else {
                test.excuse_overflow(Some(addend))?;
                return Ok(None);
            };
            let kept = if EVERY_TAIL { test.predicate.holds(&sum).then_some(sum) } else { test.settle(sum) };
            let Some(sum) = kept else { return Ok(None) };
            self.packing.set(&mut totals, index, sum);
        }
        Ok(Some(((inner, self.packing.tidy(totals)), weight)))
    }

    fn accepts(&self, (inner, totals): &Self::State) -> bool {
        let holds = |index: usize| self.tests[index].predicate.holds(&self.packing.get(totals, index));
        self.inner.accepts(inner) && (EVERY_TAIL || (0..self.tests.len()).all(holds))
    }

    fn report(&self, score: Self::Score) -> Option<Self::Report> {
        self.inner.report(score)
    }
}

impl<X: Copy, Inner, K: Copy, W, F, P, const EVERY_TAIL: bool> Sums<X>
    for ForEach<Inner, K, W, F, P, EVERY_TAIL>
where
    Inner: Sums<X>,
    W: Weight + State,
    F: Fn(K, X) -> W,
    P: Predicate<W>,
{
    fn survey<G: Graph<Element = X>>(&mut self, graph: &G, meter: &mut Meter<'_>) -> Fallible {
        self.inner.survey(graph, meter)?;
        let is_signed = from_integer::<W>(-1).is_some();
        if !self.are_limited || is_signed && const { EVERY_TAIL && !G::REPEATS } {
            return Ok(());
        }
        let mut moves = vec![(false, false); self.keys.len()];
        if is_signed {
            meter.expect_slow_work();
            graph.elements(|element| {
                if self.inner.admits(element) {
                    for ((rises, falls), &key) in moves.iter_mut().zip(&self.keys) {
                        let addend = (self.addend)(key, element);
                        *rises |= addend > W::ZERO;
                        *falls |= addend < W::ZERO;
                        meter.spend(1)?;
                    }
                }
                meter.spend(1)
            })?;
        }
        self.tests
            .iter_mut()
            .zip(moves)
            .for_each(|(test, (rises, falls))| test.trend = Trend::of(rises, falls));
        Ok(())
    }

    fn add_limits(&self, limits: &mut Vec<SumLimit>) -> bool {
        limits.extend(self.tests[..self.limited_sums()].iter().filter_map(|test| {
            let (low, high) = test.predicate.interval()?;
            Some(SumLimit { low, high, every_tail: EVERY_TAIL, trend: test.trend })
        }));
        self.inner.add_limits(limits) && self.are_limited
    }

    #[inline]
    fn read_sums(&self, (inner, totals): &Self::State, sums: &mut [i64]) -> Option<()> {
        let (own, rest) = sums.split_at_mut_checked(self.limited_sums())?;
        for (index, sum) in own.iter_mut().enumerate() {
            *sum = to_integer(&self.packing.get(totals, index))?.try_into().ok()?;
        }
        self.inner.read_sums(inner, rest)
    }

    #[inline]
    fn read_addends(&self, element: X, addends: &mut [i64]) -> Option<()> {
        let (own, rest) = addends.split_at_mut_checked(self.limited_sums())?;
        for (index, (addend, &key)) in own.iter_mut().zip(&self.keys).enumerate() {
            self.heed_cancel(index).ok()?;
            *addend = to_integer(&(self.addend)(key, element))?.try_into().ok()?;
        }
        self.inner.read_addends(element, rest)
    }
}

impl<X: Copy, Inner, K: Copy, W, F, P, const EVERY_TAIL: bool> Promises<X>
    for ForEach<Inner, K, W, F, P, EVERY_TAIL>
where
    Inner: Promises<X>,
    W: Weight + State,
    F: Fn(K, X) -> W,
    P: Predicate<W>,
{
    const HAS_HOPE: bool = Inner::HAS_HOPE;
    const LESS_IS_BETTER: bool = Inner::LESS_IS_BETTER;
    const LOOKS_AHEAD: bool = Inner::LOOKS_AHEAD;

    #[inline(always)]
    fn hope(&self, element: X) -> Self::Score {
        self.inner.hope(element)
    }

    #[inline(always)]
    fn hash_key(&self, (inner, totals): &Self::State, hasher: &mut impl Hasher) {
        self.inner.hash_key(inner, hasher);
        totals.hash(hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &Self::State, other: &Self::State) -> bool {
        let is_no_worse = |(index, test): (usize, &Test<P, EVERY_TAIL>)| {
            let [sum, other] = [state, other].map(|(_, totals)| self.packing.get(totals, index));
            sum == other || test.is_safer(&sum, &other)
        };
        self.tests.iter().enumerate().all(is_no_worse) && self.inner.dominates(&state.0, &other.0)
    }

    #[inline(always)]
    fn may_yet_take(&self, (inner, _): &Self::State, item: X) -> bool {
        self.inner.may_yet_take(inner, item)
    }
}
