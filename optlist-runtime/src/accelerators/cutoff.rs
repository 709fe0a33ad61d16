//! A cut-off, and how it loosens until a list comes through.
//!
//! A value is a score as a number to maximise. A dual bound is a value that no list through some place
//! exceeds, with any margin for rounding already added.

use crate::accelerators::work::WorkBudget;
use crate::fault::{Fallible, Fault, Reason};
use crate::meter::Meter;
use crate::want::Want;

pub struct CutOff {
    pub least: f64,
    is_integral: bool,
    best_dropped: f64,
    pub dropped: u64,
}

impl CutOff {
    /// `is_integral` says that every value is a whole number.
    pub fn new(least: f64, is_integral: bool) -> Self {
        let least = if is_integral { least.ceil() } else { least };
        Self { least, is_integral, best_dropped: f64::NEG_INFINITY, dropped: 0 }
    }

    /// Only what is strictly worse is dropped, so every tie stays.
    #[inline(always)]
    pub fn admits(&mut self, dual_bound: f64) -> bool {
        if dual_bound >= self.least {
            return true;
        }
        let dual_bound = rounded_up(dual_bound);
        if dual_bound < self.least {
            self.best_dropped = if dual_bound > self.best_dropped { dual_bound } else { self.best_dropped };
            self.dropped += 1;
            return false;
        }
        true
    }

    /// No list that was dropped has a greater value.
    pub fn best_dropped(&self) -> Option<f64> {
        (self.dropped > 0)
            .then(|| if self.is_integral { self.best_dropped.floor() } else { self.best_dropped })
    }

    /// A sweep has lost nothing if all that it dropped is worse than the last list wanted.
    pub fn proves(&self, value: f64) -> bool {
        self.best_dropped().is_none_or(|dropped| dropped < value)
    }
}

/// Covers the rounding of a score to an `f64`, in the dual bound and in the value that it is compared with. A
/// margin made from the promised weights does not, as the true ones may be far larger.
#[inline(always)]
pub fn rounded_up(dual_bound: f64) -> f64 {
    dual_bound * (1.0 + (4.0 * f64::EPSILON).copysign(dual_bound))
}

/// The value of the last list wanted, if there are as many.
pub fn last_wanted(want: Want, value: impl Fn(usize) -> Option<f64>) -> Option<f64> {
    match want {
        Want::Top(0) => Some(f64::INFINITY),
        Want::Top(k) => value(k - 1),
        _ => value(0),
    }
}

/// What is known of the values before any sweep.
pub struct Prospect {
    /// No list has a greater value.
    pub bound: f64,
    /// No list has a lesser value.
    pub floor: f64,
    /// How far under the bound to cut first.
    pub first_gap: f64,
    pub is_integral: bool,
    /// A sweep of so many cells costs no more than preparing for it.
    pub trivial_cells: u64,
    /// The first gaps at which a further edge opens, in order, if any are known.
    pub rungs: Vec<f64>,
}

impl Prospect {
    /// Starts at a value that some list is known to reach. Any start will do, as a trial proves itself.
    pub fn from(value: f64, is_integral: bool) -> Self {
        let floor = f64::NEG_INFINITY;
        Self { bound: value, floor, first_gap: 0.0, is_integral, trivial_cells: 1 << 10, rungs: Vec::new() }
    }
}

/// Sweeps under a cut-off, and gives the value of the last list wanted if it found as many. It is
/// refused once it has filled the given number of cells.
pub type Trial<'t> = &'t mut dyn FnMut(&mut CutOff, u64, &mut Meter<'_>) -> Fallible<Option<f64>>;

/// Each sweep should cost this many times the last, so that those that fail cost little in all.
const GROWTH: f64 = 4.0;
/// A sweep that costs this many times the last has loosened too far, and is abandoned.
const OVERSHOOT: u64 = 24;

/// Returns after a trial that lost nothing. `lanes` is what a trial costs besides its cells.
pub fn loosen(
    prospect: &Prospect,
    (work, lanes): (&mut WorkBudget, u64),
    trial: Trial<'_>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let Prospect { bound, floor, first_gap, is_integral, trivial_cells, .. } = *prospect;
    let (held, mut pace) = (meter.held(), Pace { gap: 0.0, cells: trivial_cells, factor: 2.0 });
    let (mut least, mut found, mut budget) = (bound - first_gap, f64::NEG_INFINITY, u64::MAX);
    let mut next_bound = least;
    loop {
        work.spend(lanes)?;
        meter.settle(held);
        let (mut cut_off, before) = (CutOff::new(least, is_integral), meter.fresh_cells);
        let affordable = work.lanes / work.per_state;
        let outcome = trial(&mut cut_off, budget.min(affordable), meter);
        let cells = meter.fresh_cells - before;
        work.spend(cells.saturating_mul(work.per_state))?;
        match outcome {
            Err(Fault::Refused(Reason::OverBudget)) if budget < affordable => {
                pace.factor = ((bound - least) / pace.gap).min(1e6).cbrt();
                budget = budget.saturating_mul(2);
            }
            Err(fault) => return Err(fault),
            Ok(value) => {
                if cut_off.proves(value.unwrap_or(floor)) {
                    return Ok(());
                }
                found = found.max(value.unwrap_or(found));
                next_bound = cut_off.best_dropped().unwrap_or(floor);
                pace.learn(bound - cut_off.least, cells.max(trivial_cells));
                budget = pace.cells.saturating_mul(OVERSHOOT);
            }
        }
        // Each edge that opens may double the cells, which the sweeps so far cannot foretell.
        let open = prospect.rungs.partition_point(|&rung| rung <= pace.gap);
        let widest = prospect.rungs.get(open + open / 2 + 4).map_or(f64::INFINITY, |&rung| rung);
        least = (bound - widest.min(pace.gap * pace.factor)).min(next_bound).max(found);
        if CutOff::new(least, is_integral).least >= next_bound {
            budget = u64::MAX;
        }
    }
}

/// The last sweep that finished, and how much wider the next gap should be.
struct Pace {
    gap: f64,
    cells: u64,
    factor: f64,
}

impl Pace {
    /// Takes the cells to grow as a power of the gap.
    fn learn(&mut self, gap: f64, cells: u64) {
        let growth = (cells as f64 / self.cells as f64).max(1.0);
        let fitted = (gap / self.gap).powf(GROWTH.ln() / growth.ln());
        let widest = if cells == self.cells { 1.5 * self.factor } else { self.factor * self.factor };
        *self = Self { gap, cells, factor: fitted.min(widest.max(1.5)).max(1.05) };
    }
}
