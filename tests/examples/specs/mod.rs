//! Each example's own `spec.rs`, on inputs with known results.

mod balance;
mod battery;
mod changepoints;
mod deliveries;
mod diff;
mod knapsack;
mod lcs;
mod route;
mod schedule;
mod segments;
mod squad;
mod tour;
mod viterbi;
mod wrap;
