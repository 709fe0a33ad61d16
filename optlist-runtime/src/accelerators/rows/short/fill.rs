//! Builds short lines. Whatever its shift, an arc is one loop over a whole line.

use super::super::lane::{Lane, Magnitude};
use super::super::layout::{Axis, Layout, SHORT_ROW};
use super::super::listing::{Edges, Listed, ListedNode};
use super::super::model::OWN_NODE;
use super::super::plan::Step;
use super::super::trace::{Arc, Trace};
use super::lines::Lines;
use crate::accelerators::simd::{Backend, GROUP};
use crate::fault::{Fallible, Reason};
use crate::meter::Meter;
use std::mem::{replace, swap};

/// With more in one register, a batch of nodes might far overshoot the room for its trace.
const MOST_KEYED_LANES: usize = 1 << 17;

/// Whole groups of a line.
#[derive(Clone, Copy)]
struct Groups {
    first: usize,
    lanes: usize,
}

/// A line on its way across an edge. The arc joins the two lines at their first places.
struct Crossing<L> {
    arc: Arc,
    /// Where the two begin among the lanes.
    source: usize,
    target: usize,
    /// It wraps if it is negative.
    shift: usize,
    weight: L,
}

/// A cell's slot is its key times [`SHORT_ROW`], plus its place.
pub struct Filler<L> {
    along: Axis,
    len: usize,
    origin: usize,
    /// What to fill: of any node, and of one whose lists gain no more elements, where only the totals that
    /// pass are ever read.
    windows: [Groups; 2],
    pub lines: Lines<L>,
    /// Which keys the node has, and those in order of arrival.
    is_built: Vec<bool>,
    keys: Vec<u32>,
    pub trace: Trace,
    /// A trace of scores, for lines with no key: each register's as it began, and then each node's.
    pub archive: Option<Vec<L>>,
    /// Whether an edge was left out because it is infinitely bad.
    pub has_left_out: bool,
}

impl<L: Lane> Filler<L> {
    pub fn new(layout: &Layout, trace: Trace, archive: Option<Vec<L>>) -> Self {
        let (along, len, origin) = (*layout.along(), layout.stride(), layout.origin().1 as usize);
        let (passing, (is_built, keys)) = (along.passing().places(), Default::default());
        let first = passing.start.min(len - 1);
        let windows = [0..len, first..passing.end.clamp(first + 1, len)];
        let windows = windows.map(|places| {
            let first = places.start / GROUP * GROUP;
            Groups { first, lanes: places.end.next_multiple_of(GROUP) - first }
        });
        let lines = Lines::empty(len);
        Self { along, len, origin, windows, lines, is_built, keys, trace, archive, has_left_out: false }
    }

