//! Generators, as acyclic graphs that are walked in layers. Most work out their edges when asked, and store none.
//!
//! A node is a set of lists: the union, over its edges, of an earlier node's lists with at most one
//! element put in front. Each path from the root back to the origin is one candidate.

pub mod builder;
pub mod chain;
pub mod explored;
pub mod grid;
pub mod links;
pub mod moves;
pub mod multisets;
pub mod network;
mod numbering;
pub mod partitions;
pub mod paths;
pub mod permutations;
pub mod recipes;
pub mod runs;
pub mod trellis;

use crate::fault::{Fallible, Fault};
use crate::input::Direction;
use crate::meter::Meter;
use explored::ExploredGraph;
use links::Links;
use multisets::Copies;
use std::ops::Range;

/// Ordered so that every edge comes from a lesser node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Node {
    pub layer: usize,
    pub place: usize,
}

impl Node {
    /// The empty list alone. It is all of layer 0, and starts in register 0.
    pub const ORIGIN: Self = Self::at(0, 0);

    #[inline(always)]
    pub const fn at(layer: usize, place: usize) -> Self {
        Self { layer, place }
    }
}

#[derive(Clone, Copy)]
pub struct Edge<X> {
    pub from: Node,
    pub element: Option<X>,
}

impl<X> Edge<X> {
    #[inline(always)]
    pub fn same(from: Node) -> Self {
        Self { from, element: None }
    }

    #[inline(always)]
    pub fn extend(element: X, from: Node) -> Self {
        Self { from, element: Some(element) }
    }
}

/// Invariant: every path back to the origin is a tail of some candidate, so folds see only real tails.
/// The defaults describe a graph with one node in each layer.
pub trait Graph {
    type Element: Copy;

    /// Whether a layer must be [`open`](Self::open)ed before it is filled.
    const DISCOVERS: bool = false;
    /// The width of every layer, if it is small and fixed. A loop over such a layer unrolls.
    const WIDTH: Option<usize> = Some(1);
    /// Whether no node has more than eight edges.
    const HAS_FEW_EDGES: bool = false;
    /// Whether each layer is one node, whose edges all come from the one before.
    const IS_CHAIN: bool = false;
    /// Whether a layer takes one element many times over.
    const REPEATS: bool = false;

    /// The last layer. Its last node is the root.
    fn layers(&self) -> usize;

    /// [`WIDTH`](Self::WIDTH), for a graph that learns it only at run time.
    #[inline(always)]
    fn fixed_width(&self) -> Option<usize> {
        Self::WIDTH
    }

    /// Whether every edge comes from a place at most one away in the two layers before, and each place has three
    /// registers that its layers take in turn.
    #[inline(always)]
    fn is_grid(&self) -> bool {
        false
    }

    #[inline(always)]
    fn width(&self, _layer: usize) -> usize {
        Self::WIDTH.unwrap_or(0)
    }

    /// Where the node's table is kept. A node may take over the register of one it comes from.
    fn register(&self, node: Node) -> usize;

    /// The registers that the layers opened so far use.
    fn registers(&self) -> usize;

    fn edges(&self, node: Node, visit: impl FnMut(Edge<Self::Element>) -> Fallible) -> Fallible;

    /// The same, but a node that gathers its whole layer may leave out what is not at these places.
    #[inline(always)]
    fn edges_near(
        &self,
        node: Node,
        _places: Range<usize>,
        visit: impl FnMut(Edge<Self::Element>) -> Fallible,
    ) -> Fallible {
        self.edges(node, visit)
    }

    /// Goes back along the first edges of up to `layers` layers, where that is one plain loop. Pushes
    /// their elements, and gives the node reached, which is never the origin.
    #[inline(always)]
    fn follow_first_edges(&self, node: Node, _layers: usize, _run: &mut Vec<Self::Element>) -> Node {
        node
    }

    /// Lets a graph discover a layer, given whether so many copies of an element extend some list in a
    /// register.
    #[inline(always)]
    fn open(
        &mut self,
        _layer: usize,
        _extends: impl Fn(usize, (Self::Element, usize)) -> bool,
        _meter: &mut Meter<'_>,
    ) -> Fallible {
        Ok(())
    }

