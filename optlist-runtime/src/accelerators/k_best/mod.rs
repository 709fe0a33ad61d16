//! Finds the k best lists in a table that holds only the best score of each cell.
//!
//! The next best path into a cell is an edge not yet used, or a used one after the next best path into
//! its source. So only cells along the lists already found are ever looked at. This is the recursive
//! enumeration of Jiménez and Marzal ("Computing the K Shortest Paths", WAE 1999).

mod archived;

use crate::best_first::BestFirst;
use crate::fault::{Fallible, Fault, Reason, if_it_fits, index};
use crate::graph::{Edge, Graph, Node};
use crate::interned::Interned;
use crate::meter::Meter;
use crate::optima::builder::DagBuilder;
use crate::optima::dag::Dag;
use crate::solve::pass::Pass;
use crate::solve::solved::{Outcome, Solved};
use crate::solve::speller::best_lists;
use crate::solve::sweep::{Filling, Sweep};
use crate::sort;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::table::best::Runs;
use crate::table::traced::Traced;
use crate::table::{Cell, Table};
use crate::tuning::{Accelerator, Methods};
use crate::want::Want;
use archived::Archived;
use std::collections::BinaryHeap;
use std::ops::Range;

/// A path into a cell, best or not.
#[derive(Clone, Copy)]
pub struct Candidate<X, W> {
    pub edge: Edge<X>,
    pub slot: u32,
    pub source_score: W,
    pub weight: W,
}

/// A table whose trace holds its scores, so that it can also say what came second.
pub trait KeepsScores<G: Graph>: Table<G> {
    /// The slots of a register whose lists pass, with their scores.
    fn passing(&self, register: usize) -> impl Iterator<Item = (u32, Self::Score)>;

    fn candidates(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        candidates: &mut Vec<Candidate<G::Element, Self::Score>>,
    ) -> Fallible;
}

/// Solves a pass for `top`, on the sparse table with one label for each state.
pub fn solve<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    k: usize,
    runs: Option<Runs<G::Element, St>>,
) -> Outcome<G, St> {
    top(pass.graph, Archived::new(pass.stage, pass.start.clone(), runs), k, pass.meter)
}

