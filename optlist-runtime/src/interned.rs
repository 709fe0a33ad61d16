//! Numbers values in the order that they are first met.

use crate::fault::{Fallible, index};
use crate::meter::{Meter, bytes_of};
use crate::slots::Slots;
use crate::table::labels::estimate_heap_bytes;
use std::hash::Hash;
use std::mem::needs_drop;

pub struct Interned<T> {
    values: Vec<T>,
    slots: Slots,
    heap_bytes: usize,
}

impl<T: Eq + Hash> Interned<T> {
    pub fn new() -> Self {
        Self { values: Vec::new(), slots: Slots::default(), heap_bytes: 0 }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.values) + self.slots.bytes() + self.heap_bytes
    }

    #[inline]
    pub fn get(&self, number: u32) -> &T {
        &self.values[number as usize]
    }

    #[inline]
    pub fn number(&mut self, value: T, meter: &mut Meter<'_>) -> Fallible<u32> {
        let number = self.slots.find(&value, self.values.len(), |number| &self.values[number], meter)?;
        if number == self.values.len() {
            if needs_drop::<T>() {
                let bytes = estimate_heap_bytes(&value);
                meter.charge(bytes)?;
                meter.heap_states += 1;
                self.heap_bytes += bytes;
            }
            meter.push(&mut self.values, value)?;
        }
        index(number)
    }
}
