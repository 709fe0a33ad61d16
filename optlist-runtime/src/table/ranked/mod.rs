//! The table that compares scores with more than the best of their own state: for `top`, for
//! `pareto`, and for dominance between sums.

pub mod dominance;

use super::keyed::{Entries, EntriesOf};
use super::log::{Log, Offer};
use super::slots::{Slots, hash};
use super::{Cell, Patch, Table, Winners, numbered_edges};
use crate::error::{Fallible, Fault, index};
use crate::graph::{Edge, Graph};
use crate::meter::Meter;
use crate::sort;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use dominance::{Cut, Dominance, MOST_SUMS, Position};
use std::mem;

/// Which of the lists that share a state can still matter.
#[derive(Clone, Copy)]
pub enum Keep {
    /// The best `k`, each in a slot of its own.
    Top(usize),
    /// Those that nothing dominates; equal scores share a slot.
    Undominated,
}

#[derive(Clone, Copy)]
struct Bid<W> {
    score: W,
    edge: u32,
    from: u32,
}

pub struct Ranked<'s, X, St: Stage<X>> {
    stage: &'s St,
    start: St::State,
    keep: Keep,
    dominance: Option<Dominance>,
    cut: Cut<St::Score>,
    registers: Vec<EntriesOf<St, X>>,
    building: EntriesOf<St, X>,
    /// The distinct states of the node being built, and the bids for each.
    states: EntriesOf<St, X>,
    slots: Slots,
    bids: Vec<(u32, Bid<St::Score>)>,
    /// The accepted bids, by edge.
    taken: Vec<(u32, Offer)>,
    log: Log,
}

impl Keep {
    /// Sorts the bids, and visits those to keep, best first, saying whether each ties the last.
    fn select<W: Score>(
        self,
        bids: &mut [Bid<W>],
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Bid<W>, bool, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        // The bids come in a few sorted runs, which a stable sort only has to merge.
        sort::by(bids, &|a, b| a.score.best_first(b.score), meter)?;
        if let Self::Top(k) = self {
            return bids
                .iter()
                .take(k)
                .try_for_each(|&bid| visit(bid, false, meter).and_then(|()| meter.spend(1)));
        }
        let mut kept = 0;
        for next in 0..bids.len() {
            let bid = bids[next];
            // With two sums, the last score kept is the best so far in the second.
            let rivals = &bids[if W::SUMS == 2 { kept.max(1) - 1 } else { 0 }..kept];
            meter.spend(1 + rivals.len() / 8)?;
            if rivals.last().is_some_and(|last| last.score.ties(bid.score)) {
                visit(bid, true, meter)?;
            } else if !rivals.iter().rev().any(|rival| rival.score.covers(bid.score)) {
                bids[kept] = bid;
                kept += 1;
                visit(bid, false, meter)?;
            }
        }
        Ok(())
    }
}

impl<'s, X: Copy, St: Stage<X>> Ranked<'s, X, St> {
    pub fn new(stage: &'s St, start: St::State, keep: Keep, dominance: Option<Dominance>) -> Self {
        let (registers, slots, bids, taken, log) = Default::default();
        let (building, states) = (Entries::EMPTY, Entries::EMPTY);
        Self {
            stage,
            start,
            keep,
            dominance,
            cut: Cut::new(),
            registers,
            building,
            states,
            slots,
            bids,
            taken,
            log,
        }
    }

    fn bid_all(&mut self, edge: u32, register: usize, element: Option<X>, meter: &mut Meter<'_>) -> Fallible {
        let mut next = 0;
        for entries in self.registers[register].list.chunk_by(|a, b| a.state == b.state) {
            let (first, state) = (next, &entries[0].state);
            next += entries.len() as u32;
            meter.spend(1)?;
            let Some((state, weight)) = self.stage.cross(state, element)? else { continue };
            let known = &self.states.list;
            self.slots.make_room(known.len(), 1, |group| hash(&known[group].state), meter)?;
            let group =
                self.slots.index().find(hash(&state), known.len(), |group| known[group].state == state);
            if group == known.len() {
                meter.reserve(&mut self.states.list, 1)?;
                self.states.push(state, Score::ZERO, meter)?;
            }
            for (from, entry) in (first..).zip(entries) {
                let score = entry.score.plus(weight).ok_or_else(|| entry.score.fault(weight))?;
                meter.push(&mut self.bids, (group as u32, Bid { score, edge, from }))?;
                meter.spend(1)?;
            }
        }
        Ok(())
    }

