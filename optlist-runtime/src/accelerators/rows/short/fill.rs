//! Builds short lines. Every edge is taken in whole groups of lanes.

use super::super::lane::{Lane, normalise, refusal};
use super::super::layout::{Axis, SHORT_ROW};
use super::super::listing::{Edges, Listed, ListedNode};
use super::super::trace::{Arc, Trace};
use super::lines::{Lines, Span};
use crate::accelerators::simd::{Backend, GROUP};
use crate::fault::{Fallible, Reason};
use crate::meter::Meter;
use crate::slots::cold;
use std::ops::Range;

/// The line being built. It is all unreachable between nodes.
#[repr(align(64))]
struct Line<L>([[L; GROUP]; SHORT_ROW / GROUP]);

/// Those that hold some places, which must not be none.
#[inline(always)]
fn groups(places: Range<i32>) -> Range<usize> {
    places.start as usize % SHORT_ROW / GROUP..(places.end - 1) as usize % SHORT_ROW / GROUP + 1
}

pub struct Filler<L> {
    along: Axis,
    /// The places worth filling: of any node, and of one whose lists gain no more elements.
    windows: [Range<i32>; 2],

    pub registers: Lines<L>,
    pub trace: Trace,
    /// A trace of scores: the registers as it began, and then each node's line.
    pub archive: Option<Lines<L>>,
    /// Whether an edge was left out because it is infinitely bad.
    pub has_left_out: bool,
}

impl<L: Lane> Filler<L> {
    pub fn new(along: Axis, trace: Trace, archive: Option<Lines<L>>) -> Self {
        let passing = along.passing();
        let windows =
            [0..along.len as i32, passing.low.min(along.len) as i32..passing.high.max(-1) as i32 + 1];

        Self { along, windows, registers: Lines::empty(), trace, archive, has_left_out: false }
    }

    /// Fills the nodes that are listed, and counts their cells.
    #[inline(always)]
    pub fn fill(
        &mut self,
        backend: Backend,
        (edges, weights): (&Edges, &[L::Score]),
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let ((nodes, listed, addends), mut done, mut cells) =
            ((&edges.nodes, &edges.listed[..edges.len], &edges.addends), 0, 0);
        let (addends, weights) = (&addends[..listed.len()], &weights[..listed.len()]);
        let line = &mut Line([[L::UNREACHABLE; GROUP]; SHORT_ROW / GROUP]);
        for &ListedNode { register, is_complete, end } in nodes {
            let (window, mut span) = (self.windows[usize::from(is_complete)].clone(), Span::EMPTY);
            for edge in done..(end as usize).min(listed.len()) {
                let shift = self.along.short_shift(addends[edge]);
                self.relax(backend, (listed[edge], shift, weights[edge]), (&window, &mut span, line), meter)?;
            }
            cells += self.store(register as usize, (span, line), meter)?;
            done = end as usize;
        }
        Ok(cells)
    }

    #[inline(always)]
    fn relax(
        &mut self,
        backend: Backend,
        (Listed { register, position }, shift, weight): (Listed, i32, L::Score),
        (window, span, Line(line)): (&Range<i32>, &mut Span, &mut Line<L>),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let source = &self.registers.spans[register as usize];
        let (first, last) = ((source.start + shift).max(window.start), source.end + shift);
        let (end, size) = (last.min(window.end), source.magnitude + L::size(weight));
        if size < L::LARGEST {
            span.magnitude = if size > span.magnitude { size } else { span.magnitude };
        } else {
            cold();
            self.has_left_out |= source.start < source.end;
            return if source.start < source.end { refusal(weight) } else { Ok(()) };
        }
        let (lanes, weight) = (&self.registers.lanes[..], L::of(weight));
        // A lone lane goes by itself, as do those that pass the end of an axis that saturates.
        let mut alone = first..if self.along.saturates { last } else { end };
        if first + 1 < end {
            let groups = groups(first..end);
            let (to, from) = (groups.start * GROUP, (groups.start * GROUP).wrapping_sub(shift as usize));
            let held = &mut line[groups];
            let sources = lanes[source.offset.wrapping_add(from)..][..held.len() * GROUP].as_chunks().0;
            let arc = Arc { position, from: from as u32, to: to as u32 };
            self.trace.relax_groups((backend, arc, span.end < 0), (held, sources), weight, meter)?;
            (span.start, span.end, alone.start) = (span.start.min(first), span.end.max(end), end);
        }
        for place in alone {
            let (from, to) = (place - shift, place.min(end - 1));
            let (arc, held) = (
                Arc { position, from: from as u32, to: to as u32 },
                &mut line.as_flattened_mut()[to as usize % SHORT_ROW],
            );
            self.trace.relax_lane(arc, held, lanes[source.offset + from as usize].plus(weight), meter)?;
            (span.start, span.end) = (span.start.min(to), span.end.max(to + 1));
        }
        Ok(())
    }

    /// Moves the line to a register, and counts its cells.
    #[inline(always)]
    fn store(
        &mut self,
        register: usize,
        (mut span, Line(line)): (Span, &mut Line<L>),
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let (Lines { spans, lanes }, mut places) = (&mut self.registers, 0..0);
        span.offset = spans[register].offset;
        let lanes = &mut lanes[span.offset - GROUP..];
        if span.start < span.end {
            places = span.start as u32 as usize..span.end as u32 as usize;
            if places.len() == 1 {
                // To read a whole group just after writing one lane of it would stall.
                lanes[GROUP + places.start] =
                    std::mem::replace(&mut line.as_flattened_mut()[places.start], L::UNREACHABLE);
            } else {
                let groups = groups(span.start..span.end);
                let kept = &mut lanes[GROUP..].as_chunks_mut().0[groups.clone()];
                for (kept, built) in kept.iter_mut().zip(&mut line[groups]) {
                    *kept = *built;
                    *built = [L::UNREACHABLE; GROUP];
                }
            }
            lanes[places.start..][..GROUP].fill(L::UNREACHABLE);
            lanes[places.end + GROUP..][..GROUP].fill(L::UNREACHABLE);
        }
        if span.magnitude > L::LARGEST / 2.0 {
            span.magnitude = normalise(&mut lanes[GROUP..][places.clone()]);
            Reason::LargeNumbers.unless(span.magnitude < L::LARGEST / 4.0)?;
        }
        spans[register] = span;
        match &mut self.archive {
            Some(archive) => archive.push(span, &lanes[GROUP..][places.clone()], meter)?,
            None => self.trace.end_node(meter)?,
        }
        Ok(places.len())
    }
}
