//! Adds a sum objective to a pass: its weights, then its sense.

use super::chain::Run;
use super::passes::Winners;
use super::refused::or_refused;
use crate::graph::Graph;
use crate::graph::network::Network;
use crate::solve::plan::Plan;
use crate::stage::objective::Objective;
use crate::stage::promises::{AtBest, BestCase, Dominance, LessIsBetter, NO_PROMISES, NoPromises};
use crate::stage::{Stage, State};
use crate::weight::{Exact, Summand, Weight};
use std::marker::PhantomData;

/// An objective that has its weights, of type `W`, and the start of their state.
#[must_use]
pub struct Summing<'l, G, St, S, F, W, V = NoPromises> {
    pub(crate) run: Run<'l, G, St>,
    pub(crate) start: S,
    pub(crate) weights: F,
    promises: V,
    sum: PhantomData<W>,
}

or_refused!(Summing<'l, G, St, S, F, W, V>);

/// The step of `maxByAccumSum`, or what stands for it in the simpler objectives.
pub trait Weigh<S, X, W> {
    fn weigh(&self, state: S, element: X) -> (S, W);
}

pub struct Elements;
pub struct Map<F>(F);
pub struct Accum<F>(F);

impl<X: Summand<W>, W> Weigh<(), X, W> for Elements {
    #[inline(always)]
    fn weigh(&self, (): (), element: X) -> ((), W) {
        ((), element.weight())
    }
}

impl<X, T: Summand<W>, W, F: Fn(X) -> T> Weigh<(), X, W> for Map<F> {
    #[inline(always)]
    fn weigh(&self, (): (), element: X) -> ((), W) {
        ((), self.0(element).weight())
    }
}

impl<S, X, T: Summand<W>, W, F: Fn(S, X) -> (S, T)> Weigh<S, X, W> for Accum<F> {
    #[inline(always)]
    fn weigh(&self, state: S, element: X) -> (S, W) {
        let (state, weight) = self.0(state, element);
        (state, weight.weight())
    }
}

impl<'l, X, G: Graph<Element = X>, St> Run<'l, G, St> {
    fn summing<S, F, W>(self, start: S, weights: F) -> Summing<'l, G, St, S, F, W> {
        Summing { run: self, start, weights, promises: NO_PROMISES, sum: PhantomData }
    }

    pub fn sum<W>(self) -> Summing<'l, G, St, (), Elements, W>
    where
        X: Summand<W>,
    {
        self.summing((), Elements)
    }

    pub fn map_sum<T, W, F>(self, weight: F) -> Summing<'l, G, St, (), Map<F>, W>
    where
        F: Fn(X) -> T,
        T: Summand<W>,
    {
        self.summing((), Map(weight))
    }

    pub fn accum_sum<S, T, W, F>(self, start: S, step: F) -> Summing<'l, G, St, S, Accum<F>, W>
    where
        S: State,
        F: Fn(S, X) -> (S, T),
        T: Summand<W>,
    {
        self.summing(start, Accum(step))
    }

    /// Compiles only if a stage may go outside the latest objective.
    pub fn exact<Earlier, W>(self) -> Self
    where
        St: Stage<X, Report = (Earlier, W)>,
        W: Exact,
    {
        self
    }
}

impl<'l, G: Graph, St, S, F: Weigh<S, G::Element, W>, W, D, B> Summing<'l, G, St, S, F, W, (D, B)> {
    fn promising<U>(self, add: impl FnOnce((D, B)) -> U) -> Summing<'l, G, St, S, F, W, U> {
        let Self { run, start, weights, promises, sum } = self;
        Summing { run, start, weights, promises: add(promises), sum }
    }

    pub fn at_best<T, Best>(self, best: Best) -> Summing<'l, G, St, S, F, W, (D, AtBest<Best>)>
    where
        Best: Fn(G::Element) -> T,
        T: Summand<W>,
    {
        self.promising(|(dominance, _)| (dominance, AtBest(best)))
    }

    pub fn less_is_better<K, A, Split>(
        self,
        split: Split,
    ) -> Summing<'l, G, St, S, F, W, (LessIsBetter<Split>, B)>
    where
        Split: Fn(&S) -> (K, A),
        K: State,
        A: Ord,
    {
        self.promising(|(_, best_case)| (LessIsBetter(split), best_case))
    }
}

impl<'l, G, St, S, F, W, D, B> Summing<'l, G, St, S, F, W, (D, B)>
where
    G: Graph,
    St: Stage<G::Element>,
    S: State,
    F: Weigh<S, G::Element, W>,
    W: Weight,
    D: Dominance<S>,
    B: BestCase<G::Element, W>,
{
    /// Checks the type of a promise's argument that the solver has no use for.
    pub fn unused_weight(self, _: &W) -> Self {
        self
    }

    fn objective<const MAX: bool>(self) -> Run<'l, G, impl Stage<G::Element, Report = (St::Report, W)>> {
        let Self { run, start, weights, promises, .. } = self;
        let step = move |state, element| weights.weigh(state, element);
        run.wrap(|inner| Objective::<_, _, _, _, MAX>::new(inner, start, step, promises))
    }

    /// Runs the pass inside this objective, and then the objective over its winners. If those are too many
    /// to store, runs both as one pass by rule 7. There is a plan for each of the three.
    fn break_ties<const MAX: bool>(
        self,
        (first, second, fused): (impl Plan<G>, impl Plan<Network<G::Element>>, impl Plan<G>),
    ) -> Winners<'l, G::Element, (St::Report, W)> {
        let Self { run, start, weights, promises, sum } = self;
        match run.pass_unless_crowded(&first) {
            Ok(winners) => Summing { run: winners.again(), start, weights, promises, sum }
                .objective::<MAX>()
                .pass(second),
            Err(run) => Summing { run, start, weights, promises, sum }.objective::<MAX>().pass(fused),
        }
    }

    pub fn maximise_among_winners(
        self,
        plans: (impl Plan<G>, impl Plan<Network<G::Element>>, impl Plan<G>),
    ) -> Winners<'l, G::Element, (St::Report, W)> {
        self.break_ties::<true>(plans)
    }

    pub fn minimise_among_winners(
        self,
        plans: (impl Plan<G>, impl Plan<Network<G::Element>>, impl Plan<G>),
    ) -> Winners<'l, G::Element, (St::Report, W)> {
        self.break_ties::<false>(plans)
    }

    pub fn maximise(self) -> Run<'l, G, impl Stage<G::Element, Report = (St::Report, W)>> {
        self.objective::<true>()
    }

    pub fn minimise(self) -> Run<'l, G, impl Stage<G::Element, Report = (St::Report, W)>> {
        self.objective::<false>()
    }
}

impl<X, Earlier, W> Winners<'_, X, (Earlier, W)> {
    /// Compiles only if a stage may go outside the latest objective.
    pub fn exact(self) -> Self
    where
        W: Exact,
    {
        self
    }
}
