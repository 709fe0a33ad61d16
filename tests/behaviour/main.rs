//! Known answers, and what happens at the edges.

mod contract;
mod extremes;
mod growth;
mod interruptions;
