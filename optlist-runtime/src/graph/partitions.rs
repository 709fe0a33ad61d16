//! `partitions`: layer `n` holds the cuts of the `n` items that folds meet first.

use super::{Edge, Graph, Node};
use crate::element::Block;
use crate::error::Fallible;
use crate::input::Direction;
use std::ops::{Bound, RangeBounds};

pub struct Partitions<'a, T> {
    items: &'a [T],
    direction: Direction,
    shortest: usize,
    longest: usize,
    /// Any length from this on can be cut.
    surely_cut: usize,
    ring: usize,
}

impl<'a, T> Partitions<'a, T> {
    pub fn new(items: &'a [T], lengths: &impl RangeBounds<usize>, direction: Direction) -> Self {
        let shortest = match lengths.start_bound() {
            Bound::Included(&least) => least.max(1),
            Bound::Excluded(&below) => below.saturating_add(1),
            Bound::Unbounded => 1,
        };
        let longest = match lengths.end_bound() {
            Bound::Included(&most) => most.min(items.len()),
            Bound::Excluded(&above) => above.saturating_sub(1).min(items.len()),
            Bound::Unbounded => items.len(),
        };
        let ring = longest.checked_next_power_of_two().unwrap_or(usize::MAX);
        let surely_cut = if shortest < longest { shortest.saturating_mul(shortest) } else { usize::MAX };
        Self { items, direction, shortest, longest, surely_cut, ring }
    }

    #[inline]
    fn can_cut(&self, len: usize) -> bool {
        len >= self.surely_cut
            || len == 0
            || self.shortest <= self.longest && len.div_ceil(self.longest) <= len / self.shortest
    }
}

impl<'a, T> Graph for Partitions<'a, T> {
    type Element = Block<'a, T>;

    fn layers(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    fn register(&self, node: Node) -> usize {
        node.layer & (self.ring - 1)
    }

    fn registers(&self) -> usize {
        self.ring
    }

    #[inline(always)]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<Block<'a, T>>) -> Fallible) -> Fallible {
        let (covered, left) = (node.layer, self.items.len() - node.layer);
        if !self.can_cut(left) {
            return Ok(());
        }
        for length in self.shortest..self.longest.min(covered) + 1 {
            if !self.can_cut(covered - length) {
                continue;
            }
            let start = match self.direction {
                Direction::RightToLeft => left,
                Direction::LeftToRight => covered - length,
            };
            let block = Block::new(self.items, start..start + length);
            visit(Edge::extend(block, Node::at(covered - length, 0)))?;
        }
        Ok(())
    }
}
