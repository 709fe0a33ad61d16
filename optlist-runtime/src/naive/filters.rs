//! Applies each filter to whole lists.

use super::{Candidates, Folds, in_fold_order};
use crate::error::{Fallible, Fault};
use crate::primitive::to_integer;
use crate::run::refused::or_refused;
use crate::stage::State;
use crate::stage::fold::{Adding, Call, Fold, IsIntegerSum, Opaque, SumOf};
use crate::stage::predicate::{Above, AtLeast, AtMost, Below, Equal, Predicate, Unequal};
use crate::weight::{Summand, Weight};

/// A [`Fold`] that can be boxed.
trait Steps<X, S> {
    /// `None` on overflow.
    fn next(&self, element: X, state: &S) -> Option<S>;

    /// What `element` adds, if the fold is a sum of integers.
    fn integer_addend(&self, element: X) -> Option<i128>;
}

impl<X, F: Fold<X>> Steps<X, F::State> for F {
    fn next(&self, element: X, state: &F::State) -> Option<F::State> {
        self.step(element, state)
    }

    fn integer_addend(&self, element: X) -> Option<i128> {
        to_integer(&self.addend(element)?)
    }
}

/// A filter that has its fold.
#[must_use]
pub struct Folding<'l, 'f, X, R, S> {
    candidates: Candidates<'l, X, R>,
    start: S,
    steps: Box<dyn Steps<X, S> + 'f>,
}

/// A filter that has its predicate too.
#[must_use]
pub struct Testing<'l, 'f, X, R, S>(Folding<'l, 'f, X, R, S>, Box<dyn Predicate<S> + 'f>);

or_refused!(Folding<'l, 'f, X, R, S>);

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
        Testing(self, Box::new(predicate))
    }

    pub fn closure(self, holds: impl Fn(&S) -> bool + 'f) -> Testing<'l, 'f, X, R, S> {
        self.predicate(holds)
    }
}

impl<'l, X: Copy, R, S: Clone> Testing<'l, '_, X, R, S> {
    pub fn always(self) -> Candidates<'l, X, R> {
        self.filter(true)
    }

    pub fn constraint(self) -> Candidates<'l, X, R> {
        self.filter(false)
    }

    fn filter(self, every_tail: bool) -> Candidates<'l, X, R> {
        let Self(Folding { candidates, start, steps }, predicate) = self;
        // A sum that leaves its type on a side where it has a limit has failed, unless it may come back.
        let fails_by_overflow = |from_overflow: &[X]| {
            let (low, high) = predicate.interval()?;
            let mut signs = from_overflow.iter().map(|&x| steps.integer_addend(x).map(i128::signum));
            let side = signs.next()??;
            let is_limited = if side > 0 { high != i128::MAX } else { low != i128::MIN };
            Some(is_limited && (every_tail || signs.all(|sign| sign.is_some_and(|sign| sign != -side))))
        };
        let passes = |list: &[X], folds: Folds| -> Fallible<bool> {
            let (mut state, elements) = (start.clone(), in_fold_order(list, folds));
            for (done, &element) in elements.iter().enumerate() {
                if every_tail && !predicate.holds(&state) {
                    return Ok(false);
                }
                state = match steps.next(element, &state) {
                    Some(next) => next,
                    None if fails_by_overflow(&elements[done..]) == Some(true) => return Ok(false),
                    None => return Err(Fault::Overflow),
                };
            }
            Ok(predicate.holds(&state))
        };
        candidates.then(|mut all, folds, meter| {
            let mut kept = 0;
            for index in 0..all.len() {
                meter.spend(1 + all[index].list.len())?;
                if passes(&all[index].list, folds)? {
                    all.swap(kept, index);
                    kept += 1;
                }
            }
            all.truncate(kept);
            Ok(all)
        })
    }
}
