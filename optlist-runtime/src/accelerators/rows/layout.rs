//! Gives each sum an axis of totals. The longest runs *along* a line, and the others number the lines *across*.

use super::listing::{Edges, ListEdges};
use super::model::{Erased, OWN_NODE};
use crate::fault::{Fallible, Reason};
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::stage::limit::{SumLimit, Trend};
use crate::tuning::Tuning;
use crate::want::Want;
use std::cmp::Reverse;
use std::ops::Range;

/// The most totals in all registers together.
pub const MOST_CELLS: usize = 1 << 25;
/// A shorter row is not worth a survey.
pub const SHORT_ROW: usize = 256;
/// With more edges into a node, back-pointers take more room than scores: in a short row, and in a long one.
const MOST_EDGES: (usize, usize) = (8, 24);
/// Further than any axis is long, yet far from overflow.
const FAR: i64 = 1 << 60;

/// How far a sum may yet rise, and how far fall.
#[derive(Clone, Copy, Default)]
pub struct Swing {
    rise: i64,
    fall: i64,
}

impl Swing {
    const ENDLESS: Self = Self { rise: FAR, fall: FAR };

    /// The most that any of a node's edges moves the sum.
    #[inline]
    fn of(edges: &Edges, sum: usize) -> Self {
        edges.iter().fold(Self::default(), |Self { rise, fall }, (edge, addends)| {
            let addend = if edge.register == OWN_NODE {
                addends[sum].signum() * FAR
            } else {
                addends[sum].clamp(-FAR, FAR)
            };
            Self { rise: rise.max(addend), fall: fall.max(-addend) }
        })
    }
}

/// The places from `low` to `high` of an axis.
#[derive(Clone, Copy)]
pub struct Window {
    pub low: i64,
    pub high: i64,
}

impl Window {
    pub fn places(self) -> Range<usize> {
        let start = self.low.clamp(0, MOST_CELLS as i64);
        start as usize..(self.high + 1).max(start) as usize
    }
}

/// The places of a line that an edge brings to viable totals.
pub struct Landing {
    /// These move by the edge's shift.
    pub shifted: Range<i64>,
    /// These all go to the last place of an axis that saturates.
    pub gathered: Range<i64>,
}

impl Landing {
    /// Leaves out the places at each end that no list reaches.
    #[inline(always)]
    pub fn trimmed(mut self, is_live: impl Fn(usize) -> bool) -> Self {
        for places in [&mut self.shifted, &mut self.gathered] {
            while !places.is_empty() && !is_live(places.start as usize) {
                places.start += 1;
            }
            while !places.is_empty() && !is_live(places.end as usize - 1) {
                places.end -= 1;
            }
        }
        self
    }
}

/// A total's *place* counts from the least on its axis. A sum that never rises is turned round.
#[derive(Clone, Copy)]
pub struct Axis {
    sum: usize,
    /// Zero for a sum that cannot break its limit.
    sign: i64,
    origin: i64,
    len: i64,
    /// Whether the last place stands for all greater totals too, as they have met their only limit for good.
    pub saturates: bool,
    passing: Window,
}

impl Axis {
    fn new(sum: usize, limit: &SumLimit, Swing { rise, fall }: Swing) -> Option<Self> {
        let trend =
            Trend { may_rise: limit.trend.may_rise && rise > 0, may_fall: limit.trend.may_fall && fall > 0 };
        let near = |total: i128| total.clamp((-2 * FAR).into(), (2 * FAR).into()) as i64;
        let (tails, low, high) = (SumLimit { trend, ..*limit }.tails(), near(limit.low), near(limit.high));
        let (least, most) = (near(tails.0).max(-fall), near(tails.1).min(rise));
        if low <= -fall && rise <= high && rise.max(fall) < FAR {
            return Some(Self {
                sum,
                sign: 0,
                origin: 0,
                len: 1,
                saturates: false,
                passing: Window { low: 0, high: 0 },
            });
        }
        let (sign, (least, most), (low, high), is_open) = match trend {
            Trend { may_rise: false, .. } => (-1, (-most, -least), (-high, -low), limit.low == i128::MIN),
            Trend { may_fall, .. } => (1, (least, most), (low, high), limit.high == i128::MAX && !may_fall),
        };
        let saturates = is_open && low <= most;
        let len = if saturates { low.max(0) } else { most } - least + 1;
        let passing = Window { low: low - least, high: high - least };
        (len <= MOST_CELLS as i64).then_some(Self { sum, sign, origin: -least, len, saturates, passing })
    }

    /// How many places the addends move a total.
    #[inline(always)]
    pub fn shift(&self, addends: &[i64]) -> i64 {
        addends[self.sum].clamp(-FAR, FAR) * self.sign
    }

