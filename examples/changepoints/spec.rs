//! Where should a series be cut, so that each stretch lies closest to its own mean?

use crate::squares::Squares;
use optlist::{Block, Error, Log, Optima, optimize};

pub type Cuts<'a> = Optima<Block<'a, f64>, f64>;

pub fn with_penalty(series: &[f64], penalty: f64, least: usize) -> Result<Cuts<'_>, Error> {
    let squares = Squares::new(series);
    // Two means fit at least as well as one, so a cut costs no more than its penalty.
    optimize!(
        #[cutCostsAtMost(penalty)]
        minByMapSum(|stretch| squares.about_mean(stretch.range()) + penalty, partitions(series, least..))
    )
}

pub fn with_breaks(series: &[f64], breaks: usize, least: usize) -> Result<Cuts<'_>, Error> {
    let (squares, stretches) = (Squares::new(series), breaks.saturating_add(1));
    optimize!(minByMapSum(
        |stretch| squares.about_mean(stretch.range()),
        constraint(== stretches, length, partitions(series, least..))
    ))
}

/// For each place, the chance that a stretch starts there, given noise of this variance. A way to cut weighs
/// `exp(-cost / 2σ²)`, its likelihood, so the best is the likeliest.
pub fn break_chances(
    series: &[f64],
    (penalty, breaks): (f64, Option<usize>),
    least: usize,
    variance: f64,
) -> Result<Vec<f64>, Error> {
    let squares = Squares::new(series);
    let likelihood = |stretch: Block<'_, f64>| {
        // Every way pays for its first stretch, and leaving that out keeps a huge penalty from drowning the rest.
        let fee = if stretch.range().start == 0 { 0.0 } else { penalty };
        Log(-(squares.about_mean(stretch.range()).max(0.0) + fee) / (2.0 * variance))
    };
    let starts = match breaks {
        None => optimize!(marginalsBy(
            |(), stretch| stretch.range().start,
            weighted(likelihood, partitions(series, least..))
        )),
        Some(breaks) => optimize!(marginalsBy(|(), stretch| stretch.range().start,
            weighted(likelihood, constraint(== breaks + 1, length, partitions(series, least..))))),
    }?;
    Ok((0..series.len()).map(|place| if place == 0 { 0.0 } else { starts.get(&place) }).collect())
}
