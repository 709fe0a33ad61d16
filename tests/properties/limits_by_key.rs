//! `every` and `forEach` against brute force.
