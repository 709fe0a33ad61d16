//! The trace of the hashed table: every offer that took or tied a slot when it was made.
//!
//! An offer that founds a slot at the end of a list needs no more than where it came from. A first
//! edge that adds no element is not logged at all: it carries each slot to the same slot, so a slot
//! that nothing took or founded came that way.

use crate::error::{Fallible, index};
use crate::meter::Meter;
use crate::sort;
use std::ops::Range;

const TIE: u32 = 1 << 31;
/// A node asked about more often than this is sorted by slot.
const SCANS: usize = 6;

#[derive(Clone, Copy)]
pub struct Offer {
    to: u32,
    from: u32,
}

impl Offer {
    #[inline]
    pub fn new(from: usize, to: usize, tie: bool) -> Self {
        Self { to: to as u32 | if tie { TIE } else { 0 }, from: from as u32 }
    }

    fn slot(self) -> u32 {
        self.to & !TIE
    }
}

/// The lengths of the log at some moment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Mark {
    offers: u32,
    founders: u32,
}

/// An edge that added to the log.
#[derive(Clone, Copy)]
struct Turn {
    edge: u32,
    offers_end: u32,
    /// The node's slots after this edge. It founded the last `founded` of them.
    slots: u32,
    founded: u32,
    founders_end: u32,
}

#[derive(Default)]
pub struct Log {
    pub offers: Vec<Offer>,
    pub founders: Vec<u32>,
    turns: Vec<Turn>,
    first_turns: Vec<u32>,
    /// Each node that was thinned, with where its part of `survivors` begins.
    thinned: Vec<(u32, u32)>,
    /// The slots that the entries had before that.
    survivors: Vec<u32>,
    /// The last node asked about, and how many times.
    asked: (usize, usize),
    sorted: Sorted,
    /// The answer being gathered, as `(edge, slot)`, last edge first.
    found: Vec<(u32, u32)>,
}

impl Log {
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.offers[..])
            + size_of_val(&self.founders[..])
            + size_of_val(&self.turns[..])
            + size_of_val(&self.first_turns[..])
            + size_of_val(&self.thinned[..])
            + size_of_val(&self.survivors[..])
    }

    pub fn clear(&mut self) {
        self.offers.clear();
        self.founders.clear();
        self.turns.clear();
        self.first_turns.clear();
        self.thinned.clear();
        self.survivors.clear();
        self.asked = (0, 0);
    }

    #[inline]
    pub fn reserve(&mut self, more: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.reserve(&mut self.offers, more)?;
        meter.reserve(&mut self.founders, more)
    }

    #[inline]
    pub fn begin_node(&mut self, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.first_turns, self.turns.len() as u32)
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { offers: self.offers.len() as u32, founders: self.founders.len() as u32 }
    }

    /// Credits `edge` with all that was logged after `since`.
    #[inline]
    pub fn end_edge(&mut self, edge: usize, since: Mark, slots: usize, meter: &mut Meter<'_>) -> Fallible {
        index(edge | self.offers.len() | self.founders.len())?;
        if self.mark() == since {
            return Ok(());
        }
        let Mark { offers: offers_end, founders: founders_end } = self.mark();
        let (edge, slots, founded) = (edge as u32, slots as u32, founders_end - since.founders);
        meter.push(&mut self.turns, Turn { edge, offers_end, slots, founded, founders_end })
    }

    /// The last node keeps only these slots, which take new numbers in order.
    pub fn thin(&mut self, kept: &[u32], meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.thinned, (index(self.first_turns.len() - 1)?, index(self.survivors.len())?))?;
        meter.extend(&mut self.survivors, kept)
    }

    /// Each `(edge, slot)` that gave `slot` of the `traced`th node its score, last edge first.
    #[inline]
    pub fn ways(
        &mut self,
        traced: usize,
        slot: u32,
        meter: &mut Meter<'_>,
    ) -> Fallible<&mut Vec<(u32, u32)>> {
        self.find(traced, slot, meter).map(|()| &mut self.found)
    }

    fn first_offer(&self, turn: usize) -> u32 {
        turn.checked_sub(1).map_or(0, |before| self.turns[before].offers_end)
    }

    fn find(&mut self, traced: usize, slot: u32, meter: &mut Meter<'_>) -> Fallible {
        let thinned = self.thinned.binary_search_by_key(&traced, |&(node, _)| node as usize);
        let slot = thinned.map_or(slot, |found| self.survivors[(self.thinned[found].1 + slot) as usize]);
        let end = self.first_turns.get(traced + 1).map_or(self.turns.len(), |&end| end as usize);
        let turns = self.first_turns[traced] as usize..end;
        let offers = self.first_offer(turns.start)..self.first_offer(turns.end);
        let taken = !offers.is_empty() && self.find_offers(traced, offers, slot, meter)?;
        // Offers were found by their positions, which now give way to their edges.
        let own_turns = &self.turns[turns];
        for (place, _) in &mut self.found {
            *place = own_turns[own_turns.partition_point(|turn| turn.offers_end <= *place)].edge;
        }
        if taken {
            return Ok(());
        }
        let turn = own_turns.get(own_turns.partition_point(|turn| turn.slots <= slot));
        let founder = turn
            .filter(|turn| turn.slots - slot <= turn.founded)
            .map(|turn| (turn.edge, self.founders[(turn.founders_end - (turn.slots - slot)) as usize]));
        meter.push(&mut self.found, founder.unwrap_or((0, slot)))
    }

    /// Gathers the slot's ties, latest first, and says whether an offer before them took it.
    fn find_offers(
        &mut self,
        traced: usize,
        offers: Range<u32>,
        slot: u32,
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        self.asked = (traced, if self.asked.0 == traced { self.asked.1 + 1 } else { 1 });
        if self.asked.1 <= SCANS || offers.len() <= 64 {
            meter.spend(offers.len() / 8)?;
            return gather(&self.offers, offers, slot, &mut self.found, meter);
        }
        if self.asked.1 == SCANS + 1 {
            self.sorted.refill(&self.offers, offers, meter)?;
        }
        gather(&self.offers, self.sorted.near(slot).iter().copied(), slot, &mut self.found, meter)
    }
}

