//! A node's states in a list, for the tables that take any state.

use crate::error::Fallible;
use crate::meter::{Meter, bytes_of};
use crate::slots::Slots;
use crate::sort;
use crate::stage::Stage;
use crate::stage::crossing::extends;
use crate::stage::score::Score;
use std::hash::{Hash, Hasher};
use std::mem::needs_drop;

const FEW: usize = 32;

#[derive(Clone)]
pub struct Entry<S, W> {
    pub state: S,
    pub score: W,
}

pub type EntryOf<St, X> = Entry<<St as Stage<X>>::State, <St as Stage<X>>::Score>;
pub type EntriesOf<St, X> = Entries<<St as Stage<X>>::State, <St as Stage<X>>::Score>;

/// An entry's position is its slot.
#[derive(Clone)]
pub struct Entries<S, W> {
    pub list: Vec<Entry<S, W>>,
    heap_bytes: usize,
}

impl<S: Clone + Hash, W: Score> Entries<S, W> {
    pub const EMPTY: Self = Self { list: Vec::new(), heap_bytes: 0 };

    /// Starts `registers` with the origin if it is empty, and lengthens it to `count`.
    pub fn widen(registers: &mut Vec<Self>, start: &S, count: usize, meter: &mut Meter<'_>) -> Fallible {
        let fresh = registers.is_empty();
        meter.pad(registers, count, Self::EMPTY)?;
        if fresh {
            meter.reserve(&mut registers[0].list, 1)?;
            registers[0].push(start.clone(), W::ZERO, meter)?;
        }
        Ok(())
    }

    pub fn bytes(registers: &Vec<Self>) -> usize {
        let own = |entries: &Self| bytes_of(&entries.list) + entries.heap_bytes;
        bytes_of(registers) + registers.iter().map(own).sum::<usize>()
    }

    pub fn copy(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        meter.charge(self.heap_bytes)?;
        meter.registers += 1;
        meter.heap_states += if needs_drop::<S>() { self.list.len() } else { 0 };
        Ok(Self { list: meter.copy(&self.list)?, heap_bytes: self.heap_bytes })
    }

    #[inline]
    pub fn clear(&mut self, meter: &mut Meter<'_>) {
        if needs_drop::<S>() {
            meter.release(std::mem::take(&mut self.heap_bytes));
            meter.heap_states = meter.heap_states.saturating_sub(self.list.len());
        }
        self.list.clear();
    }

    /// Gives the entries to `register`. A few are copied, which keeps many small registers tight.
    #[inline]
    pub fn move_to(&mut self, register: &mut Self, meter: &mut Meter<'_>) -> Fallible {
        meter.registers += usize::from(register.list.capacity() == 0 && !self.list.is_empty());
        if self.list.len() > FEW || register.list.capacity() >= self.list.capacity() || needs_drop::<S>() {
            std::mem::swap(self, register);
            return Ok(());
        }
        register.list.clear();
        meter.reserve(&mut register.list, self.list.len())?;
        register.list.append(&mut self.list);
        Ok(())
    }

    /// Moves the entries in the `kept` slots to the front, and drops the others. Sorts `kept` to match.
    pub fn retain(&mut self, kept: &mut [u32], meter: &mut Meter<'_>) -> Fallible {
        sort::distinct_below(kept, self.list.len(), meter)?;
        meter.each(kept.iter().enumerate(), |(to, &from)| self.list.swap(to, from as usize))?;
        while needs_drop::<S>() && self.list.len() > kept.len() {
            let bytes =
                self.list.pop().map_or(0, |entry| estimate_heap_bytes(&entry.state)).min(self.heap_bytes);
            (self.heap_bytes, meter.heap_states) =
                (self.heap_bytes - bytes, meter.heap_states.saturating_sub(1));
            meter.release(bytes);
            meter.spend(1)?;
        }
        self.list.truncate(kept.len());
        Ok(())
    }

    /// The list must have room already.
    #[inline(always)]
    pub fn push(&mut self, state: S, score: W, meter: &mut Meter<'_>) -> Fallible {
        if needs_drop::<S>() {
            let bytes = estimate_heap_bytes(&state);
            meter.charge(bytes)?;
            meter.heap_states += 1;
            self.heap_bytes += bytes;
        }
        self.list.push(Entry { state, score });
        Ok(())
    }

    /// The slot of `state`, which takes `score` only if it is new. `slots` must describe this list.
    #[inline]
    pub fn find_or_add(
        &mut self,
        state: S,
        score: W,
        slots: &mut Slots,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize>
    where
        S: Eq,
    {
        let known = &self.list;
        let slot = slots.find(&state, known.len(), |slot| &known[slot].state, meter)?;
        if slot == known.len() {
            meter.reserve(&mut self.list, 1)?;
            self.push(state, score, meter)?;
        }
        Ok(slot)
    }

    #[inline]
    pub fn extends<X: Copy, St: Stage<X, State = S>>(&self, stage: &St, copies: (X, usize)) -> bool {
        extends(stage, self.list.iter().map(|entry| &entry.state), copies)
    }
}

/// A state hashes all it holds, so that measures it; the rest allows for spare capacity and nodes.
pub fn estimate_heap_bytes(state: &impl Hash) -> usize {
    struct Counter(usize);

    impl Hasher for Counter {
        fn write(&mut self, bytes: &[u8]) {
            self.0 += bytes.len();
        }

        fn finish(&self) -> u64 {
            self.0 as u64
        }
    }

    let mut counter = Counter(0);
    state.hash(&mut counter);
    2 * counter.0 + 32
}
