//! The table for one integer state that fills a range: an array of scores, indexed by the state.

use super::log::{Log, Offer};
use super::{Cell, Table, Winners, best_of, numbered_edges};
use crate::error::{Fallible, Fault};
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use std::mem;

const VACANT: i64 = i64::MIN;
/// Merits and weights stay inside this, so their sum needs no check and is never `VACANT`.
const LARGEST: u64 = (1 << 62) - 1;
/// A state's slot is its distance from the start state, plus this.
const START_SLOT: i64 = 1 << 30;
/// The table gives up when fewer than one cell in this many is live.
const SPARSEST: usize = 16;
const SLACK: usize = 1024;

/// The merits of the states from `least` up.
#[derive(Clone, Default)]
pub struct Span {
    least: i64,
    merits: Vec<i64>,
}

pub struct Indexed<'s, St> {
    stage: &'s St,
    start: i64,
    registers: Vec<Span>,
    building: Span,
    log: Log,
}

/// Whether a node with these states is better off here than hashed.
pub fn suits(ordinals: impl ExactSizeIterator<Item = Option<i64>> + Clone) -> bool {
    let (live, least, most) = (ordinals.len(), ordinals.clone().min().flatten(), ordinals.max().flatten());
    live >= 32 && least.zip(most).is_some_and(|(least, most)| most.abs_diff(least) / 4 < live as u64)
}

impl<'s, St> Indexed<'s, St> {
    /// `None` unless the state is one integer, and the score at most one integer sum.
    pub fn new<X>(stage: &'s St, start: &St::State) -> Option<Self>
    where
        St: Stage<X>,
    {
        St::Score::ZERO.merit()?;
        let start = St::ordinal(start).filter(|start| start.unsigned_abs() < LARGEST)?;
        let (registers, building, log) = Default::default();
        Some(Self { stage, start, registers, building, log })
    }

    #[inline(always)]
    fn offer_all<W: Score>(
        &mut self,
        register: usize,
        cross: impl Fn(i64) -> Fallible<Option<(i64, i64)>> + Copy,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let Self { building, log, .. } = self;
        let (source, slot_zero) = (&self.registers[register], self.start - START_SLOT);
        let mut done = 0;
        while done < source.merits.len() {
            let end = source.merits.len().min(done + meter.allowance());
            meter.reserve(&mut log.offers, end - done)?;
            let batch = (source.least + done as i64, &source.merits[done..end]);
            let targets = (building.least, &mut building.merits[..]);
            let (offered, stray) = relax::<W>(batch, cross, targets, slot_zero, &mut log.offers)?;
            if let Some(state) = stray {
                building.cover(state, source, slot_zero, meter)?;
            }
            done += offered;
            meter.spend(offered)?;
        }
        Ok(())
    }
}

/// Offers the batch's states in turn. Gives how many were done, and the target outside `building`
/// that stopped the rest. A function of its own, so that its slices are known not to alias.
#[inline(never)]
fn relax<W: Score>(
    (least, merits): (i64, &[i64]),
    cross: impl Fn(i64) -> Fallible<Option<(i64, i64)>>,
    (target_least, targets): (i64, &mut [i64]),
    slot_zero: i64,
    offers: &mut Vec<Offer>,
) -> Fallible<(usize, Option<i64>)> {
    for (done, &merit) in merits.iter().enumerate() {
        if merit == VACANT {
            continue;
        }
        let from = least + done as i64;
        let Some((to, weight)) = cross(from)? else { continue };
        let place = usize::try_from(to.wrapping_sub(target_least) as u64);
        let Some(held) = place.ok().and_then(|place| targets.get_mut(place)) else {
            return Ok((done, Some(to)));
        };
        let offer = merit + weight;
        if offer >= *held {
            if offer.unsigned_abs() > LARGEST || W::from_merit(offer).is_none() {
                return Err(Fault::Unsuited);
            }
            let tie = mem::replace(held, offer) == offer;
            offers.push(Offer::new((from - slot_zero) as usize, (to - slot_zero) as usize, tie));
        }
    }
    Ok((merits.len(), None))
}

/// The step, on ordinals and merits.
#[inline(always)]
fn step<X, St: Stage<X>>(stage: &St, from: i64, element: X) -> Fallible<Option<(i64, i64)>> {
    let state = stage.state_at(from).ok_or(Fault::Unsuited)?;
    let Some((state, weight)) = stage.step(&state, element)? else { return Ok(None) };
    let weight = weight.merit().filter(|weight| weight.unsigned_abs() <= LARGEST);
    St::ordinal(&state).zip(weight).map(Some).ok_or(Fault::Unsuited)
}

impl Span {
    fn live(&self) -> usize {
        self.merits.iter().filter(|&&merit| merit != VACANT).count()
    }

