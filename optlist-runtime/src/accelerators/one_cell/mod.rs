//! The table for a pass in which no node has two states: one score for each, and a mark of the edges that
//! gave it.

pub mod grid;
mod merge;

use crate::fault::{Fallible, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::relaxation::extends;
use crate::stage::score::Score;
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::table::traced::Traced;
use crate::table::{Cell, Patch, Table, Winners, best_of};
use merge::{BATCH, Lead, Register, fill_few, merge_many, merge_with_state};

/// Set beside a leader that has ties.
const TIED: u32 = 1 << 31;
pub struct OneCell<'s, X, St: Stage<X>> {
    stage: &'s St,
    registers: Vec<Register<St::Score>>,
    /// Beside the registers, unless the start is the only state.
    states: Vec<St::State>,
    /// Where edges are few, bit `e` of a node's byte says that edge `e` is best.
    best_edges: Vec<u8>,
    /// Where they are many, each node has the position of its first best edge, and the rest as `(node, position)`.
    leaders: Vec<u32>,
    ties: Vec<(usize, u32)>,
    batch_ties: Vec<u32>,
}

impl<'s, X, St: Stage<X>> OneCell<'s, X, St> {
    pub fn new(stage: &'s St, start: St::State) -> Self {
        let (registers, best_edges, leaders, ties) = Default::default();
        Self { stage, registers, states: vec![start], best_edges, leaders, ties, batch_ties: Vec::new() }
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
        let Self { stage, registers, states, best_edges, leaders, ties, batch_ties } = self;
        let nodes = patch.layers.len() * patch.places.len();
        if const { G::HAS_FEW_EDGES && St::FOLDS == 0 } {
            let first = best_edges.len();
            meter.pad(best_edges, first + nodes, 0)?;
            return fill_few(graph, *stage, patch, registers, &mut best_edges[first..]).map(|()| nodes);
        }
        meter.reserve(leaders, nodes)?;

        for layer in patch.layers {
            for node in patch.places.clone().map(|place| Node::at(layer, place)) {
                let (positions, old_ties) = (index(graph.positions(node))? as usize, ties.len());
                let (mut lead, mut state, mut done) = (Lead::NONE, None, 0);
                if batch_ties.len() < positions.min(BATCH) {
                    meter.pad(batch_ties, positions.next_multiple_of(32).min(BATCH), 0)?;
                }
                while done < positions {
                    let batch = done..positions.min(done + BATCH.min(meter.allowance()));
                    let edges = (node, batch.clone());
                    let tied = if const { St::FOLDS > 0 } {
                        merge_with_state(
                            (graph, *stage),
                            edges,
                            (&mut lead, &mut state),
                            (registers, states),
                            batch_ties,
                        )?
                    } else {
                        merge_many(graph, *stage, edges, &mut lead, registers, batch_ties)?
                    };
                    if lead.position >= done {
                        ties.truncate(old_ties);
                    }
                    batch_ties[..tied]
                        .iter()
                        .try_for_each(|&position| meter.push(ties, (leaders.len(), position)))?;
                    meter.spend(batch.len())?;
                    done = batch.end;
                }
                registers[graph.register(node)] = lead.best;
                if let Some(state) = state {
                    states[graph.register(node)] = state;
                }
                leaders.push(lead.position as u32 | if ties.len() > old_ties { TIED } else { 0 });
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
        best_of(&mut passes.then_some((0, score)).into_iter(), meter)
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
        let (leader, mut ties) = (self.leaders[traced], &self.ties[..0]);
        if leader & TIED != 0 {
            ties = &self.ties[self.ties.partition_point(|tie| tie.0 < traced)
                ..self.ties.partition_point(|tie| tie.0 <= traced)];
        }
        let mut wanted = leader & !TIED;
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
        self.best_edges.len() + size_of_val(&self.leaders[..]) + size_of_val(&self.ties[..])
    }

    #[inline]
    fn forget(&mut self, _: &mut Meter<'_>) -> Fallible {
        self.best_edges.clear();
        self.leaders.clear();
        self.ties.clear();
        Ok(())
    }
}
