//! The rows as a table. It is compiled once for each kind of lane, and not for each spec.

use super::fill::{Builder, Sources};
use super::lane::Lane;
use super::layout::{Layout, Viable, Window};
use super::listing::Edges;
use super::model::{EdgeId, Erased, Model};
use super::row::Row;
use super::trace::Trace;
use crate::accelerators::k_best::{Candidate, KeepsScores};
use crate::accelerators::simd::Backend;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stats::TableKind;
use crate::table::traced::Traced;
use crate::table::{Cell, Patch, Table, Winners, best_of};
use crate::tuning::Accelerator;
use crate::want::Want;

/// By this layer, the lines of most keys have spread over several totals, if they ever will.
const AUDITED_LAYER: usize = 256;

/// A trace of scores: the registers as it began, and then each node's row.
struct Archive<L> {
    before: Vec<Row<L>>,
    rows: Vec<Row<L>>,
    bytes: usize,
}

pub struct Rows<'r, L: Lane> {
    layout: &'r Layout,
    model: &'r mut dyn Model<L::Score>,
    backend: Backend,
    want: Want,
    edges: Edges,
    /// The node that has those edges.
    listed: Node,
    registers: Vec<Row<L>>,
    viable: Viable,
    every_total: Vec<Window>,
    builder: Builder<'r, L>,
    archive: Option<Archive<L>>,
}

impl<'r, L: Lane> Rows<'r, L> {
    pub fn new(
        layout: &'r Layout,
        model: &'r mut dyn Model<L::Score>,
        want: Want,
        meter: &Meter<'_>,
    ) -> Self {
        let keeps_scores = layout.keeps_scores(want, meter.tuning());
        let builder = Builder::new(layout, Trace::new(want != Want::Score && !keeps_scores));
        Self {
            layout,
            model,
            backend: Backend::under(meter.tuning()),
            want,
            edges: Edges::new(layout.sums),
            listed: Node::ORIGIN,
            registers: Vec::new(),
            viable: layout.viable(),
            every_total: layout.viable().windows,
            builder,
            archive: keeps_scores.then(|| Archive { before: Vec::new(), rows: Vec::new(), bytes: 0 }),
        }
    }

    #[inline(always)]
    fn fill_node(&mut self, node: Node, meter: &mut Meter<'_>) -> Fallible<usize> {
        let Self { layout, model, edges, registers, viable, builder, backend, .. } = self;
        self.listed = node;
        edges.list_one(*model, node, meter)?;
        layout.enter(edges, viable);
        builder.build(
            *backend,
            Sources { edges, registers, windows: &viable.windows, model: *model },
            meter,
        )?;
        let row = &mut builder.row;
        if row.magnitude > L::LARGEST / 2.0 {
            row.normalise();
            Reason::LargeNumbers.unless(row.magnitude < L::LARGEST / 4.0)?;
        }
        if let Some(archive) = &mut self.archive {
            let copy = row.compact(meter)?;
            archive.bytes += size_of::<Row<L>>() + copy.bytes();
            meter.push(&mut archive.rows, copy)?;
        }
        let cells = row.cells();
        std::mem::swap(&mut registers[edges.node().register as usize], row);
        Ok(cells)
    }

