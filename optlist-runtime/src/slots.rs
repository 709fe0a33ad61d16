//! A hash index over a list that its owner keeps.
//!
//! It is emptied once for every node, so emptying must be free: positions are stored above a
//! rising base, and anything below the base is vacant. That is why this is not a `HashMap`.

use crate::error::{Fallible, index};
use crate::meter::{Meter, bytes_of};
use foldhash::fast::FixedState;
use std::hash::{BuildHasher, Hash, Hasher};
use std::mem;

#[inline]
pub fn hash(value: &impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

#[inline]
pub fn hasher() -> impl Hasher {
    FixedState::default().build_hasher()
}

pub struct Slots {
    cells: Vec<u32>,
    base: u32,
    /// No position stored since the last clearing is this large.
    reach: u32,
    room: usize,
}

impl Default for Slots {
    fn default() -> Self {
        Self { cells: Vec::new(), base: 1, reach: 0, room: 0 }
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

    /// Lets a list of `len` grow by `more`.
    #[inline]
    pub fn make_room(
        &mut self,
        len: usize,
        more: usize,
        hash_at: impl Fn(usize) -> u64,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if len + more > self.room {
            self.grow(len, more, &hash_at, meter)?;
        }
        self.reach = (len + more) as u32;
        Ok(())
    }

    #[cold]
    fn grow(
        &mut self,
        len: usize,
        more: usize,
        hash_at: &dyn Fn(usize) -> u64,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let room = (index(len + more)? as usize).next_power_of_two().max(16);
        index(room)?;
        // While the index fits in a cache, a sparse one saves mispredicted probes.
        let cells = (room * 2).max(room.min(1 << 15) * 4).max(room.min(1 << 8) * 16);
        meter.free(mem::take(&mut self.cells));
        meter.pad(&mut self.cells, cells, 0)?;
        (self.base, self.room) = (1, room);
        for position in 0..len {
            self.index().find(hash_at(position), position, |_| false);
            meter.spend(1)?;
        }
        Ok(())
    }

    /// [`Index::find`] for one value, in a list of `len` that `at` reads.
    #[inline]
    pub fn find<'a, T: Eq + Hash + 'a>(
        &mut self,
        value: &T,
        len: usize,
        at: impl Fn(usize) -> &'a T,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        self.make_room(len, 1, |position| hash(at(position)), meter)?;
        Ok(self.index().find(hash(value), len, |position| at(position) == value))
    }

    /// The position that `matches`, in a list of `len`.
    #[inline]
    pub fn position(&self, hash: u64, len: usize, matches: impl Fn(usize) -> bool) -> Option<usize> {
        let mask = self.cells.len().checked_sub(1)?;
        let positions = (0..).map(|step| {
            self.cells[(hash as usize).wrapping_add(step) & mask].wrapping_sub(self.base) as usize
        });
        positions.take_while(|&position| position < len).find(|&position| matches(position))
    }

    /// Borrowed apart from the vector, so that a loop can keep it in registers.
    #[inline]
    pub fn index(&mut self) -> Index<'_> {
        Index { cells: &mut self.cells, base: self.base }
    }
}

pub struct Index<'s> {
    cells: &'s mut [u32],
    base: u32,
}

impl Index<'_> {
    /// The position that `matches`. Failing that it is `len`, where the owner must push the value.
    #[inline]
    pub fn find(&mut self, hash: u64, len: usize, matches: impl Fn(usize) -> bool) -> usize {
        let mask = self.cells.len() - 1;
        let mut cell = hash as usize & mask;
        loop {
            let position = self.cells[cell].wrapping_sub(self.base) as usize;
            if position >= len {
                self.cells[cell] = self.base + len as u32;
                return len;
            }
            if matches(position) {
                return position;
            }
            cell = (cell + 1) & mask;
        }
    }
}
