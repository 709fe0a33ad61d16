//! The fused step of a pass: `(state, element) -> Option<(state, weight)>`.
//!
//! Each filter and objective wraps the stages inside it, so the whole pass is one type, and the
//! compiler inlines it into the table's loop. A debug build gains nothing by that, and is much slower to make.

pub mod base;
pub mod crossing;
pub mod every;
pub mod filter;
pub mod fold;
pub mod for_each;
pub mod objective;
pub mod placing;
pub mod predicate;
pub mod promises;
pub mod score;
pub mod sums;
mod totals;

use crate::error::Fallible;
use std::hash::Hash;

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

pub trait Stage<X> {
    type State: Clone + Eq + Hash;
    type Score: score::Score;
    /// The scores of every sum objective so far, nested to the left: `(((), a), b)`.
    type Report: Copy;

    /// How many stages keep a state.
    const FOLDS: usize;
    /// Whether any list can fail.
    const FILTERS: bool;
    /// Whether a list can fail for good, which may end a walk among cycles.
    const HAS_ALWAYS: bool;
    /// Whether an element's weight is the same from every state.
    const WEIGHS_ALONE: bool;

    /// The state of the empty list, unless that already fails.
    fn start(&self) -> Option<Self::State>;

    /// Whether the element may be in a list at all. No other is stepped or weighed.
    fn admits(&self, element: X) -> bool;

    /// The element's weight, if the stage [weighs alone](Self::WEIGHS_ALONE).
    fn weigh(&self, element: X) -> Self::Score;

    /// Runs the stages inside out, and stops at the first that fails. `known` is what the element
    /// weighed from another state: the objectives with no state take their weights from it.
    fn step(&self, state: &Self::State, element: X, known: Option<Self::Score>) -> Step<Self, X>;

    /// Whether a complete list with this state passes.
    fn accepts(&self, state: &Self::State) -> bool;

    fn report(&self, score: Self::Score) -> Option<Self::Report>;
}
