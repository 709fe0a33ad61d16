//! Turns every list of a [`Dag`] round.

use super::dag::{Arc, Dag, END, Outline};
use crate::fault::Fallible;
use crate::meter::Meter;
use std::ops::Range;

impl<X: Copy> Dag<X> {
    pub fn reversed_if(mut self, needed: bool, meter: &mut Meter<'_>) -> Fallible<Self> {
        if !needed {
            return Ok(self);
        }
        self.elements.reverse();
        if self.arcs.len() <= 1 {
            return Ok(self);
        }
        let (outline, old) = self.into_parts();
        let mut elements = meter.with_capacity(old.len())?;
        let spell = &mut |run: Range<usize>| {
            elements.extend_from_slice(&old[old.len() - run.end..old.len() - run.start])
        };
        let turned = outline.transposed(spell, meter)?;
        meter.free(old);
        Ok(turned.spelt_by(elements))
    }
}

impl Outline {
    /// A counting sort of the arcs by their targets. The end becomes fork 0, and the other forks follow from the last.
    /// Visits the old runs in their new order.
    fn transposed(self, visit: &mut dyn FnMut(Range<usize>), meter: &mut Meter<'_>) -> Fallible<Self> {
        let (forks, mut first_arcs, mut arcs) = (self.forks(), Vec::new(), Vec::new());
        let turned = |target: Option<usize>| target.map_or(0, |fork| forks - fork);
        meter.pad(&mut first_arcs, forks, 0_u32)?;
        meter.pad(&mut arcs, self.arcs.len(), Arc { run_end: 0, target: END })?;
        meter.each(0..arcs.len(), |arc| first_arcs[turned(self.target(arc))] += 1)?;
        let mut total = 0;
        meter.each(&mut first_arcs, |first| total += std::mem::replace(first, total))?;
        // Each count ends up at the start of the next fork. Until its run is visited, an arc holds its old number.
        meter.each(0..forks, |fork| {
            for old in self.arcs(fork) {
                let next = &mut first_arcs[turned(self.target(old))];
                arcs[*next as usize] =
                    Arc { run_end: old as u32, target: if fork == 0 { END } else { (forks - fork) as u32 } };
                *next += 1;
            }
        })?;
        first_arcs.pop();
        let mut spelt = 0;
        for arc in &mut arcs {
            let run = self.span(arc.run_end as usize);
            meter.spend(1 + run.len() / 16)?;
            spelt += run.len() as u32;
            arc.run_end = spelt;
            visit(run);
        }
        meter.release(self.bytes());
        Ok(Self { first_arcs, arcs, elements: Vec::new() })
    }
}
