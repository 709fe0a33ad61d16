//! Lays out every combination of a pass's sums in one array.

use crate::stage::sums::SumLimit;
use std::cmp::Reverse;
use std::ops::Range;

/// The most cells in all registers together.
pub const MOST_CELLS: usize = 1 << 25;

struct Axis {
    sum: usize,
    least: i64,
    len: usize,
    stride: usize,
    /// The places whose totals pass at the end.
    passing: Range<usize>,
}

impl Axis {
    /// The addend must be shorter than the axis.
    #[inline(always)]
    fn landing(&self, addends: &[i64]) -> Range<usize> {
        let addend = addends[self.sum];
        addend.max(0) as usize..self.len - addend.min(0).unsigned_abs() as usize
    }
}

/// The longest axis is contiguous: its cells make a line.
pub struct Layout {
    along: Axis,
    across: Vec<Axis>,
    pub cells: usize,
    lines: usize,
}

impl Layout {
    /// Each sum takes the totals in its range, which must hold zero. `None` if they make too many cells.
    pub fn new(limits: &[SumLimit], ranges: &[(i128, i128)], most_cells: usize) -> Option<Self> {
        let mut axes = Vec::new();
        for (sum, (limit, &(least, most))) in limits.iter().zip(ranges).enumerate() {
            let len = usize::try_from(most.checked_sub(least)?).ok()?.checked_add(1)?;
            let place = |total: i128| (total.clamp(least, most + 1) - least) as usize;
            let passing = place(limit.low)..place(limit.high.saturating_add(1));
            axes.push(Axis { sum, least: least.try_into().ok()?, len, stride: 0, passing });
        }
        axes.sort_by_key(|axis| Reverse(axis.len));
        let mut cells = 1_usize;
        for axis in &mut axes {
            axis.stride = cells;
            cells = cells.checked_mul(axis.len).filter(|&cells| cells <= most_cells)?;
        }
        let along = axes.drain(..axes.len().min(1)).next()?;
        Some(Self { lines: cells / along.len, along, across: axes, cells })
    }

    /// The cost of one edge, in lanes. Starting a line costs as much as several groups.
    pub fn cost(&self) -> usize {
        self.cells + self.lines * 64
    }

    #[inline]
    pub fn line_len(&self) -> usize {
        self.along.len
    }

    #[inline]
    pub fn lines(&self) -> usize {
        self.lines
    }

    pub fn sums(&self) -> usize {
        1 + self.across.len()
    }

    /// The cell where every sum is zero.
    pub fn origin(&self) -> usize {
        self.across
            .iter()
            .chain([&self.along])
            .map(|axis| axis.least.unsigned_abs() as usize * axis.stride)
            .sum()
    }

    /// The cell's line, and its place there.
    #[inline]
    pub fn locate(&self, cell: usize) -> (usize, usize) {
        if self.lines == 1 { (0, cell) } else { (cell / self.line_len(), cell % self.line_len()) }
    }

    /// Whether the line's place on each other axis is among those given for it.
    #[inline(always)]
    fn line_is_in(&self, line: usize, places: impl Fn(&Axis) -> Range<usize>) -> bool {
        let Some((last, others)) = self.across.split_last() else { return true };
        let mut rest = line;
        let is_in_others = others.iter().all(|axis| {
            let place = rest % axis.len;
            rest /= axis.len;
            places(axis).contains(&place)
        });
        is_in_others && places(last).contains(&rest)
    }

    /// The cells that are among the given places on every axis, line by line.
    #[inline(always)]
    fn cells_in(&self, places: impl Fn(&Axis) -> Range<usize> + Copy) -> impl Iterator<Item = Range<usize>> {
        let along = places(&self.along);
        let lines = (0..self.lines).filter(move |&line| self.line_is_in(line, places));
        lines.map(move |line| line * self.line_len() + along.start..line * self.line_len() + along.end)
    }

    pub fn passing(&self) -> impl Iterator<Item = Range<usize>> {
        self.cells_in(|axis| axis.passing.clone())
    }

    /// The cells that addends with a [`shift`](Self::shift) land on.
    #[inline(always)]
    pub fn landings(&self, addends: &[i64]) -> impl Iterator<Item = Range<usize>> {
        self.cells_in(|axis| axis.landing(addends))
    }

    /// Whether addends that have a [`shift`](Self::shift) land on the line.
    #[inline]
    pub fn reaches(&self, addends: &[i64], line: usize) -> bool {
        self.line_is_in(line, |axis| axis.landing(addends))
    }

    /// `None` if the addends carry every cell out of the row.
    #[inline(always)]
    pub fn shift(&self, addends: &[i64]) -> Option<Shift> {
        let moved = |axis: &Axis| {
            Some(addends[axis.sum])
                .filter(|addend| addend.unsigned_abs() < axis.len as u64)
                .map(|addend| addend as isize)
        };
        let (places, mut lines, mut stride) = (moved(&self.along)?, 0, 1);
        for axis in &self.across {
            lines += moved(axis)? * stride;
            stride *= axis.len as isize;
        }
        Some(Shift { lines, places, distance: lines * self.line_len() as isize + places })
    }

    /// The cell that the addends take to `cell`.
    #[inline]
    pub fn source_of(&self, cell: usize, addends: &[i64]) -> Option<usize> {
        let (shift, (line, place)) = (self.shift(addends)?, self.locate(cell));
        (self.along.landing(addends).contains(&place) && self.reaches(addends, line))
            .then(|| shift.source_of(cell))
    }

    pub fn changes_line(&self, addends: &[i64]) -> bool {
        self.across.iter().any(|axis| addends[axis.sum] != 0)
    }
}

/// How an edge moves the cells.
pub struct Shift {
    pub lines: isize,
    pub places: isize,
    distance: isize,
}

impl Shift {
    #[inline(always)]
    pub fn source_of(&self, cell: usize) -> usize {
        cell.wrapping_add_signed(-self.distance)
    }

    /// Zero for a cell that goes before the first.
    #[inline(always)]
    pub fn target_of(&self, cell: usize) -> usize {
        cell.saturating_add_signed(self.distance)
    }
}
