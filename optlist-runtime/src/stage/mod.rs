//! The transition of a pass: `(state, element) -> Option<(state, weight)>`.
//!
//! Each filter and objective wraps the stages inside it, so the whole pass is one type, and the
//! compiler inlines it into the table's loop. A debug build gains nothing by that, and is much slower to make.
//!
//! A state is a *key* and some *totals*. The totals are the integer sums under a section or a range, whose
//! arithmetic the solver understands. The key is whatever the other folds remember.

pub mod any;
pub mod bottleneck;
pub mod every;
pub mod filter;
pub mod fold;
pub mod for_each;
pub mod limit;
pub mod objective;
pub mod predicate;
pub mod promises;
pub mod relaxation;
pub mod rule;
pub mod score;
mod totals;

use crate::fault::Fallible;
use limit::SumLimit;
use score::Score;
use std::hash::{Hash, Hasher};

/// What a fold or a step may remember.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a state: a state must be `Clone + Eq + Hash`",
    label = "lists with equal states share a table cell, so states are hashed and compared",
    note = "to remember an item that is a float or holds floats, keep its index: generate over `0..xs.len()`, and look up `xs[i]`",
    note = "for a float that is worked out, scale it to an integer, as in `(x * 100.0).round() as i64`",
    note = "for a type of your own, add `#[derive(Clone, PartialEq, Eq, Hash)]`"
)]
pub trait State: Clone + Eq + Hash {}

#[diagnostic::do_not_recommend]
impl<S: Clone + Eq + Hash> State for S {}

/// Where a step leads and what it weighs, or `None` if the list fails there.
pub type Step<St, X> = Fallible<Option<(<St as Stage<X>>::State, <St as Stage<X>>::Score)>>;

/// Which part of a state a call deals with. [`KEY`] leaves each total at its start, and tests none.
pub type Part = bool;
pub const WHOLE: Part = true;
pub const KEY: Part = false;

/// The defaults describe a stage with no filter, no totals and no promise.
pub trait Stage<X> {
    type State: Clone + Eq + Hash;
    type Score: Score;
    /// The scores of every sum objective so far, nested to the left: `(((), a), b)`.
    type Report: Copy;

    /// How many stages keep a state.
    const FOLDS: usize = 0;
    /// Whether any list can fail.
    const FILTERS: bool = false;
    /// Whether a list can fail for good, which may end a walk among cycles.
    const HAS_ALWAYS: bool = false;
    /// False if the state has no totals.
    const MAY_HAVE_TOTALS: bool = false;
    /// Whether an element's weight is the same from every state.
    const WEIGHS_ALONE: bool = true;
    /// Whether each objective has no state, or has `atBest`.
    const HAS_BEST_CASE: bool = true;
    /// Whether a promise lets a state dominate another than itself.
    const LESS_IS_BETTER: bool = false;
    const LOOKS_AHEAD: bool = false;
    /// Whether a state says which elements are still to come, as its node then does not.
    const KNOWS_THE_REST: bool = false;

    /// The state of the empty list, unless that already fails.
    fn start(&self) -> Option<Self::State>;

    /// Whether the element may be in a list at all. No other is stepped or weighed.
    #[inline(always)]
    fn admits(&self, _element: X) -> bool {
        true
    }

    /// The element's weight, if the stage [weighs alone](Self::WEIGHS_ALONE).
    fn weigh(&self, element: X) -> Self::Score;

    /// Runs the stages inside out, and stops at the first that fails. `known` is what the element
    /// weighed from another state: the objectives with no state take their weights from it.
    fn step<const PART: Part>(
        &self,
        state: &Self::State,
        element: X,
        known: Option<Self::Score>,
    ) -> Step<Self, X>;

    /// Whether a complete list with this state passes.
    fn accepts<const PART: Part>(&self, _state: &Self::State) -> bool {
        true
    }

    fn report(&self, score: Self::Score) -> Option<Self::Report>;

    /// Makes float objectives prefer what they shunned, or undoes that.
    fn negate_floats(&mut self) {}

    /// Says whether some total needs to [`observe`](Self::observe) every element, to learn which way it
    /// moves. `repeats` says that a list may hold any number of copies of one.
    fn begin_survey(&mut self, _repeats: bool) -> bool {
        false
    }

    fn observe(&mut self, _element: X) {}

    /// Adds the limit on each total, outermost first, and says whether the totals are the whole state.
    fn add_limits(&self, _limits: &mut Vec<SumLimit>) -> bool {
        Self::FOLDS == 0
    }

    /// The limits, if the totals are the whole state.
    fn only_limits(&self) -> Option<Vec<SumLimit>> {
        let mut limits = Vec::new();
        self.add_limits(&mut limits).then_some(limits)
    }

    fn limits(&self) -> Vec<SumLimit> {
        let mut limits = Vec::new();
        self.add_limits(&mut limits);
        limits
    }

    /// Writes how far each total has come from its start. `None` if one does not fit.
    #[inline(always)]
    fn read_totals(&self, _state: &Self::State, _totals: &mut [i64]) -> Option<()> {
        Some(())
    }

    /// Writes what `element` adds to each total. `None` if one does not fit.
    #[inline(always)]
    fn read_addends(&self, _element: X, _addends: &mut [i64]) -> Option<()> {
        Some(())
    }

    /// From no state does an admitted element weigh better than this, in any sum. Only if
    /// [`HAS_BEST_CASE`](Self::HAS_BEST_CASE).
    #[inline(always)]
    fn best_case(&self, element: X) -> Self::Score {
        self.weigh(element)
    }

    /// No way on from the state adds more than this to the score's [`value`](Score::value).
    #[inline(always)]
    fn completion_bound(&self, _state: &Self::State) -> Option<f64> {
        None
    }

    /// States of which one dominates the other by a promise hash alike.
    #[inline(always)]
    fn hash_key(&self, state: &Self::State, hasher: &mut impl Hasher) {
        state.hash(hasher);
    }

    /// Whether whatever passes from `other` passes from `state` too, and weighs no worse: by a promise, or
    /// as a total is further from its limit. It holds of equal states.
    #[inline(always)]
    fn dominates(&self, state: &Self::State, other: &Self::State) -> bool {
        state == other
    }

    /// False only if no order that has still to place `item` passes from this state.
    #[inline(always)]
    fn may_yet_take(&self, _state: &Self::State, _item: X) -> bool {
        true
    }
}

/// The stage inside all others. It carries the report of the passes before, or `None` if they left no list.
pub struct Base<R>(pub Option<R>);

impl<X, R: Copy> Stage<X> for Base<R> {
    type State = ();
    type Score = ();
    type Report = R;

    fn start(&self) -> Option<()> {
        self.0.map(|_| ())
    }

    #[inline(always)]
    fn weigh(&self, _: X) {}

    #[inline(always)]
    fn step<const PART: Part>(&self, (): &(), _: X, _: Option<()>) -> Step<Self, X> {
        Ok(Some(((), ())))
    }

    fn report(&self, (): ()) -> Option<R> {
        self.0
    }
}
