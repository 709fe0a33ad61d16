//! The small table's trace: two bytes for each cell, and a chain for its ties.

use crate::error::{Fallible, index};
use crate::meter::Meter;

pub const MOST_STATES: usize = 256;
pub const MOST_EDGES: usize = 127;

/// An edge and the slot it comes from; or, with the top bit, a link in the node's chain of ties.
#[derive(Clone, Copy, Default)]
pub struct Way(u16);

const TIED: u16 = 1 << 15;

impl Way {
    #[inline(always)]
    pub fn new(edge: usize, from: u8) -> Self {
        Self((edge * MOST_STATES) as u16 | u16::from(from))
    }

    #[inline(always)]
    pub fn from(self) -> u8 {
        self.0 as u8
    }
}

#[derive(Clone, Copy)]
struct Tie {
    way: Way,
    earlier: Way,
}

#[derive(Default)]
pub struct Ties {
    all: Vec<Tie>,
    /// Where the node being built starts.
    first: usize,
}

impl Ties {
    /// The room was reserved when the node was opened.
    #[cold]
    pub fn link(&mut self, earlier: Way, way: Way) -> Way {
        self.all.push(Tie { way, earlier });
        Way(TIED | (self.all.len() - 1 - self.first) as u16)
    }
}

#[derive(Default)]
pub struct Trace {
    /// Longer than `len`, so that a node can write its ways in place.
    ways: Vec<Way>,
    len: usize,
    ties: Ties,
    /// Where each node's ways and ties start.
    starts: Vec<(u32, u32)>,
}

impl Trace {
    /// Opening a node again drops what was written for it.
    #[inline(always)]
    pub fn open_node(
        &mut self,
        wires: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<(&mut [Way; MOST_STATES], &mut Ties)> {
        self.ties.all.truncate(self.ties.first);
        meter.reserve(&mut self.ties.all, wires)?;
        if self.ways.len() < self.len + MOST_STATES {
            meter.pad(&mut self.ways, self.len + 4 * MOST_STATES, Way::default())?;
        }
        Ok((self.ways[self.len..].first_chunk_mut().expect("just padded"), &mut self.ties))
    }

    #[inline(always)]
    pub fn close_node(&mut self, slots: usize, meter: &mut Meter<'_>) -> Fallible {
        index(self.len | self.ties.first)?;
        meter.push(&mut self.starts, (self.len as u32, self.ties.first as u32))?;
        (self.len, self.ties.first) = (self.len + slots, self.ties.all.len());
        Ok(())
    }

    /// Visits each `(edge, slot)` that gave the slot its score, the last first.
    #[inline(always)]
    pub fn ways(&self, traced: usize, slot: u32, mut visit: impl FnMut(u32, u32)) {
        let (first_way, first_tie) = self.starts[traced];
        let mut visit = |way: Way| visit(u32::from(way.0) / MOST_STATES as u32, way.from().into());
        let mut rest = self.ways[(first_way + slot) as usize];
        while rest.0 & TIED != 0 {
            let Tie { way, earlier } = self.ties.all[first_tie as usize + usize::from(rest.0 ^ TIED)];
            visit(way);
            rest = earlier;
        }
        visit(rest);
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.len * size_of::<Way>() + size_of_val(&self.ties.all[..]) + size_of_val(&self.starts[..])
    }

    pub fn clear(&mut self) {
        (self.len, self.ties.first) = (0, 0);
        self.ties.all.clear();
        self.starts.clear();
    }
}