    /// Visits every live cell from which an edge leads to `cell`. The table must keep its scores.
    fn search(
        &mut self,
        (graph, traced): (&Erased<'_>, &Traced),
        Cell { node, slot }: Cell,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Candidate<EdgeId, L::Score>, bool, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        let Self { layout, model, edges, archive: Some(archive), .. } = self else { return Ok(()) };
        let row_of = |node: Node| match node.layer < traced.first_layer {
            true => &archive.before[graph.register(node)],
            false => &archive.rows[traced.number::<Erased<'_>>(node)],
        };
        if std::mem::replace(&mut self.listed, node) != node {
            edges.list_one(*model, node, meter)?;
        }
        let (row, stride, along) = (row_of(node), layout.stride(), layout.along());
        let (line, place) = (&row.lines[slot as usize / stride], (slot as usize % stride) as i64);
        let best = row.lanes[line.offset.wrapping_add(place as usize)];
        for (number, (listed, addends)) in edges.iter().enumerate() {
            let edge = graph.0.edge(EdgeId { node, position: listed.position }).ok_or(Fault::Impure)?;
            let (source, places) = (row_of(edge.from), along.sources(place, addends));
            for (position, from) in source.lines.iter().enumerate() {
                let mut lanes = source.live(from, places.clone()).peekable();
                if lanes.peek().is_none()
                    || layout.across(from.across, addends, &self.every_total) != Some(line.across)
                {
                    continue;
                }
                let Some((_, weight)) =
                    model.step(number, from.key, meter)?.filter(|&(key, _)| key == line.key)
                else {
                    continue;
                };
                for (place, lane) in lanes {
                    let (slot, source_score) =
                        ((position * stride + place) as u32, lane.score().ok_or(Reason::LargeNumbers)?);
                    visit(
                        Candidate { edge, slot, source_score, weight },
                        lane.plus(L::of(weight)).ties(best),
                        meter,
                    )?;
                }
            }
            meter.spend(1 + source.lines.len() / 4)?;
        }
        Ok(())
    }

    /// The lanes of a register whose lists pass, each with its slot.
    fn passing_lanes(&self, register: usize) -> impl Iterator<Item = (u32, L)> {
        let (row, passing, zeros) =
            (&self.registers[register], self.layout.passing(), vec![0; self.layout.sums]);
        let places = passing[0].low..passing[0].high + 1;
        let lines = row.lines.iter().enumerate().filter(move |(_, line)| {
            self.layout.across(line.across, &zeros, &passing).is_some() && self.model.accepts(line.key)
        });
        lines.flat_map(move |(position, line)| {
            row.live(line, places.clone())
                .map(move |(place, lane)| ((position * self.layout.stride() + place) as u32, lane))
        })
    }
}

fn bytes<L: Lane>(rows: &Vec<Row<L>>) -> usize {
    bytes_of(rows) + rows.iter().map(Row::bytes).sum::<usize>()
}

impl<'g, L: Lane> Table<Erased<'g>> for Rows<'_, L> {
    type Score = L::Score;
    type Registers = (Vec<Row<L>>, Viable);

    const KEEPS_SCORES: bool = true;

    fn kind(&self) -> TableKind {
        TableKind::VectorRow
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.reserve(&mut self.registers, registers)?;
        self.registers.push(Row::origin(self.layout.origin(), meter)?);
        self.registers.resize_with(registers, || Row::EMPTY);
        Ok(())
    }

    #[inline]
    fn fill(&mut self, graph: &Erased<'g>, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let node @ Node { layer, .. } = patch.node();
        let cells = self.fill_node(node, meter)?;
        if layer == AUDITED_LAYER
            && node.place + 1 == graph.width(layer)
            && graph.layers() > 4 * AUDITED_LAYER
            && !meter.tuning().forces(Accelerator::Rows)
        {
            let row = &self.registers[graph.register(node)];
            Reason::ManyStates.unless(row.lines.len() < 4 || 2 * row.cells() > 3 * row.lines.len())?;
        }
        // Those lists may be among the runners-up.
        Reason::NotFinite
            .unless(!self.builder.has_left_out || !matches!(self.want, Want::Top(_)))
            .map(|()| cells)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<L::Score>> {
        let mut has_failed = false;
        let scores = self.passing_lanes(register).filter_map(|(slot, lane)| {
            has_failed |= lane.score().is_none();
            Some((slot, lane.score()?))
        });
        let winners = best_of(scores, meter)?;

        Reason::LargeNumbers.unless(!has_failed)?;
        Reason::NotFinite.unless(!winners.scores.is_empty() || !self.builder.has_left_out).map(|()| winners)
    }

    fn predecessors(
        &mut self,
        graph: &Erased<'g>,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<EdgeId>, u32),
    ) -> Fallible {
        if self.archive.is_some() {
            return self.search((graph, traced), cell, meter, |candidate, is_best, _| {
                if is_best {
                    visit(candidate.edge, candidate.slot);
                }
                Ok(())
            });
        }
        for arc in self.builder.trace.arcs_into(traced.number::<Erased<'g>>(cell.node), cell.slot, meter)? {
            visit(
                graph.0.edge(EdgeId { node: cell.node, position: arc.position }).ok_or(Fault::Impure)?,
                arc.from,
            );
        }
        Ok(())
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        Ok((meter.copy_each(&self.registers, Row::compact)?, self.viable.clone()))
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(bytes(&self.registers));
        (self.registers, self.viable) = registers;
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        bytes(&self.registers)
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.archive.as_ref().map_or(self.builder.trace.bytes(), |archive| archive.bytes)
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.builder.trace.clear();
        if let Some(archive) = &mut self.archive {
            meter.release(bytes(&archive.before) + bytes(&archive.rows));
            *archive = Archive { before: Vec::new(), rows: Vec::new(), bytes: 0 };
            archive.before = meter.copy_each(&self.registers, Row::compact)?;
        }
        Ok(())
    }
}

impl<'g, L: Lane> KeepsScores<Erased<'g>> for Rows<'_, L> {
    fn passing(&self, register: usize) -> impl Iterator<Item = (u32, L::Score)> {
        self.passing_lanes(register).filter_map(|(slot, lane)| Some((slot, lane.score()?)))
    }

    fn candidates(
        &mut self,
        graph: &Erased<'g>,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        candidates: &mut Vec<Candidate<EdgeId, L::Score>>,
    ) -> Fallible {
        self.search((graph, traced), cell, meter, |candidate, _, meter| meter.push(candidates, candidate))
    }
}
