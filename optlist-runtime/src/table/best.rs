//! Keeps the best score of each state. This is the inner loop of a dynamic programme.

use super::back_pointers::Pointer;
use super::building::Building;
use super::finder::{Found, NO_SLOT};
use super::labels::LabelOf;
use super::sparse::Merge;
use super::{Winners, best_of};
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::relaxation::Relaxation;
use crate::stats::TableKind;
use crate::want::Want;

/// Fewer sources do not repay the call of a [`Runs`].
const SHORTEST_RUN: usize = 5;

/// An edge, from a source whose label may be `found` as the last one's was, in that `slot`.
pub struct Run<X, W> {
    pub element: X,
    pub known: W,
    pub first: Pointer,
    pub found: Found,
    pub slot: usize,
}

/// The best of some neighbouring sources that go to one state.
pub struct Gathered<L> {
    pub best: L,
    /// The source that gave it, and how many there were.
    pub leader: usize,
    pub count: usize,
}

type Node<'n, X, St> = Building<'n, <St as Stage<X>>::State, <St as Stage<X>>::Score>;
type Follow<X, St> =
    fn(&St, Run<X, <St as Stage<X>>::Score>, &[LabelOf<St, X>], &mut Node<'_, X, St>) -> usize;
type Gather<X, St> = fn(&St, X, &[LabelOf<St, X>], bool) -> Option<Gathered<LabelOf<St, X>>>;

/// The hooks by which an accelerator takes some of the first sources itself.
pub struct Runs<X, St: Stage<X>> {
    /// Offers each to the next slot, and gives their number.
    pub follow: Follow<X, St>,
    /// It is told whether ties need pointers.
    pub gather: Gather<X, St>,
}

pub struct Best<X, St: Stage<X>> {
    runs: Option<Runs<X, St>>,
    /// Whether the last two sources went to one state, as all do where the state is the last element.
    gathers: bool,
}

impl<X, St: Stage<X>> Best<X, St> {
    pub fn new(runs: Option<Runs<X, St>>) -> Self {
        Self { runs, gathers: false }
    }
}

impl<X: Copy, St: Stage<X>> Merge<X, St> for Best<X, St> {
    const KIND: TableKind = TableKind::Hashed;
    const HAS_ONE_LABEL: bool = true;

    #[inline(never)]
    fn relax(
        &mut self,
        stage: &St,
        element: Option<X>,
        (first, sources): (Pointer, &[LabelOf<St, X>]),
        node: &mut Building<'_, St::State, St::Score>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (mut relaxation, mut from, mut slot) = (Relaxation { stage, element, known: None }, 0, NO_SLOT);
        let wants_ties = node.want == Want::Lists;
        while from < sources.len() {
            let (start, batch) = (from, &sources[..sources.len().min(from + meter.allowance())]);
            while let Some(source) = batch.get(from) {
                let gathered = match (&self.runs, element) {
                    (Some(runs), Some(element))
                        if self.gathers && from + 1 < batch.len() && !node.is_pruned =>
                    {
                        (runs.gather)(stage, element, &batch[from..], wants_ties)
                    }
                    _ => None,
                };
                let (candidate, leader, count) = match gathered {
                    Some(Gathered { best, leader, count }) => {
                        self.gathers = count > 1;
                        (Some((best.state, best.score)), from + leader, count)
                    }
                    None => (relaxation.extend(&source.state, source.score)?, from, 1),
                };
                from += count;
                let Some(candidate) = candidate else { continue };
                let found = node.offer(candidate, first.after(leader), &mut slot, meter)?;
                self.gathers |= found == Found::Same;
                if matches!(found, Found::Next | Found::Beyond)
                    && !self.gathers
                    && from + SHORTEST_RUN <= batch.len()
                    && let (Some(runs), Some(element), Some(known)) = (&self.runs, element, relaxation.known)
                {
                    node.make_room(batch.len() - from, meter)?;
                    let run = Run { element, known, first: first.after(from), found, slot };
                    let taken = (runs.follow)(stage, run, &batch[from..], node);
                    (from, slot) = (from + taken, slot + taken);
                }
            }
            meter.spend(from - start)?;
        }
        Ok(())
    }

    fn winners(
        &self,
        passing: impl Iterator<Item = (u32, St::Score)>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Winners<St::Score>> {
        best_of(passing, meter)
    }
}
