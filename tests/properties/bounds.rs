//! Pruning, forced on, against brute force.
