//! The run-time half of [optlist](https://docs.rs/optlist). Depend on that crate: only what it
//! re-exports is stable.
//!
//! `run` is the chain of calls that the macro emits, and `naive` is its brute-force twin. In the core, `solve`
//! sweeps a `graph` (the generator) with a `stage` (the transition), fills a `table`, and traces the winners
//! back into `optima`. `strategy` tries the `accelerators` first, which the core never imports.

// The core has hooks that only accelerators call.
#![cfg_attr(not(feature = "accelerators"), allow(dead_code, unused_imports, unused_variables))]

#[cfg(feature = "accelerators")]
mod accelerators;
mod advice;
mod best_first;
mod factor;
mod fault;
mod paths;
mod strategy;

mod element;
mod error;
mod found;
mod graph;
mod input;
mod interned;
mod limits;
mod marginals;
mod meter;
pub mod naive;
mod optima;
mod primitive;
mod ratio;
pub mod run;
mod semiring;
mod slots;
mod solve;
mod sort;
mod stage;
mod stats;
mod sums;

mod table;
pub mod trees;
pub mod tuning;
mod want;
mod weight;
mod wide;
mod worded;

pub use element::{Block, Edit, Mark};
pub use error::Error;
pub use factor::Log;
pub use found::Found;
pub use graph::builder::{Builder, Set};
pub use limits::{CancelToken, Limits, Progress};
pub use marginals::Marginals;
pub use optima::{Front, Iter, Optima};
pub use semiring::Semiring;
pub use stats::{Stats, TableKind};
pub use trees::{Join, Vertex};
pub use weight::Weight;
