//! Readers for the files that the examples, tests and benchmarks take, and for their command lines.

pub mod command;
mod decimal;
pub mod encoding;
mod error;
pub mod fasta;
pub mod knapsack;
pub mod picture;
pub mod players;
pub mod roads;
pub mod series;
pub mod table;
pub mod text;
pub mod tsplib;
pub mod windows;

pub use decimal::Decimal;
pub use error::Error;
