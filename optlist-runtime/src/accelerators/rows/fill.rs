//! Carries out a node's plan on scores. A shift adds one weight to its lanes and keeps the greater, in whole groups.
//!
//! A group may overhang the shift. The lanes that it then brings are unreachable, as each line has a margin of one
//! such group on each side; or else they land outside the line, whose margins are set last.

use super::lane::{Lane, Magnitude};
use super::listing::Edges;
use super::plan::{Plan, Row, Shift};
use super::trace::{Arc, Trace};
use crate::accelerators::simd::{Backend, GROUP};
use crate::fault::Fallible;
use crate::meter::Meter;

pub type Scores<L> = Row<L, Magnitude>;

/// The row must be packed.
#[inline(always)]
pub fn fill<L: Lane>(
    (backend, plan, edges): (Backend, &Plan<'_, L>, &Edges),
    (Row { lines, cells, .. }, registers): (&mut Scores<L>, &[Scores<L>]),
    trace: &mut Trace,
    meter: &mut Meter<'_>,
) -> Fallible {
    let (lines, cells) = (&lines[..], &mut cells[..]);
    for (listed, shifts) in edges.listed.iter().zip(plan.shifts()) {
        let source = registers.get(listed.register as usize);
        let source_lines = source.map_or(lines, |source| &source.lines);
        for &Shift { from, to, len, gathers, is_first, weight } in shifts {
            let (line, len) = (&lines[to.0 as usize], len as usize);
            let (from, to) = (source_lines[from.0 as usize].slot(from.1 as usize), line.slot(to.1 as usize));
            let arc = Arc { position: listed.position, from: 0, to: 0 };
            let (groups, own) = (to / GROUP..(to + len).div_ceil(GROUP), line.slots());
            let is_plain = source.is_some() && !gathers;
            if is_first {
                let set = if is_plain { groups.clone() } else { groups.start..groups.start };
                let held = cells.as_chunks_mut().0;
                held[own.start / GROUP..set.start].fill([L::UNREACHABLE; GROUP]);
                held[set.end..own.end.div_ceil(GROUP)].fill([L::UNREACHABLE; GROUP]);
            }
            match source {
                Some(source) if !gathers => {
                    let (from, held) = (from - to % GROUP, &mut cells.as_chunks_mut().0[groups]);
                    let sources = source.cells[from..][..held.len() * GROUP].as_chunks().0;
                    let arc = (backend, arc.between(from, to - to % GROUP), is_first);
                    trace.relax_by_blocks(arc, (held, sources), weight, meter)?;
                }
                None if !gathers => {
                    trace.relax_onward((backend, arc.between(from, to)), cells, (len, weight), meter)?
                }
                _ => {
                    let (earlier, later) = cells.split_at_mut(to);
                    let sources = &source.map_or(&*earlier, |source| &source.cells)[from..][..len];
                    trace.gather(arc.between(from, to), (&mut later[0], sources), weight, meter)?;
                }
            }
        }
    }
    for line in lines {
        cells[line.slots().start - GROUP..][..GROUP].fill(L::UNREACHABLE);
        cells[line.slots().end..][..GROUP].fill(L::UNREACHABLE);
    }
    trace.end_node(meter)
}
