//! The lists that are left, and what the stages so far have found of them.

use crate::fault::Fallible;
use crate::meter::Meter;
use crate::primitive::{change_float, epsilon, to_real};
use crate::weight::Weight;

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

impl Aim {
    /// Whether the first sum is the better by more than rounding can explain. A weight may be a small
    /// difference of large totals, so half its digits are distrusted.
    pub(super) fn clearly_prefers<W: Weight>(self, first: &[W], second: &[W]) -> bool {
        let sum = |terms: &[W]| terms.iter().try_fold(W::ZERO, |sum, &term| sum.checked_add(term));
        let (Some(better), Some(worse)) = (sum(first), sum(second)) else { return false };
        let (greater, mut lesser) = if self == Self::Max { (better, worse) } else { (worse, better) };
        let terms = first.iter().chain(second).filter_map(|&term| to_real(term));
        let scale = terms.map(f64::abs).filter(|size| size.is_finite()).fold(1.0, f64::max);
        change_float(&mut lesser, |lesser| lesser + scale * epsilon::<W>().sqrt());
        greater > lesser
    }
}

pub(super) struct Candidate<X, R> {
    pub(super) list: Vec<X>,
    /// Its sums so far, nested to the left: `(((), a), b)`.
    pub(super) report: R,
    /// Its place under each objective not yet applied; 0 is best, and ties share a place.
    pub(super) places: Vec<usize>,
}

#[must_use]
pub struct Candidates<'l, X, R> {
    pub(super) all: Fallible<Vec<Candidate<X, R>>>,
    /// The elements on which promises about blocks are tested.
    pub(super) blocks: Vec<X>,
    pub(super) folds: Folds,
    pub(super) meter: Meter<'l>,
}

impl<'l, X, R> Candidates<'l, X, R> {
    pub(super) fn then<Q>(
        self,
        stage: impl FnOnce(Vec<Candidate<X, R>>, Folds, &mut Meter<'l>) -> Fallible<Vec<Candidate<X, Q>>>,
    ) -> Candidates<'l, X, Q> {
        let Self { all, blocks, folds, mut meter } = self;
        meter.expect_slow_work();
        Candidates { all: all.and_then(|all| stage(all, folds, &mut meter)), blocks, folds, meter }
    }
}

pub(super) fn in_fold_order<X: Copy>(list: &[X], folds: Folds) -> Vec<X> {
    match folds {
        Folds::RightToLeft => list.iter().rev().copied().collect(),
        Folds::LeftToRight => list.to_vec(),
    }
}
