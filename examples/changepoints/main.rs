//! Cuts a series into level stretches, and plots them. The specs are in `spec.rs`.

mod plot;
mod spec;
mod squares;

use optlist_suite::command::{self, Arguments, Outcome, counted};
use optlist_suite::series;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

const HELP: &str = "\
Cuts a series into level stretches by least squares, and plots them.

Usage: changepoints [FILE] [--penalty X | --breaks N] [--min-length N] [--svg PATH]

  FILE            one number a line
  --penalty X     how much a break must lower the sum of squares (default: judged from the noise)
  --breaks N      make exactly N breaks
  --min-length N  the fewest numbers in a stretch (default 2)
  --svg PATH      where the plot goes (default: beside this program)";

/// Leaves room to square and add.
const LARGEST: f64 = 1e100;

fn main() -> ExitCode {
    command::run(HELP, run)
}

fn run(mut arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let penalty: Option<f64> = arguments.value("--penalty")?;
    let breaks: Option<usize> = arguments.value("--breaks")?;
    let least: usize = arguments.value("--min-length")?.unwrap_or(2);
    let svg: Option<PathBuf> = arguments.value("--svg")?;
    let series =
        arguments.operands()?.map_or_else(|| Ok(noisy_steps()), |[file]| series::read_floats(file))?;
    if let Some(huge) = series.iter().find(|value| value.abs() > LARGEST) {
        return Err(format!("{huge:e} is too large to square; rescale the series").into());
    }

    let best = match (penalty, breaks) {
        (Some(_), Some(_)) => return Err("give --penalty or --breaks, not both".into()),
        (Some(penalty), _) if !(0.0..f64::INFINITY).contains(&penalty) => {
            return Err("--penalty must be finite, and 0 or more".into());
        }
        (_, Some(breaks)) => spec::with_breaks(&series, breaks, least)?,
        (_, None) => spec::with_penalty(&series, penalty.unwrap_or_else(|| usual_penalty(&series)), least)?,
    };
    let stretches = best.first().ok_or_else(|| {
        let wanted = counted(breaks.unwrap_or(0) as u128, "break");
        format!(
            "the series is too short for {wanted} and --min-length {least}: its length is {}",
            series.len()
        )
    })?;
    let levels: Vec<_> = stretches.iter().map(|stretch| (stretch.range(), mean(stretch))).collect();
    let svg = svg.map_or_else(|| std::env::current_exe().map(|program| program.with_extension("svg")), Ok)?;
    plot::save(&svg, &series, &levels)?;

    let squares = squares::Squares::new(&series);
    let residual: f64 = stretches.iter().map(|stretch| squares.about_mean(stretch.range())).sum();
    let places = places_for(residual / series.len() as f64);
    writeln!(out, "{:>6} {:>6} {:>16}", "from", "to", "mean")?;
    for (stretch, mean) in &levels {
        writeln!(out, "{:6} {:6} {mean:16.places$}", stretch.start + 1, stretch.end)?;
    }
    let breaks = counted(levels.len() as u128 - 1, "break");
    writeln!(out, "\n{breaks}, sum of squares {residual:.*}", places_for(residual * residual))?;
    Ok(writeln!(out, "Plot: {}", svg.display())?)
}

fn mean(values: &[f64]) -> f64 {
    values[0] + values.iter().map(|value| value - values[0]).sum::<f64>() / values.len() as f64
}

/// Enough decimal places to show three digits of the root of `variance`.
fn places_for(variance: f64) -> usize {
    if variance > 0.0 { (2.0 - variance.sqrt().log10().floor()).max(0.0) as usize } else { 3 }
}

/// 3 σ² ln n. The noise σ comes from the median step between neighbours, which a few breaks cannot sway.
fn usual_penalty(series: &[f64]) -> f64 {
    const MEDIAN_STEP_PER_SIGMA: f64 = 0.954;
    let mut steps: Vec<f64> = series.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
    steps.sort_by(f64::total_cmp);
    let variance = match steps.get(steps.len() / 2) {
        Some(&median) if median > 0.0 => (median / MEDIAN_STEP_PER_SIGMA).powi(2),
        _ => steps.iter().map(|step| step * step).sum::<f64>() / (2 * series.len()) as f64,
    };
    // Above 0, so that a constant series stays whole.
    (3.0 * variance * (series.len() as f64).ln()).max(f64::MIN_POSITIVE)
}

fn noisy_steps() -> Vec<f64> {
    let levels = [(10.0, 40), (14.0, 25), (8.0, 35), (11.0, 50)];
    let steps = levels.into_iter().flat_map(|(level, length)| std::iter::repeat_n(level, length));
    steps.zip(0..).map(|(level, index)| level + 1.5 * f64::from(index * index).sin()).collect()
}
