//! Finds the ways into a cell again, from the scores.

use super::Numbered;
use super::habit::FEW;
use super::ordinal::Ordinals;
use crate::error::{Fallible, index};
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::sort;
use crate::stage::crossing::Crossing;
use crate::stage::score::Score;
use crate::store::maybe::MaybeScore;
use crate::store::traced::Traced;
use crate::table::{Cell, Offer};

impl<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>> Numbered<'_, X, St, M> {
    #[inline(always)]
    pub(super) fn only_ways(&mut self) -> &[Option<(u8, u8)>] {
        let states = self.numbering.states.len();
        if self.only_ways.is_empty() && states <= FEW && !self.has_carried {
            self.only_ways.extend((0..states).map(|to| self.habits.only_way(to)));
        }
        &self.only_ways
    }

    /// Visits the ways into `cell`: those that make `only`, or all.
    #[inline(always)]
    pub(super) fn search<G: Graph<Element = X>>(
        &mut self,
        (graph, traced): (&G, &Traced),
        (Cell { node, slot }, only): (Cell, Option<St::Score>),
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Offer<X, St::Score>, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        let (states, to) = (&self.numbering.states[..], slot as usize);
        let has_habits = traced.number::<G>(node) >= self.first_habitual;
        let falls_short = |score: St::Score, weight: St::Score| {
            only.is_some_and(|only| !score.flagged_plus(weight).0.ties(only))
        };
        self.asked.sources = 0;
        graph.numbered_edges(
            node,
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number, edge| {
                let likely = match edge.element {
                    None => to..to + 1,
                    Some(_) if has_habits => self.habits.sources(number, to),
                    Some(_) => 0..states.len(),
                };
                if likely.is_empty() {
                    return Ok(());
                }
                let (first, cells) = self.archive.row(graph, edge.from, traced);
                let likely = likely.start.max(first)..likely.end.min(first + cells.len());
                self.asked.sources += cells.len();
                if likely.is_empty() {
                    return Ok(());
                }
                let Some(mut crossing) = Crossing::new(self.stage, edge.element) else { return Ok(()) };
                self.asked.searched += likely.len();
                let mut next = likely.start;
                while next < likely.end {
                    if let (true, Some(weight), Some(only)) = (St::WEIGHS_ALONE, crossing.known, only) {
                        next += misses(&cells[next - first..likely.end - first], weight, only);
                    }
                    let from = next;
                    next += 1;
                    let Some(source_score) =
                        cells[..likely.end - first].get(from - first).and_then(|cell| cell.get())
                    else {
                        continue;
                    };
                    meter.spend(1)?;
                    if let Some((state, weight)) = crossing.from(&states[from])?
                        && state == states[to]
                        && !falls_short(source_score, weight)
                    {
                        visit(Offer { edge, slot: from as u32, source_score, weight }, meter)?;
                    }
                }
                Ok(())
            },
        )
    }

    #[cold]
    pub(super) fn step_whole_node<G: Graph<Element = X>>(
        &mut self,
        (graph, traced): (&G, &Traced),
        node: Node,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let mut ways = Vec::new();
        let mut step_edge = |number: usize, from: Node, element: Option<X>| {
            let Some(mut crossing) = Crossing::new(self.stage, element) else { return Ok(()) };
            let (first, cells) = self.archive.row(graph, from, traced);
            for (from, score) in (first..).zip(cells).filter_map(|(from, cell)| Some((from, cell.get()?))) {
                meter.spend(1)?;
                if let Some((state, score)) = crossing.extend(&self.numbering.states[from], score)?
                    && let Some(to) = self.numbering.find(&state, St::ordinal)
                    && self.archive.score(graph, node, to, traced).is_some_and(|best| best.ties(score))
                {
                    meter.push(&mut ways, (to as u32, (index(number)?, from as u32)))?;
                }
            }
            Ok(())
        };
        let step_edge: &mut dyn FnMut(usize, Node, Option<X>) -> Fallible = &mut step_edge;
        graph.numbered_edges(node, |number, edge| step_edge(number, edge.from, edge.element))?;
        self.asked.ways = Some(sort::into_buckets(&ways, self.numbering.states.len(), meter)?);
        meter.free(ways);
        Ok(())
    }
}

/// How many cells from the first do not make `wanted` with this weight.
#[inline]
fn misses<M: MaybeScore>(cells: &[M], weight: M::Score, wanted: M::Score) -> usize {
    let makes = |cell: &M| cell.live_plus(weight).0.is_same(M::of(wanted));
    let blocks = cells
        .as_chunks::<16>()
        .0
        .iter()
        .take_while(|block| !block.iter().fold(false, |any, cell| any | makes(cell)));
    let skipped = 16 * blocks.count();
    skipped + cells[skipped..].iter().take_while(|cell| !makes(cell)).count()
}
