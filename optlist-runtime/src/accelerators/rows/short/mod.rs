//! The table for one sum with few totals, where finding a line's live lanes would take longer than relaxing them all.
//!
//! Many nodes are listed at once, and each key's line has a fixed place in one array.

mod fill;
mod lines;

use super::lane::Lane;
use super::layout::{Layout, SHORT_ROW};
use super::listing::{Edges, Nodes};
use super::model::{EdgeId, Erased, Model};
use super::table::{audit, audited};
use super::trace::Trace;
use crate::accelerators::simd::Backend;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::{Edge, Node};
use crate::meter::Meter;
use crate::stats::TableKind;
use crate::table::traced::Traced;
use crate::table::{Cell, Patch, Table, Winners, best_of};
use crate::want::Want;
use fill::Filler;
use lines::Lines;
use std::ops::Range;

pub struct ShortRows<'r, L: Lane> {
    layout: &'r Layout,
    model: &'r mut dyn Model<L::Score>,
    backend: Backend,
    edges: Edges,
    filler: Filler<L>,
}

impl<'r, L: Lane> ShortRows<'r, L> {
    /// The layout must be [one short line](Layout::is_one_short_line).
    pub fn new(
        layout: &'r Layout,
        model: &'r mut dyn Model<L::Score>,
        want: Want,
        meter: &Meter<'_>,
    ) -> Self {
        let keeps_scores = model.weights().is_some() && layout.keeps_scores(want, meter.tuning());
        let filler = Filler::new(
            layout,
            Trace::new(want != Want::Score && !keeps_scores),
            keeps_scores.then(Vec::new),
        );
        Self { layout, model, backend: Backend::under(meter.tuning()), edges: Edges::new(1), filler }
    }

    fn line(&self, register: usize, key: u32) -> &[L] {
        &self.filler.lines.line(register, key)[..self.layout.stride()]
    }

    fn live_lanes(&self, register: usize) -> impl Iterator<Item = &L> {
        let keys = self.filler.lines.keys_of(register).iter();
        keys.flat_map(move |&key| self.line(register, key)).filter(|lane| lane.is_live())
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
        let (origin, has_keys) = (self.layout.origin().1 as usize, self.model.weights().is_none());
        self.filler.lines.add_registers(registers, (origin, has_keys), meter)
    }

    fn fill(&mut self, graph: &Erased<'g>, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let audited = audited(graph, &patch, meter);
        let (Self { model, backend, edges, filler, .. }, nodes, mut cells) =
            (&mut *self, &mut Nodes::of(patch), 0);
        while !nodes.is_empty() {
            edges.list(*model, nodes, meter)?;
            cells += match model.weights() {
                Some(weights) => {
                    let step = |edge: usize, key, _: &mut Meter<'_>| Ok(Some((key, weights[edge])));
                    backend.run(
                        filler,
                        #[inline(always)]
                        |backend, filler| filler.fill::<false>((backend, edges), step, meter),
                    )
                }
                None => {
                    let step = |edge, key, meter: &mut Meter<'_>| model.step(edge, key, meter);
                    backend.run(
                        filler,
                        #[inline(always)]
                        |backend, filler| filler.fill::<true>((backend, edges), step, meter),
                    )
                }
            }?;
        }
        if let Some(register) = audited {
            audit(self.filler.lines.keys_of(register).len(), self.live_lanes(register).count())?;
        }
        Ok(cells)
    }

    fn is_dead(&self, register: usize) -> bool {
        self.filler.archive.is_none() && self.live_lanes(register).next().is_none()
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<L::Score>> {
        let keys = self.filler.lines.keys_of(register);
        let cells = keys.iter().filter(|&&key| self.model.accepts(key)).flat_map(|&key| {
            self.layout.along().passing().places().filter_map(move |place| {
                let lane = self.line(register, key).get(place).filter(|lane| lane.is_live())?;
                Some((key * SHORT_ROW as u32 + place as u32, lane.score()?))
            })
        });
        let winners = best_of(cells, meter)?;
        Reason::NotFinite.unless(!winners.scores.is_empty() || !self.filler.has_left_out).map(|()| winners)
    }

    fn predecessors(
        &mut self,
        graph: &Erased<'g>,
        cell @ Cell { node, slot }: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<EdgeId>, u32),
    ) -> Fallible {
        let Some(archive) = &self.filler.archive else {
            return self.filler.trace.predecessors((graph, traced), cell, meter, visit);
        };
        let (len, along) = (self.layout.stride(), self.layout.along());
        let line = |node: Node| &archive[graph.archived(node, traced) * len..][..len];
        self.edges.list_one(self.model, node, meter)?;
        let (best, weights) = (line(node)[slot as usize], self.model.weights().ok_or(Reason::HasKey)?);
        let (mut register, mut source) = (None, &[][..]);
        for ((listed, addends), &weight) in self.edges.iter().zip(weights) {
            let edge = || graph.0.edge(EdgeId { node, position: listed.position }).ok_or(Fault::Impure);
            if register.replace(listed.register) != Some(listed.register) {
                source = line(edge()?.from);
            }
            let Range { start, end } = along.sources(slot.into(), addends);
            for from in start.max(0)..end.min(len as i64) {
                if source[from as usize].plus(L::of(weight)).ties(best) {
                    visit(edge()?, from as u32);
                }
            }
        }
        Ok(())
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Lines<L>> {
        self.filler.lines.copy(meter)
    }

    fn restore(&mut self, registers: Lines<L>, meter: &mut Meter<'_>) -> Fallible {
        meter.release(std::mem::replace(&mut self.filler.lines, registers).bytes());
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        self.filler.lines.bytes()
    }

    fn trace_bytes(&self) -> usize {
        let Filler { trace, archive, lines, .. } = &self.filler;
        let before = lines.registers.len() * self.layout.stride();
        archive.as_ref().map_or(trace.bytes(), |archive| size_of_val(&archive[before..]))
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.filler.trace.clear();
        let Some(mut archive) = self.filler.archive.take() else { return Ok(()) };
        archive.clear();
        for register in 0..self.filler.lines.registers.len() {
            meter.extend(&mut archive, self.line(register, 0))?;
        }
        self.filler.archive = Some(archive);
        Ok(())
    }
}
