//! Applies each objective to whole lists.

use super::candidates::{Aim, Candidate, Candidates, Folds, in_fold_order};
use crate::fault::{Fallible, Fault};
use crate::interned::Interned;
use crate::meter::{Meter, bytes_of};
use crate::run::refused::or_refused;
use crate::sort;
use crate::stage::State;
use crate::stage::promises::is_lesser;
use crate::weight::{Exact, Summand, Weight};
use std::cmp::Ordering;

/// What `step` gives for each element, in fold order.
pub(super) fn accumulate<X: Copy, S: Clone, K>(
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

/// Compares two lists' keys in slice order. Keys may own memory, so only two exist at once.
fn compare_keys<X: Copy, S: Clone, K: PartialOrd>(
    lists: [&[X]; 2],
    folds: Folds,
    start: &S,
    step: impl Fn(S, X) -> (S, K),
) -> Fallible<Ordering> {
    let (mut states, len) = ([start.clone(), start.clone()], lists[0].len().max(lists[1].len()));
    let mut order = Some(Ordering::Equal);
    for done in 0..len {
        let place = if folds == Folds::LeftToRight { done } else { len - 1 - done };
        let keys = [0, 1].map(|side| {
            let key;
            (states[side], key) = step(states[side].clone(), *lists[side].get(place)?);
            Some(key)
        });
        keys[0].partial_cmp(&keys[0]).ok_or(Fault::NotANumber)?;
        let here = keys[0].partial_cmp(&keys[1]);
        // The difference nearest the head decides.
        if here != Some(Ordering::Equal) && (folds == Folds::RightToLeft || order == Some(Ordering::Equal)) {
            order = here;
        }
    }
    order.ok_or(Fault::NotANumber)
}

/// Adds each candidate's place by its latest sum.
pub(super) fn place<X, R, W: Weight>(
    all: &mut [Candidate<X, (R, W)>],
    aim: Aim,
    meter: &mut Meter<'_>,
) -> Fallible {
    let mut order = meter.with_capacity(all.len())?;
    order.extend(all.iter().map(|candidate| candidate.report.1).zip(0..));
    if order.iter().any(|(sum, _)| sum.partial_cmp(sum).is_none()) {
        return Err(Fault::NotANumber);
    }
    sort::by_partial(&mut order, false, &|a, b| a.0.partial_cmp(&b.0), meter)?;
    if aim == Aim::Max {
        order.reverse();
    }
    for (place, tied) in order.chunk_by(|a, b| a.0 == b.0).enumerate() {
        tied.iter().for_each(|&(_, candidate): &(W, usize)| all[candidate].places.push(place));
    }
    meter.free(order);
    Ok(())
}

pub(super) fn dominates(places: &[usize], others: &[usize]) -> bool {
    places != others && places.iter().zip(others).all(|(place, other)| place <= other)
}

/// A sum objective that has its weights, and may yet be given promises.
#[must_use]
pub struct Summing<'l, 'f, X, R, S, W> {
    pub(super) candidates: Candidates<'l, X, R>,
    pub(super) aim: Aim,
    pub(super) start: S,
    pub(super) step: Box<dyn Fn(S, X) -> (S, W) + 'f>,
}

or_refused!(Summing<'l, 'f, X, R, S, W>);

impl<'l, X: Copy, R, S: State, W: Weight> Summing<'l, '_, X, R, S, W> {
    pub fn at_best<T: Summand<W>>(mut self, hope: impl Fn(X) -> T) -> Self {
        self.candidates = self.candidates.then(|all, folds, meter| {
            for Candidate { list, .. } in &all {
                meter.spend(1 + list.len())?;
                let weights = accumulate(list, folds, &self.start, &self.step);
                for (element, weight) in in_fold_order(list, folds).into_iter().zip(weights) {
                    meter
                        .require("atBest", !self.aim.clearly_prefers(&[weight], &[hope(element).weight()]))?;
                }
            }
            Ok(all)
        });
        self
    }

    /// The rest of each list must weigh no worse from every lesser state that some list reaches.
    pub fn less_is_better<K: State, A: Ord>(mut self, split: impl Fn(&S) -> (K, A)) -> Self {
        let (start, step, aim) = (&self.start, &self.step, self.aim);
        self.candidates = self.candidates.then(|all, folds, meter| {
            let states_before =
                |list: &[X]| accumulate(list, folds, start, |state, x| (step(state.clone(), x).0, state));
            let mut reached = Interned::new();
            for Candidate { list, .. } in &all {
                meter.spend(1 + list.len())?;
                states_before(list)
                    .into_iter()
                    .try_for_each(|state| reached.number(state, meter).map(drop))?;
            }
            for Candidate { list, .. } in &all {
                let elements = in_fold_order(list, folds);
                for (done, state) in states_before(list).iter().enumerate() {
                    let rest_from =
                        |state: &S| accumulate(&elements[done..], Folds::LeftToRight, state, step);
                    meter.spend(reached.len())?;
                    for lesser in reached.values().iter().filter(|other| is_lesser(&split, other, state)) {
                        meter.spend(elements.len() - done)?;
                        meter.require(
                            "lessIsBetter",
                            !aim.clearly_prefers(&rest_from(state), &rest_from(lesser)),
                        )?;
                    }
                }
            }
            meter.release(reached.bytes());
            Ok(all)
        });
        self
    }

    pub fn ranked(self) -> Candidates<'l, X, (R, W)> {
        let Self { candidates, aim, start, step } = self;
        candidates.then(|all, folds, meter| {
            let (mut summed, replaced) = (meter.with_capacity(all.len())?, bytes_of(&all));
            for Candidate { list, report, places } in all {
                let mut weights = accumulate(&list, folds, &start, &step).into_iter();
                let sum = weights.try_fold(W::ZERO, |sum, weight| weight.checked_add(sum));
                let sum = sum.ok_or(Fault::Overflow)?;
                meter.spend(1 + list.len())?;
                summed.push(Candidate { list, report: (report, sum), places });
            }
            meter.release(replaced);
            place(&mut summed, aim, meter).map(|()| summed)
        })
    }
}

