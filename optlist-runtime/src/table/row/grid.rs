//! Lays out every combination of a pass's sums in one array.

use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::{Stage, SumLimit};
use smallvec::{SmallVec, smallvec};
use std::cmp::Reverse;
use std::ops::Range;

/// The most cells in all registers together.
pub const MOST_CELLS: usize = 1 << 25;

pub type Addends = SmallVec<[i64; 4]>;

struct Axis {
    fold: usize,
    least: i64,
    len: usize,
    stride: usize,
    limit: SumLimit,
}

impl Axis {
    fn may_fail(&self) -> bool {
        self.limit.low > self.least.into() || self.limit.high < i128::from(self.least) + self.len as i128 - 1
    }
}

/// The longest axis comes first and is contiguous: its cells make a line.
pub struct Grid {
    axes: Vec<Axis>,
    pub cells: usize,
    /// The most that the merits along one path come to, ignoring signs.
    pub largest_merit: i64,
}

/// The least and greatest of a sum over some paths.
#[derive(Clone, Copy, Default)]
struct Reach(i64, i64);

impl Reach {
    fn join(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.max(other.1))
    }

    fn plus(self, addend: i64) -> Self {
        Self(self.0.saturating_add(addend), self.1.saturating_add(addend))
    }
}

/// What an edge adds to each sum, and its merit.
#[inline]
pub fn weigh<X, St: Stage<X>>(stage: &St, element: Option<X>) -> Fallible<(Addends, i64)> {
    let mut addends = smallvec![0; St::FOLDS];
    let merit = element.map_or(Some(0), |element| stage.shift(element, &mut addends)?.merit());
    Ok((addends, merit.ok_or(Fault::Unsuited)?))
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
        let mut here = totals.clone();
        meter.expect_slow_work();
        for node in graph.nodes() {
            here.fill(Reach::default());
            graph.edges(node, |edge| {
                let (addends, merit) = weigh(stage, edge.element)?;
                let source = &registers[graph.register(edge.from) * figures..];
                for (figure, addend) in addends.into_iter().chain([merit.saturating_abs()]).enumerate() {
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
        Some(Self { axes, cells, largest_merit: totals[limits.len()].1 })
    }

    /// The cost of one edge, in lanes. Starting a line costs as much as several groups.
    pub fn cost(&self) -> usize {
        self.cells + self.lines() * 64
    }

    pub fn line_len(&self) -> usize {
        self.axes[0].len
    }

    pub fn lines(&self) -> usize {
        self.cells / self.line_len()
    }

    /// The cell where every sum is zero.
    pub fn origin(&self) -> usize {
        self.axes.iter().map(|axis| axis.least.unsigned_abs() as usize * axis.stride).sum()
    }

    pub fn accepts(&self, cell: usize) -> bool {
        self.axes.iter().filter(|axis| axis.may_fail()).all(|axis| {
            let sum = i128::from(axis.least + (cell / axis.stride % axis.len) as i64);
            (axis.limit.low..=axis.limit.high).contains(&sum)
        })
    }

    /// `None` if the addends carry every cell off the grid.
    #[inline]
    pub fn shift(&self, addends: &[i64]) -> Option<Shift> {
        let mut shift = Shift { targets: SmallVec::new(), distance: 0 };
        for axis in &self.axes {
            let addend = addends[axis.fold];
            let kept =
                axis.len.checked_sub(addend.unsigned_abs().try_into().ok()?).filter(|&kept| kept > 0)?;
            let start = addend.max(0) as usize;
            shift.targets.push(start..start + kept);
            shift.distance += addend as isize * axis.stride as isize;
        }
        Some(shift)
    }

    /// Whether the shift lands on the line.
    #[inline]
    pub fn reaches(&self, shift: &Shift, line: usize) -> bool {
        let mut rest = line as u32;
        self.axes.iter().zip(&shift.targets).skip(1).all(|(axis, targets)| {
            let place = rest % axis.len as u32;
            rest /= axis.len as u32;
            targets.contains(&(place as usize))
        })
    }
}

/// How an edge moves the cells.
pub struct Shift {
    /// On each axis, the places that the edge can land on.
    targets: SmallVec<[Range<usize>; 4]>,
    distance: isize,
}

impl Shift {
    /// The places within a line that the edge can land on.
    pub fn along_line(&self) -> Range<usize> {
        self.targets[0].clone()
    }

    pub fn source_of(&self, cell: usize) -> usize {
        cell.wrapping_add_signed(-self.distance)
    }
}
