//! Adds a filter to a chain: `every`, or a `constraint` on a sum, alone or under `forEach`.

use super::forest::{Every, Forest, Stored};
use super::inside::trimmed;
use super::product::Limited;
use super::run::Run;
use crate::input::collect;
use crate::run::for_each::{Argument, Key, Keyed, KeyedSum, KeyedTest, PredicateOf};
use crate::run::refused::or_refused;
use crate::stage::State;
use crate::stage::predicate::{Above, AtLeast, AtMost, Below, Equal, Predicate, Unequal};
use crate::weight::{Summand, Weight};
use std::marker::PhantomData;
use std::rc::Rc;

#[must_use]
pub struct Admitting<'l, G, R, P>(Run<'l, G, R>, P);

/// A filter that has its addend, which makes sums of type `W`.
#[must_use]
pub struct Adding<'l, G, R, W, F>(Run<'l, G, R>, F, PhantomData<W>);

/// That with its predicate.
#[must_use]
pub struct Testing<'l, G, R, W, F, P>(Adding<'l, G, R, W, F>, P);

or_refused!(Admitting<'l, G, R, P>);
or_refused!(Adding<'l, G, R, W, F>);
or_refused!(Testing<'l, G, R, W, F, P>);

impl<'l, X, G: Forest<Element = X>, R> Run<'l, G, R> {
    pub fn admitting<P: Fn(X) -> bool>(self, test: P) -> Admitting<'l, G, R, P> {
        Admitting(self, test)
    }

    pub fn sum_of<T: Summand<W>, W: State, F: Fn(X) -> T>(self, addend: F) -> Adding<'l, G, R, W, F> {
        Adding(self, addend, PhantomData)
    }

    pub fn length(self) -> Adding<'l, G, R, usize, impl Fn(X) -> usize> {
        Adding(self, |_| 1, PhantomData)
    }

    pub fn keys<K: Key>(mut self, keys: impl IntoIterator<Item = K>) -> Keyed<Self, X, K> {
        let keys = self
            .state
            .is_ok()
            .then(|| collect(keys, &mut self.meter).map_err(|fault| self.state = Err(fault)));
        Keyed(self, keys.and_then(Result::ok).unwrap_or_default(), PhantomData)
    }
}

impl<'l, G: Forest, R, P: Fn(G::Element) -> bool> Admitting<'l, G, R, P> {
    pub fn every(self) -> Run<'l, Every<G, P>, R> {
        self.0.then(|forest, report, _| Ok(Some((Every(forest, self.1), report))))
    }
}

macro_rules! sections {
    ($($method:ident $section:ident,)*) => {$(
        pub fn $method(self, limit: &W) -> Testing<'l, G, R, W, F, $section<W>> {
            Testing(self, $section(*limit))
        }
    )*};
}

impl<'l, G: Forest, R, T: Summand<W>, W: Weight + State, F: Fn(G::Element) -> T> Adding<'l, G, R, W, F> {
    sections! {
        below Below,
        at_most AtMost,
        above Above,
        at_least AtLeast,
        equal Equal,
        unequal Unequal,
    }

    pub fn predicate<P: Predicate<W>>(self, predicate: P) -> Testing<'l, G, R, W, F, P> {
        Testing(self, predicate)
    }

    pub fn closure<P: Fn(&W) -> bool>(self, predicate: P) -> Testing<'l, G, R, W, F, P> {
        Testing(self, predicate)
    }
}

impl<'l, G, R, T, W, F, P> Testing<'l, G, R, W, F, P>
where
    G: Forest,
    T: Summand<W>,
    W: Weight + State,
    F: Fn(G::Element) -> T,
    P: Predicate<W>,
{
    pub fn constraint(self) -> Run<'l, impl Forest<Element = G::Element>, R> {
        let Self(Adding(run, addend, _), predicate) = self;
        let addend = move |element| addend(element).weight();
        run.then(|forest, report, meter| Ok(Some((Limited::new(forest, addend, predicate, meter)?, report))))
    }
}

impl<'l, G, R, K, T, W, F, M> KeyedTest<Run<'l, G, R>, G::Element, K, W, F, M>
where
    G: Forest,
    K: Key,
    T: Summand<W>,
    W: Weight + State,
    F: Fn(K, Argument<G::Element>) -> T,
    M: PredicateOf<K, W>,
{
    /// Each key limits what the earlier ones left, which is stored, so that the forests do not nest.
    pub fn constraint(self) -> Run<'l, impl Forest<Element = G::Element>, R> {
        let Self(KeyedSum(Keyed(run, keys, _), addend, _), predicates) = self;
        let addend = Rc::new(addend);
        run.then(|forest, report, meter| {
            let Some(packed) = trimmed(forest, meter)? else { return Ok(None) };
            let mut limited = Limited::Sparse(Stored::new(packed));
            for key in keys {
                let Some(packed) = trimmed(limited, meter)? else { return Ok(None) };
                let addend = Rc::clone(&addend);
                let addend = move |element| addend(key, Argument(element)).weight();
                limited = Limited::new(Stored::new(packed), addend, predicates.of(key), meter)?;
            }
            Ok(Some((limited, report)))
        })
    }
}
