//! The table for states that come back: each has a number, and a node is a row of scores by number.
//! It serves any state, score and graph. The rows are also its trace, unless marks are far smaller.

mod asked;
mod audit;
mod few;
mod habit;
mod marking;
mod marks;
mod nodes;
pub mod ordinal;
mod retrace;
mod runs;
mod spans;

use super::{Cell, KeepsScores, Offer, Patch, Table, Winners, best_of, visit_found};
use crate::error::Fallible;
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::crossing::extends;
use crate::stats::TableKind;
use crate::store::archive::{Archive, Row};
use crate::store::kernel::Backend;
use crate::store::maybe::MaybeScore;
use crate::store::numbering::Numbering;
use crate::store::traced::Traced;
use asked::Asked;
use audit::Audit;
use habit::{FEW, Habits};
use marking::Phase;
use marks::Marks;
use ordinal::Ordinals;
use smallvec::SmallVec;
use spans::Spans;

/// With no more steps than this for each cell, a cell is cheaper to fill again than to keep.
const CHEAP_STEPS: usize = 5;
/// Nodes with no more edges than this, among few states or with one target for each edge, are filled many at a time.
const MOST_FEW_EDGES: usize = 256;

#[derive(Clone, Copy, Default)]
struct Counted {
    row: Row,
    live: usize,
    /// The slot from which its cells are tame.
    tame_from: usize,
}

pub struct Numbered<'s, X, St: Ordinals<X>, M> {
    stage: &'s St,
    backend: Backend,
    numbering: Numbering<St::State>,
    archive: Archive<M>,
    phase: Phase,
    spans: Spans,
    marks: Marks,
    habits: Habits,
    /// The nodes in the trace, and the first of them whose moves the habits have seen.
    traced_nodes: usize,
    first_habitual: usize,
    /// Each change of the numbers, for the checkpoints that were saved before it.
    renumberings: Vec<Vec<u32>>,
    audit: Audit,
    most_states: usize,
    /// Checkpoints are being filled again, so all states have been met.
    is_refilling: bool,
    most_edges: usize,
    last_long_row: Counted,
    has_range: bool,
    /// Whether some edge has had no element. The habits do not follow those.
    has_carried: bool,
    /// Among few states, the only edge and state that have ever led to each. Empty until it is needed.
    only_ways: SmallVec<[Option<(u8, u8)>; FEW]>,
    asked: Asked,
    found: Vec<(u32, u32)>,
}

impl<'s, X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>> Numbered<'s, X, St, M> {
    pub fn new(stage: &'s St, start: St::State, most_states: usize, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (spans, marks, habits, renumberings, audit, asked, found) = Default::default();
        Ok(Self {
            stage,
            backend: Backend::under(meter.tuning()),
            numbering: Numbering::new(start, meter)?,
            archive: Archive::EMPTY,
            phase: Phase::first(meter.tuning().marks),
            spans,
            marks,
            habits,
            traced_nodes: 0,
            first_habitual: 0,
            renumberings,
            audit,
            most_states,
            is_refilling: false,
            most_edges: 0,
            last_long_row: Counted::default(),
            has_range: false,
            has_carried: false,
            only_ways: SmallVec::new(),
            asked,
            found,
        })
    }
}

impl<G: Graph, St: Ordinals<G::Element>, M: MaybeScore<Score = St::Score>> Table<G>
    for Numbered<'_, G::Element, St, M>
{
    type Score = St::Score;
    /// With the number of renumberings before it.
    type Registers = (Archive<M>, usize);

    const PATCH: usize = 256;
    const KEEPS_SCORES: bool = true;

    fn kind(&self) -> TableKind {
        if self.has_range { TableKind::Indexed } else { TableKind::Small }
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        self.archive.widen(registers, 0, meter)
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        self.only_ways.clear();
        let (width, mut cells) = (G::WIDTH.unwrap_or(patch.places.len()), 0);
        let node_at = |done: usize| match G::WIDTH {
            Some(width) => Node::at(patch.layers.start + done / width, done % width),
            None => Node::at(patch.layers.start, patch.places.start + done),
        };
        let (mut done, count) = (0, patch.layers.len() * width);
        while done < count {
            let (states, edges) = (&self.numbering.states[..], self.most_edges.max(1));
            let most = (count - done).min(meter.allowance() / edges / states.len());
            let is_settled = self.numbering.ordered == states.len();
            if most > 0
                && self.phase != Phase::Marking
                && let Some(habits) = self.habits.known().get_mut(..edges).filter(|_| edges <= MOST_FEW_EDGES)
                && (states.len() <= FEW
                    || is_settled && habits.iter().all(|habit| habit.only_target().is_some()))
            {
                let nodes = (graph, (done..count).map(node_at));
                let (filled, new) =
                    self.archive.add_rows((most, states.len()), meter, |cells, registers, rows| {
                        few::fill(
                            (nodes, self.has_carried),
                            self.stage,
                            states,
                            habits,
                            cells,
                            registers,
                            rows,
                        )
                    })?;
                // The last row stands for them all.
                cells += filled * new.iter().rev().take(states.len()).filter(|cell| cell.is_live()).count();
                (done, self.traced_nodes) = (done + filled, self.traced_nodes + filled);
                meter.spend(filled * edges * states.len())?;
                if filled == most {
                    continue;
                }
            }
            cells += self.fill_node(graph, node_at(done), meter)?;
            done += 1;
        }
        Ok(cells)
    }

    fn extends(&self, register: usize, copies: (G::Element, usize)) -> bool {
        extends(self.stage, self.archive.live(register).map(|(slot, _)| &self.numbering.states[slot]), copies)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        best_of(&mut KeepsScores::<G>::passing(self, register), meter)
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
        if self.phase == Phase::Marking {
            self.marks.find(traced.number::<G>(cell.node), cell.slot, &mut self.found, meter)?;
            return visit_found(graph, cell.node, &mut self.found, visit);
        }
        if let Some(&Some((edge, from))) = self.only_ways().get(cell.slot as usize) {
            return graph.numbered_edges(
                cell.node,
                #[inline(always)]
                |number, way| {
                    if number == usize::from(edge) {
                        visit(way, from.into());
                    }
                    Ok(())
                },
            );
        }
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
        match self.phase {
            // More than any allowance but that of `top`, which needs the scores.
            Phase::Due => usize::MAX / 2,
            Phase::Marking => self.marks.bytes(),
            _ => self.archive.trace_bytes(),
        }
    }

    fn refills_cheaply(&self) -> bool {
        self.most_edges <= CHEAP_STEPS
    }

    fn keep_no_trace(&mut self) {
        self.phase = Phase::NEVER;
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        if self.phase == Phase::Due {
            self.phase = Phase::Marking;
        }
        self.marks.clear();
        (self.traced_nodes, self.first_habitual, self.last_long_row) = Default::default();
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
