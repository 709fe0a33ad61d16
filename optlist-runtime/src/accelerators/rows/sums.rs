//! Rows of totals whose cells add up their lists. An edge is a shift, a product and a sum.

use super::conversion::Integers;
use super::layout::{Layout, Viable};
use super::listing::Edges;
use super::model::{EdgeId, Erased, Lister, MOST_KEYS, edge_at};
use super::plan::{Plan, Row, Shift};
use crate::accelerators::copies::open_all;
use crate::accelerators::simd::Backend;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::{Edge, Graph, Node};
use crate::interned::Interned;
use crate::meter::{Meter, bytes_of};
use crate::primitive::to_integer;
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
    let (graph, weighting, mut keys) = (&**graph, query.weighting, Interned::new());
    keys.number((start.clone(), weighting.start()), meter)?;
    let table = SumRows {
        graph,
        stage: *stage,
        weighting,
        lister: Lister::new(graph, (*stage, start), meter)?,
        edges: Edges::new(layout.sums),
        taken: Vec::new(),
        keys,
        plan: Plan::new(layout),
        registers: Vec::new(),
        viable: layout.viable(),
        target: Target {
            row: Row::empty(Vec::new()),
            record: (query.record)(),
            backend: Backend::under(meter.tuning()),
            has_key,
        },
    };
    sweep(&mut Erased(&graph), (table, *want), query.answer, meter)
}

/// Beside its sums, a row says which cells some list reaches, as a sum of zero does not tell. That is kept only where
/// there are keys to step.
type Sums<T> = Row<T, Vec<bool>>;

struct SumRows<'r, G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>, R> {
    graph: &'r G,
    stage: &'r St,
    weighting: &'r W,
    lister: Lister<'r, G, St, Integers, false>,
    edges: Edges,
    /// Those same edges, with their elements.
    taken: Vec<Edge<G::Element>>,
    keys: Interned<(St::State, W::State)>,
    /// A factor of `None` is one.
    plan: Plan<'r, Option<W::Sum>>,
    registers: Vec<Sums<W::Sum>>,
    viable: Viable,
    target: Target<W::Sum, R>,
}

impl<G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>, R> SumRows<'_, G, St, W, R> {
    fn plan(&mut self, node: Node, meter: &mut Meter<'_>) -> Fallible<usize> {
        let Self { stage, weighting, edges, taken, keys, plan, target: Target { row, has_key, .. }, .. } =
            self;
        edges.list_one(&mut self.lister, node, meter)?;
        taken.clear();
        for (listed, _) in edges.iter() {
            let edge = edge_at(self.graph, EdgeId { node, position: listed.position });
            meter.push(taken, edge.ok_or(Fault::Impure)?)?;
        }
        plan.layout.enter(edges, &mut self.viable);
        let step = |edge: usize, _: Option<&_>, key: u32, meter: &mut Meter<'_>| {
            let Some(element) = taken[edge].element else { return Ok(Some((key, None))) };
            let (filters, own) = keys.get(key);
            let Some((filters, _)) = stage.step::<KEY>(filters, element, None)? else { return Ok(None) };
            let (own, factor) = weighting.step(own, element)?;
            Reason::ManyStates.unless(keys.len() < MOST_KEYS)?;
            meter.spend(1)?;
            let key = if *has_key { keys.number((filters, own), meter)? } else { key };
            Ok(Some((key, (to_integer(&factor) != Some(1)).then_some(factor))))
        };
        plan.make(
            (edges, &self.viable.windows),
            (&self.registers, |source| |slot| !*has_key || source.extra[slot]),
            step,
            meter,
        )?;
        let cells = plan.pack::<1, _, _>(row, (0, W::Sum::zero()), meter)?;
        row.extra.clear();
        meter.pad(&mut row.extra, if *has_key { cells } else { 0 }, false).map(|()| cells)
    }
}

/// The row being built.
struct Target<T, R> {
    row: Sums<T>,
    record: R,
    backend: Backend,
    has_key: bool,
}

