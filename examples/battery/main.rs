//! Runs a battery against hourly prices, and weighs profit against wear. The specs are in `spec.rs`.

mod spec;

use optlist_suite::command::{self, Arguments, Outcome};
use optlist_suite::table::{self, Table};
use optlist_suite::{Decimal, series};
use spec::{Action, Hour};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Plans when a battery should charge, hold or discharge. It starts empty and holding,
and moves one unit of energy an hour. Wear is the hours spent charging or discharging.

Usage: battery [FILE] [--capacity N] [--switches N]

  FILE          the price of a unit in each hour
  --capacity N  the units that the battery holds (default 4)
  --switches N  the most changes from one action to another (default 8)";

const PRICES: [i128; 24] =
    [42, 35, 31, 29, 30, 38, 61, 88, 95, 72, 51, 34, 18, -4, 12, 33, 64, 110, 128, 117, 86, 67, 55, 46];

const SHOWN_HOURS: usize = 48;

fn main() -> ExitCode {
    command::run(&[HELP, series::HELP, table::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let capacity: u32 = arguments.value("--capacity")?.unwrap_or(4);
    let switches: u32 = arguments.value("--switches")?.unwrap_or(8);
    let (prices, places) = series::read(&arguments, Table::scaled)?.unwrap_or((PRICES.into(), 0));
    let money = |units: i128| Decimal { units, places };
    let allowed = spec::allowed(&prices, capacity, switches)?;
    let best = spec::most_profitable(&allowed)?;
    let front = spec::profit_against_wear(&allowed)?.front();

    let mut stored = 0;
    writeln!(out, "hour    price  action     stored")?;
    for (hour, (&price, action)) in (1..).zip(best.first().unwrap_or_default()) {
        stored += action as isize;
        let gauge = "#".repeat(stored.unsigned_abs());
        let row = format!("{hour:4} {:8}  {:10} {gauge}", money(price), format!("{action:?}").to_lowercase());
        writeln!(out, "{}", row.trim_end())?;
    }
    let (profit, wear) = best.score().unwrap_or_default();
    writeln!(out, "\nBest profit {}, with wear {wear}", money(profit))?;

    writeln!(out, "\nwear   profit  plan (+ charge, . hold, - discharge)")?;
    for ((profit, wear), plans) in front {
        writeln!(out, "{wear:4} {:8}  {}", money(profit), strip(&plans.first().unwrap_or_default()))?;
    }
    Ok(())
}

fn strip(plan: &[Hour<'_>]) -> String {
    let sign = |&(_, action): &Hour<'_>| match action {
        Action::Charge => '+',
        Action::Hold => '.',
        Action::Discharge => '-',
    };
    let shown: String = plan.iter().take(SHOWN_HOURS).map(sign).collect();
    if plan.len() > SHOWN_HOURS { shown + " (and on)" } else { shown }
}
