//! Runs one pass: tries the tables of its `plan` in turn, `sweep`s the graph with one, and goes back
//! from the winners to spell their lists.

pub mod anytime;
mod bounded;
mod copies;
pub mod cuts;
pub mod fused;
mod grids;
mod guided;
mod knapsack;
pub mod lexico;
mod packed;
mod pass;
pub mod placed;
pub mod plan;
mod promised;
pub mod relay;
mod rows;
mod runners_up;
pub mod shuffles;
pub mod solved;
mod stream;
mod sweep;
pub mod tables;
mod traceback;
mod unroll;
