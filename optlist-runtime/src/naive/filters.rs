//! Applies each filter to whole lists.

use super::candidates::{Candidate, Candidates, in_fold_order};
use super::test::{IsLesser, MayYetTake, Steps, Test};
use crate::fault::Fallible;
use crate::input::collect;
use crate::run::for_each::{Argument, Key, Keyed, KeyedSum, KeyedTest, PredicateOf};
use crate::run::refused::or_refused;
use crate::stage::State;
use crate::stage::fold::{Adding, Call, Fold, IsIntegerSum, Opaque, SumOf};
use crate::stage::predicate::{Above, AtLeast, AtMost, Below, Equal, Predicate, Unequal};
use crate::stage::promises::is_lesser;
use crate::weight::{Summand, Weight};
use std::marker::PhantomData;

/// A filter that has its fold.
#[must_use]
pub struct Folding<'l, 'f, X, R, S> {
    candidates: Candidates<'l, X, R>,
    start: S,
    steps: Box<dyn Steps<X, S> + 'f>,
}

/// A filter that has its predicate too, and its promises so far.
#[must_use]
pub struct Testing<'l, 'f, X, R, S> {
    folding: Folding<'l, 'f, X, R, S>,
    predicate: Box<dyn Predicate<S> + 'f>,
    is_lesser: Option<Box<IsLesser<'f, S>>>,
    may_yet_take: Option<Box<MayYetTake<'f, S, X>>>,
}

/// `every`, with its test.
#[must_use]
pub struct Admitting<'l, X, R, P>(pub(super) Candidates<'l, X, R>, pub(super) P);

or_refused!(Folding<'l, 'f, X, R, S>);
or_refused!(Admitting<'l, X, R, P>);

impl<'l, X, R> Candidates<'l, X, R> {
    fn folding<'f, F: Fold<X> + 'f>(self, fold: F) -> Folding<'l, 'f, X, R, F::State> {
        Folding { candidates: self, start: fold.start(), steps: Box::new(fold) }
    }

    pub fn fold<'f, S: State + 'f>(
        self,
        start: S,
        step: impl Fn(X, S) -> S + 'f,
    ) -> Folding<'l, 'f, X, R, S> {
        self.folding(Opaque { start, step })
    }

    pub fn adding<'f, S: State + 'f>(
        self,
        start: S,
        step: impl Fn(Call<X, S>) -> Result<S, IsIntegerSum> + 'f,
    ) -> Folding<'l, 'f, X, R, S> {
        self.folding(Adding::new(start, step))
    }

    pub fn sum_of<'f, T: Summand<W>, W: Weight + State>(
        self,
        addend: impl Fn(X) -> T + 'f,
    ) -> Folding<'l, 'f, X, R, W> {
        self.folding(SumOf(move |element| addend(element).weight()))
    }

    pub fn length<'f>(self) -> Folding<'l, 'f, X, R, usize> {
        self.folding(SumOf(|_| 1))
    }

    pub fn admitting<P: Fn(X) -> bool>(self, test: P) -> Admitting<'l, X, R, P> {
        Admitting(self, test)
    }

    pub fn keys<K: Key>(mut self, keys: impl IntoIterator<Item = K>) -> Keyed<Self, X, K> {
        let keys = collect(keys, &mut self.meter).map_err(|fault| self.all = Err(fault));
        Keyed(self, keys.unwrap_or_default(), PhantomData)
    }

    fn retain(self, passes: impl Fn(&[X]) -> Fallible<bool>) -> Self {
        self.then(|mut all, _, meter| {
            let mut kept = 0;
            for index in 0..all.len() {
                meter.spend(1 + all[index].list.len())?;
                if passes(&all[index].list)? {
                    all.swap(kept, index);
                    kept += 1;
                }
            }
            all.truncate(kept);
            Ok(all)
        })
    }
}

