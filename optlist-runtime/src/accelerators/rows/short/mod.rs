//! The table for rows that are one short line, where finding a node's lanes would take longer than relaxing them.
//!
//! Many nodes are listed at once, and all the registers lie in one array.

mod fill;
mod lines;

use super::lane::Lane;
use super::layout::Layout;
use super::listing::{Edges, Nodes};
use super::model::{EdgeId, Erased, Model};
use super::trace::Trace;
use crate::accelerators::simd::Backend;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stats::TableKind;
use crate::table::traced::Traced;
use crate::table::{Cell, Patch, Table, Winners, best_of};
use crate::want::Want;
use fill::Filler;
use lines::Lines;

pub struct ShortRows<'r, L: Lane> {
    layout: &'r Layout,
    model: &'r mut dyn Model<L::Score>,
    backend: Backend,
    edges: Edges,
    filler: Filler<L>,
}

impl<'r, L: Lane> ShortRows<'r, L> {
    /// The model must have no keys, and the layout must be [one short line](Layout::is_one_short_line).
    pub fn new(
        layout: &'r Layout,
        model: &'r mut dyn Model<L::Score>,
        want: Want,
        meter: &Meter<'_>,
    ) -> Self {
        let keeps_scores = layout.keeps_scores(want, meter.tuning());
        let trace = Trace::new(want != Want::Score && !keeps_scores);
        let filler = Filler::new(*layout.along(), trace, keeps_scores.then(Lines::empty));
        Self { layout, model, backend: Backend::under(meter.tuning()), edges: Edges::new(1), filler }
    }
}

impl<'g, L: Lane> Table<Erased<'g>> for ShortRows<'_, L> {
    type Score = L::Score;
    type Registers = Lines<L>;

    const PATCH: usize = 64;

    fn kind(&self) -> TableKind {
        TableKind::VectorRow
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        self.filler.registers =
            Lines::registers(registers, self.layout.stride(), self.layout.origin().1, meter)?;
        Ok(())
    }

    fn fill(&mut self, _: &Erased<'g>, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let (Self { model, backend, edges, filler, .. }, mut cells) = (self, 0);
        let nodes = &mut Nodes::of(patch);
        while !nodes.is_empty() {
            edges.list(*model, nodes, meter)?;
            let weights = model.weights().ok_or(Reason::HasKey)?;
            cells += backend.run(
                filler,
                #[inline(always)]
                |backend, filler| filler.fill(backend, (edges, weights), meter),
            )?;
        }
        Ok(cells)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<L::Score>> {
        let passing = self.layout.passing()[0];
        let lanes = self.filler.registers.live(register, passing.low..passing.high + 1);
        let winners = best_of(lanes.filter_map(|(slot, lane)| Some((slot, lane.score()?))), meter)?;
        Reason::NotFinite.unless(!winners.scores.is_empty() || !self.filler.has_left_out).map(|()| winners)
    }

    fn predecessors(
        &mut self,
        graph: &Erased<'g>,
        Cell { node, slot }: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<EdgeId>, u32),
    ) -> Fallible {
        let edge = |position: u32| graph.0.edge(EdgeId { node, position }).ok_or(Fault::Impure);
        let Some(archive) = &self.filler.archive else {
            let arcs = self.filler.trace.arcs_into(traced.number::<Erased<'g>>(node), slot, meter)?;
            return arcs.iter().try_for_each(|arc| edge(arc.position).map(|edge| visit(edge, arc.from)));
        };
        let line_of = |node: Node| match node.layer < traced.first_layer {
            true => graph.register(node),
            false => graph.registers() + traced.number::<Erased<'g>>(node),
        };
        self.edges.list_one(self.model, node, meter)?;
        let (place, weights) = (i64::from(slot), self.model.weights().ok_or(Reason::HasKey)?);
        let (_, best) = archive.live(line_of(node), place..place + 1).next().ok_or(Fault::Impure)?;
        for ((listed, addends), &weight) in self.edges.iter().zip(weights) {
            let edge = edge(listed.position)?;
            let sources = archive.live(line_of(edge.from), self.layout.along().sources(place, addends));
            sources
                .filter(|(_, lane)| lane.plus(L::of(weight)).ties(best))
                .for_each(|(slot, _)| visit(edge, slot));
        }
        Ok(())
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Lines<L>> {
        self.filler.registers.copy(meter)
    }

    fn restore(&mut self, registers: Lines<L>, meter: &mut Meter<'_>) -> Fallible {
        meter.release(std::mem::replace(&mut self.filler.registers, registers).bytes());
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        self.filler.registers.bytes()
    }

    fn trace_bytes(&self) -> usize {
        let Filler { trace, archive, registers, .. } = &self.filler;
        archive.as_ref().map_or(trace.bytes(), |archive| archive.used_bytes() - registers.used_bytes())
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let Filler { trace, archive, registers, .. } = &mut self.filler;
        trace.clear();
        archive.as_mut().map_or(Ok(()), |archive| archive.copy_from(registers, meter))
    }
}
