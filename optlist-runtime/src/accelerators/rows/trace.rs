//! The rows' back-pointers: for each run of lanes that an edge brings, two bits a lane, unless all lost.
//!
//! A slot that no run took is a copy of the same slot, by the first edge.

use super::kernel::{losses, relax_noting, relax_onward};
use super::lane::Lane;
use super::model::{EdgeId, Erased};
use crate::accelerators::simd::{Backend, GROUP, Outcome};
use crate::fault::{Fallible, Fault, index};
use crate::graph::Edge;
use crate::meter::Meter;
use crate::sort;
use crate::table::Cell;
use crate::table::traced::Traced;

/// No run crosses a multiple of this many slots.
const BLOCK: usize = 2048;
/// In a shorter run, looking for the lanes that lose costs more than it saves.
const LONG_RUN: usize = 256;
/// A node that has more runs, and is asked about so often, has them sorted by block.
const FEW_RUNS: usize = 8;
const SCANS: u8 = 4;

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
    pub fn between(self, from: usize, to: usize) -> Self {
        Self { from: self.from.wrapping_add(from as u32), to: self.to + to as u32, ..self }
    }

    #[inline(always)]
    fn after(self, lanes: usize) -> Self {
        self.between(lanes, lanes)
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
    /// How often each node has been asked about.
    asks: Vec<u8>,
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
        self.asks.clear();
        self.used = 0;
    }

    /// Relaxes `held`, which lies within one block, from its sources. It has no scores yet if the arc `is_first`.
    #[inline(always)]
    pub fn relax<L: Lane>(
        &mut self,
        (backend, arc, is_first): (Backend, Arc, bool),
        (held, sources): (&mut [[L; GROUP]], &[[L; GROUP]]),
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (len, groups) = (held.len() * GROUP, held.iter_mut().zip(sources));
        if is_first {
            for (held, sources) in groups {
                *held = sources.map(|source| source.plus(weight));
            }
            let (run, is_copy) =
                (Run { arc, len: len as u32, outcomes: TOOK_ALL }, arc.position == 0 && arc.from == arc.to);
            return if self.is_wanted && !is_copy { meter.push(&mut self.runs, run) } else { Ok(()) };
        }
        if !self.is_wanted {
            for (held, sources) in groups {
                L::relax(backend, held, sources, weight);
            }
        } else if relax_noting(backend, (held, sources), weight, self.room(meter)?) {
            self.keep(arc, len, meter)?;
        }
        Ok(())
    }

    /// The same for any number of groups.
    #[inline(always)]
    pub fn relax_by_blocks<L: Lane>(
        &mut self,
        (backend, mut arc, is_first): (Backend, Arc, bool),
        (mut held, mut sources): (&mut [[L; GROUP]], &[[L; GROUP]]),
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        while !held.is_empty() {
            let len = held.len().min((BLOCK - arc.to as usize % BLOCK) / GROUP);
            let may_skip = self.is_wanted && !is_first && len * GROUP >= LONG_RUN;
            let lost = if may_skip { losses(&held[..len], sources, weight) } else { 0 };
            let groups = (&mut held[lost..len], &sources[lost..len]);
            self.relax((backend, arc.after(lost * GROUP), is_first), groups, weight, meter)?;
            meter.spend(1 + len / 8)?;
            (arc, held, sources) = (arc.after(len * GROUP), &mut held[len..], &sources[len..]);
        }
        Ok(())
    }

    /// Relaxes one lane from each of some sources. Only the best of them get back-pointers.
    #[inline(always)]
    pub fn gather<L: Lane>(
        &mut self,
        arc: Arc,
        (held, sources): (&mut L, &[L]),
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let &[only] = sources else { return self.gather_many(arc, (held, sources), weight, meter) };
        self.relax_lane(arc, held, only.plus(weight), meter)
    }

    #[inline(never)]
    fn gather_many<L: Lane>(
        &mut self,
        arc: Arc,
        (held, sources): (&mut L, &[L]),
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let best = sources.iter().fold(L::UNREACHABLE, |best, source| best.or_better(source.plus(weight)));
        for (lane, candidate) in sources.iter().map(|source| source.plus(weight)).enumerate() {
            if candidate.is_live() && (!best.beats(candidate) || best.score().is_none()) {
                self.relax_lane(arc.between(lane, 0), held, candidate, meter)?;
            }
        }
        Ok(())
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

    /// Relaxes so many lanes along an arc from their own row.
    #[inline(always)]
    pub fn relax_onward<L: Lane>(
        &mut self,
        (backend, mut arc): (Backend, Arc),
        lanes: &mut [L],
        (len, weight): (usize, L),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (distance, end) = ((arc.to - arc.from) as usize, arc.to as usize + len);
        while (arc.to as usize) < end {
            let len = (end - arc.to as usize).min(BLOCK - arc.to as usize % BLOCK);
            relax_onward(
                backend,
                &mut lanes[arc.from as usize..][..distance + len],
                distance,
                weight,
                self.room(meter)?,
            );
            if self.is_wanted {
                self.keep(arc, len, meter)?;
            }
            meter.spend(1 + len / 16)?;
            arc = arc.after(len);
        }
        Ok(())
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

    pub fn predecessors(
        &mut self,
        (graph, traced): (&Erased<'_>, &Traced),
        Cell { node, slot }: Cell,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<EdgeId>, u32),
    ) -> Fallible {
        for arc in self.arcs_into(traced.number::<Erased<'_>>(node), slot, meter)? {
            visit(graph.0.edge(EdgeId { node, position: arc.position }).ok_or(Fault::Impure)?, arc.from);
        }
        Ok(())
    }

    /// The arcs that give its score to a live slot of the trace's node of this number.
    fn arcs_into(&mut self, node: usize, slot: u32, meter: &mut Meter<'_>) -> Fallible<&[Arc]> {
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before]);
        let mut runs = &mut self.runs[start as usize..self.ends[node] as usize];
        let asks = if runs.len() > FEW_RUNS { meter.entry(&mut self.asks, node, 0)? } else { &mut 0 };
        *asks = asks.saturating_add(1);
        if *asks >= SCANS {
            let block = |run: &Run| run.arc.to / BLOCK as u32;
            if *asks == SCANS {
                sort::by(runs, &|a, b| block(a).cmp(&block(b)), meter)?;
            }
            let own = slot / BLOCK as u32;
            let range =
                runs.partition_point(|run| block(run) < own)..runs.partition_point(|run| block(run) <= own);
            runs = &mut runs[range];
        }
        self.found.clear();
        meter.push(&mut self.found, Arc { position: 0, from: slot, to: slot })?;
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
