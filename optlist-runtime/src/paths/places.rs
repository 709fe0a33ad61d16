//! Numbers the pairs of a node and a state.

use crate::fault::{Fallible, index};
use crate::interned::Interned;
use crate::meter::Meter;
use std::hash::Hash;

/// As many numbers as a cache line holds.
const EARLY_STATES: usize = 64 / size_of::<u32>();
const UNMET: u32 = u32::MAX;

pub struct Places<S> {
    states: Interned<S>,
    /// The node and the state of each place.
    pairs: Vec<(u32, u32)>,
    /// The places of the first few states lie by node, where a search finds them warm.
    early: Vec<[u32; EARLY_STATES]>,
    late_pairs: Interned<(u32, u32)>,
    late: Vec<u32>,
}

impl<S: Eq + Hash> Places<S> {
    pub fn new() -> Self {
        let (pairs, early, late) = Default::default();
        Self { states: Interned::new(), pairs, early, late_pairs: Interned::new(), late }
    }

    #[inline]
    pub fn get(&self, place: u32) -> (u32, &S) {
        let (node, state) = self.pairs[place as usize];
        (node, self.states.get(state))
    }

    #[inline]
    pub fn number(&mut self, node: u32, state: S, meter: &mut Meter<'_>) -> Fallible<u32> {
        let state = self.states.number(state, meter)?;
        let place = if (state as usize) < EARLY_STATES {
            meter
                .entry(&mut self.early, node as usize, [UNMET; EARLY_STATES])
                .map(|row| &mut row[state as usize])?
        } else {
            let pair = self.late_pairs.number((node, state), meter)?;
            meter.entry(&mut self.late, pair as usize, UNMET)?
        };
        if *place == UNMET {
            *place = index(self.pairs.len())?;
            meter.push(&mut self.pairs, (node, state))?;
        }
        Ok(*place)
    }
}
