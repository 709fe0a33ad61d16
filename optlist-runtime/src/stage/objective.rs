//! The sum objectives, fused with the stages inside them.

use super::score::Then;
use super::{Stage, State, Step};
use crate::primitive::change_float;
use crate::weight::Weight;

/// `maxByAccumSum` if `MAX`, else its twin. The other sums are this with the state `()`.
pub struct Objective<Inner, S, F, V, const MAX: bool> {
    pub inner: Inner,
    pub start: S,
    step: F,
    pub promises: V,
    /// A float objective prefers what it shunned.
    pub negated: bool,
}

impl<Inner, S, F, V, const MAX: bool> Objective<Inner, S, F, V, MAX> {
    pub const STATEFUL: bool = size_of::<S>() > 0;

    pub fn new(inner: Inner, start: S, step: F, promises: V) -> Self {
        Self { inner, start, step, promises, negated: false }
    }

    #[inline(always)]
    pub fn own_step<X, W>(&self, state: &S, element: X) -> (S, W)
    where
        S: Clone,
        F: Fn(S, X) -> (S, W),
    {
        let (state, mut weight) = (self.step)(state.clone(), element);
        change_float(&mut weight, |weight| f64::from_bits(weight.to_bits() ^ u64::from(self.negated) << 63));
        (state, weight)
    }
}

impl<X: Copy, Inner, S, W, F, V, const MAX: bool> Stage<X> for Objective<Inner, S, F, V, MAX>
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
    const HAS_ALWAYS: bool = Inner::HAS_ALWAYS;
    const WEIGHS_ALONE: bool = Inner::WEIGHS_ALONE && !Self::STATEFUL;

    fn start(&self) -> Option<Self::State> {
        Some((self.inner.start()?, self.start.clone()))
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
    fn step(&self, state: &Self::State, element: X, known: Option<Self::Score>) -> Step<Self, X> {
        let inner_known = known.map(|known| known.inner);
        let Some((inner_state, inner)) = self.inner.step(&state.0, element, inner_known)? else {
            return Ok(None);
        };
        let (own, sum) = match known {
            Some(known) if !Self::STATEFUL => (state.1.clone(), known.sum),
            _ => self.own_step(&state.1, element),
        };
        Ok(Some(((inner_state, own), Then { inner, sum })))
    }

    fn accepts(&self, (inner, _): &Self::State) -> bool {
        self.inner.accepts(inner)
    }

    fn report(&self, score: Self::Score) -> Option<Self::Report> {
        Some((self.inner.report(score.inner)?, score.sum))
    }
}