    /// Fills the nodes that are listed. `step` is given the number of an edge, and a key. A key is stepped only if one of
    /// its totals survives the edge, so no fold runs past a failed `always`.
    #[inline(always)]
    pub fn fill<const KEYED: bool>(
        &mut self,
        (backend, edges): (Backend, &Edges),
        mut step: impl FnMut(usize, u32, &mut Meter<'_>) -> Fallible<Step<L::Score>>,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let (along, listed, mut done, mut cells) = (self.along, &edges.listed[..edges.len], 0, 0);
        let addends = &edges.addends[..listed.len()];
        for &ListedNode { register, is_complete, end } in &edges.nodes {
            let window = self.windows[usize::from(is_complete)];
            let (mut magnitude, mut is_begun) = (Magnitude::ZERO, false);
            for edge in done..listed.len().min(end as usize) {
                let Listed { register, position, is_from_origin } = listed[edge];
                let shift = along.short_shift(addends[edge]);
                if !KEYED && register == OWN_NODE {
                    if let Some((_, weight)) = step(edge, 0, meter)? {
                        magnitude = self.relax_loop((position, shift as usize), weight, magnitude, meter)?;
                    }
                    continue;
                }
                let register = register as usize;
                let keys = if KEYED { self.lines.keys[register].len() } else { 1 };
                let surviving = along.surviving(shift, is_complete);
                if KEYED {
                    meter.spend(keys * (1 + window.lanes / 64))?;
                }
                for number in 0..keys {
                    let from = if KEYED { self.lines.keys[register][number] } else { 0 };
                    if KEYED
                        && !self.lines.line(register, from)[surviving.clone()]
                            .iter()
                            .any(|lane| lane.is_live())
                    {
                        continue;
                    }
                    let Some((to, weight)) = step(edge, from, meter)? else { continue };
                    let Some(weight) =
                        magnitude.admit::<L>(self.lines.registers[register].magnitude, weight)?
                    else {
                        self.has_left_out = true;
                        continue;
                    };
                    let is_first =
                        if KEYED { self.begin_key(to, meter)? } else { !replace(&mut is_begun, true) };
                    let crossing = Crossing {
                        arc: Arc { position, from: from * SHORT_ROW as u32, to: to * SHORT_ROW as u32 },
                        source: self.lines.start(self.lines.registers[register], from),
                        target: self.lines.start(self.lines.spare, to),
                        shift: shift as usize,
                        weight,
                    };
                    if is_from_origin && !is_first && !is_complete {
                        self.relax_origin(crossing, meter)?;
                    } else {
                        self.relax(crossing, (backend, window, is_first), meter)?;
                    }
                }
            }
            if !KEYED && !is_begun {
                self.lines.spare_line(0).fill(L::UNREACHABLE);
            }
            cells += self.end_node::<KEYED>(register as usize, window, magnitude, meter)?;
            done = end as usize;
        }
        Ok(cells)
    }

    /// Says whether the key is new to the node.
    #[inline(always)]
    fn begin_key(&mut self, key: u32, meter: &mut Meter<'_>) -> Fallible<bool> {
        if replace(meter.entry(&mut self.is_built, key as usize, false)?, true) {
            return Ok(false);
        }
        if key as usize >= self.lines.room_for_keys {
            Reason::ManyStates.unless(key as usize * self.lines.width < MOST_KEYED_LANES)?;
            self.lines.make_room(key as usize + 1, meter)?;
        }
        meter.push(&mut self.keys, key).map(|()| true)
    }

    #[inline(always)]
    fn relax(
        &mut self,
        Crossing { arc, source, target, shift, weight }: Crossing<L>,
        (backend, Groups { first, lanes }, is_first): (Backend, Groups, bool),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let from = first.wrapping_sub(shift);
        let (held, sources) = self.lines.apart((target + first, lanes), (source.wrapping_add(from), lanes));
        let groups = (held.as_chunks_mut().0, sources.as_chunks().0);
        self.trace.relax((backend, arc.between(from, first), is_first), groups, weight, meter)?;
        if self.along.saturates && shift as isize > 0 {
            let (from, last) = (self.len - shift, self.len - 1);
            let (held, sources) = self.lines.apart((target + last, 1), (source + from, shift));
            self.trace.gather(arc.between(from, last), (&mut held[0], sources), weight, meter)?;
        }
        Ok(())
    }

    /// A loop is its node's last edge, and only raises the total. Out of line, it costs other edges nothing.
    #[inline(never)]
    fn relax_loop(
        &mut self,
        (position, shift): (u32, usize),
        weight: L::Score,
        magnitude: Magnitude,
        meter: &mut Meter<'_>,
    ) -> Fallible<Magnitude> {
        let mut looped = magnitude;
        let Some(weight) = looped.admit::<L>(magnitude.looped::<L>(weight, self.len as i64), weight)? else {
            self.has_left_out = true;
            return Ok(magnitude);
        };
        let (arc, line) = (Arc { position, from: 0, to: shift as u32 }, self.lines.spare_line(0));
        self.trace
            .relax_onward((Backend::Portable, arc), line, (self.len - shift, weight), meter)
            .map(|()| looped)
    }

    /// The origin has only one lane.
    #[inline(always)]
    fn relax_origin(
        &mut self,
        Crossing { arc, source, target, shift, weight }: Crossing<L>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let to = self.origin.wrapping_add(shift).min(self.len - usize::from(self.along.saturates));
        if to == self.len {
            return Ok(());
        }
        let candidate = self.lines.lanes[source + self.origin].plus(weight);
        self.trace.relax_lane(
            arc.between(self.origin, to),
            &mut self.lines.lanes[target + to],
            candidate,
            meter,
        )
    }

    /// Moves the node into its register, and counts its cells.
    #[inline(always)]
    fn end_node<const KEYED: bool>(
        &mut self,
        register: usize,
        Groups { first, lanes }: Groups,
        magnitude: Magnitude,
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let Self { len, lines, is_built, keys, trace, archive, .. } = self;
        let (built, is_large) = (if KEYED { &keys[..] } else { &[0] }, magnitude.is_large::<L>());
        let (cells, mut largest) = (built.len() * *len, Magnitude::ZERO);
        for &key in built {
            let line = lines.spare_line(key);
            line[*len..][..GROUP].fill(L::UNREACHABLE);
            if is_large {
                largest = largest.max(Magnitude::after_normalising(&mut line[first..][..lanes])?);
            }
        }
        lines.spare.magnitude = if is_large { largest } else { magnitude };
        match archive {
            Some(archive) => meter.extend(archive, &lines.spare_line(0)[..*len])?,
            None => trace.end_node(meter)?,
        }
        swap(&mut lines.spare, &mut lines.registers[register]);
        if KEYED {
            keys.iter().for_each(|&key| is_built[key as usize] = false);
            swap(keys, &mut lines.keys[register]);
            keys.clear();
        }
        Ok(cells)
    }
}
