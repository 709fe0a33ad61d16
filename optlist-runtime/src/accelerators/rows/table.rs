//! The rows as a table. It is compiled once for each kind of lane, and not for each spec.

use super::fill::{Scores, fill};
use super::lane::{Lane, Magnitude};
use super::layout::{Layout, Viable, Window};
use super::listing::Edges;
use super::model::{EdgeId, Erased, Model};
use super::plan::{Plan, Row};
use super::trace::Trace;
use crate::accelerators::k_best::{Candidate, KeepsScores};
use crate::accelerators::simd::{Backend, GROUP};
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::traced::Traced;
use crate::table::{Cell, Patch, Table, Winners, best_of};
use crate::tuning::Accelerator;
use crate::want::Want;

/// By this layer, the lines of most keys have spread over several totals, if they ever will.
const AUDITED_LAYER: usize = 256;

/// The register to audit after this patch, if any. Runs start afresh at every layer, so one layer says little of them.
pub fn audited(graph: &Erased<'_>, patch: &Patch, meter: &Meter<'_>) -> Option<usize> {
    let is_due = patch.layers.contains(&AUDITED_LAYER)
        && graph.layers() > 4 * AUDITED_LAYER
        && graph.fixed_width() != Some(2)
        && patch.places.end == graph.width(AUDITED_LAYER)
        && !meter.tuning().forces(Accelerator::Rows);
    is_due.then(|| graph.register(Node::at(patch.layers.end - 1, patch.places.end - 1)))
}

/// Where a key all but fixes its totals, the sparse table is quicker.
pub fn audit(lines: usize, cells: usize) -> Fallible {
    Reason::FewTotals.unless(lines < 4 || 2 * cells > 3 * lines)
}

/// A trace of scores: the registers as it began, and then each node's row.
struct Archive<L> {
    rows: Vec<Scores<L>>,
    bytes: usize,
}

pub struct Rows<'r, L: Lane> {
    model: &'r mut dyn Model<L::Score>,
    backend: Backend,
    want: Want,
    edges: Edges,
    /// The node that has those edges.
    listed: Node,
    registers: Vec<Scores<L>>,
    viable: Viable,
    every_total: Vec<Window>,
    plan: Plan<'r, L>,
    row: Scores<L>,
    trace: Trace,
    archive: Option<Archive<L>>,
    /// Whether an edge was left out because it is infinitely bad.
    has_left_out: bool,
}

impl<'r, L: Lane> Rows<'r, L> {
    pub fn new(
        layout: &'r Layout,
        model: &'r mut dyn Model<L::Score>,
        want: Want,
        meter: &Meter<'_>,
    ) -> Self {
        let keeps_scores = layout.keeps_scores(want, meter.tuning());
        Self {
            model,
            backend: Backend::under(meter.tuning()),
            want,
            edges: Edges::new(layout.sums),
            listed: Node::ORIGIN,
            registers: Vec::new(),
            viable: layout.viable(),
            every_total: layout.viable().windows,
            plan: Plan::new(layout),
            row: Row::empty(Magnitude::ZERO),
            trace: Trace::new(want != Want::Score && !keeps_scores),
            archive: keeps_scores.then(|| Archive { rows: Vec::new(), bytes: 0 }),
            has_left_out: false,
        }
    }

    /// Plans and packs the node that is listed, and counts its cells.
    #[inline(never)]
    fn plan(&mut self, meter: &mut Meter<'_>) -> Fallible<usize> {
        let Self { model, edges, registers, viable, plan, row, has_left_out, .. } = self;
        let (layout, mut magnitude) = (plan.layout, Magnitude::ZERO);
        layout.enter(edges, viable);
        plan.make(
            (edges, &viable.windows),
            (registers, |source| {
                let lanes = &source.cells[..];
                move |slot| lanes[slot].is_live()
            }),
            #[inline(always)]
            |edge, source, key, meter| {
                let Some((key, weight)) = model.step(edge, key, meter)? else { return Ok(None) };
                let source = source
                    .map_or_else(|| magnitude.looped::<L>(weight, layout.most_copies()), |row| row.extra);
                let weight = magnitude.admit(source, weight)?;
                *has_left_out |= weight.is_none();
                Ok(weight.map(|weight| (key, weight)))
            },
            meter,
        )?;
        row.extra = magnitude;
        plan.pack::<GROUP, _, _>(row, (GROUP, L::UNREACHABLE), meter)
    }

