//! Fills one node, numbering the states that are new.

use super::audit::Verdict;
use super::habit::FEW;
use super::ordinal::Ordinals;
use super::runs::{self, Crossed};
use super::spans::Span;
use super::{Counted, MOST_FEW_EDGES, Numbered, few};
use crate::error::{Fallible, Fault};
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::stage::crossing::Crossing;
use crate::stats::TableKind;
use crate::store::archive::Row;
use crate::store::maybe::{MaybeScore, merge_all, tame_from, unflagged};

impl<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>> Numbered<'_, X, St, M> {
    /// Fills a node, and counts its live cells.
    #[inline(always)]
    pub(super) fn fill_node<G: Graph<Element = X>>(
        &mut self,
        graph: &G,
        node: Node,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        self.prepare_marks((node.layer, graph.layers()), meter)?;
        let (start, mut edges, mut carried) = (self.archive.cells.len(), 0, None);
        graph.edges(
            node,
            #[inline(always)]
            |edge| {
                let row = self.archive.registers[graph.register(edge.from)];
                edges += 1;
                self.has_carried |= edge.element.is_none();
                if edge.element.is_none() && self.phase.wants_spans() && !row.slots().is_empty() {
                    let (from, len) = (row.slots().start, row.slots().len());
                    meter.push(
                        &mut self.spans.all,
                        Span { edge: edges - 1, from, to: from, len, gathers: false },
                    )?;
                }
                if edges == 1 {
                    let width = self.numbering.states.len();
                    if edge.element.is_none() {
                        return self.archive.begin_copy(*carried.insert(row), width, meter);
                    }
                    self.archive.begin_row(width, meter)?;
                }
                let Some(element) = edge.element else {
                    let (earlier, targets) = self.archive.cells.split_at_mut(start);
                    let (first, sources) = row.of(earlier);
                    unflagged(merge_all(&mut targets[first..], sources))?;
                    return meter.spend(1 + sources.len() / 64);
                };
                if self.stage.admits(element) {
                    self.cross((edges - 1, element), row, start, meter)
                } else {
                    meter.spend(1)
                }
            },
        )?;
        (self.traced_nodes, self.most_edges) = (self.traced_nodes + 1, self.most_edges.max(edges));
        if self.phase.wants_spans() {
            self.mark(graph, (node, start), meter)?;
        }
        if self.numbering.states.len() > FEW {
            return self.end_long_row((start, carried), graph.register(node), meter);
        }
        self.habits.of(edges.clamp(1, MOST_FEW_EDGES) - 1, meter)?;
        self.archive.end_row(start, graph.register(node), meter)?;
        Ok(self.archive.cells[start..].iter().filter(|cell| cell.is_live()).count())
    }

    /// Takes `row` across an edge, to the row at `start`, numbering the states that are new.
    #[inline(never)]
    fn cross(
        &mut self,
        (edge, element): (usize, X),
        row: Row,
        start: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (habit, mut known, mut done) = (self.habits.of(edge, meter)?, None, 0);
        let tame_from = if row == self.last_long_row.row { self.last_long_row.tame_from } else { usize::MAX };
        loop {
            let (earlier, targets) = self.archive.cells.split_at_mut(start);
            let (first, sources) = row.of(earlier);
            let (batch, len) =
                ((first + done, &sources[done..sources.len().min(done + meter.allowance())]), sources.len());
            let spans = self.phase.wants_spans().then_some(&mut self.spans.all);
            let Crossed { done: passed, stranger } = if targets.len() <= FEW && spans.is_none() {
                let mut crossing = Crossing { stage: self.stage, element: Some(element), known };
                let passed = few::cross(&mut crossing, (&self.numbering.states, habit), batch, targets)?;
                let stranger = if passed < batch.1.len() {
                    crossing.from(&self.numbering.states[batch.0 + passed])?
                } else {
                    None
                };
                known = crossing.known;
                Crossed { done: passed, stranger: stranger.map(|(state, _)| state) }
            } else {
                runs::cross(
                    self.stage,
                    (element, self.backend),
                    &mut known,
                    &self.numbering,
                    (habit, spans.map(|spans| (edge, spans, &mut *meter))),
                    (batch, tame_from),
                    targets,
                )?
            };
            done += passed;
            meter.spend(1 + passed)?;
            if let Some(state) = stranger {
                // Only an impure step can lead somewhere new the second time.
                if self.is_refilling {
                    return Err(Fault::Unsuited);
                }
                self.numbering.add(state, meter)?;
                meter.push(&mut self.archive.cells, M::VACANT)?;
            } else if done == len {
                return Ok(());
            }
        }
    }

    /// `carried` is the row that it began as.
    #[inline(never)]
    fn end_long_row(
        &mut self,
        (start, carried): (usize, Option<Row>),
        register: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let states = self.numbering.states.len();
        let kept = self.archive.end_trimmed_row(start, register, meter)?.len();
        let is_shared =
            carried.is_some_and(|carried| self.archive.share_last_row(carried, register, self.backend));
        let (row, (first, cells)) = (self.archive.registers[register], self.archive.register(register));
        if !is_shared || self.last_long_row.row != row {
            self.last_long_row = self.backend.read(
                #[inline(always)]
                || {
                    let wild = tame_from(cells);
                    let live =
                        cells[..wild].iter().filter(|cell| cell.is_live()).count() + cells.len() - wild;
                    Counted { row, live, tame_from: first + wild }
                },
            );
        }
        let live = self.last_long_row.live;
        meter.spend(states / 64)?;
        if self.is_refilling {
            return Ok(live);
        }
        if states > self.most_states {
            return Err(Fault::Unsuited);
        }
        self.audit.count(states, kept, live);
        let moves =
            match self.audit.verdict(states, self.numbering.ordered, &|| self.numbering.ends(St::ordinal)) {
                Verdict::GiveUp if !meter.tuning().forces(TableKind::Small) => return Err(Fault::Unsuited),
                Verdict::GoOn | Verdict::GiveUp => return Ok(live),
                Verdict::Sort => {
                    self.has_range = false;
                    self.numbering.sort(meter)?
                }
                Verdict::FillRange(least, most) => {
                    self.has_range = true;
                    self.numbering.fill_range(
                        (least, most),
                        &|ordinal| self.stage.state_at(ordinal),
                        St::ordinal,
                        meter,
                    )?
                }
            };
        self.archive.renumber(&moves, meter)?;
        self.marks.renumber(&moves, meter)?;
        self.habits.clear();
        self.last_long_row = Counted::default();
        self.first_habitual = self.traced_nodes;
        meter.push(&mut self.renumberings, moves).map(|()| live)
    }
}
