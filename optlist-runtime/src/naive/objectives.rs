//! Applies each objective to whole lists.

use super::{Aim, Candidate, Candidates, Folds, in_fold_order};
use crate::error::{Fallible, Fault};
use crate::stage::State;
use crate::weight::{Exact, Summand, Weight};
use std::cmp::Ordering;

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

    pub fn accum_sum<S: State, T: Summand<W>, W: Weight>(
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

    pub fn accum_lexico<S: State, K: PartialOrd>(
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

impl<X, Earlier, W> Candidates<'_, X, (Earlier, W)> {
    /// Compiles only if a stage may go outside the latest objective.
    pub fn exact(self) -> Self
    where
        W: Exact,
    {
        self
    }
}
