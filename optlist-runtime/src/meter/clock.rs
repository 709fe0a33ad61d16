//! Keeps a run within its time limit. Nothing else reads the clock.

use crate::fault::{Fallible, Fault};
use std::time::{Duration, Instant};

const CHECK_EVERY: Duration = Duration::from_micros(200);
/// Freeing the tables counts against a time limit, by these estimates, once it stops being quick.
const QUICK_CLEANUP: Duration = Duration::from_millis(10);
const BYTES_FREED_PER_NANO: u64 = 16;
const NANOS_PER_REGISTER: u64 = 40;
/// States lie scattered among whatever the user's functions allocated, so each free misses the cache.
const NANOS_PER_HEAP_STATE: u64 = 84;

pub struct Clock {
    started: Instant,
    limit: Duration,
    checked: Duration,
}

impl Clock {
    pub fn start(limit: Duration) -> Self {
        Self { started: Instant::now(), limit, checked: Duration::ZERO }
    }

    /// Checks the time, and gives the work to do before the next check.
    pub fn pace(&mut self, stride: isize, cleanup: Duration) -> Fallible<isize> {
        let now = self.started.elapsed();
        if now + cleanup.saturating_sub(QUICK_CLEANUP) >= self.limit {
            return Err(Fault::Time);
        }
        let taken = now.saturating_sub(std::mem::replace(&mut self.checked, now));
        // Reading the clock is much of a small run, so work that is far quicker than needed earns a long stride.
        Ok(if taken < CHECK_EVERY / 64 {
            stride * 32
        } else if taken < CHECK_EVERY {
            stride * 2
        } else {
            stride / 4
        })
    }
}

pub fn cleanup(bytes: usize, registers: usize, heap_states: usize) -> Duration {
    Duration::from_nanos(
        bytes as u64 / BYTES_FREED_PER_NANO
            + registers as u64 * NANOS_PER_REGISTER
            + heap_states as u64 * NANOS_PER_HEAP_STATE,
    )
}
