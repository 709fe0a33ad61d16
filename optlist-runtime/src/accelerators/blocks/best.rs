//! The best score at each cut, for each count of blocks, and the way back through them.

use crate::element::Block;
use crate::fault::{Fallible, Fault, Reason, index};
use crate::graph::Graph;
use crate::graph::partitions::Partitions;
use crate::input::Direction;
use crate::meter::Meter;
use crate::primitive::epsilon;
use crate::stage::limit::SumLimit;
use crate::stage::score::Score;
use crate::weight::Number;
use std::ops::RangeInclusive;

/// How many roundings apart two float scores may be, and still be taken for a tie.
const ROUNDINGS: f64 = 8.0;

#[inline(always)]
fn is_float<S: Score>() -> bool {
    const { matches!(S::NUMBER, Some(Number::Float)) }
}

/// Better by more than rounding could make it. This only ever keeps more: the best is chosen exactly.
#[inline(always)]
pub fn clearly_beats<S: Score>(score: S, other: S) -> bool {
    match (score.value(), other.value()) {
        (Some(value), Some(other)) if is_float::<S>() => {
            value - value.abs() * (ROUNDINGS * epsilon::<S>()) > other
        }
        _ => score.beats(other),
    }
}

/// The promises are laws of finite numbers.
#[inline(always)]
pub fn finite<S: Score>(score: S) -> Fallible<S> {
    let is_infinite = is_float::<S>() && !score.value().is_some_and(|value| value.abs() < f64::INFINITY);
    if is_infinite { Err(Reason::NotFinite.into()) } else { Ok(score) }
}

/// A cut at which a block may start, with the score that it adds to.
#[derive(Clone, Copy)]
pub struct Start<S> {
    pub layer: usize,
    pub score: S,
}

/// The weighed blocks of a graph, by the layers that they join.
pub struct Blocks<'g, 'a, T, F> {
    pub graph: &'g Partitions<'a, T>,
    /// The layers at which some candidate is cut, in order.
    pub cuts: Vec<usize>,
    weigh: F,
}

impl<'g, 'a, T, S: Score, F: Fn(Block<'a, T>) -> Option<S>> Blocks<'g, 'a, T, F> {
    pub fn new(graph: &'g Partitions<'a, T>, weigh: F, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut cuts = meter.with_capacity(index(graph.layers())? as usize + 1)?;
        meter.each(0..=graph.layers(), |layer| cuts.extend(graph.is_cut(layer).then_some(layer)))?;
        Ok(Self { graph, cuts, weigh })
    }

    #[inline(always)]
    pub fn candidate(&self, start: Start<S>, to: usize) -> Fallible<Option<S>> {
        self.offer_going(self.graph.direction(), start, to)
    }

    #[inline(always)]
    pub fn offer_going(&self, direction: Direction, start: Start<S>, to: usize) -> Fallible<Option<S>> {
        let weight = (self.weigh)(self.graph.block(direction, start.layer, to));
        weight.map(|weight| start.score.plus(weight)).transpose()
    }
}

/// How many blocks a list may have.
#[derive(Clone, Copy)]
pub struct Counts {
    least: i128,
    most: i128,
}

impl Counts {
    pub const ANY: Self = Self { least: 0, most: i128::MAX };

    /// Each limit must be on the length.
    pub fn within(limits: &[SumLimit]) -> Self {
        let narrow = |Self { least, most }, limit: &SumLimit| Self {
            least: least.max(limit.low),
            most: most.min(limit.high),
        };
        limits.iter().fold(Self::ANY, narrow)
    }
}

#[derive(Clone, Copy)]
struct Best<S> {
    score: S,
    /// The longest last block that gives the score, or nearly.
    reach: u32,
    is_live: bool,
    is_needed: bool,
}

/// One row of cuts for each count of blocks, from none.
pub struct Bests<S> {
    cells: Vec<Best<S>>,
    layers: usize,
    /// The rows in which a list may end.
    final_rows: RangeInclusive<usize>,
    /// Whether the last row holds all greater counts too.
    is_open: bool,
}

