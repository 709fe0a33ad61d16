//! Rows of totals whose cells add up their lists. An edge is a shift, a product and a sum.
//!
//! A node is planned first, as shifts of its sources' lines. That gives each of its own lines an extent, so the
//! row is packed, and a cell's slot is its position.

mod shifts;

use super::conversion::Integers;
use super::layout::{Layout, Viable};
use super::listing::Edges;
use super::model::{Erased, Lister};
use super::row::Line;
use crate::accelerators::copies::open_all;
use crate::accelerators::simd::Backend;
use crate::fault::{Fallible, Fault, index};
use crate::graph::Graph;
use crate::meter::{Meter, bytes_of};
use crate::semiring::Semiring;
use crate::solve::pass::Pass;
use crate::stage::limit::SumLimit;
use crate::stage::{KEY, Stage};
use crate::stats::TableKind;
use crate::sums::trace::{Arcs, Record};
use crate::sums::weighting::Weighting;
use crate::sums::{Outcome, Query, SMALL_TRACE, Summing, sweep};
use crate::table::{Patch, Table, Winners};
use crate::wide::{AsWide, Wide};
use shifts::{Planner, Shift};

/// The most cells of one shift between two checks of the limits.
const PIECE: usize = 1 << 12;

/// Opens the graph for the rows, and lays them out. `has_key` says that the totals are not the whole state.
pub fn plan<G: Graph, St: Stage<G::Element>>(
    pass: &mut Pass<'_, '_, G, St, false>,
    (limits, has_key): (&[SumLimit], bool),
) -> Fallible<Layout> {
    open_all(pass, limits, !has_key)?;
    let Pass { graph, stage, start, meter, .. } = pass;
    let mut lister = Lister::<G, St, Integers, false>::new(graph, (stage, start), meter)?;
    Layout::new(&Erased(&&**graph), &mut lister, limits, meter)
}

pub fn solve<
    G: Graph,
    St: Stage<G::Element>,
    W: Weighting<G::Element>,
    R: Record<G::Element, W::State, W::Sum>,
    A,
>(
    pass: &mut Pass<'_, '_, G, St, false>,
    (layout, limits, has_key): (&Layout, &[SumLimit], bool),
    query: &mut Query<'_, G::Element, W, R, A>,
) -> Outcome<A> {
    open_all(pass, limits, !has_key)?;
    let Pass { graph, stage, start, want, meter, .. } = pass;
    let table = SumRows {
        lister: Lister::new(&**graph, (*stage, start), meter)?,
        edges: Edges::new(layout.sums),
        planner: Planner::new((&**graph, layout), (*stage, start), (query.weighting, has_key), meter)?,
        backend: Backend::under(meter.tuning()),
        registers: Vec::new(),
        viable: layout.viable(),
        row: Row::EMPTY,
        record: (query.record)(),
    };
    sweep(&mut Erased(&&**graph), (table, *want), query.answer, meter)
}

pub struct Row<T> {
    lines: Vec<Line>,
    sums: Vec<T>,
    /// Which cells some list reaches, as a sum of zero does not tell. It is kept only where there are keys to step.
    is_reached: Vec<bool>,
}

impl<T: Clone> Row<T> {
    const EMPTY: Self = Self { lines: Vec::new(), sums: Vec::new(), is_reached: Vec::new() };

    fn copy(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (lines, sums) = (meter.copy(&self.lines)?, meter.copy(&self.sums)?);
        Ok(Self { lines, sums, is_reached: meter.copy(&self.is_reached)? })
    }

    fn bytes(&self) -> usize {
        bytes_of(&self.lines) + bytes_of(&self.sums) + bytes_of(&self.is_reached)
    }
}

struct SumRows<'r, G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>, R> {
    lister: Lister<'r, G, St, Integers, false>,
    edges: Edges,
    planner: Planner<'r, G, St, W>,
    backend: Backend,
    registers: Vec<Row<W::Sum>>,
    viable: Viable,
    row: Row<W::Sum>,
    record: R,
}

