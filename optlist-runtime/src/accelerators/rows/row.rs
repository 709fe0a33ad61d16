//! The scores of one node: a line of lanes for each key and each place across.

use super::lane::{Lane, normalise};
use crate::fault::Fallible;
use crate::meter::{Meter, bytes_of};
use crate::stage::score::Score;
use crate::table::Few;
use std::ops::Range;

/// Invariant: only the lanes from `start` to `end` mean anything, and the first and last of those are live.
#[derive(Clone, Copy)]
pub struct Line {
    pub key: u32,
    pub across: u32,
    pub start: u32,
    pub end: u32,
    /// Where place 0 would lie in the row's lanes. It wraps round in a compact row.
    pub offset: usize,
}

impl Line {
    #[inline(always)]
    pub fn places(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub fn lanes(&self) -> Range<usize> {
        self.offset.wrapping_add(self.start as usize)..self.offset.wrapping_add(self.end as usize)
    }
}

/// A cell's slot is its line's position times the layout's stride, plus its place.
pub struct Row<L> {
    pub lines: Few<Line>,
    pub lanes: Vec<L>,
    /// No live lane is larger, and no unreachable one has drifted further.
    pub magnitude: f64,
}

impl<L: Lane> Row<L> {
    pub const EMPTY: Self = Self { lines: Few::new_const(), lanes: Vec::new(), magnitude: 0.0 };

    /// The empty list alone.
    pub fn origin((across, place): (u32, u32), meter: &mut Meter<'_>) -> Fallible<Self> {
        let line =
            Line { key: 0, across, start: place, end: place + 1, offset: (place as usize).wrapping_neg() };
        Ok(Self { lines: Few::from_buf([line]), lanes: meter.copy(&[L::of(Score::ZERO)])?, magnitude: 0.0 })
    }

    /// A copy with no room between its lines.
    pub fn compact(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut copy = Self { lines: self.lines.clone(), lanes: Vec::new(), magnitude: self.magnitude };
        meter.charge(copy.bytes())?;
        meter.reserve(&mut copy.lanes, self.lines.iter().map(|line| line.places().len()).sum())?;
        meter.registers += 2;
        for line in &mut copy.lines {
            let lanes = &self.lanes[line.lanes()];
            line.offset = copy.lanes.len().wrapping_sub(line.start as usize);
            meter.extend(&mut copy.lanes, lanes)?;
        }
        Ok(copy)
    }

    #[inline(always)]
    pub fn cells(&self) -> usize {
        self.lines.iter().map(|line| line.places().len()).sum()
    }

    pub fn bytes(&self) -> usize {
        usize::from(self.lines.spilled()) * self.lines.capacity() * size_of::<Line>() + bytes_of(&self.lanes)
    }

    /// The live lanes of a line among some places, each with its place.
    pub fn live(&self, line: &Line, places: Range<i64>) -> impl Iterator<Item = (usize, L)> {
        let places = places.start.max(line.start.into())..places.end.min(line.end.into());
        let offset = line.offset;
        places
            .map(move |place| (place as usize, self.lanes[offset.wrapping_add(place as usize)]))
            .filter(|(_, lane)| lane.is_live())
    }

    #[cold]
    pub fn normalise(&mut self) {
        self.magnitude =
            self.lines.iter().map(|line| normalise(&mut self.lanes[line.lanes()])).fold(0.0, f64::max);
    }
}

/// The least part of `range` that holds all the live lanes in it.
#[inline(always)]
pub fn trim<L: Lane>(lanes: &[L], range: Range<i64>) -> Range<usize> {
    let end = range.end.clamp(0, lanes.len() as i64) as usize;
    let mut range = range.start.clamp(0, end as i64) as usize..end;
    while range.start < range.end && !lanes[range.start].is_live() {
        range.start += 1;
    }
    while range.start < range.end && !lanes[range.end - 1].is_live() {
        range.end -= 1;
    }
    range
}
