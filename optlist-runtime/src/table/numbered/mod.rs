//! The table for states that come back: each has a number, and a node is a row of scores by number.
//! It serves any state, score and graph. The rows are also its trace.

mod audit;
mod cross;
mod habit;
pub mod ordinal;
mod retrace;

use super::{Cell, KeepsScores, Offer, Patch, Table, Winners, best_of, visit_found};
use crate::error::{Fallible, Fault};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::crossing::{Crossing, extends};
use crate::stats::TableKind;
use crate::store::archive::{Archive, Row};
use crate::store::kernel::Backend;
use crate::store::maybe::MaybeScore;
use crate::store::numbering::Numbering;
use crate::store::traced::Traced;
use audit::{Audit, Verdict};
use cross::{Crossed, Rows};
use habit::{FEW, Habits};
use ordinal::Ordinals;
use retrace::Asked;

/// With no more steps than this for each cell, a cell is cheaper to fill again than to keep.
const CHEAP_STEPS: usize = 5;

pub struct Numbered<'s, X, St: Ordinals<X>, M> {
    stage: &'s St,
    backend: Backend,
    numbering: Numbering<St::State>,
    archive: Archive<M>,
    habits: Habits,
    /// The nodes in the trace, and the first of them whose moves the habits have seen.
    traced_nodes: usize,
    first_habitual: usize,
    /// Each change of the numbers, for the checkpoints that were saved before it.
    renumberings: Vec<Vec<u32>>,
    audit: Audit,
    /// Checkpoints are being filled again, so all states have been met.
    is_refilling: bool,
    most_edges: usize,
    has_range: bool,
    asked: Asked,
    found: Vec<(u32, u32)>,
}

impl<'s, X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>> Numbered<'s, X, St, M> {
    pub fn new(stage: &'s St, start: St::State, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (habits, renumberings, audit, asked, found) = Default::default();
        Ok(Self {
            stage,
            backend: Backend::under(meter.tuning()),
            numbering: Numbering::new(start, meter)?,
            archive: Archive::EMPTY,
            habits,
            traced_nodes: 0,
            first_habitual: 0,
            renumberings,
            audit,
            is_refilling: false,
            most_edges: 0,
            has_range: false,
            asked,
            found,
        })
    }

    /// Fills a node, and counts its live cells.
    #[inline(always)]
    fn fill_node(
        &mut self,
        graph: &impl Graph<Element = X>,
        node: Node,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let (start, mut edges, mut carried) = (self.archive.cells.len(), 0, None);
        graph.edges(
            node,
            #[inline(always)]
            |edge| {
                let row = self.archive.registers[graph.register(edge.from)];
                edges += 1;
                if edges == 1 {
                    let width = self.numbering.states.len();
                    if edge.element.is_none() {
                        return self.archive.begin_copy(*carried.insert(row), width, meter);
                    }
                    self.archive.begin_row(width, meter)?;
                }
                let Some(mut crossing) = Crossing::new(self.stage, edge.element) else {
                    return meter.spend(1);
                };
                let (earlier, targets) = self.archive.cells.split_at_mut(start);
                let (first, sources) = row.of(earlier);
                let (is_few, rows) = (targets.len() <= FEW, Rows { first, sources, targets });
                let Some(element) = edge.element else {
                    cross::carry(rows)?;
                    return meter.spend(1 + sources.len() / 64);
                };
                let mut done = 0;
                if is_few {
                    done = cross::by_habit(
                        &mut crossing,
                        (&self.numbering.states, self.habits.of(edges - 1, meter)?),
                        rows,
                    )?;
                    if done == sources.len() {
                        return meter.spend(1 + done);
                    }
                }
                self.cross_in_runs((edges - 1, element, crossing.known), (row, done), start, meter)
            },
        )?;
        (self.traced_nodes, self.most_edges) = (self.traced_nodes + 1, self.most_edges.max(edges));
        if self.numbering.states.len() > FEW {
            return self.end_long_row((start, carried), graph.register(node), meter);
        }
        self.archive.end_row(start, graph.register(node), meter)?;
        Ok(self.archive.cells[start..].iter().filter(|cell| cell.is_live()).count())
    }

