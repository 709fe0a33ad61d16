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
use crate::stage::relaxation::extends;
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::table::labels::{Label, Labels};
use crate::table::{Budget, Few, Patch, Table, Winners};
use std::array::from_fn;
use std::hash::Hash;
use std::ops::Range;

/// A node's states, and the sum of each.
pub struct Cells<S, T> {
    labels: Labels<S, ()>,
    sums: Few<T>,
}

impl<S: Clone + Eq + Hash, T: Semiring> Cells<S, T> {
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
    #[inline(always)]
    fn add(&mut self, (state, sum): (S, T), slots: &mut Slots, meter: &mut Meter<'_>) -> Fallible<usize> {
        if const { size_of::<S>() == 0 } && self.sums.is_empty() {
            self.labels.push(state, (), meter)?;
            return meter.push_few(&mut self.sums, sum).map(|()| 0);
        }
        let slot = if const { size_of::<S>() == 0 } {
            0
        } else {
            self.labels.find_or_add(state, (), slots, meter)?
        };
        match self.sums.get_mut(slot) {
            Some(held) => *held = held.plus(&sum).ok_or(Fault::Overflow)?,
            None => meter.push_few(&mut self.sums, sum)?,
        }
        Ok(slot)
    }
}

/// The most cells that are stepped in one loop.
const BATCH: usize = 32;

/// Neighbouring cells that an edge takes to one state.
struct Run<S, T> {
    slots: Range<usize>,
    state: S,
    sum: T,
}

type StateOf<X, St, W> = (<St as Stage<X>>::State, <W as Weighting<X>>::State);
type CellOf<X, St, W> = (StateOf<X, St, W>, <W as Weighting<X>>::Sum);
type CellsOf<X, St, W> = Cells<StateOf<X, St, W>, <W as Weighting<X>>::Sum>;

type Sources<'s, X, St, W> = (&'s [Label<StateOf<X, St, W>, ()>], &'s [<W as Weighting<X>>::Sum]);
type RunOf<X, St, W> = Option<Run<StateOf<X, St, W>, <W as Weighting<X>>::Sum>>;

type Scratch<X, St, W> = ([<W as Weighting<X>>::Sum; BATCH], [RunOf<X, St, W>; BATCH]);

pub struct SparseSums<'s, X, St: Stage<X>, W: Weighting<X>, R> {
    stage: &'s St,
    weighting: &'s W,
    start: St::State,
    registers: Vec<CellsOf<X, St, W>>,
    /// The node being built, and its index.
    node: CellsOf<X, St, W>,
    slots: Slots,
    /// For a batch. It is made when first needed.
    scratch: Option<Box<Scratch<X, St, W>>>,
    budget: Budget,
    record: R,
}

