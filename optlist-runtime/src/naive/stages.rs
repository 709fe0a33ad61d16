//! Applies each filter and objective to whole lists.

use super::{Aim, Candidate, Candidates, Folds};
use crate::error::{Fallible, Fault};
use crate::meter::Meter;
use crate::stage::predicate::Predicate;
use crate::weight::{Summand, Weight};
use std::cmp::Ordering;
use std::ops::RangeBounds;

/// A filter that has its fold, and waits for its predicate.
#[must_use]
pub struct Folding<'l, X, R, S, F> {
    candidates: Candidates<'l, X, R>,
    every_tail: bool,
    start: S,
    step: F,
}

fn in_fold_order<X: Copy>(list: &[X], folds: Folds) -> Vec<X> {
    match folds {
        Folds::RightToLeft => list.iter().rev().copied().collect(),
        Folds::LeftToRight => list.to_vec(),
    }
}

/// What `step` gives for each element, in fold order.
fn accumulate<X: Copy, S: Clone, K>(
    list: &[X],
    folds: Folds,
    start: &S,
    step: impl Fn(S, X) -> (S, K),
) -> Vec<K> {
    let (mut state, mut outputs) = (start.clone(), Vec::new());
    for element in in_fold_order(list, folds) {
        let output;
        (state, output) = step(state, element);
        outputs.push(output);
    }
    outputs
}

/// Adds each candidate's place among the keys.
fn place<X, R, K: PartialOrd>(all: &mut [Candidate<X, R>], keys: &[K], aim: Aim) -> Fallible {
    if keys.iter().any(|key| key.partial_cmp(key).is_none()) {
        return Err(Fault::NotANumber);
    }
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by(|&a, &b| keys[a].partial_cmp(&keys[b]).unwrap_or(Ordering::Equal));
    if aim == Aim::Max {
        order.reverse();
    }
    for (place, tied) in order.chunk_by(|&a, &b| keys[a] == keys[b]).enumerate() {
        tied.iter().for_each(|&candidate| all[candidate].places.push(place));
    }
    Ok(())
}

impl<'l, X: Copy, R> Candidates<'l, X, R> {
    fn then<Q>(
        self,
        stage: impl FnOnce(Vec<Candidate<X, R>>, Folds, &mut Meter<'l>) -> Fallible<Vec<Candidate<X, Q>>>,
    ) -> Candidates<'l, X, Q> {
        let Self { all, folds, mut meter } = self;
        meter.expect_slow_work();
        Candidates { all: all.and_then(|all| stage(all, folds, &mut meter)), folds, meter }
    }

    pub fn fold<S>(
        self,
        start: S,
        step: impl Fn(X, S) -> S,
    ) -> Folding<'l, X, R, S, impl Fn(X, S) -> Option<S>> {
        Folding { candidates: self, every_tail: false, start, step: move |x, state| Some(step(x, state)) }
    }

    pub fn sum_of<T: Summand<W>, W: Weight>(
        self,
        addend: impl Fn(X) -> T,
    ) -> Folding<'l, X, R, W, impl Fn(X, W) -> Option<W>> {
        let step = move |x, sum| addend(x).weight().checked_add(sum);
        Folding { candidates: self, every_tail: false, start: W::ZERO, step }
    }

    pub fn length(self) -> Folding<'l, X, R, usize, impl Fn(X, usize) -> Option<usize>> {
        self.fold(0, |_, len| len + 1)
    }

    pub fn sum<W: Weight>(self, aim: Aim) -> Candidates<'l, X, (R, W)>
    where
        X: Summand<W>,
    {
        self.map_sum(aim, |x| x)
    }

    pub fn map_sum<T: Summand<W>, W: Weight>(
        self,
        aim: Aim,
        weight: impl Fn(X) -> T,
    ) -> Candidates<'l, X, (R, W)> {
        self.accum_sum(aim, (), |(), x| ((), weight(x)))
    }

    pub fn accum_sum<S: Clone, T: Summand<W>, W: Weight>(
        self,
        aim: Aim,
        start: S,
        step: impl Fn(S, X) -> (S, T),
    ) -> Candidates<'l, X, (R, W)> {
        self.then(|all, folds, meter| {
            let (mut summed, mut sums) = (Vec::new(), Vec::new());
            for Candidate { list, report, places } in all {
                let mut weights = accumulate(&list, folds, &start, &step).into_iter();
                let sum = weights.try_fold(W::ZERO, |sum, weight| weight.weight().checked_add(sum));
                let sum = sum.ok_or(Fault::Overflow)?;
                meter.spend(1 + list.len())?;
                sums.push(sum);
                summed.push(Candidate { list, report: (report, sum), places });
            }
            place(&mut summed, &sums, aim).map(|()| summed)
        })
    }

    pub fn lexico(self, aim: Aim) -> Self
    where
        X: PartialOrd,
    {
        self.map_lexico(aim, |x| x).best().then(|all, _, _| Ok(all.into_iter().take(1).collect()))
    }

    pub fn map_lexico<K: PartialOrd>(self, aim: Aim, key: impl Fn(X) -> K) -> Self {
        self.accum_lexico(aim, (), |(), x| ((), key(x)))
    }

    pub fn accum_lexico<S: Clone, K: PartialOrd>(
        self,
        aim: Aim,
        start: S,
        step: impl Fn(S, X) -> (S, K),
    ) -> Self {
        self.then(|mut all, folds, meter| {
            let mut keys = Vec::new();
            for Candidate { list, .. } in &all {
                let mut key = accumulate(list, folds, &start, &step);
                if folds == Folds::RightToLeft {
                    key.reverse();
                }
                meter.charge(size_of_val(&key[..]))?;
                meter.spend(1 + list.len())?;
                keys.push(key);
            }
            place(&mut all, &keys, aim).map(|()| all)
        })
    }

    /// Keeps the candidates in first place.
    pub fn best(self) -> Self {
        self.then(|mut all, _, _| {
            all.retain_mut(|candidate| candidate.places.drain(..).all(|place| place == 0));
            Ok(all)
        })
    }
}

impl<'l, X: Copy, R, S: Clone, F: Fn(X, S) -> Option<S>> Folding<'l, X, R, S, F> {
    pub fn every_tail(self) -> Self {
        Self { every_tail: true, ..self }
    }

    pub fn section(self, compare: fn(&S, &S) -> bool, operand: S) -> Candidates<'l, X, R> {
        self.function(|state| compare(state, &operand))
    }

    pub fn range(self, range: impl RangeBounds<S>) -> Candidates<'l, X, R>
    where
        S: PartialOrd,
    {
        self.function(|state| range.contains(state))
    }

    /// A name, which may stand for a function or a range.
    pub fn named(self, predicate: impl Predicate<S>) -> Candidates<'l, X, R> {
        self.function(|state| predicate.holds(state))
    }

    pub fn function(self, holds: impl Fn(&S) -> bool) -> Candidates<'l, X, R> {
        let Self { candidates, every_tail, start, step } = self;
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
