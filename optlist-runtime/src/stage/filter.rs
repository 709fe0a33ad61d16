//! `constraint` and `always`.

use super::fold::Fold;
use super::limit::{SumLimit, Test};
use super::predicate::Predicate;
use super::promises::{Dominance, Foresight};
use super::rule::Rule;
use crate::fault::Fallible;
use crate::primitive::to_integer;
use std::hash::Hasher;

/// `always` if `EVERY_TAIL`, else `constraint`.
pub struct Filter<F, P, V, const EVERY_TAIL: bool> {
    fold: F,
    test: Test<P, EVERY_TAIL>,
    promises: V,
}

impl<F, P, V, const EVERY_TAIL: bool> Filter<F, P, V, EVERY_TAIL> {
    pub fn new<X>(fold: F, predicate: P, promises: V) -> Self
    where
        F: Fold<X>,
    {
        Self { test: Test::new::<F::State>(predicate, fold.is_integer_sum()), fold, promises }
    }

    /// The sum's start, if the filter is a sum under a limit.
    #[inline(always)]
    fn limited_start<X>(&self) -> Option<i64>
    where
        F: Fold<X>,
        P: Predicate<F::State>,
    {
        if const { !F::MAY_BE_SUM } || !self.fold.is_integer_sum() || self.test.predicate.interval().is_none()
        {
            return None;
        }
        to_integer(&self.fold.start())?.try_into().ok()
    }
}

impl<X: Copy, F, P, D, A, const EVERY_TAIL: bool> Rule<X> for Filter<F, P, (D, A), EVERY_TAIL>
where
    F: Fold<X>,
    P: Predicate<F::State>,
    D: Dominance<F::State>,
    A: Foresight<X, F::State>,
{
    type State = F::State;

    const IS_ALWAYS: bool = EVERY_TAIL;
    const MAY_HAVE_TOTALS: bool = F::MAY_BE_SUM;
    const LESS_IS_BETTER: bool = D::IS_PROMISED || F::MAY_KEEP_ORDER;
    const LOOKS_AHEAD: bool = A::IS_PROMISED;

    fn start(&self) -> Option<F::State> {
        Some(self.fold.start()).filter(|start| !EVERY_TAIL || self.test.predicate.holds(start))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&self, state: &F::State, element: X) -> Fallible<Option<F::State>> {
        match self.fold.step(element, state) {
            Some(state) if const { EVERY_TAIL || F::MAY_BE_SUM } => Ok(self.test.settle(state)),
            None if const { F::MAY_BE_SUM } => {
                self.test.excuse_overflow(self.fold.addend(element)).map(|()| None)
            }
            state => Ok(state),
        }
    }

    fn accepts(&self, state: &F::State) -> bool {
        EVERY_TAIL || self.test.predicate.holds(state)
    }

    #[inline(always)]
    fn totals(&self) -> Option<usize> {
        self.limited_start().map(|_| 1)
    }

    fn begin_survey(&mut self, repeats: bool) -> bool {
        let is_needed = const { F::MAY_BE_SUM }
            && self.fold.is_integer_sum()
            && Test::<P, EVERY_TAIL>::needs_survey::<F::State>(repeats)
            && self.test.predicate.interval().is_some();
        is_needed.then(|| self.test.begin_survey()).is_some()
    }

    #[inline]
    fn observe(&mut self, element: X) {
        if let Some(addend) = self.fold.addend(element) {
            self.test.observe(&addend);
        }
    }

    fn add_limits(&self, limits: &mut Vec<SumLimit>) {
        limits.extend(self.limited_start().and_then(|start| self.test.limit(start)));
    }

    #[inline(always)]
    fn read_totals(&self, state: &F::State, totals: &mut [i64]) -> Option<()> {
        totals[0] = i64::try_from(to_integer(state)?).ok()?.checked_sub(self.limited_start()?)?;
        Some(())
    }

    #[inline(always)]
    fn read_addends(&self, element: X, addends: &mut [i64]) -> Option<()> {
        addends[0] = to_integer(&self.fold.addend(element)?)?.try_into().ok()?;
        Some(())
    }

    #[inline(always)]
    fn hash_key(&self, state: &F::State, hasher: &mut impl Hasher) {
        if !self.fold.keeps_order() {
            self.promises.0.hash_key(state, hasher);
        }
    }

    #[inline(always)]
    fn dominates(&self, state: &F::State, other: &F::State) -> bool {
        self.promises.0.dominates(state, other)
            || (const { F::MAY_BE_SUM } && self.fold.is_integer_sum() || self.fold.keeps_order())
                && self.test.is_safer(state, other)
    }

    #[inline(always)]
    fn may_yet_take(&self, state: &F::State, item: X) -> bool {
        self.promises.1.may_yet_take(state, item)
    }
}
