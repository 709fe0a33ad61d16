//! Gives each state a number, in an order that makes neighbours move alike.
//!
//! A state of any type shows its parts to a hasher. Sorting by those parts, with the one that varies
//! most last, lines states up as a handwritten table would.

use super::keyed::estimate_heap_bytes;
use crate::error::{Fallible, index};
use crate::meter::Meter;
use crate::slots::{Slots, hash};
use crate::sort;
use std::hash::{Hash, Hasher};
use std::mem::needs_drop;

pub struct Numbering<S> {
    pub states: Vec<S>,
    /// Indexes the states after the `range`.
    slots: Slots,
    /// The first so many states are the integers from some least one on.
    range: (i64, usize),
    /// How many states there were when they were last put in order.
    pub ordered: usize,
}

/// Gives a state as an integer, if that is all it is.
pub type Ordinal<S> = fn(&S) -> Option<i64>;

impl<S: Clone + Eq + Hash> Numbering<S> {
    pub fn new(start: S, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut numbering = Self { states: Vec::new(), slots: Slots::default(), range: (0, 0), ordered: 1 };
        numbering.add(start, meter).map(|_| numbering)
    }

    #[inline]
    pub fn find(&self, state: &S, ordinal: Ordinal<S>) -> Option<usize> {
        let (least, len) = self.range;
        let offset = ordinal(state).map(|ordinal| ordinal.wrapping_sub(least) as u64);
        if let Some(offset) = offset.filter(|&offset| offset < len as u64) {
            return Some(offset as usize);
        }
        let others = &self.states[len..];
        self.slots
            .position(hash(state), others.len(), |position| others[position] == *state)
            .map(|position| len + position)
    }

    /// The state must have no number yet.
    #[inline(never)]
    pub fn add(&mut self, state: S, meter: &mut Meter<'_>) -> Fallible<usize> {
        let others = &self.states[self.range.1..];
        self.slots.find(&state, others.len(), |position| &others[position], meter)?;
        if needs_drop::<S>() {
            meter.charge(estimate_heap_bytes(&state))?;
            meter.heap_states += 1;
        }
        meter.push(&mut self.states, state)?;
        index(self.states.len()).map(|count| count as usize - 1)
    }

    /// Puts the states in order, and gives the new number of each.
    pub fn sort(&mut self, meter: &mut Meter<'_>) -> Fallible<Vec<u32>> {
        let mut parts = Vec::new();
        meter.reserve(&mut parts, self.states.len())?;
        for (number, state) in (0..).zip(&self.states) {
            let mut reader = Parts::default();
            state.hash(&mut reader);
            parts.push((reader.words, number));
            meter.spend(1)?;
        }
        let moves = ranks(parts, meter)?;
        let mut places = meter.copy(&moves)?;
        for number in 0..places.len() {
            while places[number] as usize != number {
                let place = places[number] as usize;
                self.states.swap(number, place);
                places.swap(number, place);
            }
        }
        meter.free(places);
        (self.range, self.ordered) = ((0, 0), self.states.len());
        self.slots.clear();
        for (position, state) in self.states.iter().enumerate() {
            self.slots.find(state, position, |earlier| &self.states[earlier], meter)?;
            meter.spend(1)?;
        }
        Ok(moves)
    }

    /// The least and the greatest state, if all are integers.
    pub fn ends(&self, ordinal: Ordinal<S>) -> Option<(i64, i64)> {
        let ordinals = self.states.iter().map(ordinal);
        ordinals.clone().min()?.zip(ordinals.max()?)
    }

    /// Numbers every integer from `least` to `most`, met or not. These must include all
    /// the states so far. Gives the new number of each of those.
    pub fn fill_range(
        &mut self,
        (least, most): (i64, i64),
        state_at: &dyn Fn(i64) -> Option<S>,
        ordinal: Ordinal<S>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Vec<u32>> {
        let mut moves = Vec::new();
        meter.reserve(&mut moves, self.states.len())?;
        moves.extend(
            self.states.drain(..).map(|state| ordinal(&state).map_or(0, |ordinal| (ordinal - least) as u32)),
        );
        meter.reserve(&mut self.states, index((most - least) as usize + 1)? as usize)?;
        self.states.extend((least..=most).filter_map(state_at));
        (self.range, self.ordered) = ((least, self.states.len()), self.states.len());
        self.slots.clear();
        meter.spend(self.states.len() / 16).map(|()| moves)
    }
}

const MOST_PARTS: usize = 4;

type Words = [u64; MOST_PARTS];

/// The place of each numbered state, sorted by its parts with the widest last.
fn ranks(mut parts: Vec<(Words, u32)>, meter: &mut Meter<'_>) -> Fallible<Vec<u32>> {
    let mut priorities: [usize; MOST_PARTS] = std::array::from_fn(|part| part);
    priorities.sort_by_cached_key(|&part| {
        let words = parts.iter().map(|(words, _)| words[part]);
        words.clone().max().zip(words.min()).map(|(most, least)| most - least)
    });
    parts.iter_mut().for_each(|(words, _)| *words = priorities.map(|part| words[part]));
    sort::by_key(&mut parts, meter)?;
    let mut ranks = Vec::new();
    meter.pad(&mut ranks, parts.len(), 0)?;
    (0..).zip(&parts).for_each(|(rank, &(_, number))| ranks[number as usize] = rank);
    meter.free(parts);
    Ok(ranks)
}

/// Collects the integers that a state hashes, keeping their order. The last part takes any overflow.
#[derive(Default)]
struct Parts {
    words: Words,
    count: usize,
}

macro_rules! write_integers {
    ($($method:ident($integer:ty))*) => {$(
        fn $method(&mut self, value: $integer) {
            let word = &mut self.words[self.count.min(MOST_PARTS - 1)];
            *word = (*word << 16).wrapping_add(value as u64) ^ 1 << 63;
            self.count += 1;
        }
    )*};
}

impl Hasher for Parts {
    write_integers! {
        write_u8(u8) write_u16(u16) write_u32(u32) write_u64(u64) write_u128(u128) write_usize(usize)
        write_i8(i8) write_i16(i16) write_i32(i32) write_i64(i64) write_i128(i128) write_isize(isize)
    }

    fn write(&mut self, bytes: &[u8]) {
        self.write_u64(bytes.iter().rev().fold(0, |word: u64, &byte| word.rotate_left(8) ^ u64::from(byte)));
    }

    fn finish(&self) -> u64 {
        self.words[0]
    }
}
