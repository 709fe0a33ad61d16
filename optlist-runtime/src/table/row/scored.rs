//! A vector row of any score, which keeps its rows and finds the ties again from them.

use super::layout::Layout;
use crate::error::Fallible;
use crate::graph::{Edge, Graph};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::store::archive::{Archive, Row};
use crate::store::flat::{Flat, Move, Moves, OWN_NODE};
use crate::store::kernel::Backend;
use crate::store::maybe::{MaybeScore, relax_all, unflagged};
use crate::store::traced::Traced;
use crate::table::{Cell, KeepsScores, Offer, Patch, Table, Winners, best_of};

/// With no more edges than this into a node, a row is cheaper to fill again than to keep.
const CHEAP_EDGES: usize = 12;
const LANES_PER_BATCH: usize = 1 << 16;

pub struct Scored<'l, M: MaybeScore> {
    layout: &'l Layout,
    backend: Backend,
    archive: Archive<M>,
    moves: Moves<M::Score>,
    most_edges: usize,
    addends: Vec<i64>,
}

impl<'l, M: MaybeScore> Scored<'l, M> {
    pub fn new(layout: &'l Layout, backend: Backend) -> Self {
        let (moves, addends) = (Moves::new(layout.sums()), vec![0; layout.sums()]);
        Self { layout, backend, archive: Archive::EMPTY, moves, most_edges: 0, addends }
    }
}

/// Merges edges into a row of one line, none of them a loop.
#[inline(always)]
fn merge_line<'m, M: MaybeScore>(
    moves: impl Iterator<Item = (Move<M::Score>, &'m [i64])>,
    (registers, earlier): (&[Row], &[M]),
    targets: &mut [M],
) -> bool {
    let mut flag = false;
    for (edge, addends) in moves {
        let (first, sources) = registers[edge.register as usize].of(earlier);
        let start = addends[0].saturating_add(first as i64);
        let place = |place: i64| usize::try_from(place.max(0)).unwrap_or(usize::MAX);
        if let (Some(sources), Some(targets)) =
            (sources.get(place(start.saturating_neg())..), targets.get_mut(place(start)..))
        {
            let len = sources.len().min(targets.len());
            flag |= relax_all(&mut targets[..len], (sources, usize::MAX), edge.weight);
        }
    }
    flag
}

#[inline(always)]
fn merge_lines<M: MaybeScore>(
    (layout, (edge, addends)): (&Layout, (Move<M::Score>, &[i64])),
    (registers, earlier): (&[Row], &[M]),
    targets: &mut [M],
) -> bool {
    let (Some(shift), mut flag) = (layout.shift(addends), false) else { return false };
    if edge.register == OWN_NODE {
        for cell in layout.landings(addends).flatten() {
            let source = targets[shift.source_of(cell)];
            flag |= targets[cell].relax(source, M::VACANT, edge.weight);
        }
        return flag;
    }
    let (first, sources) = registers[edge.register as usize].of(earlier);
    let (start, end) = (shift.target_of(first), shift.target_of(first + sources.len()));
    for line in layout.landings(addends) {
        let cells = line.start.max(start)..line.end.min(end);
        if !cells.is_empty() {
            let sources = &sources[shift.source_of(cells.start) - first..];
            flag |= relax_all(&mut targets[cells], (sources, usize::MAX), edge.weight);
        }
    }
    flag
}

