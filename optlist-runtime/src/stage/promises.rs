//! `atBest`, `lessIsBetter` and `lookAhead`, each as it stands on its own stage.

use super::State;
use crate::weight::{Summand, Weight};
use std::hash::Hasher;

/// The promises on one filter, whose states are `S`. `()` is none, and each wraps those before it.
pub trait OnFilter<X, S> {
    const LESS_IS_BETTER: bool;
    const LOOKS_AHEAD: bool;

    fn hash_key(&self, state: &S, hasher: &mut impl Hasher);

    fn dominates(&self, state: &S, other: &S) -> bool;

    fn may_yet_take(&self, state: &S, item: X) -> bool;
}

pub struct LessIsBetter<V, F>(pub V, pub F);
pub struct LookAhead<V, F>(pub V, pub F);

impl<X, S: State> OnFilter<X, S> for () {
    const LESS_IS_BETTER: bool = false;
    const LOOKS_AHEAD: bool = false;

    #[inline(always)]
    fn hash_key(&self, state: &S, hasher: &mut impl Hasher) {
        state.hash(hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &S, other: &S) -> bool {
        state == other
    }

    #[inline(always)]
    fn may_yet_take(&self, _: &S, _: X) -> bool {
        true
    }
}

impl<X, S: State, K: State, A: Ord, V: OnFilter<X, S>, F: Fn(&S) -> (K, A)> OnFilter<X, S>
    for LessIsBetter<V, F>
{
    const LESS_IS_BETTER: bool = true;
    const LOOKS_AHEAD: bool = V::LOOKS_AHEAD;

    #[inline(always)]
    fn hash_key(&self, state: &S, hasher: &mut impl Hasher) {
        self.1(state).0.hash(hasher);
    }

    /// The promise says nothing of two states with equal amounts.
    #[inline(always)]
    fn dominates(&self, state: &S, other: &S) -> bool {
        let ((key, amount), (other_key, other_amount)) = (self.1(state), self.1(other));
        key == other_key && amount < other_amount || state == other
    }

    #[inline(always)]
    fn may_yet_take(&self, state: &S, item: X) -> bool {
        self.0.may_yet_take(state, item)
    }
}

impl<X, S, V: OnFilter<X, S>, F: Fn(&S, X) -> bool> OnFilter<X, S> for LookAhead<V, F> {
    const LESS_IS_BETTER: bool = V::LESS_IS_BETTER;
    const LOOKS_AHEAD: bool = true;

    #[inline(always)]
    fn hash_key(&self, state: &S, hasher: &mut impl Hasher) {
        self.0.hash_key(state, hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &S, other: &S) -> bool {
        self.0.dominates(state, other)
    }

    #[inline(always)]
    fn may_yet_take(&self, state: &S, item: X) -> bool {
        self.1(state, item)
    }
}

/// The promise on one objective, whose weights are `W`. `()` is none.
pub trait OnObjective<X, W> {
    const AT_BEST: bool;

    fn at_best(&self, element: X) -> W;
}

pub struct AtBest<F>(pub F);

impl<X, W: Weight> OnObjective<X, W> for () {
    const AT_BEST: bool = false;

    #[inline(always)]
    fn at_best(&self, _: X) -> W {
        W::ZERO
    }
}

impl<X, T: Summand<W>, W, F: Fn(X) -> T> OnObjective<X, W> for AtBest<F> {
    const AT_BEST: bool = true;

    #[inline(always)]
    fn at_best(&self, element: X) -> W {
        self.0(element).weight()
    }
}
