//! Applies each filter to whole lists.

use super::{Candidates, Folds, in_fold_order};
use crate::error::Fault;
use crate::run::refused::or_refused;
use crate::stage::State;
use crate::stage::predicate::Predicate;
use crate::weight::{Summand, Weight};

/// A filter that has its fold.
#[must_use]
pub struct Folding<'l, 'f, X, R, S> {
    candidates: Candidates<'l, X, R>,
    start: S,
    /// Gives `None` on overflow.
    step: Box<dyn Fn(X, S) -> Option<S> + 'f>,
}

/// A filter that has its predicate too.
#[must_use]
pub struct Testing<'l, 'f, X, R, S>(Folding<'l, 'f, X, R, S>, Box<dyn Fn(&S) -> bool + 'f>);

or_refused!(Folding<'l, 'f, X, R, S>);

impl<'l, X, R> Candidates<'l, X, R> {
    pub fn fold<'f, S: State>(self, start: S, step: impl Fn(X, S) -> S + 'f) -> Folding<'l, 'f, X, R, S> {
        Folding { candidates: self, start, step: Box::new(move |x, state| Some(step(x, state))) }
    }

    pub fn sum_of<'f, T: Summand<W>, W: Weight + State>(
        self,
        addend: impl Fn(X) -> T + 'f,
    ) -> Folding<'l, 'f, X, R, W> {
        let step = Box::new(move |x, sum| addend(x).weight().checked_add(sum));
        Folding { candidates: self, start: W::ZERO, step }
    }

    pub fn length<'f>(self) -> Folding<'l, 'f, X, R, usize> {
        self.fold(0, |_, len| len + 1)
    }
}

macro_rules! sections {
    ($($method:ident $op:tt $bound:ident,)*) => {$(
        pub fn $method(self, limit: &'f S) -> Testing<'l, 'f, X, R, S>
        where
            S: $bound,
        {
            self.closure(move |state| state $op limit)
        }
    )*};
}

impl<'l, 'f, X, R, S: State> Folding<'l, 'f, X, R, S> {
    sections! {
        below < PartialOrd,
        at_most <= PartialOrd,
        above > PartialOrd,
        at_least >= PartialOrd,
        equal == PartialEq,
        unequal != PartialEq,
    }

    pub fn predicate(self, predicate: impl Predicate<S> + 'f) -> Testing<'l, 'f, X, R, S> {
        self.closure(move |state| predicate.holds(state))
    }

    pub fn closure(self, holds: impl Fn(&S) -> bool + 'f) -> Testing<'l, 'f, X, R, S> {
        Testing(self, Box::new(holds))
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
        let Self(Folding { candidates, start, step }, holds) = self;
        let passes = |list: &[X], folds: Folds| {
            let mut state = start.clone();
            for element in in_fold_order(list, folds) {
                if every_tail && !holds(&state) {
                    return Ok(false);
                }
                state = step(element, state).ok_or(Fault::Overflow)?;
            }
            Ok(holds(&state))
        };
        candidates.then(|all, folds, meter| {
            let mut kept = Vec::new();
            for candidate in all {
                meter.spend(1 + candidate.list.len())?;
                if passes(&candidate.list, folds)? {
                    kept.push(candidate);
                }
            }
            Ok(kept)
        })
    }
}
