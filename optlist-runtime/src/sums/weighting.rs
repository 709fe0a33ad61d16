//! `weighted`, as a table sees it.

use crate::factor::Factor;
use crate::fault::{Fallible, Fault};
use crate::primitive::to_integer;
use crate::semiring::Semiring;
use crate::stage::State;

pub trait Weighting<X> {
    type State: State;
    type Sum: Semiring;

    /// If not, an edge has one factor for every cell.
    const STATEFUL: bool = size_of::<Self::State>() > 0;

    fn start(&self) -> Self::State;

    fn step(&self, state: &Self::State, element: X) -> Fallible<(Self::State, Self::Sum)>;

    /// The same, if the factor is [plain](Factor::plain).
    #[inline(always)]
    fn plain_step(&self, _state: &Self::State, _element: X) -> Option<(Self::State, f64)> {
        None
    }

    /// The same, with the factor multiplied into a sum.
    #[inline(always)]
    fn extend(
        &self,
        (state, sum): (&Self::State, &Self::Sum),
        element: X,
    ) -> Fallible<(Self::State, Self::Sum)> {
        let (state, factor) = self.step(state, element)?;
        Ok((state, sum.times(&factor).ok_or(Fault::Overflow)?))
    }
}

/// The user's start and step.
pub struct Factors<S, F>(pub S, pub F);

impl<X, S: State, T: Factor, F: Fn(S, X) -> (S, T)> Weighting<X> for Factors<S, F> {
    type State = S;
    type Sum = T::Sum;

    fn start(&self) -> S {
        self.0.clone()
    }

    #[inline(always)]
    fn step(&self, state: &S, element: X) -> Fallible<(S, T::Sum)> {
        let (state, factor) = self.1(state.clone(), element);
        Ok((state, factor.into_sum()?))
    }

    #[inline(always)]
    fn plain_step(&self, state: &S, element: X) -> Option<(S, f64)> {
        let (state, factor) = self.1(state.clone(), element);
        Some((state, factor.plain()?))
    }

    #[inline(always)]
    fn extend(&self, (state, sum): (&S, &T::Sum), element: X) -> Fallible<(S, T::Sum)> {
        let (state, factor) = self.1(state.clone(), element);
        let mass = match factor.scale_quickly(sum) {
            Some(mass) => mass,
            None => sum.times(&factor.into_sum()?).ok_or(Fault::Overflow)?,
        };
        Ok((state, mass))
    }
}

/// A sum, or `None` once it has overflowed. That matters only if its lists pass, and have some weight.
#[derive(Clone)]
pub struct Saturated<T>(pub Option<T>);

#[diagnostic::do_not_recommend]
impl<T: Semiring> Semiring for Saturated<T> {
    fn zero() -> Self {
        Self(Some(T::zero()))
    }

    fn one() -> Self {
        Self(Some(T::one()))
    }

    #[inline]
    fn plus(&self, other: &Self) -> Option<Self> {
        Some(Self(self.0.as_ref().zip(other.0.as_ref()).and_then(|(left, right)| left.plus(right))))
    }

    #[inline]
    fn times(&self, other: &Self) -> Option<Self> {
        Some(Self(match (&self.0, &other.0) {
            (Some(left), Some(right)) => left.times(right),
            (Some(known), None) | (None, Some(known)) => (to_integer(known) == Some(0)).then(T::zero),
            (None, None) => None,
        }))
    }
}

/// The same factors, in sums that saturate.
pub struct Saturating<'w, W>(pub &'w W);

impl<X, W: Weighting<X>> Weighting<X> for Saturating<'_, W> {
    type State = W::State;
    type Sum = Saturated<W::Sum>;

    fn start(&self) -> W::State {
        self.0.start()
    }

    #[inline(always)]
    fn step(&self, state: &W::State, element: X) -> Fallible<(W::State, Self::Sum)> {
        self.0.step(state, element).map(|(state, factor)| (state, Saturated(Some(factor))))
    }
}
