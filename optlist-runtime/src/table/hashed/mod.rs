//! The general table: any state, found by its hash.

mod place;

use super::keyed::{Entries, EntriesOf, EntryOf};
use super::log::Log;
use super::slots::{Slots, hash};
use super::{Cell, Patch, Table, Winners, best_of, numbered_edges};
use crate::error::{Fallible, Fault};
use crate::graph::{Edge, Graph};
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stats::TableKind;
use place::place_all;

/// Says, of a node's entries, whether a denser table should take over.
pub type Review<'s, St, X> = &'s dyn Fn(&[EntryOf<St, X>]) -> bool;

pub struct Hashed<'s, X, St: Stage<X>> {
    stage: &'s St,
    start: St::State,
    registers: Vec<EntriesOf<St, X>>,
    building: EntriesOf<St, X>,
    /// One index serves every node, as only the node being built is searched.
    slots: Slots,
    /// The register whose entries `slots` still describes.
    last_built: Option<usize>,
    log: Log,
    outgrown: Review<'s, St, X>,
    next_review: usize,
}

impl<'s, X: Copy, St: Stage<X>> Hashed<'s, X, St> {
    pub fn new(stage: &'s St, start: St::State, outgrown: Review<'s, St, X>) -> Self {
        Self {
            stage,
            start,
            registers: Vec::new(),
            building: Entries::EMPTY,
            slots: Slots::default(),
            last_built: None,
            log: Log::default(),
            outgrown,
            next_review: 0,
        }
    }

    /// Copies a register's entries into the same slots.
    fn carry(&mut self, register: usize, meter: &mut Meter<'_>) -> Fallible {
        let source = &self.registers[register].list;
        let indexed = self.last_built == Some(register);
        meter.reserve(&mut self.building.list, source.len())?;
        if !indexed {
            self.slots.clear();
            self.slots.make_room(0, source.len(), |_| 0, meter)?;
        }
        for entries in source.chunks(1024) {
            for entry in entries {
                if !indexed {
                    self.slots.index().find(hash(&entry.state), self.building.list.len(), |_| false);
                }
                self.building.push(entry.state.clone(), entry.score, meter)?;
            }
            meter.spend(entries.len())?;
        }
        Ok(())
    }

    #[inline(always)]
    fn offer_all(&mut self, register: usize, element: Option<X>, meter: &mut Meter<'_>) -> Fallible {
        let Self { stage, building, slots, log, .. } = self;
        let (source, mut done) = (&self.registers[register].list[..], 0);
        while done < source.len() {
            let batch = &source[done..source.len().min(done + meter.allowance())];
            meter.reserve(&mut building.list, batch.len())?;
            log.reserve(batch.len(), meter)?;
            let hash_at = |slot: usize| hash(&building.list[slot].state);
            slots.make_room(building.list.len(), batch.len(), hash_at, meter)?;
            place_all(*stage, element, (done as u32, batch), building, slots.index(), log, meter)?;
            done += batch.len();
            meter.spend(batch.len())?;
        }
        Ok(())
    }

    #[cold]
    fn review(&mut self) -> Fallible {
        self.next_review = self.building.list.len() * 5 / 4 + 1;
        if (self.outgrown)(&self.building.list) { Err(Fault::Unsuited) } else { Ok(()) }
    }
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for Hashed<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = Vec<EntriesOf<St, G::Element>>;

    const KIND: TableKind = TableKind::Hashed;

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        Entries::widen(&mut self.registers, &self.start, registers, meter)
    }

    #[inline]
    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let node = patch.node();
        self.building.clear(meter);
        self.log.begin_node(meter)?;
        let mut has_edges = false;
        numbered_edges(
            graph,
            node,
            #[inline(always)]
            |number, edge| {
                let (source, since) = (graph.register(edge.from), self.log.mark());
                has_edges = true;
                if number == 0 {
                    if edge.element.is_none() {
                        return self.carry(source, meter);
                    }
                    self.slots.clear();
                }
                self.offer_all(source, edge.element, meter)?;
                self.log.end_edge(number, since, self.building.list.len(), meter)
            },
        )?;
        let (register, cells) = (graph.register(node), self.building.list.len());
        if cells >= self.next_review {
            self.review()?;
        }
        self.building.move_to(&mut self.registers[register], meter)?;
        self.last_built = has_edges.then_some(register);
        Ok(cells)
    }

    #[inline]
    fn extends(&self, register: usize, element: G::Element) -> bool {
        self.registers[register].extends(self.stage, element)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        let accepted = |entry: &EntryOf<St, _>| self.stage.accepts(&entry.state).then_some(entry.score);
        best_of((0..).zip(self.registers[register].list.iter().map(accepted)), meter)
    }

    #[inline]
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
        (self.registers, self.last_built) = (registers, None);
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
