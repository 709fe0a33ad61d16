//! The core's table of sums. It finds a node's cells by the hash of their states, so it takes any filter and
//! any graph. It costs one step for each edge and cell, and one search for each run of them that lead to one state.

use super::trace::{Arcs, Record};
use super::weighting::Weighting;
use super::{SMALL_TRACE, Summing};
use crate::fault::{Fallible, Fault};
use crate::graph::{Edge, Graph};
use crate::meter::{Meter, bytes_of};
use crate::semiring::Semiring;
use crate::slots::Slots;
use crate::stage::relaxation::{Relaxation, extends};
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::table::labels::Labels;
use crate::table::{Budget, Few, Patch, Table, Winners};

/// A node's states, and the sum of each.
pub struct Cells<S, T> {
    labels: Labels<S, ()>,
    sums: Few<T>,
}

impl<S: Clone + Eq + std::hash::Hash, T: Semiring> Cells<S, T> {
    fn empty() -> Self {
        Self { labels: Labels::EMPTY, sums: Few::new() }
    }

    fn copy(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let copy = Self { labels: self.labels.copy(meter)?, sums: self.sums.clone() };
        meter.charge(copy.spilt_bytes()).map(|()| copy)
    }

    fn spilt_bytes(&self) -> usize {
        self.sums.capacity().saturating_sub(1).saturating_mul(size_of::<T>())
    }

    /// Gives the state's slot.
    #[inline]
    fn add(&mut self, (state, sum): (S, T), slots: &mut Slots, meter: &mut Meter<'_>) -> Fallible<usize> {
        if const { size_of::<S>() == 0 } && self.sums.is_empty() {
            self.labels.push(state, (), meter)?;
            return meter.push_few(&mut self.sums, sum).map(|()| 0);
        }
        let slot = if const { size_of::<S>() == 0 } { 0 } else { self.labels.find_or_add(state, (), slots, meter)? };
        match self.sums.get_mut(slot) {
            Some(held) => *held = held.plus(&sum).ok_or(Fault::Overflow)?,
            None => meter.push_few(&mut self.sums, sum)?,
        }
        Ok(slot)
    }
}

type StateOf<X, St, W> = (<St as Stage<X>>::State, <W as Weighting<X>>::State);
type CellsOf<X, St, W> = Cells<StateOf<X, St, W>, <W as Weighting<X>>::Sum>;

pub struct SparseSums<'s, X, St: Stage<X>, W: Weighting<X>, R> {
    stage: &'s St,
    weighting: &'s W,
    start: St::State,
    registers: Vec<CellsOf<X, St, W>>,
    /// The node being built, and its index.
    node: CellsOf<X, St, W>,
    slots: Slots,
    budget: Budget,
    record: R,
}

