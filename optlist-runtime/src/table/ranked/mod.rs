//! The table that compares scores with more than the best of their own state: for `top`, for
//! `pareto`, and for dominance between sums.

pub mod dominance;
mod shortlist;

pub use shortlist::Keep;

use super::{Cell, Patch, Patience, Table, Winners, visit_found};
use crate::bound::sieve::AnySieve;
use crate::error::{Fallible, Fault, index};
use crate::graph::{Edge, Graph};
use crate::meter::Meter;
use crate::slots::Slots;
use crate::sort;
use crate::stage::Stage;
use crate::stage::crossing::Crossing;
use crate::stage::score::Score;
use crate::stage::sums::Sums;
use crate::stats::TableKind;
use crate::store::keyed::{Entries, EntriesOf, Entry};
use crate::store::traced::Traced;
use dominance::{Cut, Dominance, MOST_SUMS, Position};
use shortlist::{Bid, Shortlist};

/// A bid that gave a slot its score.
#[derive(Clone, Copy)]
struct Way {
    slot: u32,
    edge: u32,
    from: u32,
}

pub struct Ranked<'s, X, St: Stage<X>> {
    stage: &'s St,
    start: St::State,
    keep: Keep,
    dominance: Option<Dominance>,
    patience: Patience,
    sieve: AnySieve<'s, St::State, St::Score>,
    cut: Cut<St::Score>,
    registers: Vec<EntriesOf<St, X>>,
    building: EntriesOf<St, X>,
    /// The distinct states of the node being built, and the bids for each.
    states: EntriesOf<St, X>,
    slots: Slots,
    shortlists: Vec<Shortlist<St::Score>>,
    /// Each node's ways, by slot and then by edge.
    ways: Vec<Way>,
    first_ways: Vec<usize>,
    found: Vec<(u32, u32)>,
}

impl<'s, X: Copy, St: Sums<X>> Ranked<'s, X, St> {
    pub fn new(
        stage: &'s St,
        start: St::State,
        keep: Keep,
        dominance: Option<Dominance>,
        patience: Patience,
        sieve: AnySieve<'s, St::State, St::Score>,
    ) -> Self {
        let (registers, slots, shortlists, ways, first_ways, found) = Default::default();
        let (building, states, cut) = (Entries::EMPTY, Entries::EMPTY, Cut::new());
        Self {
            stage,
            start,
            keep,
            dominance,
            patience,
            sieve,
            cut,
            registers,
            building,
            states,
            slots,
            shortlists,
            ways,
            first_ways,
            found,
        }
    }

