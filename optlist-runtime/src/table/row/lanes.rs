//! The part of a vector row that does not depend on the spec: its cells and its trace.

use super::grid::{Grid, Shift};
use crate::error::{Fallible, index};
use crate::meter::{Meter, bytes_of};
use crate::table::kernel::{Backend, GROUP, Lane, Outcome};
use std::mem;

/// Lines are worked, and traced, in stretches of this many lanes.
const STRETCH: usize = 2048;
/// In place of a stretch's outcomes: every offer there lost.
const ALL_LOST: u32 = u32::MAX;

/// One edge: where it comes from, what it adds to each sum, and its merit.
#[derive(Clone, Copy)]
pub struct Move<'a> {
    pub register: usize,
    pub addends: &'a [i64],
    pub merit: i64,
}

impl Move<'_> {
    #[inline]
    fn changes_nothing(&self) -> bool {
        self.merit == 0 && self.addends.iter().all(|&addend| addend == 0)
    }
}

pub struct Lanes<'g, L> {
    pub grid: &'g Grid,
    pub registers: Vec<Vec<L>>,
    building: Vec<L>,
    /// The register that `building` starts as. Each stretch is copied just before use, while in cache.
    carried: Option<usize>,
    pub trace: Trace,
}

pub struct Trace {
    backend: Backend,
    /// For each edge but a node's first, and each stretch from where it lands: its first outcome.
    stretches: Vec<u32>,
    outcomes: Vec<Outcome>,
    first_stretches: Vec<usize>,
    scratch: [Outcome; STRETCH / GROUP],
}

/// The cells that an edge lands on in one stretch.
struct Landing {
    number: usize,
    cell: usize,
    len: usize,
}

fn stretches_per_line(grid: &Grid) -> usize {
    grid.line_len().div_ceil(STRETCH)
}

/// In place, a line is visited before the line it comes from.
#[inline(always)]
fn for_each_landing(
    grid: &Grid,
    addends: &[i64],
    in_place: bool,
    mut visit: impl FnMut(Landing, &Shift) -> Fallible,
) -> Fallible {
    let Some(shift) = grid.shift(addends) else { return Ok(()) };
    let downward = in_place && shift.distance > 0;
    for turn in 0..grid.lines() {
        let line = if downward { grid.lines() - 1 - turn } else { turn };
        if !grid.reaches(addends, line) {
            continue;
        }
        for stretch in 0..shift.along_line.len().div_ceil(STRETCH) {
            let start = shift.along_line.start + stretch * STRETCH;
            let (number, len) =
                (line * stretches_per_line(grid) + stretch, STRETCH.min(shift.along_line.end - start));
            visit(Landing { number, cell: line * grid.line_len() + start, len }, &shift)?;
        }
    }
    Ok(())
}

impl<'g, L: Lane> Lanes<'g, L> {
    pub fn new(grid: &'g Grid, backend: Backend) -> Self {
        let (registers, building, stretches, outcomes, first_stretches) = Default::default();
        let scratch = [Outcome::default(); STRETCH / GROUP];
        let trace = Trace { backend, stretches, outcomes, first_stretches, scratch };
        Self { grid, registers, building, carried: None, trace }
    }

