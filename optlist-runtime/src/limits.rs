//! What a caller allows a run, and what it hears back.

use crate::stats::Stats;
use crate::tuning::Tuning;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

pub(crate) const DEFAULT_MEMORY: usize = 2 << 30;

/// Bounds on a run: the second argument of `optimize!` and `naive!`.
///
/// The macros borrow it, so one value serves many runs.
///
/// ```
/// use optlist::{Limits, optimize};
/// use std::time::Duration;
///
/// let limits = Limits::new().memory(64 << 20).time(Duration::from_secs(60));
/// assert_eq!(optimize!(maxSum(segs([2, -1, 3])), limits)?, Some(4));
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Limits<'a> {
    pub(crate) memory: usize,
    pub(crate) time: Option<Duration>,
    pub(crate) cancel: Option<CancelToken>,
    pub(crate) progress: Option<Listener<'a, Progress>>,
    pub(crate) report: Option<Listener<'a, Stats>>,
    #[cfg(feature = "tuning")]
    tuning: Tuning,
}

pub(crate) type Listener<'a, T> = Arc<Mutex<dyn FnMut(T) + Send + 'a>>;

impl<'a> Limits<'a> {
    /// 2 GiB of memory and no other bound.
    ///
    /// ```
    /// let best = optlist::optimize!(maxSum(inits([1, 2])), optlist::Limits::new());
    /// assert_eq!(best, Ok(Some(3)));
    /// ```
    pub const fn new() -> Self {
        Self {
            memory: DEFAULT_MEMORY,
            time: None,
            cancel: None,
            progress: None,
            report: None,
            #[cfg(feature = "tuning")]
            tuning: Tuning::AUTOMATIC,
        }
    }

    /// Bounds the bytes held by the tables, the trace and the result together.
    ///
    /// A run asks the allocator for at most a sixteenth more than this, plus 64 KiB. Outside that figure are:
    ///
    /// - the input, and what your functions allocate for one call;
    /// - the allocator's own overhead, such as the old block while it moves one that grows;
    /// - what a state holds on the heap beyond twice the bytes that it hashes, which is the estimate.
    ///
    /// ```
    /// use optlist::{Error, Limits, optimize};
    ///
    /// let result = optimize!(subsequences(0..100_000), Limits::new().memory(1024));
    /// assert!(matches!(result, Err(Error::MemoryLimit { .. })));
    /// ```
    pub fn memory(mut self, bytes: usize) -> Self {
        self.memory = bytes;
        self
    }

    /// Bounds the time of each run, which then overruns by about 50 ms at most. A call of your own function
    /// is never interrupted. A run that holds much memory stops early, to have time to free it.
    ///
    /// This is the only limit that reads the clock. Leave it unset on `wasm32-unknown-unknown`, where
    /// [`Instant::now`](std::time::Instant::now) panics.
    ///
    /// ```
    /// use optlist::{Error, Limits, optimize};
    /// use std::time::Duration;
    ///
    /// let limits = Limits::new().time(Duration::from_millis(1));
    /// let result = optimize!(maxSum(segs(0..2_000_000_000_i64)), limits);
    /// assert!(matches!(result, Err(Error::TimeLimit { .. })));
    /// ```
    pub fn time(mut self, duration: Duration) -> Self {
        self.time = Some(duration);
        self
    }

    /// Stops the run soon after `token`, or a clone of it, is cancelled: within a few thousand calls of
    /// your functions. If they are slow, set a [`time`](Self::time) limit too, which paces the checks by the clock.
    ///
    /// ```
    /// use optlist::{CancelToken, Error, Limits, optimize};
    ///
    /// let token = CancelToken::new();
    /// let limits = Limits::new().cancel(&token);
    /// std::thread::spawn(move || token.cancel()).join().unwrap();
    /// assert!(matches!(optimize!(segs(0..9), limits), Err(Error::Cancelled { .. })));
    /// ```
    pub fn cancel(mut self, token: &CancelToken) -> Self {
        self.cancel = Some(token.clone());
        self
    }

