//! Runs a battery against hourly prices, and weighs profit against wear. The specs are in `spec.rs`.

mod front;
mod spec;

use optlist_suite::command::{self, Arguments, Outcome};
use optlist_suite::table::{self, Table};
use optlist_suite::{Decimal, series};
use spec::{Action, Battery, Hour};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Plans when a battery should charge, hold or discharge. It starts empty and holding,
and moves one unit of energy an hour. Wear is the hours spent charging or discharging.

Usage: battery [FILE] [--capacity N] [--switches N] [--whole-front]

  FILE           the price of a unit in each hour
  --capacity N   the units that the battery holds (default 4)
  --switches N   the most changes from one action to another (default 8)
  --whole-front  list the best profit for every amount of wear, however long that takes";

const PRICES: [i128; 24] =
    [42, 35, 31, 29, 30, 38, 61, 88, 95, 72, 51, 34, 18, -4, 12, 33, 64, 110, 128, 117, 86, 67, 55, 46];

const SHOWN_HOURS: usize = 48;

fn main() -> ExitCode {
    command::run(&[HELP, series::HELP, table::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let battery = Battery {
        capacity: arguments.value("--capacity")?.unwrap_or(4),
        switches: arguments.value("--switches")?.unwrap_or(8),
    };
    let (prices, places) = series::read(&arguments, Table::scaled)?.unwrap_or((PRICES.into(), 0));
    let money = |units: i128| Decimal { units, places };
    let best = front::priced(&prices, battery, (1, 0))?;
    let is_whole = arguments.switch("--whole-front") || front::is_affordable(prices.len(), battery);
    let front = if is_whole {
        front::whole(&prices, battery)?
    } else {
        front::thinned(&prices, battery, best.clone())?
    };

    let mut stored = 0;
    writeln!(out, "hour    price  action     stored")?;
    for (hour, (&price, action)) in (1..).zip(best.plan) {
        stored += action as isize;
        let gauge = "#".repeat(stored.unsigned_abs());
        let row = format!("{hour:4} {:8}  {:10} {gauge}", money(price), format!("{action:?}").to_lowercase());
        writeln!(out, "{}", row.trim_end())?;
    }
    writeln!(out, "\nBest profit {}, with wear {}", money(best.profit), best.wear)?;

    writeln!(out, "\nwear   profit  plan (+ charge, . hold, - discharge)")?;
    for front::Point { profit, wear, plan } in front {
        writeln!(out, "{wear:4} {:8}  {}", money(profit), strip(&plan))?;
    }
    if !is_whole {
        writeln!(
            out,
            "\nThe front is thinned to save time: each point is exact, and --whole-front lists them all"
        )?;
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
