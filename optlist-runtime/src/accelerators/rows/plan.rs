//! Plans a node: which stretch of which line each edge moves where. That gives each of the node's own lines an
//! extent, so its row is packed, and a cell's slot is its position there.

use super::layout::{Landing, Layout, Window};
use super::listing::Edges;
use crate::fault::{Fallible, Reason, index};
use crate::meter::{Meter, bytes_of};
use std::ops::Range;

/// The most lines that could be in one row, and the most cells that are.
const MOST_LINES: usize = 1 << 24;
const MOST_SLOTS: usize = 1 << 26;

/// The cells of one key and one place across. Only the places from `start` to `end` can be live.
#[derive(Clone, Copy)]
pub struct Line {
    pub key: u32,
    pub across: u32,
    pub start: u32,
    pub end: u32,
    /// The slot that place 0 would have. It may wrap round.
    offset: usize,
}

impl Line {
    #[inline(always)]
    pub fn slot(&self, place: usize) -> usize {
        self.offset.wrapping_add(place)
    }

    #[inline(always)]
    pub fn slots(&self) -> Range<usize> {
        self.slot(self.start as usize)..self.slot(self.end as usize)
    }

    /// The slots of those of some places that it has.
    pub fn slots_among(&self, places: Range<i64>) -> Range<usize> {
        let start = places.start.clamp(self.start.into(), self.end.into());
        self.slot(start as usize)..self.slot(places.end.clamp(start, self.end.into()) as usize)
    }
}

/// The cells `C` of one node, and what else `E` its table knows of them.
pub struct Row<C, E> {
    pub lines: Vec<Line>,
    pub cells: Vec<C>,
    pub extra: E,
}

impl<C: Clone, E> Row<C, E> {
    pub fn empty(extra: E) -> Self {
        Self { lines: Vec::new(), cells: Vec::new(), extra }
    }

    /// The empty list alone is in the middle of the cells.
    pub fn origin(layout: &Layout, cells: &[C], extra: E, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (across, start) = layout.origin();
        let line = Line {
            key: 0,
            across,
            start,
            end: start + 1,
            offset: (cells.len() / 2).wrapping_sub(start as usize),
        };
        Ok(Self { lines: meter.copy(&[line])?, cells: meter.copy(cells)?, extra })
    }

    pub fn copy_with(&self, extra: E, meter: &mut Meter<'_>) -> Fallible<Self> {
        meter.registers += 2;
        Ok(Self { lines: meter.copy(&self.lines)?, cells: meter.copy(&self.cells)?, extra })
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.lines) + bytes_of(&self.cells)
    }

    /// The slots whose totals pass at the end, line by line.
    pub fn passing(&self, layout: &Layout) -> impl Iterator<Item = (u32, Range<usize>)> {
        let (passing, zeros) = (layout.passing(), vec![0; layout.sums]);
        self.lines.iter().filter_map(move |line| {
            layout.across(line.across, &zeros, &passing)?;
            Some((line.key, line.slots_among(passing[0].low..passing[0].high + 1)))
        })
    }
}

/// Neighbouring cells of one line, taken across an edge.
pub struct Shift<W> {
    /// The position of a line in its row, and a place on it.
    pub from: (u32, u32),
    pub to: (u32, u32),
    pub len: u32,
    /// Whether they all go to one place: the last of an axis that saturates.
    pub gathers: bool,
    /// Whether no shift before it reaches that line.
    pub is_first: bool,
    pub weight: W,
}

/// What an edge does to a key: the key that it leads to, and the weight.
pub type Step<W> = Option<(u32, W)>;

pub struct Plan<'l, W> {
    pub layout: &'l Layout,
    lines: Vec<Line>,
    /// By key and place across, the position of its line. An entry counts only if that line agrees.
    positions: Vec<u32>,
    /// By key, the last step taken from it, with the number of that edge among all so far.
    steps: Vec<(u64, Step<W>)>,
    edges_so_far: u64,
    shifts: Vec<Shift<W>>,
    /// Where each edge's shifts end.
    ends: Vec<usize>,
}

impl<'l, W: Clone> Plan<'l, W> {
    pub fn new(layout: &'l Layout) -> Self {
        let (lines, positions, steps, shifts, ends) = Default::default();
        Self { layout, lines, positions, steps, edges_so_far: 0, shifts, ends }
    }

