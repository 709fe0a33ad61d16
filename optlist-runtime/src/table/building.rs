//! The node that the sparse table is building: its labels, and their back-pointers.

use super::back_pointers::{BackPointers, Pointer};
use super::finder::{Finder, Found, guess};
use super::keep_better;
use super::labels::Labels;
use super::pruner::AnyPruner;
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::slots::{cold, fingerprint};
use crate::sort;
use crate::stage::score::Score;
use crate::want::Want;
use std::hash::Hash;

/// Fewer labels do not repay a sort.
const FEWEST_SORTED: usize = 64;

/// What the last node that was built has left here of use to a copy of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Left {
    Nothing,
    Index,
    /// And the labels that it was itself a copy of.
    Original,
}

pub struct Building<'p, S, W> {
    pub labels: Labels<S, W>,
    pub pointers: BackPointers,
    pub(super) pruner: AnyPruner<'p, S, W>,
    /// Whether the pruner wants a say in this node.
    pub(super) is_pruned: bool,
    pub want: Want,
    pub finder: Finder,
}

impl<'p, S: Clone + Eq + Hash, W: Score> Building<'p, S, W> {
    pub fn new(want: Want, pruner: AnyPruner<'p, S, W>) -> Self {
        let (finder, pointers) = Default::default();
        Self { labels: Labels::EMPTY, pointers, pruner, is_pruned: false, want, finder }
    }

    #[inline(always)]
    pub fn begin(&mut self, meter: &mut Meter<'_>) {
        self.labels.clear(meter);
        self.finder.clear();
        self.pointers.changed.clear();
    }

    /// An edge with no element leaves each label in its slot, and so needs no step.
    #[inline(never)]
    pub fn begin_copy(&mut self, sources: &Labels<S, W>, left: Left, meter: &mut Meter<'_>) -> Fallible {
        match left {
            Left::Nothing => {
                self.labels.clear(meter);
                self.finder.clear_for_any();
            }
            Left::Index => self.labels.clear(meter),
            Left::Original => {
                for &slot in &self.pointers.changed {
                    let Some(label) = self.labels.list.get_mut(slot as usize) else { continue };
                    label.score = sources.list[slot as usize].score;
                }
            }
        }
        self.labels.catch_up(sources, meter)?;
        self.pointers.begin_copy(sources.list.len(), left == Left::Original, meter)
    }

    /// Prepares for so many more labels or ties.
    #[inline(always)]
    pub fn make_room(&mut self, candidates: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.reserve(&mut self.labels.list, candidates)?;
        self.pointers.make_room((self.labels.list.len(), candidates), meter)
    }

    /// Keeps the candidate if no label of its state beats it. `slot` is that of the last, and becomes its own.
    #[inline(always)]
    pub fn offer(
        &mut self,
        (state, score): (S, W),
        pointer: Pointer,
        slot: &mut usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<Found> {
        let found = match guess(&self.labels.list, &state, slot) {
            Some(found) => found,
            None => {
                // A candidate that is no worse than a label which was kept needs no test.
                if self.is_pruned
                    && let Some(pruner) = &mut self.pruner
                {
                    cold();
                    if !pruner.keeps(&state.clone(), score) {
                        return Ok(Found::Elsewhere);
                    }
                }
                let (len, found);
                (len, (*slot, found)) =
                    (self.labels.list.len(), self.finder.find(&self.labels.list, &state, meter)?);
                if *slot == len {
                    self.make_room(1, meter)?;
                    self.pointers.firsts[len] = pointer;
                    return self.labels.push(state, score, meter).map(|()| found);
                }
                found
            }
        };
        let (held, first) = (&mut self.labels.list[*slot].score, &mut self.pointers.firsts[*slot]);
        if *first == Pointer::default() && score.beats(*held) {
            BackPointers::note_change(&mut self.pointers.changed, *first, *slot);
        }
        if keep_better((held, first), score, pointer)? && self.want == Want::Lists {
            cold();
            self.pointers.add_tie(*slot, pointer, meter)?;
        }
        Ok(found)
    }

    /// Whether few of so many candidates were found in order, though each label was found often.
    pub fn is_scrambled(&self, candidates: usize) -> bool {
        let labels = self.labels.list.len();
        labels >= FEWEST_SORTED
            && candidates >= 4 * labels
            && (labels / 4..candidates / 2).contains(&self.finder.searches)
    }

    /// Lists the slots in order of fingerprint, unless they are in it. That puts a counter's states side by side.
    pub fn sorted_slots(&self, slots: &mut Vec<u32>, meter: &mut Meter<'_>) -> Fallible<bool> {
        sort_slots(self.labels.list.len(), &|slot| fingerprint(&self.labels.list[slot].state), slots, meter)
    }
}

#[inline(never)]
fn sort_slots(
    len: usize,
    print_at: &dyn Fn(usize) -> u64,
    slots: &mut Vec<u32>,
    meter: &mut Meter<'_>,
) -> Fallible<bool> {
    let mut prints = meter.with_capacity(len)?;
    prints.extend((0..len).map(|slot| (print_at(slot), slot as u32)));
    let is_unsorted = !prints.is_sorted() && !prints.iter().rev().is_sorted();
    if is_unsorted {
        sort::by_key(&mut prints, meter)?;
        meter.reserve(slots, prints.len())?;
        slots.extend(prints.iter().map(|&(_, slot)| slot));
    }
    meter.free(prints);
    Ok(is_unsorted)
}
