//! Seeded comparisons of `optimize!` with brute force, on inputs full of ties, zeros and negatives.

#[macro_use]
mod oracle;

mod anytime;
mod automata;
mod bounds;
mod dominance;
mod generators;
mod inputs;
mod large_tables;
mod limits_by_key;
mod measures;
mod optima;
mod paths;
mod promised_states;
mod promises;
mod reachability;
mod stages;
mod stops;
mod strategy;
mod sums;
mod tables;
mod trellises;
mod types;