    fn blank(&mut self, like: &Self, meter: &mut Meter<'_>) -> Fallible {
        self.least = like.least;
        meter.pad(&mut self.merits, like.merits.len(), VACANT)
    }

    fn copy(&mut self, source: &Self, meter: &mut Meter<'_>) -> Fallible {
        self.least = source.least;
        meter.reserve(&mut self.merits, source.merits.len())?;
        self.merits.extend_from_slice(&source.merits);
        meter.spend(self.merits.len() / 16)
    }

    /// Grows to hold `state`, and half as far again, as its neighbours tend to follow.
    fn cover(&mut self, state: i64, source: &Self, slot_zero: i64, meter: &mut Meter<'_>) -> Fallible {
        let len = self.merits.len();
        if len == 0 {
            self.least = state;
        }
        let gap = usize::try_from(state.abs_diff(self.least)).unwrap_or(usize::MAX);
        let missing = if state < self.least { gap } else { (gap - len).saturating_add(1) };
        let too_sparse = missing > SLACK && missing / SPARSEST > source.live();
        let off_centre = state.abs_diff(slot_zero + START_SLOT).saturating_add(len as u64);
        if too_sparse || off_centre >= START_SLOT as u64 {
            return Err(Fault::Unsuited);
        }
        let added = missing + len / 2;
        meter.pad(&mut self.merits, len + added, VACANT)?;
        if state < self.least {
            self.merits.rotate_right(added);
            self.least -= added as i64;
        }
        Ok(())
    }

    fn trim(&mut self) {
        let is_live = |&merit: &i64| merit != VACANT;
        self.merits.truncate(self.merits.iter().rposition(is_live).map_or(0, |last| last + 1));
        let first = self.merits.iter().position(is_live).unwrap_or(0);
        self.merits.drain(..first);
        self.least += first as i64;
    }
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for Indexed<'_, St> {
    type Score = St::Score;
    type Registers = Vec<Span>;

    const KIND: TableKind = TableKind::Indexed;

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.pad(&mut self.registers, 1, Span { least: self.start, merits: vec![0] })?;
        meter.pad(&mut self.registers, registers, Span::default())
    }

    fn fill(&mut self, graph: &G, node: Node, meter: &mut Meter<'_>) -> Fallible<usize> {
        self.building.merits.clear();
        self.log.begin_node(meter)?;
        numbered_edges(graph, node, |number, edge| {
            let (source, since) = (graph.register(edge.from), self.log.offers.len());
            if number == 0 {
                if edge.element.is_none() {
                    return self.building.copy(&self.registers[source], meter);
                }
                self.building.blank(&self.registers[source], meter)?;
            }
            let stage = self.stage;
            match edge.element {
                Some(element) => {
                    self.offer_all::<St::Score>(source, move |from| step(stage, from, element), meter)
                }
                None => self.offer_all::<()>(source, |from| Ok(Some((from, 0))), meter),
            }?;
            self.log.end_edge(number, since, meter)
        })?;
        self.building.trim();
        let cells = self.building.merits.len();
        // Counting costs a scan, so a sample of the nodes is checked.
        let sampled = graph.number(node).is_multiple_of(17);
        if sampled && cells > SLACK && cells / SPARSEST > self.building.live() {
            return Err(Fault::Unsuited);
        }
        mem::swap(&mut self.registers[graph.register(node)], &mut self.building);
        Ok(cells)
    }

    fn extends(&self, register: usize, element: G::Element) -> bool {
        let Span { least, merits } = &self.registers[register];
        let live = (*least..).zip(merits).filter(|&(_, &merit)| merit != VACANT);
        let mut states = live.filter_map(|(ordinal, _)| self.stage.state_at(ordinal));
        states.any(|state| !matches!(self.stage.step(&state, element), Ok(None)))
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        let Span { least, merits } = &self.registers[register];
        let accepts = |ordinal| self.stage.state_at(ordinal).is_some_and(|state| self.stage.accepts(&state));
        let scored = (*least..).zip(merits).map(|(ordinal, &merit)| {
            let score = (merit != VACANT && accepts(ordinal)).then(|| Score::from_merit(merit));
            ((ordinal - self.start + START_SLOT) as u32, score.flatten())
        });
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

    fn registers(&mut self) -> &mut Vec<Span> {
        &mut self.registers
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
