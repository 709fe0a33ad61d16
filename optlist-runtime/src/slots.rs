//! A hash index over a list that its owner keeps.
//!
//! It is emptied once for every node, so emptying must be free: positions are stored above a rising base,
//! and anything below the base is empty. That is why this is not a `HashMap`.
//!
//! It uses Fibonacci hashing, which spreads a range of integers with no collisions, so a table of counters
//! is about as quick as an array. A few strides defeat any one multiplier, and it is then changed.

use crate::fault::{Fallible, index};
use crate::meter::{Meter, bytes_of};
use std::hash::{BuildHasher, Hash, Hasher};
use std::mem;

/// 2⁶⁴ over the golden ratio.
const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
/// The ratio itself times 2³², so that the fingerprints of pairs are in the order of the pairs.
const RADIX: u64 = 0x1_9E37_79B9;
/// If so many multipliers all fail, the values themselves hash alike.
const MOST_MULTIPLIERS: u8 = 8;

/// Equal values have equal fingerprints. That of one integer is itself.
#[inline(always)]
pub fn fingerprint(value: &impl Hash) -> u64 {
    let mut words = Fingerprint::default();
    value.hash(&mut words);
    words.0
}

/// Spreads fingerprints over the numbers of so many bits.
#[inline(always)]
pub fn scatter(fingerprint: u64, bits: u32) -> usize {
    (fingerprint.wrapping_mul(GOLDEN) >> (u64::BITS - bits)) as usize
}

#[derive(Default)]
pub struct Fingerprint(u64);

macro_rules! write_words {
    ($($method:ident($word:ty))*) => {$(
        #[inline(always)]
        fn $method(&mut self, word: $word) {
            self.0 = (self.0.wrapping_mul(RADIX) ^ self.0 >> 32).wrapping_add(word as u64);
        }
    )*};
}

impl Hasher for Fingerprint {
    write_words!(write_u8(u8) write_u16(u16) write_u32(u32) write_u64(u64) write_usize(usize));

    #[inline(always)]
    fn write_u128(&mut self, words: u128) {
        self.write_u64((words >> 64) as u64);
        self.write_u64(words as u64);
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let mut hasher = foldhash::fast::FixedState::default().build_hasher();
        hasher.write(bytes);
        self.write_u64(hasher.finish());
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Clone)]
pub struct Slots {
    cells: Vec<u32>,
    base: u32,
    /// No position stored since the last clearing is this large.
    reach: u32,
    room: usize,
    multiplier: u64,
    shift: u32,
    multipliers_left: u8,
    /// How far the collisions have run ahead of the searches.
    collisions: usize,
}

impl Default for Slots {
    #[inline]
    fn default() -> Self {
        let (multiplier, multipliers_left) = (GOLDEN, MOST_MULTIPLIERS);
        Self {
            cells: Vec::new(),
            base: 1,
            reach: 0,
            room: 0,
            multiplier,
            shift: 0,
            multipliers_left,
            collisions: 0,
        }
    }
}

impl Slots {
    pub fn bytes(&self) -> usize {
        bytes_of(&self.cells)
    }

    #[inline]
    pub fn clear(&mut self) {
        self.base += mem::take(&mut self.reach);
        if self.base >= 1 << 31 {
            self.cells.fill(0);
            self.base = 1;
        }
    }

    /// Prepares for `more` searches in a list of `len`, each of which may lengthen it.
    #[inline(always)]
    pub fn make_room(
        &mut self,
        (len, more): (usize, usize),
        fingerprint_at: impl Fn(usize) -> u64,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        self.collisions = self.collisions.saturating_sub(more);
        if len + more > self.room || self.collisions > 2 * self.room {
            self.rebuild((len, more), &fingerprint_at, meter)?;
        }
        self.reach = (len + more) as u32;
        Ok(())
    }

    /// Prepares for one search in a list of `len`, unless that needs [`make_room`](Self::make_room).
    #[inline(always)]
    pub fn has_room(&mut self, len: usize) -> bool {
        (self.collisions, self.reach) = (self.collisions.saturating_sub(1), len as u32 + 1);
        len < self.room && self.collisions <= 2 * self.room
    }

