//! Readers for the files that the examples, tests and benchmarks take.
