//! The table for one integer state that fills a range: an array of scores, indexed by the state.

mod relax;
mod runs;
mod span;

use super::kernel::Backend;
use super::log::Log;
use super::{Cell, Patch, Table, Winners, best_of, numbered_edges};
use crate::error::{Fallible, Fault};
use crate::graph::{Edge, Graph};
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use relax::{Frame, LARGEST, Move, relax};
use span::Span;
use std::mem;

/// A state's slot is its distance from the start state, plus this.
const START_SLOT: i64 = 1 << 30;
const LEAST_SLACK: usize = 1024;

pub struct Indexed<'s, St> {
    stage: &'s St,
    start: i64,
    /// A span this short is never too sparse.
    slack: usize,
    backend: Backend,
    registers: Vec<Span>,
    building: Span,
    /// The register that `building` is a copy of, after a node at which every offer lost.
    copied: Option<usize>,
    log: Log,
}

/// The range of these states, if they fill it well enough to be better off here than hashed.
pub fn range_filled(ordinals: impl ExactSizeIterator<Item = Option<i64>> + Clone) -> Option<usize> {
    let (live, least, most) = (ordinals.len(), ordinals.clone().min()??, ordinals.max()??);
    usize::try_from(most.abs_diff(least)).ok().filter(|range| live >= 32 && range / 4 < live)
}

impl<'s, St> Indexed<'s, St> {
    /// The states are known to fill `range` in time, however sparse they start.
    pub fn new(stage: &'s St, start: i64, range: usize, backend: Backend) -> Fallible<Self> {
        if start.unsigned_abs() > LARGEST {
            return Err(Fault::Unsuited);
        }
        let (slack, (registers, building, log)) =
            (range.saturating_mul(4).max(LEAST_SLACK), Default::default());
        Ok(Self { stage, start, slack, backend, registers, building, copied: None, log })
    }

    fn offer_all<X: Copy>(&mut self, register: usize, element: Option<X>, meter: &mut Meter<'_>) -> Fallible
    where
        St: Stage<X>,
    {
        let Self { stage, start, slack, backend, building, log, .. } = self;
        let (source, mut done) = (&self.registers[register], 0);
        while done < source.merits.len() {
            let batch = &source.merits[done..source.merits.len().min(done + meter.allowance())];
            meter.reserve(&mut log.offers, batch.len())?;
            let (first_source, first_target) = (source.least + done as i64, building.least);
            let full_from = source.place_of_full().saturating_sub(done);
            let frame = Frame {
                first_source,
                first_target,
                full_from,
                slot_zero: *start - START_SLOT,
                backend: *backend,
            };
            let (targets, offers) = (&mut building.merits[..], &mut log.offers);
            let (offered, stray) = match element {
                Some(element) => {
                    relax::<St::Score, _, _>(*stage, element, step, &frame, batch, targets, offers)
                }
                None => relax::<(), _, _>(&(), (), stay, &frame, batch, targets, offers),
            }?;
            if let Some(state) = stray {
                if state.abs_diff(*start).saturating_add(building.merits.len() as u64) >= START_SLOT as u64 {
                    return Err(Fault::Unsuited);
                }
                if source.is_lost_in(building.distance_to(state), *slack) {
                    return Err(Fault::Unsuited);
                }
                building.cover(state, meter)?;
            }
            done += offered;
            meter.spend(offered)?;
        }
        Ok(())
    }
}

fn stay((): &(), state: i64, (): ()) -> Move {
    Ok(Some((state, 0)))
}

/// The step, on ordinals and merits.
#[inline(always)]
fn step<X, St: Stage<X>>(stage: &St, from: i64, element: X) -> Move {
    let state = stage.state_at(from).ok_or(Fault::Unsuited)?;
    let Some((state, weight)) = stage.step(&state, element)? else { return Ok(None) };
    let weight = weight.merit().filter(|weight| weight.unsigned_abs() <= LARGEST);
    St::ordinal(&state).zip(weight).map(Some).ok_or(Fault::Unsuited)
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for Indexed<'_, St> {
    type Score = St::Score;
    type Registers = Vec<Span>;

    const KIND: TableKind = TableKind::Indexed;

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.pad(
            &mut self.registers,
            1,
            Span { least: self.start, merits: vec![0], full_from: self.start },
        )?;
        meter.pad(&mut self.registers, registers, Span::default())
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let (node, at_start, copied) = (patch.node(), self.log.mark(), self.copied.take());
        let (mut carried, mut has_edges) = (None, false);
        self.log.begin_node(meter)?;
        numbered_edges(graph, node, |number, edge| {
            let (source, since) = (graph.register(edge.from), self.log.mark());
            if number == 0 {
                has_edges = true;
                if edge.element.is_none() {
                    carried = Some(source);
                    return if carried == copied {
                        Ok(())
                    } else {
                        self.building.copy(&self.registers[source], meter)
                    };
                }
                self.building.blank(&self.registers[source], meter)?;
            }
            self.offer_all(source, edge.element, meter)?;
            self.log.end_edge(number, since, 0, meter)
        })?;
        if carried == Some(graph.register(node)) && self.log.mark() == at_start {
            self.copied = carried;
            return Ok(self.building.merits.len());
        }
        if !has_edges {
            self.building.merits.clear();
        }
        self.building.trim();
        let cells = self.building.merits.len();
        // Counting costs a scan, so a sample of the nodes is checked.
        let sampled = graph.number(node).is_multiple_of(17);
        if sampled && self.building.is_lost_in(cells, self.slack) {
            return Err(Fault::Unsuited);
        }
        mem::swap(&mut self.registers[graph.register(node)], &mut self.building);
        Ok(cells)
    }

    fn extends(&self, register: usize, element: G::Element) -> bool {
        let mut states =
            self.registers[register].live().filter_map(|(ordinal, _)| self.stage.state_at(ordinal));
        states.any(|state| !matches!(self.stage.step(&state, element), Ok(None)))
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        let accepts = |ordinal| self.stage.state_at(ordinal).is_some_and(|state| self.stage.accepts(&state));
        let scored = self.registers[register].live().filter(|&(ordinal, _)| accepts(ordinal));
        let scored = scored
            .map(|(ordinal, merit)| ((ordinal - self.start + START_SLOT) as u32, Score::from_merit(merit)));
        best_of(scored, meter)
    }

    fn ways(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: usize,
        meter: &mut Meter<'_>,
        visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        self.log.ways(graph, cell, traced, meter, visit)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter
            .copy_each(&self.registers, |span, meter| Ok(Span { merits: meter.copy(&span.merits)?, ..*span }))
    }

    fn restore(&mut self, registers: Self::Registers) {
        (self.registers, self.copied) = (registers, None);
    }

    fn register_bytes(&self) -> usize {
        let merits = self.registers.iter().map(|span| bytes_of(&span.merits));
        bytes_of(&self.registers) + merits.sum::<usize>()
    }

    fn trace_bytes(&self) -> usize {
        self.log.bytes()
    }

    fn forget(&mut self) {
        self.log.clear();
    }
}
