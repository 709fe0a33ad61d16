//! Keeps a run within its limits. Work is counted down, so that the clock is read only now and then.

mod memory;

pub use memory::bytes_of;

use crate::error::{Error, Fallible, Fault};
use crate::limits::{Limits, Progress};
use crate::stats::{Stats, TableKind};
use crate::tuning::Tuning;
use std::sync::PoisonError;
use std::time::{Duration, Instant};

/// The most work between two looks at the clock. A unit is about one call of a user's function.
const LONGEST_STRIDE: isize = 1024;
const CHECK_EVERY: Duration = Duration::from_micros(200);
const REPORT_EVERY: Duration = Duration::from_millis(50);
/// Freeing the tables counts against a time limit, by these estimates, once it stops being quick.
const QUICK_CLEANUP: Duration = Duration::from_millis(10);
const BYTES_FREED_PER_NANO: u64 = 16;
const NANOS_PER_REGISTER: u64 = 40;
/// States lie scattered among whatever the user's functions allocated, so each free misses the cache.
const NANOS_PER_HEAP_STATE: u64 = 84;
const REPORTS_PER_SWEEP: usize = 100;

pub struct Meter<'a> {
    limits: Limits<'a>,
    fuel: isize,
    /// Absent when nobody watches, so that such a run never reads the clock.
    clock: Option<Clock>,
    held: usize,
    /// The small allocations that there are to free.
    pub registers: usize,
    pub heap_states: usize,
    peak: usize,
    cells: u64,
    progress: Progress,
}

struct Clock {
    started: Instant,
    stride: isize,
    checked: Duration,
    reported: Duration,
    reported_layer: usize,
}

impl<'a> Meter<'a> {
    pub fn new(limits: &Limits<'a>) -> Self {
        let watched = limits.time.is_some() || limits.cancel.is_some() || limits.progress.is_some();
        let clock = watched.then(|| Clock {
            started: Instant::now(),
            stride: 1,
            checked: Duration::ZERO,
            reported: Duration::ZERO,
            reported_layer: 0,
        });
        let progress = Progress::default();
        Self {
            limits: limits.clone(),
            fuel: 0,
            clock,
            held: 0,
            registers: 0,
            heap_states: 0,
            peak: 0,
            cells: 0,
            progress,
        }
    }

    /// Runs `work` for a method that takes no limits, and so fails as a `Vec` does when it cannot grow.
    pub fn unlimited<T>(work: impl FnOnce(&mut Meter<'_>) -> Fallible<T>) -> T {
        work(&mut Meter::new(&Limits::new().memory(usize::MAX))).expect("capacity overflow")
    }

    pub fn tuning(&self) -> Tuning {
        self.limits.tuning
    }

    pub fn memory_limit(&self) -> usize {
        self.limits.memory
    }

    pub fn stats(&self, table: TableKind) -> Stats {
        Stats { table, cells: self.cells, peak_bytes: self.peak }
    }

    pub fn explain(&self, fault: Fault) -> Error {
        let at = self.progress;
        match fault {
            Fault::Overflow => Error::Overflow { at },
            Fault::NotANumber => Error::NotANumber { at },
            Fault::Memory => Error::MemoryLimit { limit: self.limits.memory, at },
            Fault::Time => Error::TimeLimit { limit: self.limits.time.unwrap_or_default(), at },
            Fault::TooLarge | Fault::Unsuited => Error::TooLarge { at },
            Fault::Cancelled => Error::Cancelled { at },
            Fault::ForeignSet => Error::ForeignSet {},
        }
    }

    pub fn begin_sweep(&mut self, layers_total: usize) -> Fallible {
        let sweep = self.progress.sweep + 1;
        self.progress = Progress { sweep, layers_done: 0, layers_total, live_states: 1 };
        self.report();
        self.expect_slow_work();
        self.spend(1)
    }

    /// A layer that is swept again from a checkpoint does not move the progress back.
    #[inline]
    pub fn finish_layers(&mut self, last: usize, cells: usize, live_states: usize) {
        self.cells += cells as u64;
        self.progress.layers_done = self.progress.layers_done.max(last);
        self.progress.live_states = live_states;
    }

    /// The next units of work may take far longer than the last ones did.
    pub fn expect_slow_work(&mut self) {
        if let Some(clock) = &mut self.clock {
            (clock.stride, self.fuel) = (1, 0);
        }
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

    #[cold]
    fn refuel(&mut self) -> Fallible {
        let Some(clock) = &mut self.clock else {
            self.fuel = isize::MAX;
            return Ok(());
        };
        if self.limits.cancel.as_ref().is_some_and(|token| token.is_cancelled()) {
            return Err(Fault::Cancelled);
        }
        let now = clock.started.elapsed();
        let cleanup = Duration::from_nanos(
            self.held as u64 / BYTES_FREED_PER_NANO
                + self.registers as u64 * NANOS_PER_REGISTER
                + self.heap_states as u64 * NANOS_PER_HEAP_STATE,
        );
        if self.limits.time.is_some_and(|limit| now + cleanup.saturating_sub(QUICK_CLEANUP) >= limit) {
            return Err(Fault::Time);
        }
        let hasty = now - clock.checked < CHECK_EVERY;
        clock.stride = if hasty { clock.stride * 2 } else { clock.stride / 4 };
        clock.stride = clock.stride.clamp(1, LONGEST_STRIDE);
        (clock.checked, self.fuel) = (now, clock.stride);
        let layers = self.progress.layers_done.saturating_sub(clock.reported_layer);
        if layers > self.progress.layers_total / REPORTS_PER_SWEEP || now - clock.reported >= REPORT_EVERY {
            self.report();
        }
        Ok(())
    }

    pub fn report(&mut self) {
        if let (Some(clock), Some(listener)) = (&mut self.clock, &self.limits.progress)
            && self.progress.sweep > 0
        {
            (clock.reported, clock.reported_layer) = (clock.checked, self.progress.layers_done);
            listener.lock().unwrap_or_else(PoisonError::into_inner)(self.progress);
        }
    }
}
