//! The shortest path through a graph, with `paths`. The spec is in `spec.rs`.

mod spec;

use optlist_suite::Decimal;
use optlist_suite::command::{self, Arguments, Outcome, counted, unicode};
use optlist_suite::roads::{self, Columns, Map};
use optlist_suite::table::{self, Options};
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Finds the shortest route between two towns, and the fewest roads among the shortest.

Usage: route [FILE FROM TO] [--column NAME] [--from-column NAME] [--to-column NAME]

  FILE                a line `town town length`, or a row of a CSV or TSV table, for each two-way road
  FROM, TO            two towns of the file
  --column NAME       the column of lengths (default: the only one of values)
  --from-column NAME  the column of one end of each road (default: from, or the first of names)
  --to-column NAME    the column of the other end (default: to, or the second of names)";

const MAP: &str = "
    Harbour Market 4\n Harbour Mill 7\n Market Mill 3\n Market Bridge 9\n Mill Bridge 5
    Mill Forest 8\n Bridge Forest 2\n Bridge Castle 10\n Forest Quarry 3\n Quarry Castle 4";

const SHOWN_TOWNS: usize = 5;

fn main() -> ExitCode {
    command::run(&[HELP, table::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let (map, [from, to]) = read_map(&arguments)?;
    let find = |name: &str| {
        let some = &map.towns[..map.towns.len().min(SHOWN_TOWNS)];
        let unknown = format!("the map has no town {name:?}; its towns include {some:?}");
        map.towns.iter().position(|town| name == town).ok_or(unknown)
    };
    let best = spec::best_routes(&map, find(&from)?, find(&to)?)?;
    let route = best.first().ok_or(format!("no route leads from {from:?} to {to:?}"))?;

    let unscaled = |length: u64| Decimal { units: length.into(), places: map.places };
    let mut so_far = 0;
    writeln!(out, "{:8}  {from}", unscaled(so_far))?;
    for road in &route {
        so_far += road.length;
        writeln!(out, "{:8}  {}", unscaled(so_far), map.towns[road.to])?;
    }
    let (roads, routes) = (counted(route.len() as u128, "road"), counted(best.count(), "route"));
    Ok(writeln!(out, "\nLength {} over {roads}, reached by {routes}", unscaled(so_far))?)
}

/// The map, and the two towns to join.
fn read_map(arguments: &Arguments) -> Outcome<(Map, [String; 2])> {
    let columns = Columns {
        from: arguments.file_value("--from-column")?,
        to: arguments.file_value("--to-column")?,
        length: arguments.file_value("--column")?,
    };
    let mut options =
        Options::from_flags(arguments, [&columns.from, &columns.to, &columns.length].into_iter().flatten())?;
    let Some([file, from, to]) = arguments.operands()? else {
        return Ok((roads::parse(MAP)?, ["Harbour".into(), "Castle".into()]));
    };
    let towns = [unicode(from)?, unicode(to)?];
    options.decoding.names.extend_from_slice(&towns);
    let map = options.decoding.read_with(file, |text| roads::parse_with(text, &options, &columns, &towns))?;
    Ok((map, towns))
}