impl<'s, X: Copy, St: Stage<X>, W: Weighting<X>, R: Record<X, W::State, W::Sum>> SparseSums<'s, X, St, W, R> {
    pub fn new((stage, start): (&'s St, St::State), weighting: &'s W, budget: Budget, record: R) -> Self {
        let (registers, node, slots) = (Vec::new(), Cells::empty(), Slots::default());
        Self { stage, weighting, start, registers, node, slots, budget, record }
    }

    /// Takes a register's cells across an edge.
    #[inline(always)]
    fn relax(&mut self, edge: Edge<X>, register: usize, meter: &mut Meter<'_>) -> Fallible {
        let Self { stage, weighting, registers, node, slots, record, .. } = self;
        let (labels, sums) = (&registers[register].labels.list[..], &registers[register].sums[..]);
        let Some(mut relaxation) = Relaxation::new(*stage, edge.element).filter(|_| !sums.is_empty()) else {
            return meter.spend(1);
        };
        let (mut known, keeps_states) = (None, record.keeps_states());
        let mut end_run = |(first, cell): (usize, _), record: &mut R, meter: &mut Meter<'_>| {
            let arcs = Arcs { from: first as u32, to: node.add(cell, slots, meter)? as u32, gather: true };
            record.end_arcs(arcs, &labels[first].state.1, meter)
        };
        // The first slot of the latest arcs that lead to one state, with that state and their masses' sum.
        let mut run: Option<(usize, (StateOf<X, St, W>, W::Sum))> = None;
        for (slot, (label, sum)) in labels.iter().zip(sums).enumerate() {
            meter.spend(1)?;
            let (filters, own) = &label.state;
            let Some((filters, _)) = relaxation.from(filters)? else {
                run.take().map_or(Ok(()), |run| end_run(run, record, meter))?;
                continue;
            };
            let (own, mass) = match (edge.element, &known) {
                (None, _) => (own.clone(), Some(sum.clone())),
                (Some(_), Some(factor)) if !W::STATEFUL => (own.clone(), sum.times(factor)),
                (Some(element), _) => {
                    let (own, factor) = weighting.step(own, element)?;
                    let mass = sum.times(&factor);
                    known = (!W::STATEFUL).then_some(factor);
                    (own, mass)
                }
            };
            let (state, mass) = ((filters, own), mass.ok_or(Fault::Overflow)?);
            match &mut run {
                Some((_, (target, total))) if *target == state && !keeps_states => {
                    record.mass(&mass, meter)?;
                    *total = total.plus(&mass).ok_or(Fault::Overflow)?;
                }
                _ => {
                    run.take().map_or(Ok(()), |run| end_run(run, record, meter))?;
                    record.mass(&mass, meter)?;
                    run = Some((slot, (state, mass)));
                }
            }
        }
        run.map_or(Ok(()), |run| end_run(run, record, meter))?;
        record.end_edge(edge, register, meter)
    }
}

impl<G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>, R: Record<G::Element, W::State, W::Sum>> Table<G>
    for SparseSums<'_, G::Element, St, W, R>
{
    type Score = W::Sum;
    type Registers = Vec<CellsOf<G::Element, St, W>>;

    const SMALL_TRACE: usize = SMALL_TRACE;

    fn kind(&self) -> TableKind {
        TableKind::Hashed
    }

    fn widen(&mut self, count: usize, meter: &mut Meter<'_>) -> Fallible {
        let had = self.registers.len();
        meter.reserve(&mut self.registers, count.saturating_sub(had))?;
        self.registers.resize_with(count.max(had), Cells::empty);
        if had == 0 {
            let origin = ((self.start.clone(), self.weighting.start()), W::Sum::one());
            self.registers[0].add(origin, &mut self.slots, meter)?;
        }
        Ok(())
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        self.node.labels.clear(meter);
        self.node.sums.clear();
        self.slots.clear();
        graph.edges(patch.node(), |edge| self.relax(edge, graph.register(edge.from), meter))?;
        let (register, cells) = (graph.register(patch.node()), self.node.sums.len());
        self.record.end_node((patch.node(), register), &self.node.sums, meter)?;
        self.budget.spend(cells)?;
        meter.registers += usize::from(self.registers[register].labels.list.capacity() == 0);
        std::mem::swap(&mut self.node, &mut self.registers[register]);
        Ok(cells)
    }

    fn extends(&self, register: usize, copies: (G::Element, usize)) -> bool {
        extends(self.stage, self.registers[register].labels.list.iter().map(|label| &label.state.0), copies)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<W::Sum>> {
        let (Cells { labels, sums }, mut ends) = (&self.registers[register], Winners::default());
        for (slot, (label, sum)) in (0..).zip(labels.list.iter().zip(sums)) {
            if self.stage.accepts::<WHOLE>(&label.state.0) {
                ends.add_score(sum.clone(), meter)?;
                ends.add_slot(slot, meter)?;
            }
            meter.spend(1)?;
        }
        Ok(ends)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter.copy_each(&self.registers, Cells::copy)
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(Table::<G>::register_bytes(self));
        (self.registers, self.budget) = (registers, Budget::ENDLESS);
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        let cells = self.registers.iter().map(|cells| cells.labels.bytes() + cells.spilt_bytes());
        bytes_of(&self.registers) + cells.sum::<usize>()
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.record.bytes()
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.record.clear(meter);
        Ok(())
    }
}

impl<G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>, R: Record<G::Element, W::State, W::Sum>>
    Summing<G, R> for SparseSums<'_, G::Element, St, W, R>
{
    fn record(&self) -> &R {
        &self.record
    }
}
