//! The table for a pass with no state: one score, and a byte of trace, for each node.

use super::{Cell, Patch, Table, Winners, best_of, numbered_edges};
use crate::error::{Fallible, Fault};
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use std::cmp::Ordering;
use std::hint::select_unpredictable;

/// Bit `e` of a node's byte says that edge `e` is best. The top bit stands for all later edges.
const OWN_BITS: usize = 7;

pub struct OneCell<'s, X, St: Stage<X>> {
    stage: &'s St,
    /// With no filter, every node that an edge comes from has a score.
    registers: Vec<St::Score>,
    last_has_score: bool,
    best_edges: Vec<u8>,
    /// The best among the later edges, as `(traced node, edge)`, ascending.
    late_edges: Vec<(usize, usize)>,
}

impl<'s, X, St: Stage<X>> OneCell<'s, X, St> {
    pub fn new(stage: &'s St) -> Self {
        let (registers, best_edges, late_edges) = Default::default();
        Self { stage, registers, last_has_score: true, best_edges, late_edges }
    }
}

/// Fills a patch. A function of its own, so that its slices are known not to alias.
#[inline(never)]
fn merge<G: Graph, St: Stage<G::Element>>(
    graph: &G,
    stage: &St,
    patch: Patch,
    registers: &mut [St::Score],
    best_edges: &mut [u8],
    mut note_late_edge: impl FnMut(usize, usize, Ordering) -> Fallible,
) -> Fallible {
    let Some(state) = stage.start() else { return Ok(()) };
    let (registers, mut done) = (&mut registers[..graph.registers()], 0);
    for_each_node::<G>(
        patch,
        #[inline(always)]
        |node| {
            let (mut best, mut bits) = (St::Score::ZERO, 0_u32);
            numbered_edges(
                graph,
                node,
                #[inline(always)]
                |number, edge| {
                    let mut offer = registers[graph.register(edge.from)];
                    if let Some(element) = edge.element
                        && let Some((_, weight)) = stage.step(&state, element)?
                    {
                        let Some(sum) = offer.plus(weight) else { return Err(offer.fault(weight)) };
                        offer = sum;
                    }
                    let (better, worse) = (number == 0 || offer.beats(best), number > 0 && best.beats(offer));
                    best = select_unpredictable(better, offer, best);
                    bits =
                        bits & u32::from(better).wrapping_sub(1) | u32::from(!worse) << number.min(OWN_BITS);
                    if number >= OWN_BITS { note_late_edge(done, number, better.cmp(&worse)) } else { Ok(()) }
                },
            )?;
            (registers[graph.register(node)], best_edges[done]) = (best, bits as u8);
            done += 1;
            Ok(())
        },
    )
}

/// Spells out a layer of two nodes, so that each is compiled for its own place.
#[inline(always)]
fn for_each_node<G: Graph>(patch: Patch, mut visit: impl FnMut(Node) -> Fallible) -> Fallible {
    if G::WIDTH == Some(2) {
        // The first layer is apart, so that the loop need not ask whether an edge is from the origin.
        if patch.layers.start == 1 {
            (0..2).try_for_each(|place| visit(Node::at(1, place)))?;
        }
        for layer in patch.layers.start.max(2)..patch.layers.end {
            visit(Node::at(layer, 0))?;
            visit(Node::at(layer, 1))?;
        }
        return Ok(());
    }
    for layer in patch.layers {
        for place in G::WIDTH.map_or(patch.places.clone(), |width| 0..width) {
            visit(Node::at(layer, place))?;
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
        merge(graph, *stage, patch, registers, &mut best_edges[first..], note_late_edge)?;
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
    fn coast(
        &self,
        graph: &G,
        mut node: Node,
        traced: usize,
        layers: usize,
        run: &mut Vec<G::Element>,
    ) -> Node {
        let Some(width) = G::WIDTH else { return node };
        for _ in
            self.best_edges[..=traced].iter().rev().step_by(width).take(layers).take_while(|&&bits| bits == 1)
        {
            let (before, mut first) = (Node::at(node.layer - 1, node.place), None);
            let _stopped = graph.edges(
                node,
                #[inline(always)]
                |edge| {
                    first = Some(edge);
                    Err(Fault::Unsuited)
                },
            );
            let Some(edge) = first.filter(|edge| edge.from == before) else { break };
            if let Some(element) = edge.element {
                run.push(element);
            }
            node = before;
        }
        node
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
