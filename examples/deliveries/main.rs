//! A round trip with time windows, through promises and `anytime`. The spec is in `spec.rs`.

#[path = "../shared/level.rs"]
mod level;
mod plot;
#[path = "../shared/search.rs"]
mod search;
mod spec;
mod timetable;

use optlist_suite::command::{self, Arguments, Outcome};
use optlist_suite::table::{self, Options};
use optlist_suite::{picture, windows};
use std::io::Write;
use std::process::ExitCode;
use std::time::Duration;

const HELP: &str = "\
Finds the round trip with the least travel that reaches every site within its window. Waiting is free.

Usage: deliveries [FILE] [--seconds X] [--svg PATH]

  FILE         the count of sites, a row of travel times from each, then a line `earliest latest`
               for each. The first site is the depot. Numbers may have decimals.
  --seconds X  stop then with the best trip so far, and its gap (default 10)
  --svg PATH   where the plot goes (default: beside this program)";

const USUAL_TIME: Duration = Duration::from_secs(10);

const SITES: &str = "8
     0 19 27 14 31 22 12 25
    19  0 11 24 28 35 26 15
    27 11  0 28 23 40 36 24
    14 24 28  0 21 13 22 36
    31 28 23 21  0 27 42 43
    22 35 40 13 27  0 25 46
    12 26 36 22 42 25  0 24
    25 15 24 36 43 46 24  0
    0 240\n 100 150\n 60 130\n 10 40\n 70 100\n 20 60\n 170 210\n 30 180";

fn main() -> ExitCode {
    command::run(&[HELP, table::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let (time, svg) = (search::seconds(&arguments)?.unwrap_or(USUAL_TIME), arguments.value("--svg")?);
    let options = Options::from_flags(&arguments, [])?;
    let parse = |text: &str| windows::parse(text, &options);
    let instance = arguments
        .operands()?
        .map_or_else(|| parse(SITES), |[file]| options.decoding.read_with(file, parse))?;

    let unscale = &|time| instance.unscaled(time);
    let found = search::watch(time, unscale, |limits| spec::shortest_trip(&instance, limits))?;
    let (order, travel) = search::best(&found, "no trip reaches every site, and the depot again, in time")?;
    let visits = timetable::visits(&instance, &order);
    let svg = picture::save(svg, &plot::draw(&instance, &visits)?)?;

    timetable::print(&instance, &visits, out)?;
    writeln!(out, "\nTravel {}, {}", unscale(travel), search::standing(&found, unscale))?;
    Ok(writeln!(out, "Plot: {}", svg.display())?)
}
