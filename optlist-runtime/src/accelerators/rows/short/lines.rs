//! Short lines in one array: for each register, one for each key.

use super::super::lane::{Lane, Magnitude};
use crate::accelerators::simd::GROUP;
use crate::fault::{Fallible, Reason};
use crate::meter::{Meter, bytes_of};
use crate::stage::score::Score;

/// Lines that need more lanes are seldom all live at once, and are better packed.
const MOST_LANES: usize = 1 << 22;
/// A vector that is stored across two cache lines is slow to load again.
const VECTOR_BYTES: usize = 32;

#[derive(Clone, Copy)]
pub struct Register {
    /// Where the line of key 0 begins among the lanes.
    first: usize,
    pub magnitude: Magnitude,
}

/// Invariant: each line has `width` unreachable lanes on each side, so a shift of it needs no clipping.
pub struct Lines<L> {
    pub lanes: Vec<L>,
    pub registers: Vec<Register>,
    /// A node is built here, and then changes places with its register.
    pub spare: Register,
    /// The keys that each register has, where there are keys. Its other lines are stale.
    pub keys: Vec<Vec<u32>>,
    pub room_for_keys: usize,
    /// A line's length, in whole groups.
    pub width: usize,
}

impl<L: Lane> Lines<L> {
    pub fn empty(len: usize) -> Self {
        let (lanes, registers, keys) = Default::default();
        let spare = Register { first: 0, magnitude: Magnitude::ZERO };
        Self { lanes, registers, spare, keys, room_for_keys: 0, width: len.next_multiple_of(GROUP) }
    }

    /// The first register gets the empty list, at the place `origin`.
    pub fn add_registers(
        &mut self,
        count: usize,
        (origin, has_keys): (usize, bool),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        meter.pad(&mut self.registers, count, self.spare)?;
        self.make_room(1, meter)?;
        self.lanes[self.registers[0].first + origin] = L::of(Score::ZERO);
        if has_keys {
            self.keys = meter.filled(count, Vec::new())?;
            meter.push(&mut self.keys[0], 0)?;
        }
        Ok(())
    }

    pub fn keys_of(&self, register: usize) -> &[u32] {
        self.keys.get(register).map_or(&[0], |keys| keys)
    }

    /// Where a line begins among the lanes.
    #[inline(always)]
    pub fn start(&self, register: Register, key: u32) -> usize {
        register.first + 2 * key as usize * self.width
    }

    #[inline(always)]
    pub fn line(&self, register: usize, key: u32) -> &[L] {
        &self.lanes[self.start(self.registers[register], key)..][..self.width]
    }

    /// With the unreachable lanes after it.
    #[inline(always)]
    pub fn spare_line(&mut self, key: u32) -> &mut [L] {
        let start = self.start(self.spare, key);
        &mut self.lanes[start..][..2 * self.width]
    }

    /// Two stretches of lanes that do not overlap, each by its start and length.
    #[inline(always)]
    pub fn apart(&mut self, (to, written): (usize, usize), (from, read): (usize, usize)) -> (&mut [L], &[L]) {
        let (before, rest) = self.lanes.split_at_mut(to);
        let (held, after) = rest.split_at_mut(written);
        (held, &(if from < to { &before[from..] } else { &after[from - to - written..] })[..read])
    }

    /// Moves every line.
    #[cold]
    pub fn make_room(&mut self, keys: usize, meter: &mut Meter<'_>) -> Fallible {
        let old = std::mem::take(&mut self.lanes);
        self.lay_out(&old, keys.next_power_of_two(), meter).map(|()| meter.free(old))
    }

    fn lay_out(&mut self, old: &[L], room_for_keys: usize, meter: &mut Meter<'_>) -> Fallible {
        let (kept, size) = (2 * self.room_for_keys * self.width, 2 * room_for_keys * self.width);
        Reason::ManyStates.unless(size.saturating_mul(self.registers.len()) <= MOST_LANES)?;
        self.lanes = meter.filled(size * (self.registers.len() + 1) + self.width + GROUP, L::UNREACHABLE)?;
        let mut first = self.lanes.as_ptr().align_offset(VECTOR_BYTES) % GROUP + self.width;
        for register in self.registers.iter_mut().chain([&mut self.spare]) {
            self.lanes[first..][..kept].copy_from_slice(&old[register.first..][..kept]);
            (register.first, first) = (first, first + size);
        }
        self.room_for_keys = room_for_keys;
        Ok(())
    }

    pub fn copy(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let keys = meter.copy_each(&self.keys, |keys, meter| meter.copy(keys))?;
        let mut copy = Self { lanes: Vec::new(), registers: meter.copy(&self.registers)?, keys, ..*self };
        copy.lay_out(&self.lanes, self.room_for_keys, meter).map(|()| copy)
    }

    pub fn bytes(&self) -> usize {
        let keys = bytes_of(&self.keys) + self.keys.iter().map(bytes_of).sum::<usize>();
        bytes_of(&self.lanes) + bytes_of(&self.registers) + keys
    }
}
