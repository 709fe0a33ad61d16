//! The rows' back-pointers: for each run of lanes that an edge brings, two bits a lane, unless all lost.

use super::kernel::{losses, relax, relax_noting, relax_onward};
use super::lane::Lane;
use crate::accelerators::simd::{Backend, GROUP, Outcome};
use crate::fault::{Fallible, index};
use crate::meter::Meter;
use crate::sort;

/// No run crosses a multiple of this many slots.
pub const BLOCK: usize = 2048;
/// In a shorter run, looking for the lanes that lose costs more than it saves.
const LONG_RUN: usize = 256;
/// A node that is asked about more often than this has its runs sorted by block.
const SCANS: u32 = 4;

/// These stand for the outcomes of a run that took every lane, as the first into a line does, or tied every one.
const TOOK_ALL: u32 = u32::MAX;
const TIED_ALL: u32 = u32::MAX - 1;

/// The edge at `position` takes the slots from `from` on to those from `to` on. The first few may lie before slot 0.
#[derive(Clone, Copy)]
pub struct Arc {
    pub position: u32,
    pub from: u32,
    pub to: u32,
}

impl Arc {
    #[inline(always)]
    pub fn after(self, lanes: usize) -> Self {
        Self { from: self.from.wrapping_add(lanes as u32), to: self.to + lanes as u32, ..self }
    }
}

#[derive(Clone, Copy)]
struct Run {
    arc: Arc,
    len: u32,
    outcomes: u32,
}

#[derive(Default)]
pub struct Trace {
    is_wanted: bool,
    runs: Vec<Run>,
    /// Kept longer than its `used` part, so that a kernel can write straight to it.
    outcomes: Vec<Outcome>,
    used: usize,
    ends: Vec<u32>,
    /// The last node asked about, and how many times.
    asked: (usize, u32),
    found: Vec<Arc>,
}

