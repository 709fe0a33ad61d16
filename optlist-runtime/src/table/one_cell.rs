//! The table for a pass with no state: one score, and a byte of trace, for each node.

use super::{Cell, Table, Winners, best_of, numbered_edges};
use crate::error::Fallible;
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use std::hint::select_unpredictable;

/// Bit `e` of a node's byte says that edge `e` is best. The top bit stands for all later edges.
const OWN_BITS: usize = 7;

pub struct OneCell<'s, X, St: Stage<X>> {
    stage: &'s St,
    state: St::State,
    registers: Vec<Option<St::Score>>,
    best_edges: Vec<u8>,
    /// The best among the later edges, as `(traced node, edge)`, ascending.
    late_edges: Vec<(usize, usize)>,
}

impl<'s, X, St: Stage<X>> OneCell<'s, X, St> {
    pub fn new(stage: &'s St, state: St::State) -> Self {
        Self { stage, state, registers: Vec::new(), best_edges: Vec::new(), late_edges: Vec::new() }
    }

    fn note_late_edge(&mut self, edge: usize, better: bool, meter: &mut Meter<'_>) -> Fallible {
        let traced = self.best_edges.len();
        while better && self.late_edges.pop_if(|late| late.0 == traced).is_some() {}
        meter.push(&mut self.late_edges, (traced, edge))
    }
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for OneCell<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = Vec<Option<St::Score>>;

    const KIND: TableKind = TableKind::OneCell;

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.pad(&mut self.registers, 1, Some(Score::ZERO))?;
        meter.pad(&mut self.registers, registers, None)
    }

    #[inline(always)]
    fn fill(&mut self, graph: &G, node: Node, meter: &mut Meter<'_>) -> Fallible<usize> {
        let (mut best, mut bits) = (St::Score::ZERO, 0_u8);
        numbered_edges(
            graph,
            node,
            #[inline(always)]
            |number, edge| {
                if number >= OWN_BITS {
                    meter.spend(1)?;
                }
                let Some(mut offer) = self.registers[graph.register(edge.from)] else {
                    return Ok(());
                };
                if let Some(element) = edge.element {
                    let Some((_, weight)) = self.stage.step(&self.state, element)? else {
                        return Ok(());
                    };
                    offer = offer.plus(weight)?;
                }
                let (better, tie) = ((bits == 0) | offer.beats(best), offer.ties(best));
                let bit = 1 << number.min(OWN_BITS);
                best = select_unpredictable(better, offer, best);
                bits = select_unpredictable(better, bit, bits | (u8::from(tie) * bit));
                if number >= OWN_BITS && (better | tie) {
                    self.note_late_edge(number, better, meter)?;
                }
                Ok(())
            },
        )?;
        self.registers[graph.register(node)] = (bits != 0).then_some(best);
        meter.push(&mut self.best_edges, bits)?;
        Ok(1)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        best_of([(0, self.registers[register])].into_iter(), meter)
    }

    #[inline(always)]
    fn ways(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: usize,
        _: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        let bits = self.best_edges[traced];
        let mut late = &self.late_edges[..0];
        if bits >> OWN_BITS != 0 {
            late = &self.late_edges[self.late_edges.partition_point(|late| late.0 < traced)..];
        }
        numbered_edges(
            graph,
            cell.node,
            #[inline(always)]
            |number, edge| {
                if number < OWN_BITS {
                    if bits >> number & 1 != 0 {
                        visit(edge, 0);
                    }
                } else if let Some(rest) = late.strip_prefix(&[(traced, number)]) {
                    late = rest;
                    visit(edge, 0);
                }
                Ok(())
            },
        )
    }

    fn registers(&mut self) -> &mut Self::Registers {
        &mut self.registers
    }

    fn register_bytes(&self) -> usize {
        bytes_of(&self.registers)
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.best_edges.len() + size_of_val(&self.late_edges[..])
    }

    #[inline]
    fn forget(&mut self) {
        self.best_edges.clear();
        self.late_edges.clear();
    }
}
