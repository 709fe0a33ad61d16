//! `inits`, `tails` and `segs`: the contiguous runs of an input.

use super::{Edge, Graph, Node};
use crate::error::Fallible;
use crate::input::{Direction, Input};

/// Each layer has two nodes, which is what makes `segs` linear: the non-empty runs that reach the
/// layer's element, and the runs that are complete.
pub struct Runs<I> {
    input: I,
    direction: Direction,
    /// A run need not hold the element that folds meet first.
    late_start: bool,
    /// A run need not hold the element that folds meet last.
    early_end: bool,
}

const GROWING: usize = 0;
const COMPLETE: usize = 1;

impl<I> Runs<I> {
    pub fn new(input: I, direction: Direction, free_left: bool, free_right: bool) -> Self {
        let (late_start, early_end) = match direction {
            Direction::RightToLeft => (free_right, free_left),
            Direction::LeftToRight => (free_left, free_right),
        };
        Self { input, direction, late_start, early_end }
    }
}

impl<I: Input<Item: Copy>> Graph for Runs<I> {
    type Element = I::Item;

    const WIDTH: Option<usize> = Some(2);

    #[inline(always)]
    fn layers(&self) -> usize {
        self.input.len()
    }

    #[inline(always)]
    fn number(&self, node: Node) -> usize {
        (node.layer - 1) * 2 + node.place
    }

    #[inline(always)]
    fn register(&self, node: Node) -> usize {
        if node.layer == 0 { 0 } else { 1 + node.place }
    }

    #[inline(always)]
    fn registers(&self) -> usize {
        3
    }

    #[inline(always)]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<I::Item>) -> Fallible) -> Fallible {
        let done = node.layer - 1;
        if node.place == GROWING {
            let element = self.direction.pick(&self.input, done);
            if done == 0 {
                return visit(Edge::extend(element, Node::ORIGIN));
            }
            visit(Edge::extend(element, Node::at(done, GROWING)))?;
            return if self.late_start { visit(Edge::extend(element, Node::ORIGIN)) } else { Ok(()) };
        }
        if done > 0 && self.early_end {
            visit(Edge::same(Node::at(done, COMPLETE)))?;
        } else if self.early_end || node.layer == self.input.len() {
            visit(Edge::same(Node::ORIGIN))?;
        } else {
            return Ok(());
        }
        visit(Edge::same(Node::at(node.layer, GROWING)))
    }
}
