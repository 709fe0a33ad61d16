//! Short lines in one array: for each register, one for each key.

use super::super::lane::{Lane, Magnitude};
use crate::accelerators::simd::GROUP;
use crate::fault::{Fallible, Reason};
use crate::meter::{Meter, bytes_of};
use crate::stage::score::Score;

/// Lines that need more lanes are seldom all live at once, and are better packed.
const MOST_LANES: usize = 1 << 22;

/// Invariant: each line has `width` unreachable lanes on each side, so a shift of it needs no clipping.
pub struct Lines<L> {
    pub lanes: Vec<L>,
    pub magnitudes: Vec<Magnitude>,
    /// The keys that each register has, where there are keys. Its other lines are stale.
    pub keys: Vec<Vec<u32>>,
    pub room_for_keys: usize,
    /// A line's length, in whole groups.
    pub width: usize,
}

impl<L: Lane> Lines<L> {
    pub fn empty(len: usize) -> Self {
        let width = len.next_multiple_of(GROUP);
        Self { lanes: Vec::new(), magnitudes: Vec::new(), keys: Vec::new(), room_for_keys: 1, width }
    }

    /// The first register gets the empty list, at the place `origin`.
    pub fn add_registers(
        &mut self,
        count: usize,
        (origin, has_keys): (usize, bool),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        Reason::ManyStates.unless(count <= MOST_LANES / 2 / self.width)?;
        self.lanes = meter.filled(self.start(count, 0), L::UNREACHABLE)?;
        self.lanes[self.width + origin] = L::of(Score::ZERO);
        if has_keys {
            self.keys = meter.filled(count, Vec::new())?;
            meter.push(&mut self.keys[0], 0)?;
        }
        meter.pad(&mut self.magnitudes, count, Magnitude::ZERO)
    }

    pub fn keys_of(&self, register: usize) -> &[u32] {
        self.keys.get(register).map_or(&[0], |keys| keys)
    }

    /// Where a line begins among the lanes.
    #[inline(always)]
    pub fn start(&self, register: usize, key: u32) -> usize {
        (2 * (register * self.room_for_keys + key as usize) + 1) * self.width
    }

    #[cold]
    pub fn make_room(&mut self, keys: usize, meter: &mut Meter<'_>) -> Fallible {
        let (old, new) = (2 * self.room_for_keys * self.width, 2 * keys.next_power_of_two() * self.width);
        Reason::ManyStates.unless(new.saturating_mul(self.keys.len()) <= MOST_LANES)?;
        let mut lanes = meter.filled(new * self.keys.len() + self.width, L::UNREACHABLE)?;
        for (wider, register) in lanes.chunks_exact_mut(new).zip(self.lanes.chunks_exact(old)) {
            wider[..old].copy_from_slice(register);
        }
        meter.free(std::mem::replace(&mut self.lanes, lanes));
        self.room_for_keys = keys.next_power_of_two();
        Ok(())
    }

    pub fn copy(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (lanes, magnitudes) = (meter.copy(&self.lanes)?, meter.copy(&self.magnitudes)?);
        Ok(Self {
            lanes,
            magnitudes,
            keys: meter.copy_each(&self.keys, |keys, meter| meter.copy(keys))?,
            ..*self
        })
    }

    pub fn bytes(&self) -> usize {
        let keys = bytes_of(&self.keys) + self.keys.iter().map(bytes_of).sum::<usize>();
        bytes_of(&self.lanes) + bytes_of(&self.magnitudes) + keys
    }
}