    /// Calls `listener` on the solving thread: as each sweep starts and ends, and now and then between.
    ///
    /// ```
    /// use optlist::{Limits, optimize};
    ///
    /// let mut last = None;
    /// optimize!(maxSum(segs(0..1000)), Limits::new().progress(|now| last = Some(now)))?;
    /// assert!(last.is_some_and(|end| end.layers_done == end.layers_total));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn progress(mut self, listener: impl FnMut(Progress) + Send + 'a) -> Self {
        self.progress = Some(Arc::new(Mutex::new(listener)));
        self
    }

    /// Calls `listener` once when a run ends without an error, whatever its outermost form.
    ///
    /// ```
    /// use optlist::{Limits, optimize};
    ///
    /// let mut cells = 0;
    /// optimize!(top(3, maxBySum(segs(0..1000))), Limits::new().report(|stats| cells = stats.cells))?;
    /// assert!(cells >= 1000);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn report(mut self, listener: impl FnMut(Stats) + Send + 'a) -> Self {
        self.report = Some(Arc::new(Mutex::new(listener)));
        self
    }
}

impl Limits<'_> {
    #[inline(always)]
    pub(crate) fn tuning(&self) -> &Tuning {
        #[cfg(feature = "tuning")]
        return &self.tuning;
        #[cfg(not(feature = "tuning"))]
        &Tuning::AUTOMATIC
    }
}

#[cfg(feature = "tuning")]
impl Tuning {
    /// The default limits, with these overrides.
    pub fn limits(self) -> Limits<'static> {
        Limits { tuning: self, ..Limits::new() }
    }
}

impl Default for Limits<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Limits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("memory", &self.memory)
            .field("time", &self.time)
            .field("cancel", &self.cancel)
            .finish_non_exhaustive()
    }
}

/// Stops a run from any thread. Clones share one flag; see [`Limits::cancel`].
///
/// ```
/// let token = optlist::CancelToken::new();
/// token.clone().cancel();
/// assert!(token.is_cancelled());
/// ```
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not yet cancelled.
    ///
    /// ```
    /// assert!(!optlist::CancelToken::new().is_cancelled());
    /// ```
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every run that watches this token, now and later.
    ///
    /// ```
    /// let token = optlist::CancelToken::new();
    /// token.cancel();
    /// assert!(optlist::optimize!(segs(0..9), optlist::Limits::new().cancel(&token)).is_err());
    /// ```
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called on this token or a clone.
    ///
    /// ```
    /// let token = optlist::CancelToken::new();
    /// assert!(!token.is_cancelled());
    /// token.cancel();
    /// assert!(token.is_cancelled());
    /// ```
    #[must_use]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far a run has come.
///
/// A run is one or more sweeps. Each goes through its layers, about one for each input element.
///
/// ```
/// let limits = optlist::Limits::new().progress(|now| {
///     eprintln!("{}/{}: {} states", now.layers_done, now.layers_total, now.live_states);
/// });
/// assert_eq!(optlist::optimize!(maxSum(segs(1..4)), limits), Ok(Some(6)));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The sweep under way, from 1. The layer counts start again with each.
    pub sweep: usize,
    /// The layers of this sweep that are finished.
    pub layers_done: usize,
    /// All the layers of this sweep.
    pub layers_total: usize,
    /// The states in the latest layer.
    pub live_states: usize,
    /// The bits of the best score and of the bound.
    pub(crate) standing: [Option<u64>; 2],
}

impl Progress {
    /// Under `anytime`, the score of the best list so far, if that is a built-in number. Each better score
    /// is reported at once. An integer past 2⁵³ is rounded.
    ///
    /// ```
    /// let mut scores = Vec::new();
    /// let limits = optlist::Limits::new().progress(|now| scores.extend(now.best_score()));
    /// let found = optlist::optimize!(anytime(maxBySum(segs([2, -1, 3]))), limits)?;
    /// drop(limits);
    /// assert_eq!((scores.last(), found.score()), (Some(&4.0), Some(4)));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn best_score(&self) -> Option<f64> {
        self.standing[0].map(f64::from_bits)
    }

    /// Under `anytime`, a score that no list betters, as [`Found::bound`](crate::Found::bound) would give now.
    ///
    /// ```
    /// let limits = optlist::Limits::new().progress(|now| assert!(now.bound().is_none_or(|bound| bound >= 4.0)));
    /// assert!(optlist::optimize!(anytime(maxBySum(segs([2, -1, 3]))), limits)?.is_proven());
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn bound(&self) -> Option<f64> {
        self.standing[1].map(f64::from_bits)
    }
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { sweep, layers_done, layers_total, live_states, .. } = *self;
        match sweep {
            0 if live_states == 0 => return f.write_str("before any table was filled"),
            0 => f.write_str("before the first layer")?,
            _ => write!(f, "after layer {layers_done} of {layers_total}")?,
        }
        write!(f, ", with {live_states} {} live", if live_states == 1 { "state" } else { "states" })
    }
}
