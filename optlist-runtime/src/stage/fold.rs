//! The folds that filters test.

use super::State;
use crate::primitive::{add_integers, adds_as_integers, from_integer};
use crate::weight::Weight;
use std::hash::Hash;

pub trait Fold<X> {
    type State: Clone + Eq + Hash;

    /// False if [`addend`](Self::addend) never gives anything.
    const MAY_BE_SUM: bool;

    fn start(&self) -> Self::State;

    /// `None` on overflow.
    fn step(&self, element: X, state: &Self::State) -> Option<Self::State>;

    /// What `element` adds, if the fold is known to be a sum.
    fn addend(&self, element: X) -> Option<Self::State>;

    fn is_integer_sum(&self) -> bool;
}

/// `f, e`.
pub struct Opaque<S, F> {
    pub start: S,
    pub step: F,
}

impl<X, S: State, F: Fn(X, S) -> S> Fold<X> for Opaque<S, F> {
    type State = S;

    const MAY_BE_SUM: bool = false;

    fn start(&self) -> S {
        self.start.clone()
    }

    #[inline(always)]
    fn step(&self, element: X, state: &S) -> Option<S> {
        Some((self.step)(element, state.clone()))
    }

    fn addend(&self, _: X) -> Option<S> {
        None
    }

    fn is_integer_sum(&self) -> bool {
        false
    }
}

/// `sumOf(g)` and `length`.
pub struct SumOf<F>(pub F);

impl<X, W: Weight + State, F: Fn(X) -> W> Fold<X> for SumOf<F> {
    type State = W;

    const MAY_BE_SUM: bool = true;

    fn start(&self) -> W {
        W::ZERO
    }

    #[inline(always)]
    fn step(&self, element: X, state: &W) -> Option<W> {
        self.0(element).checked_add(*state)
    }

    #[inline(always)]
    fn addend(&self, element: X) -> Option<W> {
        Some(self.0(element))
    }

    fn is_integer_sum(&self) -> bool {
        from_integer::<W>(0).is_some()
    }
}

/// `|x, r| r + E, e`, split in two. On integers it is a checked sum; on other types, just a fold.
pub struct Adding<S, F, P> {
    start: S,
    addend: F,
    plus: P,
    on_integers: bool,
}

impl<S, F, P> Adding<S, F, P> {
    pub fn new<E>(start: S, addend: F, plus: P) -> Self {
        Self { start, addend, plus, on_integers: adds_as_integers::<E, S>() }
    }
}

impl<X, E, S: State, F: Fn(X) -> E, P: Fn(E, S) -> S> Fold<X> for Adding<S, F, P> {
    type State = S;

    const MAY_BE_SUM: bool = true;

    fn start(&self) -> S {
        self.start.clone()
    }

    #[inline(always)]
    fn step(&self, element: X, state: &S) -> Option<S> {
        if self.on_integers {
            add_integers(state, self.addend(element)?)
        } else {
            Some((self.plus)((self.addend)(element), state.clone()))
        }
    }

    #[inline(always)]
    fn addend(&self, element: X) -> Option<S> {
        let zero = from_integer(0).filter(|_| self.on_integers)?;
        Some((self.plus)((self.addend)(element), zero))
    }

    fn is_integer_sum(&self) -> bool {
        self.on_integers
    }
}
