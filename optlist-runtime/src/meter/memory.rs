//! Charges memory before it is allocated.

use super::{Meter, bytes_of, spilt_bytes};
use crate::fault::{Fallible, Fault};
use smallvec::SmallVec;
use std::collections::BinaryHeap;
use std::ops::Range;

/// The most items copied between two checks.
const PIECE: usize = 1 << 14;

/// A vector that is pushed to starts about this large, so that a small solve seldom grows one.
const FIRST_BYTES: usize = 128;

/// A larger one is moved by remapping its pages, so it can afford to grow in small steps.
const LARGE_BYTES: usize = 32 << 20;

impl Meter<'_> {
    pub fn spare(&self) -> usize {
        self.limits.memory.saturating_sub(self.held)
    }

    pub fn held(&self) -> usize {
        self.held
    }

    pub fn charge(&mut self, bytes: usize) -> Fallible {
        let held = self.held.checked_add(bytes).filter(|&held| held <= self.limits.memory);
        self.held = held.ok_or(Fault::Memory)?;
        self.peak = self.peak.max(self.held);
        Ok(())
    }

    #[inline]
    pub fn release(&mut self, bytes: usize) {
        self.held = self.held.saturating_sub(bytes);
    }

    /// Gives back the room of a large vector that is mostly empty.
    pub fn trim<T>(&mut self, items: &mut Vec<T>) {
        if items.capacity() / 4 > items.len() && bytes_of(items) > 8 * FIRST_BYTES {
            let before = bytes_of(items);
            items.shrink_to_fit();
            self.release(before - bytes_of(items));
        }
    }

    pub fn free<T>(&mut self, items: Vec<T>) {
        self.release(bytes_of(&items));
    }

    /// Forgets every charge but `held`, once the tables and layers that made them are dropped.
    pub fn settle(&mut self, held: usize) {
        (self.held, self.registers, self.heap_states) = (held, 0, 0);
    }

    #[inline]
    pub fn reserve<T>(&mut self, items: &mut Vec<T>, more: usize) -> Fallible {
        if items.capacity() - items.len() < more { self.grow(items, more) } else { Ok(()) }
    }

    #[inline]
    pub fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Fallible {
        // A loop, so that the compiler leaves out the vector's own way to grow.
        while items.len() == items.capacity() {
            self.grow(items, 0)?;
        }
        items.push(item);
        Ok(())
    }

    #[inline(always)]
    pub fn push_few<T>(&mut self, items: &mut SmallVec<[T; 1]>, item: T) -> Fallible {
        if items.len() == items.capacity() {
            let added = self.charge_growth(items.capacity(), 1, size_of::<T>())?;
            items.try_reserve_exact(added).map_err(|_| Fault::TooLarge)?;
        }
        items.push(item);
        Ok(())
    }

    #[inline]
    pub fn push_heap<T: Ord>(&mut self, heap: &mut BinaryHeap<T>, item: T) -> Fallible {
        if heap.len() == heap.capacity() {
            let added = self.charge_growth(heap.capacity(), 1, size_of::<T>())?;
            heap.try_reserve_exact(added).map_err(|_| Fault::TooLarge)?;
        }
        heap.push(item);
        Ok(())
    }

    pub fn extend<T: Clone>(&mut self, items: &mut Vec<T>, more: &[T]) -> Fallible {
        self.extend_by(items, more.len(), |items, piece| items.extend_from_slice(&more[piece]))
    }

    /// Has `add` add so many items, a piece at a time.
    #[inline(always)]
    pub fn extend_by<T>(
        &mut self,
        items: &mut Vec<T>,
        count: usize,
        add: impl Fn(&mut Vec<T>, Range<usize>),
    ) -> Fallible {
        self.reserve(items, count)?;
        let mut done = 0;
        while done < count {
            let piece = (count - done).min(PIECE);
            add(items, done..done + piece);
            self.spend(piece / 64)?;
            done += piece;
        }
        Ok(())
    }

    pub fn copy<T: Clone>(&mut self, items: &[T]) -> Fallible<Vec<T>> {
        let mut copy = Vec::new();
        self.extend(&mut copy, items).map(|()| copy)
    }

    /// Unless there may be `MANY`, there is at most one item, and no loop is compiled.
    pub fn map_few<const MANY: bool, T: Copy, U>(
        &mut self,
        items: &[T],
        map: impl Fn(T) -> Fallible<U>,
    ) -> Fallible<SmallVec<[U; 1]>> {
        match *items {
            _ if const { MANY } => self.copy_each(items, |&item, _| map(item)).map(SmallVec::from_vec),
            [] => Ok(SmallVec::new()),
            [only] => Ok(SmallVec::from_buf([map(only)?])),
            _ => Err(Fault::TooLarge),
        }
    }

    pub fn copy_few<T: Clone>(&mut self, items: &SmallVec<[T; 1]>) -> Fallible<SmallVec<[T; 1]>> {
        let copy = items.clone();
        self.charge(spilt_bytes(&copy)).map(|()| copy)
    }

    pub fn copy_each<T, U>(
        &mut self,
        items: &[T],
        copy: impl Fn(&T, &mut Self) -> Fallible<U>,
    ) -> Fallible<Vec<U>> {
        let mut copies = self.with_capacity(items.len())?;
        for item in items {
            copies.push(copy(item, self)?);
            self.spend(1)?;
        }
        Ok(copies)
    }

    pub fn with_capacity<T>(&mut self, capacity: usize) -> Fallible<Vec<T>> {
        let mut items = Vec::new();
        self.reserve(&mut items, capacity).map(|()| items)
    }

    pub fn filled<T: Clone>(&mut self, len: usize, filler: T) -> Fallible<Vec<T>> {
        let mut items = Vec::new();
        self.pad(&mut items, len, filler).map(|()| items)
    }

    /// Lengthens `items` to at least `len`.
    pub fn pad<T: Clone>(&mut self, items: &mut Vec<T>, len: usize, filler: T) -> Fallible {
        let count = len.saturating_sub(items.len());
        self.extend_by(items, count, |items, piece| items.resize(items.len() + piece.len(), filler.clone()))
    }

    /// The item at `position`, which [`pad`](Self::pad)s the way to it and a little further.
    #[inline]
    pub fn entry<'v, T: Clone>(
        &mut self,
        items: &'v mut Vec<T>,
        position: usize,
        filler: T,
    ) -> Fallible<&'v mut T> {
        if position >= items.len() {
            self.pad(items, (position + 1).next_multiple_of(64), filler)?;
        }
        Ok(&mut items[position])
    }

    /// No `more` stands for one item that is pushed.
    #[cold]
    fn grow<T>(&mut self, items: &mut Vec<T>, more: usize) -> Fallible {
        let more =
            if more == 0 && items.is_empty() { FIRST_BYTES / size_of::<T>().max(1) } else { more }.max(1);
        let more = self.charge_room((items.len(), items.capacity()), more, size_of::<T>())?;
        if items.try_reserve_exact(more).is_ok() { Ok(()) } else { Err(Fault::TooLarge) }
    }

    /// Gives how much room to reserve for `more` items.
    #[inline(never)]
    fn charge_room(&mut self, (len, capacity): (usize, usize), more: usize, size: usize) -> Fallible<usize> {
        let room = capacity - len;
        self.charge_growth(capacity, more - room, size).map(|added| room.saturating_add(added))
    }

    /// Gives how many items of `size` bytes to add to a capacity, at least `needed`. Doubles while small, but
    /// takes no more than half of what the limit leaves: other collections grow too.
    #[cold]
    pub fn charge_growth(&mut self, capacity: usize, needed: usize, size: usize) -> Fallible<usize> {
        let step = if capacity.saturating_mul(size) < LARGE_BYTES { capacity.max(4) } else { capacity / 4 };
        // Mostly there is room, and a small solve is spared the division.
        let fits = step.saturating_mul(size) <= self.spare() / 2;
        let added = needed.max(if fits { step } else { self.spare() / 2 / size });
        self.charge(added.saturating_mul(size.max(1))).map(|()| added)
    }
}
