//! The sparse table's trace: for each label, every edge and earlier label that give its score.
//!
//! A label's first pointer takes four bytes. Only ties take more. A node that begins as a copy of another,
//! as when an item may be skipped, stores only what differs from that copy.

use crate::fault::{Fallible, index};
use crate::meter::Meter;
use crate::sort;

/// The position of an edge, and a slot of the node that it comes from. Pointers are ordered as they are tried.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pointer(u64);

impl Pointer {
    #[inline(always)]
    pub fn new(edge: u32, from: u32) -> Self {
        Self(u64::from(edge) << 32 | u64::from(from))
    }

    /// The pointer along the same edge from so many slots later.
    #[inline(always)]
    pub fn after(self, slots: usize) -> Self {
        Self(self.0 + slots as u64)
    }

    #[inline(always)]
    pub fn edge(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline(always)]
    pub fn from(self) -> u32 {
        self.0 as u32
    }
}

/// A node that has more arcs, and is asked about so often, has them sorted.
const FEW_ARCS: usize = 64;
const SCANS: u8 = 8;
const DROPPED: u32 = u32::MAX;

/// A pointer that is stored with its slot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arc {
    /// Twice the slot, and one more for a tie.
    rank: u32,
    edge: u32,
    from: u32,
}

impl Arc {
    #[inline(always)]
    fn new(slot: usize, is_tie: bool, pointer: Pointer) -> Self {
        Self { rank: slot as u32 * 2 + u32::from(is_tie), edge: pointer.edge() as u32, from: pointer.from() }
    }

    #[inline(always)]
    fn slot(self) -> usize {
        self.rank as usize / 2
    }

    #[inline(always)]
    fn pointer(self) -> Pointer {
        Pointer::new(self.edge, self.from)
    }
}

/// Where a node's part of the trace ends.
#[derive(Clone, Copy, Default)]
struct Ends {
    codes: u32,
    arcs: u32,
    /// A code is a pointer's slot, shifted this far to make room for its edge.
    shift: u8,
    asks: u8,
}

impl Ends {
    #[inline(always)]
    fn decode(self, code: u32) -> Pointer {
        Pointer::new(code & ((1 << self.shift) - 1), code >> self.shift)
    }
}

#[derive(Default)]
pub struct BackPointers {
    /// For each label of the node being built, the first pointer that gives its score. It may be longer.
    pub firsts: Vec<Pointer>,
    /// The pointers that tied a label when they were tried.
    pub ties: Vec<(u32, Pointer)>,
    /// The slots whose first pointers are no longer the default, which are those where a copy differs from its source.
    pub changed: Vec<u32>,
    copied: usize,
    codes: Vec<u32>,
    arcs: Vec<Arc>,
    nodes: Vec<Ends>,
    found: Vec<Pointer>,
}

