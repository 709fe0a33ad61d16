//! `alignments`: node `(i + 1, j)` holds the scripts for `i` items of one input and `j` of the other.

use super::{Edge, Graph, Node};
use crate::element::Edit;
use crate::error::Fallible;
use crate::input::Direction;

pub struct Alignments<X, Y> {
    /// Both inputs are in the order that folds meet them.
    xs: Vec<X>,
    ys: Vec<Y>,
}

impl<X, Y> Alignments<X, Y> {
    pub fn new(mut xs: Vec<X>, mut ys: Vec<Y>, direction: Direction) -> Self {
        if direction == Direction::RightToLeft {
            xs.reverse();
            ys.reverse();
        }
        Self { xs, ys }
    }

    /// The item that every layer but the first adds.
    #[inline]
    pub fn x(&self, layer: usize) -> X
    where
        X: Copy,
    {
        self.xs[layer - 2]
    }

    /// The items that the places from 1 on add.
    #[inline]
    pub fn ys(&self) -> &[Y] {
        &self.ys
    }
}

impl<X: Copy, Y: Copy> Graph for Alignments<X, Y> {
    type Element = Edit<X, Y>;

    const WIDTH: Option<usize> = None;

    #[inline(always)]
    fn layers(&self) -> usize {
        self.xs.len() + 1
    }

    #[inline(always)]
    fn width(&self, _: usize) -> usize {
        self.ys.len() + 1
    }

    #[inline(always)]
    fn number(&self, node: Node) -> usize {
        (node.layer - 1) * (self.ys.len() + 1) + node.place
    }

    #[inline(always)]
    fn register(&self, node: Node) -> usize {
        node.place * 2 + node.layer % 2
    }

    #[inline(always)]
    fn registers(&self) -> usize {
        (self.ys.len() + 1) * 2
    }

    #[inline(always)]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<Edit<X, Y>>) -> Fallible) -> Fallible {
        let Node { layer, place } = node;
        let (above, left) = (layer - 1, place.wrapping_sub(1));
        match (self.xs.get(above.wrapping_sub(1)), self.ys.get(left)) {
            (Some(&x), Some(&y)) => {
                visit(Edge::extend(Edit::Pair(x, y), Node::at(above, left)))?;
                visit(Edge::extend(Edit::Delete(x), Node::at(above, place)))?;
                visit(Edge::extend(Edit::Insert(y), Node::at(layer, left)))
            }
            (Some(&x), None) => visit(Edge::extend(Edit::Delete(x), Node::at(above, place))),
            (None, Some(&y)) => visit(Edge::extend(Edit::Insert(y), Node::at(layer, left))),
            (None, None) => visit(Edge::same(Node::ORIGIN)),
        }
    }
}
