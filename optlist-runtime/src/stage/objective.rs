//! The sum objectives, fused with the stages inside them.

use super::limit::SumLimit;
use super::promises::{BestCase, Dominance};
use super::score::Then;
use super::{Part, Stage, State, Step};
use crate::primitive::{change_float, negate_float_if};
use crate::weight::Weight;
use std::hash::Hasher;

/// `maxByAccumSum` if `MAX`, else its twin. The other sums are this with the state `()`.
pub struct Objective<Inner, S, F, V, const MAX: bool> {
    pub inner: Inner,
    start: S,
    step: F,
    promises: V,
    /// A float objective prefers what it shunned.
    negated: bool,
}

impl<Inner, S, F, V, const MAX: bool> Objective<Inner, S, F, V, MAX> {
    const STATEFUL: bool = size_of::<S>() > 0;

    pub fn new(inner: Inner, start: S, step: F, promises: V) -> Self {
        Self { inner, start, step, promises, negated: false }
    }

    #[inline(always)]
    fn own_step<X, W>(&self, state: &S, element: X) -> (S, W)
    where
        S: Clone,
        F: Fn(S, X) -> (S, W),
    {
        let (state, mut weight) = (self.step)(state.clone(), element);
        negate_float_if(self.negated, &mut weight);
        (state, weight)
    }
}

impl<X: Copy, Inner, S, W, F, D, B, const MAX: bool> Stage<X> for Objective<Inner, S, F, (D, B), MAX>
where
    Inner: Stage<X>,
    S: State,
    W: Weight,
    F: Fn(S, X) -> (S, W),
    D: Dominance<S>,
    B: BestCase<X, W>,
{
    /// The innermost part comes last, so that it varies fastest among sorted labels.
    type State = (S, Inner::State);
    type Score = Then<Inner::Score, W, MAX>;
    type Report = (Inner::Report, W);

    const FOLDS: usize = Inner::FOLDS + Self::STATEFUL as usize;
    const FILTERS: bool = Inner::FILTERS;
    const HAS_ALWAYS: bool = Inner::HAS_ALWAYS;
    const MAY_HAVE_TOTALS: bool = Inner::MAY_HAVE_TOTALS;
    const WEIGHS_ALONE: bool = Inner::WEIGHS_ALONE && !Self::STATEFUL;
    const HAS_BEST_CASE: bool = Inner::HAS_BEST_CASE && (!Self::STATEFUL || B::IS_PROMISED);
    const LESS_IS_BETTER: bool = Inner::LESS_IS_BETTER || D::IS_PROMISED;
    const LOOKS_AHEAD: bool = Inner::LOOKS_AHEAD;

    fn start(&self) -> Option<Self::State> {
        Some((self.start.clone(), self.inner.start()?))
    }

    #[inline(always)]
    fn admits(&self, element: X) -> bool {
        self.inner.admits(element)
    }

    #[inline(always)]
    fn weigh(&self, element: X) -> Self::Score {
        Then { inner: self.inner.weigh(element), sum: self.own_step(&self.start, element).1 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<const PART: Part>(
        &self,
        state: &Self::State,
        element: X,
        known: Option<Self::Score>,
    ) -> Step<Self, X> {
        let inner_known = known.map(|known| known.inner);
        let Some((inner_state, inner)) = self.inner.step::<PART>(&state.1, element, inner_known)? else {
            return Ok(None);
        };
        let (own, sum) = match known {
            Some(known) if !Self::STATEFUL => (state.0.clone(), known.sum),
            _ => self.own_step(&state.0, element),
        };
        Ok(Some(((own, inner_state), Then { inner, sum })))
    }

    fn accepts<const PART: Part>(&self, (_, inner): &Self::State) -> bool {
        self.inner.accepts::<PART>(inner)
    }

    fn report(&self, score: Self::Score) -> Option<Self::Report> {
        Some((self.inner.report(score.inner)?, score.sum))
    }

    fn negate_floats(&mut self) {
        self.negated = !self.negated;
        self.inner.negate_floats();
    }

    fn begin_survey(&mut self, repeats: bool) -> bool {
        self.inner.begin_survey(repeats)
    }

    #[inline]
    fn observe(&mut self, element: X) {
        self.inner.observe(element);
    }

    fn add_limits(&self, limits: &mut Vec<SumLimit>) -> bool {
        self.inner.add_limits(limits) && !Self::STATEFUL
    }

    #[inline(always)]
    fn read_totals(&self, (_, inner): &Self::State, totals: &mut [i64]) -> Option<()> {
        self.inner.read_totals(inner, totals)
    }

    #[inline(always)]
    fn read_addends(&self, element: X, addends: &mut [i64]) -> Option<()> {
        self.inner.read_addends(element, addends)
    }

    #[inline(always)]
    fn best_case(&self, element: X) -> Self::Score {
        let inner = self.inner.best_case(element);
        if !Self::STATEFUL {
            return Then { inner, sum: self.own_step(&self.start, element).1 };
        }
        let mut sum = self.promises.1.at_best(element);
        if self.negated {
            // Nothing is promised of how bad a weight can be.
            change_float(&mut sum, |_| if MAX { f64::INFINITY } else { f64::NEG_INFINITY });
        }
        Then { inner, sum }
    }

    #[inline(always)]
    fn hash_key(&self, (own, inner): &Self::State, hasher: &mut impl Hasher) {
        self.inner.hash_key(inner, hasher);
        self.promises.0.hash_key(own, hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &Self::State, other: &Self::State) -> bool {
        // Nothing is promised of how bad the rest can be.
        let is_no_worse =
            if self.negated { state.0 == other.0 } else { self.promises.0.dominates(&state.0, &other.0) };
        is_no_worse && self.inner.dominates(&state.1, &other.1)
    }

    #[inline(always)]
    fn may_yet_take(&self, (_, inner): &Self::State, item: X) -> bool {
        self.inner.may_yet_take(inner, item)
    }
}