impl<T: Semiring, R> Target<T, R> {
    /// There is no source for an edge from the node to itself.
    fn apply<X, S>(
        &mut self,
        source: Option<&Sums<T>>,
        shift: &Shift<Option<T>>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Arcs>
    where
        R: Record<X, S, T>,
    {
        let (Self { row, record, backend, has_key }, len) = (self, shift.len as usize);
        let first = source.unwrap_or(row).lines[shift.from.0 as usize].slot(shift.from.1 as usize);
        let (line, factor) = (row.lines[shift.to.0 as usize], shift.weight.as_ref());
        let to = line.slot(shift.to.1 as usize);
        if shift.is_first {
            // Only the kernel overwrites its cells.
            let end = if shift.gathers || source.is_none() { to } else { to + len };
            row.cells[line.slots().start..to].fill(T::zero());
            row.cells[end..line.slots().end].fill(T::zero());
        }
        for done in (0..len).step_by(PIECE) {
            let (from, sums) = (first + done..first + len.min(done + PIECE), &mut row.cells[..]);
            let added = match source.map(|source| &source.cells[from.clone()]) {
                Some(sources) if const { T::__WIDE.is_some() } && !shift.gathers => {
                    T::__WIDE.map(|AsWide { shared, unique }| {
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
            record.masses(&source.unwrap_or(row).cells[from.clone()], factor, meter)?;
            meter.spend(1 + from.len() / 4)?;
        }
        if let Some(source) = source.filter(|_| *has_key) {
            let (sources, targets) = (&source.extra[first..][..len], &mut row.extra[to..]);
            match shift.gathers {
                true => targets[0] = true,
                false => targets.iter_mut().zip(sources).for_each(|(target, source)| *target |= source),
            }
        }
        Ok(Arcs { from: first as u32, to: to as u32, gather: shift.gathers })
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
    type Registers = (Vec<Sums<W::Sum>>, Viable);

    const SMALL_TRACE: usize = SMALL_TRACE;

    fn kind(&self) -> TableKind {
        TableKind::VectorRow
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.reserve(&mut self.registers, registers)?;
        self.registers.push(Row::origin(self.plan.layout, &[W::Sum::one()], meter.copy(&[true])?, meter)?);
        self.registers.resize_with(registers, || Row::empty(Vec::new()));
        Ok(())
    }

    fn fill(&mut self, graph: &Erased<'_>, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let (node, register, cells) =
            (patch.node(), graph.register(patch.node()), self.plan(patch.node(), meter)?);
        let Self { edges, taken, keys, plan, registers, target, .. } = self;
        for ((listed, &edge), shifts) in edges.listed.iter().zip(&*taken).zip(plan.shifts()) {
            let source = registers.get(listed.register as usize);
            for shift in shifts {
                let arcs = target.apply(source, shift, meter)?;
                let key = source.unwrap_or(&target.row).lines[shift.from.0 as usize].key;
                target.record.end_arcs(arcs, &keys.get(key).1, meter)?;
            }
            target.record.end_edge(edge, graph.register(edge.from), meter)?;
        }
        target.record.end_node((node, register), &target.row.cells, meter)?;
        std::mem::swap(&mut target.row, &mut registers[register]);
        Ok(cells)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<W::Sum>> {
        let (row, mut ends) = (&self.registers[register], Winners::default());
        let passes = |key: u32| !self.target.has_key || self.stage.accepts::<KEY>(&self.keys.get(key).0);
        for slot in row.passing(self.plan.layout).filter(|&(key, _)| passes(key)).flat_map(|(_, slots)| slots)
        {
            ends.add_score(row.cells[slot].clone(), meter)?;
            ends.add_slot(slot as u32, meter)?;
            meter.spend(1)?;
        }
        Ok(ends)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        let rows =
            meter.copy_each(&self.registers, |row, meter| row.copy_with(meter.copy(&row.extra)?, meter))?;
        Ok((rows, self.viable.clone()))
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(Table::<Erased<'_>>::register_bytes(self));
        (self.registers, self.viable) = registers;
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        bytes_of(&self.registers)
            + self.registers.iter().map(|row| row.bytes() + bytes_of(&row.extra)).sum::<usize>()
    }

    fn trace_bytes(&self) -> usize {
        self.target.record.bytes()
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.target.record.clear(meter);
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
        &self.target.record
    }
}
