//! Tables: for each node, the best score of each state, and a trace of the edges that gave it.
//!
//! Rule 8 is [`Table::fill`]. Every fast path is one more implementation of [`Table`].

pub mod frontier;
pub mod hashed;
pub mod indexed;
pub mod kernel;
pub mod keyed;
mod log;
pub mod one_cell;
pub mod ranked;
pub mod row;
pub mod slots;
pub mod small;
pub mod tiled;

use crate::error::Fallible;
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;

use crate::stage::score::Score;
use crate::stats::TableKind;
use std::ops::Range;

/// One state at one node. The table decides what a slot means.
#[derive(Clone, Copy)]
pub struct Cell {
    pub node: Node,
    pub slot: u32,
}

/// The same places in each of some layers: either one layer, or all the places.
pub struct Patch {
    pub layers: Range<usize>,
    pub places: Range<usize>,
}

impl Patch {
    /// The only node, for a table that takes one at a time.
    #[inline(always)]
    fn node(&self) -> Node {
        Node::at(self.layers.start, self.places.start)
    }
}

/// The slots of the root that share a winning score.
pub struct Winners<W> {
    pub score: W,
    pub slots: Vec<u32>,
}

pub trait Table<G: Graph> {
    type Score;
    /// All that later nodes depend on, so that a copy is a checkpoint.
    type Registers;

    const KIND: TableKind;
    /// The most nodes in a patch. More than one pays only where a node is a few instructions.
    const PATCH: usize = 1;

    /// Makes room for `registers` registers. The first call also puts the origin in register 0.
    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible;

    /// Merges each node's edges into its register, adds to the trace, and counts the cells.
    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize>;

    /// False only if `element` fails on every state in the register.
    fn extends(&self, _register: usize, _element: G::Element) -> bool {
        true
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<Self::Score>>>;

    /// Visits each edge that gives `cell` its score, with the slot it comes from. The cell's node
    /// is the trace's `traced`th.
    fn ways(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: usize,
        meter: &mut Meter<'_>,
        visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible;

    /// A short cut for [`ways`](Self::ways): goes straight back by up to `layers`, for as long as that is
    /// the only way and the slot stays the same. Pushes the elements passed, and gives the node reached.
    #[inline(always)]
    fn coast(
        &self,
        _graph: &G,
        node: Node,
        _traced: usize,
        _layers: usize,
        _run: &mut Vec<G::Element>,
    ) -> Node {
        node
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers>;

    fn restore(&mut self, registers: Self::Registers);

    fn register_bytes(&self) -> usize;

    fn trace_bytes(&self) -> usize;

    /// Empties the trace.
    fn forget(&mut self);
}

/// The best of some scored slots, as at most one group.
fn best_of<W: Score>(
    scored: impl Iterator<Item = (u32, Option<W>)>,
    meter: &mut Meter<'_>,
) -> Fallible<Vec<Winners<W>>> {
    let (mut best, mut slots) = (None, Vec::new());
    for (slot, score) in scored {
        meter.spend(1)?;
        let Some(score) = score else { continue };
        if best.is_none_or(|best| score.beats(best)) {
            best = Some(score);
            slots.clear();
        }
        if best.is_some_and(|best| score.ties(best)) {
            meter.push(&mut slots, slot)?;
        }
    }
    Ok(Vec::from_iter(best.map(|score| Winners { score, slots })))
}

/// Like [`Graph::edges`], with each edge's position among the node's.
#[inline(always)]
fn numbered_edges<G: Graph>(
    graph: &G,
    node: Node,
    mut visit: impl FnMut(usize, Edge<G::Element>) -> Fallible,
) -> Fallible {
    let mut count = 0;
    graph.edges(
        node,
        #[inline(always)]
        |edge| {
            count += 1;
            visit(count - 1, edge)
        },
    )
}

/// Empties a list of `(edge, slot)`, last edge first, into a visit of those edges.
#[inline(always)]
fn visit_found<G: Graph>(
    graph: &G,
    node: Node,
    found: &mut Vec<(u32, u32)>,
    mut visit: impl FnMut(Edge<G::Element>, u32),
) -> Fallible {
    numbered_edges(
        graph,
        node,
        #[inline(always)]
        |number, edge| {
            while let Some((_, from)) = found.pop_if(|way| way.0 as usize == number) {
                visit(edge, from);
            }
            Ok(())
        },
    )
}
