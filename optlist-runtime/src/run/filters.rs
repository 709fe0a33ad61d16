//! Adds a filter to a pass: first its fold, which fixes the state's type, then its predicate.

use super::Run;
use crate::graph::Graph;
use crate::stage::filter::Filter;
use crate::stage::fold::{Adding, Fold, Opaque, SumOf};
use crate::stage::predicate::Predicate;
use crate::stage::{Stage, State};
use crate::weight::{Summand, Weight};

#[must_use]
pub struct Folding<'l, G, St, F>(Run<'l, G, St>, F);

impl<'l, G: Graph, St> Run<'l, G, St> {
    pub fn fold<S: State>(
        self,
        start: S,
        step: impl Fn(G::Element, S) -> S,
    ) -> Folding<'l, G, St, impl Fold<G::Element, State = S>> {
        Folding(self, Opaque { start, step })
    }

    pub fn adding<S: State, E>(
        self,
        start: S,
        addend: impl Fn(G::Element) -> E,
        plus: impl Fn(E, S) -> S,
    ) -> Folding<'l, G, St, impl Fold<G::Element, State = S>> {
        Folding(self, Adding::new::<E>(start, addend, plus))
    }

    pub fn sum_of<T: Summand<W>, W: Weight + State>(
        self,
        addend: impl Fn(G::Element) -> T,
    ) -> Folding<'l, G, St, impl Fold<G::Element, State = W>> {
        Folding(self, SumOf(move |element| addend(element).weight()))
    }

    pub fn length(self) -> Folding<'l, G, St, impl Fold<G::Element, State = usize>> {
        Folding(self, SumOf(|_| 1))
    }
}

impl<'l, G: Graph, St: Stage<G::Element>, F: Fold<G::Element>> Folding<'l, G, St, F> {
    fn filter<P, const EVERY_TAIL: bool>(self, predicate: P) -> Run<'l, G, Filter<St, F, P, EVERY_TAIL>> {
        self.0.wrap(|inner| Filter::new(inner, self.1, predicate))
    }

    pub fn always(
        self,
        predicate: impl Predicate<F::State>,
    ) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        self.filter::<_, true>(predicate)
    }

    pub fn constraint(
        self,
        predicate: impl Predicate<F::State>,
    ) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        self.filter::<_, false>(predicate)
    }

    /// A closure learns its argument's type only from a `Fn` bound.
    pub fn always_fn(
        self,
        predicate: impl Fn(&F::State) -> bool,
    ) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        self.always(predicate)
    }

    pub fn constraint_fn(
        self,
        predicate: impl Fn(&F::State) -> bool,
    ) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        self.constraint(predicate)
    }
}
