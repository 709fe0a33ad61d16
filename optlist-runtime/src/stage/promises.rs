//! What `atBest`, `lessIsBetter` and `lookAhead` tell the solver about a whole fused stage.

use super::Stage;
use super::State;
use super::base::Base;
use super::filter::Filter;
use super::fold::Fold;
use super::objective::Objective;
use super::predicate::Predicate;
use super::score::Then;
use crate::primitive::change_float;
use crate::weight::{Summand, Weight};
use std::hash::Hasher;

pub trait Promises<X>: Stage<X> {
    /// Whether each objective has no state, or has `atBest`.
    const HAS_HOPE: bool;
    /// Whether a promise lets a state dominate another than itself.
    const LESS_IS_BETTER: bool;
    const LOOKS_AHEAD: bool;
    /// Whether a state says which elements are still to come, as its node then does not.
    const KNOWS_THE_REST: bool = false;

    /// No way on from the state is worth more.
    #[inline(always)]
    fn hope_of_the_rest(&self, _state: &Self::State) -> Option<f64> {
        None
    }

    /// From no state does an admitted element weigh better than this, in any sum. Only if
    /// [`HAS_HOPE`](Self::HAS_HOPE).
    fn hope(&self, element: X) -> Self::Score;

    /// States of which one dominates the other by a promise hash alike.
    fn hash_key(&self, state: &Self::State, hasher: &mut impl Hasher);

    /// Whether whatever passes from `other` passes from `state` too, with the same weights: by a
    /// promise, or as a sum is further from its limit. It holds of equal states.
    fn dominates(&self, state: &Self::State, other: &Self::State) -> bool;

    /// False only if no order that has still to place `item` passes from this state.
    fn may_yet_take(&self, state: &Self::State, item: X) -> bool;
}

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

impl<X, R: Copy> Promises<X> for Base<R> {
    const HAS_HOPE: bool = true;
    const LESS_IS_BETTER: bool = false;
    const LOOKS_AHEAD: bool = false;

    #[inline(always)]
    fn hope(&self, _: X) {}

    #[inline(always)]
    fn hash_key(&self, (): &(), _: &mut impl Hasher) {}

    #[inline(always)]
    fn dominates(&self, (): &(), (): &()) -> bool {
        true
    }

    #[inline(always)]
    fn may_yet_take(&self, (): &(), _: X) -> bool {
        true
    }
}

impl<X: Copy, Inner, F, P, V, const EVERY_TAIL: bool> Promises<X> for Filter<Inner, F, P, V, EVERY_TAIL>
where
    Inner: Promises<X>,
    F: Fold<X>,
    P: Predicate<F::State>,
    V: OnFilter<X, F::State>,
{
    const HAS_HOPE: bool = Inner::HAS_HOPE;
    const LESS_IS_BETTER: bool = Inner::LESS_IS_BETTER || V::LESS_IS_BETTER;
    const LOOKS_AHEAD: bool = Inner::LOOKS_AHEAD || V::LOOKS_AHEAD;

    #[inline(always)]
    fn hope(&self, element: X) -> Self::Score {
        self.inner.hope(element)
    }

    #[inline(always)]
    fn hash_key(&self, (inner, own): &Self::State, hasher: &mut impl Hasher) {
        self.inner.hash_key(inner, hasher);
        self.promises.hash_key(own, hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &Self::State, other: &Self::State) -> bool {
        let is_safer =
            || F::MAY_BE_SUM && self.fold.is_integer_sum() && self.test.is_safer(&state.1, &other.1);
        (self.promises.dominates(&state.1, &other.1) || is_safer())
            && self.inner.dominates(&state.0, &other.0)
    }

    #[inline(always)]
    fn may_yet_take(&self, (inner, own): &Self::State, item: X) -> bool {
        self.inner.may_yet_take(inner, item) && self.promises.may_yet_take(own, item)
    }
}

impl<X: Copy, Inner, S, W, F, V, const MAX: bool> Promises<X> for Objective<Inner, S, F, V, MAX>
where
    Inner: Promises<X>,
    S: State,
    W: Weight,
    F: Fn(S, X) -> (S, W),
    V: OnObjective<X, W>,
{
    const HAS_HOPE: bool = Inner::HAS_HOPE && (!Self::STATEFUL || V::AT_BEST);
    const LESS_IS_BETTER: bool = Inner::LESS_IS_BETTER;
    const LOOKS_AHEAD: bool = Inner::LOOKS_AHEAD;

    #[inline(always)]
    fn hope(&self, element: X) -> Self::Score {
        let inner = self.inner.hope(element);
        if !Self::STATEFUL {
            return Then { inner, sum: self.own_step(&self.start, element).1 };
        }
        let mut sum = self.promises.at_best(element);
        if self.negated {
            // Nothing is promised of how bad a weight can be.
            change_float(&mut sum, |_| if MAX { f64::INFINITY } else { f64::NEG_INFINITY });
        }
        Then { inner, sum }
    }

    #[inline(always)]
    fn hash_key(&self, (inner, own): &Self::State, hasher: &mut impl Hasher) {
        self.inner.hash_key(inner, hasher);
        own.hash(hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &Self::State, other: &Self::State) -> bool {
        state.1 == other.1 && self.inner.dominates(&state.0, &other.0)
    }

    #[inline(always)]
    fn may_yet_take(&self, (inner, _): &Self::State, item: X) -> bool {
        self.inner.may_yet_take(inner, item)
    }
}