impl<G, St, W, R> SumRows<'_, G, St, W, R>
where
    G: Graph,
    St: Stage<G::Element>,
    W: Weighting<G::Element>,
    R: Record<G::Element, W::State, W::Sum>,
{
    /// Gives each planned line its place in the row. The cells hold stale sums until a shift sets them.
    fn pack(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let (Row { lines, sums, is_reached }, mut cells) = (&mut self.row, 0_usize);
        std::mem::swap(lines, &mut self.planner.lines);
        for line in lines {
            line.offset = cells.wrapping_sub(line.start as usize);
            cells += line.places().len();
        }
        sums.truncate(index(cells)? as usize);
        is_reached.clear();
        meter.pad(is_reached, if self.planner.has_key { cells } else { 0 }, false)?;
        meter.pad(sums, cells, W::Sum::zero())
    }

    fn apply(&mut self, shift: &Shift<W::Sum>, meter: &mut Meter<'_>) -> Fallible {
        let Self { registers, row, record, planner, backend, .. } = self;
        let (source, line) = (registers.get(shift.register as usize), row.lines[shift.to.0]);
        let first = source.unwrap_or(row).lines[shift.from.0].offset.wrapping_add(shift.from.1);
        let (to, factor) = (line.offset.wrapping_add(shift.to.1), shift.factor.as_ref());
        if shift.is_first {
            // Only the kernel overwrites its cells.
            let end = if shift.gathers || source.is_none() { to } else { to + shift.len };
            row.sums[line.lanes().start..to].fill(W::Sum::zero());
            row.sums[end..line.lanes().end].fill(W::Sum::zero());
        }
        for done in (0..shift.len).step_by(PIECE) {
            let from = first + done..first + shift.len.min(done + PIECE);
            let sums = &mut row.sums[..];
            let added = match source.map(|source| &source.sums[from.clone()]) {
                Some(sources) if const { W::Sum::__WIDE.is_some() } && !shift.gathers => {
                    W::Sum::__WIDE.map(|AsWide { shared, unique }| {
                        let factor =
                            factor.map_or(Wide::ONE, |factor| shared(std::slice::from_ref(factor))[0]);
                        add_wide(
                            *backend,
                            unique(&mut sums[to + done..]),
                            (shared(sources), factor),
                            shift.is_first,
                        );
                    })
                }
                Some(sources) if !shift.gathers => backend.run(
                    &mut sums[to + done..][..sources.len()],
                    #[inline(always)]
                    |_, targets| add(targets, (sources, factor), shift.is_first),
                ),
                sources => from.clone().try_for_each(|cell| {
                    let mass =
                        product(sources.map_or_else(|| &sums[cell], |own| &own[cell - from.start]), factor)?;
                    let target = &mut sums[if shift.gathers { to } else { to + cell - first }];
                    target.plus(&mass).map(|sum| *target = sum)
                }),
            };
            added.ok_or(Fault::Overflow)?;
            record.masses(&source.unwrap_or(row).sums[from.clone()], factor, meter)?;
            meter.spend(1 + from.len() / 4)?;
        }
        if let Some(source) = source.filter(|_| planner.has_key) {
            let (sources, targets) = (&source.is_reached[first..][..shift.len], &mut row.is_reached[to..]);
            match shift.gathers {
                true => targets[0] = true,
                false => targets.iter_mut().zip(sources).for_each(|(target, source)| *target |= source),
            }
        }
        let arcs = Arcs { from: first as u32, to: to as u32, gather: shift.gathers };
        record.end_arcs(arcs, &planner.keys.get(shift.key).1, meter)
    }
}

#[inline(always)]
fn product<T: Semiring>(sum: &T, factor: Option<&T>) -> Option<T> {
    factor.map_or_else(|| Some(sum.clone()), |factor| sum.times(factor))
}

#[inline(never)]
fn add_wide(backend: Backend, targets: &mut [Wide], (sources, factor): (&[Wide], Wide), overwrites: bool) {
    backend.run(
        targets,
        #[inline(always)]
        |_, targets| {
            let cells = targets.iter_mut().zip(sources);
            if overwrites {
                cells.for_each(|(target, source)| *target = source.product(factor));
            } else {
                cells.for_each(|(target, &source)| *target = target.plus_product(source, factor));
            }
        },
    );
}

