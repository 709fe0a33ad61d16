//! Compares tails in slice order.
//!
//! Most tails differ early, so they are walked side by side. Once that has cost a few steps for each
//! element, they are ranked instead, which bounds all comparisons together by n log n.

use super::ranks::{Heads, Rank, Ranks, Tail};
use crate::fault::{Fallible, Fault};
use crate::meter::Meter;
use std::cmp::Ordering;

/// The tail with no element.
pub const EMPTY: Tail = u32::MAX;
const STEPS_PER_ELEMENT: usize = 8;

pub struct Tails<'h> {
    heads: &'h Heads<'h>,
    rests: Vec<Tail>,
    steps_left: usize,
    ranks: Ranks,
    rank_of: Vec<Option<Rank>>,
    unranked: Vec<Tail>,
}

impl<'h> Tails<'h> {
    /// Each element is followed by the next, until it is [`link`](Self::link)ed.
    pub fn new(elements: usize, heads: &'h Heads<'h>, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut rests = meter.with_capacity(elements)?;
        meter.each(1..=elements, |next| rests.push(next as Tail))?;
        let steps_left = elements.saturating_mul(STEPS_PER_ELEMENT);
        Ok(Self {
            heads,
            rests,
            steps_left,
            ranks: Ranks::default(),
            rank_of: Vec::new(),
            unranked: Vec::new(),
        })
    }

    /// No tail through `last` may have been compared yet.
    #[inline]
    pub fn link(&mut self, last: Tail, rest: Tail) {
        self.rests[last as usize] = rest;
    }

    pub fn compare(&mut self, mut a: Tail, mut b: Tail, meter: &mut Meter<'_>) -> Fallible<Ordering> {
        while a != b && a != EMPTY && b != EMPTY {
            let heads = (self.heads)(a, b).ok_or(Fault::NotANumber)?;
            if heads.is_ne() {
                return Ok(heads);
            }
            (a, b) = (self.rests[a as usize], self.rests[b as usize]);
            if self.steps_left == 0 && a != b {
                let (a, b) = (self.rank(a, meter)?, self.rank(b, meter)?);
                return Ok(self.ranks.compare(a, b));
            }
            self.steps_left = self.steps_left.saturating_sub(1);
            meter.spend(1)?;
        }
        Ok((a != EMPTY).cmp(&(b != EMPTY)))
    }

    /// `None` for the empty tail.
    fn rank(&mut self, mut tail: Tail, meter: &mut Meter<'_>) -> Fallible<Option<Rank>> {
        meter.pad(&mut self.rank_of, self.rests.len(), None)?;
        while self.rank_of.get(tail as usize) == Some(&None) {
            meter.push(&mut self.unranked, tail)?;
            tail = self.rests[tail as usize];
            meter.spend(1)?;
        }
        let mut rank = self.rank_of.get(tail as usize).copied().flatten();
        while let Some(head) = self.unranked.pop() {
            rank = Some(self.ranks.find_or_add(head, rank, self.heads, meter)?);
            self.rank_of[head as usize] = rank;
        }
        Ok(rank)
    }

    pub fn free(self, meter: &mut Meter<'_>) {
        meter.free(self.rests);
        meter.free(self.rank_of);
        meter.free(self.unranked);
        self.ranks.free(meter);
    }
}
