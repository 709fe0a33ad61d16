//! The cells of a vector row, which do not depend on the spec's types.

use super::layout::{Layout, Shift};
use super::trace::{STRETCH, Trace};
use crate::error::Fallible;
use crate::meter::{Meter, bytes_of};
use crate::store::kernel::{Backend, Lane};
use std::mem;
use std::ops::Range;

/// One edge: where it comes from, what it adds to each sum, and its weight.
#[derive(Clone, Copy)]
pub struct Move<'a, L> {
    pub register: usize,
    pub addends: &'a [i64],
    pub weight: L,
}

impl<L: Lane> Move<'_, L> {
    #[inline]
    fn changes_nothing(&self) -> bool {
        self.weight == L::default() && self.addends.iter().all(|&addend| addend == 0)
    }
}

#[derive(Default)]
pub struct Register<L> {
    pub lanes: Vec<L>,
    /// For each line, the places outside which every lane is vacant.
    live: Vec<Range<usize>>,
}

impl<L: Lane> Register<L> {
    pub fn copy(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        Ok(Self { lanes: meter.copy(&self.lanes)?, live: meter.copy(&self.live)? })
    }

    #[inline]
    fn enliven(&mut self, line: usize, places: &Range<usize>) {
        let live = &mut self.live[line];
        *live = if live.start >= live.end {
            places.clone()
        } else {
            live.start.min(places.start)..live.end.max(places.end)
        };
    }
}

pub struct Lanes<'g, L> {
    pub layout: &'g Layout,
    pub registers: Vec<Register<L>>,
    building: Register<L>,
    /// The register that `building` starts as. Each stretch is copied just before use, while in cache.
    carried: Option<usize>,
    pub trace: Trace,
}

/// Where an edge's offers go.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Building,
    OwnSource,
    /// Its own source too, and on again from where they land.
    Onward,
}

/// Cuts `places` where stretches meet.
#[inline]
fn stretches(places: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let numbers = places.start / STRETCH..places.end.div_ceil(STRETCH);
    numbers.map(move |number| places.start.max(number * STRETCH)..places.end.min((number + 1) * STRETCH))
}

impl<'g, L: Lane> Lanes<'g, L> {
    pub fn new(layout: &'g Layout, backend: Backend) -> Self {
        let (registers, building) = Default::default();
        Self { layout, registers, building, carried: None, trace: Trace::new(layout, backend) }
    }

