//! Keeps a run within its limits. Memory is charged before it is allocated, and work is counted
//! down so that the clock is read only now and then.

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
const QUICK_CLEANUP: Duration = Duration::from_millis(10);
const REPORTS_PER_SWEEP: usize = 100;
/// The most items copied between two looks at the limits.
const PIECE: usize = 1 << 14;

pub struct Meter<'a> {
    limits: Limits<'a>,
    fuel: isize,
    /// Absent when nobody watches, so that such a run never reads the clock.
    clock: Option<Clock>,
    held: usize,
    /// About how many small allocations there are to free.
    pub allocations: usize,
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
        Self { limits: limits.clone(), fuel: 0, clock, held: 0, allocations: 0, peak: 0, cells: 0, progress }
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
        // Giving back gigabytes takes long enough to allow for.
        let cleanup = Duration::from_nanos(self.held as u64 / 16 + self.allocations as u64 * 45);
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

    pub fn spare(&self) -> usize {
        self.limits.memory.saturating_sub(self.held)
    }

    pub fn held(&self) -> usize {
        self.held
    }

    pub fn charge(&mut self, bytes: usize) -> Fallible {
        let held = self.held.checked_add(bytes).filter(|&held| held <= self.limits.memory);
        self.held = held.ok_or(Fault::Memory)?;
        self.peak = self.peak.max(self.held);
        Ok(())
    }

    #[inline]
    pub fn release(&mut self, bytes: usize) {
        self.held = self.held.saturating_sub(bytes);
    }

    /// Gives back the room of a vector that is mostly empty.
    pub fn trim<T>(&mut self, items: &mut Vec<T>) {
        if items.capacity() / 4 > items.len() {
            let before = bytes_of(items);
            items.shrink_to_fit();
            self.release(before - bytes_of(items));
        }
    }

    pub fn free<T>(&mut self, items: Vec<T>) {
        self.release(bytes_of(&items));
    }

    /// Forgets every charge but `held`, once the tables that made them are dropped.
    pub fn settle(&mut self, held: usize) {
        (self.held, self.allocations) = (held, 0);
    }

    #[inline]
    pub fn reserve<T>(&mut self, items: &mut Vec<T>, more: usize) -> Fallible {
        if items.capacity() - items.len() < more { self.grow(items, more) } else { Ok(()) }
    }

    #[inline]
    pub fn push<T>(&mut self, items: &mut Vec<T>, item: T) -> Fallible {
        self.reserve(items, 1)?;
        items.push(item);
        Ok(())
    }

    pub fn extend<T: Clone>(&mut self, items: &mut Vec<T>, more: &[T]) -> Fallible {
        self.reserve(items, more.len())?;
        more.chunks(PIECE).try_for_each(|piece| {
            items.extend_from_slice(piece);
            self.spend(piece.len() / 64)
        })
    }

    pub fn copy<T: Clone>(&mut self, items: &[T]) -> Fallible<Vec<T>> {
        let mut copy = Vec::new();
        self.extend(&mut copy, items).map(|()| copy)
    }

    pub fn copy_each<T>(
        &mut self,
        items: &[T],
        copy: impl Fn(&T, &mut Self) -> Fallible<T>,
    ) -> Fallible<Vec<T>> {
        let mut copies = Vec::new();
        self.reserve(&mut copies, items.len())?;
        for item in items {
            copies.push(copy(item, self)?);
            self.spend(1)?;
        }
        Ok(copies)
    }

    /// Lengthens `items` to at least `len`.
    pub fn pad<T: Clone>(&mut self, items: &mut Vec<T>, len: usize, filler: T) -> Fallible {
        self.reserve(items, len.saturating_sub(items.len()))?;
        while items.len() < len {
            let piece = (len - items.len()).min(PIECE);
            items.resize(items.len() + piece, filler.clone());
            self.spend(piece / 64)?;
        }
        Ok(())
    }

    /// Doubles, but takes no more than half of what the limit leaves: other vectors grow too.
    #[cold]
    fn grow<T>(&mut self, items: &mut Vec<T>, more: usize) -> Fallible {
        let size = size_of::<T>().max(1);
        let spare = self.spare() / size / 2;
        let needed = items.len().saturating_add(more);
        let capacity = needed.max(items.capacity() + items.capacity().max(4).min(spare));
        self.charge((capacity - items.capacity()).saturating_mul(size))?;
        items.try_reserve_exact(capacity - items.len()).map_err(|_| Fault::TooLarge)
    }
}

pub fn bytes_of<T>(items: &Vec<T>) -> usize {
    if size_of::<T>() == 0 { 0 } else { items.capacity() * size_of::<T>() }
}
