//! The travelling salesman problem, through `permutations`. The specs are in `spec.rs`.

#[path = "../shared/level.rs"]
mod level;
#[path = "../shared/search.rs"]
mod search;
mod spec;

use optlist_suite::command::{self, Arguments, Outcome, counted};
use optlist_suite::{Decimal, tsplib};
use std::io::Write;
use std::process::ExitCode;
use std::time::Duration;

const HELP: &str = "\
Finds the shortest round trip through every city.

Usage: tour [FILE] [--seconds X]

  FILE         a TSPLIB file of the type TSP or ATSP
  --seconds X  stop then with the best tour so far, and its gap (default: 10 for over 22 cities;
               for fewer, count all the shortest tours)";

/// Each further city doubles the work of finding every shortest tour.
const MOST_COUNTED: usize = 22;
const USUAL_TIME: Duration = Duration::from_secs(10);

const CITIES: &str = "
    DIMENSION: 9
    EDGE_WEIGHT_TYPE: EUC_2D
    NODE_COORD_SECTION
    1 0 0\n 2 60 80\n 3 90 10\n 4 10 50\n 5 45 35\n 6 100 60\n 7 40 0\n 8 25 90\n 9 70 40";

fn main() -> ExitCode {
    command::run(&[HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let time = search::seconds(&arguments)?;
    let instance = arguments.operands()?.map_or(tsplib::parse(CITIES), |[file]| tsplib::read(file))?;
    let distances = &instance.distances;
    let (order, remark) = match time.or((distances.len() > MOST_COUNTED).then_some(USUAL_TIME)) {
        Some(time) => {
            let whole = &|length: i64| Decimal { units: length.into(), places: 0 };
            let found = search::watch(time, whole, |limits| spec::short_tour(distances, limits))?;
            (search::best(&found, "there is no tour")?.0, search::standing(&found, whole))
        }
        None => {
            let best = spec::shortest_tours(distances)?;
            let directions = if instance.is_symmetric() { ", counting both directions" } else { "" };
            (
                best.first().unwrap_or_default(),
                format!("reached by {}{directions}", counted(best.count(), "tour")),
            )
        }
    };

    let (mut from, mut so_far) = (0, 0);
    writeln!(out, "from   to  distance    so far")?;
    for to in order.into_iter().chain([0]) {
        so_far += distances[from][to];
        writeln!(out, "{:4} {:4} {:9} {so_far:9}", from + 1, to + 1, distances[from][to])?;
        from = to;
    }
    Ok(writeln!(out, "\nLength {so_far}, {remark}")?)
}
