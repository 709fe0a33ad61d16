//! `alignments`, `localAlignments` and `warpings`: walks over the grid of two inputs.

pub mod shape;

use super::{Edge, Graph, Node};
use crate::element::Edit;
use crate::fault::{Fallible, index};
use crate::input::{Direction, Input};
use shape::{GridStep, Shape, overlap};
use std::marker::PhantomData;
use std::ops::Range;

/// What a walk over the grid spells.
pub trait Style<X, Y> {
    type Element: Copy;

    /// Whether walks start before the first items, and not by pairing two.
    const STARTS_OUTSIDE: bool = false;
    /// Whether walks start and end at any pair. Each layer then has two more nodes: the walks that
    /// end in it, and those that have ended.
    const IS_LOCAL: bool = false;
    /// Whether all moves into a node spell the same element.
    const MOVES_AGREE: bool = false;

    fn element(step: GridStep, x: impl FnOnce() -> X, y: impl FnOnce() -> Y) -> Self::Element;
}

pub struct Scripts<const LOCAL: bool>;

impl<X: Copy, Y: Copy, const LOCAL: bool> Style<X, Y> for Scripts<LOCAL> {
    type Element = Edit<X, Y>;

    const STARTS_OUTSIDE: bool = !LOCAL;
    const IS_LOCAL: bool = LOCAL;

    #[inline(always)]
    fn element(step: GridStep, x: impl FnOnce() -> X, y: impl FnOnce() -> Y) -> Edit<X, Y> {
        match step {
            GridStep::Both => Edit::Pair(x(), y()),
            GridStep::X => Edit::Delete(x()),
            GridStep::Y => Edit::Insert(y()),
        }
    }
}

pub struct Warps;

impl<X: Copy, Y: Copy> Style<X, Y> for Warps {
    type Element = (X, Y);

    const MOVES_AGREE: bool = true;

    #[inline(always)]
    fn element(_: GridStep, x: impl FnOnce() -> X, y: impl FnOnce() -> Y) -> (X, Y) {
        (x(), y())
    }
}

/// A graph that is a grid, for a table that fills whole diagonals.
pub trait Lattice: Graph {
    const STARTS_OUTSIDE: bool;
    const IS_LOCAL: bool;
    const MOVES_AGREE: bool;

    fn shape(&self) -> &Shape;

    /// The element of a move that stops at these items.
    fn element(&self, step: GridStep, items: (usize, usize)) -> Self::Element;

    /// The same for `len` nodes along a diagonal, with the checks of range made once.
    fn line(&self, step: GridStep, items: (usize, usize), len: usize) -> impl Fn(usize) -> Self::Element;

    /// The steps across of the nodes in a layer that a move from another node reaches.
    #[inline(always)]
    fn landing(&self, step: GridStep, layer: usize) -> Range<usize> {
        let (shape, (back, across)) = (self.shape(), self.shape().stride(step));
        let sources = shape.span(layer.saturating_sub(back));
        let landing = overlap(&(sources.start + across..sources.end + across), &shape.span(layer));
        if Self::IS_LOCAL && step != GridStep::Both {
            overlap(&landing, &shape.inside(layer))
        } else {
            landing
        }
    }
}

pub struct Grid<I, J, S> {
    xs: I,
    ys: J,
    shape: Shape,
    /// The most nodes in a layer.
    widest: usize,
    style: PhantomData<S>,
}

impl<I: Input, J: Input, S: Style<I::Item, J::Item>> Grid<I, J, S> {
    pub fn new(xs: I, ys: J, band: usize, direction: Direction) -> Fallible<Self> {
        let is_only_empty = S::IS_LOCAL && xs.len().min(ys.len()) == 0;
        let lengths = if is_only_empty { (0, 0) } else { (xs.len(), ys.len()) };
        let shape = Shape::new(lengths, band, S::STARTS_OUTSIDE, direction)?;
        let widest = shape.widest() + 2 * usize::from(S::IS_LOCAL);
        index(3 * widest).map(|_| Self { xs, ys, shape, widest, style: PhantomData })
    }
}

impl<I: Input<Item: Copy>, J: Input<Item: Copy>, S: Style<I::Item, J::Item>> Grid<I, J, S> {
    #[inline(always)]
    fn moved(&self, step: GridStep, layer: usize, across: usize) -> Option<Edge<S::Element>> {
        let (back, stride) = self.shape.stride(step);
        self.landing(step, layer).contains(&across).then(
            #[inline(always)]
            || {
                let from = Node::at(layer - back, across - stride - self.shape.span(layer - back).start);
                Edge::extend(self.element(step, self.shape.items(layer, across)), from)
            },
        )
    }

