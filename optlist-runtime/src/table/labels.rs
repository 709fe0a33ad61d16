//! A node's labels: each a state, with the score of the best lists that reach the node in it.

use super::finder::Finder;
use crate::fault::Fallible;
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::Score;
use std::hash::{Hash, Hasher};
use std::mem::needs_drop;

const FEW: usize = 32;

#[derive(Clone, Copy)]
pub struct Label<S, W> {
    pub state: S,
    pub score: W,
}

pub type LabelOf<St, X> = Label<<St as Stage<X>>::State, <St as Stage<X>>::Score>;
pub type LabelsOf<St, X> = Labels<<St as Stage<X>>::State, <St as Stage<X>>::Score>;

/// A label's position is its slot.
pub struct Labels<S, W> {
    pub list: Vec<Label<S, W>>,
    heap_bytes: usize,
}

impl<S: Clone + Hash, W: Copy> Labels<S, W> {
    pub const EMPTY: Self = Self { list: Vec::new(), heap_bytes: 0 };

    /// Lengthens `registers` to `count`. If it was empty, the first is the origin.
    pub fn widen(registers: &mut Vec<Self>, start: &S, count: usize, meter: &mut Meter<'_>) -> Fallible
    where
        W: Score,
    {
        let is_fresh = registers.is_empty();
        meter.reserve(registers, count.saturating_sub(registers.len()))?;
        while registers.len() < count {
            registers.push(Self::EMPTY);
        }
        if is_fresh {
            meter.reserve(&mut registers[0].list, 1)?;
            registers[0].push(start.clone(), W::ZERO, meter)?;
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.list) + self.heap_bytes
    }

    pub fn copy(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut copy = Self::EMPTY;
        meter.registers += 1;
        copy.append(self, meter).map(|()| copy)
    }

    pub fn append(&mut self, other: &Self, meter: &mut Meter<'_>) -> Fallible {
        if const { needs_drop::<S>() } {
            meter.charge(other.heap_bytes)?;
            meter.heap_states += other.list.len();
            self.heap_bytes += other.heap_bytes;
        }
        meter.extend(&mut self.list, &other.list)
    }

    /// Adds the labels that `other` has beyond these. If states own memory, there must be none yet.
    pub fn catch_up(&mut self, other: &Self, meter: &mut Meter<'_>) -> Fallible {
        if const { needs_drop::<S>() } {
            return self.append(other, meter);
        }
        let rest = &other.list[self.list.len()..];
        meter.extend(&mut self.list, rest)
    }

    #[inline]
    pub fn clear(&mut self, meter: &mut Meter<'_>) {
        if const { needs_drop::<S>() } {
            meter.release(std::mem::take(&mut self.heap_bytes));
            meter.heap_states = meter.heap_states.saturating_sub(self.list.len());
        }
        self.list.clear();
    }

    /// Gives the labels to `register`. Where it is one of many, a few are copied, which keeps it tight.
    #[inline]
    pub fn move_to(&mut self, register: &mut Self, is_one_of_many: bool, meter: &mut Meter<'_>) -> Fallible {
        meter.registers += usize::from(register.list.capacity() == 0 && !self.list.is_empty());
        if is_one_of_many
            && !needs_drop::<S>()
            && self.list.len() <= FEW
            && register.list.capacity() < self.list.capacity()
        {
            register.list.clear();
            return register.append(self, meter);
        }
        std::mem::swap(self, register);
        Ok(())
    }

    /// Leaves the labels in the `kept` slots, in that order. `spare` is scratch.
    pub fn keep(&mut self, kept: &[u32], spare: &mut Self, meter: &mut Meter<'_>) -> Fallible {
        meter.reserve(&mut spare.list, kept.len())?;
        for &slot in kept {
            let Label { state, score } = self.list[slot as usize].clone();
            spare.push(state, score, meter)?;
            meter.spend(1)?;
        }
        self.clear(meter);
        std::mem::swap(self, spare);
        Ok(())
    }

    /// The list must have room already.
    #[inline(always)]
    pub fn push(&mut self, state: S, score: W, meter: &mut Meter<'_>) -> Fallible {
        self.list.push(Label { state, score });
        if const { needs_drop::<S>() } { self.charge_from(self.list.len() - 1, meter) } else { Ok(()) }
    }

    /// Charges for the memory that the states from this slot on own.
    #[inline(always)]
    pub fn charge_from(&mut self, slot: usize, meter: &mut Meter<'_>) -> Fallible {
        if const { !needs_drop::<S>() } {
            return Ok(());
        }
        let bytes = self.list[slot..].iter().map(|label| estimate_heap_bytes(&label.state)).sum();
        meter.heap_states += self.list.len() - slot;
        meter.charge(bytes).map(|()| self.heap_bytes += bytes)
    }

    /// The slot of `state`, which takes `score` only if it is new. `finder` must describe this list.
    #[inline(always)]
    pub fn find_or_add(
        &mut self,
        state: S,
        score: W,
        finder: &mut Finder,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize>
    where
        S: Eq,
    {
        let (slot, _) = finder.find(&self.list, &state, meter)?;
        if slot == self.list.len() {
            meter.reserve(&mut self.list, 1)?;
            self.push(state, score, meter)?;
        }
        Ok(slot)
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
