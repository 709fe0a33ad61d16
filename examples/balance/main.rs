//! Cuts a column of loads into even runs, and prints a bar for each. The spec is in `spec.rs`.

mod spec;

use optlist_suite::command::{self, Arguments, Outcome, counted};
use optlist_suite::table::{self, Table};
use optlist_suite::{Decimal, series};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Cuts a column of loads, in their order, into runs so that the heaviest is as light as it can be.
Of the ways to do that, it shows the most even.

Usage: balance [FILE] [--runs N]

  FILE      the loads, each 0 or more
  --runs N  how many runs to make (default 4)";

const LOADS: [i128; 16] = [12, 30, 7, 22, 41, 9, 15, 15, 28, 6, 33, 18, 10, 25, 4, 19];
const LONGEST_BAR: i128 = 40;

fn main() -> ExitCode {
    command::run(&[HELP, series::HELP, table::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let count: usize = arguments.value("--runs")?.unwrap_or(4);
    let (loads, places) = series::read(&arguments, Table::scaled::<i128>)?.unwrap_or((LOADS.into(), 0));
    let shown = |units: i128| Decimal { units, places }.to_string();
    if let Some(position) = loads.iter().position(|&load| load < 0) {
        return Err(format!(
            "load {} is {}, but loads must be 0 or more",
            position + 1,
            shown(loads[position])
        )
        .into());
    }
    let total = loads.iter().try_fold(0_i128, |total, &load| total.checked_add(load));
    let total = total.filter(|total| total.checked_pow(2).is_some());
    let total = total.ok_or("the loads have too many digits to square; round them")?;
    if !(1..=loads.len()).contains(&count) {
        return Err(format!("--runs must be from 1 to the number of loads, which is {}", loads.len()).into());
    }

    let best = spec::balanced(&loads, count)?;
    let (runs, (heaviest, _)) = best.first().zip(best.score()).ok_or("there is no way to cut the loads")?;
    let width = shown(heaviest).len().max("load".len());
    writeln!(out, "{:>6} {:>6}  {:>width$}", "from", "to", "load")?;
    for run in runs {
        let (rows, load) = (run.range(), run.iter().sum::<i128>());
        let bar = "#".repeat(((load * LONGEST_BAR + heaviest / 2) / heaviest.max(1)) as usize);
        let line = format!("{:6} {:6}  {:>width$}  {bar}", rows.start + 1, rows.end, shown(load));
        writeln!(out, "{}", line.trim_end())?;
    }
    let (heaviest, total, ways) = (shown(heaviest), shown(total), counted(best.count(), "way"));
    Ok(writeln!(out, "\nHeaviest run {heaviest}, of {total} in all; {ways} to cut so evenly")?)
}
