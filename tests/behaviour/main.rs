//! Known answers, and what happens at the edges.

mod advice;
mod contract;
mod extremes;
mod growth;
mod interruptions;
mod measures;
mod paths;
mod restatements;
mod rounding;
mod slice_order;
mod sums;