    pub fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        while self.registers.len() < registers {
            self.blank(meter)?;
            if self.registers.is_empty() {
                self.building[self.grid.origin()] = L::narrow(0);
            }
            meter.push(&mut self.registers, mem::take(&mut self.building))?;
        }
        Ok(())
    }

    pub fn register_bytes(&self) -> usize {
        bytes_of(&self.registers) + self.registers.iter().map(bytes_of).sum::<usize>()
    }

    pub fn blank(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.building.clear();
        self.carried = None;
        meter.pad(&mut self.building, self.grid.cells, L::VACANT)
    }

    /// The first edge has nothing to compete with, so it needs no trace.
    pub fn begin(&mut self, edge: Move<'_>, meter: &mut Meter<'_>) -> Fallible {
        if edge.changes_nothing() {
            self.building.clear();
            self.carried = Some(edge.register);
            return Ok(());
        }
        self.blank(meter)?;
        for_each_landing(self.grid, edge.addends, false, |Landing { cell, len, .. }, shift| {
            let sources = &self.registers[edge.register][shift.source_of(cell)..][..len];
            for (held, &source) in self.building[cell..].iter_mut().zip(sources) {
                *held = source + L::narrow(edge.merit);
            }
            meter.spend(1 + len / 64)
        })
    }

    pub fn offer(&mut self, edge: Move<'_>, meter: &mut Meter<'_>) -> Fallible {
        let first = self.trace.begin_edge(self.grid, meter)?;
        for_each_landing(self.grid, edge.addends, false, |Landing { number, cell, len }, shift| {
            self.carry_until(cell + len, meter)?;
            let sources = &self.registers[edge.register][shift.source_of(cell)..][..len];
            self.trace.relax(first + number, &mut self.building[cell..][..len], sources, edge.merit, meter)
        })
    }

    /// Whether the node so far is `register` untouched, and `edge` goes from its lines to other lines.
    pub fn can_end_in_place(&self, register: usize, edge: Move<'_>) -> bool {
        let is_untouched = self.carried == Some(register) && self.building.is_empty();
        is_untouched && edge.register == register && self.grid.changes_line(edge.addends)
    }

    /// Offers a node's last edge with no copy.
    pub fn end_in_place(&mut self, edge: Move<'_>, meter: &mut Meter<'_>) -> Fallible {
        let first = self.trace.begin_edge(self.grid, meter)?;
        for_each_landing(self.grid, edge.addends, true, |Landing { number, cell, len }, shift| {
            let source = shift.source_of(cell);
            let lanes =
                self.registers[edge.register].get_disjoint_mut([cell..cell + len, source..source + len]);
            let [held, sources] = lanes.expect("different lines do not overlap");
            self.trace.relax(first + number, held, sources, edge.merit, meter)
        })
    }

    pub fn end(&mut self, register: usize, meter: &mut Meter<'_>) -> Fallible {
        self.carry_until(self.grid.cells, meter)?;
        mem::swap(&mut self.registers[register], &mut self.building);
        Ok(())
    }

    fn carry_until(&mut self, end: usize, meter: &mut Meter<'_>) -> Fallible {
        let (Some(register), done) = (self.carried, self.building.len()) else { return Ok(()) };
        meter.reserve(&mut self.building, self.grid.cells - done)?;
        meter.extend(&mut self.building, &self.registers[register][done..end.max(done)])
    }
}

impl Trace {
    pub fn begin_node(&mut self, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.first_stretches, self.stretches.len())
    }

    fn begin_edge(&mut self, grid: &Grid, meter: &mut Meter<'_>) -> Fallible<usize> {
        let first = self.stretches.len();
        meter
            .pad(&mut self.stretches, first + grid.lines() * stretches_per_line(grid), ALL_LOST)
            .map(|()| first)
    }

    #[inline]
    fn relax<L: Lane>(
        &mut self,
        stretch: usize,
        held: &mut [L],
        sources: &[L],
        merit: i64,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let outcomes = &mut self.scratch[..held.len().div_ceil(GROUP)];
        L::relax(self.backend, held, sources, L::narrow(merit), outcomes);
        if !Outcome::all_lost(outcomes) {
            self.stretches[stretch] = index(self.outcomes.len())?;
            meter.extend(&mut self.outcomes, outcomes)?;
        }
        meter.spend(1 + held.len() / 64)
    }

    /// Whether the node's edge numbered `edge`, not the first, took `cell`, and whether it tied it.
    pub fn outcome(
        &self,
        grid: &Grid,
        (traced, edge): (usize, usize),
        shift: &Shift,
        cell: usize,
    ) -> (bool, bool) {
        let (line, place) = (cell / grid.line_len(), cell % grid.line_len());
        if !shift.along_line.contains(&place) {
            return (false, false);
        }
        let (lane, lines_before) = (place - shift.along_line.start, (edge - 1) * grid.lines() + line);
        let first = self.stretches
            [self.first_stretches[traced] + lines_before * stretches_per_line(grid) + lane / STRETCH];
        if first == ALL_LOST {
            return (false, false);
        }
        let Outcome { took, tied } = self.outcomes[first as usize + lane % STRETCH / GROUP];
        (took >> (lane % GROUP) & 1 == 1, tied >> (lane % GROUP) & 1 == 1)
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.stretches[..])
            + size_of_val(&self.outcomes[..])
            + size_of_val(&self.first_stretches[..])
    }

    pub fn clear(&mut self) {
        self.stretches.clear();
        self.outcomes.clear();
        self.first_stretches.clear();
    }
}
