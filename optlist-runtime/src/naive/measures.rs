//! Applies a bottleneck or a ratio to whole lists.

use super::candidates::{Aim, Candidate, Candidates, in_fold_order};
use super::objectives::{Summing, accumulate, place};
use crate::fault::{Fallible, Fault};
use crate::meter::bytes_of;
use crate::ratio::{Alike, Fraction, Sum, Term};
use crate::run::refused::or_refused;
use crate::stage::State;
use crate::weight::{Exact, Summand, Weight};
use std::cmp::Ordering;

impl Aim {
    /// How the better of two compares with the worse.
    pub(super) fn better(self) -> Ordering {
        if self == Self::Max { Ordering::Greater } else { Ordering::Less }
    }
}

impl<'l, X: Copy, R> Candidates<'l, X, R> {
    /// Gives each list its measure, and drops those that have none.
    fn measured<M>(self, measure: impl Fn(&[X]) -> Fallible<Option<M>>) -> Candidates<'l, X, (R, M)> {
        self.then(|all, _, meter| {
            let (mut measured, replaced) = (meter.with_capacity(all.len())?, bytes_of(&all));
            for Candidate { list, report, places } in all {
                meter.spend(1 + list.len())?;
                measured.extend(measure(&list)?.map(|own| Candidate { list, report: (report, own), places }));
            }
            meter.release(replaced);
            Ok(measured)
        })
    }

    pub fn ratio<'f, A: Summand<W>, B: Alike<W>, W: Term>(
        self,
        aim: Aim,
        above: impl Fn(X) -> A + 'f,
        below: impl Fn(X) -> B + 'f,
    ) -> Dividing<'l, 'f, X, R, W> {
        Dividing { candidates: self, aim, terms: Box::new(move |x| (above(x).weight(), below(x).weight())) }
    }
}

impl<'l, X: Copy, R, S: State, W: Weight> Summing<'l, '_, X, R, S, W> {
    pub fn ranked_by_worst(self) -> Candidates<'l, X, (R, W)> {
        let Self { candidates, aim, start, step } = self;
        let folds = candidates.folds;
        let worse = |worst: Option<W>, weight: W| match weight.partial_cmp(&worst.unwrap_or(weight)) {
            Some(order) => Ok(if order == aim.better() { worst } else { Some(weight) }),
            None => Err(Fault::NotANumber),
        };
        let measured = candidates
            .measured(|list| accumulate(list, folds, &start, &step).into_iter().try_fold(None, worse));
        measured.then(|mut all, _, meter| place(&mut all, aim, meter).map(|()| all))
    }
}

/// A ratio that has its two functions.
#[must_use]
pub struct Dividing<'l, 'f, X, R, W> {
    candidates: Candidates<'l, X, R>,
    aim: Aim,
    terms: Box<dyn Fn(X) -> (W, W) + 'f>,
}

or_refused!(Dividing<'l, 'f, X, R, W>);

impl<'l, X: Copy, R, W: Term> Dividing<'l, '_, X, R, W> {
    /// Compiles only if a stage may go outside the ratio.
    pub fn exact(self) -> Self
    where
        W: Exact,
    {
        self
    }

    /// Keeps the lists with the best ratio.
    pub fn best_ratio(self) -> Candidates<'l, X, (R, f64)> {
        let Self { candidates, aim, terms } = self;
        let folds = candidates.folds;
        let measured = candidates.measured(|list| {
            let terms = in_fold_order(list, folds).into_iter().map(&terms);
            let ratio = Fraction::of_list(terms.map(|(above, below)| Fraction::of_terms(above, below)))?;
            Ok((ratio.below > W::Sum::ZERO).then_some(ratio))
        });
        measured.then(|all, _, _| {
            let (mut best, mut kept) = (None, Vec::new());
            for Candidate { list, report: (report, ratio), places } in all {
                let order = W::Sum::compare(ratio, *best.get_or_insert(ratio))?;
                if order == aim.better() {
                    best = Some(ratio);
                    kept.clear();
                }
                if order != aim.better().reverse() {
                    kept.push(Candidate { list, report: (report, ratio.to_f64()), places });
                }
            }
            Ok(kept)
        })
    }
}
