//! The table for a pass with no state: one score, and a byte of trace, for each node.

use super::{Cell, Patch, Table, Winners, best_of, numbered_edges};
use crate::error::Fallible;
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stage::stateless::Stateless;
use crate::stats::TableKind;
use std::cmp::Ordering;
use std::hint::select_unpredictable;

/// Bit `e` of a node's byte says that edge `e` is best. The top bit stands for all later edges.
const OWN_BITS: usize = 7;

pub struct OneCell<'s, X, St: Stage<X>> {
    stage: Stateless<'s, X, St>,
    /// With no filter, every node that an edge comes from has a score.
    registers: Vec<St::Score>,
    last_has_score: bool,
    best_edges: Vec<u8>,
    /// The best among the later edges, as `(traced node, edge)`, ascending.
    late_edges: Vec<(usize, usize)>,
}

impl<'s, X, St: Stage<X>> OneCell<'s, X, St> {
    pub fn new(stage: Stateless<'s, X, St>) -> Self {
        let (registers, best_edges, late_edges) = Default::default();
        Self { stage, registers, last_has_score: true, best_edges, late_edges }
    }
}

/// Fills a patch. A function of its own, so that its slices are known not to alias.
#[inline(never)]
fn merge<G: Graph, St: Stage<G::Element>>(
    graph: &G,
    stage: &Stateless<'_, G::Element, St>,
    patch: Patch,
    registers: &mut [St::Score],
    best_edges: &mut [u8],
    mut note_late_edge: impl FnMut(usize, usize, Ordering) -> Fallible,
) -> Fallible {
    let mut fill_node = (
        #[inline(always)]
        |node: Node, done: usize, registers: &mut [St::Score]| {
            let (mut best, mut bits) = (St::Score::ZERO, 0_u32);
            numbered_edges(
                graph,
                node,
                #[inline(always)]
                |number, edge| {
                    let offer = stage.extend(registers[graph.register(edge.from)], edge.element)?;
                    let (better, worse) = (number == 0 || offer.beats(best), number > 0 && best.beats(offer));
                    best = select_unpredictable(better, offer, best);
                    bits =
                        bits & u32::from(better).wrapping_sub(1) | u32::from(!worse) << number.min(OWN_BITS);
                    if number >= OWN_BITS { note_late_edge(done, number, better.cmp(&worse)) } else { Ok(()) }
                },
            )?;
            registers[graph.register(node)] = best;
            Fallible::Ok(bits as u8)
        },
    )
        .0;
    // Layers of two nodes are spelt out, on a copy of the registers that can stay in the processor's own.
    if G::WIDTH == Some(2)
        && patch.layers.start > 1
        && let Ok(mut copy) = <[St::Score; 3]>::try_from(&*registers)
    {
        for (done, (layer, bits)) in patch.layers.zip(best_edges.as_chunks_mut().0).enumerate() {
            *bits = [
                fill_node(Node::at(layer, 0), done * 2, &mut copy)?,
                fill_node(Node::at(layer, 1), done * 2 + 1, &mut copy)?,
            ];
        }
        registers.copy_from_slice(&copy);
        return Ok(());
    }
    let mut done = 0;
    for layer in patch.layers {
        for place in G::WIDTH.map_or(patch.places.clone(), |width| 0..width) {
            best_edges[done] = fill_node(Node::at(layer, place), done, registers)?;
            done += 1;
        }
    }
    Ok(())
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for OneCell<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = Vec<St::Score>;

    const KIND: TableKind = TableKind::OneCell;
    const PATCH: usize = 4096;

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.pad(&mut self.registers, registers, Score::ZERO)
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let Self { stage, registers, best_edges, late_edges, .. } = self;
        let (first, nodes) = (best_edges.len(), patch.layers.len() * patch.places.len());
        meter.pad(best_edges, first + nodes, 0)?;
        let note_late_edge = |node: usize, edge: usize, outcome: Ordering| {
            while outcome.is_gt() && late_edges.pop_if(|late| late.0 == first + node).is_some() {}
            if outcome.is_ge() {
                meter.push(late_edges, (first + node, edge))?;
            }
            meter.spend(1)
        };
        merge(graph, stage, patch, registers, &mut best_edges[first..], note_late_edge)?;
        self.last_has_score = best_edges.last() != Some(&0);
        Ok(nodes)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        best_of([(0, self.last_has_score.then_some(self.registers[register]))].into_iter(), meter)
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

    #[inline]
    fn coast(&self, graph: &G, node: Node, traced: usize, layers: usize, run: &mut Vec<G::Element>) -> Node {
        if G::WIDTH != Some(2) {
            return node;
        }
        let (_, layers_before) = self.best_edges[..=traced].as_rchunks();
        let straight = layers_before.iter().rev().take(layers).take_while(|&&[_, bits]| bits == 1);
        graph.follow_first_edges(node, straight.count(), run)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter.copy(&self.registers)
    }

    fn restore(&mut self, registers: Self::Registers) {
        self.registers = registers;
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
