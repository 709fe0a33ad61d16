//! The table for a pass in which no node has two states: one score for each, and a mark of the edges that
//! gave it.

pub mod grid;
mod merge;
mod trace;
mod with_state;

use crate::fault::{Fallible, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::relaxation::extends;
use crate::stage::score::Score;
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::table::traced::Traced;
use crate::table::{Cell, Patch, Table, Winners, best_of};
use merge::{BATCH, Lead, Register, fill_few, merge_many};
use smallvec::SmallVec;
use trace::Leaders;

pub struct OneCell<'s, X, St: Stage<X>> {
    stage: &'s St,
    registers: Vec<Register<St::Score>>,
    /// Beside the registers, unless the start is the only state.
    states: Vec<St::State>,
    /// Where edges are few, bit `e` of a node's byte says that edge `e` is best.
    best_edges: Vec<u8>,
    leaders: Leaders,
    batch_ties: SmallVec<[u32; 16]>,
}

impl<'s, X, St: Stage<X>> OneCell<'s, X, St> {
    pub fn new(stage: &'s St, start: St::State) -> Self {
        let (registers, best_edges, leaders, batch_ties) = Default::default();
        Self { stage, registers, states: vec![start], best_edges, leaders, batch_ties }
    }

    fn state(&self, register: usize) -> &St::State {
        &self.states[if St::FOLDS > 0 { register } else { 0 }]
    }
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for OneCell<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = (Vec<Register<St::Score>>, Vec<St::State>);

    const PATCH: usize = 4096;

    fn kind(&self) -> TableKind {
        TableKind::OneCell
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        if const { St::FOLDS > 0 } {
            let filler = self.states[0].clone();
            meter.pad(&mut self.states, registers, filler)?;
        }
        meter.pad(&mut self.registers, registers, Register { score: Score::ZERO, is_live: true })
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let Self { stage, registers, states, best_edges, leaders, batch_ties } = self;
        let nodes = patch.layers.len() * patch.places.len();
        if const { G::HAS_FEW_EDGES && St::FOLDS == 0 } {
            let first = best_edges.len();
            meter.pad(best_edges, first + nodes, 0)?;
            return fill_few(graph, *stage, patch, registers, &mut best_edges[first..]).map(|()| nodes);
        }
        if const { St::FOLDS > 0 } {
            return with_state::fill((graph, patch), *stage, registers, states, leaders, meter)
                .map(|()| nodes);
        }
        for layer in patch.layers {
            for node in patch.places.clone().map(|place| Node::at(layer, place)) {
                let (positions, mut lead, mut done) = (index(graph.positions(node))? as usize, Lead::NONE, 0);
                if batch_ties.len() < positions.min(BATCH) {
                    batch_ties.resize(positions.next_multiple_of(16).min(BATCH), 0);
                }
                while done < positions {
                    let batch = done..positions.min(done + BATCH.min(meter.allowance()));
                    let tied =
                        merge_many(graph, *stage, (node, batch.clone()), &mut lead, registers, batch_ties)?;
                    for &position in &batch_ties[..tied] {
                        leaders.add_tie(position, meter)?;
                    }
                    meter.spend(batch.len())?;
                    done = batch.end;
                }
                registers[graph.register(node)] = lead.best;
                leaders.end_node(lead.position as u32, meter)?;
            }
        }
        Ok(nodes)
    }

    fn extends(&self, register: usize, copies: (G::Element, usize)) -> bool {
        !St::FILTERS
            || self.registers[register].is_live
                && extends(self.stage, [self.state(register)].into_iter(), (copies.0, 1))
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<St::Score>> {
        let Register { score, is_live } = self.registers[register];
        let passes = is_live && self.stage.accepts::<WHOLE>(self.state(register));
        best_of(passes.then_some((0, score)).into_iter(), meter)
    }

    #[inline(always)]
    fn predecessors(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        _: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        let traced = traced.number::<G>(cell.node);
        if const { G::HAS_FEW_EDGES && St::FOLDS == 0 } {
            let bits = self.best_edges[traced];
            return graph.numbered_edges(
                cell.node,
                #[inline(always)]
                |number, edge| {
                    if bits >> number & 1 != 0 {
                        visit(edge, 0);
                    }
                    Ok(())
                },
            );
        }
        let (mut wanted, mut ties) = self.leaders.of(traced);
        let positions = wanted as usize..ties.last().map_or(wanted, |tie| tie.1) as usize + 1;
        graph.edges_at(cell.node, positions, |position, edge| {
            if position == wanted as usize {
                wanted = ties.split_off_first().map_or(0, |tie| tie.1);
                visit(edge, 0);
            }
            Ok(())
        })
    }

    #[inline]
    fn follow_straight(
        &self,
        graph: &G,
        node: Node,
        traced: &Traced,
        layers: usize,
        run: &mut Vec<G::Element>,
    ) -> Node {
        if G::WIDTH != Some(2) {
            return node;
        }
        let (_, layers_before) = self.best_edges[..=traced.number::<G>(node)].as_rchunks();
        let straight = layers_before.iter().rev().take(layers).take_while(|&&[_, bits]| bits == 1);
        graph.follow_first_edges(node, straight.count(), run)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        Ok((meter.copy(&self.registers)?, meter.copy(&self.states)?))
    }

    fn restore(&mut self, (registers, states): Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.free(std::mem::replace(&mut self.registers, registers));
        meter.free(std::mem::replace(&mut self.states, states));
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        bytes_of(&self.registers) + bytes_of(&self.states)
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.best_edges.len() + self.leaders.bytes()
    }

    #[inline]
    fn forget(&mut self, _: &mut Meter<'_>) -> Fallible {
        self.best_edges.clear();
        self.leaders.clear();

        Ok(())
    }
}
