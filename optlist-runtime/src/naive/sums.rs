//! Weighs each list that is left, and adds up or draws from those weights.

use super::candidates::{Candidate, Candidates, Folds, in_fold_order};
use crate::error::Error;
use crate::factor::{Chance, Factor};
use crate::fault::{Fallible, Fault};
use crate::marginals::{Marginals, Means};
use crate::meter::Meter;
use crate::run::refused::or_refused;
use crate::semiring::Semiring;
use crate::stage::State;
use crate::sums::draw::Uniform;
use crate::sums::weighting::Saturated;
use crate::wide::Wide;
use std::hash::Hash;

#[must_use]
pub struct Weighted<'l, 'f, X, R, S, T> {
    candidates: Candidates<'l, X, R>,
    factors: Factors<'f, X, S, T>,
}

or_refused!(Weighted<'l, 'f, X, R, S, T>);

struct Factors<'f, X, S, T> {
    folds: Folds,
    start: S,
    step: Box<dyn Fn(S, X) -> (S, T) + 'f>,
}

impl<'l, X, R> Candidates<'l, X, R> {
    pub fn weighted<'f, T>(self, factor: impl Fn(X) -> T + 'f) -> Weighted<'l, 'f, X, R, (), T> {
        self.weighted_from((), move |(), element| ((), factor(element)))
    }

    pub fn weighted_from<'f, S: State, T>(
        self,
        start: S,
        step: impl Fn(S, X) -> (S, T) + 'f,
    ) -> Weighted<'l, 'f, X, R, S, T> {
        Weighted { factors: Factors { folds: self.folds, start, step: Box::new(step) }, candidates: self }
    }
}

impl<X: Copy, S: Clone, T: Factor> Factors<'_, X, S, T> {
    /// Visits each element of a list in fold order, with the state before it and its factor.
    fn each(&self, list: &[X], mut visit: impl FnMut(&S, X, T) -> Fallible) -> Fallible {
        let mut state = self.start.clone();
        for element in in_fold_order(list, self.folds) {
            let (next, factor) = (self.step)(state.clone(), element);
            visit(&std::mem::replace(&mut state, next), element, factor)?;
        }
        Ok(())
    }

    /// Each list's weight, and their total.
    fn weigh<R>(&self, all: &[Candidate<X, R>], meter: &mut Meter<'_>) -> Fallible<(Vec<T::Sum>, T::Sum)> {
        let (mut weights, mut total) = (Vec::new(), T::Sum::zero());
        for Candidate { list, .. } in all {
            // A product that has overflowed may yet meet a zero.
            let mut weight = Saturated::<T::Sum>::one();
            self.each(list, |_, _, factor| {
                let factor = Saturated(Some(factor.into_sum()?));
                weight.times(&factor).map(|product| weight = product).ok_or(Fault::Overflow)
            })?;
            let weight = weight.0.ok_or(Fault::Overflow)?;
            total = total.plus(&weight).ok_or(Fault::Overflow)?;
            meter.push(&mut weights, weight)?;
            meter.spend(1 + list.len())?;
        }
        Ok((weights, total))
    }
}

/// The lists that have any weight, each with its chance.
fn chances<X, R>(all: &[Candidate<X, R>], (weights, total): (Vec<Wide>, Wide)) -> Fallible<Vec<(&[X], f64)>> {
    let lists = all.iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
    let chances = lists.map(|(candidate, weight)| (&candidate.list[..], weight.share_of(total)));
    if total.is_finite() { Ok(chances.collect()) } else { Err(Fault::Overflow) }
}

impl<X: Copy, R: Copy, S: State, T> Weighted<'_, '_, X, R, S, T> {
    pub fn total<Total>(self) -> Result<Total, Error>
    where
        T: Factor<Total = Total>,
    {
        self.candidates.finish(|all, meter| Ok(T::total(self.factors.weigh(&all, meter)?.1)))
    }

    pub fn marginals(self) -> Result<Marginals<X>, Error>
    where
        T: Chance,
        X: Eq + Hash,
    {
        self.marginals_by(|_, element| element)
    }

    pub fn marginals_by<K: Eq + Hash>(self, key: impl Fn(&S, X) -> K) -> Result<Marginals<K>, Error>
    where
        T: Chance,
    {
        self.candidates.finish(|all, meter| {
            let (weights, mut means) = (self.factors.weigh(&all, meter)?, Means::new());
            let log_total = weights.1.ln();
            for (list, chance) in chances(&all, weights)? {
                self.factors.each(list, |state, element, _| means.add(key(state, element), chance, meter))?;
            }
            means.finish(log_total, meter)
        })
    }

    pub fn samples<Rng: Uniform + ?Sized>(self, k: usize, rng: &mut Rng) -> Result<Vec<Vec<X>>, Error>
    where
        T: Chance,
    {
        self.candidates.finish(|all, meter| {
            let (mut lists, mut so_far) = (chances(&all, self.factors.weigh(&all, meter)?)?, 0.0);
            for (_, chance) in &mut lists {
                so_far += *chance;
                *chance = so_far;
            }
            let mut samples = Vec::new();
            for _ in (0..k).take_while(|_| !lists.is_empty()) {
                let drawn = rng.uniform() * so_far;
                let (list, _) = lists[lists.partition_point(|list| list.1 <= drawn).min(lists.len() - 1)];
                let sample = meter.copy(list)?;
                meter.push(&mut samples, sample)?;
                meter.spend(1)?;
            }
            Ok(samples)
        })
    }
}