    /// The edges into a node that pair its items.
    #[inline(always)]
    fn pairings(&self, layer: usize, across: usize) -> [Option<Edge<S::Element>>; 2] {
        let first =
            || (!S::STARTS_OUTSIDE).then(|| self.element(GridStep::Both, self.shape.items(layer, across)));
        [
            self.moved(GridStep::Both, layer, across),
            (S::IS_LOCAL || layer == 1).then(|| Edge { from: Node::ORIGIN, element: first() }),
        ]
    }
}

impl<I: Input<Item: Copy>, J: Input<Item: Copy>, S: Style<I::Item, J::Item>> Lattice for Grid<I, J, S> {
    const STARTS_OUTSIDE: bool = S::STARTS_OUTSIDE;
    const IS_LOCAL: bool = S::IS_LOCAL;
    const MOVES_AGREE: bool = S::MOVES_AGREE;

    #[inline(always)]
    fn shape(&self) -> &Shape {
        &self.shape
    }

    #[inline(always)]
    fn element(&self, step: GridStep, (x, y): (usize, usize)) -> S::Element {
        S::element(step, || self.xs.at(x), || self.ys.at(y))
    }

    #[inline(always)]
    fn line(&self, step: GridStep, (x, y): (usize, usize), len: usize) -> impl Fn(usize) -> S::Element {
        let (has_x, has_y) = (S::MOVES_AGREE || step != GridStep::Y, S::MOVES_AGREE || step != GridStep::X);
        let xs = self.xs.window(if has_x { x..x + len } else { 0..0 });
        let ys = self.ys.window(if has_y { y + 1 - len..y + 1 } else { 0..0 });
        // The loop's own checks then follow from this one.
        assert!(
            len > 0 && (!has_x || xs.len() >= len) && (!has_y || ys.len() > len - 1),
            "a line lies in the grid"
        );
        #[inline(always)]
        move |along| S::element(step, || xs.at(along), || ys.at(len - 1 - along))
    }
}

impl<I: Input<Item: Copy>, J: Input<Item: Copy>, S: Style<I::Item, J::Item>> Graph for Grid<I, J, S> {
    type Element = S::Element;

    const WIDTH: Option<usize> = None;
    const HAS_FEW_EDGES: bool = !S::IS_LOCAL;

    #[inline(always)]
    fn layers(&self) -> usize {
        self.shape.layers
    }

    #[inline(always)]
    fn is_grid(&self) -> bool {
        !S::IS_LOCAL
    }

    #[inline(always)]
    fn width(&self, layer: usize) -> usize {
        self.shape.span(layer).len() + 2 * usize::from(S::IS_LOCAL)
    }

    #[inline(always)]
    fn register(&self, node: Node) -> usize {
        if node.layer == 0 { 0 } else { 1 + node.layer % 3 * self.widest + node.place }
    }

    fn registers(&self) -> usize {
        1 + 3 * self.widest
    }

    #[inline(always)]
    fn edges(&self, node: Node, visit: impl FnMut(Edge<S::Element>) -> Fallible) -> Fallible {
        self.edges_near(node, 0..usize::MAX, visit)
    }

    /// All edges share one visit, which keeps the code of each table small.
    #[inline]
    fn edges_near(
        &self,
        Node { layer, place }: Node,
        places: Range<usize>,
        mut visit: impl FnMut(Edge<S::Element>) -> Fallible,
    ) -> Fallible {
        let span = self.shape.span(layer);
        let is_ending = S::IS_LOCAL && place == span.len();
        let places = if is_ending { overlap(&places, &(0..span.len())) } else { place..place + 1 };
        for across in span.start + places.start..span.start + places.end {
            let mut edges = [None; 4];
            if across < span.end {
                [edges[0], edges[3]] = self.pairings(layer, across);
                if !is_ending {
                    [edges[1], edges[2]] =
                        [self.moved(GridStep::X, layer, across), self.moved(GridStep::Y, layer, across)];
                }
            } else {
                let ended =
                    if layer == 1 { Node::ORIGIN } else { Node::at(layer - 1, self.width(layer - 1) - 1) };
                [edges[0], edges[1]] = [ended, Node::at(layer, place - 1)].map(|from| Some(Edge::same(from)));
            }
            for edge in &edges {
                if let Some(edge) = *edge {
                    visit(edge)?;
                }
            }
        }
        Ok(())
    }
}