impl<S: Score> Bests<S> {
    pub fn new<T>(
        graph: &Partitions<'_, T>,
        Counts { least, most }: Counts,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (layers, possible) = (graph.layers() + 1, (graph.layers() / graph.shortest()) as i128);
        let is_open = most >= possible;
        let (final_rows, rows) = match least <= most.min(possible) {
            true if is_open => (least as usize..=least as usize, least as usize + 1),
            true => (least as usize..=most as usize, most as usize + 1),
            false => (RangeInclusive::new(1, 0), 1),
        };
        let (mut cells, dead) =
            (Vec::new(), Best { score: S::ZERO, reach: 0, is_live: false, is_needed: false });
        meter.pad(&mut cells, rows.checked_mul(layers).ok_or(Fault::TooLarge)?, dead)?;
        cells[0].is_live = true;
        meter.begin_sweep(cells.len())?;
        Ok(Self { cells, layers, is_open: is_open && !final_rows.is_empty(), final_rows })
    }

    /// The rows that a block may lead to.
    pub fn rows(&self) -> RangeInclusive<usize> {
        usize::from(!self.is_open || *self.final_rows.end() > 0)..=*self.final_rows.end()
    }

    /// Whether a block may lead from this row to itself.
    #[inline(always)]
    pub fn feeds_itself(&self, row: usize) -> bool {
        self.is_open && row == *self.final_rows.end()
    }

    /// The cells from which a block that starts at a layer leads to a row.
    #[inline(always)]
    fn sources(&self, row: usize, layer: usize) -> impl Iterator<Item = usize> + use<S> {
        let (rows, layers) = (row.saturating_sub(1)..row + usize::from(self.feeds_itself(row)), self.layers);
        rows.map(move |row| row * layers + layer)
    }

    #[inline(always)]
    fn best_of(&self, cells: impl Iterator<Item = usize>) -> Option<usize> {
        let beats = |cell: usize, other: usize| self.cells[cell].score.beats(self.cells[other].score);
        cells
            .filter(|&cell| self.cells[cell].is_live)
            .reduce(|best, cell| if beats(cell, best) { cell } else { best })
    }

    /// For a block that leads to this row.
    #[inline(always)]
    pub fn start(&self, row: usize, layer: usize) -> Option<Start<S>> {
        self.best_of(self.sources(row, layer)).map(|cell| Start { layer, score: self.cells[cell].score })
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, (from, to): (usize, usize), score: S, meter: &mut Meter<'_>) {
        let cell = row * self.layers + to;
        self.cells[cell] = Best { score, reach: (to - from) as u32, is_live: true, is_needed: false };
        meter.finish_layers(cell, 1, 1);
    }

    /// For each layer, the longest block that ends there in a list that is kept, or 0.
    pub fn reaches<'a, T>(
        &mut self,
        blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
        keeps_ties: bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<Vec<u32>> {
        let mut reaches = meter.filled(self.layers, 0)?;
        self.need_roots(keeps_ties);
        for cell in (1..self.cells.len()).rev() {
            meter.spend(1)?;
            let Best { score, reach, is_needed: true, .. } = self.cells[cell] else { continue };
            let (row, to) = (cell / self.layers, cell % self.layers);
            reaches[to] = reach.max(reaches[to]);
            let earliest = to - reach as usize;
            let needs = |candidate: S| {
                if keeps_ties { !clearly_beats(score, candidate) } else { score.ties(candidate) }
            };
            'starts: for from in earliest..=to - blocks.graph.shortest() {
                meter.spend(1)?;
                for source in self.sources(row, from) {
                    let Best { score: before, is_live: true, .. } = self.cells[source] else { continue };
                    if blocks.candidate(Start { layer: from, score: before }, to)?.is_some_and(needs) {
                        self.cells[source].is_needed = true;
                        if !keeps_ties {
                            break 'starts;
                        }
                    }
                }
            }
        }
        Ok(reaches)
    }

    fn need_roots(&mut self, keeps_ties: bool) {
        let roots = self.final_rows.clone().map(|row| (row + 1) * self.layers - 1);
        let Some(best) = self.best_of(roots.clone()) else { return };
        let score = self.cells[best].score;
        for root in roots {
            let cell = &mut self.cells[root];
            cell.is_needed = root == best || keeps_ties && cell.is_live && !clearly_beats(score, cell.score);
        }
    }
}