/// Each case is a loop of its own, with no branch but for overflow.
#[inline(always)]
fn add<T: Semiring>(
    targets: &mut [T],
    (sources, factor): (&[T], Option<&T>),
    overwrites: bool,
) -> Option<()> {
    match (factor, overwrites) {
        (None, true) => update(targets, sources, |_, source| Some(source.clone())),
        (None, false) => update(targets, sources, T::plus),
        (Some(factor), true) => update(targets, sources, |_, source| source.times(factor)),
        (Some(factor), false) => {
            update(targets, sources, |target, source| target.plus(&source.times(factor)?))
        }
    }
}

#[inline(always)]
fn update<T>(targets: &mut [T], sources: &[T], merge: impl Fn(&T, &T) -> Option<T>) -> Option<()> {
    for (target, source) in targets.iter_mut().zip(sources) {
        *target = merge(target, source)?;
    }
    Some(())
}

impl<G, St, W, R> Table<Erased<'_>> for SumRows<'_, G, St, W, R>
where
    G: Graph,
    St: Stage<G::Element>,
    W: Weighting<G::Element>,
    R: Record<G::Element, W::State, W::Sum>,
{
    type Score = W::Sum;
    type Registers = (Vec<Row<W::Sum>>, Viable);

    const SMALL_TRACE: usize = SMALL_TRACE;

    fn kind(&self) -> TableKind {
        TableKind::VectorRow
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        let (across, place) = self.planner.layout.origin();
        let line =
            Line { key: 0, across, start: place, end: place + 1, offset: (place as usize).wrapping_neg() };
        let origin = Row { lines: vec![line], sums: vec![W::Sum::one()], is_reached: vec![true] };
        meter.charge(origin.bytes())?;
        meter.reserve(&mut self.registers, registers)?;
        self.registers.push(origin);
        self.registers.resize_with(registers, || Row::EMPTY);
        Ok(())
    }

    fn fill(&mut self, graph: &Erased<'_>, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let (node, register) = (patch.node(), graph.register(patch.node()));
        self.edges.list_one(&mut self.lister, node, meter)?;
        self.planner.layout.enter(&self.edges, &mut self.viable);
        self.planner.plan((node, &self.edges), (&self.registers, &self.viable.windows), meter)?;
        self.pack(meter)?;
        let (shifts, mut done) = (std::mem::take(&mut self.planner.shifts), 0);
        for number in 0..self.planner.taken.len() {
            let (edge, end) = self.planner.taken[number];
            shifts[done..end].iter().try_for_each(|shift| self.apply(shift, meter))?;
            self.record.end_edge(edge, graph.register(edge.from), meter)?;
            done = end;
        }
        self.planner.shifts = shifts;
        self.record.end_node((node, register), &self.row.sums, meter)?;
        std::mem::swap(&mut self.row, &mut self.registers[register]);
        Ok(self.registers[register].sums.len())
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<W::Sum>> {
        let (Planner { layout, stage, keys, has_key, .. }, row) = (&self.planner, &self.registers[register]);
        let (passing, zeros, mut ends) = (layout.passing(), vec![0; layout.sums], Winners::default());
        for line in row.lines.iter().filter(|line| layout.across(line.across, &zeros, &passing).is_some()) {
            if *has_key && !stage.accepts::<KEY>(&keys.get(line.key).0) {
                continue;
            }
            for place in passing[0].low.max(line.start.into())..(passing[0].high + 1).min(line.end.into()) {
                let slot = line.offset.wrapping_add(place as usize);
                ends.add_score(row.sums[slot].clone(), meter)?;
                ends.add_slot(slot as u32, meter)?;
                meter.spend(1)?;
            }
        }
        Ok(ends)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        Ok((meter.copy_each(&self.registers, Row::copy)?, self.viable.clone()))
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(Table::<Erased<'_>>::register_bytes(self));
        (self.registers, self.viable) = registers;
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        bytes_of(&self.registers) + self.registers.iter().map(Row::bytes).sum::<usize>()
    }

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

impl<G, St, W, R> Summing<Erased<'_>, R> for SumRows<'_, G, St, W, R>
where
    G: Graph,
    St: Stage<G::Element>,
    W: Weighting<G::Element>,
    R: Record<G::Element, W::State, W::Sum>,
{
    fn record(&self) -> &R {
        &self.record
    }
}
