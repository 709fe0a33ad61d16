//! Times two programs fairly.

use std::hint::black_box;
use std::time::{Duration, Instant};

const BUDGET: Duration = Duration::from_millis(1500);
const FEWEST_ROUNDS: usize = 3;

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (black_box(work()), start.elapsed())
}

/// The median times. The two take turns, so that a noisy spell hits both.
pub fn race<A, B>(one: impl Fn() -> A, other: impl Fn() -> B) -> [Duration; 2] {
    let (start, mut times) = (Instant::now(), [Vec::new(), Vec::new()]);
    while times[0].len() < FEWEST_ROUNDS || start.elapsed() < BUDGET {
        times[0].push(timed(&one).1);
        times[1].push(timed(&other).1);
    }
    times.map(|mut times| {
        times.sort();
        times[times.len() / 2]
    })
}

/// To three significant figures, or the nearest whole one.
pub fn milliseconds(time: Duration) -> String {
    let value = time.as_secs_f64() * 1000.0;
    let places = (2.0 - value.log10().floor()).clamp(0.0, 3.0) as usize;
    format!("{value:.places$}")
}
