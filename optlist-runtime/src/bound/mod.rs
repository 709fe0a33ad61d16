//! Drops what cannot pass, and what cannot win.
//!
//! A pass is read into a `chart` of plain numbers, and its limits are given `prices`. Then a `cutoff`
//! near the bound leaves a `corridor` of edges, with an `outlook` for each node. A sparse table sweeps
//! the corridor through a `sieve`, and the cut-off loosens until a list comes through.

pub mod chart;
pub mod corridor;
pub mod cutoff;
pub mod gate;
pub mod outlook;
pub mod packed;
pub mod prices;
pub mod search;
pub mod share;
pub mod sieve;
