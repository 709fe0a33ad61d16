//! Adds `forEach` to a chain: its keys, its sum, its predicate, then its kind. `naive!` shares all but
//! the last.
//!
//! The user's closures borrow their key, so they cannot outlive a call of the closure that binds it.
//! They are made again, which is free, and applied at once.

use super::chain::Run;
use super::refused::or_refused;
use crate::graph::Graph;
use crate::input::collect;
use crate::primitive::from_integer;
use crate::stage::Stage;
use crate::stage::State;
use crate::stage::for_each::ForEach;
use crate::stage::limit::Test;
use crate::stage::predicate::{Above, AtLeast, AtMost, Below, Equal, Predicate, Unequal};
use crate::stage::rule::Filtered;
use crate::weight::{Summand, Weight};
use std::marker::PhantomData;

/// A key's test and limit, and its place in each of the vectors that a method keeps for every sum.
const BYTES_PER_KEY: usize = 512;

/// What a key may be.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a key of `forEach`: a key must be `Copy`",
    label = "the items here are not `Copy`",
    note = "pass the keys by reference, as `&keys` or `keys.iter()`"
)]
pub trait Key: Copy {}

#[diagnostic::do_not_recommend]
impl<K: Copy> Key for K {}

/// The chain `C`, whose elements are `X`, with the keys.
#[must_use]
pub struct Keyed<C, X, K>(pub(crate) C, pub(crate) Vec<K>, pub(crate) PhantomData<X>);

/// That with the addend, which makes sums of type `W`.
#[must_use]
pub struct KeyedSum<C, X, K, W, F>(pub(crate) Keyed<C, X, K>, pub(crate) F, pub(crate) PhantomData<W>);

/// That with the way to a key's predicate.
#[must_use]
pub struct KeyedTest<C, X, K, W, F, M>(pub(crate) KeyedSum<C, X, K, W, F>, pub(crate) M);

or_refused!(Keyed<C, X, K>);
or_refused!(KeyedSum<C, X, K, W, F>);
or_refused!(KeyedTest<C, X, K, W, F, M>);

/// Gives the user's closure the type of its argument.
pub struct Argument<T>(pub(crate) T);

impl<T> Argument<T> {
    #[inline(always)]
    pub fn to<R>(self, function: impl FnOnce(T) -> R) -> R {
        function(self.0)
    }
}

/// Makes a predicate on sums of type `W`.
pub struct Predicates<W>(PhantomData<W>);

macro_rules! sections {
    ($($method:ident $section:ident,)*) => {$(
        pub fn $method(self, limit: &W) -> $section<W> {
            $section(*limit)
        }
    )*};
}

impl<W: Copy> Predicates<W> {
    sections! {
        below Below,
        at_most AtMost,
        above Above,
        at_least AtLeast,
        equal Equal,
        unequal Unequal,
    }

    pub fn predicate<P: Predicate<W>>(self, predicate: P) -> P {
        predicate
    }
}

pub trait PredicateOf<K, W> {
    fn of(&self, key: K) -> impl Predicate<W> + use<Self, K, W>;
}

/// A section, a range or a named function, which is made once for each key.
pub struct Made<M>(M);

/// A closure, which is made for each call.
pub struct Applied<M>(M);

impl<K, W, P: Predicate<W>, M: Fn(K, Predicates<W>) -> P> PredicateOf<K, W> for Made<M> {
    fn of(&self, key: K) -> impl Predicate<W> + use<K, W, P, M> {
        self.0(key, Predicates(PhantomData))
    }
}

impl<K: Copy, W, M: Copy + Fn(K, Argument<&W>) -> bool> PredicateOf<K, W> for Applied<M> {
    fn of(&self, key: K) -> impl Predicate<W> + use<K, W, M> {
        let holds = self.0;
        move |sum: &W| holds(key, Argument(sum))
    }
}

impl<'l, G: Graph, St> Run<'l, G, St> {
    pub fn keys<K: Key>(mut self, keys: impl IntoIterator<Item = K>) -> Keyed<Self, G::Element, K> {
        let keys = self.context.attempt(|meter| collect(keys, meter));
        Keyed(self, keys.unwrap_or_default(), PhantomData)
    }
}

impl<C, X, K: Key> Keyed<C, X, K> {
    pub fn keyed_sum<T, W, F>(self, addend: F) -> KeyedSum<C, X, K, W, F>
    where
        F: Fn(K, Argument<X>) -> T,
        T: Summand<W>,
        W: State,
    {
        KeyedSum(self, addend, PhantomData)
    }
}

impl<C, X, K, T: Summand<W>, W: Weight + State, F: Fn(K, Argument<X>) -> T> KeyedSum<C, X, K, W, F> {
    pub fn keyed_predicate<P, M>(self, make: M) -> KeyedTest<C, X, K, W, F, Made<M>>
    where
        M: Fn(K, Predicates<W>) -> P,
    {
        KeyedTest(self, Made(make))
    }

    pub fn keyed_closure<M>(self, holds: M) -> KeyedTest<C, X, K, W, F, Applied<M>>
    where
        M: Copy + Fn(K, Argument<&W>) -> bool,
    {
        KeyedTest(self, Applied(holds))
    }
}

impl<'l, G, St, K, T, W, F, M> KeyedTest<Run<'l, G, St>, G::Element, K, W, F, M>
where
    G: Graph,
    St: Stage<G::Element>,
    K: Key,
    T: Summand<W>,
    W: Weight + State,
    F: Fn(K, Argument<G::Element>) -> T,
    M: PredicateOf<K, W>,
{
    fn filter<const EVERY_TAIL: bool>(self) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        let Self(KeyedSum(Keyed(mut run, keys, _), addend, _), predicates) = self;
        let test = |&key: &K| {
            (key, Test::<_, EVERY_TAIL>::new::<W>(predicates.of(key), from_integer::<W>(0).is_some()))
        };
        let tests = run.context.attempt(|meter| {
            meter.charge(keys.len().saturating_mul(BYTES_PER_KEY))?;
            collect(keys.iter().map(test), meter)
        });
        let addend = move |key, element| addend(key, Argument(element)).weight();
        let rule = ForEach::new(tests.unwrap_or_default(), addend, run.context.meter.cancel_token());
        run.wrap(|inner| Filtered::new(inner, rule))
    }

    pub fn always(self) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        self.filter::<true>()
    }

    pub fn constraint(self) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        self.filter::<false>()
    }
}
