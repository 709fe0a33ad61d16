//! Numbers the nodes of `paths` in the order that they are met. An integer indexes an array, while that stays dense.

use crate::fault::{Fallible, index};
use crate::interned::Interned;
use crate::meter::{Meter, bytes_of};
use crate::primitive::{from_integer, to_integer};
use std::hash::Hash;

/// The array may have so many entries, and so many more for each node.
const ROOM: (usize, usize) = (1 << 14, 8);
pub const UNMET: u32 = u32::MAX;

pub struct Numbering<N> {
    /// All the nodes, unless they are integers. Then it has those that lay beyond the array when they were first met.
    hashed: Interned<N>,
    is_in_order: bool,
    /// For integers: the nodes, and the numbers of those in the array and of those that are hashed.
    integers: Vec<N>,
    by_value: Vec<u32>,
    by_hash: Vec<u32>,
}

impl<N: Clone + Eq + Hash> Numbering<N> {
    pub fn new() -> Self {
        Self {
            hashed: Interned::new(),
            is_in_order: true,
            integers: Vec::new(),
            by_value: Vec::new(),
            by_hash: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn nodes(&self) -> &[N] {
        if from_integer::<N>(0).is_some() { &self.integers } else { self.hashed.values() }
    }

    pub fn bytes(&self) -> usize {
        self.hashed.bytes() + bytes_of(&self.integers) + bytes_of(&self.by_value) + bytes_of(&self.by_hash)
    }

    /// The numbers in ascending order of node, with gaps, if every node is in the array.
    pub fn by_value(&self) -> Option<&[u32]> {
        (!self.integers.is_empty() && self.by_hash.is_empty()).then_some(&self.by_value)
    }

    #[inline(always)]
    pub fn number(&mut self, node: N, meter: &mut Meter<'_>) -> Fallible<u32> {
        if from_integer::<N>(0).is_none() {
            let node = if self.is_in_order { self.hashed.number_in_order(node, meter)? } else { Err(node) };
            self.is_in_order = node.is_ok();
            return node.or_else(|node| self.hashed.number(node, meter));
        }
        let value = to_integer(&node).and_then(|value| usize::try_from(value).ok()).unwrap_or(usize::MAX);
        match self.by_value.get(value) {
            Some(&number) if number != UNMET => Ok(number),
            _ => self.number_integer(node, value, meter),
        }
    }

    fn number_integer(&mut self, node: N, value: usize, meter: &mut Meter<'_>) -> Fallible<u32> {
        let (next, fits) = (index(self.integers.len())?, value < ROOM.0 + ROOM.1 * self.integers.len());
        let mut number = next;
        if !fits {
            let place = self.hashed.number(node.clone(), meter)?;
            number = *meter.entry(&mut self.by_hash, place as usize, UNMET)?.min(&mut number);
            self.by_hash[place as usize] = number;
        } else {
            if let Some(place) = self.hashed.find(&node) {
                number = self.by_hash[place as usize];
            }
            *meter.entry(&mut self.by_value, value, UNMET)? = number;
        }
        if number == next {
            meter.push(&mut self.integers, node)?;
        }
        Ok(number)
    }
}
