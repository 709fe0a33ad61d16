//! Specs whose answers are trees: against brute force, at scale, on bad input, and on public problems.

#[macro_use]
mod inputs;
#[macro_use]
mod oracle;

mod answers;
mod einsum;
#[allow(dead_code)]
#[path = "../../examples/einsum/expression.rs"]
mod expression;
mod extremes;
#[allow(dead_code)]
#[path = "../data/folder.rs"]
mod folder;
mod optima;
#[allow(dead_code)]
#[path = "../../examples/einsum/spec.rs"]
mod spec;
mod stages;
mod sums;
