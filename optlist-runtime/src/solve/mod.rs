//! Runs one pass: `sweep`s its graph with a table, and `traceback` spells the lists that win.

pub mod lexico;
pub mod pass;
pub mod plan;
pub mod relay;
pub mod solved;
mod stream;
pub mod sweep;
pub mod traceback;
