//! The table for a small state machine: at most 256 states in the whole run, and the same moves
//! between them from layer to layer. The moves are learnt once, and then only checked.
//!
//! A state's slot is its number. The graph must be a chain.

mod trace;
mod wiring;

use super::{Cell, Patch, Table, Winners, best_of, visit_found};
use crate::error::{Fallible, Fault};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use std::ops::Range;
use trace::Trace;
use wiring::{ByState, MOST_STATES, StateSet, Wiring, members};

/// Learning a layer costs about this many layers that need only be checked.
const LAYERS_PER_LESSON: usize = 8;

#[derive(Clone)]
pub struct Register<W> {
    live: StateSet,
    scores: Box<ByState<W>>,
}

pub struct Small<'s, X, St: Stage<X>> {
    stage: &'s St,
    wiring: Wiring<St::State>,
    register: Register<St::Score>,
    building: Box<ByState<St::Score>>,
    trace: Trace,
    found: Vec<(u32, u32)>,
    /// The lessons that met no new state.
    lessons: usize,
    layers_done: usize,
}

impl<'s, X: Copy, St: Stage<X>> Small<'s, X, St> {
    pub fn new(stage: &'s St, start: St::State, meter: &mut Meter<'_>) -> Fallible<Self> {
        meter.charge(2 * size_of::<ByState<St::Score>>())?;
        let building = Box::new([Score::ZERO; MOST_STATES]);
        let register = Register { live: [1, 0, 0, 0], scores: building.clone() };
        let (wiring, (trace, found)) = (Wiring::new(&start, meter)?, Default::default());
        Ok(Self { stage, wiring, register, building, trace, found, lessons: 0, layers_done: 0 })
    }

    #[cold]
    fn learn(&mut self, graph: &impl Graph<Element = X>, node: Node, meter: &mut Meter<'_>) -> Fallible {
        let known = self.wiring.states.len();
        self.wiring.restart(self.register.live, meter);
        graph.edges(node, |edge| self.wiring.add_edge(self.stage, edge.element, meter))?;
        // A layer swept again from a checkpoint has been judged already.
        self.lessons += usize::from(node.layer > self.layers_done && self.wiring.states.len() == known);
        let is_erratic = self.lessons > 16 + self.layers_done / LAYERS_PER_LESSON;
        if is_erratic && !meter.tuning().forces(TableKind::Small) { Err(Fault::Unsuited) } else { Ok(()) }
    }

    /// Fills layers for as long as the wiring holds, and gives the next layer.
    #[inline(never)]
    fn run(
        &mut self,
        graph: &impl Graph<Element = X>,
        layers: Range<usize>,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let Self { stage, wiring, register, building, trace, .. } = self;
        let steps = wiring.steps();
        let filled = trace.add_nodes(
            layers.len(),
            meter,
            #[inline(always)]
            |winners, ties, meter| {
                for (done, layer) in layers.clone().enumerate() {
                    ties.reserve(steps, meter)?;
                    let step = (graph, Node::at(layer, 0), *stage);
                    let outputs = (&mut **building, &mut winners[done * wiring.contests..], &mut *ties);
                    // Slow steps leave little allowance.
                    let sent = if meter.allowance() < steps / 4 {
                        wiring.send_slowly(step, &register.scores, outputs, meter)
                    } else {
                        wiring
                            .send(step, &register.scores, outputs, || Ok(()))
                            .and_then(|()| meter.spend(steps))
                    };
                    match sent {
                        Ok(()) => std::mem::swap(&mut register.scores, building),
                        Err(Fault::Unsuited) => return Ok(done),
                        Err(fault) => return Err(fault),
                    }
                }
                Ok(layers.len())
            },
        )?;
        Ok(layers.start + filled)
    }
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for Small<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = Register<St::Score>;

    const KIND: TableKind = TableKind::Small;
    const PATCH: usize = 64;

    fn widen(&mut self, _: usize, _: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    fn fill(&mut self, graph: &G, Patch { mut layers, .. }: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let (mut cells, mut is_stale) = (0, false);
        while !layers.is_empty() {
            let is_fresh = is_stale || self.wiring.sources != self.register.live;
            if is_fresh {
                self.learn(graph, Node::at(layers.start, 0), meter)?;
            }
            let Wiring { sources, targets, contests, .. } = self.wiring;
            if is_fresh || self.trace.is_empty() {
                self.trace.begin_era(&self.wiring.routes[..self.wiring.states.len()], contests, meter)?;
            }
            let end = if sources == targets { layers.end } else { layers.start + 1 };
            let next = self.run(graph, layers.start..end, meter)?;
            if next > layers.start {
                self.register.live = targets;
                cells += (next - layers.start)
                    * targets.iter().map(|word| word.count_ones() as usize).sum::<usize>();
            } else if is_fresh {
                // Only an impure step can differ from what it did just now.
                return Err(Fault::Unsuited);
            }
            (layers.start, is_stale) = (next, next < end);
            self.layers_done = self.layers_done.max(next - 1);
        }
        Ok(cells)
    }

    fn winners(&self, _: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        let accepted = members(self.register.live)
            .filter(|&number| self.stage.accepts(&self.wiring.states[usize::from(number)]));
        best_of(
            accepted.map(|number| (number.into(), Some(self.register.scores[usize::from(number)]))),
            meter,
        )
    }

    #[inline(always)]
    fn ways(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: usize,
        _: &mut Meter<'_>,
        visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        self.trace.ways(traced, cell.slot, |edge, slot| self.found.push((edge, slot)));
        visit_found(graph, cell.node, &mut self.found, visit)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter.charge(size_of::<ByState<St::Score>>()).map(|()| self.register.clone())
    }

    fn restore(&mut self, registers: Self::Registers) {
        self.register = registers;
    }

    fn register_bytes(&self) -> usize {
        size_of::<ByState<St::Score>>()
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.trace.bytes()
    }

    fn forget(&mut self) {
        self.trace.clear();
    }
}
