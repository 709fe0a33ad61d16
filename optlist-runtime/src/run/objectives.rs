//! Adds a sum objective to a pass.

use super::Run;
use crate::graph::Graph;
use crate::stage::objective::Objective;
use crate::stage::{Stage, State};
use crate::weight::{Exact, Summand, Weight};

#[derive(Clone, Copy)]
pub struct Sense<const MAX: bool>;

pub const MAX: Sense<true> = Sense;
pub const MIN: Sense<false> = Sense;

impl<'l, G: Graph, St: Stage<G::Element>> Run<'l, G, St> {
    pub fn sum<W: Weight, const MAX: bool>(
        self,
        sense: Sense<MAX>,
    ) -> Run<'l, G, impl Stage<G::Element, Report = (St::Report, W)>>
    where
        G::Element: Summand<W>,
    {
        self.map_sum(sense, |element| element)
    }

    pub fn map_sum<T: Summand<W>, W: Weight, const MAX: bool>(
        self,
        sense: Sense<MAX>,
        weight: impl Fn(G::Element) -> T,
    ) -> Run<'l, G, impl Stage<G::Element, Report = (St::Report, W)>> {
        self.accum_sum(sense, (), move |(), element| ((), weight(element)))
    }

    pub fn accum_sum<S: State, T: Summand<W>, W: Weight, const MAX: bool>(
        self,
        _: Sense<MAX>,
        start: S,
        step: impl Fn(S, G::Element) -> (S, T),
    ) -> Run<'l, G, impl Stage<G::Element, Report = (St::Report, W)>> {
        let step = move |state, element| {
            let (state, weight) = step(state, element);
            (state, weight.weight())
        };
        self.wrap(|inner| Objective::<_, _, _, MAX>::new(inner, start, step))
    }

    /// Compiles only if a stage may go outside the latest objective.
    pub fn exact<Earlier, W: Exact>(self) -> Self
    where
        St: Stage<G::Element, Report = (Earlier, W)>,
    {
        self
    }
}
