//! The calls that `naive!` expands to: every candidate is listed, then each stage is applied in
//! turn, just as the spec reads. This is the oracle, so it uses none of the solver.

#![allow(missing_docs)]

mod filters;
mod generators;
mod objectives;
mod results;
mod walks;

pub use crate::run::input;
pub use generators::start;

use crate::error::Fallible;
use crate::meter::Meter;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Folds {
    RightToLeft,
    LeftToRight,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    Max,
    Min,
}

struct Candidate<X, R> {
    list: Vec<X>,
    /// Its sums so far, nested to the left: `(((), a), b)`.
    report: R,
    /// Its place under each objective not yet applied; 0 is best, and ties share a place.
    places: Vec<usize>,
}

#[must_use]
pub struct Candidates<'l, X, R> {
    all: Fallible<Vec<Candidate<X, R>>>,
    folds: Folds,
    meter: Meter<'l>,
}

impl<'l, X, R> Candidates<'l, X, R> {
    fn then<Q>(
        self,
        stage: impl FnOnce(Vec<Candidate<X, R>>, Folds, &mut Meter<'l>) -> Fallible<Vec<Candidate<X, Q>>>,
    ) -> Candidates<'l, X, Q> {
        let Self { all, folds, mut meter } = self;
        meter.expect_slow_work();
        Candidates { all: all.and_then(|all| stage(all, folds, &mut meter)), folds, meter }
    }
}

fn in_fold_order<X: Copy>(list: &[X], folds: Folds) -> Vec<X> {
    match folds {
        Folds::RightToLeft => list.iter().rev().copied().collect(),
        Folds::LeftToRight => list.to_vec(),
    }
}
