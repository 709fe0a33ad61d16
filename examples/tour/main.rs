//! A small travelling salesman problem, through `permutations`. The spec is in `spec.rs`.

mod spec;

use optlist_suite::command::{self, Arguments, Outcome, counted};
use optlist_suite::tsplib;
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Finds the shortest round trip through every city. Each further city doubles the work.

Usage: tour [FILE]

  FILE  a TSPLIB file of the type TSP or ATSP, with at most 22 cities";

const MOST_CITIES: usize = 22;

const CITIES: &str = "
    DIMENSION: 9
    EDGE_WEIGHT_TYPE: EUC_2D
    NODE_COORD_SECTION
    1 0 0\n 2 60 80\n 3 90 10\n 4 10 50\n 5 45 35\n 6 100 60\n 7 40 0\n 8 25 90\n 9 70 40";

fn main() -> ExitCode {
    command::run(&[HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let instance = arguments.operands()?.map_or(tsplib::parse(CITIES), |[file]| tsplib::read(file))?;
    let distances = &instance.distances;
    if distances.len() > MOST_CITIES {
        return Err(format!("{} cities are too many; the most is {MOST_CITIES}", distances.len()).into());
    }
    let best = spec::shortest_tours(distances)?;

    let (mut from, mut so_far) = (0, 0);
    writeln!(out, "from   to  distance    so far")?;
    for to in best.first().into_iter().flatten().chain([0]) {
        so_far += distances[from][to];
        writeln!(out, "{:4} {:4} {:9} {so_far:9}", from + 1, to + 1, distances[from][to])?;
        from = to;
    }
    let directions = if instance.is_symmetric() { ", counting both directions" } else { "" };
    Ok(writeln!(out, "\nLength {so_far}, reached by {}{directions}", counted(best.count(), "tour"))?)
}
