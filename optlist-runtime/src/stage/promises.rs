//! `lessIsBetter`, `lookAhead` and `atBest`. Each is a trait, for which `()` is the promise that was not made.
//!
//! A stage has a pair: `lessIsBetter`, and then `lookAhead` on a filter or `atBest` on an objective.

use super::State;
use crate::weight::{Summand, Weight};
use std::hash::Hasher;

pub type NoPromises = ((), ());
pub const NO_PROMISES: NoPromises = ((), ());

pub trait Dominance<S> {
    const IS_PROMISED: bool = true;

    fn hash_key(&self, state: &S, hasher: &mut impl Hasher);

    fn dominates(&self, state: &S, other: &S) -> bool;
}

impl<S: State> Dominance<S> for () {
    const IS_PROMISED: bool = false;

    #[inline(always)]
    fn hash_key(&self, state: &S, hasher: &mut impl Hasher) {
        state.hash(hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &S, other: &S) -> bool {
        state == other
    }
}

pub struct LessIsBetter<F>(pub F);

impl<S: State, K: State, A: Ord, F: Fn(&S) -> (K, A)> Dominance<S> for LessIsBetter<F> {
    #[inline(always)]
    fn hash_key(&self, state: &S, hasher: &mut impl Hasher) {
        self.0(state).0.hash(hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &S, other: &S) -> bool {
        is_lesser(&self.0, state, other) || state == other
    }
}

/// Whether two states have one key, and the first the lesser amount. The promise says nothing of equal amounts.
#[inline(always)]
pub fn is_lesser<S, K: Eq, A: Ord>(split: impl Fn(&S) -> (K, A), state: &S, other: &S) -> bool {
    let ((key, amount), (other_key, other_amount)) = (split(state), split(other));
    key == other_key && amount < other_amount
}

pub trait Foresight<X, S> {
    const IS_PROMISED: bool = true;

    fn may_yet_take(&self, state: &S, item: X) -> bool;
}

impl<X, S> Foresight<X, S> for () {
    const IS_PROMISED: bool = false;

    #[inline(always)]
    fn may_yet_take(&self, _: &S, _: X) -> bool {
        true
    }
}

pub struct LookAhead<F>(pub F);

impl<X, S, F: Fn(&S, X) -> bool> Foresight<X, S> for LookAhead<F> {
    #[inline(always)]
    fn may_yet_take(&self, state: &S, item: X) -> bool {
        self.0(state, item)
    }
}

pub trait BestCase<X, W> {
    const IS_PROMISED: bool = true;

    fn at_best(&self, element: X) -> W;
}

impl<X, W: Weight> BestCase<X, W> for () {
    const IS_PROMISED: bool = false;

    #[inline(always)]
    fn at_best(&self, _: X) -> W {
        W::ZERO
    }
}

pub struct AtBest<F>(pub F);

impl<X, T: Summand<W>, W, F: Fn(X) -> T> BestCase<X, W> for AtBest<F> {
    #[inline(always)]
    fn at_best(&self, element: X) -> W {
        self.0(element).weight()
    }
}
