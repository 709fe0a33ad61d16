//! Cuts a series into level stretches, and plots them. The specs are in `spec.rs`.

mod axis;
mod plot;
mod spec;
mod squares;

use optlist_suite::command::{self, Arguments, Outcome, counted};
use optlist_suite::series;
use optlist_suite::table::{self, Table};
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

const HELP: &str = "\
Cuts a series into level stretches by least squares, and plots them.

Usage: changepoints [FILE] [--penalty X | --breaks N] [--min-length N] [--chances] [--svg PATH]

  FILE            the series
  --penalty X     how much a break must lower the sum of squares (default: judged from the noise)
  --breaks N      make exactly N breaks
  --min-length N  the fewest numbers in a stretch (default 2)
  --chances       also plot the chance of a break at each place; its time grows as the length squared
  --svg PATH      where the plot goes (default: beside this program)";

/// These leave room to square and add.
const LARGEST: f64 = 1e140;
const SMALLEST: f64 = 1e-140;

fn main() -> ExitCode {
    command::run(&[HELP, series::HELP, table::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let penalty: Option<f64> = arguments.value("--penalty")?;
    let breaks: Option<usize> = arguments.value("--breaks")?;
    let least: usize = arguments.value("--min-length")?.unwrap_or(2);
    let svg: Option<PathBuf> = arguments.value("--svg")?;
    let series = series::read(&arguments, Table::floats)?.unwrap_or_else(noisy_steps);
    if let Some(huge) = series.iter().find(|value| value.abs() > LARGEST) {
        return Err(format!("{huge:e} is too large to square; rescale the series").into());
    }
    let spread = series.iter().map(|value| (value - series[0]).abs()).fold(0.0, f64::max);
    if spread > 0.0 && spread < SMALLEST {
        return Err(format!("a spread of {spread:e} is too small to square; rescale the series").into());
    }

    let penalty = match (penalty, breaks) {
        (Some(_), Some(_)) => return Err("give --penalty or --breaks, not both".into()),
        (Some(penalty), _) if !(0.0..f64::INFINITY).contains(&penalty) => {
            return Err("--penalty must be finite, and 0 or more".into());
        }
        (_, Some(_)) => 0.0,
        (_, None) => penalty.unwrap_or_else(|| usual_penalty(&series)),
    };
    let best = match breaks {
        Some(breaks) => spec::with_breaks(&series, breaks, least)?,
        None => spec::with_penalty(&series, penalty, least)?,
    };
    let stretches = best.first().ok_or_else(|| {
        let wanted = counted(breaks.unwrap_or(0) as u128, "break");
        format!(
            "the series is too short for {wanted} and --min-length {least}: its length is {}",
            series.len()
        )
    })?;
    let levels: Vec<_> = stretches.iter().map(|stretch| (stretch.range(), mean(stretch))).collect();
    let squares = squares::Squares::new(&series);
    let residual: f64 = stretches.iter().map(|stretch| squares.about_mean(stretch.range())).sum();
    let noise = (residual / series.len() as f64).sqrt();
    // A perfect fit has no noise to judge by, and makes its breaks certain.
    let variance = noise.max(spread * 1e-9).powi(2).max(f64::MIN_POSITIVE * 1e-9);
    let chances = arguments
        .switch("--chances")
        .then(|| spec::break_chances(&series, (penalty, breaks), least, variance));
    let chances = chances.transpose()?;
    let svg = optlist_suite::picture::save(svg, &plot::draw(&series, &levels, chances.as_deref())?)?;

    let heading = if chances.is_some() { "  chance of this start" } else { "" };
    writeln!(out, "{:>6} {:>6} {:>16}{heading}", "from", "to", "mean")?;
    for (stretch, mean) in &levels {
        let chance = chances
            .as_ref()
            .filter(|_| stretch.start > 0)
            .map(|chances| format!("  {:.3}", chances[stretch.start]));
        writeln!(
            out,
            "{:6} {:6} {:>16}{}",
            stretch.start + 1,
            stretch.end,
            rounded(*mean, noise),
            chance.unwrap_or_default()
        )?;
    }
    let breaks = counted(levels.len() as u128 - 1, "break");
    writeln!(out, "\n{breaks}, sum of squares {}", rounded(residual, residual))?;
    Ok(writeln!(out, "Plot: {}", svg.display())?)
}

fn mean(values: &[f64]) -> f64 {
    values[0] + values.iter().map(|value| value - values[0]).sum::<f64>() / values.len() as f64
}

/// `value` to the place of the third digit of `precision`, with an exponent if it would be too long.
fn rounded(value: f64, precision: f64) -> String {
    let decade = |number: f64| number.abs().log10().floor();
    let precision = if precision > 0.0 { precision } else { value.abs().min(0.1) };
    let places = if precision > 0.0 { 2.0 - decade(precision) } else { 3.0 };
    if value.abs() >= 1e17 || value != 0.0 && value.abs() < 1e-9 && places > 12.0 {
        return format!("{value:.*e}", (decade(value) + places).clamp(2.0, 14.0) as usize);
    }
    format!("{value:.*}", places.clamp(0.0, 24.0) as usize)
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