impl BackPointers {
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.codes[..]) + size_of_val(&self.arcs[..]) + size_of_val(&self.nodes[..])
    }

    pub fn clear(&mut self) {
        self.codes.clear();
        self.arcs.clear();
        self.nodes.clear();
    }

    /// Prepares for `more` candidates, in a node that has `labels` so far.
    #[inline(always)]
    pub fn make_room(&mut self, (labels, more): (usize, usize), meter: &mut Meter<'_>) -> Fallible {
        if self.firsts.len() < labels + more || self.ties.capacity() - self.ties.len() < more {
            self.grow((labels, more), meter)?;
        }
        Ok(())
    }

    /// Comes before a label's first pointer is replaced.
    #[inline(always)]
    pub fn note_change(changed: &mut Vec<u32>, first: Pointer, slot: usize) {
        if first == Pointer::default() && changed.len() < changed.capacity() {
            changed.push(slot as u32);
        }
    }

    pub fn add_tie(&mut self, slot: usize, pointer: Pointer, meter: &mut Meter<'_>) -> Fallible {
        while self.ties.len() == self.ties.capacity() {
            self.grow((0, 1), meter)?;
        }
        self.ties.push((slot as u32, pointer));
        Ok(())
    }

    #[cold]
    fn grow(&mut self, (labels, more): (usize, usize), meter: &mut Meter<'_>) -> Fallible {
        meter.pad(&mut self.firsts, (labels + more).next_multiple_of(32), Pointer::default())?;
        let unchanged = self.firsts.len() - self.changed.len();
        meter.reserve(&mut self.changed, unchanged)?;
        if self.ties.capacity() - self.ties.len() < more {
            self.drop_beaten_ties();
            let room = (self.ties.len() + more).max(32);
            meter.reserve(&mut self.ties, room)?;
        }
        Ok(())
    }

    /// A tie that was tried before the label's first pointer tied a worse score.
    fn drop_beaten_ties(&mut self) {
        self.ties.retain(|&(slot, tie)| tie > self.firsts[slot as usize]);
    }

    /// Begins a node as a copy, by its first edge, of one with so many labels. That one was a copy too, if it `follows`.
    pub fn begin_copy(&mut self, labels: usize, follows: bool, meter: &mut Meter<'_>) -> Fallible {
        self.make_room((labels, 0), meter)?;
        match follows {
            true => self.changed.iter().for_each(|&slot| self.firsts[slot as usize] = Pointer::default()),
            false => self.firsts[..labels].fill(Pointer::default()),
        }
        self.changed.clear();
        self.copied = labels;
        Ok(())
    }

    /// Notes the labels that the copy has gained.
    pub fn end_copy(&mut self, labels: usize, meter: &mut Meter<'_>) -> Fallible {
        let slot = |gained: usize| (self.copied + gained) as u32;
        meter.extend_by(&mut self.changed, labels - self.copied, |changed, piece| {
            changed.extend(piece.map(slot))
        })
    }

    /// The node being built, which is no copy, keeps only these of its slots, in this order.
    pub fn keep(&mut self, kept: &[u32], labels: usize, meter: &mut Meter<'_>) -> Fallible {
        if !self.ties.is_empty() {
            self.drop_beaten_ties();
            let mut new_slots = meter.filled(labels, DROPPED)?;
            (0..).zip(kept).for_each(|(new, &old)| new_slots[old as usize] = new);
            self.ties.iter_mut().for_each(|(slot, _)| *slot = new_slots[*slot as usize]);
            self.ties.retain(|&(slot, _)| slot != DROPPED);
            meter.free(new_slots);
        }
        self.found.clear();
        meter.reserve(&mut self.found, kept.len())?;
        self.found.extend(kept.iter().map(|&slot| self.firsts[slot as usize]));
        self.firsts[..kept.len()].copy_from_slice(&self.found);
        Ok(())
    }

    /// Stores the pointers of the node being built. None is greater than `greatest` in either part.
    pub fn end_node(
        &mut self,
        labels: usize,
        (greatest, is_copy): (Pointer, bool),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (firsts, shift) = (&self.firsts[..labels], usize::BITS - greatest.edge().leading_zeros());
        if !is_copy && greatest.from().leading_zeros() >= shift {
            let code = |first: &Pointer| first.from() << shift | first.edge() as u32;
            meter.extend_by(&mut self.codes, labels, |codes, piece| {
                codes.extend(firsts[piece].iter().map(code))
            })?;
        } else {
            self.store_arcs(labels, is_copy, meter)?;
        }
        if !self.ties.is_empty() {
            self.store_ties(meter)?;
        }
        let (codes, arcs) = (index(self.codes.len())?, index(self.arcs.len())?);
        meter.push(&mut self.nodes, Ends { codes, arcs, shift: shift as u8, asks: 0 })
    }

    fn store_arcs(&mut self, labels: usize, is_copy: bool, meter: &mut Meter<'_>) -> Fallible {
        let arc = |slot: usize| Arc::new(slot, false, self.firsts[slot]);
        let count = if is_copy { self.changed.len() } else { labels };
        meter.extend_by(&mut self.arcs, count, |arcs, piece| match is_copy {
            true => arcs.extend(self.changed[piece].iter().map(|&slot| arc(slot as usize))),
            false => arcs.extend(piece.map(arc)),
        })
    }

    fn store_ties(&mut self, meter: &mut Meter<'_>) -> Fallible {
        meter.reserve(&mut self.arcs, self.ties.len())?;
        for (slot, tie) in self.ties.drain(..).filter(|&(slot, tie)| tie > self.firsts[slot as usize]) {
            self.arcs.push(Arc::new(slot as usize, true, tie));
        }
        Ok(())
    }

    /// The slot's one pointer, if its node has only codes.
    #[inline(always)]
    pub fn only(&self, node: usize, slot: u32) -> Option<Pointer> {
        let before = node.checked_sub(1).map_or(Ends::default(), |before| self.nodes[before]);
        let ends = Some(self.nodes[node]).filter(|ends| ends.arcs == before.arcs)?;
        self.codes[before.codes as usize..ends.codes as usize]
            .get(slot as usize)
            .map(|&code| ends.decode(code))
    }

    /// The pointers of a slot of the trace's node of this number, in order of edge.
    pub fn of(&mut self, node: usize, slot: u32, meter: &mut Meter<'_>) -> Fallible<&[Pointer]> {
        let before = node.checked_sub(1).map_or(Ends::default(), |before| self.nodes[before]);
        let (ends, slot) = (&mut self.nodes[node], slot as usize);
        let (codes, arcs) =
            (before.codes as usize..ends.codes as usize, before.arcs as usize..ends.arcs as usize);
        ends.asks = ends.asks.saturating_add((arcs.len() > FEW_ARCS).into());
        if ends.asks == SCANS {
            sort::by(&mut self.arcs[arcs.clone()], &Arc::cmp, meter)?;
        }
        let mut arcs = &self.arcs[arcs];
        if ends.asks >= SCANS {
            arcs = &arcs[arcs.partition_point(|arc| arc.slot() < slot)
                ..arcs.partition_point(|arc| arc.slot() <= slot)];
        }
        meter.spend(arcs.len() / 16)?;
        let mut arcs = arcs.iter().filter(|arc| arc.slot() == slot).peekable();
        let first = match self.codes[codes].get(slot) {
            Some(&code) => ends.decode(code),
            None => arcs
                .next_if(|arc| arc.rank % 2 == 0)
                .map_or(Pointer::new(0, slot as u32), |arc| arc.pointer()),
        };
        self.found.clear();
        meter.push(&mut self.found, first)?;
        arcs.try_for_each(|arc| meter.push(&mut self.found, arc.pointer()))?;
        Ok(&self.found)
    }
}
