//! The trace of the keyed tables: every offer that took or tied a slot when it was made.
//!
//! A first edge that adds no element is not logged. It carries each slot to the same slot, so a
//! slot that no later offer took came that way.

use super::{Cell, numbered_edges};
use crate::buckets;
use crate::error::{Fallible, index};
use crate::graph::{Edge, Graph};
use crate::meter::Meter;

#[derive(Clone, Copy)]
pub struct Offer {
    to: u32,
    from: u32,
}

const TIE: u32 = 1 << 31;
/// In place of a slot: the offers before this one came by the edge numbered `from`.
const EDGE: u32 = u32::MAX;
/// A node asked about more often than this is sorted by slot.
const SCANS: usize = 6;

impl Offer {
    #[inline(always)]
    pub fn new(from: usize, to: usize, tie: bool) -> Self {
        Self { to: to as u32 | if tie { TIE } else { 0 }, from: from as u32 }
    }
}

#[derive(Default)]
pub struct Log {
    pub offers: Vec<Offer>,
    node_starts: Vec<usize>,
    /// The last node asked about, and how many times.
    asked: (usize, usize),
    sorted: Sorted,
    /// The answer being gathered, as `(edge, slot)`, last edge first.
    found: Vec<(u32, u32)>,
}

/// One node's offers with their edges, latest first, in buckets of nearby slots.
#[derive(Default)]
struct Sorted {
    least_slot: u32,
    shift: u32,
    bounds: Vec<u32>,
    offers: Vec<(Offer, u32)>,
}

impl Log {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.offers[..]) + size_of_val(&self.node_starts[..])
    }

    #[inline]
    pub fn clear(&mut self) {
        self.offers.clear();
        self.node_starts.clear();
        self.asked = (0, 0);
    }

    #[inline]
    pub fn begin_node(&mut self, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.node_starts, self.offers.len())
    }

    /// Credits `edge` with the offers from position `since` on.
    #[inline]
    pub fn end_edge(&mut self, edge: usize, since: usize, meter: &mut Meter<'_>) -> Fallible {
        if self.offers.len() == since {
            return Ok(());
        }
        meter.push(&mut self.offers, Offer { to: EDGE, from: index(edge)? })
    }

    #[inline]
    pub fn ways<G: Graph>(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: usize,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        self.find(traced, cell.slot, meter)?;
        numbered_edges(graph, cell.node, |number, edge| {
            while let Some((_, from)) = self.found.pop_if(|way| way.0 as usize == number) {
                visit(edge, from);
            }
            Ok(())
        })
    }

    fn find(&mut self, traced: usize, slot: u32, meter: &mut Meter<'_>) -> Fallible {
        let end = self.node_starts.get(traced + 1).map_or(self.offers.len(), |&end| end);
        let offers = &self.offers[self.node_starts[traced]..end];
        self.asked = (traced, if self.asked.0 == traced { self.asked.1 + 1 } else { 1 });
        if self.asked.1 <= SCANS || offers.len() <= 64 {
            meter.spend(offers.len() / 8)?;
            return gather(latest_first(offers), slot, &mut self.found, meter);
        }
        if self.asked.1 == SCANS + 1 {
            self.sorted.refill(offers, meter)?;
        }
        gather(self.sorted.near(slot).iter().copied(), slot, &mut self.found, meter)
    }
}

fn latest_first(offers: &[Offer]) -> impl Iterator<Item = (Offer, u32)> + Clone {
    let mut edge = 0;
    offers.iter().rev().filter_map(move |&offer| {
        if offer.to == EDGE {
            edge = offer.from;
        }
        (offer.to != EDGE).then_some((offer, edge))
    })
}

fn gather(
    latest_first: impl Iterator<Item = (Offer, u32)>,
    slot: u32,
    found: &mut Vec<(u32, u32)>,
    meter: &mut Meter<'_>,
) -> Fallible {
    for (offer, edge) in latest_first.filter(|(offer, _)| offer.to & !TIE == slot) {
        meter.push(found, (edge, offer.from))?;
        if offer.to & TIE == 0 {
            return Ok(());
        }
    }
    meter.push(found, (0, slot))
}

impl Sorted {
    fn refill(&mut self, offers: &[Offer], meter: &mut Meter<'_>) -> Fallible {
        let slots = latest_first(offers).map(|(offer, _)| offer.to & !TIE);
        let least_slot = slots.clone().min().unwrap_or(0);
        let spread = slots.max().unwrap_or(0) - least_slot;
        let shift = (spread as usize / offers.len() + 1).next_power_of_two().ilog2();
        let mut keyed = Vec::new();
        meter.reserve(&mut keyed, offers.len())?;
        for (offer, edge) in latest_first(offers) {
            keyed.push((((offer.to & !TIE) - least_slot) >> shift, (offer, edge)));
            meter.spend(1)?;
        }
        let (bounds, offers) = buckets::sort(&keyed, (spread >> shift) as usize + 1, meter)?;
        let old = std::mem::replace(self, Self { least_slot, shift, bounds, offers });
        meter.free(keyed);
        meter.free(old.bounds);
        meter.free(old.offers);
        Ok(())
    }

    fn near(&self, slot: u32) -> &[(Offer, u32)] {
        let bucket = (slot.wrapping_sub(self.least_slot) >> self.shift) as usize;
        match self.bounds.get(bucket..) {
            Some(&[start, end, ..]) => &self.offers[start as usize..end as usize],
            _ => &[],
        }
    }
}