/// Solves for any `want`. `TOP` must be set if that may be [`Want::Top`].
pub fn top_or_best<G: Graph, T: KeepsScores<G, Score: Score>, const TOP: bool>(
    graph: &mut G,
    table: T,
    want: Want,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, T::Score>> {
    match want {
        Want::Top(k) if const { TOP } => top(graph, table, k, meter),
        _ => best_lists(graph, table, want, meter),
    }
}

fn top<G: Graph, T: KeepsScores<G, Score: Score>>(
    graph: &mut G,
    table: T,
    k: usize,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, T::Score>> {
    Reason::SwitchedOff.unless(meter.tuning().methods != Methods::Without(Accelerator::KBest))?;
    // Only the best scores of the sweep were seen to compare.
    Reason::UnknownScore.unless(T::Score::IS_TOTAL)?;
    if_it_fits(search(graph, table, k, meter))
}

fn search<G: Graph, T: KeepsScores<G, Score: Score>>(
    graph: &mut G,
    table: T,
    k: usize,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, T::Score>> {
    let mut filling = Filling::new(graph, table);
    Sweep::over(&mut filling, Want::Top(k), meter)?;
    let Filling { graph, mut table, traced, .. } = filling;
    let (Some(root), kind, mut candidates) = (graph.root(), table.kind(), Vec::new()) else {
        return Ok(Solved::nothing(table.kind()));
    };
    // The table may yet refuse, on seeing its winners.
    table.winners(graph.register(root), meter)?;
    for (slot, source_score) in table.passing(graph.register(root)) {
        meter.push(
            &mut candidates,
            Candidate { edge: Edge::same(root), slot, source_score, weight: Score::ZERO },
        )?;
    }
    let ask = &mut |cell, candidates: &mut _, meter: &mut Meter<'_>| {
        table.candidates(graph, cell, &traced, meter, candidates)
    };
    let (cells, vertices) = (Interned::new(), Vec::new());
    let search = Enumeration { k, ask, asked: candidates, cells, vertices, candidates: Vec::new() };
    search.run(meter).map(|(scores, dag)| Solved { scores: scores.into(), dag, table: kind })
}

/// A candidate, and the rank of the list into its source that it comes after.
type Path<W> = BestFirst<W, (u32, u32)>;

/// A cell that has been looked at. Its best path is its first candidate, and needs no record.
struct Vertex<W> {
    candidates: Range<u32>,
    /// The paths after the best, best first.
    found: Vec<Path<W>>,
    waiting: BinaryHeap<Path<W>>,
    is_spent: bool,
}

type Ask<'a, X, W> = &'a mut dyn FnMut(Cell, &mut Vec<Candidate<X, W>>, &mut Meter<'_>) -> Fallible;

struct Enumeration<'a, X, W> {
    k: usize,
    ask: Ask<'a, X, W>,
    asked: Vec<Candidate<X, W>>,
    /// The cell of each vertex but the first, which joins the cells that pass.
    cells: Interned<(usize, usize, u32)>,
    vertices: Vec<Vertex<W>>,
    /// Each vertex's best k candidates, best first, with the vertices that they come from once those are known.
    candidates: Vec<(Candidate<X, W>, u32)>,
}

fn total<X, W: Score>(candidate: &Candidate<X, W>) -> W {
    candidate.source_score.flagged_plus(candidate.weight).0
}

impl<X: Copy, W: Score> Enumeration<'_, X, W> {
    fn run(mut self, meter: &mut Meter<'_>) -> Fallible<(Vec<W>, Dag<X>)> {
        self.add_vertex(meter)?;
        let (mut scores, mut pending) = (Vec::new(), Vec::new());
        while scores.len() < self.k
            && let Some(path) = self.path(0, scores.len())
        {
            meter.push(&mut scores, path.0)?;
            if scores.len() < self.k {
                self.find_next(&mut pending, meter)?;
            }
        }
        let dag = DagBuilder::build((), meter, |(), builder, meter| {
            for rank in 0..scores.len() {
                let mut next = self.path(0, rank);
                while let Some(BestFirst(_, (candidate, rank))) = next {
                    self.candidates[candidate as usize]
                        .0
                        .edge
                        .element
                        .map_or(Ok(()), |element| builder.push(element, meter))?;
                    next = self.source(candidate, meter)?.and_then(|source| self.path(source, rank as usize));
                }
                builder.arc([], None, meter)?;
            }
            Ok(())
        })?;
        Ok((scores, dag))
    }

    #[inline]
    fn path(&self, vertex: usize, rank: usize) -> Option<Path<W>> {
        let Vertex { candidates, found, .. } = &self.vertices[vertex];
        match rank.checked_sub(1) {
            None => candidates.clone().next().map(|candidate| self.first_path(candidate)),
            Some(later) => found.get(later).copied(),
        }
    }

    fn first_path(&self, candidate: u32) -> Path<W> {
        BestFirst(total(&self.candidates[candidate as usize].0), (candidate, 0))
    }

    /// Makes a vertex of the candidates last asked for.
    fn add_vertex(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let order = |a: &Candidate<X, W>, b: &Candidate<X, W>| total(a).best_first(total(b));
        sort::by(&mut self.asked, &order, meter)?;
        self.asked.truncate(self.k);
        let first = self.candidates.len() as u32;
        self.asked.drain(..).try_for_each(|candidate| meter.push(&mut self.candidates, (candidate, 0)))?;
        meter.push(
            &mut self.vertices,
            Vertex {
                candidates: first..index(self.candidates.len())?,
                found: Vec::new(),
                waiting: BinaryHeap::new(),
                is_spent: false,
            },
        )
    }

    /// The vertex that a candidate comes from, or `None` at the origin.
    #[inline]
    fn source(&mut self, candidate: u32, meter: &mut Meter<'_>) -> Fallible<Option<usize>> {
        meter.spend(1)?;
        let (Candidate { edge: Edge { from: node, .. }, slot, .. }, known) =
            self.candidates[candidate as usize];
        if known > 0 || node == Node::ORIGIN {
            return Ok((known > 0).then_some(known as usize));
        }
        let vertex = 1 + self.cells.number((node.layer, node.place, slot), meter)?;
        if vertex as usize == self.vertices.len() {
            (self.ask)(Cell { node, slot }, &mut self.asked, meter)?;
            self.add_vertex(meter)?;
        }
        self.candidates[candidate as usize].1 = vertex;
        Ok(Some(vertex as usize))
    }

    /// Finds one more path into the first vertex, if there is one.
    fn find_next(&mut self, pending: &mut Vec<usize>, meter: &mut Meter<'_>) -> Fallible {
        meter.push(pending, 0)?;
        while let Some(&vertex) = pending.last() {
            let BestFirst(_, (candidate, rank)) =
                self.path(vertex, self.vertices[vertex].found.len()).ok_or(Fault::Impure)?;
            let source = self.source(candidate, meter)?;
            let onward = source.and_then(|source| self.path(source, rank as usize + 1));
            if let Some(source) = source.filter(|&source| onward.is_none() && !self.vertices[source].is_spent)
            {
                meter.push(pending, source)?;
                continue;
            }
            let weight = self.candidates[candidate as usize].0.weight;
            let onward = onward
                .map(|path| path.0.plus(weight).map(|score| BestFirst(score, (candidate, rank + 1))))
                .transpose()?;
            let unused = (rank == 0 && candidate + 1 < self.vertices[vertex].candidates.end)
                .then(|| self.first_path(candidate + 1));
            let Vertex { found, waiting, is_spent, .. } = &mut self.vertices[vertex];
            onward.into_iter().chain(unused).try_for_each(|path| meter.push_heap(waiting, path))?;
            match waiting.pop() {
                Some(path) => meter.push(found, path)?,
                None => *is_spent = true,
            }
            pending.pop();
        }
        Ok(())
    }
}
