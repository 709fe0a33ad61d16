//! The examples: their specs, and the built programs from end to end.

mod bad_input;
mod files;
#[path = "../../examples/shared/level.rs"]
mod level;
mod output;
mod program;
mod searches;
mod specs;
#[path = "../../examples/changepoints/squares.rs"]
mod squares;
