//! Builds one node's row. An edge moves all the totals of a line by one distance and adds one weight, so it is
//! a shift, an add and a max.

use super::lane::Lane;
use super::layout::{Layout, Window};
use super::model::{Edges, Listed, Model, OWN_NODE};
use super::row::{Line, Row, trim};
use super::trace::{Arc, BLOCK, Trace};
use crate::accelerators::simd::Backend;
use crate::fault::{Fallible, Reason};
use crate::meter::Meter;
use crate::stage::score::Score;
use std::ops::Range;

/// The most lanes in one row, and the most lines that could be in it.
const MOST_LANES: usize = 1 << 26;
const MOST_LINES: usize = 1 << 24;

/// What an edge does to a key: the key that it leads to, and the weight.
type Step<L> = Option<(u32, L)>;

pub struct Builder<'l, L> {
    layout: &'l Layout,
    pub row: Row<L>,
    pub trace: Trace,
    /// By key and line, where the line lies in the row. An entry counts only if that line agrees.
    positions: Vec<u32>,
    /// By key, the last step taken from it, with the number of that edge among all so far.
    steps: Vec<(u64, Step<L>)>,
    edges_so_far: u64,
    /// Whether an edge was left out because it is infinitely bad.
    pub has_left_out: bool,
}

/// All that a node is made from.
pub struct Sources<'s, L: Lane> {
    pub edges: &'s Edges,
    pub registers: &'s [Row<L>],
    pub windows: &'s [Window],
    pub model: &'s mut dyn Model<L::Score>,
}

/// The lanes of a line that an edge brings to viable totals, counted from the line's start.
struct Landing {
    /// These move by the edge's shift.
    shifted: Range<usize>,
    /// These all go to the last place of an axis that saturates.
    gathered: Range<usize>,
}

impl<'l, L: Lane> Builder<'l, L> {
    pub fn new(layout: &'l Layout) -> Self {
        let (trace, positions, steps) = Default::default();
        Self { layout, row: Row::EMPTY, trace, positions, steps, edges_so_far: 0, has_left_out: false }
    }

    #[inline(always)]
    pub fn build(
        &mut self,
        backend: Backend,
        Sources { edges, registers, windows, model }: Sources<'_, L>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (layout, is_keyed) = (self.layout, model.weights().is_none());
        self.row.lines.clear();
        self.row.magnitude = 0.0;
        if edges.iter().next_back().is_some_and(|(edge, _)| edge.register == OWN_NODE) {
            // A loop needs the lines in order.
            (0..layout.lines as u32).try_for_each(|across| self.line((0, across), meter).map(drop))?;
        }
        if let Some(weights) = model.weights() {
            for ((edge, addends), &weight) in edges.iter().zip(weights) {
                match registers.get(edge.register as usize) {
                    Some(source) => {
                        let step = self.weigh(weight, source.magnitude)?.map(|weight| (0, weight));
                        self.relax(
                            (backend, edge, addends),
                            (source, windows),
                            #[inline(always)]
                            |_, _, _| Ok(step),
                            meter,
                        )?;
                    }
                    None => self.relax_loop((backend, edge, addends), (weight, windows), meter)?,
                }
            }
        }
        for (number, (edge, addends)) in edges.iter().enumerate().take_while(|_| is_keyed) {
            let source = &registers[edge.register as usize];
            self.edges_so_far += 1;
            self.relax(
                (backend, edge, addends),
                (source, windows),
                #[inline(always)]
                |builder, key, meter| builder.step((model, number), key, source.magnitude, meter),
                meter,
            )?;
        }
        self.trace.end_node(meter)
    }

    #[inline(always)]
    fn step(
        &mut self,
        (model, edge): (&mut dyn Model<L::Score>, usize),
        key: u32,
        magnitude: f64,
        meter: &mut Meter<'_>,
    ) -> Fallible<Step<L>> {
        let has_lines = self.layout.lines > 1;
        if has_lines
            && let (asked, step) = *meter.entry(&mut self.steps, key as usize, (0, None))?
            && asked == self.edges_so_far
        {
            return Ok(step);
        }
        let step = match model.step(edge, key, meter)? {
            Some((to, weight)) => self.weigh(weight, magnitude)?.map(|weight| (to, weight)),
            None => None,
        };
        if has_lines {
            self.steps[key as usize] = (self.edges_so_far, step);
        }
        Ok(step)
    }

    /// The weight as a lane, once it is known that no sum of it and a lane of this magnitude goes wrong.
    #[inline(always)]
    fn weigh(&mut self, weight: L::Score, magnitude: f64) -> Fallible<Option<L>> {
        let magnitude = magnitude + L::size(weight);
        if magnitude < L::LARGEST {
            self.row.magnitude = if magnitude > self.row.magnitude { magnitude } else { self.row.magnitude };
            return Ok(Some(L::of(weight)));
        }
        self.has_left_out = true;
        match weight.value() {
            Some(f64::NEG_INFINITY) => Ok(None),
            Some(value) if !value.is_finite() => Err(Reason::NotFinite.into()),
            _ => Err(Reason::LargeNumbers.into()),
        }
    }

