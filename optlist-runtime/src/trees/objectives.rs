//! Adds a sum or a bottleneck to a chain, and turns its winners into a result.

use super::forest::{Every, Forest, Stored};
use super::inside::{Algebra, Best, Inside, Selective, Solved, feasible};
use super::k_best::KBest;
use super::run::Run;
use crate::error::Error;
use crate::fault::{Fallible, Fault};
use crate::optima::Optima;
use crate::optima::dag::Dag;
use crate::run::refused::{Refused, or_refused};
use crate::stage::score::Then;
use crate::stats::TableKind;
use crate::weight::{Exact, Summand, Weight};
use std::cmp::Ordering;
use std::marker::PhantomData;

/// An objective that has its weights, of type `W`.
#[must_use]
pub struct Weighing<'l, G, R, W, F>(Run<'l, G, R>, F, PhantomData<W>);

or_refused!(Weighing<'l, G, R, W, F>);

impl Refused {
    pub fn limit_weights<Unknown>(&self, _: Ordering) -> Unknown {
        self.candidates()
    }
}

type Sum<W, const MAX: bool> = Then<(), W, MAX>;

/// A run whose latest stage is a sum, with weights from `F`.
type Summed<'l, G, R, W, F> = Run<'l, Solved<G, Best<F>>, (R, W)>;

impl<'l, X, G: Forest<Element = X>, R> Run<'l, G, R> {
    pub fn sum<W>(self) -> Weighing<'l, G, R, W, fn(X) -> X>
    where
        X: Summand<W>,
    {
        Weighing(self, |element| element, PhantomData)
    }

    pub fn map_sum<T: Summand<W>, W, F: Fn(X) -> T>(self, weight: F) -> Weighing<'l, G, R, W, F> {
        Weighing(self, weight, PhantomData)
    }

    /// Stands for an objective under which every list ties.
    pub fn all(self) -> Run<'l, Solved<G, impl Selective<X>>, R> {
        self.then(|forest, report, meter| {
            Ok(Solved::new(forest, feasible(), meter)?.map(|(solved, ())| (solved, report)))
        })
    }
}

impl<'l, G: Forest, R, T: Summand<W>, W: Weight, F: Fn(G::Element) -> T> Weighing<'l, G, R, W, F> {
    fn best<const MAX: bool>(self) -> Summed<'l, G, R, W, impl Fn(G::Element) -> Sum<W, MAX>> {
        let Self(run, weight, _) = self;
        let algebra = Best(move |element| Then { inner: (), sum: weight(element).weight() });
        run.then(|forest, report, meter| {
            Ok(Solved::new(forest, algebra, meter)?.map(|(solved, best)| (solved, (report, best.sum))))
        })
    }

    pub fn maximise(self) -> Summed<'l, G, R, W, impl Fn(G::Element) -> Sum<W, true>> {
        self.best()
    }

    pub fn minimise(self) -> Summed<'l, G, R, W, impl Fn(G::Element) -> Sum<W, false>> {
        self.best()
    }

    /// A list has the best bottleneck just when none of its weights is worse than that.
    pub fn limit_weights(self, better: Ordering) -> Run<'l, impl Forest<Element = G::Element>, (R, W)> {
        let Self(run, weight, _) = self;
        let (weight, worse) = (move |element| weight(element).weight(), better.reverse());
        run.then(|mut forest, report, meter| {
            let inside = Inside::sweep(&mut forest, Bottleneck { weight: &weight, worse }, meter)?;
            let best = inside.of_root().flatten();
            meter.free(inside.values);
            let within = |best: W| {
                move |element| weight(element).partial_cmp(&best).is_some_and(|order| order != worse)
            };
            Ok(best.map(|best| (Every(forest, within(best)), (report, best))))
        })
    }
}

/// The best, over lists, of the worst weight in each. The empty list has none.
struct Bottleneck<F> {
    weight: F,
    worse: Ordering,
}

/// `left` if it stands in this order to `right`, and else `right`.
#[inline(always)]
fn pick<W: Weight>(left: Option<W>, right: Option<W>, order: Ordering) -> Fallible<Option<W>> {
    let (Some(one), Some(other)) = (left, right) else { return Ok(left.or(right)) };
    Ok(if one.partial_cmp(&other).ok_or(Fault::NotANumber)? == order { left } else { right })
}

impl<X, W: Weight, F: Fn(X) -> W> Algebra<X> for Bottleneck<F> {
    type Value = Option<W>;

    fn one(&self) -> Option<W> {
        None
    }

    #[inline(always)]
    fn weigh(&self, element: X) -> Fallible<Option<W>> {
        let weight = Some((self.weight)(element));
        pick(weight, weight, self.worse)
    }

    #[inline(always)]
    fn times(&self, left: &Option<W>, right: &Option<W>) -> Fallible<Option<W>> {
        pick(*left, *right, self.worse)
    }

    /// No generator gives a node both the empty list and another.
    #[inline(always)]
    fn plus(&self, left: Option<W>, right: Option<W>) -> Fallible<Option<W>> {
        pick(left, right, self.worse.reverse())
    }
}

impl<'l, G: Forest, A: Selective<G::Element>, R> Run<'l, Solved<G, A>, R> {
    /// Compiles only if a stage may go outside the latest objective.
    pub fn exact<Earlier, W: Exact>(self) -> Self
    where
        R: Into<(Earlier, W)>,
    {
        self
    }

    /// The winners, as the next stage's forest.
    pub fn again(self) -> Run<'l, Stored<G::Element>, R> {
        self.then(|solved, report, meter| Ok(Some((Stored::new(solved.winners(meter)?), report))))
    }

    pub fn optima<S>(self, score: impl Fn(R) -> S) -> Result<Optima<G::Element, S>, Error> {
        let is_mirrored = self.is_mirrored;
        self.finish(|state, meter| {
            let Some((solved, report)) = state else {
                return Ok(Optima::new(Dag::empty(), None, meter.stats(TableKind::Forest)));
            };
            let mut winners = solved.winners(meter)?;
            winners.shape.is_mirrored = is_mirrored;
            Ok(Optima::of_trees(winners, score(report), meter.stats(TableKind::Forest)))
        })
    }

    pub fn score<S>(self, score: impl Fn(R) -> S) -> Result<Option<S>, Error> {
        self.finish(|state, _| Ok(state.map(|(_, report)| score(report))))
    }
}

impl<G: Forest, R: Copy, W: Weight, F, const MAX: bool> Summed<'_, G, R, W, F>
where
    F: Fn(G::Element) -> Sum<W, MAX>,
{
    pub fn top<S>(self, k: usize, score: impl Fn((R, W)) -> S) -> Result<Ranking<S, G::Element>, Error> {
        let (is_mirrored, mut ranking) = (self.is_mirrored, Vec::new());
        self.finish(|state, meter| {
            let Some((solved, (report, _))) = state else { return Ok(ranking) };
            let mut k_best = KBest::new(solved, meter)?;
            while ranking.len() < k
                && let Some((best, list)) = k_best.list(ranking.len(), is_mirrored, meter)?
            {
                meter.push(&mut ranking, (score((report, best.sum)), list))?;
            }
            Ok(ranking)
        })
    }
}

type Ranking<S, X> = Vec<(S, Vec<X>)>;
