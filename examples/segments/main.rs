//! All the maximum-sum segments of a series. The specs are in `spec.rs`.

mod spec;

use optlist::Optima;
use optlist_suite::command::{self, Arguments, Outcome, counted};
use optlist_suite::table::{self, Table};
use optlist_suite::{Decimal, series};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Finds every contiguous run with the largest sum, or the largest mean.

Usage: segments [FILE] [--min-length N] [--max-length N] [--mean] [--dot]

  FILE            the series
  --min-length N  also find the best runs of at least N numbers
  --max-length N  also find the best runs of at most N numbers
  --mean          find only the runs with the largest mean, within the lengths if given
  --dot           print only a Graphviz picture of the best runs, within the lengths if given;
                  decimals appear as whole numbers of their last place";

const SERIES: [i128; 12] = [2, -2, 5, -1, 3, -3, 3, -9, 4, 2, -6, 1];
const SHOWN_RUNS: usize = 10;
const SHOWN_NUMBERS: usize = 12;

fn main() -> ExitCode {
    command::run(&[HELP, series::HELP, table::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let mut least: Option<usize> = arguments.value("--min-length")?;
    let mut most: Option<usize> = arguments.value("--max-length")?;
    let dot = arguments.switch("--dot");
    if least.zip(most).is_some_and(|(least, most)| least > most) {
        return Err("--min-length is above --max-length".into());
    }
    let (xs, places) = series::read(&arguments, Table::scaled)?.unwrap_or((SERIES.into(), 0));
    if arguments.operands::<1>()?.is_none() && !dot {
        writeln!(out, "Series: {}\n", listed(&xs, places))?;
        let usual = if arguments.switch("--mean") { (Some(2), None) } else { (Some(1), Some(2)) };
        (least, most) = if least.or(most).is_none() { usual } else { (least, most) };
    }

    if arguments.switch("--mean") {
        return by_mean(out, (least.unwrap_or(1), most), dot, (&xs, places));
    }
    let lengths = least.or(most).map(|_| (least.unwrap_or(0), most.unwrap_or(xs.len())));
    let free = spec::of_any_length(&xs)?;
    let bounded = lengths.map(|(least, most)| spec::of_length(least, most, &xs)).transpose()?;
    if dot {
        return Ok(write!(out, "{}", bounded.unwrap_or(free).to_dot())?);
    }
    report(out, "Any length", &free, &xs, places)?;
    if let Some((bounded, (least, _))) = bounded.zip(lengths) {
        report(out, &format!("\n{}", title(least, most)), &bounded, &xs, places)?;
    }
    Ok(())
}

fn by_mean(
    out: &mut dyn Write,
    (least, most): (usize, Option<usize>),
    dot: bool,
    (xs, places): (&[i128], u32),
) -> Outcome {
    let (best, title) = (spec::with_best_mean(least, most, xs)?, title(least, most));
    if dot {
        return Ok(write!(out, "{}", best.to_dot())?);
    }
    let Some(units) = best.score() else { return Ok(writeln!(out, "{title}: no run is that long")?) };
    let (mean, decimals) = (units / 10_f64.powi(places as i32), places as usize + 3);
    writeln!(out, "{title}: mean {mean:.decimals$}, reached by {}", counted(best.count(), "run"))?;
    list_runs(out, &best, xs, places)
}

fn title(least: usize, most: Option<usize>) -> String {
    format!("Length {least} {}", most.map_or("or more".into(), |most| format!("to {most}")))
}

fn report(out: &mut dyn Write, title: &str, best: &spec::Segments<'_>, xs: &[i128], places: u32) -> Outcome {
    let Some(units) = best.score() else { return Ok(writeln!(out, "{title}: no run is that long")?) };
    writeln!(out, "{title}: sum {}, reached by {}", Decimal { units, places }, counted(best.count(), "run"))?;
    list_runs(out, best, xs, places)
}

fn list_runs<S>(out: &mut dyn Write, best: &Optima<&i128, S>, xs: &[i128], places: u32) -> Outcome {
    for run in best.iter().take(SHOWN_RUNS) {
        match run.first().map(|first| index_in(xs, first)) {
            Some(start) => {
                let end = start + run.len();
                writeln!(out, "  positions {} to {end}: {}", start + 1, listed(&xs[start..end], places))?;
            }
            None => writeln!(out, "  the empty run")?,
        }
    }
    if best.iter().nth(SHOWN_RUNS).is_some() {
        writeln!(out, "  ...")?;
    }
    Ok(())
}

/// A result holds references into the input, so an element's address tells its place.
fn index_in(xs: &[i128], element: &i128) -> usize {
    (std::ptr::from_ref(element).addr() - xs.as_ptr().addr()) / size_of::<i128>()
}

fn listed(xs: &[i128], places: u32) -> String {
    let shown: Vec<_> =
        xs.iter().take(SHOWN_NUMBERS).map(|&units| Decimal { units, places }.to_string()).collect();
    shown.join(" ") + if xs.len() > SHOWN_NUMBERS { " ..." } else { "" }
}
