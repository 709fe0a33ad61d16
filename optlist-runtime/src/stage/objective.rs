//! The sum objectives, fused with the stages inside them.

use super::score::Then;
use super::{Stage, State, SumLimit};
use crate::error::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::primitive::{change_float, from_integer, to_integer};
use crate::weight::Weight;
use std::cell::Cell;

/// `maxByAccumSum` if `MAX`, else its twin. The other sums are this with the state `()`.
pub struct Objective<Inner, S, F, const MAX: bool> {
    inner: Inner,
    start: S,
    step: F,
    met_best_infinity: Cell<bool>,
    negated: bool,
}

impl<Inner, S, F, const MAX: bool> Objective<Inner, S, F, MAX> {
    const STATEFUL: bool = size_of::<S>() > 0;

    pub fn new(inner: Inner, start: S, step: F) -> Self {
        Self { inner, start, step, met_best_infinity: Cell::new(false), negated: false }
    }
}

impl<X: Copy, Inner, S, W, F, const MAX: bool> Stage<X> for Objective<Inner, S, F, MAX>
where
    Inner: Stage<X>,
    S: State,
    W: Weight,
    F: Fn(S, X) -> (S, W),
{
    type State = (Inner::State, S);
    type Score = Then<Inner::Score, W, MAX>;
    type Report = (Inner::Report, W);

    const FOLDS: usize = Inner::FOLDS + Self::STATEFUL as usize;
    const FILTERS: bool = Inner::FILTERS;

    fn start(&self) -> Option<Self::State> {
        Some((self.inner.start()?, self.start.clone()))
    }

    #[inline(always)]
    fn step(&self, state: &Self::State, element: X) -> Fallible<Option<(Self::State, Self::Score)>> {
        let Some((inner_state, inner)) = self.inner.step(&state.0, element)? else { return Ok(None) };
        let (own, mut sum) = (self.step)(state.1.clone(), element);
        change_float(&mut sum, |weight| {
            if weight == if MAX { f64::INFINITY } else { f64::NEG_INFINITY } {
                self.met_best_infinity.set(true);
            }
            if self.negated { -weight } else { weight }
        });
        Ok(Some(((inner_state, own), Then { inner, sum })))
    }

    fn accepts(&self, (inner, _): &Self::State) -> bool {
        self.inner.accepts(inner)
    }

    fn report(&self, score: Self::Score) -> Option<Self::Report> {
        Some((self.inner.report(score.inner)?, score.sum))
    }

    fn survey(&mut self, graph: &impl Graph<Element = X>, meter: &mut Meter<'_>) -> Fallible {
        self.inner.survey(graph, meter)
    }

    #[inline(always)]
    fn ordinal((inner, own): &Self::State) -> Option<i64> {
        if Self::STATEFUL {
            to_integer(own).filter(|_| Inner::FOLDS == 0)?.try_into().ok()
        } else {
            Inner::ordinal(inner)
        }
    }

    #[inline(always)]
    fn state_at(&self, ordinal: i64) -> Option<Self::State> {
        let own = if Self::STATEFUL { from_integer(ordinal.into())? } else { self.start.clone() };
        Some((self.inner.state_at(ordinal)?, own))
    }

    fn sum_limits(&self) -> Option<Vec<SumLimit>> {
        self.inner.sum_limits().filter(|_| !Self::STATEFUL)
    }

    fn read_sums((inner, _): &Self::State, sums: &mut [i64]) -> Option<()> {
        Inner::read_sums(inner, sums)
    }

    #[inline(always)]
    fn shift(&self, element: X, addends: &mut [i64]) -> Option<Self::Score> {
        let inner = self.inner.shift(element, addends)?;
        Some(Then { inner, sum: (self.step)(self.start.clone(), element).1 })
    }

    fn met_best_infinity(&self) -> bool {
        self.met_best_infinity.get() || self.inner.met_best_infinity()
    }

    fn negate_floats(&mut self) {
        self.negated = true;
        self.inner.negate_floats();
    }
}
