//! `partitions`: layer `n` holds the cuts of the `n` items that folds meet first.

use super::{Edge, Graph, Node};
use crate::element::Block;
use crate::fault::Fallible;
use crate::input::Direction;
use std::ops::{Bound, Range, RangeBounds};

pub struct Partitions<'a, T> {
    items: &'a [T],
    direction: Direction,
    shortest: usize,
    longest: usize,
    /// Any length from this on can be cut.
    surely_cut: usize,
    /// Any layer from this on has lists, unless a filter fails them.
    surely_live: usize,
    /// For each layer, the longest block that may end there. Empty unless a promise has narrowed them.
    reaches: Vec<u32>,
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
        Self {
            items,
            direction,
            shortest,
            longest,
            surely_cut,
            surely_live: surely_cut,
            reaches: Vec::new(),
            ring,
        }
    }

    #[inline]
    fn can_cut(&self, len: usize) -> bool {
        len >= self.surely_cut
            || len == 0
            || self.shortest <= self.longest && len.div_ceil(self.longest) <= len / self.shortest
    }

    #[inline(always)]
    fn reach(&self, layer: usize) -> usize {
        self.reaches.get(layer).map_or(self.longest.min(layer), |&reach| reach as usize)
    }

    #[inline]
    fn is_live(&self, layer: usize) -> bool {
        layer == 0 || self.reach(layer) >= self.shortest && self.can_cut(layer)
    }

    /// Whether some candidate is cut after so many items.
    #[inline]
    pub fn is_cut(&self, layer: usize) -> bool {
        self.can_cut(layer) && self.can_cut(self.items.len() - layer)
    }

    #[inline(always)]
    pub fn shortest(&self) -> usize {
        self.shortest
    }

    /// The first layer that a block to this one may come from.
    #[inline(always)]
    pub fn earliest(&self, layer: usize) -> usize {
        layer - self.reach(layer)
    }

    #[inline(always)]
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// `direction` is the graph's own, which a hot loop knows better than the compiler does.
    #[inline(always)]
    pub fn block(&self, direction: Direction, from: usize, to: usize) -> Block<'a, T> {
        let len = self.items.len();
        Block::new(
            self.items,
            if direction == Direction::LeftToRight { from..to } else { len - to..len - from },
        )
    }

    pub fn is_narrowed(&self) -> bool {
        !self.reaches.is_empty()
    }

    /// Offers each layer no block longer than its reach. Only a pass with a filter may leave a layer none.
    pub fn shorten(&mut self, reaches: Vec<u32>) {
        self.ring = (reaches.iter().copied().max().unwrap_or(0) as usize).next_power_of_two();
        self.reaches = reaches;
    }

    /// The same, and no block comes from a layer that is offered none.
    pub fn keep_only(&mut self, reaches: Vec<u32>) {
        self.shorten(reaches);
        self.surely_live = usize::MAX;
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
        self.edges_at(
            node,
            0..self.positions(node),
            #[inline(always)]
            |_, edge| visit(edge),
        )
    }

    #[inline(always)]
    fn numbered_edges(
        &self,
        node: Node,
        visit: impl FnMut(usize, Edge<Block<'a, T>>) -> Fallible,
    ) -> Fallible {
        self.edges_at(node, 0..self.positions(node), visit)
    }

    /// One for each length of block, from the shortest.
    #[inline(always)]
    fn positions(&self, node: Node) -> usize {
        let lengths = self.shortest..self.reach(node.layer) + 1;
        if self.can_cut(self.items.len() - node.layer) { lengths.len() } else { 0 }
    }

    #[inline(always)]
    fn edges_at(
        &self,
        node: Node,
        positions: Range<usize>,
        mut visit: impl FnMut(usize, Edge<Block<'a, T>>) -> Fallible,
    ) -> Fallible {
        let (covered, mut next, end) =
            (node.layer, self.shortest + positions.start, self.shortest + positions.end);
        while next < end {
            let (rest, first) = (covered - next, next);
            if !self.is_live(rest) {
                next += 1;
                continue;
            }
            let least_rest = if self.surely_live == 1 { 0 } else { rest.min(self.surely_live) };
            next = end.min(covered - least_rest + 1);
            // Each direction has its own loop, in which one end of the block stays put. The first block
            // comes before it, so that what the user's closure reads at that end is read once.
            if self.direction == Direction::LeftToRight {
                let head = &self.items[..covered];
                let edge = |rest: usize| Edge::extend(Block::at(&head[rest..], rest), Node::at(rest, 0));
                visit(first - self.shortest, edge(rest))?;
                for rest in (covered + 1 - next..rest.min(covered)).rev() {
                    visit(covered - rest - self.shortest, edge(rest))?;
                }
            } else {
                let (start, tail) = (self.items.len() - covered, &self.items[self.items.len() - covered..]);
                let edge = |length: usize| {
                    Edge::extend(Block::at(&tail[..length], start), Node::at(covered - length, 0))
                };
                visit(first - self.shortest, edge(first))?;
                for length in first + 1..next.min(tail.len() + 1) {
                    visit(length - self.shortest, edge(length))?;
                }
            }
        }
        Ok(())
    }
}
