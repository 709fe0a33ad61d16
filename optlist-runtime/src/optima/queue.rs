//! A priority queue of arcs, by their targets' keys, greatest first.
//!
//! Neighbouring cells mostly come from neighbouring cells, so keys arrive as a few falling streams,
//! one for each kind of edge. Those are only merged, and a heap takes the rest.

use crate::fault::{Fallible, Fault};
use crate::meter::Meter;
use std::collections::{BinaryHeap, VecDeque};

const STREAMS: usize = 3;

pub struct Queue<K> {
    streams: [VecDeque<(K, u32)>; STREAMS],
    rest: BinaryHeap<(K, u32)>,
}

impl<K: Ord> Queue<K> {
    pub fn new() -> Self {
        Self { streams: Default::default(), rest: BinaryHeap::new() }
    }

    pub fn bytes(&self) -> usize {
        (self.streams.iter().map(VecDeque::capacity).sum::<usize>() + self.rest.capacity())
            * size_of::<(K, u32)>()
    }

    #[inline]
    pub fn push(&mut self, key: K, arc: u32, meter: &mut Meter<'_>) -> Fallible {
        match self.streams.iter_mut().find(|stream| stream.back().is_none_or(|last| last.0 >= key)) {
            Some(stream) => {
                if stream.len() == stream.capacity() {
                    let more = meter.charge_growth(stream.capacity(), 1, size_of::<(K, u32)>())?;
                    stream.try_reserve_exact(more).map_err(|_| Fault::TooLarge)?;
                }
                stream.push_back((key, arc));
            }
            None => meter.push_heap(&mut self.rest, (key, arc))?,
        }
        Ok(())
    }

    #[inline]
    pub fn greatest(&self) -> Option<&K> {
        let heads = self.streams.iter().map(VecDeque::front);
        heads.fold(self.rest.peek().map(|(key, _)| key), |greatest, head| {
            greatest.max(head.map(|(key, _)| key))
        })
    }

    /// Removes the greatest key, and visits all its arcs.
    #[inline]
    pub fn pop(&mut self, mut visit: impl FnMut(u32)) -> Option<K>
    where
        K: Clone,
    {
        let key = self.greatest()?.clone();
        for stream in &mut self.streams {
            while let Some(&(_, arc)) = stream.front().filter(|head| head.0 == key) {
                visit(arc);
                stream.pop_front();
            }
        }
        while let Some(&(_, arc)) = self.rest.peek().filter(|top| top.0 == key) {
            visit(arc);
            self.rest.pop();
        }
        Some(key)
    }
}
