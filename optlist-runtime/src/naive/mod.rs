//! The calls that `naive!` expands to: every candidate is listed, then each stage is applied in
//! turn, just as the spec reads. This is the oracle, so it uses none of the solver.

#![allow(missing_docs)]

mod blocks;
mod candidates;
mod filters;
mod generators;
mod measures;
mod objectives;
mod results;
mod sums;
mod test;
mod trees;
mod walks;

pub use crate::run::input;
pub use candidates::{Aim, Folds};
pub use generators::start;