    /// The node's states, safest first. Empty if none dominates another.
    fn positions(&self, meter: &mut Meter<'_>) -> Fallible<Vec<(Position, usize)>> {
        let (Some(dominance), mut order) = (self.dominance, Vec::new()) else { return Ok(Vec::new()) };
        for (group, entry) in self.states.list.iter().enumerate() {
            let mut sums = [0; MOST_SUMS];
            St::read_sums(&entry.state, &mut sums)
                .filter(|()| group < dominance.most_states)
                .ok_or(Fault::Unsuited)?;
            meter.push(&mut order, (dominance.position(sums), group))?;
            meter.spend(1)?;
        }
        sort::by(&mut order, &|a, b| a.0.cmp(&b.0), meter).map(|()| order)
    }

    fn accept_bids(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let (bounds, mut bids) = sort::into_buckets(&self.bids, self.states.list.len(), meter)?;
        let positions = self.positions(meter)?;
        self.cut.clear();
        for turn in 0..self.states.list.len() {
            let (position, group) = positions.get(turn).copied().unwrap_or((Position::default(), turn));
            self.cut.move_to(position);
            self.keep.select(
                &mut bids[bounds[group] as usize..bounds[group + 1] as usize],
                meter,
                |bid, tie, meter| {
                    if self.dominance.is_some() && !self.cut.admit(bid.score, self.keep, meter)? {
                        return Ok(());
                    }
                    if !tie {
                        meter.reserve(&mut self.building.list, 1)?;
                        self.building.push(self.states.list[group].state.clone(), bid.score, meter)?;
                    }
                    let offer = Offer::new(bid.from as usize, self.building.list.len() - 1, tie);
                    meter.push(&mut self.taken, (bid.edge, offer))
                },
            )?;
        }
        meter.free(positions);
        meter.free(bounds);
        meter.free(bids);
        Ok(())
    }

    /// A slot's offers stay in the order they were taken, as ties were sorted stably by edge.
    fn log_taken(&mut self, edges: usize, meter: &mut Meter<'_>) -> Fallible {
        let (bounds, offers) = sort::into_buckets(&self.taken, edges, meter)?;
        self.log.begin_node(meter)?;
        for (edge, bounds) in bounds.windows(2).enumerate() {
            let (offers, since) = (&offers[bounds[0] as usize..bounds[1] as usize], self.log.mark());
            meter.extend(&mut self.log.offers, offers)?;
            self.log.end_edge(edge, since, 0, meter)?;
        }
        meter.free(bounds);
        meter.free(offers);
        Ok(())
    }
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for Ranked<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = Vec<EntriesOf<St, G::Element>>;

    const KIND: TableKind = TableKind::Ranked;

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        Entries::widen(&mut self.registers, &self.start, registers, meter)
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let node = patch.node();
        self.building.clear(meter);
        self.states.clear(meter);
        self.slots.clear();
        self.bids.clear();
        self.taken.clear();
        let mut edges = 0;
        numbered_edges(graph, node, |number, edge| {
            edges += 1;
            self.bid_all(index(number)?, graph.register(edge.from), edge.element, meter)
        })?;
        self.accept_bids(meter)?;
        self.log_taken(edges, meter)?;
        let cells = self.building.list.len();
        mem::swap(&mut self.registers[graph.register(node)], &mut self.building);
        Ok(cells)
    }

    fn extends(&self, register: usize, element: G::Element) -> bool {
        self.registers[register].extends(self.stage, element)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        let (mut bids, mut groups) = (Vec::new(), Vec::<Winners<St::Score>>::new());
        for (from, entry) in (0..).zip(&self.registers[register].list) {
            if self.stage.accepts(&entry.state) {
                meter.push(&mut bids, Bid { score: entry.score, edge: 0, from })?;
            }
            meter.spend(1)?;
        }
        self.keep.select(&mut bids, meter, |bid, tie, meter| match groups.last_mut() {
            Some(group) if tie => meter.push(&mut group.slots, bid.from),
            _ => meter.push(&mut groups, Winners { score: bid.score, slots: vec![bid.from] }),
        })?;
        Ok(groups)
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
        meter.copy_each(&self.registers, Entries::copy)
    }

    fn restore(&mut self, registers: Self::Registers) {
        self.registers = registers;
    }

    fn register_bytes(&self) -> usize {
        Entries::bytes(&self.registers)
    }

    fn trace_bytes(&self) -> usize {
        self.log.bytes()
    }

    fn forget(&mut self) {
        self.log.clear();
    }
}
