//! Adds a filter to a pass: its fold, which fixes the state's type, then its predicate, then its kind.

use super::chain::Run;
use super::refused::or_refused;
use crate::graph::Graph;
use crate::stage::Stage;
use crate::stage::State;
use crate::stage::filter::Filter;
use crate::stage::fold::{Adding, Call, Fold, IsIntegerSum, Monotone, Opaque, SumOf};
use crate::stage::predicate::{Above, AtLeast, AtMost, Below, Equal, Predicate, Unequal};
use crate::stage::promises::{Dominance, Foresight, LessIsBetter, LookAhead, NO_PROMISES, NoPromises};
use crate::stage::rule::Filtered;
use crate::weight::{Summand, Weight};
use std::marker::PhantomData;

/// A filter that has its fold, on states of type `S`.
#[must_use]
pub struct Folding<'l, G, St, S, F>(Run<'l, G, St>, F, PhantomData<S>);

/// A filter that has its predicate too, and its promises so far.
#[must_use]
pub struct Testing<'l, G, St, S, F, P, V = NoPromises>(Folding<'l, G, St, S, F>, P, V);

or_refused!(Folding<'l, G, St, S, F>);
or_refused!(Testing<'l, G, St, S, F, P, V>);

/// The arguments that describe a fold.
pub trait IntoFold<X, S: State> {
    fn into_fold(self) -> impl Fold<X, State = S>;
}

/// A fold that needs no adapting.
pub struct Ready<F>(F);

/// The function of `sumOf`.
pub struct Addend<F>(F);

pub struct Length;

impl<X, S: State, F: Fold<X, State = S>> IntoFold<X, S> for Ready<F> {
    fn into_fold(self) -> impl Fold<X, State = S> {
        self.0
    }
}

impl<X, T: Summand<W>, W: Weight + State, F: Fn(X) -> T> IntoFold<X, W> for Addend<F> {
    fn into_fold(self) -> impl Fold<X, State = W> {
        SumOf(move |element| self.0(element).weight())
    }
}

impl<X> IntoFold<X, usize> for Length {
    fn into_fold(self) -> impl Fold<X, State = usize> {
        SumOf(|_| 1)
    }
}

impl<'l, X, G: Graph<Element = X>, St> Run<'l, G, St> {
    pub fn fold<S, F>(self, start: S, step: F) -> Folding<'l, G, St, S, Ready<Opaque<S, F>>>
    where
        S: State,
        F: Fn(X, S) -> S,
    {
        Folding(self, Ready(Opaque { start, step }), PhantomData)
    }

    pub fn adding<S, F>(self, start: S, step: F) -> Folding<'l, G, St, S, Ready<Adding<S, F>>>
    where
        S: State,
        F: Fn(Call<X, S>) -> Result<S, IsIntegerSum>,
    {
        Folding(self, Ready(Adding::new(start, step)), PhantomData)
    }

    pub fn monotone<S, F>(self, start: S, step: F) -> Folding<'l, G, St, S, Ready<Monotone<S, F>>>
    where
        S: State,
        F: Fn(Call<X, S>) -> Result<S, IsIntegerSum>,
    {
        Folding(self, Ready(Monotone(Adding::new(start, step))), PhantomData)
    }

    pub fn sum_of<T, W, F>(self, addend: F) -> Folding<'l, G, St, W, Addend<F>>
    where
        F: Fn(X) -> T,
        T: Summand<W>,
        W: State,
    {
        Folding(self, Addend(addend), PhantomData)
    }

    pub fn length(self) -> Folding<'l, G, St, usize, Length> {
        Folding(self, Length, PhantomData)
    }
}

/// A limit is borrowed so that a reference coerces to it, as a value does.
macro_rules! sections {
    ($($method:ident $section:ident $bound:ident,)*) => {$(
        pub fn $method(self, limit: &S) -> Testing<'l, G, St, S, F, $section<S>>
        where
            S: $bound,
        {
            Testing(self, $section(limit.clone()), NO_PROMISES)
        }
    )*};
}

impl<'l, G: Graph, St, S: State, F: IntoFold<G::Element, S>> Folding<'l, G, St, S, F> {
    sections! {
        below Below PartialOrd,
        at_most AtMost PartialOrd,
        above Above PartialOrd,
        at_least AtLeast PartialOrd,
        equal Equal PartialEq,
        unequal Unequal PartialEq,
    }

    pub fn predicate<P>(self, predicate: P) -> Testing<'l, G, St, S, F, P>
    where
        P: Predicate<S>,
    {
        Testing(self, predicate, NO_PROMISES)
    }

    /// A closure learns its argument's type only from a `Fn` bound.
    pub fn closure<P>(self, predicate: P) -> Testing<'l, G, St, S, F, P>
    where
        P: Fn(&S) -> bool,
    {
        Testing(self, predicate, NO_PROMISES)
    }
}

impl<'l, G: Graph, St, S, F, P: Predicate<S>, D: Dominance<S>, L: Foresight<G::Element, S>>
    Testing<'l, G, St, S, F, P, (D, L)>
{
    pub fn less_is_better<K, A, Split>(
        self,
        split: Split,
    ) -> Testing<'l, G, St, S, F, P, (LessIsBetter<Split>, L)>
    where
        Split: Fn(&S) -> (K, A),
        K: State,
        A: Ord,
    {
        Testing(self.0, self.1, (LessIsBetter(split), self.2.1))
    }

    pub fn look_ahead<Ahead>(self, test: Ahead) -> Testing<'l, G, St, S, F, P, (D, LookAhead<Ahead>)>
    where
        Ahead: Fn(&S, G::Element) -> bool,
    {
        Testing(self.0, self.1, (self.2.0, LookAhead(test)))
    }
}

impl<'l, G, St, S, F, P, D, L> Testing<'l, G, St, S, F, P, (D, L)>
where
    G: Graph,
    St: Stage<G::Element>,
    S: State,
    F: IntoFold<G::Element, S>,
    P: Predicate<S>,
    D: Dominance<S>,
    L: Foresight<G::Element, S>,
{
    fn filter<const EVERY_TAIL: bool>(self) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        let Self(Folding(run, fold, _), predicate, promises) = self;
        let rule = Filter::<_, _, _, EVERY_TAIL>::new(fold.into_fold(), predicate, promises);
        run.wrap(|inner| Filtered::new(inner, rule))
    }

    pub fn always(self) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        self.filter::<true>()
    }

    pub fn constraint(self) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        self.filter::<false>()
    }
}
