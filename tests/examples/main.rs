//! The examples: their specs, and the built programs from end to end.

mod bad_input;
mod files;
mod output;
mod program;
mod specs;
#[path = "../../examples/changepoints/squares.rs"]
mod squares;