    #[cold]
    fn rebuild(
        &mut self,
        (len, more): (usize, usize),
        fingerprint_at: &dyn Fn(usize) -> u64,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let is_clustered = mem::take(&mut self.collisions) > 2 * self.room && self.multipliers_left > 0;
        if is_clustered {
            self.multiplier = self.multiplier.wrapping_mul(GOLDEN);
            self.multipliers_left -= 1;
        } else if len + more <= self.room {
            return Ok(());
        }
        let room = (index(len + more)? as usize).next_power_of_two().max(self.room).max(32);
        index(room)?;
        // While the index fits in a cache, a sparse one saves mispredicted probes.
        let cells = (room * 2).max(room.min(1 << 15) * 4).max(room.min(1 << 8) * 8);
        meter.free(mem::take(&mut self.cells));
        meter.pad(&mut self.cells, cells, 0)?;
        (self.base, self.room, self.shift) = (1, room, u64::BITS - cells.ilog2());
        meter.each(0..len, |position| {
            self.index().find(fingerprint_at(position), position, |_| false);
        })
    }

    /// [`Index::find`] for one value, in a list of `len` that `at` reads.
    #[inline(always)]
    pub fn find<'a, T: Eq + Hash + 'a>(
        &mut self,
        value: &T,
        len: usize,
        at: impl Fn(usize) -> &'a T,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        self.make_room((len, 1), |position| fingerprint(at(position)), meter)?;
        Ok(self.index().find(fingerprint(value), len, |position| at(position) == value))
    }

    /// Where a search would look first. It may be any number at all.
    #[inline(always)]
    pub fn likeliest(&self, fingerprint: u64) -> usize {
        let cell = self.cells.get((fingerprint.wrapping_mul(self.multiplier) >> self.shift) as usize);
        cell.map_or(0, |cell| cell.wrapping_sub(self.base) as usize)
    }

    /// The position that `matches` in a list of `len`, if there is one.
    #[inline]
    pub fn peek(&self, fingerprint: u64, len: usize, matches: impl Fn(usize) -> bool) -> Option<usize> {
        let first = (fingerprint.wrapping_mul(self.multiplier) >> self.shift) as usize;
        let cells = (0..self.cells.len()).map(|probes| self.cells[(first + probes) & (self.cells.len() - 1)]);
        cells
            .map(|cell| cell.wrapping_sub(self.base) as usize)
            .take_while(|&position| position < len)
            .find(|&position| matches(position))
    }

    /// Borrowed apart from the vector, so that a loop can keep it in registers.
    #[inline(always)]
    pub fn index(&mut self) -> Index<'_> {
        let Self { cells, base, multiplier, shift, collisions, .. } = self;
        Index { cells, base: *base, multiplier: *multiplier, shift: *shift, collisions }
    }
}

pub struct Index<'s> {
    cells: &'s mut [u32],
    base: u32,
    multiplier: u64,
    shift: u32,
    collisions: &'s mut usize,
}

impl Index<'_> {
    /// The position that `matches`. Failing that it is `len`, where the owner must push the value.
    #[inline(always)]
    pub fn find(&mut self, fingerprint: u64, len: usize, matches: impl Fn(usize) -> bool) -> usize {
        let mut cell = (fingerprint.wrapping_mul(self.multiplier) >> self.shift) as usize;
        loop {
            let position = self.cells[cell].wrapping_sub(self.base) as usize;
            if position >= len {
                self.cells[cell] = self.base + len as u32;
                return len;
            }
            if matches(position) {
                return position;
            }
            cold();
            *self.collisions += 1;
            cell = (cell + 1) & (self.cells.len() - 1);
        }
    }
}

/// Marks a branch as rare.
#[cold]
#[inline(always)]
pub fn cold() {}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::Cell;

    #[test]
    fn no_stride_makes_the_searches_long() {
        for stride in [1, 1000, 1 << 20, 1 << 45, 832_040, 12_586_269_025] {
            let (mut slots, probes) = (Slots::default(), Cell::new(0));
            let values = Vec::from_iter((0..50_000_u64).map(|step| step * stride));
            let at = |position: usize| {
                probes.set(probes.get() + 1);
                &values[position]
            };
            for (len, value) in values.iter().enumerate() {
                assert_eq!(Meter::unlimited(|meter| slots.find(value, len, at, meter)), len);
            }
            assert!(probes.get() < 12 * values.len(), "{} probes at a stride of {stride}", probes.get());
        }
    }
}