impl<'s, X: Copy, St: Stage<X>, W: Weighting<X>, R: Record<X, W::State, W::Sum>> SparseSums<'s, X, St, W, R> {
    pub fn new((stage, start): (&'s St, St::State), weighting: &'s W, budget: Budget, record: R) -> Self {
        let (registers, node, slots) = (Vec::new(), Cells::empty(), Slots::default());
        Self { stage, weighting, start, registers, node, slots, scratch: None, budget, record }
    }

    /// Takes a register's cells across an edge.
    #[inline(always)]
    fn relax(&mut self, edge: Edge<X>, register: usize, meter: &mut Meter<'_>) -> Fallible {
        let Self { stage, weighting, registers, node, slots, scratch, record, .. } = self;
        let (labels, sums) = (&registers[register].labels.list[..], &registers[register].sums[..]);
        let (along, mut done) = ((edge.element, record.keeps_states()), 0);
        if sums.is_empty() || edge.element.is_some_and(|element| !stage.admits(element)) {
            return meter.spend(1);
        }
        if const { size_of::<StateOf<X, St, W>>() == 0 } {
            // One cell needs no batch, and without a call the cache misses of several edges' factors overlap.
            let (mut mass, mut run) = ([W::Sum::zero()], [None]);
            Self::step(stage, weighting, along, (&labels[..1], &sums[..1]), &mut mass, &mut run)?;
            let [Some(Run { state, sum, .. })] = run else { return meter.spend(1) };
            node.add((state, sum), slots, meter)?;
            meter.spend(1)?;
            if R::leaves_out(&mass[0]) {
                return Ok(());
            }
            record.masses(&mass, None, meter)?;
            record.end_arcs(Arcs { from: 0, to: 0, gather: true }, &labels[0].state.1, meter)?;
            return record.end_edge(edge, register, meter);
        }
        let (masses, runs) =
            &mut **scratch.get_or_insert_with(|| Box::new((from_fn(|_| W::Sum::zero()), from_fn(|_| None))));
        while done < sums.len() {
            let batch = done..sums.len().min(done + BATCH.min(meter.allowance()));
            let sources = (&labels[batch.clone()], &sums[batch.clone()]);
            let count = Self::step_apart(stage, weighting, along, sources, masses, runs)?;
            for Run { slots: from, state, sum } in runs[..count].iter_mut().filter_map(Option::take) {
                let (first, to) = (done + from.start, node.add((state, sum), slots, meter)?);
                record.masses(&masses[from], None, meter)?;
                record.end_arcs(
                    Arcs { from: first as u32, to: to as u32, gather: true },
                    &labels[first].state.1,
                    meter,
                )?;
            }
            meter.spend(batch.len())?;
            done = batch.end;
        }
        record.end_edge(edge, register, meter)
    }

    /// A function of its own, so that its arguments are known not to alias.
    #[inline(never)]
    fn step_apart(
        stage: &St,
        weighting: &W,
        edge: (Option<X>, bool),
        sources: Sources<'_, X, St, W>,
        masses: &mut [W::Sum],
        runs: &mut [RunOf<X, St, W>],
    ) -> Fallible<usize> {
        Self::step(stage, weighting, edge, sources, masses, runs)
    }

    /// Where an element takes a cell, and with what mass. Its factor is `known` if that needs no state.
    #[inline(always)]
    fn extend(
        (stage, weighting): (&St, &W),
        (element, known): (X, &mut Option<W::Sum>),
        ((filters, own), sum): (&StateOf<X, St, W>, &W::Sum),
    ) -> Fallible<Option<CellOf<X, St, W>>> {
        let Some((filters, _)) = stage.step::<WHOLE>(filters, element, None)? else { return Ok(None) };
        if const { W::STATEFUL } {
            return weighting.extend((own, sum), element).map(|(own, mass)| Some(((filters, own), mass)));
        }
        let factor = match known {
            Some(factor) => factor,
            None => known.insert(weighting.step(own, element)?.1),
        };
        Ok(Some(((filters, own.clone()), sum.times(factor).ok_or(Fault::Overflow)?)))
    }

    /// Steps one or more cells, and counts the runs.
    #[inline(always)]
    fn step(
        stage: &St,
        weighting: &W,
        (element, keeps_states): (Option<X>, bool),
        (labels, sums): Sources<'_, X, St, W>,
        masses: &mut [W::Sum],
        runs: &mut [RunOf<X, St, W>],
    ) -> Fallible<usize> {
        let Some(element) = element else {
            for (slot, ((label, sum), (mass, run))) in
                labels.iter().zip(sums).zip(masses.iter_mut().zip(runs)).enumerate()
            {
                if R::KEEPS {
                    mass.clone_from(sum);
                }
                *run = Some(Run { slots: slot..slot + 1, state: label.state.clone(), sum: sum.clone() });
            }
            return Ok(labels.len());
        };
        let (mut known, mut count, mut latest): (_, _, RunOf<X, St, W>) = (None, 0, None);
        let (sums, masses) = (&sums[..labels.len()], &mut masses[..labels.len()]);
        // The first step stands before the loop, so that all that the steps share is read once.
        let mut next = Self::extend((stage, weighting), (element, &mut known), (&labels[0].state, &sums[0]))?;
        for slot in 0..labels.len() {
            if let Some((state, mass)) = next {
                if R::KEEPS {
                    masses[slot].clone_from(&mass);
                }
                match &mut latest {
                    Some(run)
                        if run.state == state && (!St::FILTERS || run.slots.end == slot) && !keeps_states =>
                    {
                        (run.slots.end, run.sum) = (slot + 1, run.sum.plus(&mass).ok_or(Fault::Overflow)?);
                    }
                    _ => {
                        if let Some(ended) = latest.replace(Run { slots: slot..slot + 1, state, sum: mass }) {
                            runs[count] = Some(ended);
                            count += 1;
                        }
                    }
                }
            }
            let Some(label) = labels.get(slot + 1) else { break };
            next = Self::extend((stage, weighting), (element, &mut known), (&label.state, &sums[slot + 1]))?;
        }
        let Some(last) = latest else { return Ok(0) };
        runs[count] = Some(last);
        Ok(count + 1)
    }
}

impl<G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>, R: Record<G::Element, W::State, W::Sum>>
    Table<G> for SparseSums<'_, G::Element, St, W, R>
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
        graph.edges(
            patch.node(),
            #[inline(always)]
            |edge| self.relax(edge, graph.register(edge.from), meter),
        )?;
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

    fn only_count_trace(&mut self, only_counts: bool) -> bool {
        self.record.only_count(only_counts);
        true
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
