//! The table for states that are all sums. An edge moves every cell by the same distance and adds
//! the same weight, so it is a shift, an add and a max over whole lines, with two bits of trace a cell.

pub mod grid;

use super::kernel::{Backend, GROUP, Lane, Outcome};
use super::{Cell, Patch, Table, Winners, best_of, numbered_edges};
use crate::error::{Fallible, Fault};
use crate::graph::{Edge, Graph};
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::{Score, Then};
use crate::stats::TableKind;
use grid::{Grid, Shift, weigh};
use smallvec::SmallVec;
use std::mem;

/// The lanes done between two looks at the limits. A multiple of [`GROUP`].
const STRETCH: usize = 1 << 14;

pub struct Row<'s, St, L> {
    stage: &'s St,
    addends: Vec<i64>,
    lanes: Lanes<'s, L>,
}

/// The part of the table that does not depend on the spec.
struct Lanes<'s, L> {
    grid: &'s Grid,
    backend: Backend,
    registers: Vec<Vec<L>>,
    building: Vec<L>,
    /// The register that `building` starts as. Each line is copied just before use, while it is in cache.
    carried: Option<usize>,
    /// For each edge but a node's first: for each line, the groups from where the edge lands.
    outcomes: Vec<Outcome>,
    node_starts: Vec<usize>,
}

impl<'s, St, L: Lane> Row<'s, St, L> {
    pub fn new(stage: &'s St, grid: &'s Grid, backend: Backend) -> Self {
        let (registers, building, outcomes, node_starts) = Default::default();
        Self {
            stage,
            addends: vec![0; grid.sums()],
            lanes: Lanes { grid, backend, registers, building, carried: None, outcomes, node_starts },
        }
    }
}

impl<L: Lane> Lanes<'_, L> {
    fn groups_per_line(&self) -> usize {
        self.grid.line_len().div_ceil(GROUP)
    }

    fn outcomes_per_edge(&self) -> usize {
        self.grid.lines() * self.groups_per_line()
    }

    fn blank(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.building.clear();
        self.carried = None;
        meter.pad(&mut self.building, self.grid.cells, L::VACANT)
    }

    fn carry_until(&mut self, end: usize, meter: &mut Meter<'_>) -> Fallible {
        match self.carried.and_then(|register| self.registers[register].get(self.building.len()..end)) {
            Some(lanes) => meter.extend(&mut self.building, lanes),
            None => Ok(()),
        }
    }

    /// The first edge has nothing to compete with, so it needs no trace.
    fn begin(&mut self, register: usize, addends: &[i64], merit: i64, meter: &mut Meter<'_>) -> Fallible {
        let weight = L::narrow(merit);
        if merit == 0 && addends.iter().all(|&addend| addend == 0) {
            self.building.clear();
            self.carried = Some(register);
            return meter.reserve(&mut self.building, self.grid.cells);
        }
        self.blank(meter)?;
        self.stretches(register, addends, meter, |held, source, _, _| {
            held.iter_mut().zip(source).for_each(|(held, &source)| *held = source + weight);
        })
    }

    fn offer(&mut self, register: usize, addends: &[i64], merit: i64, meter: &mut Meter<'_>) -> Fallible {
        let (start, backend) = (self.outcomes.len(), self.backend);
        let end = start + self.outcomes_per_edge();
        meter.pad(&mut self.outcomes, end, Outcome::default())?;
        self.stretches(register, addends, meter, |held, source, outcomes, group| {
            L::relax(backend, held, source, L::narrow(merit), &mut outcomes[start + group..]);
        })
    }

    /// Visits the lanes that the shift lands on, their sources, and the first one's group in the edge's trace.
    fn stretches(
        &mut self,
        register: usize,
        addends: &[i64],
        meter: &mut Meter<'_>,
        visit: impl Fn(&mut [L], &[L], &mut [Outcome], usize),
    ) -> Fallible {
        let Some(shift) = self.grid.shift(addends) else { return Ok(()) };
        let (places, groups) = (&shift.along_line, self.groups_per_line());
        let grid = self.grid;
        for line in (0..grid.lines()).filter(|&line| grid.reaches(addends, line)) {
            let mut done = 0;
            while done < places.len() {
                let len = STRETCH.min(places.len() - done);
                let cell = line * self.grid.line_len() + places.start + done;
                self.carry_until(cell + len, meter)?;
                let source = &self.registers[register][shift.source_of(cell)..][..len];
                let group = line * groups + done / GROUP;
                visit(&mut self.building[cell..][..len], source, &mut self.outcomes, group);
                meter.spend(1 + len / 64)?;
                done += len;
            }
        }
        Ok(())
    }

    /// Whether the edge numbered `number`, not the first, took `cell`, and whether it tied it.
    fn outcome(&self, traced: usize, number: usize, shift: &Shift, cell: usize) -> (bool, bool) {
        let (line, place) = (cell / self.grid.line_len(), cell % self.grid.line_len());
        if !shift.along_line.contains(&place) {
            return (false, false);
        }
        let lane = place - shift.along_line.start;
        let start = self.node_starts[traced] + (number - 1) * self.outcomes_per_edge();
        let Outcome { took, tied } = self.outcomes[start + line * self.groups_per_line() + lane / GROUP];
        (took >> (lane % GROUP) & 1 == 1, tied >> (lane % GROUP) & 1 == 1)
    }

    fn best(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<Then<(), i64, true>>>> {
        let scored = (0..).zip(&self.registers[register]).map(|(slot, &lane)| {
            let passes = lane.into() >= -L::LARGEST && self.grid.accepts(slot as usize);
            (slot, passes.then_some(Then { inner: (), sum: lane.into() }))
        });
        best_of(scored, meter)
    }
}

