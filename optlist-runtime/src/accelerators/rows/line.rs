//! Lands the lanes that an edge brings on one line of the row being built.

use super::lane::Lane;
use super::layout::{Layout, Window};
use super::row::{Line, trim};
use super::trace::{Arc, BLOCK, Trace};
use crate::accelerators::simd::Backend;
use crate::fault::Fallible;
use crate::meter::Meter;
use std::ops::Range;

/// The lanes of a line that an edge brings to viable totals, counted from the line's start.
pub struct Landing {
    /// These move by the edge's shift.
    pub shifted: Range<usize>,
    /// These all go to the last place of an axis that saturates.
    pub gathered: Range<usize>,
}

impl Landing {
    #[inline(always)]
    pub fn new<L: Lane>(
        layout: &Layout,
        (line, lanes): (&Line, &[L]),
        shift: i64,
        Window { low, high }: Window,
    ) -> Self {
        let first = i64::from(line.start) + shift;
        let gathers = layout.along().saturates && first + lanes.len() as i64 > high + 1;
        let gathered = if gathers { trim(lanes, high + 1 - first..i64::MAX) } else { 0..0 };
        Self { shifted: trim(lanes, low - first..high + 1 - first), gathered }
    }
}

/// A line of the row being built, with all its lanes.
pub struct Target<'t, L> {
    pub line: &'t mut Line,
    pub lanes: &'t mut [L],
    pub trace: &'t mut Trace,
}

impl<L: Lane> Target<'_, L> {
    /// `arc` joins the first source to the line's place 0, and `first` is the place that it lands on.
    #[inline(always)]
    pub fn land(
        mut self,
        (backend, arc): (Backend, Arc),
        (Landing { mut shifted, mut gathered }, mut first): (Landing, i64),
        (sources, weight): (&[L], L),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let best = sources[gathered.clone()].iter().map(|source| source.plus(weight)).reduce(L::or_better);
        loop {
            if !shifted.is_empty() {
                let start = (first + shifted.start as i64) as usize;
                let arc = Arc { from: arc.from + shifted.start as u32, to: arc.to + start as u32, ..arc };
                self.merge((backend, arc), start, (&sources[shifted], weight), meter)?;
            }
            // Each of the best lanes that gather is a run of its own.
            let Some(best) = best else { return Ok(()) };
            let Some(lane) =
                gathered.find(|&lane| !best.beats(sources[lane].plus(weight)) || best.score().is_none())
            else {
                return Ok(());
            };
            (shifted, first) = (lane..lane + 1, (self.lanes.len() - 1) as i64 - lane as i64);
        }
    }

    /// Only the loops over lanes are compiled for each back end.
    #[inline(always)]
    fn merge(
        &mut self,
        (backend, arc): (Backend, Arc),
        start: usize,
        sources: (&[L], L),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        backend.run(
            self,
            #[inline(always)]
            |backend, target| target.merge_blocks((backend, arc), start, sources, meter),
        )
    }

    #[inline(always)]
    fn merge_blocks(
        &mut self,
        (backend, arc): (Backend, Arc),
        start: usize,
        (sources, weight): (&[L], L),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (mut done, is_first) = (0, self.line.start == self.line.end);
        let first = start as u32;
        while done < sources.len() {
            let len = (sources.len() - done).min(BLOCK - (arc.to as usize + done) % BLOCK);
            if is_first {
                self.line.end = self.line.start;
            }
            self.merge_block(
                (backend, arc.after(done)),
                start + done,
                (&sources[done..][..len], weight),
                meter,
            )?;
            meter.spend(1 + len / 64)?;
            done += len;
        }
        if is_first {
            self.line.start = first;
        }
        Ok(())
    }

    /// The lanes must lie within one block of the trace.
    #[inline(always)]
    fn merge_block(
        &mut self,
        (backend, arc): (Backend, Arc),
        start: usize,
        (sources, weight): (&[L], L),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let places = start..start + sources.len();
        if self.line.start == self.line.end {
            (self.line.start, self.line.end) = (places.start as u32, places.end as u32);
            return self.trace.write(arc, (&mut self.lanes[places], sources), weight, meter);
        }
        self.cover(&places);
        self.trace.relax((backend, arc), (&mut self.lanes[places], sources), weight, meter)
    }

    #[inline(always)]
    pub fn land_onward(
        mut self,
        (backend, arc): (Backend, Arc),
        (shift, window): (i64, Window),
        weight: L,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let first = i64::from(self.line.start) + shift;
        if self.line.start == self.line.end || first > window.high {
            return Ok(());
        }
        let (mut start, end, distance) = (first as usize, window.high as usize + 1, shift as usize);
        self.cover(&(start..end));
        while start < end {
            let to = arc.to + start as u32;
            let len = (end - start).min(BLOCK - to as usize % BLOCK);
            let (arc, lanes) = (
                Arc { from: to - distance as u32, to, ..arc },
                &mut self.lanes[start - distance..start + len],
            );
            backend.run(
                lanes,
                #[inline(always)]
                |backend, lanes| self.trace.relax_onward((backend, arc), lanes, weight, meter),
            )?;
            meter.spend(1 + len / 16)?;
            start += len;
        }
        self.line.end = trim(self.lanes, self.line.start.into()..self.line.end.into()).end as u32;
        Ok(())
    }

    /// Widens the line, which must have some lanes, to hold these places.
    #[inline(always)]
    fn cover(&mut self, places: &Range<usize>) {
        if places.start < self.line.start as usize {
            self.lanes[places.start..self.line.start as usize].fill(L::UNREACHABLE);
            self.line.start = places.start as u32;
        }
        if places.end > self.line.end as usize {
            self.lanes[self.line.end as usize..places.end].fill(L::UNREACHABLE);
            self.line.end = places.end as u32;
        }
    }
}
