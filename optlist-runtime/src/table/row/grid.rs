//! Lays out every combination of a pass's sums in one array.

use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::{Stage, SumLimit};

use std::cmp::Reverse;
use std::ops::Range;

/// The most cells in all registers together.
pub const MOST_CELLS: usize = 1 << 25;

struct Axis {
    fold: usize,
    least: i64,
    len: usize,
    stride: usize,
    limit: SumLimit,
}

impl Axis {
    #[inline]
    fn landing(&self, addends: &[i64]) -> Range<usize> {
        let addend = addends[self.fold];
        addend.max(0) as usize..self.len - addend.min(0).unsigned_abs() as usize
    }

    fn may_fail(&self) -> bool {
        self.limit.low > self.least.into() || self.limit.high < i128::from(self.least) + self.len as i128 - 1
    }
}

/// The longest axis comes first and is contiguous: its cells make a line.
pub struct Grid {
    axes: Vec<Axis>,
    pub cells: usize,
    lines: usize,
    /// The most that the merits along one path come to, ignoring signs.
    pub largest_merit: i64,
}

/// The least and greatest of a sum over some paths.
#[derive(Clone, Copy, Default)]
struct Reach(i64, i64);

impl Reach {
    #[inline]
    fn join(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    #[inline]
    fn plus(self, addend: i64) -> Self {
        Self(self.0.saturating_add(addend), self.1.saturating_add(addend))
    }
}

/// Writes what an edge adds to each sum, and gives its merit.
#[inline(always)]
pub fn weigh<X, St: Stage<X>>(stage: &St, element: Option<X>, addends: &mut [i64]) -> Fallible<i64> {
    let Some(element) = element else {
        addends[..St::FOLDS].fill(0);
        return Ok(0);
    };
    stage.shift(element, addends).and_then(Score::merit).ok_or(Fault::Unsuited)
}

impl Grid {
    /// Follows the range of each sum through the graph.
    pub fn survey<G: Graph, St: Stage<G::Element>>(
        graph: &G,
        stage: &St,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let limits = stage.sum_limits().filter(|_| St::Score::ZERO.merit().is_some());
        let limits = limits.ok_or(Fault::Unsuited)?;
        // The last figure followed is the size of the merit.
        let figures = St::FOLDS + 1;
        let mut registers = Vec::new();
        meter.pad(&mut registers, graph.registers() * figures, Reach::default())?;
        let (mut totals, mut steps) = (vec![Reach::default(); figures], vec![Reach::default(); figures]);
        let (mut here, mut addends) = (totals.clone(), vec![0; figures]);
        meter.expect_slow_work();
        for node in graph.nodes() {
            here.fill(Reach::default());
            graph.edges(node, |edge| {
                addends[St::FOLDS] = weigh(stage, edge.element, &mut addends)?.saturating_abs();
                let source = &registers[graph.register(edge.from) * figures..];
                for (figure, &addend) in addends[..St::FOLDS + 1].iter().enumerate() {
                    here[figure] = here[figure].join(source[figure].plus(addend));
                    totals[figure] = totals[figure].join(here[figure]);
                    steps[figure] = steps[figure].join(Reach(addend, addend));
                }
                meter.spend(1)
            })?;
            registers[graph.register(node) * figures..][..figures].copy_from_slice(&here);
        }
        meter.free(registers);
        Self::new(&limits, &totals, &steps, MOST_CELLS / graph.registers()).ok_or(Fault::Unsuited)
    }

    fn new(limits: &[SumLimit], totals: &[Reach], steps: &[Reach], most_cells: usize) -> Option<Self> {
        let mut axes = Vec::new();
        for (fold, &limit) in limits.iter().enumerate() {
            // A reach that saturated makes the axis too long, unless a limit cuts it anyway.
            let (mut least, mut most) = (i128::from(totals[fold].0), i128::from(totals[fold].1));
            if limit.every_tail || steps[fold].0 >= 0 {
                most = most.min(limit.high.max(0));
            }
            if limit.every_tail || steps[fold].1 <= 0 {
                least = least.max(limit.low.min(0));
            }
            let len = usize::try_from(most - least + 1).ok()?;
            axes.push(Axis { fold, least: least.try_into().ok()?, len, stride: 0, limit });
        }
        axes.sort_by_key(|axis| Reverse(axis.len));
        let mut cells = 1_usize;
        for axis in &mut axes {
            axis.stride = cells;
            cells = cells.checked_mul(axis.len).filter(|&cells| cells <= most_cells)?;
        }
        Some(Self { lines: cells / axes[0].len, axes, cells, largest_merit: totals[limits.len()].1 })
    }

    /// The cost of one edge, in lanes. Starting a line costs as much as several groups.
    pub fn cost(&self) -> usize {
        self.cells + self.lines() * 64
    }

    #[inline]
    pub fn line_len(&self) -> usize {
        self.axes[0].len
    }

    #[inline]
    pub fn lines(&self) -> usize {
        self.lines
    }

    pub fn sums(&self) -> usize {
        self.axes.len()
    }

    /// The cell where every sum is zero.
    pub fn origin(&self) -> usize {
        self.axes.iter().map(|axis| axis.least.unsigned_abs() as usize * axis.stride).sum()
    }

    /// The cell's line, and its place there.
    #[inline]
    pub fn locate(&self, cell: usize) -> (usize, usize) {
        (cell / self.line_len(), cell % self.line_len())
    }

    #[inline]
    pub fn accepts(&self, cell: usize) -> bool {
        self.axes.iter().filter(|axis| axis.may_fail()).all(|axis| {
            let sum = i128::from(axis.least + (cell / axis.stride % axis.len) as i64);
            (axis.limit.low..=axis.limit.high).contains(&sum)
        })
    }

    /// `None` if the addends carry every cell off the grid.
    #[inline]
    pub fn shift(&self, addends: &[i64]) -> Option<Shift> {
        let mut distance = 0;
        for axis in &self.axes {
            let addend = Some(addends[axis.fold]).filter(|addend| addend.unsigned_abs() < axis.len as u64)?;
            distance += addend as isize * axis.stride as isize;
        }
        let places = addends[self.axes[0].fold] as isize;
        Some(Shift { lines: (distance - places) / self.line_len() as isize, places, distance })
    }

    pub fn changes_line(&self, addends: &[i64]) -> bool {
        self.axes[1..].iter().any(|axis| addends[axis.fold] != 0)
    }

    /// Whether addends that have a [`shift`](Self::shift) land on the line.
    #[inline]
    pub fn reaches(&self, addends: &[i64], line: usize) -> bool {
        let Some((last, others)) = self.axes[1..].split_last() else { return true };
        let mut rest = line;
        let lands_on_others = others.iter().all(|axis| {
            let place = rest % axis.len;
            rest /= axis.len;
            axis.landing(addends).contains(&place)
        });
        lands_on_others && last.landing(addends).contains(&rest)
    }
}

/// How an edge moves the cells.
pub struct Shift {
    pub lines: isize,
    pub places: isize,
    distance: isize,
}

impl Shift {
    #[inline]
    pub fn source_of(&self, cell: usize) -> usize {
        cell.wrapping_add_signed(-self.distance)
    }
}
