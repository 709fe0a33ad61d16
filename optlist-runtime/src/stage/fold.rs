//! The folds that filters test.

use super::State;
use crate::primitive::{add_integers, adds_as_integers, from_integer};
use crate::weight::Weight;
use std::hash::Hash;
use std::marker::PhantomData;

pub trait Fold<X> {
    type State: Clone + Eq + Hash;

    /// False if [`addend`](Self::addend) never gives anything.
    const MAY_BE_SUM: bool = false;
    /// False if it never [`keeps_order`](Self::keeps_order).
    const MAY_KEEP_ORDER: bool = false;

    fn start(&self) -> Self::State;

    /// `None` on overflow.
    fn step(&self, element: X, state: &Self::State) -> Option<Self::State>;

    /// What `element` adds, if the fold is known to be a sum.
    fn addend(&self, _element: X) -> Option<Self::State> {
        None
    }

    fn is_integer_sum(&self) -> bool {
        false
    }

    /// Whether its states are integers, and a lesser one never leads to a greater than another does.
    fn keeps_order(&self) -> bool {
        false
    }
}

/// `f, e`.
pub struct Opaque<S, F> {
    pub start: S,
    pub step: F,
}

impl<X, S: State, F: Fn(X, S) -> S> Fold<X> for Opaque<S, F> {
    type State = S;

    fn start(&self) -> S {
        self.start.clone()
    }

    #[inline(always)]
    fn step(&self, element: X, state: &S) -> Option<S> {
        Some((self.step)(element, state.clone()))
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

/// What the closure of an [`Adding`] is called with: its arguments, or none to ask what it adds.
pub struct Call<X, S>(Option<(X, S)>);

/// The closure's answer when it is called with no arguments.
pub struct IsIntegerSum(bool);

/// Stands for the type of `E` in `r + E`, before any `E` is computed.
pub struct AddendType<E>(PhantomData<fn(E) -> E>);

impl<X, S> Call<X, S> {
    #[inline(always)]
    pub fn addend_type<E>(&self) -> AddendType<E> {
        AddendType(PhantomData)
    }

    /// `resolutions` says, for each name spelt like the state, whether it means what it seems to.
    #[inline(always)]
    pub fn arguments<E>(self, addend: &AddendType<E>, resolutions: &[bool]) -> Result<(X, S), IsIntegerSum> {
        let is_integer = self.is_integer(addend);
        self.arguments_if(&[is_integer, !resolutions.contains(&false)])
    }

    /// Whether such an operand and the state are added or subtracted as integers.
    #[inline(always)]
    pub fn is_integer<E>(&self, _: &AddendType<E>) -> bool {
        self.0.is_none() && adds_as_integers::<E, S>()
    }

    #[inline(always)]
    pub fn arguments_if(self, conditions: &[bool]) -> Result<(X, S), IsIntegerSum> {
        self.0.ok_or_else(|| IsIntegerSum(from_integer::<S>(0).is_some() && !conditions.contains(&false)))
    }
}

impl<E> AddendType<E> {
    #[inline(always)]
    pub fn of(&self, (addend,): (E,)) -> E {
        addend
    }
}

/// `|x, r| r + E, e`. On integers it is a checked sum, whose addend is its value at zero. On other
/// types it is just a fold.
pub struct Adding<S, F> {
    start: S,
    step: F,
    on_integers: bool,
}

impl<S, F> Adding<S, F> {
    pub fn new<X>(start: S, step: F) -> Self
    where
        F: Fn(Call<X, S>) -> Result<S, IsIntegerSum>,
    {
        let on_integers = matches!(step(Call(None)), Err(IsIntegerSum(true)));
        Self { start, step, on_integers }
    }
}

impl<X, S: State, F: Fn(Call<X, S>) -> Result<S, IsIntegerSum>> Fold<X> for Adding<S, F> {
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
            (self.step)(Call(Some((element, state.clone())))).ok()
        }
    }

    #[inline(always)]
    fn addend(&self, element: X) -> Option<S> {
        let zero = from_integer(0).filter(|_| self.on_integers)?;
        (self.step)(Call(Some((element, zero)))).ok()
    }

    fn is_integer_sum(&self) -> bool {
        self.on_integers
    }
}

/// A closure that only adds to its state, takes from it and clamps it. On integers, that keeps the order of states.
pub struct Monotone<S, F>(pub Adding<S, F>);

impl<X, S: State, F: Fn(Call<X, S>) -> Result<S, IsIntegerSum>> Fold<X> for Monotone<S, F> {
    type State = S;

    const MAY_KEEP_ORDER: bool = true;

    fn start(&self) -> S {
        self.0.start.clone()
    }

    #[inline(always)]
    fn step(&self, element: X, state: &S) -> Option<S> {
        (self.0.step)(Call(Some((element, state.clone())))).ok()
    }

    fn keeps_order(&self) -> bool {
        self.0.on_integers
    }
}
