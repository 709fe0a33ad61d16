//! The table for a grid with few states. It finds scores alone, a diagonal at a time, and keeps two
//! diagonals now and then. Going back, only the tiles that best lists cross are filled again.

use super::cell::{MaybeScore, unflagged};
use super::diagonal::Diagonal;
use super::fill::Filler;
use super::tiles::Tiles;
use crate::accelerators::cutoff::CutOff;
use crate::accelerators::k_best::{Candidate, KeepsScores};
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::grid::Lattice;
use crate::graph::{Edge, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::relaxation::Relaxation;
use crate::stage::score::Score;
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::table::traced::Traced;
use crate::table::{Budget, Cell, Patch, Table, Winners, best_of};
use crate::tuning::Accelerator;
use crate::want::Want;

pub struct Registers<M> {
    /// The last two diagonals, the older first.
    diagonals: [Diagonal<M>; 2],
    /// By state, the best complete list so far.
    ended: Vec<M>,
}

type Visit<'v, X, W> = &'v mut dyn FnMut(Candidate<X, W>, &mut Meter<'_>) -> Fallible;

pub struct Tiled<'s, X, St: Stage<X>, M> {
    filler: Filler<'s, X, St, M>,
    registers: Registers<M>,
    building: Diagonal<M>,
    tiles: Tiles<M>,
    /// In a local grid, for each layer and state: the best list that ended before, and the best that ends there.
    endings: Vec<[M; 2]>,
    first_endings: Vec<usize>,
    sources: Vec<(u32, St::Score)>,
    budget: Budget,
}

impl<'s, X: Copy, St: Stage<X>, M: MaybeScore<Score = St::Score>> Tiled<'s, X, St, M> {
    pub fn new(
        graph: &impl Lattice,
        stage: &'s St,
        start: St::State,
        (want, budget, cut_off): (Want, Budget, Option<&'s mut CutOff>),
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (diagonals, building, endings, first_endings, sources) = Default::default();
        let registers = Registers { diagonals, ended: vec![M::of(Score::ZERO)] };
        let (filler, tiles) = (Filler::new(stage, start, cut_off, meter)?, Tiles::new(graph.shape(), want));
        Ok(Self { filler, registers, building, tiles, endings, first_endings, sources, budget })
    }

    /// Lists the scores of `node`, which is in `layer` or has an edge into it.
    fn read<G: Lattice<Element = X>>(
        &mut self,
        (graph, traced): (&G, &Traced),
        node: Node,
        layer: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        self.sources.clear();
        let span = graph.shape().span(node.layer);
        let mut list = |cells: &mut dyn Iterator<Item = M>, meter: &mut Meter<'_>| {
            (0..).zip(cells).try_for_each(|(slot, cell)| {
                cell.get().map_or(Ok(()), |score| meter.push(&mut self.sources, (slot, score)))
            })
        };
        if node == Node::ORIGIN {
            return list(&mut [M::of(Score::ZERO)].into_iter(), meter);
        }
        if node.place < span.len() {
            let across = span.start + node.place;
            let diagonal =
                self.tiles.around((node.layer, across), layer, (graph, &mut self.filler), meter)?;
            return list(&mut (0..diagonal.live.len()).map(|state| diagonal.cell(state, across)), meter);
        }
        let number = layer - traced.first_layer;
        let end = self.first_endings.get(number + 1).map_or(self.endings.len(), |&end| end);
        let of_node = |&[before, here]: &[M; 2]| match node.place - span.len() {
            0 => here,
            _ if node.layer < layer => before,
            _ => before.better(here).0,
        };
        list(&mut self.endings[self.first_endings[number]..end].iter().map(of_node), meter)
    }

    fn search<G: Lattice<Element = X>>(
        &mut self,
        (graph, traced): (&G, &Traced),
        cell: Cell,
        meter: &mut Meter<'_>,
        visit: Visit<'_, X, St::Score>,
    ) -> Fallible {
        graph.edges(cell.node, |edge| {
            let Some(mut relaxation) = Relaxation::new(self.filler.stage, edge.element) else {
                return Ok(());
            };
            self.read((graph, traced), edge.from, cell.node.layer, meter)?;
            let states = self.filler.states.values();
            for &(slot, source_score) in &self.sources {
                if let Some((state, weight)) = relaxation.from(&states[slot as usize])?
                    && state == states[cell.slot as usize]
                {
                    visit(Candidate { edge, slot, source_score, weight }, meter)?;
                }
            }
            meter.spend(1 + self.sources.len())
        })
    }
}

impl<G: Lattice, St: Stage<G::Element>, M: MaybeScore<Score = St::Score>> Table<G>
    for Tiled<'_, G::Element, St, M>
{
    type Score = St::Score;
    type Registers = Registers<M>;

    const TAKES_LAYERS: bool = true;
    const KEEPS_SCORES: bool = true;

    fn kind(&self) -> TableKind {
        TableKind::Tiled
    }

    fn widen(&mut self, _: usize, _: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let Self { filler, registers: Registers { diagonals, ended }, building, endings, .. } = self;
        let (layer, backend) = (patch.layers.start, filler.backend);
        self.tiles.pass(layer, diagonals, meter)?;
        let mut note_endings = |paired: &Diagonal<M>, meter: &mut Meter<'_>| {
            if !G::IS_LOCAL {
                return Ok(());
            }
            meter.push(&mut self.first_endings, endings.len())?;
            meter.pad(ended, paired.live.len(), M::UNREACHABLE)?;
            for ((state, live), ended) in paired.live.iter().enumerate().zip(&mut *ended) {
                let line = if live.is_empty() { &[] } else { paired.line(state, live) };
                let (here, clashed) = backend.run(
                    &mut (),
                    #[inline(always)]
                    |_, ()| M::best(line),
                );
                meter.push(endings, [*ended, here])?;
                unflagged(clashed)?;
                here.get().map_or(Ok(()), |score| ended.candidate(score))?;
            }
            Ok(())
        };
        filler.fill(
            (graph, layer, 0..usize::MAX),
            diagonals.each_ref(),
            building,
            &mut note_endings,
            meter,
        )?;
        if building.live.len() > 8
            && layer % 8 == 0
            && building.is_sparse()
            && !meter.tuning().forces(Accelerator::Wavefront)
        {
            return Err(Reason::ManyStates.into());
        }
        if !G::IS_LOCAL && layer == graph.layers() {
            ended.clear();
            (0..building.live.len())
                .try_for_each(|state| meter.push(ended, building.cell(state, building.span.start)))?;
        }
        diagonals.swap(0, 1);
        std::mem::swap(&mut diagonals[1], building);
        let cells: usize = diagonals[1].live.iter().map(ExactSizeIterator::len).sum();
        if cells == 0 && !G::IS_LOCAL && diagonals[0].reach().is_empty() {
            return Err(Fault::Exhausted);
        }
        self.budget.cells = self.budget.cells.checked_sub(cells as u64).ok_or(Reason::OverBudget)?;
        Reason::ManyStates.unless(filler.states.len() < self.budget.live_states).map(|()| cells)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<St::Score>> {
        best_of(KeepsScores::<G>::passing(self, register), meter)
    }

    fn predecessors(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        self.read((graph, traced), cell.node, cell.node.layer, meter)?;
        let best = self.sources.iter().find(|source| source.0 == cell.slot).map(|source| source.1);
        self.search((graph, traced), cell, meter, &mut |candidate, _| {
            if best.is_some_and(|best| best.ties(candidate.source_score.flagged_plus(candidate.weight).0)) {
                visit(candidate.edge, candidate.slot);
            }
            Ok(())
        })
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Registers<M>> {
        let Registers { diagonals: [older, old], ended } = &self.registers;
        Ok(Registers { diagonals: [older.copy(meter)?, old.copy(meter)?], ended: meter.copy(ended)? })
    }

    fn restore(&mut self, registers: Registers<M>, meter: &mut Meter<'_>) -> Fallible {
        meter.release(Table::<G>::register_bytes(self));
        (self.registers, self.budget) = (registers, Budget::ENDLESS);
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        self.registers.diagonals.iter().map(Diagonal::bytes).sum::<usize>() + bytes_of(&self.registers.ended)
    }

    fn trace_bytes(&self) -> usize {
        self.tiles.bytes + size_of_val(&self.endings[..]) + size_of_val(&self.first_endings[..])
    }

    fn forget(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.tiles.clear(meter);
        self.endings.clear();
        self.first_endings.clear();
        Ok(())
    }
}

impl<G: Lattice, St: Stage<G::Element>, M: MaybeScore<Score = St::Score>> KeepsScores<G>
    for Tiled<'_, G::Element, St, M>
{
    fn passing(&self, _: usize) -> impl Iterator<Item = (u32, St::Score)> {
        let cells = (0..).zip(self.registers.ended.iter().zip(self.filler.states.values()));
        cells.filter_map(|(slot, (cell, state))| {
            Some((slot, cell.get().filter(|_| self.filler.stage.accepts::<WHOLE>(state))?))
        })
    }

    fn candidates(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        candidates: &mut Vec<Candidate<G::Element, St::Score>>,
    ) -> Fallible {
        self.search((graph, traced), cell, meter, &mut |candidate, meter| meter.push(candidates, candidate))
    }
}
