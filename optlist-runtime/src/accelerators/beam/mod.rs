//! Beam search: a sweep that keeps only the most promising labels of each node.
//!
//! `anytime` widens it until it proves a list best. Under a promise, a narrow one finds the cut-off for an `exact`
//! sweep. `orders` puts `permutations` in a form that a beam can take, and `walks` does so for `paths`.

pub mod anytime;
pub mod exact;
pub mod local_search;
pub mod orders;
mod placing;
mod sweep;
mod thinned;
pub mod walks;
mod width;

pub use sweep::once;