impl<G: Graph, St: Stage<G::Element>, L: Lane> Table<G> for Row<'_, St, L> {
    type Score = St::Score;
    type Registers = Vec<Vec<L>>;

    const KIND: TableKind = TableKind::VectorRow;

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        let lanes = &mut self.lanes;
        while lanes.registers.len() < registers {
            lanes.blank(meter)?;
            if lanes.registers.is_empty() {
                lanes.building[lanes.grid.origin()] = L::narrow(0);
            }
            meter.push(&mut lanes.registers, mem::take(&mut lanes.building))?;
        }
        Ok(())
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let node = patch.node();
        let (lanes, mut has_edges) = (&mut self.lanes, false);
        meter.push(&mut lanes.node_starts, lanes.outcomes.len())?;
        graph.edges(node, |edge| {
            let merit = weigh(self.stage, edge.element, &mut self.addends)?;
            if mem::replace(&mut has_edges, true) {
                lanes.offer(graph.register(edge.from), &self.addends, merit, meter)
            } else {
                lanes.begin(graph.register(edge.from), &self.addends, merit, meter)
            }
        })?;
        if !has_edges {
            lanes.blank(meter)?;
        }
        lanes.carry_until(lanes.grid.cells, meter)?;
        mem::swap(&mut lanes.registers[graph.register(node)], &mut lanes.building);
        Ok(lanes.grid.cells)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        let typed = |Winners { score, slots }: Winners<Then<(), i64, true>>| {
            Ok(Winners { score: Score::from_merit(score.sum).ok_or(Fault::Overflow)?, slots })
        };
        self.lanes.best(register, meter)?.into_iter().map(typed).collect()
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
                _ => self.lanes.outcome(traced, number, &shift, cell.slot as usize),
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

    fn registers(&mut self) -> &mut Self::Registers {
        &mut self.lanes.registers
    }

    fn register_bytes(&self) -> usize {
        bytes_of(&self.lanes.registers) + self.lanes.registers.iter().map(bytes_of).sum::<usize>()
    }

    fn trace_bytes(&self) -> usize {
        size_of_val(&self.lanes.outcomes[..]) + size_of_val(&self.lanes.node_starts[..])
    }

    fn forget(&mut self) {
        self.lanes.outcomes.clear();
        self.lanes.node_starts.clear();
    }
}