macro_rules! sections {
    ($($method:ident $section:ident $bound:ident,)*) => {$(
        pub fn $method(self, limit: &'f S) -> Testing<'l, 'f, X, R, S>
        where
            S: $bound,
        {
            self.predicate($section(limit.clone()))
        }
    )*};
}

impl<'l, 'f, X, R, S: State> Folding<'l, 'f, X, R, S> {
    sections! {
        below Below PartialOrd,
        at_most AtMost PartialOrd,
        above Above PartialOrd,
        at_least AtLeast PartialOrd,
        equal Equal PartialEq,
        unequal Unequal PartialEq,
    }

    pub fn predicate(self, predicate: impl Predicate<S> + 'f) -> Testing<'l, 'f, X, R, S> {
        Testing { folding: self, predicate: Box::new(predicate), is_lesser: None, may_yet_take: None }
    }

    pub fn closure(self, holds: impl Fn(&S) -> bool + 'f) -> Testing<'l, 'f, X, R, S> {
        self.predicate(holds)
    }
}

impl<'l, 'f, X: Copy, R, S: State> Testing<'l, 'f, X, R, S> {
    pub fn less_is_better<K: State, A: Ord>(self, split: impl Fn(&S) -> (K, A) + 'f) -> Self {
        let is_lesser = move |state: &S, other: &S| is_lesser(&split, state, other);
        Self { is_lesser: Some(Box::new(is_lesser)), ..self }
    }

    pub fn look_ahead(self, test: impl Fn(&S, X) -> bool + 'f) -> Self {
        Self { may_yet_take: Some(Box::new(test)), ..self }
    }

    pub fn always(self) -> Candidates<'l, X, R> {
        self.filter(true)
    }

    pub fn constraint(self) -> Candidates<'l, X, R> {
        self.filter(false)
    }

    fn filter(self, every_tail: bool) -> Candidates<'l, X, R> {
        let Self { folding: Folding { candidates, start, steps }, predicate, is_lesser, may_yet_take } = self;
        let (test, folds) =
            (Test { start, steps: &*steps, predicate: &*predicate, every_tail }, candidates.folds);
        let checked = candidates.then(|all, _, meter| {
            let lists = all.iter().map(|Candidate { list, .. }| in_fold_order(list, folds));
            if let Some(is_lesser) = &is_lesser {
                test.check_less_is_better(lists.clone(), is_lesser, meter)?;
            }
            if let Some(may_yet_take) = &may_yet_take {
                test.check_look_ahead(lists, may_yet_take, meter)?;
            }
            Ok(all)
        });
        checked.retain(|list| test.passes(test.start.clone(), &in_fold_order(list, folds)))
    }
}

impl<'l, X: Copy, R, P: Fn(X) -> bool> Admitting<'l, X, R, P> {
    pub fn every(self) -> Candidates<'l, X, R> {
        let Self(mut candidates, test) = self;
        candidates.blocks.retain(|&block| test(block));
        candidates.retain(|list| Ok(list.iter().all(|&element| test(element))))
    }
}

impl<'l, X, R, K, T, W, F, M> KeyedTest<Candidates<'l, X, R>, X, K, W, F, M>
where
    X: Copy,
    K: Key,
    T: Summand<W>,
    W: Weight + State,
    F: Fn(K, Argument<X>) -> T,
    M: PredicateOf<K, W>,
{
    pub fn always(self) -> Candidates<'l, X, R> {
        self.filter(true)
    }

    pub fn constraint(self) -> Candidates<'l, X, R> {
        self.filter(false)
    }

    fn filter(self, every_tail: bool) -> Candidates<'l, X, R> {
        let Self(KeyedSum(Keyed(candidates, keys, _), addend, _), predicates) = self;
        keys.into_iter().fold(candidates, |candidates, key| {
            let sum = candidates.sum_of(|element| addend(key, Argument(element)));
            sum.predicate(predicates.of(key)).filter(every_tail)
        })
    }
}
