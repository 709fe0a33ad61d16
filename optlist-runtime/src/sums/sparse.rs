//! The core's table of sums. It finds a node's cells by the hash of their states, so it takes any filter and
//! any graph. It costs one step for each edge and cell, and one search for each run of them that lead to one state.

use super::trace::{Arcs, Record};
use super::weighting::Weighting;
use super::{SMALL_TRACE, Summing};
use crate::fault::{Fallible, Fault};
use crate::graph::{Edge, Graph};
use crate::meter::{Meter, bytes_of, spilt_bytes};
use crate::semiring::Semiring;
use crate::stage::relaxation::extends;
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::table::finder::{Finder, guess};
use crate::table::labels::{Label, Labels};
use crate::table::{Budget, Few, Patch, Table, Winners};
use smallvec::{SmallVec, smallvec};
use std::hash::Hash;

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
        Ok(Self { labels: self.labels.copy(meter)?, sums: meter.copy_few(&self.sums)? })
    }
}

/// The most cells that are stepped between two looks at the limits.
const BATCH: usize = 32;

type StateOf<X, St, W> = (<St as Stage<X>>::State, <W as Weighting<X>>::State);
type CellOf<X, St, W> = (StateOf<X, St, W>, <W as Weighting<X>>::Sum);
type Counted<X, St, W> = (usize, CellOf<X, St, W>);
type CellsOf<X, St, W> = Cells<StateOf<X, St, W>, <W as Weighting<X>>::Sum>;

/// The node being built.
struct Target<S, T, R> {
    cells: Cells<S, T>,
    finder: Finder,
    /// The last one added to.
    slot: usize,
    record: R,
}

impl<S: Clone + Eq + Hash, T: Semiring, R> Target<S, T, R> {
    #[inline(always)]
    fn add(&mut self, (state, sum): (S, T), meter: &mut Meter<'_>) -> Fallible {
        let Cells { labels, sums } = &mut self.cells;
        if guess(&labels.list, &state, &mut self.slot).is_none() {
            self.slot = labels.find_or_add(state, (), &mut self.finder, meter)?;
        }
        match sums.get_mut(self.slot) {
            Some(held) => held.plus(&sum).map(|sum| *held = sum).ok_or(Fault::Overflow),
            None => meter.push_few(sums, sum),
        }
    }

    /// Adds a run of cells from the slot `from` on, which bring these masses and so much in all.
    #[inline(always)]
    fn add_run<X, Own>(
        &mut self,
        (from, source): (usize, &Own),
        masses: &[T],
        (state, sum): (S, T),
        meter: &mut Meter<'_>,
    ) -> Fallible
    where
        R: Record<X, Own, T>,
    {
        let is_left_out = R::leaves_out(&sum);
        self.add((state, sum), meter)?;
        if is_left_out {
            return Ok(());
        }
        self.record.masses(masses, None, meter)?;
        self.record.end_arcs(Arcs { from: from as u32, to: self.slot as u32, gather: true }, source, meter)
    }
}

pub struct SparseSums<'s, X, St: Stage<X>, W: Weighting<X>, R> {
    stage: &'s St,
    weighting: &'s W,
    start: St::State,
    registers: Vec<CellsOf<X, St, W>>,
    target: Target<StateOf<X, St, W>, W::Sum, R>,
    /// Those of a batch, if there is a record.
    masses: SmallVec<[W::Sum; BATCH]>,
    budget: Budget,
}

impl<'s, X: Copy, St: Stage<X>, W: Weighting<X>, R: Record<X, W::State, W::Sum>> SparseSums<'s, X, St, W, R> {
    const HAS_ONE_CELL: bool = size_of::<StateOf<X, St, W>>() == 0;

