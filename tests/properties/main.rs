//! Seeded comparisons of `optimize!` with brute force, on inputs full of ties, zeros and negatives.

#[macro_use]
mod oracle;

mod generators;
mod inputs;
mod large_tables;
mod optima;
mod reachability;
mod stages;
mod tables;
