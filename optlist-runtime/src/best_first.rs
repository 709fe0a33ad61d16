//! The entries of a `BinaryHeap` that has the best score on top.

use crate::stage::score::Score;
use std::cmp::Ordering;

/// It compares by its score alone.
#[derive(Clone, Copy)]
pub struct BestFirst<W, T>(pub W, pub T);

impl<W: Score, T> Ord for BestFirst<W, T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.best_first(self.0)
    }
}

impl<W: Score, T> PartialOrd for BestFirst<W, T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    /// The heap's own test, in one comparison.
    #[inline]
    fn le(&self, other: &Self) -> bool {
        !self.0.beats(other.0)
    }
}

impl<W: Score, T> PartialEq for BestFirst<W, T> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<W: Score, T> Eq for BestFirst<W, T> {}