    /// The same for a short axis. A total that moves further than its length leaves it in any case.
    #[inline(always)]
    pub fn short_shift(&self, addend: i64) -> i64 {
        addend.max(-self.len).min(self.len) * self.sign
    }

    /// The places that such a shift keeps on the axis. Into a node that `is_complete`, only those that pass.
    #[inline(always)]
    pub fn surviving(&self, shift: i64, is_complete: bool) -> Range<usize> {
        let Window { low, high } =
            if is_complete { self.passing() } else { Window { low: 0, high: self.len - 1 } };
        let end = if self.saturates { self.len } else { (high + 1 - shift).clamp(0, self.len) };
        (low - shift).clamp(0, end) as usize..end as usize
    }

    /// Where a shift takes some places, as far as they stay within the window.
    #[inline(always)]
    pub fn landing(&self, places: Range<usize>, shift: i64, Window { low, high }: Window) -> Landing {
        let (start, end, beyond) = (places.start as i64, places.end as i64, high + 1 - shift);
        let gathered = if self.saturates { start.max(beyond)..end } else { 0..0 };
        Landing { shifted: start.max(low - shift)..end.min(beyond), gathered }
    }

    /// The places that the addends take to this one.
    pub fn sources(&self, place: i64, addends: &[i64]) -> Range<i64> {
        let first = place - self.shift(addends);
        first..if self.saturates && place + 1 == self.len { self.len } else { first + 1 }
    }

    pub fn passing(&self) -> Window {
        self.viable(Swing::default())
    }

    /// The places from which a total can still pass.
    #[inline]
    fn viable(&self, Swing { rise, fall }: Swing) -> Window {
        let (up, down) = if self.sign < 0 { (fall, rise) } else { (rise, fall) };
        Window { low: (self.passing.low - up).max(0), high: (self.passing.high + down).min(self.len - 1) }
    }
}

/// The totals that can still pass, as a sweep goes on.
#[derive(Clone)]
pub struct Viable {
    /// For each axis.
    pub windows: Vec<Window>,
    /// For each axis, what the nodes still to come may add. Empty if that was not surveyed.
    to_come: Vec<Swing>,
}

pub struct Layout {
    /// The first runs along the lines.
    axes: Vec<Axis>,
    to_come: Vec<Swing>,
    pub lines: usize,
    pub sums: usize,
    /// The edges into a node in the middle of the graph.
    pub edges: usize,
    pub nodes: u64,
}

impl Layout {
    pub fn new(
        graph: &Erased<'_>,
        model: &mut dyn ListEdges,
        limits: &[SumLimit],
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (held, edges, layers) = (meter.held(), &mut Edges::new(limits.len()), graph.layers());
        let mut layout = Self {
            axes: Vec::new(),
            to_come: Vec::new(),
            lines: 1,
            sums: limits.len(),
            edges: 0,
            nodes: layers as u64,
        };
        let most_cells = MOST_CELLS / graph.registers();
        meter.expect_slow_work();
        if layout.lay_out(limits, &vec![Swing::ENDLESS; limits.len()], most_cells.min(SHORT_ROW)).is_none() {
            let swings = survey(graph, (model, edges), limits, meter)?;
            layout.lay_out(limits, &swings, most_cells).ok_or(Reason::ManyTotals)?;
            layout.to_come = layout.axes.iter().map(|axis| swings[axis.sum]).collect();
            layout.nodes = (1..=layers).map(|layer| graph.width(layer) as u64).sum();
        }
        if let Some(layer) = Some(layers.div_ceil(2)).filter(|&layer| layer > 0 && graph.width(layer) > 0) {
            edges.list_one(model, Node::at(layer, 0), meter)?;
            layout.edges = edges.iter().len();
        }
        meter.settle(held);
        Ok(layout)
    }

    fn lay_out(&mut self, limits: &[SumLimit], swings: &[Swing], most_cells: usize) -> Option<()> {
        let axes =
            limits.iter().zip(swings).enumerate().map(|(sum, (limit, &swing))| Axis::new(sum, limit, swing));
        self.axes = axes.collect::<Option<_>>()?;
        let longest = (0..self.axes.len()).min_by_key(|&axis| Reverse(self.axes[axis].len))?;
        self.axes.swap(0, longest);
        let binding = self.axes.iter().skip(1).filter(|axis| axis.sign != 0);
        self.axes = self.axes.first().into_iter().chain(binding).copied().collect();
        self.lines = self
            .axes
            .get(1..)?
            .iter()
            .try_fold(1_usize, |lines, axis| lines.checked_mul(axis.len as usize))?;
        (self.lines.checked_mul(self.stride())? <= most_cells).then_some(())
    }