impl<'l, X: Copy, R> Candidates<'l, X, R> {
    pub fn sum<'f, W>(self, aim: Aim) -> Summing<'l, 'f, X, R, (), W>
    where
        X: Summand<W>,
    {
        self.map_sum(aim, |x| x)
    }

    pub fn map_sum<'f, T: Summand<W>, W>(
        self,
        aim: Aim,
        weight: impl Fn(X) -> T + 'f,
    ) -> Summing<'l, 'f, X, R, (), W> {
        self.accum_sum(aim, (), move |(), x| ((), weight(x)))
    }

    pub fn accum_sum<'f, S: State, T: Summand<W>, W>(
        self,
        aim: Aim,
        start: S,
        step: impl Fn(S, X) -> (S, T) + 'f,
    ) -> Summing<'l, 'f, X, R, S, W> {
        let step = Box::new(move |state, element| {
            let (state, weight) = step(state, element);
            (state, weight.weight())
        });
        Summing { candidates: self, aim, start, step }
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
            let (mut leader, better) = (0, aim.better());
            for index in 0..all.len() {
                let lists = [&all[index].list[..], &all[leader].list[..]];
                meter.spend(1 + lists[0].len() + lists[1].len())?;
                let order = compare_keys(lists, folds, &start, &step)?;
                if order == better {
                    all[leader..index].iter_mut().for_each(|beaten| beaten.places.fill(1));
                    leader = index;
                }
                all[index].places = vec![usize::from(order == better.reverse())];
            }
            Ok(all)
        })
    }

    /// Keeps the candidates that no other betters in one place and equals in the rest.
    pub fn undominated(self) -> Self {
        self.then(|mut all, _, meter| {
            let mut rivals = Vec::from_iter(all.iter().map(|own| own.places.clone()));
            rivals.sort_unstable();
            rivals.dedup();
            meter.spend(all.len().saturating_mul(rivals.len()))?;
            all.retain(|own| !rivals.iter().any(|rival| dominates(rival, &own.places)));
            Ok(all)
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
