//! Finds the label of a state in the node that is being built.
//!
//! A step mostly keeps neighbouring states together, so the slot is first guessed from the last one found. A state
//! beyond all the node's fingerprints is new. Only the other searches hash, and the index is made when they need it.

use super::labels::Label;
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::slots::{Slots, fingerprint};
use std::hash::Hash;

/// No more labels than this are searched in order.
const FEW: usize = 8;

/// Where a candidate's label lay, seen from the last one's.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Found {
    Next,
    Same,
    /// It is new, and beyond all the others.
    Beyond,
    Elsewhere,
}

/// The slot before the first.
pub const NO_SLOT: usize = usize::MAX;

/// Moves `slot` on to the state's label, if that is the same one or the next.
#[inline(always)]
pub fn guess<S: Eq, W>(labels: &[Label<S, W>], state: &S, slot: &mut usize) -> Option<Found> {
    if labels.get(slot.wrapping_add(1)).is_some_and(|label| label.state == *state) {
        *slot = slot.wrapping_add(1);
        return Some(Found::Next);
    }
    labels.get(*slot).is_some_and(|label| label.state == *state).then_some(Found::Same)
}

pub struct Finder {
    /// One index serves every node. It knows the first `indexed` labels.
    slots: Slots,
    indexed: usize,
    /// No label's fingerprint is outside these.
    pub fingerprints: (u64, u64),
    /// How often the index was needed.
    pub searches: usize,
}

impl Default for Finder {
    #[inline]
    fn default() -> Self {
        Self { slots: Slots::default(), indexed: 0, fingerprints: (u64::MAX, 0), searches: 0 }
    }
}

impl Finder {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.slots.clear();
        (self.indexed, self.searches, self.fingerprints) = (0, 0, (u64::MAX, 0));
    }

    /// The same, for labels that it has not seen.
    #[inline(always)]
    pub fn clear_for_any(&mut self) {
        self.clear();
        self.fingerprints = (0, u64::MAX);
    }

    /// The slot of the state. Failing that it is the next, where the caller must push it.
    #[inline(always)]
    pub fn find<S: Eq + Hash, W>(
        &mut self,
        labels: &[Label<S, W>],
        state: &S,
        meter: &mut Meter<'_>,
    ) -> Fallible<(usize, Found)> {
        let (print, len, (least, greatest)) = (fingerprint(state), labels.len(), self.fingerprints);
        if print > greatest || print < least {
            self.fingerprints = (least.min(print), greatest.max(print));
            return Ok((len, Found::Beyond));
        }
        if len <= FEW {
            let slot = labels.iter().position(|label| label.state == *state);
            return Ok((slot.unwrap_or(len), Found::Elsewhere));
        }
        self.searches += 1;
        if self.indexed < len || !self.slots.has_room(len) {
            self.update_index(labels, meter)?;
        }
        let slot = self.slots.index().find(print, len, |slot| labels[slot].state == *state);
        self.indexed += usize::from(slot == len);
        Ok((slot, Found::Elsewhere))
    }

    #[cold]
    #[inline(never)]
    fn update_index<S: Hash, W>(&mut self, labels: &[Label<S, W>], meter: &mut Meter<'_>) -> Fallible {
        let indexed = std::mem::replace(&mut self.indexed, labels.len());
        let print_at = |slot: usize| fingerprint(&labels[slot].state);
        self.slots.make_room((indexed, labels.len() + 1 - indexed), print_at, meter)?;
        let mut index = self.slots.index();
        for slot in indexed..labels.len() {
            index.find(print_at(slot), slot, |_| false);
        }
        meter.spend((labels.len() - indexed) / 8)
    }
}