    /// A key is stepped only if one of its totals survives the edge, so no fold runs past a failed `always`.
    #[inline(always)]
    fn relax(
        &mut self,
        (backend, edge, addends): (Backend, Listed, &[i64]),
        (source, windows): (&Row<L>, &[Window]),
        mut step: impl FnMut(&mut Self, u32, &mut Meter<'_>) -> Fallible<Step<L>>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (layout, shift) = (self.layout, self.layout.along().shift(addends));
        for (position, line) in source.lines.iter().enumerate() {
            let Some(across) = layout.across(line.across, addends, windows) else { continue };
            let lanes = &source.lanes[line.lanes()];
            let landing = Landing::new(layout, (line, lanes), shift, windows[0]);
            if landing.shifted.is_empty() && landing.gathered.is_empty() {
                continue;
            }
            let Some((key, weight)) = step(self, line.key, meter)? else { continue };
            let target = self.line((key, across), meter)?;
            let Row { lines, lanes: held, .. } = &mut self.row;
            let arc = Arc {
                position: edge.position,
                from: (position * layout.stride()) as u32 + line.start,
                to: (target * layout.stride()) as u32,
            };
            let target = Target {
                line: &mut lines[target],
                lanes: &mut held[arc.to as usize..][..layout.stride()],
                trace: &mut self.trace,
            };
            target.land((backend, arc), (landing, i64::from(line.start) + shift), (lanes, weight), meter)?;
        }
        Ok(())
    }

    /// An edge from the node to itself takes each cell to a later one, so one pass in order serves.
    #[inline(always)]
    fn relax_loop(
        &mut self,
        (backend, edge, addends): (Backend, Listed, &[i64]),
        (weight, windows): (L::Score, &[Window]),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (layout, stride, shift) = (self.layout, self.layout.stride(), self.layout.along().shift(addends));
        let repeats =
            if L::size(weight).is_finite() { L::size(weight) * layout.most_copies() as f64 } else { 0.0 };
        let Some(weight) = self.weigh(weight, self.row.magnitude + repeats)? else { return Ok(()) };
        let Row { lines, lanes, .. } = &mut self.row;
        for (position, across) in
            (0..layout.lines).map(|line| (line, layout.across(line as u32, addends, windows)))
        {
            let (line, Some(across)) = (lines[position], across.map(|across| across as usize)) else {
                continue;
            };
            let arc = Arc {
                position: edge.position,
                from: (position * stride) as u32 + line.start,
                to: (across * stride) as u32,
            };
            let (earlier, later) = lanes.split_at_mut(across * stride);
            let target =
                Target { line: &mut lines[across], lanes: &mut later[..stride], trace: &mut self.trace };
            if across == position {
                target.land_onward((backend, arc), (shift, windows[0]), weight, meter)?;
            } else {
                let sources = &earlier[line.lanes()];
                let landing = Landing::new(layout, (&line, sources), shift, windows[0]);
                target.land(
                    (backend, arc),
                    (landing, i64::from(line.start) + shift),
                    (sources, weight),
                    meter,
                )?;
            }
        }
        Ok(())
    }

    /// The position in the row of a key's line, which is added if it is new.
    #[inline(always)]
    fn line(&mut self, (key, across): (u32, u32), meter: &mut Meter<'_>) -> Fallible<usize> {
        let number = key as usize * self.layout.lines + across as usize;
        if let Some(&position) = self.positions.get(number)
            && self
                .row
                .lines
                .get(position as usize)
                .is_some_and(|line| (line.key, line.across) == (key, across))
        {
            return Ok(position as usize);
        }
        let (position, stride) = (self.row.lines.len(), self.layout.stride());
        if self.positions.len() <= number || self.row.lanes.len() < (position + 1) * stride {
            self.grow(number, (position + 1) * stride, meter)?;
        }
        self.positions[number] = position as u32;
        meter
            .push(&mut self.row.lines, Line { key, across, start: 0, end: 0, offset: position * stride })
            .map(|()| position)
    }

    #[cold]
    fn grow(&mut self, last_line: usize, lanes: usize, meter: &mut Meter<'_>) -> Fallible {
        Reason::ManyStates.unless(last_line < MOST_LINES && lanes <= MOST_LANES)?;
        meter.pad(&mut self.positions, last_line + 1, 0)?;
        meter.registers += usize::from(self.row.lanes.is_empty());
        meter.pad(&mut self.row.lanes, lanes, L::UNREACHABLE)
    }
}

impl Landing {
    #[inline(always)]
    fn new<L: Lane>(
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
struct Target<'t, L> {
    line: &'t mut Line,
    lanes: &'t mut [L],
    trace: &'t mut Trace,
}

impl<L: Lane> Target<'_, L> {
    /// `arc` joins the first source to the line's place 0, and `first` is the place that it lands on.
    #[inline(always)]
    fn land(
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

    #[inline(always)]
    fn merge(
        &mut self,
        (backend, arc): (Backend, Arc),
        start: usize,
        (sources, weight): (&[L], L),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (places, is_first) = (start..start + sources.len(), self.line.start == self.line.end);
        if is_first {
            (self.line.start, self.line.end) = (places.start as u32, places.end as u32);
        } else {
            self.cover(&places);
        }
        let mut done = 0;
        while done < sources.len() {
            let len = (sources.len() - done).min(BLOCK - (arc.to as usize + done) % BLOCK);
            let lanes = (&mut self.lanes[start + done..][..len], &sources[done..][..len]);
            if is_first {
                self.trace.write(arc.after(done), lanes, weight, meter)?;
            } else {
                self.trace.relax((backend, arc.after(done)), lanes, weight, meter)?;
            }
            meter.spend(1 + len / 64)?;
            done += len;
        }
        Ok(())
    }

    #[inline(always)]
    fn land_onward(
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
            self.trace.relax_onward((backend, arc), lanes, weight, meter)?;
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
