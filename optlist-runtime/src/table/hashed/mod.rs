//! The general table: any state, found by its hash.

mod place;

use super::{Cell, Patch, Patience, Table, Winners, best_of, visit_found};
use crate::bound::sieve::AnySieve;
use crate::error::Fallible;
use crate::graph::{Edge, Graph};
use crate::meter::Meter;
use crate::slots::{Slots, hash};
use crate::stage::Stage;
use crate::stage::crossing::Crossing;
use crate::stats::TableKind;
use crate::store::keyed::{Entries, EntriesOf};
use crate::store::log::Log;
use crate::store::traced::Traced;
use place::place_all;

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
    patience: Patience,
    sieve: AnySieve<'s, St::State, St::Score>,
    kept: Vec<u32>,
}

impl<'s, X: Copy, St: Stage<X>> Hashed<'s, X, St> {
    pub fn new(
        stage: &'s St,
        start: St::State,
        patience: Patience,
        sieve: AnySieve<'s, St::State, St::Score>,
    ) -> Self {
        Self {
            stage,
            start,
            registers: Vec::new(),
            building: Entries::EMPTY,
            slots: Slots::default(),
            last_built: None,
            log: Log::default(),
            patience,
            sieve,
            kept: Vec::new(),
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

    /// Says whether the sieve dropped any of the node's entries.
    fn thin(&mut self, meter: &mut Meter<'_>) -> Fallible<bool> {
        let Self { sieve: Some(sieve), building, kept, log, .. } = self else { return Ok(false) };
        kept.clear();
        if !sieve.thin(&building.list, kept, meter)? {
            return Ok(false);
        }
        meter.pruned.1 += (building.list.len() - kept.len()) as u64;
        building.retain(kept, meter)?;
        log.thin(kept, meter).map(|()| true)
    }

    #[inline]
    fn offer_all(&mut self, register: usize, element: Option<X>, meter: &mut Meter<'_>) -> Fallible {
        let Self { stage, building, slots, log, sieve, .. } = self;
        let Some(mut crossing) = Crossing::new(*stage, element) else { return Ok(()) };
        let (source, mut done) = (&self.registers[register].list[..], 0);
        while done < source.len() {
            let batch = &source[done..source.len().min(done + meter.allowance())];
            meter.reserve(&mut building.list, batch.len())?;
            log.reserve(batch.len(), meter)?;
            let hash_at = |slot: usize| hash(&building.list[slot].state);
            slots.make_room(building.list.len(), batch.len(), hash_at, meter)?;
            place_all(&mut crossing, (done as u32, batch), building, sieve, slots.index(), log, meter)?;
            done += batch.len();
            meter.spend(batch.len())?;
        }
        Ok(())
    }
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for Hashed<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = Vec<EntriesOf<St, G::Element>>;

    fn kind(&self) -> TableKind {
        TableKind::Hashed
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        Entries::widen(&mut self.registers, &self.start, registers, meter)
    }

    #[inline]
    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let node = patch.node();
        self.building.clear(meter);
        self.log.begin_node(meter)?;
        let (mut has_edges, sifts) = (false, self.sieve.as_mut().is_some_and(|sieve| sieve.enter(node)));
        graph.numbered_edges(node, |number, edge| {
            let (source, since) = (graph.register(edge.from), self.log.mark());
            if self.sieve.as_mut().is_some_and(|sieve| !sieve.takes(number)) {
                return Ok(());
            }
            if !std::mem::replace(&mut has_edges, true) {
                if number == 0 && edge.element.is_none() && !sifts {
                    return self.carry(source, meter);
                }
                self.slots.clear();
            }
            self.offer_all(source, edge.element, meter)?;
            self.log.end_edge(number, since, self.building.list.len(), meter)
        })?;
        let is_thinned = sifts && self.thin(meter)?;
        let (register, cells) = (graph.register(node), self.building.list.len());
        self.patience.spend(cells)?;
        self.building.move_to(&mut self.registers[register], meter)?;
        self.last_built = (has_edges && !is_thinned).then_some(register);
        Ok(cells)
    }

    #[inline]
    fn extends(&self, register: usize, copies: (G::Element, usize)) -> bool {
        self.registers[register].extends(self.stage, copies)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        let passing =
            (0..).zip(&self.registers[register].list).filter(|(_, entry)| self.stage.accepts(&entry.state));
        best_of(&mut passing.map(|(slot, entry)| (slot, entry.score)), meter)
    }

    #[inline]
    fn ways(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        visit_found(graph, cell.node, self.log.ways(traced.number::<G>(cell.node), cell.slot, meter)?, visit)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter.copy_each(&self.registers, Entries::copy)
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(Table::<G>::register_bytes(self));
        (self.registers, self.last_built, self.patience) = (registers, None, Patience::ENDLESS);
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        Entries::bytes(&self.registers)
    }

    fn trace_bytes(&self) -> usize {
        self.log.bytes()
    }

    fn forget(&mut self, _: &mut Meter<'_>) -> Fallible {
        self.log.clear();
        Ok(())
    }
}
