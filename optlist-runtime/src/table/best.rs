//! Keeps the best score of each state. This is the inner loop of a dynamic programme.

use super::back_pointers::Pointer;
use super::building::{Building, Found};
use super::labels::LabelOf;
use super::sparse::Merge;
use super::{Winners, best_of};
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::relaxation::Relaxation;

use crate::stats::TableKind;

/// Fewer sources do not repay the call of a [`Runs`].
const SHORTEST_RUN: usize = 5;

/// An edge, from a source whose label may be `found` as the last one's was.
pub struct Run<X, W> {
    pub element: X,
    pub known: W,
    pub first: Pointer,
    pub found: Found,
}

/// The hook by which an accelerator offers some of the first sources itself. It gives their number.
pub type Runs<X, St> = fn(
    &St,
    Run<X, <St as Stage<X>>::Score>,
    &[LabelOf<St, X>],
    (&mut Building<'_, <St as Stage<X>>::State, <St as Stage<X>>::Score>, &mut usize),
) -> usize;

pub struct Best<X, St: Stage<X>>(pub Option<Runs<X, St>>);

impl<X: Copy, St: Stage<X>> Merge<X, St> for Best<X, St> {
    const KIND: TableKind = TableKind::Hashed;
    const HAS_ONE_LABEL: bool = true;

    #[inline(never)]
    fn relax(
        &mut self,
        relaxation: &mut Relaxation<'_, X, St>,
        (first, sources): (Pointer, &[LabelOf<St, X>]),
        node: &mut Building<'_, St::State, St::Score>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (mut from, mut slot) = (0, 0);
        while from < sources.len() {
            let (start, batch) = (from, &sources[..sources.len().min(from + meter.allowance())]);

            while let Some(source) = batch.get(from) {
                from += 1;
                let Some(candidate) = relaxation.extend(&source.state, source.score)? else { continue };
                let found = node.offer(candidate, first.after(from - 1), &mut slot, meter)?;
                if found != Found::Elsewhere
                    && from + SHORTEST_RUN <= batch.len()
                    && let (Some(runs), Some(element), Some(known)) =
                        (self.0, relaxation.element, relaxation.known)
                {
                    node.make_room(batch.len() - from, meter)?;
                    let (run, mut last) = (Run { element, known, first: first.after(from), found }, slot);
                    from += runs(relaxation.stage, run, &batch[from..], (node, &mut last));
                    slot = last;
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