    pub fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        while self.registers.len() < registers {
            self.blank(meter)?;
            if self.registers.is_empty() {
                let (line, place) = self.layout.locate(self.layout.origin());
                self.building.lanes[self.layout.origin()] = L::default();
                self.building.enliven(line, &(place..place + 1));
            }
            meter.push(&mut self.registers, mem::take(&mut self.building))?;
        }
        Ok(())
    }

    pub fn register_bytes(&self) -> usize {
        let own = |register: &Register<L>| bytes_of(&register.lanes) + bytes_of(&register.live);
        bytes_of(&self.registers) + self.registers.iter().map(own).sum::<usize>()
    }

    fn clear(&mut self, carried: Option<usize>) {
        self.building.lanes.clear();
        self.building.live.clear();
        self.carried = carried;
    }

    pub fn blank(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.clear(None);
        meter.pad(&mut self.building.live, self.layout.lines(), 0..0)?;
        meter.pad(&mut self.building.lanes, self.layout.cells, L::VACANT)
    }

    /// Visits each line that live lanes land on, with the places. In place, a line comes before its source.
    #[inline(always)]
    fn for_each_landing(
        &mut self,
        edge: Move<'_, L>,
        target: Target,
        mut visit: impl FnMut(&mut Self, usize, Range<usize>, &Shift) -> Fallible,
    ) -> Fallible {
        let (layout, Some(shift)) = (self.layout, self.layout.shift(edge.addends)) else { return Ok(()) };
        let downward = target == Target::OwnSource && shift.lines > 0;
        for turn in 0..layout.lines() {
            let line = if downward { layout.lines() - 1 - turn } else { turn };
            if !layout.reaches(edge.addends, line) {
                continue;
            }
            let sources = &self.registers[edge.register].live[line.wrapping_add_signed(-shift.lines)];
            let moved = |place: usize| place.saturating_add_signed(shift.places).min(layout.line_len());
            let goes_on = target == Target::Onward && shift.lines == 0 && sources.start < sources.end;
            let places = moved(sources.start)..if goes_on { layout.line_len() } else { moved(sources.end) };
            if places.is_empty() {
                continue;
            }
            match target {
                Target::Building => self.building.enliven(line, &places),
                Target::OwnSource | Target::Onward => self.registers[edge.register].enliven(line, &places),
            }
            stretches(places).try_for_each(|places| visit(self, line, places, &shift))?;
        }
        Ok(())
    }

    /// The first edge has nothing to compete with, so it needs no trace.
    pub fn begin(&mut self, edge: Move<'_, L>, meter: &mut Meter<'_>) -> Fallible {
        if edge.changes_nothing() {
            self.clear(Some(edge.register));
            return meter.extend(&mut self.building.live, &self.registers[edge.register].live);
        }
        self.blank(meter)?;
        self.for_each_landing(edge, Target::Building, |row, line, places, shift| {
            let cell = line * row.layout.line_len() + places.start;
            let sources = &row.registers[edge.register].lanes[shift.source_of(cell)..][..places.len()];
            for (held, &source) in row.building.lanes[cell..].iter_mut().zip(sources) {
                *held = source + edge.weight;
            }
            meter.spend(1 + places.len() / 64)
        })
    }

    pub fn offer(&mut self, edge: Move<'_, L>, meter: &mut Meter<'_>) -> Fallible {
        self.trace.begin_edge(meter)?;
        self.for_each_landing(edge, Target::Building, |row, line, places, shift| {
            let (cell, len) = (line * row.layout.line_len() + places.start, places.len());
            row.carry_until(cell + len, meter)?;
            let sources = &row.registers[edge.register].lanes[shift.source_of(cell)..][..len];
            row.trace.relax(
                (line, places.start),
                &mut row.building.lanes[cell..][..len],
                sources,
                edge.weight,
                meter,
            )
        })
    }

    /// Whether the node so far is `register` untouched, and `edge` goes from its lines to other lines.
    pub fn can_end_in_place(&self, register: usize, edge: Move<'_, L>) -> bool {
        let is_untouched = self.carried == Some(register) && self.building.lanes.is_empty();
        is_untouched && edge.register == register && self.layout.changes_line(edge.addends)
    }

    /// Offers a node's last edge with no copy.
    pub fn end_in_place(&mut self, edge: Move<'_, L>, meter: &mut Meter<'_>) -> Fallible {
        self.trace.begin_edge(meter)?;
        self.for_each_landing(edge, Target::OwnSource, |row, line, places, shift| {
            let (cell, len) = (line * row.layout.line_len() + places.start, places.len());
            let source = shift.source_of(cell);
            let lanes =
                row.registers[edge.register].lanes.get_disjoint_mut([cell..cell + len, source..source + len]);
            let [held, sources] = lanes.expect("different lines do not overlap");
            row.trace.relax((line, places.start), held, sources, edge.weight, meter)
        })
    }

    /// Offers an edge from the node to itself, which moves every cell to a later one.
    pub fn end_with_loop(&mut self, edge: Move<'_, L>, meter: &mut Meter<'_>) -> Fallible {
        self.end(edge.register, meter)?;
        self.trace.begin_edge(meter)?;
        self.for_each_landing(edge, Target::Onward, |row, line, places, shift| {
            let cell = line * row.layout.line_len() + places.start;
            let lanes = &mut row.registers[edge.register].lanes[shift.source_of(cell)..cell + places.len()];
            row.trace.relax_onward(
                (line, places.start),
                lanes,
                cell - shift.source_of(cell),
                edge.weight,
                meter,
            )
        })
    }

    pub fn end(&mut self, register: usize, meter: &mut Meter<'_>) -> Fallible {
        self.carry_until(self.layout.cells, meter)?;
        mem::swap(&mut self.registers[register], &mut self.building);
        Ok(())
    }

    fn carry_until(&mut self, end: usize, meter: &mut Meter<'_>) -> Fallible {
        let (Some(register), done) = (self.carried, self.building.lanes.len()) else { return Ok(()) };
        meter.reserve(&mut self.building.lanes, self.layout.cells - done)?;
        meter.extend(&mut self.building.lanes, &self.registers[register].lanes[done..end.max(done)])
    }
}