    /// Takes the rest of `row` across an edge, to the row at `start`, numbering the states that are new.
    #[inline(never)]
    fn cross_in_runs(
        &mut self,
        (edge, element, mut known): (usize, X, Option<St::Score>),
        (row, mut done): (Row, usize),
        start: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let habit = self.habits.of(edge, meter)?;
        loop {
            let (earlier, targets) = self.archive.cells.split_at_mut(start);
            let (first, sources) = row.of(earlier);
            // Among few states, each move must become a guess.
            let most = if targets.len() <= FEW { 1 } else { meter.allowance() };
            let (batch, len) =
                ((first + done, &sources[done..sources.len().min(done + most)]), sources.len());
            let Crossed { done: passed, stranger } = cross::in_runs(
                self.stage,
                (element, self.backend),
                &mut known,
                &self.numbering,
                habit,
                batch,
                targets,
            )?;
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
        let kept = self.archive.end_trimmed_row(start, register, meter)?;
        let (kept, live) = (
            kept.len(),
            self.backend.read(
                #[inline(always)]
                || kept.iter().filter(|cell| cell.is_live()).count(),
            ),
        );
        if let Some(carried) = carried {
            self.archive.share_last_row(carried, register, self.backend);
        }
        meter.spend(states / 64)?;
        if self.is_refilling {
            return Ok(live);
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
                    let states = (0..(most - least) as usize + 1)
                        .map(|offset| self.stage.state_at(least + offset as i64));
                    self.numbering.fill_range((least, states), St::ordinal, meter)?
                }
            };
        self.archive.renumber(&moves, meter)?;
        self.habits.clear();
        self.first_habitual = self.traced_nodes;
        meter.push(&mut self.renumberings, moves).map(|()| live)
    }
}

impl<G: Graph, St: Ordinals<G::Element>, M: MaybeScore<Score = St::Score>> Table<G>
    for Numbered<'_, G::Element, St, M>
{
    type Score = St::Score;
    /// With the number of renumberings before it.
    type Registers = (Archive<M>, usize);

    const PATCH: usize = 64;
    const KEEPS_SCORES: bool = true;

    fn kind(&self) -> TableKind {
        if self.has_range { TableKind::Indexed } else { TableKind::Small }
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        self.archive.widen(registers, 0, meter)
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let mut cells = 0;
        for layer in patch.layers {
            for place in patch.places.clone() {
                cells += self.fill_node(graph, Node::at(layer, place), meter)?;
            }
        }
        Ok(cells)
    }

    fn extends(&self, register: usize, copies: (G::Element, usize)) -> bool {
        extends(self.stage, self.archive.live(register).map(|(slot, _)| &self.numbering.states[slot]), copies)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        best_of(KeepsScores::<G>::passing(self, register), meter)
    }

    #[inline(always)]
    fn ways(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        if self.asked.is_often(cell.node, meter) && self.asked.ways.is_none() {
            self.step_whole_node((graph, traced), cell.node, meter)?;
        }
        let slot = cell.slot as usize;
        if let Some((bounds, ways)) = &self.asked.ways {
            meter.extend(&mut self.found, &ways[bounds[slot] as usize..bounds[slot + 1] as usize])?;
            self.found.reverse();
            return visit_found(graph, cell.node, &mut self.found, visit);
        }
        let best = self.archive.score(graph, cell.node, slot, traced);
        self.search(
            (graph, traced),
            (cell, best),
            meter,
            #[inline(always)]
            |offer, _| {
                visit(offer.edge, offer.slot);
                Ok(())
            },
        )
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        Ok((self.archive.save(meter)?, self.renumberings.len()))
    }

    fn restore(&mut self, (mut saved, renumberings): Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        self.renumberings[renumberings..].iter().try_for_each(|moves| saved.renumber(moves, meter))?;
        self.is_refilling = true;
        self.archive.restore(saved, meter)
    }

    fn register_bytes(&self) -> usize {
        self.archive.register_bytes()
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.archive.trace_bytes()
    }

    fn refills_cheaply(&self) -> bool {
        self.most_edges <= CHEAP_STEPS
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        (self.traced_nodes, self.first_habitual) = (0, 0);
        self.archive.forget(meter)
    }
}

impl<G: Graph, St: Ordinals<G::Element>, M: MaybeScore<Score = St::Score>> KeepsScores<G>
    for Numbered<'_, G::Element, St, M>
{
    fn passing(&self, register: usize) -> impl Iterator<Item = (u32, St::Score)> {
        let passes = |&(slot, _): &(usize, St::Score)| self.stage.accepts(&self.numbering.states[slot]);
        self.archive.live(register).filter(passes).map(|(slot, score)| (slot as u32, score))
    }

    fn offers(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        offers: &mut Vec<Offer<G::Element, St::Score>>,
    ) -> Fallible {
        self.search((graph, traced), (cell, None), meter, |offer, meter| meter.push(offers, offer))
    }
}
