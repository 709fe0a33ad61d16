//! Runs one pass: `sweep`s its graph with a table, and `traceback` and `speller` find the lists that win.

pub mod lexico;
pub mod pass;
pub mod plan;
pub mod relay;
pub mod solved;
pub mod speller;
mod stream;
pub mod sweep;
mod traceback;