fn gather(
    offers: &[Offer],
    places: impl DoubleEndedIterator<Item = u32>,
    slot: u32,
    found: &mut Vec<(u32, u32)>,
    meter: &mut Meter<'_>,
) -> Fallible<bool> {
    for place in places.rev().filter(|&place| offers[place as usize].slot() == slot) {
        let offer = offers[place as usize];
        meter.push(found, (place, offer.from))?;
        if offer.to & TIE == 0 {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The positions of one node's offers, in buckets of nearby slots.
#[derive(Default)]
struct Sorted {
    least_slot: u32,
    shift: u32,
    bounds: Vec<u32>,
    places: Vec<u32>,
}

impl Sorted {
    fn refill(&mut self, offers: &[Offer], places: Range<u32>, meter: &mut Meter<'_>) -> Fallible {
        let slots = places.clone().map(|place| offers[place as usize].slot());
        let least_slot = slots.clone().min().unwrap_or(0);
        let spread = slots.clone().max().unwrap_or(0) - least_slot;
        let shift = (spread as usize / places.len() + 1).next_power_of_two().ilog2();
        let mut keyed = Vec::new();
        meter.reserve(&mut keyed, places.len())?;
        for (slot, place) in slots.zip(places) {
            keyed.push(((slot - least_slot) >> shift, place));
            meter.spend(1)?;
        }
        let (bounds, places) = sort::into_buckets(&keyed, (spread >> shift) as usize + 1, meter)?;
        let old = std::mem::replace(self, Self { least_slot, shift, bounds, places });
        meter.free(keyed);
        meter.free(old.bounds);
        meter.free(old.places);
        Ok(())
    }

    fn near(&self, slot: u32) -> &[u32] {
        let bucket = (slot.wrapping_sub(self.least_slot) >> self.shift) as usize;
        match self.bounds.get(bucket..) {
            Some(&[start, end, ..]) => &self.places[start as usize..end as usize],
            _ => &[],
        }
    }
}
