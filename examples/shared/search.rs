//! What the examples that use `anytime` share: `--seconds`, a line that follows the search, and the gap.

use indicatif::{ProgressBar, ProgressStyle};
use optlist::{Error, Found, Limits};
use optlist_suite::Decimal;
use optlist_suite::command::{Arguments, Outcome};
use std::time::Duration;

/// Writes a score as the input would.
pub type Unscale<'u> = &'u (dyn Fn(i64) -> Decimal + Sync);

pub fn seconds(arguments: &Arguments) -> Outcome<Option<Duration>> {
    let duration = |seconds: f64| Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero());
    let seconds = arguments.value("--seconds")?;
    seconds
        .map(|seconds| duration(seconds).ok_or("--seconds must be above 0, and under 1e19".into()))
        .transpose()
}

/// Runs a search for `time` at most. Its line is drawn only on a terminal, and clears itself when dropped.
pub fn watch<X>(
    time: Duration,
    unscale: Unscale<'_>,
    search: impl FnOnce(&Limits<'_>) -> Result<Found<X, i64>, Error>,
) -> Outcome<Found<X, i64>> {
    let line =
        ProgressBar::no_length().with_style(ProgressStyle::with_template("{spinner} {elapsed} {msg}")?);
    let limits = Limits::new().time(time).progress(|now| {
        let [score, bound] = [now.best_score(), now.bound()].map(|number| number.map(|number| number as i64));
        line.set_message(score.map_or("nothing found yet".into(), |score| {
            format!("best so far {}, {}", unscale(score), gap(score, bound, unscale))
        }));
    });
    Ok(search(&limits)?)
}

/// Whether the score is proven, or else how much may be left to gain.
pub fn standing<X: Clone>(found: &Found<X, i64>, unscale: Unscale<'_>) -> String {
    match found.score() {
        Some(score) if !found.is_proven() => format!("not proven: {}", gap(score, found.bound(), unscale)),
        _ => "proven best".into(),
    }
}

fn gap(score: i64, bound: Option<i64>, unscale: Unscale<'_>) -> String {
    let Some(bound) = bound else { return "no bound is known".into() };
    // Measured against the larger, it is finite at a score of 0.
    let percent =
        100.0 * score.abs_diff(bound) as f64 / score.unsigned_abs().max(bound.unsigned_abs()).max(1) as f64;
    let places = if percent > 0.0 { (1.0 - percent.log10().floor()).max(1.0) as usize } else { 0 };
    format!("the bound is {}, a gap of {percent:.places$}%", unscale(bound))
}

/// The list and its score. `impossible` is the message if there is proven to be none.
pub fn best<X: Clone>(found: &Found<X, i64>, impossible: &str) -> Outcome<(Vec<X>, i64)> {
    let unfinished = "the search met its limit of time or memory with nothing found; try more --seconds";
    Ok(found.list().zip(found.score()).ok_or(if found.is_proven() { impossible } else { unfinished })?)
}
