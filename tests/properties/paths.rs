//! `paths` against brute force, and against the pathfinding crate.
