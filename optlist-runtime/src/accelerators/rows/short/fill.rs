//! Builds short lines. Whatever its shift, an arc is one loop over a whole line.

use super::super::lane::{Lane, Magnitude};
use super::super::layout::{Axis, Layout, SHORT_ROW};
use super::super::listing::{Edges, Listed, ListedNode};
use super::super::model::Model;
use super::super::trace::{Arc, Trace};
use super::lines::Lines;
use crate::accelerators::simd::{Backend, GROUP};
use crate::fault::{Fallible, Reason};
use crate::meter::Meter;
use std::ops::Range;

/// With more in one register, a batch of nodes might far overshoot the room for its trace.
const MOST_KEYED_LANES: usize = 1 << 17;

#[repr(align(64))]
struct Aligned<L>([[L; GROUP]; SHORT_ROW / GROUP]);

/// A cell's slot is its key times [`SHORT_ROW`], plus its place.
pub struct Filler<L> {
    along: Axis,
    len: usize,
    origin: usize,
    /// The groups to fill: of any node, and of one whose lists gain no more elements, where only the totals that
    /// pass are ever read.
    windows: [Range<usize>; 2],
    pub registers: Lines<L>,
    /// For a node with keys: its lines by key, which keys it has, and those in order of arrival.
    built: Vec<[L; GROUP]>,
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
        let (passing, (built, is_built, keys)) = (along.passing().places(), Default::default());
        let first = passing.start.min(len - 1);
        let windows = [0..len, first..passing.end.clamp(first + 1, len)];
        let windows = windows.map(|places| places.start / GROUP..places.end.div_ceil(GROUP));
        let registers = Lines::empty(len);
        Self {
            along,
            len,
            origin,
            windows,
            registers,
            built,
            is_built,
            keys,
            trace,
            archive,
            has_left_out: false,
        }
    }

    /// Fills the nodes that are listed, where there are no keys.
    #[inline(always)]
    pub fn fill(
        &mut self,
        backend: Backend,
        (edges, weights): (&Edges, &[L::Score]),
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let Self { along, len, origin, windows, registers, trace, archive, has_left_out, .. } = self;
        let (along, len, listed, mut done) = (*along, *len, &edges.listed[..edges.len], 0);
        let (addends, weights) = (&edges.addends[..listed.len()], &weights[..listed.len()]);
        let Aligned(line) = &mut Aligned([[L::UNREACHABLE; GROUP]; SHORT_ROW / GROUP]);
        for &ListedNode { register, is_complete, end } in &edges.nodes {
            let groups = windows[usize::from(is_complete)].clone();
            let (first, held) = (groups.start * GROUP, &mut line[groups]);
            let (mut magnitude, mut is_first) = (Magnitude::ZERO, true);
            for edge in done..listed.len().min(end as usize) {
                let Listed { register, position, is_from_origin } = listed[edge];
                let Some(weight) =
                    magnitude.admit::<L>(registers.magnitudes[register as usize], weights[edge])?
                else {
                    *has_left_out = true;
                    continue;
                };
                let (source, shift) =
                    (registers.start(register as usize, 0), along.short_shift(addends[edge]));
                let arc = Arc { position, from: 0, to: 0 };
                if is_from_origin && !is_complete {
                    // The origin has only one lane.
                    let to =
                        origin.wrapping_add(shift as usize).min(if along.saturates { len - 1 } else { len });
                    if let Some(held) = held.as_flattened_mut().get_mut(to) {
                        let lanes = (held, &registers.lanes[source + *origin..][..1]);
                        trace.gather(arc.between(*origin, to), lanes, weight, meter)?;
                    }
                } else {
                    let source = Source { lanes: &registers.lanes, start: source, shift, weight };
                    source.relax((backend, arc, is_first), (held, first), (&along, len), trace, meter)?;
                }
                is_first = false;
            }
            let own = registers.start(register as usize, 0);
            store(held, &mut registers.lanes[own..], first..len);
            if magnitude.is_large::<L>() {
                magnitude = Magnitude::after_normalising(&mut registers.lanes[own..][..len])?;
            }
            (registers.magnitudes[register as usize], done) = (magnitude, end as usize);
            match archive {
                Some(archive) => meter.extend(archive, &registers.lanes[own..][..len])?,
                None => trace.end_node(meter)?,
            }
        }
        Ok(edges.nodes.len() * len)
    }

    /// The same where there are. A key is stepped only if one of its totals survives the edge, so no fold runs past a
    /// failed `always`.
    #[inline(always)]
    pub fn fill_keyed(
        &mut self,
        backend: Backend,
        (edges, model): (&Edges, &mut dyn Model<L::Score>),
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let Self { along, len, windows, registers, built, is_built, keys, trace, has_left_out, .. } = self;
        let (along, len, groups, mut done, mut cells) = (*along, *len, registers.width / GROUP, 0, 0);
        for &ListedNode { register, is_complete, end } in &edges.nodes {
            let (window, mut magnitude) = (windows[usize::from(is_complete)].clone(), Magnitude::ZERO);
            let first = window.start * GROUP;
            for edge in done..end as usize {
                let Listed { register, position, .. } = edges.listed[edge];
                let shift = along.short_shift(edges.addends[edge]);
                let (register, surviving) = (register as usize, along.surviving(shift, is_complete));
                meter.spend(registers.keys[register].len() * (1 + groups / 8))?;
                for &key in &registers.keys[register] {
                    let start = registers.start(register, key);
                    if !registers.lanes[start..][surviving.clone()].iter().any(|lane| lane.is_live()) {
                        continue;
                    }
                    let Some((to, weight)) = model.step(edge, key, meter)? else { continue };
                    let Some(weight) = magnitude.admit::<L>(registers.magnitudes[register], weight)? else {
                        *has_left_out = true;
                        continue;
                    };
                    let is_first = !std::mem::replace(meter.entry(is_built, to as usize, false)?, true);
                    if is_first {
                        Reason::ManyStates.unless(to as usize * registers.width < MOST_KEYED_LANES)?;
                        meter.entry(built, (to as usize + 1) * groups - 1, [L::UNREACHABLE; GROUP])?;
                        meter.push(keys, to)?;
                    }
                    let arc = Arc { position, from: key * SHORT_ROW as u32, to: to * SHORT_ROW as u32 };
                    let source = Source { lanes: &registers.lanes, start, shift, weight };
                    let held = &mut built[to as usize * groups..][window.clone()];
                    source.relax((backend, arc, is_first), (held, first), (&along, len), trace, meter)?;
                }
            }
            let mut largest = Magnitude::ZERO;
            for &key in &*keys {
                if key as usize >= registers.room_for_keys {
                    registers.make_room(key as usize + 1, meter)?;
                }
                let own = registers.start(register as usize, key);
                let held = &mut built[key as usize * groups..][window.clone()];
                store(held, &mut registers.lanes[own..], first..len);
                if magnitude.is_large::<L>() {
                    largest = largest.max(Magnitude::after_normalising(&mut registers.lanes[own..][..len])?);
                }
                is_built[key as usize] = false;
            }
            registers.magnitudes[register as usize] =
                if magnitude.is_large::<L>() { largest } else { magnitude };
            (done, cells) = (end as usize, cells + keys.len() * len);
            std::mem::swap(keys, &mut registers.keys[register as usize]);
            keys.clear();
            trace.end_node(meter)?;
        }
        Ok(cells)
    }
}