    fn fill_node(&mut self, node: Node, meter: &mut Meter<'_>) -> Fallible<usize> {
        self.listed = node;
        self.edges.list_one(self.model, node, meter)?;
        let cells = self.plan(meter)?;
        let Self { edges, registers, plan, row, trace, backend, .. } = self;
        match const { L::IS_VECTOR } {
            true => backend.run(
                trace,
                #[inline(always)]
                |backend, trace| fill((backend, plan, edges), (row, registers), trace, meter),
            ),
            false => fill((*backend, plan, edges), (row, registers), trace, meter),
        }?;
        if row.extra.is_large::<L>() {
            row.extra = Magnitude::after_normalising(&mut row.cells)?;
        }
        if let Some(archive) = &mut self.archive {
            let copy = copy(row, meter)?;
            archive.bytes += size_of::<Scores<L>>() + copy.bytes();
            meter.push(&mut archive.rows, copy)?;
        }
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
        let Self { model, edges, archive: Some(archive), plan: Plan { layout, .. }, .. } = self else {
            return Ok(());
        };
        let row_of = |node: Node| &archive.rows[graph.archived(node, traced)];
        if std::mem::replace(&mut self.listed, node) != node {
            edges.list_one(*model, node, meter)?;
        }
        let (Row { lines, cells, .. }, slot) = (row_of(node), slot as usize);
        let line = &lines[lines.partition_point(|line| line.slots().end <= slot)];
        let (place, best) = (slot.wrapping_sub(line.slot(0)) as i64, cells[slot]);
        for (number, (listed, addends)) in edges.iter().enumerate() {
            let edge = graph.0.edge(EdgeId { node, position: listed.position }).ok_or(Fault::Impure)?;
            let (source, places) = (row_of(edge.from), layout.along().sources(place, addends));
            for from in &source.lines {
                let mut slots =
                    from.slots_among(places.clone()).filter(|&slot| source.cells[slot].is_live()).peekable();
                if slots.peek().is_some()
                    && layout.across(from.across, addends, &self.every_total) == Some(line.across)
                    && let Some((_, weight)) =
                        model.step(number, from.key, meter)?.filter(|&(key, _)| key == line.key)
                {
                    for (slot, lane) in slots.map(|slot| (slot as u32, source.cells[slot])) {
                        let (source_score, is_best) =
                            (lane.score().ok_or(Reason::LargeNumbers)?, lane.plus(L::of(weight)).ties(best));
                        visit(Candidate { edge, slot, source_score, weight }, is_best, meter)?;
                    }
                }
            }
            meter.spend(1 + source.lines.len() / 4)?;
        }
        Ok(())
    }

    /// The lanes of a register whose lists pass, each with its slot.
    fn passing_lanes(&self, register: usize) -> impl Iterator<Item = (u32, L)> {
        let row = &self.registers[register];
        let slots = row
            .passing(self.plan.layout)
            .filter(|&(key, _)| self.model.accepts(key))
            .flat_map(|(_, slots)| slots);
        slots.map(|slot| (slot as u32, row.cells[slot])).filter(|(_, lane)| lane.is_live())
    }
}

fn copy<L: Lane>(row: &Scores<L>, meter: &mut Meter<'_>) -> Fallible<Scores<L>> {
    row.copy_with(row.extra, meter)
}

fn bytes<L: Lane>(rows: &Vec<Scores<L>>) -> usize {
    bytes_of(rows) + rows.iter().map(Row::bytes).sum::<usize>()
}

impl<'g, L: Lane> Table<Erased<'g>> for Rows<'_, L> {
    type Score = L::Score;
    type Registers = (Vec<Scores<L>>, Viable);

    const KEEPS_SCORES: bool = true;

    fn kind(&self) -> TableKind {
        TableKind::VectorRow
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.reserve(&mut self.registers, registers)?;
        let mut lanes = [L::UNREACHABLE; 2 * GROUP + 1];
        lanes[GROUP] = L::of(Score::ZERO);
        self.registers.push(Row::origin(self.plan.layout, &lanes, Magnitude::ZERO, meter)?);
        self.registers.resize_with(registers, || Row::empty(Magnitude::ZERO));
        Ok(())
    }

    #[inline]
    fn fill(&mut self, graph: &Erased<'g>, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let cells = self.fill_node(patch.node(), meter)?;
        if let Some(register) = audited(graph, &patch, meter) {
            audit(self.registers[register].lines.len(), cells)?;
        }
        // Those lists may be among the runners-up.
        Reason::NotFinite.unless(!self.has_left_out || !matches!(self.want, Want::Top(_))).map(|()| cells)
    }

    fn is_dead(&self, register: usize) -> bool {
        self.archive.is_none() && self.registers[register].lines.is_empty()
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<L::Score>> {
        let mut has_failed = false;
        let scores = self.passing_lanes(register).filter_map(|(slot, lane)| {
            has_failed |= lane.score().is_none();
            Some((slot, lane.score()?))
        });
        let winners = best_of(scores, meter)?;

        Reason::LargeNumbers.unless(!has_failed)?;
        Reason::NotFinite.unless(!winners.scores.is_empty() || !self.has_left_out).map(|()| winners)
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
        self.trace.predecessors((graph, traced), cell, meter, visit)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        Ok((meter.copy_each(&self.registers, copy)?, self.viable.clone()))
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
        self.archive.as_ref().map_or(self.trace.bytes(), |archive| archive.bytes)
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.trace.clear();
        if let Some(archive) = &mut self.archive {
            meter.release(bytes(&std::mem::take(&mut archive.rows)));
            *archive = Archive { rows: meter.copy_each(&self.registers, copy)?, bytes: 0 };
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
