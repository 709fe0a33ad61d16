//! A vector row's trace: two bits for each lane of a stretch, unless every offer there lost.

use super::layout::Layout;
use crate::error::{Fallible, index};
use crate::meter::Meter;
use crate::store::kernel::{Backend, GROUP, Lane, Outcome, losses, relax_onward};

/// Lines are worked, and traced, in stretches of this many lanes.
pub const STRETCH: usize = 2048;

/// The lanes of a stretch that have outcomes.
#[derive(Clone, Copy, Default)]
struct Stretch {
    first_outcome: u32,
    start: u16,
    len: u16,
}

pub struct Trace {
    backend: Backend,
    stretches_per_line: usize,
    stretches_per_edge: usize,
    /// Every stretch of the layout, for each edge but a node's first.
    stretches: Vec<Stretch>,
    outcomes: Vec<Outcome>,
    first_stretches: Vec<usize>,
    scratch: [Outcome; STRETCH / GROUP],
}

impl Trace {
    pub fn new(layout: &Layout, backend: Backend) -> Self {
        let stretches_per_line = layout.line_len().div_ceil(STRETCH);
        let stretches_per_edge = stretches_per_line * layout.lines();
        let (stretches, outcomes, first_stretches) = Default::default();
        let scratch = [Outcome::default(); STRETCH / GROUP];
        Self {
            backend,
            stretches_per_line,
            stretches_per_edge,
            stretches,
            outcomes,
            first_stretches,
            scratch,
        }
    }

    pub fn begin_node(&mut self, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.first_stretches, self.stretches.len())
    }

    pub fn begin_edge(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let end = self.stretches.len() + self.stretches_per_edge;
        meter.pad(&mut self.stretches, end, Stretch::default())
    }

    /// `held` starts at `place` in `line`, and ends in the same stretch.
    #[inline]
    pub fn relax<L: Lane>(
        &mut self,
        (line, place): (usize, usize),
        held: &mut [L],
        sources: &[L],
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let lost = losses(self.backend, held, sources, weight);
        meter.spend(1 + held.len() / 64)?;
        let (place, held, sources) = (place + lost, &mut held[lost..], &sources[lost..]);
        if held.is_empty() {
            return Ok(());
        }
        let outcomes = &mut self.scratch[..held.len().div_ceil(GROUP)];
        L::relax(self.backend, held, sources, weight, outcomes);
        self.keep((line, place), held.len(), meter)
    }

    /// The same for the lanes from `distance` on, each of which has its source that far before it.
    pub fn relax_onward<L: Lane>(
        &mut self,
        start: (usize, usize),
        lanes: &mut [L],
        distance: usize,
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        relax_onward(self.backend, lanes, distance, weight, &mut self.scratch);
        self.keep(start, lanes.len() - distance, meter)
    }

    #[inline]
    fn keep(&mut self, (line, place): (usize, usize), len: usize, meter: &mut Meter<'_>) -> Fallible {
        let edge = self.stretches.len() - self.stretches_per_edge;
        self.stretches[edge + line * self.stretches_per_line + place / STRETCH] = Stretch {
            first_outcome: index(self.outcomes.len())?,
            start: (place % STRETCH) as u16,
            len: len as u16,
        };
        meter.extend(&mut self.outcomes, &self.scratch[..len.div_ceil(GROUP)])
    }

    /// Whether the node's edge numbered `edge`, not the first, took a lane, and whether it tied it.
    pub fn outcome(&self, (traced, edge): (usize, usize), (line, place): (usize, usize)) -> (bool, bool) {
        let edge = self.first_stretches[traced] + (edge - 1) * self.stretches_per_edge;
        let Stretch { first_outcome, start, len } =
            self.stretches[edge + line * self.stretches_per_line + place / STRETCH];
        let lane = (place % STRETCH).wrapping_sub(start.into());
        if lane >= len.into() {
            return (false, false);
        }
        let Outcome { took, tied } = self.outcomes[first_outcome as usize + lane / GROUP];
        (took >> (lane % GROUP) & 1 == 1, tied >> (lane % GROUP) & 1 == 1)
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.stretches[..])
            + size_of_val(&self.outcomes[..])
            + size_of_val(&self.first_stretches[..])
    }

    pub fn clear(&mut self) {
        self.stretches.clear();
        self.outcomes.clear();
        self.first_stretches.clear();
    }
}
