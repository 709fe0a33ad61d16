//! A state that is one integer is its own number, and its neighbours are known before they are met.

use crate::primitive::{from_integer, to_integer};
use crate::stage::Stage;
use crate::stage::base::Base;
use crate::stage::every::Every;
use crate::stage::filter::Filter;
use crate::stage::fold::Fold;
use crate::stage::for_each::ForEach;
use crate::stage::objective::Objective;
use crate::stage::placing::Placing;

pub trait Ordinals<X>: Stage<X> {
    /// The state as a number, if it is one integer.
    #[inline]
    fn ordinal(_state: &Self::State) -> Option<i64> {
        None
    }

    /// The inverse of [`ordinal`](Self::ordinal).
    fn state_at(&self, _ordinal: i64) -> Option<Self::State> {
        None
    }
}

impl<X, R: Copy> Ordinals<X> for Base<R> {
    fn state_at(&self, _: i64) -> Option<()> {
        Some(())
    }
}

impl<X, Inner: Ordinals<X>, F: Fold<X>, P, V, const EVERY_TAIL: bool> Ordinals<X>
    for Filter<Inner, F, P, V, EVERY_TAIL>
where
    Self: Stage<X, State = (Inner::State, F::State)>,
{
    #[inline]
    fn ordinal((_, own): &Self::State) -> Option<i64> {
        to_integer(own).filter(|_| Inner::FOLDS == 0)?.try_into().ok()
    }

    #[inline]
    fn state_at(&self, ordinal: i64) -> Option<Self::State> {
        Some((self.inner.state_at(ordinal)?, from_integer(ordinal.into())?))
    }
}

impl<X, Inner: Ordinals<X>, S: Clone, F, V, const MAX: bool> Ordinals<X> for Objective<Inner, S, F, V, MAX>
where
    Self: Stage<X, State = (Inner::State, S)>,
{
    #[inline]
    fn ordinal((inner, own): &Self::State) -> Option<i64> {
        if Self::STATEFUL {
            to_integer(own).filter(|_| Inner::FOLDS == 0)?.try_into().ok()
        } else {
            Inner::ordinal(inner)
        }
    }

    #[inline]
    fn state_at(&self, ordinal: i64) -> Option<Self::State> {
        let own = if Self::STATEFUL { from_integer(ordinal.into())? } else { self.start.clone() };
        Some((self.inner.state_at(ordinal)?, own))
    }
}

impl<X, Inner: Ordinals<X>, P> Ordinals<X> for Every<Inner, P>
where
    Self: Stage<X, State = Inner::State>,
{
    #[inline]
    fn ordinal(state: &Self::State) -> Option<i64> {
        Inner::ordinal(state)
    }

    #[inline]
    fn state_at(&self, ordinal: i64) -> Option<Self::State> {
        self.inner.state_at(ordinal)
    }
}

impl<X, Inner, K, W, F, P, const EVERY_TAIL: bool> Ordinals<X> for ForEach<Inner, K, W, F, P, EVERY_TAIL> where
    Self: Stage<X>
{
}

impl<X, St, B> Ordinals<u32> for Placing<'_, X, St, B> where Self: Stage<u32> {}
