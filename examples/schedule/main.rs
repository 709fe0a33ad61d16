//! When to reboot a machine that slows down, under three sets of rules. The specs are in `spec.rs`.

mod spec;

use optlist::{Left, Mark, Right};
use optlist_suite::command::{self, Arguments, Outcome};
use optlist_suite::series;
use optlist_suite::table::{self, Table};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Plans when to reboot a machine that slows down as it runs.
It starts at speed 0. A reboot takes a day, and brings the speed to 10000.

Usage: schedule [FILE]

  FILE  each day's load, a whole number";

const LOADS: [i64; 16] =
    [2000, 9000, 7000, 6500, 6000, 5500, 5000, 4500, 4000, 4000, 3000, 9500, 800, 700, 9000, 8500];

type Step = fn(i64, Mark<&i64>) -> (i64, i64);

fn main() -> ExitCode {
    command::run(&[HELP, series::HELP, table::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let loads = series::read(&arguments, Table::counts)?.unwrap_or(LOADS.into());
    let plans = [
        work_by_day(&spec::slowing_by_day(&loads)?, spec::age),
        work_by_day(&spec::slowing_by_work(&loads)?, spec::wear),
        work_by_day(&spec::rebooting_weekly(&loads)?, spec::age),
    ];

    writeln!(out, "A: speed falls by a tenth each day")?;
    writeln!(out, "B: speed falls by a tenth of the day's work")?;
    writeln!(out, "C: as A, but never seven days running\n")?;
    let mut row = |day: &str, load: &str, [a, b, c]: [String; 3]| {
        writeln!(out, "{day:>5} {load:>9} {a:>9} {b:>9} {c:>9}")
    };
    row("day", "load", ["A", "B", "C"].map(|plan| format!("work {plan}")))?;
    for (day, load) in loads.iter().enumerate() {
        let work = plans.each_ref().map(|plan| plan[day].map_or("reboot".into(), |work| work.to_string()));
        row(&(day + 1).to_string(), &load.to_string(), work)?;
    }
    Ok(row("total", "", plans.map(|plan| plan.iter().flatten().sum::<i64>().to_string()))?)
}

/// The work of each day of the first plan; `None` for a reboot.
fn work_by_day(plans: &spec::Plans<'_>, step: Step) -> Vec<Option<i64>> {
    let mut speed = 0;
    let replay = |day: Mark<&i64>| {
        let work;
        (speed, work) = step(speed, day);
        match day {
            Left(_) => Some(work),
            Right(_) => None,
        }
    };
    plans.first().into_iter().flatten().map(replay).collect()
}
