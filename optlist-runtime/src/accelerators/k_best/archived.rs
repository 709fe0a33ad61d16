//! The sparse table, with every node's labels kept in place of back-pointers.

use super::{Candidate, KeepsScores};
use crate::fault::Fallible;
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::stage::relaxation::Relaxation;
use crate::stage::score::Score;
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::table::best::{Best, Runs};
use crate::table::labels::{LabelOf, Labels, LabelsOf};
use crate::table::sparse::Sparse;
use crate::table::traced::Traced;
use crate::table::{Budget, Cell, Patch, Table, Winners};
use crate::want::Want;

pub struct Archived<'s, X, St: Stage<X>> {
    stage: &'s St,
    table: Sparse<'s, X, St, Best<X, St>>,
    /// The origin's label, and then each node's.
    labels: LabelsOf<St, X>,
    ends: Vec<usize>,
}

impl<'s, X: Copy, St: Stage<X>> Archived<'s, X, St> {
    pub fn new(stage: &'s St, start: St::State, runs: Option<Runs<X, St>>) -> Self {
        let table = Sparse::new((stage, start), (Best::new(runs), Want::Score), Budget::ENDLESS, None);
        Self { stage, table, labels: Labels::EMPTY, ends: Vec::new() }
    }

    fn keep(&mut self, register: usize, meter: &mut Meter<'_>) -> Fallible {
        self.labels.append(self.table.labels(register), meter)?;
        meter.push(&mut self.ends, self.labels.list.len())
    }

    fn labels_of<G: Graph>(&self, node: Node, traced: &Traced) -> &[LabelOf<St, X>] {
        if node == Node::ORIGIN {
            return &self.labels.list[..1];
        }
        let number = traced.number::<G>(node);
        &self.labels.list[self.ends[number]..self.ends[number + 1]]
    }
}

/// Its trace is never dropped, so it needs no checkpoints.
impl<G: Graph, St: Stage<G::Element>> Table<G> for Archived<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = ();

    const KEEPS_SCORES: bool = true;

    fn kind(&self) -> TableKind {
        TableKind::Hashed
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        Table::<G>::widen(&mut self.table, registers, meter)?;
        if self.ends.is_empty() { self.keep(0, meter) } else { Ok(()) }
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let register = graph.register(patch.node());
        let cells = self.table.fill(graph, patch, meter)?;
        self.keep(register, meter).map(|()| cells)
    }

    fn extends(&self, register: usize, copies: (G::Element, usize)) -> bool {
        Table::<G>::extends(&self.table, register, copies)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Winners<St::Score>> {
        Table::<G>::winners(&self.table, register, meter)
    }

    fn save(&self, _: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    fn restore(&mut self, (): (), _: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        0
    }

    fn trace_bytes(&self) -> usize {
        0
    }

    fn forget(&mut self, _: &mut Meter<'_>) -> Fallible {
        Ok(())
    }
}

impl<G: Graph, St: Stage<G::Element>> KeepsScores<G> for Archived<'_, G::Element, St> {
    fn passing(&self, register: usize) -> impl Iterator<Item = (u32, St::Score)> {
        let labels = (0..).zip(&self.table.labels(register).list);
        labels
            .filter(|(_, label)| self.stage.accepts::<WHOLE>(&label.state))
            .map(|(slot, label)| (slot, label.score))
    }

    fn candidates(
        &mut self,
        graph: &G,
        Cell { node, slot }: Cell,
        traced: &Traced,
        meter: &mut Meter<'_>,
        candidates: &mut Vec<Candidate<G::Element, St::Score>>,
    ) -> Fallible {
        let target = &self.labels_of::<G>(node, traced)[slot as usize].state;
        graph.edges(node, |edge| {
            if edge.element.is_some_and(|element| !self.stage.admits(element)) {
                return Ok(());
            }
            let (sources, mut done) = (self.labels_of::<G>(edge.from, traced), 0);
            while done < sources.len() {
                let batch = &sources[done..sources.len().min(done + meter.allowance())];
                let (passed, weight) = first_to(self.stage, edge.element, batch, target)?;
                done += passed;
                if let Some(weight) = weight {
                    let (slot, source_score) = (done as u32 - 1, sources[done - 1].score);
                    meter.push(candidates, Candidate { edge, slot, source_score, weight })?;
                }
                meter.spend(passed)?;
            }
            Ok(())
        })
    }
}

/// Steps one or more sources until one leads to `target`. Gives how many it stepped, and that one's weight.
#[inline(never)]
fn first_to<X: Copy, St: Stage<X, Score: Score>>(
    stage: &St,
    element: Option<X>,
    sources: &[LabelOf<St, X>],
    target: &St::State,
) -> Fallible<(usize, Option<St::Score>)> {
    let Some(element) = element else {
        let found = sources.iter().position(|source| source.state == *target);
        return Ok(found.map_or((sources.len(), None), |done| (done + 1, Some(Score::ZERO))));
    };
    let mut relaxation = Relaxation { stage, element: Some(element), known: None };
    // The first step stands before the loop, so that all that the steps share is read once.
    let (mut step, mut done) = (relaxation.from(&sources[0].state)?, 1);
    loop {
        match (step, sources.get(done)) {
            (Some((state, weight)), _) if state == *target => return Ok((done, Some(weight))),
            (_, None) => return Ok((done, None)),
            (_, Some(source)) => (step, done) = (relaxation.from(&source.state)?, done + 1),
        }
    }
}
