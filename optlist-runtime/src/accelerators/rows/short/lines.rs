//! Short lines of lanes, side by side in one array.

use super::super::lane::Lane;
use crate::accelerators::simd::GROUP;
use crate::fault::Fallible;
use crate::meter::{Meter, bytes_of};
use crate::stage::score::Score;
use std::ops::Range;

/// Only the places from `start` to `end` can be live.
#[derive(Clone, Copy)]
pub struct Span {
    /// Where place 0 lies among the lanes.
    pub offset: usize,
    pub start: i32,
    pub end: i32,
    /// No live lane is larger, and no unreachable one has drifted further.
    pub magnitude: f64,
}

impl Span {
    /// No shift brings it into a line.
    pub const EMPTY: Self = Self { offset: 0, start: 1 << 20, end: -(1 << 20), magnitude: 0.0 };
}

/// Invariant: a register has a group of unreachable lanes on each side of its span, into which an edge may overhang.
pub struct Lines<L> {
    pub spans: Vec<Span>,
    pub lanes: Vec<L>,
}

impl<L: Lane> Lines<L> {
    pub fn empty() -> Self {
        Self { spans: Vec::new(), lanes: Vec::new() }
    }

    /// The first has the empty list, at `origin`.
    pub fn registers(count: usize, stride: usize, origin: u32, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (Self { mut spans, mut lanes }, pitch) = (Self::empty(), stride.next_multiple_of(GROUP) + GROUP);
        meter.pad(&mut lanes, count * pitch + GROUP, L::UNREACHABLE)?;
        meter.reserve(&mut spans, count)?;
        spans.extend((0..count).map(|register| Span { offset: GROUP + register * pitch, ..Span::EMPTY }));
        (spans[0].start, spans[0].end) = (origin as i32, origin as i32 + 1);
        lanes[GROUP + origin as usize] = L::of(Score::ZERO);
        Ok(Self { spans, lanes })
    }

    pub fn copy(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut copy = Self::empty();
        copy.copy_from(self, meter).map(|()| copy)
    }

    pub fn copy_from(&mut self, other: &Self, meter: &mut Meter<'_>) -> Fallible {
        self.spans.clear();
        self.lanes.clear();
        meter.extend(&mut self.spans, &other.spans)?;
        meter.extend(&mut self.lanes, &other.lanes)
    }

    /// Adds a line that has only the lanes of its span.
    #[inline(never)]
    pub fn push(&mut self, span: Span, lanes: &[L], meter: &mut Meter<'_>) -> Fallible {
        let offset = self.lanes.len().wrapping_sub(span.start as usize);
        meter.push(&mut self.spans, Span { offset, ..span })?;
        meter.extend(&mut self.lanes, lanes)
    }

    /// The live lanes of a line among some places, each with its place.
    pub fn live(&self, line: usize, places: Range<i64>) -> impl Iterator<Item = (u32, L)> {
        let Span { offset, start, end, .. } = self.spans[line];
        (places.start.max(start.into())..places.end.min(end.into()))
            .map(move |place| (place as u32, self.lanes[offset.wrapping_add(place as usize)]))
            .filter(|(_, lane)| lane.is_live())
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.spans) + bytes_of(&self.lanes)
    }

    pub fn used_bytes(&self) -> usize {
        size_of_val(&self.spans[..]) + size_of_val(&self.lanes[..])
    }
}