impl<'f, X: Copy, M: MaybeScore> Table<Flat<'f, X, M::Score>> for Scored<'_, M> {
    type Score = M::Score;
    type Registers = Archive<M>;

    const KEEPS_SCORES: bool = true;

    fn kind(&self) -> TableKind {
        TableKind::VectorRow
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        self.archive.widen(registers, self.layout.origin(), meter)
    }

    fn fill(
        &mut self,
        graph: &Flat<'f, X, M::Score>,
        patch: Patch,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        graph.0.read_moves(patch.node(), &mut self.moves, meter)?;
        self.most_edges = self.most_edges.max(self.moves.iter().len());
        let start = self.archive.begin_row(self.layout.cells, meter)?;
        let (earlier, targets) = self.archive.cells.split_at_mut(start);
        let (layout, sources, edges) =
            (self.layout, (&self.archive.registers[..], &*earlier), self.moves.iter().len());
        let is_line = layout.sums() == 1
            && self.moves.iter().next_back().is_none_or(|(edge, _)| edge.register != OWN_NODE);
        let batch = (LANES_PER_BATCH / layout.cells).max(1);
        for first in (0..edges).step_by(batch) {
            let moves = self.moves.among(first..edges.min(first + batch));
            meter.spend(1 + moves.len() * layout.cells / 64)?;
            unflagged(if is_line {
                self.backend.write(
                    targets,
                    #[inline(always)]
                    move |targets| merge_line(moves, sources, targets),
                )
            } else {
                self.backend.write(
                    targets,
                    #[inline(always)]
                    move |targets| {
                        let mut flag = false;
                        for edge in moves {
                            flag |= merge_lines((layout, edge), sources, targets);
                        }
                        flag
                    },
                )
            })?;
        }
        self.archive.end_trimmed_row(start, graph.register(patch.node()), meter).map(<[M]>::len)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<M::Score>>> {
        best_of(&mut KeepsScores::<Flat<'f, X, M::Score>>::passing(self, register), meter)
    }

    fn ways(
        &mut self,
        graph: &Flat<'f, X, M::Score>,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<X>, u32),
    ) -> Fallible {
        let best = self.archive.score(graph, cell.node, cell.slot as usize, traced);
        self.search((graph, traced), cell, meter, |offer, _| {
            if best.is_some_and(|best| best.ties(offer.source_score.flagged_plus(offer.weight).0)) {
                visit(offer.edge, offer.slot);
            }
            Ok(())
        })
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Archive<M>> {
        self.archive.save(meter)
    }

    fn restore(&mut self, saved: Archive<M>, meter: &mut Meter<'_>) -> Fallible {
        self.archive.restore(saved, meter)
    }

    fn register_bytes(&self) -> usize {
        self.archive.register_bytes()
    }

    fn trace_bytes(&self) -> usize {
        self.archive.trace_bytes()
    }

    fn refills_cheaply(&self) -> bool {
        self.most_edges <= CHEAP_EDGES
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.archive.forget(meter)
    }
}

impl<M: MaybeScore> Scored<'_, M> {
    fn search<X: Copy>(
        &mut self,
        (graph, traced): (&Flat<'_, X, M::Score>, &Traced),
        cell: Cell,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Offer<X, M::Score>, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        graph.edges(cell.node, |edge| {
            graph.0.read_addends(edge.element, &mut self.addends)?;
            if let Some(slot) = self.layout.source_of(cell.slot as usize, &self.addends)
                && let Some(source_score) = self.archive.score(graph, edge.from, slot, traced)
            {
                visit(
                    Offer { edge, slot: slot as u32, source_score, weight: graph.0.weigh(edge.element) },
                    meter,
                )?;
            }
            meter.spend(1)
        })
    }
}

impl<'f, X: Copy, M: MaybeScore> KeepsScores<Flat<'f, X, M::Score>> for Scored<'_, M> {
    fn passing(&self, register: usize) -> impl Iterator<Item = (u32, M::Score)> {
        let (first, row) = self.archive.register(register);
        self.layout
            .passing()
            .flatten()
            .filter_map(move |cell| Some((cell as u32, row.get(cell.wrapping_sub(first))?.get()?)))
    }

    fn offers(
        &mut self,
        graph: &Flat<'f, X, M::Score>,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        offers: &mut Vec<Offer<X, M::Score>>,
    ) -> Fallible {
        self.search((graph, traced), cell, meter, |offer, meter| meter.push(offers, offer))
    }
}