    #[inline(always)]
    pub fn along(&self) -> &Axis {
        &self.axes[0]
    }

    /// The length of a line.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.along().len as usize
    }

    /// Whether each key has one short line.
    pub fn is_one_short_line(&self) -> bool {
        self.sums == 1 && self.stride() <= SHORT_ROW
    }

    /// Whether the trace is to hold scores, and not back-pointers.
    pub fn keeps_scores(&self, want: Want, tuning: &Tuning) -> bool {
        let most_edges = if self.stride() > SHORT_ROW { MOST_EDGES.1 } else { MOST_EDGES.0 };
        let has_pointers = tuning.back_pointers.unwrap_or(self.edges <= most_edges);
        matches!(want, Want::Top(_)) || want != Want::Score && !has_pointers
    }

    pub fn cells(&self) -> usize {
        self.lines * self.stride()
    }

    /// What one edge costs for one key, in lanes. Starting a line costs as much as several groups.
    pub fn cost(&self) -> usize {
        self.cells() + self.lines * 64
    }

    /// No list takes more copies of an item that has a loop.
    pub fn most_copies(&self) -> i64 {
        self.axes.iter().map(|axis| axis.len).sum()
    }

    /// The line and the place where every total is zero.
    pub fn origin(&self) -> (u32, u32) {
        let across = self.axes[1..].iter().rev().fold(0, |line, axis| line * axis.len + axis.origin);
        (across as u32, self.along().origin as u32)
    }

    /// The totals that pass at the end.
    pub fn passing(&self) -> Vec<Window> {
        self.axes.iter().map(Axis::passing).collect()
    }

    /// Before the first node, every place of every axis.
    pub fn viable(&self) -> Viable {
        let windows = self.axes.iter().map(|axis| Window { low: 0, high: axis.len - 1 }).collect();
        Viable { windows, to_come: self.to_come.clone() }
    }

    /// Narrows the totals for the node that has these edges.
    #[inline(always)]
    pub fn enter(&self, edges: &Edges, Viable { windows, to_come }: &mut Viable) {
        if to_come.is_empty() {
            for (axis, window) in self.axes.iter().zip(&mut *windows) {
                *window =
                    axis.viable(if edges.node().is_complete { Swing::default() } else { Swing::ENDLESS });
            }
        }
        for ((axis, window), to_come) in self.axes.iter().zip(windows).zip(to_come) {
            let Swing { rise, fall } = Swing::of(edges, axis.sum);
            let less = |total: i64, part: i64| if total < FAR { total - part } else { FAR };
            *to_come = Swing { rise: less(to_come.rise, rise), fall: less(to_come.fall, fall) };
            *window = axis.viable(if edges.node().is_complete { Swing::default() } else { *to_come });
        }
    }

    /// The line to which the addends take a line, if its totals are then within the windows.
    #[inline(always)]
    pub fn across(&self, line: u32, addends: &[i64], windows: &[Window]) -> Option<u32> {
        if self.axes.len() == 1 {
            return Some(0);
        }
        let (mut rest, mut target, mut stride) = (line, 0, 1);
        for (axis, window) in self.axes[1..].iter().zip(&windows[1..]) {
            let len = axis.len as u32;
            let place;
            (place, rest) = if rest < len { (rest, 0) } else { (rest % len, rest / len) };
            let place = i64::from(place) + axis.shift(addends);
            let place = if axis.saturates { place.min(axis.len - 1) } else { place };
            if place < window.low || place > window.high {
                return None;
            }
            (target, stride) = (target + place as u32 * stride, stride * len);
        }
        Some(target)
    }
}

/// A list passes each node at most once, so it moves a sum no further than all the nodes together.
fn survey(
    graph: &Erased<'_>,
    (model, edges): (&mut dyn ListEdges, &mut Edges),
    limits: &[SumLimit],
    meter: &mut Meter<'_>,
) -> Fallible<Vec<Swing>> {
    // Of a sum that only rises towards a ceiling, all there is to learn is whether it can break it.
    let is_known = |(limit, swing): (&SumLimit, &Swing)| {
        !limit.trend.may_fall && limit.low <= 0 && limit.high < swing.rise.into()
    };
    let mut swings = vec![Swing::default(); limits.len()];
    for node in graph.nodes() {
        edges.list_one(model, node, meter)?;
        for (sum, swing) in swings.iter_mut().enumerate() {
            let Swing { rise, fall } = Swing::of(edges, sum);
            *swing = Swing { rise: (swing.rise + rise).min(FAR), fall: (swing.fall + fall).min(FAR) };
        }
        if limits.iter().zip(&swings).all(is_known) {
            swings.fill(Swing { rise: FAR, fall: 0 });
            break;
        }
    }
    Ok(swings)
}
