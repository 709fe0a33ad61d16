//! Numbers values in the order that they are first met.

use crate::fault::{Fallible, index};
use crate::meter::{Meter, bytes_of};
use crate::slots::{Slots, fingerprint};
use crate::table::labels::estimate_heap_bytes;
use std::hash::Hash;
use std::mem::needs_drop;

/// So many of the last values are still in the cache.
const RECENT: usize = 1 << 12;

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

    /// The value's number, if it has one.
    #[inline]
    pub fn find(&self, value: &T) -> Option<u32> {
        self.slots
            .peek(fingerprint(value), self.values.len(), |number| self.values[number] == *value)
            .map(|number| number as u32)
    }

    /// Puts the values in place of `others`, and starts again.
    pub fn move_to(&mut self, others: &mut Vec<T>, meter: &mut Meter<'_>) {
        std::mem::swap(&mut self.values, others);
        self.values.clear();
        self.slots.clear();
        meter.release(std::mem::take(&mut self.heap_bytes));
    }

    #[inline(always)]
    pub fn number(&mut self, value: T, meter: &mut Meter<'_>) -> Fallible<u32> {
        let likeliest = self.slots.likeliest(fingerprint(&value));
        if self.values.get(likeliest) == Some(&value) {
            Ok(likeliest as u32)
        } else {
            self.search(value, meter)
        }
    }

    #[inline(never)]
    fn search(&mut self, value: T, meter: &mut Meter<'_>) -> Fallible<u32> {
        let number = self.slots.find(&value, self.values.len(), |number| &self.values[number], meter)?;
        if number == self.values.len() { self.push(value, meter) } else { Ok(number as u32) }
    }

    /// The same, while values come in order of fingerprint and come again only soon, as where a node holds the time.
    /// That needs no index. It gives back a value that it cannot place so, and from then on only
    /// [`number`](Self::number) serves.
    #[inline]
    pub fn number_in_order(&mut self, value: T, meter: &mut Meter<'_>) -> Fallible<Result<u32, T>> {
        let (print, len) = (fingerprint(&value), self.values.len());
        if self.values.last().is_none_or(|last| fingerprint(last) < print) {
            return self.push(value, meter).map(Ok);
        }
        let mut reach = 1;
        while reach < len.min(RECENT) && fingerprint(&self.values[len - reach]) > print {
            reach *= 2;
        }
        let first = len.saturating_sub(reach);
        let number =
            first + self.values[first..len - reach / 2].partition_point(|known| fingerprint(known) < print);
        Ok(if self.values.get(number) == Some(&value) { Ok(number as u32) } else { Err(value) })
    }

    #[inline]
    fn push(&mut self, value: T, meter: &mut Meter<'_>) -> Fallible<u32> {
        if needs_drop::<T>() {
            let bytes = estimate_heap_bytes(&value);
            meter.charge(bytes)?;
            meter.heap_states += 1;
            self.heap_bytes += bytes;
        }
        let number = index(self.values.len())?;
        meter.push(&mut self.values, value).map(|()| number)
    }
}