    pub fn new((stage, start): (&'s St, St::State), weighting: &'s W, budget: Budget, record: R) -> Self {
        let target = Target { cells: Cells::empty(), finder: Finder::default(), slot: 0, record };
        let masses = smallvec![W::Sum::zero(); if R::KEEPS { BATCH } else { 0 }];
        Self { stage, weighting, start, registers: Vec::new(), target, masses, budget }
    }

    /// Takes a register's cells across an edge.
    #[inline(always)]
    fn relax(&mut self, edge: Edge<X>, register: usize, meter: &mut Meter<'_>) -> Fallible {
        let Self { stage, weighting, registers, target, masses, .. } = self;
        let (sums, mut known, mut from) = (&registers[register].sums[..], None, 0);
        if sums.is_empty() || edge.element.is_some_and(|element| !stage.admits(element)) {
            return meter.spend(1);
        }
        let labels = &registers[register].labels.list[..if Self::HAS_ONE_CELL { 1 } else { sums.len() }];
        if !Self::HAS_ONE_CELL
            && !target.record.keeps_states()
            && let Some(element) = edge.element
        {
            while from + 1 < labels.len() {
                let batch = from..labels.len().min(from + BATCH.min(meter.allowance()));
                let (sources, masses) = ((&labels[batch.clone()], &sums[batch]), &mut masses[..]);
                let Some((count, cell)) =
                    Self::gather(stage, weighting, (element, &mut known), sources, masses)?
                else {
                    from += 1;
                    break;
                };
                target.add_run(
                    (from, &labels[from].state.1),
                    &masses[..count.min(masses.len())],
                    cell,
                    meter,
                )?;
                meter.spend(count)?;
                from += count;
                if count == 1 {
                    break;
                }
            }
        }
        for (from, (label, sum)) in (from..).zip(labels[from..].iter().zip(&sums[from..])) {
            meter.spend(1)?;
            let cell = match edge.element {
                Some(element) => {
                    Self::extend((stage, weighting), (element, &mut known), (&label.state, sum))?
                }
                None => Some((label.state.clone(), sum.clone())),
            };
            if let Some(cell) = cell {
                let mass = R::KEEPS.then(|| cell.1.clone());
                target.add_run((from, &label.state.1), mass.as_slice(), cell, meter)?;
            }
        }
        target.record.end_edge(edge, register, meter)
    }

    /// Adds up the first cells, for as long as they go to one state, and counts them. `None` if the very first fails.
    /// A function of its own, so that its arguments are known not to alias.
    #[inline(never)]
    fn gather(
        stage: &St,
        weighting: &W,
        (element, known): (X, &mut Option<W::Sum>),
        (labels, sums): Sources<'_, X, St, W>,
        masses: &mut [W::Sum],
    ) -> Fallible<Option<Counted<X, St, W>>> {
        let (sums, masses) = (&sums[..labels.len()], &mut masses[..if R::KEEPS { labels.len() } else { 0 }]);
        // The first step stands before the loop, so that all that the steps share is read once.
        let first = Self::extend((stage, weighting), (element, known), (&labels[0].state, &sums[0]))?;
        let (Some((state, mut sum)), mut count) = (first, 1) else { return Ok(None) };
        if R::KEEPS {
            masses[0].clone_from(&sum);
        }
        while count < labels.len()
            && let Some((other, mass)) =
                Self::extend((stage, weighting), (element, known), (&labels[count].state, &sums[count]))?
            && other == state
        {
            sum = sum.plus(&mass).ok_or(Fault::Overflow)?;
            if R::KEEPS {
                masses[count] = mass;
            }
            count += 1;
        }
        Ok(Some((count, (state, sum))))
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
}

type Sources<'s, X, St, W> = (&'s [Label<StateOf<X, St, W>, ()>], &'s [<W as Weighting<X>>::Sum]);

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
            self.target.add(origin, meter)?;
            std::mem::swap(&mut self.target.cells, &mut self.registers[0]);
        }
        Ok(())
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let node = patch.node();
        self.target.cells.labels.clear(meter);
        self.target.cells.sums.clear();
        self.target.finder.clear();
        graph.edges(
            node,
            #[inline(always)]
            |edge| self.relax(edge, graph.register(edge.from), meter),
        )?;
        let Self { registers, target, .. } = self;
        let (register, cells) = (graph.register(node), target.cells.sums.len());
        target.record.end_node((node, register), &target.cells.sums, meter)?;
        meter.registers += usize::from(registers[register].labels.list.capacity() == 0);
        std::mem::swap(&mut target.cells, &mut registers[register]);
        self.budget.spend(cells)?;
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
        let cells = self.registers.iter().map(|cells| cells.labels.bytes() + spilt_bytes(&cells.sums));
        bytes_of(&self.registers) + cells.sum::<usize>()
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.target.record.bytes()
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.target.record.clear(meter);
        Ok(())
    }
}

impl<G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>, R: Record<G::Element, W::State, W::Sum>>
    Summing<G, R> for SparseSums<'_, G::Element, St, W, R>
{
    fn record(&self) -> &R {
        &self.target.record
    }
}