    fn bid_all(&mut self, edge: u32, register: usize, element: Option<X>, meter: &mut Meter<'_>) -> Fallible {
        let Some(mut crossing) = Crossing::new(self.stage, element) else { return Ok(()) };
        let mut next = 0;
        for entries in self.registers[register].list.chunk_by(|a, b| a.state == b.state) {
            let (first, state) = (next, &entries[0].state);
            next += entries.len() as u32;
            meter.spend(1)?;
            let Some((state, weight)) = crossing.from(state)? else { continue };
            let mut kept = entries.len();
            if let Some(sieve) = &mut self.sieve {
                // An overflow is left for the bid to report.
                let keeps = |entry: &&Entry<_, St::Score>| {
                    entry.score.plus(weight).map_or(true, |score| sieve.keeps(&state, score))
                };
                kept = entries.iter().take_while(keeps).count();
                if kept == 0 {
                    continue;
                }
            }
            let group = self.states.find_or_add(state, Score::ZERO, &mut self.slots, meter)?;
            if group == self.shortlists.len() {
                meter.push(&mut self.shortlists, Shortlist::EMPTY)?;
                meter.registers += 1;
            }
            // The entries are best first, so none after a failure can clear the bar.
            for (from, entry) in (first..).zip(&entries[..kept]) {
                let score = entry.score.plus(weight)?;
                if !self.shortlists[group].offer(Bid { score, edge, from }, self.keep, meter)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The node's states, safest first. Empty if none dominates another.
    fn positions(&self, meter: &mut Meter<'_>) -> Fallible<Vec<(Position, usize)>> {
        let (Some(dominance), mut order) = (self.dominance, Vec::new()) else { return Ok(Vec::new()) };
        for (group, entry) in self.states.list.iter().enumerate() {
            let mut sums = [0; MOST_SUMS];
            self.stage.read_sums(&entry.state, &mut sums).ok_or(Fault::Unsuited)?;
            meter.push(&mut order, (dominance.position(sums), group))?;
            meter.spend(1)?;
        }
        sort::by_key(&mut order, meter).map(|()| order)
    }

    fn accept_bids(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let positions = self.positions(meter)?;
        self.cut.clear();
        meter.push(&mut self.first_ways, self.ways.len())?;
        for turn in 0..self.states.list.len() {
            let (position, group) = positions.get(turn).copied().unwrap_or((Position::default(), turn));
            self.cut.move_to(position);
            self.shortlists[group].drain(self.keep, meter, |Bid { score, edge, from }, tie, meter| {
                if self.dominance.is_some() && !self.cut.admit(score, self.keep, meter)? {
                    return Ok(());
                }
                if !tie {
                    meter.reserve(&mut self.building.list, 1)?;
                    self.building.push(self.states.list[group].state.clone(), score, meter)?;
                }
                meter.push(&mut self.ways, Way { slot: index(self.building.list.len() - 1)?, edge, from })
            })?;
        }
        meter.free(positions);
        Ok(())
    }
}

impl<G: Graph, St: Sums<G::Element>> Table<G> for Ranked<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = Vec<EntriesOf<St, G::Element>>;

    fn kind(&self) -> TableKind {
        TableKind::Ranked
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        Entries::widen(&mut self.registers, &self.start, registers, meter)
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let node = patch.node();
        self.building.clear(meter);
        self.states.clear(meter);
        self.slots.clear();

        if let Some(sieve) = &mut self.sieve {
            sieve.enter(node);
        }
        graph.numbered_edges(node, |number, edge| {
            if self.sieve.as_mut().is_some_and(|sieve| !sieve.takes(number)) {
                return Ok(());
            }
            self.bid_all(index(number)?, graph.register(edge.from), edge.element, meter)
        })?;
        self.patience.spend(self.states.list.len())?;
        self.accept_bids(meter)?;

        let cells = self.building.list.len();
        self.building.move_to(&mut self.registers[graph.register(node)], meter)?;
        Ok(cells)
    }

    fn extends(&self, register: usize, copies: (G::Element, usize)) -> bool {
        self.registers[register].extends(self.stage, copies)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        let (mut bids, mut groups) = (Shortlist::EMPTY, Vec::<Winners<St::Score>>::new());
        for (from, entry) in (0..).zip(&self.registers[register].list) {
            if self.stage.accepts(&entry.state) {
                bids.offer(Bid { score: entry.score, edge: 0, from }, self.keep, meter)?;
            }
            meter.spend(1)?;
        }
        bids.drain(self.keep, meter, |bid, tie, meter| match groups.last_mut() {
            Some(group) if tie => meter.push(&mut group.slots, bid.from),
            _ => meter.push(&mut groups, Winners { score: bid.score, slots: vec![bid.from] }),
        })?;
        Ok(groups)
    }

    fn ways(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        let traced = traced.number::<G>(cell.node);
        let end = self.first_ways.get(traced + 1).map_or(self.ways.len(), |&end| end);
        let ways = &self.ways[self.first_ways[traced]..end];
        let ways = &ways[..ways.partition_point(|way| way.slot <= cell.slot)];
        for way in ways.iter().rev().take_while(|way| way.slot == cell.slot) {
            meter.push(&mut self.found, (way.edge, way.from))?;
        }
        visit_found(graph, cell.node, &mut self.found, visit)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter.copy_each(&self.registers, Entries::copy)
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(Table::<G>::register_bytes(self));
        (self.registers, self.patience) = (registers, Patience::ENDLESS);
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        Entries::bytes(&self.registers)
    }

    fn trace_bytes(&self) -> usize {
        size_of_val(&self.ways[..]) + size_of_val(&self.first_ways[..])
    }

    fn forget(&mut self, _: &mut Meter<'_>) -> Fallible {
        self.ways.clear();
        self.first_ways.clear();
        Ok(())
    }
}
