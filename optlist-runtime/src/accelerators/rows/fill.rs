//! Builds one node's row. An edge moves all the totals of a line by one distance and adds one weight, so it is
//! a shift, an add and a max.

use super::lane::{Lane, refusal};
use super::layout::{Layout, Window};
use super::line::{Landing, Target};
use super::listing::{Edges, Listed};
use super::model::{Model, OWN_NODE};
use super::row::{Line, Row};
use super::trace::{Arc, Trace};
use crate::accelerators::simd::Backend;
use crate::fault::{Fallible, Reason};
use crate::meter::Meter;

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

impl<'l, L: Lane> Builder<'l, L> {
    pub fn new(layout: &'l Layout, trace: Trace) -> Self {
        let (positions, steps) = Default::default();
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
        refusal(weight).map(|()| None)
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
            .push_few(&mut self.row.lines, Line { key, across, start: 0, end: 0, offset: position * stride })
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
