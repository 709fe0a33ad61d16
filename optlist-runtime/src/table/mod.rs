//! Tables: for each node, the best score of each state, and a trace of the edges that gave it.
//!
//! Rule 8 is [`Table::fill`]. Every fast path is one more implementation of [`Table`].

pub mod frontier;
pub mod hashed;
pub mod numbered;
pub mod one_cell;
pub mod ranked;
pub mod row;
pub mod tiled;

use crate::error::{Fallible, Fault};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::store::traced::Traced;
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

/// How far a sparse table may go before a dense one should take over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Patience {
    pub live_states: usize,
    pub cells: u64,
}

impl Patience {
    pub const ENDLESS: Self = Self { live_states: usize::MAX, cells: u64::MAX };

    #[inline]
    fn spend(&mut self, live_states: usize) -> Fallible {
        let cells = self.cells.checked_sub(live_states as u64).filter(|_| live_states < self.live_states);
        cells.map(|cells| self.cells = cells).ok_or(Fault::Unsuited)
    }
}

pub trait Table<G: Graph> {
    type Score;
    /// All that later nodes depend on, so that a copy is a checkpoint.
    type Registers;

    /// The most nodes in a patch. More than one pays only where a node is a few instructions.
    const PATCH: usize = 1;
    /// Whether each patch must be one whole layer. The table then keeps to the limits by itself.
    const TAKES_LAYERS: bool = false;
    /// Whether it implements [`KeepsScores`].
    const KEEPS_SCORES: bool = false;

    fn kind(&self) -> TableKind;

    /// Makes room for `registers` registers. The first call also puts the origin in register 0.
    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible;

    /// Merges each node's edges into its register, adds to the trace, and counts the cells.
    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize>;

    /// False only if so many copies of an element fail on every state in the register.
    fn extends(&self, _register: usize, _copies: (G::Element, usize)) -> bool {
        true
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<Self::Score>>>;

    /// Visits each edge that gives `cell` its score, with the slot it comes from.
    fn ways(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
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
        _traced: &Traced,
        _layers: usize,
        _run: &mut Vec<G::Element>,
    ) -> Node {
        node
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers>;

    /// Gives back the memory of whichever registers it drops.
    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible;

    fn register_bytes(&self) -> usize;

    fn trace_bytes(&self) -> usize;

    /// Whether filling a cell again takes less time than getting fresh memory to keep it in.
    fn refills_cheaply(&self) -> bool {
        false
    }

    /// Says that no one will ask for the ways into a cell.
    fn keep_no_trace(&mut self) {}

    /// Empties the trace.
    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible;
}

/// A way into a cell, best or not.
#[derive(Clone, Copy)]
pub struct Offer<X, W> {
    pub edge: Edge<X>,
    pub slot: u32,
    pub source_score: W,
    pub weight: W,
}

/// A table whose trace is its scores, so that it can also say what came second.
pub trait KeepsScores<G: Graph>: Table<G> {
    /// The slots of a register whose lists pass, with their scores.
    fn passing(&self, register: usize) -> impl Iterator<Item = (u32, Self::Score)>;

    fn offers(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        offers: &mut Vec<Offer<G::Element, Self::Score>>,
    ) -> Fallible;
}

/// The best of some scored slots, as at most one group.
fn best_of<W: Score>(
    scored: &mut dyn Iterator<Item = (u32, W)>,
    meter: &mut Meter<'_>,
) -> Fallible<Vec<Winners<W>>> {
    let (mut best, mut slots) = (None, Vec::new());
    for (slot, score) in scored {
        meter.spend(1)?;
        score.comparable(best.unwrap_or(score))?;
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

/// Empties a list of `(edge, slot)`, last edge first, into a visit of those edges.
#[inline(always)]
fn visit_found<G: Graph>(
    graph: &G,
    node: Node,
    found: &mut Vec<(u32, u32)>,
    mut visit: impl FnMut(Edge<G::Element>, u32),
) -> Fallible {
    graph.numbered_edges(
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
