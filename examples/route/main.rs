//! The shortest path through a graph, with `generate`. The spec is in `spec.rs`.

mod spec;

use optlist_suite::command::{self, Arguments, Outcome, counted};
use optlist_suite::{Decimal, roads};
use std::ffi::OsStr;
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Finds the shortest route between two towns, and the fewest roads among the shortest.

Usage: route [FILE FROM TO]

  FILE      a line `town town length` for each two-way road
  FROM, TO  two towns of the file";

const MAP: &str = "
    Harbour Market 4\n Harbour Mill 7\n Market Mill 3\n Market Bridge 9\n Mill Bridge 5
    Mill Forest 8\n Bridge Forest 2\n Bridge Castle 10\n Forest Quarry 3\n Quarry Castle 4";

/// The generator takes a step for each town and direction of road, and memory for each step.
const MOST_STEPS: usize = 10_000_000;

fn main() -> ExitCode {
    command::run(HELP, run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let (map, from, to) = match arguments.operands()? {
        Some([file, from, to]) => (roads::read(file)?, from, to),
        None => (roads::parse(MAP)?, "Harbour".into(), "Castle".into()),
    };
    if map.towns.len().saturating_mul(map.roads.len()) > MOST_STEPS {
        return Err(
            format!("the map is too large: towns times roads may be {} at most", MOST_STEPS / 2).into()
        );
    }
    let find = |name: &OsStr| {
        map.towns.iter().position(|town| name == town.as_str()).ok_or(format!("the map has no town {name:?}"))
    };
    let best = spec::best_routes(&map, find(&from)?, find(&to)?)?;
    let route = best.first().ok_or(format!("no route leads from {from:?} to {to:?}"))?;

    let unscaled = |length: i64| Decimal { units: length.into(), places: map.places };
    let mut so_far = 0;
    writeln!(out, "{:8}  {}", unscaled(so_far), from.display())?;
    for road in &route {
        so_far += road.length;
        writeln!(out, "{:8}  {}", unscaled(so_far), map.towns[road.to])?;
    }
    let (roads, routes) = (counted(route.len() as u128, "road"), counted(best.count(), "route"));
    Ok(writeln!(out, "\nLength {} over {roads}, reached by {routes}", unscaled(so_far))?)
}
