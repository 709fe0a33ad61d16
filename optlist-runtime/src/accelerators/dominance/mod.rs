//! Drops a label when another of its node has a better score, in a state from which all the same lists pass.
//!
//! `totals` knows that of sums under a one-sided limit, and `promised` is told it by `lessIsBetter`.

pub mod promised;
pub mod thinning;
pub mod totals;
