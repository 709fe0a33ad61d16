//! Drops what cannot pass, and what cannot win.
//!
//! A pass is read into a `chart` of plain numbers, and its limits are given `prices`. Then a `cutoff`
//! near the bound leaves a `corridor` of edges, with an `outlook` for each node. A sparse table sweeps
//! the corridor through a `sieve`, and the cut-off loosens until a list comes through. Each sweep
//! that fails leaves `lessons` for the next.

pub mod beam;
pub mod chart;
mod corridor;
pub mod course;
pub mod cutoff;
pub mod dominated;
pub mod estimate;
pub mod gate;
mod lessons;
pub mod outlook;
pub mod packed;
mod prices;
pub mod pricing;
pub mod reorder;
pub mod search;
pub mod share;
pub mod sieve;
mod space;