/// A line, on its way across an edge.
struct Source<'s, L> {
    lanes: &'s [L],
    start: usize,
    shift: i64,
    weight: L,
}

impl<L: Lane> Source<'_, L> {
    /// The arc joins the two lines at their first places, and `held` begins at the place `first`.
    #[inline(always)]
    fn relax(
        self,
        (backend, arc, is_first): (Backend, Arc, bool),
        (held, first): (&mut [[L; GROUP]], usize),
        (along, len): (&Axis, usize),
        trace: &mut Trace,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let Self { lanes, start, shift, weight } = self;
        let from = first.wrapping_sub(shift as usize);
        let sources = lanes[start.wrapping_add(from)..][..held.len() * GROUP].as_chunks().0;
        trace.relax((backend, arc.between(from, first), is_first), (held, sources), weight, meter)?;
        if along.saturates && shift > 0 {
            let (from, last) = (len - shift as usize, &mut held.as_flattened_mut()[len - 1 - first]);
            trace.gather(arc.between(from, len - 1), (last, &lanes[start..][from..len]), weight, meter)?;
        }
        Ok(())
    }
}

/// Moves what was built to its places in a line, and leaves it unreachable.
#[inline(always)]
fn store<L: Lane>(built: &mut [[L; GROUP]], line: &mut [L], places: Range<usize>) {
    for (kept, built) in line[places.start..].as_chunks_mut().0.iter_mut().zip(built) {
        *kept = *built;
        *built = [L::UNREACHABLE; GROUP];
    }
    line[places.end..][..GROUP].fill(L::UNREACHABLE);
}
