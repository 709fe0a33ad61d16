//! Methods that only save time or memory. The core never imports them, and `strategy` chooses among them.
//!
//! | Folder | Method |
//! |---|---|
//! | `one_cell` | a score for each node, with no search for a state |
//! | `numbered` | an array of scores for each node, where a pass meets few states in all |
//! | `rows` | for each key, a row of totals that vector instructions update |
//! | `wavefront` | a grid filled a diagonal at a time, within Ukkonen's band |
//! | `frontier` | a knapsack's undominated loads, outward from the break item |
//! | `lagrangian` | a dual bound from the limits on sums, and arc fixing |
//! | `dominance` | drops a label that another beats in score and in state |
//! | `runs` | loops with no search, where an edge keeps neighbouring labels together or gathers them |
//! | `scaled` | forward-backward in plain floats, for a sum over a chain |
//! | `token_passing` | a `trellis` swept with no graph at all |
//! | `beam` | primal heuristics, for `anytime` and as a cut-off for `atBest` |
//! | `blocks` | PELT, Monge searches and the longest blocks, over `partitions` |
//! | `k_best` | the runners-up of `top`, from a table of best scores |
//!
//! The other modules are parts that several of them share.

pub mod beam;
pub mod blocks;
mod copies;
mod cutoff;
pub mod dominance;
pub mod frontier;
pub mod k_best;
pub mod lagrangian;
pub mod numbered;
pub mod one_cell;
mod ranking;
pub mod rows;
pub mod runs;
pub mod scaled;
mod simd;
pub mod token_passing;
pub mod wavefront;
pub mod work;
