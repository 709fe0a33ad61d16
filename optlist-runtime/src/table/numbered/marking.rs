//! Decides when marks take over from scores as the trace, and marks each node from then on.

use super::ordinal::Ordinals;
use super::spans::Span;
use super::{Counted, Numbered};
use crate::error::Fallible;
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::stage::crossing::Crossing;
use crate::stage::score::Score;
use crate::store::maybe::MaybeScore;

/// The cells filled before the first trial. Each failure doubles it.
const FIRST_TRIAL: usize = 1 << 14;
/// Marks pay if a node has this many live cells for each mark, and for each step that is repeated.
const CELLS_FOR_A_MARK: usize = 8;
/// Rows that marks stand for are dropped while they still fit in the cache.
const SPENT_ROWS: usize = 128 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    /// Scores are kept, until so many cells have been filled.
    Waiting(usize),
    /// One node shows what its marks would cost.
    Trial(usize),
    /// As if the first node's trial will pay.
    Forced,
    /// Marks take over when the trace is next dropped.
    Due,
    Marking,
}

impl Phase {
    pub const NEVER: Self = Self::Waiting(usize::MAX);

    pub fn first(forced: Option<bool>) -> Self {
        match forced {
            None => Self::Waiting(FIRST_TRIAL),
            Some(true) => Self::Forced,
            Some(false) => Self::NEVER,
        }
    }

    #[inline]
    pub fn wants_spans(self) -> bool {
        matches!(self, Self::Trial(_) | Self::Marking)
    }
}

impl<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>> Numbered<'_, X, St, M> {
    /// Comes before each node. All that was filled before a change to marks is filled again, so a trial
    /// is held only in the first eighth of the layers.
    #[inline]
    pub(super) fn prepare_marks(
        &mut self,
        (layer, layers): (usize, usize),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        self.spans.all.clear();
        match self.phase {
            Phase::Waiting(cells)
                if layer <= layers / 8 && layer.saturating_mul(self.numbering.states.len()) > cells =>
            {
                self.phase = Phase::Trial(cells);
            }
            Phase::Forced => self.phase = Phase::Due,
            Phase::Marking if self.archive.trace_bytes() > SPENT_ROWS => {
                self.last_long_row = Counted::default();
                self.archive.forget(meter)?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Marks the node whose row is at `start`. A move in doubt is stepped again, so its source must still
    /// be in its register.
    #[inline(never)]
    pub(super) fn mark<G: Graph<Element = X>>(
        &mut self,
        graph: &G,
        (node, start): (Node, usize),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        self.spans.cut(meter)?;
        let (targets, mut done) = (&self.archive.cells[start..], 0);
        if let Phase::Trial(cells) = self.phase {
            let parts = (0..).map_while(|number| self.spans.part(number));
            let cost: usize = parts.map(|(span, is_in_doubt)| if is_in_doubt { span.len } else { 1 }).sum();
            let pays = cost * CELLS_FOR_A_MARK <= targets.iter().filter(|cell| cell.is_live()).count();
            self.phase = if pays { Phase::Due } else { Phase::Waiting(cells.saturating_mul(2)) };
            return Ok(());
        }
        let mut mark_edge = |number: usize, from: Node, element: Option<X>| {
            let (first, sources) = self.archive.register(graph.register(from));
            let mut crossing = Crossing { stage: self.stage, element, known: None };
            while let Some((span, is_in_doubt)) =
                self.spans.part(done).filter(|(span, _)| span.edge == number)
            {
                done += 1;
                if !is_in_doubt {
                    self.marks.add(span, meter)?;
                    continue;
                }
                for (from, to) in (0..span.len).map(|place| (span.from + place, span.target(place))) {
                    if let Some(score) = sources[from - first].get()
                        && let Some((_, score)) = crossing.extend(&self.numbering.states[from], score)?
                        && score.ties(targets[to].score())
                    {
                        self.marks.add(Span { from, to, len: 1, ..span }, meter)?;
                    }
                }
                meter.spend(span.len)?;
            }
            Ok(())
        };
        let mark_edge: &mut dyn FnMut(usize, Node, Option<X>) -> Fallible = &mut mark_edge;
        graph.numbered_edges(node, |number, edge| mark_edge(number, edge.from, edge.element))?;
        self.marks.end_node(meter)
    }
}
