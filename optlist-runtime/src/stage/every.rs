//! `every`: it takes edges out of the graph, and so needs no state.

use super::promises::Promises;
use super::sums::{SumLimit, Sums};
use super::{Stage, Step};
use crate::error::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use std::hash::Hasher;

pub struct Every<Inner, P> {
    pub inner: Inner,
    pub test: P,
}

impl<X: Copy, Inner: Stage<X>, P: Fn(X) -> bool> Stage<X> for Every<Inner, P> {
    type State = Inner::State;
    type Score = Inner::Score;
    type Report = Inner::Report;

    const FOLDS: usize = Inner::FOLDS;
    const FILTERS: bool = true;
    const HAS_ALWAYS: bool = Inner::HAS_ALWAYS;
    const WEIGHS_ALONE: bool = Inner::WEIGHS_ALONE;

    fn start(&self) -> Option<Self::State> {
        self.inner.start()
    }

    #[inline(always)]
    fn admits(&self, element: X) -> bool {
        self.inner.admits(element) && (self.test)(element)
    }

    #[inline(always)]
    fn weigh(&self, element: X) -> Self::Score {
        self.inner.weigh(element)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&self, state: &Self::State, element: X, known: Option<Self::Score>) -> Step<Self, X> {
        self.inner.step(state, element, known)
    }

    fn accepts(&self, state: &Self::State) -> bool {
        self.inner.accepts(state)
    }

    fn report(&self, score: Self::Score) -> Option<Self::Report> {
        self.inner.report(score)
    }
}

impl<X: Copy, Inner: Sums<X>, P: Fn(X) -> bool> Sums<X> for Every<Inner, P> {
    fn survey<G: Graph<Element = X>>(&mut self, graph: &G, meter: &mut Meter<'_>) -> Fallible {
        self.inner.survey(graph, meter)
    }

    fn add_limits(&self, limits: &mut Vec<SumLimit>) -> bool {
        self.inner.add_limits(limits)
    }

    #[inline(always)]
    fn read_sums(&self, state: &Self::State, sums: &mut [i64]) -> Option<()> {
        self.inner.read_sums(state, sums)
    }

    #[inline(always)]
    fn read_addends(&self, element: X, addends: &mut [i64]) -> Option<()> {
        self.inner.read_addends(element, addends)
    }
}

impl<X: Copy, Inner: Promises<X>, P: Fn(X) -> bool> Promises<X> for Every<Inner, P> {
    const HAS_HOPE: bool = Inner::HAS_HOPE;
    const LESS_IS_BETTER: bool = Inner::LESS_IS_BETTER;
    const LOOKS_AHEAD: bool = Inner::LOOKS_AHEAD;

    #[inline(always)]
    fn hope(&self, element: X) -> Self::Score {
        self.inner.hope(element)
    }

    #[inline(always)]
    fn hash_key(&self, state: &Self::State, hasher: &mut impl Hasher) {
        self.inner.hash_key(state, hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &Self::State, other: &Self::State) -> bool {
        self.inner.dominates(state, other)
    }

    #[inline(always)]
    fn may_yet_take(&self, state: &Self::State, item: X) -> bool {
        self.inner.may_yet_take(state, item)
    }
}