impl Trace {
    pub fn new(is_wanted: bool) -> Self {
        Self { is_wanted, ..Self::default() }
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.runs[..]) + self.used * size_of::<Outcome>() + size_of_val(&self.ends[..])
    }

    pub fn clear(&mut self) {
        self.runs.clear();
        self.ends.clear();
        (self.used, self.asked) = (0, (0, 0));
    }

    /// Makes `held`, which lies within one block and has no score yet, from its sources.
    #[inline(always)]
    pub fn write<L: Lane>(
        &mut self,
        arc: Arc,
        (held, sources): (&mut [L], &[L]),
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if let (Some(last), Some(last_sources)) =
            (held.last_chunk_mut::<GROUP>(), sources.last_chunk::<GROUP>())
        {
            *last = last_sources.map(|source| source.plus(weight));
            for (held, sources) in
                held.as_chunks_mut::<GROUP>().0.iter_mut().zip(sources.as_chunks::<GROUP>().0)
            {
                *held = sources.map(|source| source.plus(weight));
            }
        } else {
            held.iter_mut().zip(sources).take(GROUP).for_each(|(held, source)| *held = source.plus(weight));
        }
        self.keep_first(arc, held.len(), meter)
    }

    #[inline(always)]
    fn keep_first(&mut self, arc: Arc, len: usize, meter: &mut Meter<'_>) -> Fallible {
        if self.is_wanted {
            meter.push(&mut self.runs, Run { arc, len: len as u32, outcomes: TOOK_ALL })
        } else {
            Ok(())
        }
    }

    /// Relaxes `held`, which lies within one block, from its sources.
    #[inline(always)]
    pub fn relax<L: Lane>(
        &mut self,
        (backend, arc): (Backend, Arc),
        (held, sources): (&mut [L], &[L]),
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if !self.is_wanted {
            relax(backend, held, sources, weight);
            return Ok(());
        }
        let lost = if held.len() >= LONG_RUN { losses(held, sources, weight) } else { 0 };
        let (held, sources) = (&mut held[lost..], &sources[lost..]);
        if relax_noting(backend, held, sources, weight, self.room(meter)?) {
            self.keep(arc.after(lost), held.len(), meter)?;
        }
        Ok(())
    }

    /// The same for whole groups, which are all unreachable if the arc `is_first`.
    #[inline(always)]
    pub fn relax_groups<L: Lane>(
        &mut self,
        (backend, arc, is_first): (Backend, Arc, bool),
        (held, sources): (&mut [[L; GROUP]], &[[L; GROUP]]),
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (len, groups) = (held.len() * GROUP, held.iter_mut().zip(sources));
        if is_first {
            groups.for_each(|(held, sources)| *held = sources.map(|source| source.plus(weight)));
            return self.keep_first(arc, len, meter);
        }
        if !self.is_wanted {
            groups.for_each(|(held, sources)| _ = L::relax(backend, held, sources, weight));
            return Ok(());
        }
        let mut any = 0;
        for ((held, sources), outcome) in groups.zip(self.room(meter)?) {
            *outcome = L::relax(backend, held, sources, weight);
            any |= outcome.took | outcome.tied;
        }
        if any != 0 { self.keep(arc, len, meter) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn relax_lane<L: Lane>(
        &mut self,
        arc: Arc,
        held: &mut L,
        candidate: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (is_better, is_worse) = (candidate.beats(*held), held.beats(candidate));
        *held = held.or_better(candidate);
        if !self.is_wanted || is_worse {
            return Ok(());
        }
        meter.push(&mut self.runs, Run { arc, len: 1, outcomes: if is_better { TOOK_ALL } else { TIED_ALL } })
    }

    /// The same as [`relax`](Self::relax), for an edge from a line to itself. `lanes` starts at the first source.
    #[inline(always)]
    pub fn relax_onward<L: Lane>(
        &mut self,
        (backend, arc): (Backend, Arc),
        lanes: &mut [L],
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let distance = (arc.to - arc.from) as usize;
        relax_onward(backend, lanes, distance, weight, self.room(meter)?);
        if self.is_wanted { self.keep(arc, lanes.len() - distance, meter) } else { Ok(()) }
    }

    #[inline(always)]
    fn room(&mut self, meter: &mut Meter<'_>) -> Fallible<&mut [Outcome]> {
        if self.outcomes.len() < self.used + BLOCK / GROUP {
            meter.pad(&mut self.outcomes, self.used + 2 * BLOCK / GROUP, Outcome::default())?;
        }
        Ok(&mut self.outcomes[self.used..])
    }

    #[inline(always)]
    fn keep(&mut self, arc: Arc, len: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.runs, Run { arc, len: len as u32, outcomes: index(self.used)? })?;
        self.used += len.div_ceil(GROUP);
        Ok(())
    }

    #[inline]
    pub fn end_node(&mut self, meter: &mut Meter<'_>) -> Fallible {
        if self.is_wanted { meter.push(&mut self.ends, index(self.runs.len())?) } else { Ok(()) }
    }

    /// The arcs that give its score to a live slot of the trace's node of this number.
    pub fn arcs_into(&mut self, node: usize, slot: u32, meter: &mut Meter<'_>) -> Fallible<&[Arc]> {
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before]);
        let mut runs = &mut self.runs[start as usize..self.ends[node] as usize];
        self.asked = (node, if self.asked.0 == node { self.asked.1.saturating_add(1) } else { 1 });
        if self.asked.1 >= SCANS {
            let block = |run: &Run| run.arc.to / BLOCK as u32;
            if self.asked.1 == SCANS {
                sort::by(runs, &|a, b| block(a).cmp(&block(b)), meter)?;
            }
            let own = slot / BLOCK as u32;
            let range =
                runs.partition_point(|run| block(run) < own)..runs.partition_point(|run| block(run) <= own);
            runs = &mut runs[range];
        }
        self.found.clear();
        for run in runs.iter().filter(|run| slot.wrapping_sub(run.arc.to) < run.len) {
            let lane = (slot - run.arc.to) as usize;
            let Outcome { took, tied } = match run.outcomes {
                TOOK_ALL => Outcome { took: u8::MAX, tied: 0 },
                TIED_ALL => Outcome { took: 0, tied: u8::MAX },
                first => self.outcomes[first as usize + lane / GROUP],
            };
            if took >> (lane % GROUP) & 1 == 1 {
                self.found.clear();
            }
            if (took | tied) >> (lane % GROUP) & 1 == 1 {
                meter.push(&mut self.found, run.arc.after(lane))?;
            }
        }
        meter.spend(runs.len() / 16)?;
        Ok(&self.found)
    }
}
