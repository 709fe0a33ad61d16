//! A fold with its predicate: whether a list passes, and whether the filter's promises are true.

use crate::fault::{Fallible, Fault};
use crate::meter::Meter;
use crate::primitive::to_integer;
use crate::stage::State;
use crate::stage::fold::Fold;
use crate::stage::predicate::Predicate;
use std::collections::{HashMap, HashSet};

/// A [`Fold`] that can be boxed.
pub trait Steps<X, S> {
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

/// Whether two states have one key, and the first the lesser amount.
pub type IsLesser<'f, S> = dyn Fn(&S, &S) -> bool + 'f;
pub type MayYetTake<'f, S, X> = dyn Fn(&S, X) -> bool + 'f;

/// Each list that it is given is in fold order.
pub struct Test<'t, X, S> {
    pub start: S,
    pub steps: &'t dyn Steps<X, S>,
    pub predicate: &'t dyn Predicate<S>,
    pub every_tail: bool,
}

impl<X: Copy, S: State> Test<'_, X, S> {
    pub fn passes(&self, mut state: S, elements: &[X]) -> Fallible<bool> {
        for (done, &element) in elements.iter().enumerate() {
            if self.every_tail && !self.predicate.holds(&state) {
                return Ok(false);
            }
            state = match self.steps.next(element, &state) {
                Some(next) => next,
                None if self.fails_by_overflow(&elements[done..]) == Some(true) => return Ok(false),
                None => return Err(Fault::Overflow),
            };
        }
        Ok(self.predicate.holds(&state))
    }

    /// A sum that leaves its type on a side where it has a limit has failed, unless it may come back.
    fn fails_by_overflow(&self, from_overflow: &[X]) -> Option<bool> {
        let (low, high) = self.predicate.interval()?;
        let mut signs = from_overflow.iter().map(|&x| self.steps.integer_addend(x).map(i128::signum));
        let side = signs.next()??;
        let is_limited = if side > 0 { high != i128::MAX } else { low != i128::MIN };
        Some(is_limited && (self.every_tail || signs.all(|sign| sign.is_some_and(|sign| sign != -side))))
    }

    /// The state before each element and after the last, for as long as the list has not failed.
    fn states(&self, list: &[X]) -> Vec<S> {
        let (mut states, mut elements, mut next) = (Vec::new(), list.iter(), Some(self.start.clone()));
        while let Some(state) = next.filter(|state| !self.every_tail || self.predicate.holds(state)) {
            next = elements.next().and_then(|&element| self.steps.next(element, &state));
            states.push(state);
        }
        states
    }

    /// No list that passes may fail the look ahead to one of its later elements.
    pub fn check_look_ahead(
        &self,
        lists: impl Iterator<Item = Vec<X>>,
        may_yet_take: &MayYetTake<'_, S, X>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        for list in lists {
            meter.spend(1 + list.len())?;
            if self.passes(self.start.clone(), &list)? {
                for (done, state) in self.states(&list).iter().enumerate() {
                    meter.spend(list.len() - done)?;
                    meter.require("lookAhead", list[done..].iter().all(|&item| may_yet_take(state, item)))?;
                }
            }
        }
        Ok(())
    }

    /// The rest of each list that passes must pass from every lesser state that some list reaches.
    pub fn check_less_is_better(
        &self,
        lists: impl Iterator<Item = Vec<X>> + Clone,
        is_lesser: &IsLesser<'_, S>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (mut reached, mut lessers) = (HashSet::new(), HashMap::<S, Vec<&S>>::new());
        for list in lists.clone() {
            meter.spend(1 + list.len())?;
            reached.extend(self.states(&list));
        }
        meter.charge(reached.len() * size_of::<S>())?;
        for state in &reached {
            meter.spend(reached.len())?;
            let lesser: Vec<&S> = reached.iter().filter(|other| is_lesser(other, state)).collect();
            meter.charge(size_of_val(&lesser[..]) + size_of::<(S, Vec<&S>)>())?;
            lessers.insert(state.clone(), lesser);
        }
        for list in lists {
            meter.spend(1 + list.len())?;
            if self.passes(self.start.clone(), &list)? {
                for (done, state) in self.states(&list).iter().enumerate() {
                    for &lesser in lessers.get(state).into_iter().flatten() {
                        meter.spend(1 + list.len() - done)?;
                        meter.require(
                            "lessIsBetter",
                            self.passes(lesser.clone(), &list[done..]) != Ok(false),
                        )?;
                    }
                }
            }
        }
        Ok(())
    }
}
