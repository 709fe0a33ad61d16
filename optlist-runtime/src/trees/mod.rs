//! Specs whose candidates are trees.
