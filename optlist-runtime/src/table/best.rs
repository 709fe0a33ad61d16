//! Keeps the best score of each state. This is the inner loop of a dynamic programme.

use super::back_pointers::Pointer;
use super::building::Building;
use super::finder::{Found, NO_SLOT};
use super::labels::{Label, LabelOf};
use super::sparse::Merge;
use super::{Winners, best_of};
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::slots::cold;
use crate::stage::relaxation::Relaxation;
use crate::stage::score::{Score, add_unless_overflowing};
use crate::stage::{Stage, WHOLE};
use crate::stats::TableKind;
use crate::want::Want;
use std::hint::select_unpredictable;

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

/// The hook by which an accelerator offers some of the first sources itself, each to the next slot. It gives their number.
pub type Runs<X, St> = fn(
    &St,
    Run<X, <St as Stage<X>>::Score>,
    &[LabelOf<St, X>],
    &mut Building<'_, <St as Stage<X>>::State, <St as Stage<X>>::Score>,
) -> usize;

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
                let gathered = element.filter(|_| self.gathers && from + 1 < batch.len() && !node.is_pruned);
                let gathered =
                    gathered.and_then(|element| gather(stage, element, &batch[from..], wants_ties));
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
                    && let (Some(runs), Some(element), Some(known)) = (self.runs, element, relaxation.known)
                {
                    node.make_room(batch.len() - from, meter)?;
                    let run = Run { element, known, first: first.after(from), found, slot };
                    let taken = runs(stage, run, &batch[from..], node);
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

struct Gathered<L> {
    best: L,
    /// The source that gave it, and how many went to its state.
    leader: usize,
    count: usize,
}

/// Takes the first sources for as long as they go to one state, so that only their best is looked up. It stops at one
/// that fails, faults or needs a pointer of its own as a tie. A function of its own, so that its loop stays in registers.
#[inline(never)]
fn gather<X: Copy, St: Stage<X>>(
    stage: &St,
    element: X,
    sources: &[LabelOf<St, X>],
    wants_ties: bool,
) -> Option<Gathered<LabelOf<St, X>>> {
    // The first step stands before the loop, so that all that the steps share is read once.
    let (state, known) = stage.step::<WHOLE>(&sources[0].state, element, None).ok()??;
    let (mut score, mut leader, mut count) = (sources[0].score.plus(known).ok()?, 0, 1);
    while let Some(source) = sources.get(count)
        && let Ok(Some((other, weight))) = stage.step::<WHOLE>(&source.state, element, Some(known))
        && other == state
        && let Some(rival) = add_unless_overflowing(source.score, weight)
    {
        let is_better = rival.beats(score);
        if !is_better & !score.beats(rival) {
            cold();
            if wants_ties || !rival.ties(score) {
                break;
            }
        }
        leader = select_unpredictable(is_better, count, leader);
        (score, count) = (select_unpredictable(is_better, rival, score), count + 1);
    }
    Some(Gathered { best: Label { state, score }, leader, count })
}
