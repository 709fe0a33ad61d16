//! `inits`, `tails` and `segs`: the contiguous runs of an input.

use super::{Edge, Graph, Node};
use crate::fault::Fallible;
use crate::input::{Direction, Input};

/// Each layer has two nodes, which is what makes `segs` linear: the non-empty runs that reach the
/// layer's element, and the runs that are complete.
pub struct Runs<I, const FREE_LEFT: bool, const FREE_RIGHT: bool> {
    pub input: I,
    pub direction: Direction,
}

const GROWING: usize = 0;
const COMPLETE: usize = 1;

impl<I, const FREE_LEFT: bool, const FREE_RIGHT: bool> Runs<I, FREE_LEFT, FREE_RIGHT> {
    /// Whether a run may leave out the element that folds meet first, and the one they meet last.
    #[inline(always)]
    fn freedom(&self) -> (bool, bool) {
        match self.direction {
            Direction::RightToLeft => (FREE_RIGHT, FREE_LEFT),
            Direction::LeftToRight => (FREE_LEFT, FREE_RIGHT),
        }
    }
}

impl<I: Input<Item: Copy>, const FREE_LEFT: bool, const FREE_RIGHT: bool> Graph
    for Runs<I, FREE_LEFT, FREE_RIGHT>
{
    type Element = I::Item;

    const WIDTH: Option<usize> = Some(2);
    const HAS_FEW_EDGES: bool = true;

    #[inline(always)]
    fn layers(&self) -> usize {
        self.input.len()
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
        let (done, (late_start, early_end)) = (node.layer - 1, self.freedom());
        if node.place == GROWING {
            let element = self.direction.pick(&self.input, done);
            if done == 0 {
                return visit(Edge::extend(element, Node::ORIGIN));
            }
            visit(Edge::extend(element, Node::at(done, GROWING)))?;
            return if late_start { visit(Edge::extend(element, Node::ORIGIN)) } else { Ok(()) };
        }
        if done > 0 && early_end {
            visit(Edge::same(Node::at(done, COMPLETE)))?;
        } else if early_end || node.layer == self.input.len() {
            visit(Edge::same(Node::ORIGIN))?;
        } else {
            return Ok(());
        }
        visit(Edge::same(Node::at(node.layer, GROWING)))
    }

    #[inline(always)]
    fn is_complete(&self, node: Node) -> bool {
        node.place == COMPLETE
    }

    #[inline]
    fn follow_first_edges(&self, node: Node, layers: usize, run: &mut Vec<I::Item>) -> Node {
        let (reached, (_, early_end)) = (node.layer - layers.min(node.layer - 1), self.freedom());
        if node.place == GROWING {
            let (start, len) = (run.len(), self.input.len());
            if self.direction == Direction::RightToLeft {
                self.input.append_to(run, len - node.layer..len - reached);
            } else {
                self.input.append_to(run, reached..node.layer);
                run[start..].reverse();
            }
        } else if !early_end {
            return node;
        }
        Node::at(reached, node.place)
    }
}
