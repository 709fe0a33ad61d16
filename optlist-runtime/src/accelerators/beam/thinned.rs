//! A part of a graph, for a beam that should not visit all of it.

use crate::fault::Fallible;
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use std::cell::Cell;

/// A root, and in a local grid the node that leads to it.
const LAST_NODES: usize = 2;

/// Keeps the nodes in the middle of each layer, which on a grid join up. Where a layer is one node, keeps
/// its first and last edges, and some spread between.
pub struct Thinned<'g, G> {
    graph: &'g mut G,
    most_nodes: usize,
    most_edges: usize,
    has_left_out: Cell<bool>,
}

impl<'g, G: Graph> Thinned<'g, G> {
    pub fn new(graph: &'g mut G, width: usize) -> Self {
        let (most_nodes, most_edges) = (width.saturating_add(2 + LAST_NODES), width.saturating_mul(8));
        Self { graph, most_nodes, most_edges, has_left_out: Cell::new(false) }
    }

    pub fn has_left_out(&self) -> bool {
        self.has_left_out.get()
    }

    /// How many of a layer's nodes are left out, and how many of those lie before the middle.
    #[inline]
    fn gaps(&self, layer: usize) -> (usize, usize) {
        let is_whole = layer == 0 || G::WIDTH.is_some() || G::DISCOVERS;
        let left_out = if is_whole { 0 } else { self.graph.width(layer).saturating_sub(self.most_nodes) };
        (left_out, left_out.div_ceil(2))
    }

    #[inline]
    fn original(&self, Node { layer, place }: Node) -> Node {
        let (all, before) = self.gaps(layer);
        Node::at(layer, place + if place < self.most_nodes - LAST_NODES { before } else { all })
    }

    #[inline]
    fn kept(&self, node: Node) -> Option<Node> {
        let (all, before) = self.gaps(node.layer);
        let mut places = [before, all].into_iter().filter_map(|gap| node.place.checked_sub(gap));
        let is_original =
            |&place: &usize| place < self.most_nodes && self.original(Node { place, ..node }) == node;
        if all == 0 { Some(node) } else { places.find(is_original).map(|place| Node { place, ..node }) }
    }
}

impl<G: Graph> Graph for Thinned<'_, G> {
    type Element = G::Element;

    const DISCOVERS: bool = G::DISCOVERS;
    const WIDTH: Option<usize> = G::WIDTH;

    fn layers(&self) -> usize {
        self.graph.layers()
    }

    fn width(&self, layer: usize) -> usize {
        let (left_out, _) = self.gaps(layer);
        self.has_left_out.set(self.has_left_out.get() || left_out > 0);
        self.graph.width(layer) - left_out
    }

    #[inline]
    fn register(&self, node: Node) -> usize {
        self.graph.register(self.original(node))
    }

    fn registers(&self) -> usize {
        self.graph.registers()
    }

    #[inline]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<G::Element>) -> Fallible) -> Fallible {
        self.numbered_edges(node, |_, edge| visit(edge))
    }

    /// Where a layer is one node, its edges keep their positions, by which a bound knows them.
    #[inline]
    fn numbered_edges(
        &self,
        node: Node,
        mut visit: impl FnMut(usize, Edge<G::Element>) -> Fallible,
    ) -> Fallible {
        let visit: &mut dyn FnMut(usize, Edge<G::Element>) -> Fallible = &mut |position, edge| {
            self.kept(edge.from).map_or(Ok(()), |from| visit(position, Edge { from, ..edge }))
        };
        if const { G::WIDTH.is_none() } {
            let ((_, before), mut positions) = (self.gaps(node.layer), 0..);
            let places = before..before.saturating_add(self.most_nodes);
            return self
                .graph
                .edges_near(self.original(node), places, |edge| visit(positions.next().unwrap_or(0), edge));
        }
        let (most, all) = (self.most_edges, self.graph.positions(node));
        if all / 3 <= most {
            return self.graph.edges_at(node, 0..all, visit);
        }
        self.has_left_out.set(true);
        let spread = (most..all - most).step_by(all / most).map(|position| position..position + 1);
        let mut stretches = std::iter::once(0..most).chain(spread).chain(std::iter::once(all - most..all));
        stretches.try_for_each(|positions| self.graph.edges_at(node, positions, &mut *visit))
    }

    fn open(
        &mut self,
        layer: usize,
        extends: impl Fn(usize, (G::Element, usize)) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        self.graph.open(layer, extends, meter)
    }
}
