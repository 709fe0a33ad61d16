//! The fused step of a pass: `(state, element) -> Option<(state, weight)>`.
//!
//! Each filter and objective wraps the stages inside it, so the whole pass is one type, and the
//! compiler inlines it into the table's loop.

pub mod filter;
pub mod fold;
pub mod objective;
pub mod predicate;
pub mod score;
pub mod stateless;

use crate::error::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use score::Score;
use std::hash::Hash;

/// What a fold or a step may remember.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a state: a state must be `Clone + Eq + Hash`",
    label = "lists with equal states share a table cell, so states are hashed and compared",
    note = "for a float, scale it to an integer, as in `(x * 100.0).round() as i64`",
    note = "for a type of your own, add `#[derive(Clone, PartialEq, Eq, Hash)]`"
)]
pub trait State: Clone + Eq + Hash {}

#[diagnostic::do_not_recommend]
impl<S: Clone + Eq + Hash> State for S {}

/// A range that an integer sum must lie in, counted from the sum's start. An open end is the
/// least or greatest `i128`.
#[derive(Clone, Copy, Debug)]
pub struct SumLimit {
    pub low: i128,
    pub high: i128,
    pub every_tail: bool,
}

impl SumLimit {
    /// How far from zero the limit's finite ends lie.
    pub fn size(&self) -> u128 {
        let finite = [self.low, self.high].into_iter().filter(|&end| end != i128::MIN && end != i128::MAX);
        finite.map(i128::unsigned_abs).max().unwrap_or(0)
    }
}

pub trait Stage<X> {
    type State: Clone + Eq + Hash;
    type Score: Score;
    /// The scores of every sum objective so far, nested to the left: `(((), a), b)`.
    type Report: Copy;

    /// How many folds and steps keep a state.
    const FOLDS: usize;
    const FILTERS: bool;

    /// The state of the empty list, unless that already fails.
    fn start(&self) -> Option<Self::State>;

    /// Runs the stages inside out, and stops at the first that fails.
    fn step(&self, state: &Self::State, element: X) -> Fallible<Option<(Self::State, Self::Score)>>;

    /// The step along an edge, which may have no element.
    #[inline(always)]
    fn cross(&self, state: &Self::State, element: Option<X>) -> Fallible<Option<(Self::State, Self::Score)>> {
        element.map_or_else(|| Ok(Some((state.clone(), Score::ZERO))), |element| self.step(state, element))
    }

    /// The same, for a list that has `score` so far.
    #[inline(always)]
    fn extend(
        &self,
        state: &Self::State,
        score: Self::Score,
        element: Option<X>,
    ) -> Fallible<Option<(Self::State, Self::Score)>> {
        let Some((state, weight)) = self.cross(state, element)? else { return Ok(None) };
        Ok(Some((state, score.plus(weight)?)))
    }

    /// Whether a complete list with this state passes.
    fn accepts(&self, state: &Self::State) -> bool;

    fn report(&self, score: Self::Score) -> Option<Self::Report>;

    /// Learns from the elements which constraints can prune.
    fn survey(&mut self, graph: &impl Graph<Element = X>, meter: &mut Meter<'_>) -> Fallible;

    /// The state as a number, if it is one integer.
    fn ordinal(state: &Self::State) -> Option<i64>;

    /// The inverse of [`ordinal`](Self::ordinal).
    fn state_at(&self, ordinal: i64) -> Option<Self::State>;

    /// One limit for each fold, if every fold is an integer sum under a section or a range.
    fn sum_limits(&self) -> Option<Vec<SumLimit>>;

    /// Writes the value of each of those sums.
    fn read_sums(state: &Self::State, sums: &mut [i64]) -> Option<()>;

    /// Writes what `element` adds to each of those sums, and gives its weight.
    fn shift(&self, element: X, addends: &mut [i64]) -> Option<Self::Score>;

    /// Whether some float weight was infinite in the direction its objective prefers.
    fn met_best_infinity(&self) -> bool;

    /// Makes float objectives prefer what they shunned.
    fn negate_floats(&mut self);
}

/// The innermost stage. It carries the report of the passes before, or `None` if they left no list.
pub struct Base<R>(pub Option<R>);

impl<X, R: Copy> Stage<X> for Base<R> {
    type State = ();
    type Score = ();
    type Report = R;

    const FOLDS: usize = 0;
    const FILTERS: bool = false;

    fn start(&self) -> Option<()> {
        self.0.map(|_| ())
    }

    #[inline(always)]
    fn step(&self, (): &(), _: X) -> Fallible<Option<((), ())>> {
        Ok(Some(((), ())))
    }

    fn accepts(&self, (): &()) -> bool {
        true
    }

    fn report(&self, (): ()) -> Option<R> {
        self.0
    }

    fn survey(&mut self, _: &impl Graph<Element = X>, _: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    #[inline(always)]
    fn ordinal((): &()) -> Option<i64> {
        None
    }

    #[inline(always)]
    fn state_at(&self, _: i64) -> Option<()> {
        Some(())
    }

    fn sum_limits(&self) -> Option<Vec<SumLimit>> {
        Some(Vec::new())
    }

    fn read_sums((): &(), _: &mut [i64]) -> Option<()> {
        Some(())
    }

    #[inline(always)]
    fn shift(&self, _: X, _: &mut [i64]) -> Option<()> {
        Some(())
    }

    fn met_best_infinity(&self) -> bool {
        false
    }

    fn negate_floats(&mut self) {}
}
