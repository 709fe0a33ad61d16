//! The table for states that are all sums. An edge moves every cell by the same distance and adds
//! the same weight, so it is a shift, an add and a max over whole lines, with at most two bits of trace a cell.

pub mod grid;
mod lanes;
mod trace;

use super::kernel::{Backend, Lane};
use super::{Cell, Patch, Table, Winners, best_of, numbered_edges};
use crate::error::{Fallible, Fault};
use crate::graph::{Edge, Graph};
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::{Score, Then};
use crate::stats::TableKind;
use grid::{Grid, weigh};
use lanes::{Lanes, Move, Register};
use smallvec::SmallVec;

pub struct Row<'s, St, L> {
    stage: &'s St,
    addends: Vec<i64>,
    lanes: Lanes<'s, L>,
}

impl<'s, St, L: Lane> Row<'s, St, L> {
    pub fn new(stage: &'s St, grid: &'s Grid, backend: Backend) -> Self {
        Self { stage, addends: vec![0; grid.sums()], lanes: Lanes::new(grid, backend) }
    }
}

impl<G: Graph, St: Stage<G::Element>, L: Lane> Table<G> for Row<'_, St, L> {
    type Score = St::Score;
    type Registers = Vec<Register<L>>;

    const KIND: TableKind = TableKind::VectorRow;

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        self.lanes.widen(registers, meter)
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let (lanes, node, mut edges, mut ended) = (&mut self.lanes, patch.node(), 0, false);
        graph.edges(node, |_| {
            edges += 1;
            Ok(())
        })?;
        lanes.trace.begin_node(meter)?;
        numbered_edges(graph, node, |number, edge| {
            let merit = weigh(self.stage, edge.element, &mut self.addends)?;
            let edge = Move { register: graph.register(edge.from), addends: &self.addends, merit };
            if number == 0 {
                return lanes.begin(edge, meter);
            }
            ended = number + 1 == edges && lanes.can_end_in_place(graph.register(node), edge);
            if ended { lanes.end_in_place(edge, meter) } else { lanes.offer(edge, meter) }
        })?;
        if edges == 0 {
            lanes.blank(meter)?;
        }
        if !ended {
            lanes.end(graph.register(node), meter)?;
        }
        Ok(lanes.grid.cells)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        // The best is found as a merit, so that only the best need fit the score's type.
        let merits = (0..).zip(&self.lanes.registers[register].lanes).map(|(slot, &lane)| {
            let passes = lane.into() >= -L::LARGEST && self.lanes.grid.accepts(slot as usize);
            (slot, passes.then_some(Then::<(), i64, true> { inner: (), sum: lane.into() }))
        });
        let typed = |Winners { score, slots }: Winners<Then<(), i64, true>>| {
            Ok(Winners { score: Score::from_merit(score.sum).ok_or(Fault::Overflow)?, slots })
        };
        best_of(merits, meter)?.into_iter().map(typed).collect()
    }

    fn ways(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: usize,
        _: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        let mut best = SmallVec::<[(Edge<G::Element>, usize); 2]>::new();
        numbered_edges(graph, cell.node, |number, edge| {
            weigh(self.stage, edge.element, &mut self.addends)?;
            let Some(shift) = self.lanes.grid.shift(&self.addends) else { return Ok(()) };
            let (took, tied) = match number {
                // If the first edge missed this live cell, a later one took it.
                0 => (true, false),
                _ => self.lanes.trace.outcome((traced, number), self.lanes.grid.locate(cell.slot as usize)),
            };
            if took {
                best.clear();
            }
            if took || tied {
                best.push((edge, shift.source_of(cell.slot as usize)));
            }
            Ok(())
        })?;
        best.into_iter().for_each(|(edge, slot)| visit(edge, slot as u32));
        Ok(())
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter.copy_each(&self.lanes.registers, Register::copy)
    }

    fn restore(&mut self, registers: Self::Registers) {
        self.lanes.registers = registers;
    }

    fn register_bytes(&self) -> usize {
        self.lanes.register_bytes()
    }

    fn trace_bytes(&self) -> usize {
        self.lanes.trace.bytes()
    }

    fn forget(&mut self) {
        self.lanes.trace.clear();
    }
}
