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

    #[inline(always)]
    fn dominates(&self, state: &S, other: &S) -> bool {
        is_lesser(&self.1, state, other) || state == other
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

/// The promises on one objective, whose states are `S` and whose weights are `W`. They wrap as a filter's do.
pub trait OnObjective<X, S, W> {
    const AT_BEST: bool;
    const LESS_IS_BETTER: bool;

    fn at_best(&self, element: X) -> W;

    fn hash_key(&self, state: &S, hasher: &mut impl Hasher);

    fn dominates(&self, state: &S, other: &S) -> bool;
}

pub struct AtBest<V, F>(pub V, pub F);

impl<X, S: State, W: Weight> OnObjective<X, S, W> for () {
    const AT_BEST: bool = false;
    const LESS_IS_BETTER: bool = false;

    #[inline(always)]
    fn at_best(&self, _: X) -> W {
        W::ZERO
    }

    #[inline(always)]
    fn hash_key(&self, state: &S, hasher: &mut impl Hasher) {
        state.hash(hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &S, other: &S) -> bool {
        state == other
    }
}

impl<X, S, T: Summand<W>, W, V: OnObjective<X, S, W>, F: Fn(X) -> T> OnObjective<X, S, W> for AtBest<V, F> {
    const AT_BEST: bool = true;
    const LESS_IS_BETTER: bool = V::LESS_IS_BETTER;

    #[inline(always)]
    fn at_best(&self, element: X) -> W {
        self.1(element).weight()
    }

    #[inline(always)]
    fn hash_key(&self, state: &S, hasher: &mut impl Hasher) {
        self.0.hash_key(state, hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &S, other: &S) -> bool {
        self.0.dominates(state, other)
    }
}

impl<X, S: State, W, K: State, A: Ord, V: OnObjective<X, S, W>, F: Fn(&S) -> (K, A)> OnObjective<X, S, W>
    for LessIsBetter<V, F>
{
    const AT_BEST: bool = V::AT_BEST;
    const LESS_IS_BETTER: bool = true;

    #[inline(always)]
    fn at_best(&self, element: X) -> W {
        self.0.at_best(element)
    }

    #[inline(always)]
    fn hash_key(&self, state: &S, hasher: &mut impl Hasher) {
        self.1(state).0.hash(hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &S, other: &S) -> bool {
        is_lesser(&self.1, state, other) || state == other
    }
}

/// Whether two states have one key, and the first the lesser amount. The promise says nothing of equal amounts.
#[inline(always)]
pub fn is_lesser<S, K: Eq, A: Ord>(split: impl Fn(&S) -> (K, A), state: &S, other: &S) -> bool {
    let ((key, amount), (other_key, other_amount)) = (split(state), split(other));
    key == other_key && amount < other_amount
}