    /// Opens every layer, given how many of an element's most copies can pass. Refuses if that is not known.
    fn open_all(
        &mut self,
        _copies: impl FnMut(Self::Element, usize) -> Option<Copies>,
        _meter: &mut Meter<'_>,
    ) -> Fallible {
        Ok(())
    }

    /// Lets a graph that may have cycles become the acyclic one that `search` finds in it, once. Its
    /// elements are the numbers of moves.
    fn unroll<'l>(
        &mut self,
        _search: impl FnOnce(&mut ExploredGraph<'_, Self::Element>, Direction, &mut Meter<'l>) -> Fallible<Links>,
        _meter: &mut Meter<'l>,
    ) -> Fallible {
        Ok(())
    }

    /// Has the next [`unroll`](Self::unroll) keep what the pass after it needs to unroll the graph afresh. That
    /// pass must admit no more elements.
    fn unroll_twice(&mut self) {}

    /// True only if no edge adds an element to the node's lists, at once or later.
    #[inline(always)]
    fn is_complete(&self, _node: Node) -> bool {
        false
    }

    /// Forgets the opened layers, for a sweep that starts again.
    fn reset(&mut self) {}

    /// Whether the edges of earlier layers can be visited again, as tracing lists back needs.
    fn can_go_back(&self) -> bool {
        true
    }

    /// Refuses a graph that cannot fit in `bytes` when no filter cuts it down.
    fn fits_unpruned(&self, _bytes: usize) -> bool {
        true
    }

    /// False only if the empty list is no candidate.
    fn may_have_empty_list(&self) -> bool {
        Self::DISCOVERS || self.root().is_some_and(|root| may_be_empty(self, root, 2))
    }

    /// Visits every element that any candidate holds, at least once.
    fn elements(&self, mut visit: impl FnMut(Self::Element) -> Fallible) -> Fallible {
        for node in self.nodes() {
            self.edges(
                node,
                #[inline(always)]
                |edge| if let Some(element) = edge.element { visit(element) } else { Ok(()) },
            )?;
        }
        Ok(())
    }

    fn nodes(&self) -> impl Iterator<Item = Node> {
        let places = move |layer| (0..self.width(layer)).map(move |place| Node::at(layer, place));
        (1..=self.layers()).flat_map(places)
    }

    /// A node's edges lie in order among so many positions, not all of which need hold one.
    #[inline(always)]
    fn positions(&self, node: Node) -> usize {
        if Self::HAS_FEW_EDGES {
            return 8;
        }
        let mut count = 0;
        let counted = self.edges(node, |_| {
            count += 1;
            Ok(())
        });
        counted.map_or(0, |()| count)
    }

    /// Visits the edges at some positions, so that a long loop can be cut into pieces that make no calls.
    #[inline(always)]
    fn edges_at(
        &self,
        node: Node,
        positions: Range<usize>,
        mut visit: impl FnMut(usize, Edge<Self::Element>) -> Fallible,
    ) -> Fallible {
        self.numbered_edges(
            node,
            #[inline(always)]
            |number, edge| if positions.contains(&number) { visit(number, edge) } else { Ok(()) },
        )
    }

    /// Like [`edges`](Self::edges), each with its position.
    #[inline(always)]
    fn numbered_edges(
        &self,
        node: Node,
        mut visit: impl FnMut(usize, Edge<Self::Element>) -> Fallible,
    ) -> Fallible {
        let mut count = 0;
        self.edges(
            node,
            #[inline(always)]
            |edge| {
                count += 1;
                visit(count - 1, edge)
            },
        )
    }

    fn root(&self) -> Option<Node> {
        match self.layers() {
            0 => Some(Node::ORIGIN),
            last => Some(Node::at(last, self.width(last).checked_sub(1)?)),
        }
    }
}

/// Follows edges that have no element, to some depth.
fn may_be_empty<G: Graph + ?Sized>(graph: &G, node: Node, depth: usize) -> bool {
    let visit = &mut |edge: Edge<G::Element>| match edge.element {
        None if may_be_empty(graph, edge.from, depth - 1) => Err(Fault::Exhausted),
        _ => Ok(()),
    };
    node == Node::ORIGIN || depth == 0 || graph.edges(node, visit as &mut dyn FnMut(_) -> Fallible).is_err()
}
