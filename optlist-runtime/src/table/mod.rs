//! Tables: for each node, the best score of each state, and a trace of the edges that gave it.
//!
//! Rule 8 is [`Table::fill`]. The core's one table is [`Sparse`](sparse::Sparse), and an accelerator may
//! bring another.

pub mod back_pointers;
pub mod best;
pub mod building;
pub mod finder;
pub mod labels;
pub mod pruner;
pub mod ranked;
pub mod shortlist;
pub mod sparse;
pub mod traced;

use crate::fault::{Fallible, Reason};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stats::TableKind;
use smallvec::SmallVec;
use std::hint::select_unpredictable;
use std::ops::Range;
use traced::Traced;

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
    pub fn node(&self) -> Node {
        Node::at(self.layers.start, self.places.start)
    }
}

/// The winning scores of the root, and the slots that have them. Only `top` and `pareto` have several.
pub struct Winners<W> {
    pub scores: Few<W>,
    /// Each slot, after the rank of its score. They are in order of rank.
    pub slots: Few<(u32, u32)>,
}

/// Mostly one item, which needs no allocation.
pub type Few<T> = SmallVec<[T; 1]>;

impl<W> Default for Winners<W> {
    fn default() -> Self {
        Self { scores: Few::new(), slots: Few::new() }
    }
}

impl<W> Winners<W> {
    pub fn add_score(&mut self, score: W, meter: &mut Meter<'_>) -> Fallible {
        meter.push_few(&mut self.scores, score)
    }

    /// The slot has the last score added.
    pub fn add_slot(&mut self, slot: u32, meter: &mut Meter<'_>) -> Fallible {
        meter.push_few(&mut self.slots, (self.scores.len() as u32 - 1, slot))
    }
}

/// How far a table may go before the next method should take over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Budget {
    pub live_states: usize,
    pub cells: u64,
}

impl Budget {
    pub const ENDLESS: Self = Self { live_states: usize::MAX, cells: u64::MAX };

    #[inline]
    pub fn spend(&mut self, live_states: usize) -> Fallible {
        let cells = self.cells.checked_sub(live_states as u64).filter(|_| live_states < self.live_states);
        cells.map(|cells| self.cells = cells).ok_or(Reason::OverBudget.into())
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
    /// Whether its trace holds scores, which `top` needs whole.
    const KEEPS_SCORES: bool = false;
    /// A trace this small is kept whole, if the memory limit has room for several.
    const SMALL_TRACE: usize = 60 << 20;

    fn kind(&self) -> TableKind;

    /// Makes room for `registers` registers. The first call also puts the origin in register 0.
    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible;

    /// Merges each node's edges into its register, adds to the trace, and counts the cells.
    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize>;

    /// True only if the register holds no list, and the trace can do without nodes that hold none.
    fn is_dead(&self, _register: usize) -> bool {
        false
    }

    /// False only if so many copies of an element fail on every state in the register.
    fn extends(&self, _register: usize, _copies: (G::Element, usize)) -> bool {
        true
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<Self::Score>>;

    /// Visits each edge that gives `cell` its score, with the slot it comes from. In a table of sums, no one edge does.
    fn predecessors(
        &mut self,
        _graph: &G,
        _cell: Cell,
        _traced: &Traced,
        _meter: &mut Meter<'_>,
        _visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        Ok(())
    }

    /// A short cut for [`predecessors`](Self::predecessors): goes straight back by up to `layers`, for as long as that is
    /// the only way and the slot stays the same. Pushes the elements passed, and gives the node reached.
    #[inline(always)]
    fn follow_straight(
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

    /// Empties the trace.
    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible;
}

/// Keeps the better of two scores with its back-pointer, and says whether they tie. Which is better cannot be predicted.
#[inline(always)]
pub fn keep_better<W: Score, P: Copy>(
    (held, first): (&mut W, &mut P),
    score: W,
    pointer: P,
) -> Fallible<bool> {
    held.comparable(score)?;
    let (is_better, is_tie) = (score.beats(*held), score.ties(*held));
    (*held, *first) =
        (select_unpredictable(is_better, score, *held), select_unpredictable(is_better, pointer, *first));
    Ok(is_tie)
}

/// The best of some scored slots.
#[inline(always)]
pub fn best_of<W: Score>(
    mut scored: impl Iterator<Item = (u32, W)>,
    meter: &mut Meter<'_>,
) -> Fallible<Winners<W>> {
    best_of_any(&mut || scored.next(), meter)
}

/// It is compiled once for each score, and a closure has fewer methods to compile than an iterator.
fn best_of_any<W: Score>(
    next: &mut dyn FnMut() -> Option<(u32, W)>,
    meter: &mut Meter<'_>,
) -> Fallible<Winners<W>> {
    let (mut best, mut slots) = (None, Few::new());
    while let Some((slot, score)) = next() {
        meter.spend(1)?;
        score.comparable(best.unwrap_or(score))?;
        if best.is_none_or(|best| score.beats(best)) {
            best = Some(score);
            slots.clear();
        }
        if best.is_some_and(|best| score.ties(best)) {
            add_best(&mut slots, slot, meter)?;
        }
    }
    Ok(Winners { scores: few(best), slots })
}

#[inline(never)]
fn add_best(slots: &mut Few<(u32, u32)>, slot: u32, meter: &mut Meter<'_>) -> Fallible {
    meter.push_few(slots, (0, slot))
}

#[inline]
pub fn few<T>(item: Option<T>) -> Few<T> {
    item.map_or_else(Few::new, |item| Few::from_buf([item]))
}
