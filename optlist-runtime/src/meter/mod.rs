//! Keeps a run within its limits. Work is counted down, so that they are checked only now and then.

mod clock;
mod memory;

use crate::advice::{Generator, Situation};
use crate::error::Error;
use crate::fault::{Fallible, Fault};
use crate::limits::{CancelToken, Limits, Listener, Progress};
use crate::stats::{Stats, TableKind};
use crate::tuning::Tuning;
use clock::Clock;
use smallvec::SmallVec;
use std::sync::PoisonError;

/// The most work between two checks. A unit is about one call of a user's function.
const LONGEST_STRIDE: isize = 1024;
const REPORTS_PER_SWEEP: usize = 100;
const MOST_CHECKS_PER_REPORT: usize = 1024;

pub struct Meter<'a> {
    limits: Limits<'a>,
    fuel: isize,
    /// The work between two checks. Absent when nobody watches.
    stride: Option<isize>,
    /// The work up to the last check, and how much there may be.
    work: u64,
    work_limit: u64,
    /// Whether a limit ended `anytime`'s search.
    pub is_cut_short: bool,
    /// How many forks the winners may have beyond a few for each layer, if the pass has a better way for more.
    pub room_for_ties: Option<usize>,
    /// Present only under a time limit, as some targets have no clock to read.
    clock: Option<Clock>,
    held: usize,
    /// The small allocations that there are to free.
    pub registers: usize,
    pub heap_states: usize,
    pub situation: Situation,
    /// The edges and the states that a bound ruled out.
    pub pruned: (u64, u64),
    /// The promise that `naive!` last tested.
    promise: &'static str,
    /// The vertex whose parent is wrong.
    vertex: usize,
    peak: usize,
    cells: u64,
    /// The cells that were filled for the first time, which do not depend on the memory limit.
    pub fresh_cells: u64,
    progress: Progress,
    reported_layer: usize,
    checks_since_report: usize,
}

impl<'a> Meter<'a> {
    pub fn new(limits: &Limits<'a>) -> Self {
        let watched = limits.time.is_some() || limits.cancel.is_some() || limits.progress.is_some();
        Self {
            limits: limits.clone(),
            fuel: if watched { 0 } else { isize::MAX },
            stride: watched.then_some(1),
            work: 0,
            work_limit: u64::MAX,
            is_cut_short: false,
            room_for_ties: None,
            clock: limits.time.map(Clock::start),
            held: 0,
            registers: 0,
            heap_states: 0,
            situation: Situation::default(),
            pruned: (0, 0),
            promise: "",
            vertex: 0,
            peak: 0,
            cells: 0,
            fresh_cells: 0,
            progress: Progress::default(),
            reported_layer: 0,
            checks_since_report: 0,
        }
    }