    /// Plans the only node listed. `step` is given the number of an edge, its source unless that is the node itself, and
    /// a key. A key is stepped only if one of its totals survives the edge, so no fold runs past a failed `always`.
    #[inline(always)]
    pub fn make<'r, C, E, IsLive: Fn(usize) -> bool>(
        &mut self,
        (edges, windows): (&Edges, &[Window]),
        (registers, liveness): (&'r [Row<C, E>], impl Fn(&'r Row<C, E>) -> IsLive),
        mut step: impl FnMut(usize, Option<&Row<C, E>>, u32, &mut Meter<'_>) -> Fallible<Step<W>>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (layout, along) = (self.layout, *self.layout.along());
        self.lines.clear();
        self.shifts.clear();
        self.ends.clear();
        if edges.has_loop() {
            // A loop takes each cell to a later one, so it needs the lines in order.
            (0..layout.lines as u32).try_for_each(|across| self.position((0, across), meter).map(drop))?;
        }
        for (edge, (listed, addends)) in edges.iter().enumerate() {
            let (source, distance) = (registers.get(listed.register as usize), along.shift(addends));
            let (is_live, window) = (source.map(&liveness), windows[0]);
            self.edges_so_far += 1;
            for from in 0..source.map_or(layout.lines, |source| source.lines.len()) {
                let line = source.map_or_else(|| self.lines[from], |source| source.lines[from]);
                let Some(across) = layout.across(line.across, addends, windows) else { continue };
                // A loop along a line feeds the cells that it goes on from.
                let feeds_itself = source.is_none() && across == line.across && line.start < line.end;
                let places =
                    line.start as usize..if feeds_itself { layout.stride() } else { line.end as usize };
                let Landing { shifted, gathered } = along
                    .landing(places, distance, window)
                    .trimmed(|place| is_live.as_ref().is_none_or(|is_live| is_live(line.slot(place))));
                if shifted.is_empty() && gathered.is_empty() {
                    continue;
                }
                let Some((key, weight)) =
                    self.once(line.key, meter, |meter| step(edge, source, line.key, meter))?
                else {
                    continue;
                };
                let to = self.position((key, across), meter)?;
                if !shifted.is_empty() {
                    self.add((from, to, shifted.start + distance), (shifted, false), weight.clone(), meter)?;
                }
                if !gathered.is_empty() {
                    self.add((from, to, window.high), (gathered, true), weight, meter)?;
                }
            }
            meter.spend(1 + self.lines.len() / 4)?;
            meter.push(&mut self.ends, self.shifts.len())?;
        }
        Ok(())
    }

    /// A key that has many lines is stepped once for all of them.
    #[inline(always)]
    fn once(
        &mut self,
        key: u32,
        meter: &mut Meter<'_>,
        step: impl FnOnce(&mut Meter<'_>) -> Fallible<Step<W>>,
    ) -> Fallible<Step<W>> {
        if self.layout.lines == 1 {
            return step(meter);
        }
        let known = meter.entry(&mut self.steps, key as usize, (0, None))?;
        if known.0 != self.edges_so_far {
            *known = (self.edges_so_far, step(meter)?);
        }
        Ok(known.1.clone())
    }

    /// Adds an empty line if there is none.
    #[inline(always)]
    fn position(&mut self, (key, across): (u32, u32), meter: &mut Meter<'_>) -> Fallible<usize> {
        let number = u64::from(key) * self.layout.lines as u64 + u64::from(across);
        Reason::ManyStates.unless(number < MOST_LINES as u64)?;
        let position = meter.entry(&mut self.positions, number as usize, 0)?;
        if self.lines.get(*position as usize).is_none_or(|line| (line.key, line.across) != (key, across)) {
            *position = self.lines.len() as u32;
            meter.push(&mut self.lines, Line { key, across, start: 0, end: 0, offset: 0 })?;
        }
        Ok(*position as usize)
    }

    #[inline(always)]
    fn add(
        &mut self,
        (from, to, place): (usize, usize, i64),
        (places, gathers): (Range<i64>, bool),
        weight: W,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (line, start, len) = (&mut self.lines[to], place as u32, (places.end - places.start) as u32);
        let (end, is_first) = (start + if gathers { 1 } else { len }, line.end == 0);
        (line.start, line.end) = (if is_first { start } else { line.start.min(start) }, line.end.max(end));
        let (from, to) = ((from as u32, places.start as u32), (to as u32, start));
        meter.push(&mut self.shifts, Shift { from, to, len, gathers, is_first, weight })
    }

    /// Gives the planned lines to a row, whose cells stay stale until a shift sets them. Lines start at multiples of
    /// `GROUP`, with so many cells of `margin` beside each. Gives how many cells the lines have.
    #[inline(always)]
    pub fn pack<const GROUP: usize, C: Clone, E>(
        &mut self,
        row: &mut Row<C, E>,
        (margin, filler): (usize, C),
        meter: &mut Meter<'_>,
    ) -> Fallible<usize> {
        let (mut len, mut cells) = (margin, 0);
        std::mem::swap(&mut row.lines, &mut self.lines);
        for line in &mut row.lines {
            line.offset = len.wrapping_sub(line.start as usize / GROUP * GROUP);
            (len, cells) = (line.slots().end.next_multiple_of(GROUP) + margin, cells + line.slots().len());
        }
        Reason::ManyStates.unless(len <= MOST_SLOTS)?;
        meter.registers += usize::from(row.cells.capacity() == 0);
        row.cells.truncate(index(len)? as usize);
        meter.pad(&mut row.cells, len, filler).map(|()| cells)
    }

    /// The shifts of each edge.
    #[inline(always)]
    pub fn shifts(&self) -> impl Iterator<Item = &[Shift<W>]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.shifts[std::mem::replace(start, end)..end]))
    }
}
