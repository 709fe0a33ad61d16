//! A trace of best ways, for rows in which most states have one way in. It is far smaller than their scores.

use super::spans::Span;
use crate::error::{Fallible, index};
use crate::meter::Meter;
use crate::sort;

/// Best ways side by side. If there are several, no other leads to any of their targets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Mark {
    to: u32,
    edge: u32,
    from: u32,
    len: u32,
}

/// The marks of each node in the trace, in order of target.
#[derive(Default)]
pub struct Marks {
    all: Vec<Mark>,
    ends: Vec<u32>,
}

impl Marks {
    /// Takes a shift whose moves are all best ways.
    #[inline]
    pub fn add(&mut self, Span { edge, from, to, len, .. }: Span, meter: &mut Meter<'_>) -> Fallible {
        let mark = Mark { to: to as u32, edge: index(edge)?, from: from as u32, len: len as u32 };
        meter.push(&mut self.all, mark)
    }

    pub fn end_node(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let start = self.start(self.ends.len());
        sort::by(&mut self.all[start..], &Mark::cmp, meter)?;
        meter.push(&mut self.ends, index(self.all.len())?)
    }

    fn start(&self, node: usize) -> usize {
        node.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
    }

    fn of(&self, node: usize) -> &[Mark] {
        &self.all[self.start(node)..self.ends[node] as usize]
    }

    /// Lists the ways into a slot as `(edge, slot)`, last first.
    pub fn find(&self, node: usize, to: u32, found: &mut Vec<(u32, u32)>, meter: &mut Meter<'_>) -> Fallible {
        let marks = self.of(node);
        let reaching = marks[..marks.partition_point(|mark| mark.to <= to)].iter().rev();
        reaching
            .take_while(|mark| to - mark.to < mark.len)
            .try_for_each(|mark| meter.push(found, (mark.edge, mark.from + (to - mark.to))))
    }

    /// Gives every slot the number that `moves` has for it, and splits the marks that it tears.
    pub fn renumber(&mut self, moves: &[u32], meter: &mut Meter<'_>) -> Fallible {
        let old = std::mem::take(self);
        for node in 0..old.ends.len() {
            for mark in old.of(node) {
                let moved = |first: u32| &moves[first as usize..][..mark.len as usize];
                let first = self.all.len();
                for (&from, &to) in moved(mark.from).iter().zip(moved(mark.to)) {
                    match self.all[first..].last_mut() {
                        Some(last) if (last.from + last.len, last.to + last.len) == (from, to) => {
                            last.len += 1
                        }
                        _ => meter.push(&mut self.all, Mark { to, from, len: 1, ..*mark })?,
                    }
                }
                meter.spend(1 + mark.len as usize / 16)?;
            }
            self.end_node(meter)?;
        }
        meter.free(old.all);
        meter.free(old.ends);
        Ok(())
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.ends[..])
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.ends.clear();
    }
}