    /// Runs `work` for a method that takes no limits, and so fails as a `Vec` does when it cannot grow.
    pub fn unlimited<T>(work: impl FnOnce(&mut Meter<'_>) -> Fallible<T>) -> T {
        work(&mut Meter::new(&Limits::new().memory(usize::MAX))).expect("capacity overflow")
    }

    #[inline]
    pub fn tuning(&self) -> &Tuning {
        self.limits.tuning()
    }

    pub fn memory_limit(&self) -> usize {
        self.limits.memory
    }

    pub fn stats(&self, table: TableKind) -> Stats {
        let (pruned_edges, pruned_states) = self.pruned;
        Stats { table, cells: self.cells, peak_bytes: self.peak, pruned_edges, pruned_states }
    }

    /// Ends a run that had no error.
    pub fn finish(&self, table: TableKind) {
        tell(self.limits.report.as_ref(), self.stats(table));
    }

    #[cold]
    pub fn explain(&self, fault: Fault) -> Error {
        let (at, situation) = (self.progress, self.situation);
        match fault {
            Fault::Overflow => Error::Overflow { at },
            Fault::NotANumber => Error::NotANumber { at },
            Fault::Negative => Error::Negative { at },
            Fault::Memory => Error::MemoryLimit { limit: self.limits.memory, at, situation },
            Fault::Time => Error::TimeLimit { limit: self.limits.time.unwrap_or_default(), at, situation },
            Fault::TooLarge
            | Fault::Impure
            | Fault::Refused(_)
            | Fault::Spent
            | Fault::Crowded
            | Fault::Exhausted => Error::TooLarge { at, situation },
            Fault::Cancelled => Error::Cancelled { at },
            Fault::Cycle => Error::Cycle { is_of_rules: situation.generator == Generator::Derivations },
            Fault::BrokenPromise => Error::BrokenPromise { promise: self.promise },
            Fault::NotATree => Error::NotATree { vertex: self.vertex },
            Fault::ForeignSet => Error::ForeignSet {},
        }
    }

    pub fn require(&mut self, promise: &'static str, holds: bool) -> Fallible {
        self.promise = promise;
        if holds { Ok(()) } else { Err(Fault::BrokenPromise) }
    }

    pub fn not_a_tree(&mut self, vertex: usize) -> Fault {
        self.vertex = vertex;
        Fault::NotATree
    }

    pub fn begin_sweep(&mut self, layers_total: usize) -> Fallible {
        let sweep = self.progress.sweep + 1;
        self.progress = Progress { sweep, layers_done: 0, layers_total, live_states: 1, ..self.progress };
        self.situation.has_swept = true;
        self.report();
        self.expect_slow_work();
        self.spend(1)
    }

    /// A layer that is swept again from a checkpoint does not move the progress back.
    #[inline]
    pub fn finish_layers(&mut self, last: usize, cells: usize, live_states: usize) {
        self.cells += cells as u64;
        self.fresh_cells += if last > self.progress.layers_done { cells as u64 } else { 0 };
        self.progress.layers_done = self.progress.layers_done.max(last);
        self.progress.live_states = live_states;
    }

    /// For a search, which keeps all the states that it has met.
    #[inline]
    pub fn note_live(&mut self, states: usize) {
        self.progress.live_states = self.progress.live_states.max(states);
    }

    pub fn cancel_token(&self) -> Option<CancelToken> {
        self.limits.cancel.clone()
    }

    /// For work that is not a sweep.
    pub fn count_cells(&mut self, cells: usize) {
        self.cells += cells as u64;
        self.fresh_cells += cells as u64;
    }

    /// The next units of work may take far longer than the last ones did.
    pub fn expect_slow_work(&mut self) {
        if self.stride.is_some() {
            (self.work, self.stride, self.fuel) = (self.work(), Some(1), 0);
        }
    }

    /// Counts the work from now on, even if nobody watches.
    pub fn count_work(&mut self) {
        (self.stride, self.fuel) = (Some(1), 0);
    }

    pub fn work(&self) -> u64 {
        self.work + self.stride.map_or(0, |stride| stride.abs_diff(self.fuel) as u64)
    }

    /// Allows only so much more work, or any. Past that, work ends as [`Fault::Spent`].
    pub fn limit_work(&mut self, work: Option<u64>) {
        self.work_limit = work.map_or(u64::MAX, |work| work.saturating_add(self.work()));
    }

    pub fn with_work_limit<T>(
        &mut self,
        work_limit: u64,
        work: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<T> {
        self.limit_work(Some(work_limit));
        let outcome = work(self);
        self.limit_work(None);
        outcome
    }

    /// Lets `work` finish, even if that overdraws the work limit.
    #[inline]
    pub fn without_work_limit(&mut self, work: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        let work_limit = std::mem::replace(&mut self.work_limit, u64::MAX);
        let outcome = work(self);
        self.work_limit = work_limit;
        outcome.and(if self.work > work_limit { Err(Fault::Spent) } else { Ok(()) })
    }

    /// Reports the best score so far, and a bound on it.
    pub fn announce(&mut self, score: Option<f64>, bound: Option<f64>) {
        self.progress.standing = [score, bound].map(|number| number.map(f64::to_bits));
        self.report();
    }

    pub fn bound(&self) -> Option<f64> {
        self.progress.bound()
    }

    /// How much work to do before the next [`spend`](Self::spend).
    #[inline]
    pub fn allowance(&self) -> usize {
        self.fuel.clamp(1, 4 * LONGEST_STRIDE) as usize
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Fallible {
        self.fuel -= work as isize;
        if self.fuel <= 0 { self.refuel() } else { Ok(()) }
    }

    /// Visits the items, at a unit of work each.
    #[inline]
    pub fn each<T>(&mut self, items: impl IntoIterator<Item = T>, mut visit: impl FnMut(T)) -> Fallible {
        for item in items {
            visit(item);
            self.spend(1)?;
        }
        Ok(())
    }

    #[cold]
    fn refuel(&mut self) -> Fallible {
        let Some(stride) = self.stride else {
            self.fuel = isize::MAX;
            return Ok(());
        };
        (self.work, self.fuel) = (self.work(), stride);
        if self.work > self.work_limit {
            return Err(Fault::Spent);
        }
        if self.limits.cancel.as_ref().is_some_and(|token| token.is_cancelled()) {
            return Err(Fault::Cancelled);
        }
        let stride = match &mut self.clock {
            Some(clock) => clock.pace(stride, clock::cleanup(self.held, self.registers, self.heap_states))?,
            // However slow the work, a stride stays a small part of what has been done.
            None => stride + stride / 32 + 1,
        };
        self.fuel = stride.clamp(1, LONGEST_STRIDE);
        self.stride = Some(self.fuel);
        self.checks_since_report += 1;
        let layers = self.progress.layers_done.saturating_sub(self.reported_layer);
        if layers > self.progress.layers_total / REPORTS_PER_SWEEP
            || self.checks_since_report >= MOST_CHECKS_PER_REPORT
        {
            self.report();
        }
        Ok(())
    }

    pub fn report(&mut self) {
        (self.reported_layer, self.checks_since_report) = (self.progress.layers_done, 0);
        tell(self.limits.progress.as_ref().filter(|_| self.progress.sweep > 0), self.progress);
    }
}

fn tell<T>(listener: Option<&Listener<'_, T>>, news: T) {
    if let Some(listener) = listener {
        listener.lock().unwrap_or_else(PoisonError::into_inner)(news);
    }
}

pub fn bytes_of<T>(items: &Vec<T>) -> usize {
    if size_of::<T>() == 0 { 0 } else { items.capacity() * size_of::<T>() }
}

/// What a small vector has taken beyond its own room.
pub fn spilt_bytes<T>(items: &SmallVec<[T; 1]>) -> usize {
    items.capacity().saturating_sub(1).saturating_mul(size_of::<T>())
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    #[test]
    fn only_a_time_limit_starts_the_clock() {
        let limits = Limits::new().cancel(&CancelToken::new()).progress(|_| {});
        assert!(Meter::new(&limits).clock.is_none());
        assert!(Meter::new(&limits.time(Duration::MAX)).clock.is_some());
    }
}
