//! The posterior chance of a change of mean at each of 5,000 readings, in regimes of at most 200.
use super::{Rng, limits};
use optlist::{Error, Log, optimize};
use std::ops::Range;

const LONGEST: usize = 200;

pub struct Series {
    readings: Vec<f64>,
    totals: Vec<f64>,
    /// For each length, the log prior of a regime and the part of its evidence that no reading changes.
    priors: Vec<f64>,
}

impl Series {
    /// The log weight of a regime with unit noise round a standard normal mean.
    fn evidence(&self, regime: Range<usize>) -> f64 {
        let sum = self.totals[regime.end] - self.totals[regime.start];
        self.priors[regime.len()] + sum * sum / (2 * regime.len() + 2) as f64
    }
}

pub fn input(rng: &mut Rng) -> Series {
    let (mut readings, mut totals, mut mean) = (vec![], vec![0.0], 0.0);
    for i in 0..5000 {
        if rng.below(60) == 0 {
            mean = 4.0 * rng.unit() - 2.0;
        }
        readings.push(mean + (0..12).map(|_| rng.unit()).sum::<f64>() - 6.0);
        totals.push(totals[i] + readings[i]);
    }
    let priors = (0..=LONGEST).map(|length| -4.0 - 0.5 * (length as f64).ln_1p()).collect();
    Series { readings, totals, priors }
}

/// The expected sum of the places where regimes start.
pub fn spec(series: &Series) -> Result<f64, Error> {
    let starts = optimize!(
        marginalsBy(
            |_, regime| regime.range().start,
            weighted(|regime| Log(series.evidence(regime.range())), partitions(&series.readings, ..=LONGEST))
        ),
        limits()
    )?;
    Ok((0..series.readings.len()).map(|i| i as f64 * starts.get(&i)).sum())
}

pub fn by_hand(series: &Series) -> f64 {
    let n = series.readings.len();
    let (mut before, mut after, mut terms) = (vec![0.0; n + 1], vec![0.0; n + 1], vec![]);
    for end in 1..=n {
        terms.clear();
        terms.extend(
            (end.saturating_sub(LONGEST)..end).map(|start| before[start] + series.evidence(start..end)),
        );
        before[end] = log_sum(&terms);
    }
    for start in (0..n).rev() {
        terms.clear();
        terms
            .extend((start + 1..=n.min(start + LONGEST)).map(|end| after[end] + series.evidence(start..end)));
        after[start] = log_sum(&terms);
    }
    (0..n).map(|i| i as f64 * (before[i] + after[i] - after[0]).exp()).sum()
}

fn log_sum(terms: &[f64]) -> f64 {
    let most = terms.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    most + terms.iter().map(|term| (term - most).exp()).sum::<f64>().ln()
}
