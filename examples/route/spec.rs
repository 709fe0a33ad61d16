//! Which routes between two towns are shortest and, among those, take the fewest roads?

use optlist::{Error, Optima, optimize};
use optlist_suite::roads::{Map, Road};

/// Unsigned lengths let the search stop at the goal. Counting roads rules out circles of length 0.
pub fn best_routes(map: &Map, from: usize, to: usize) -> Result<Optima<Road, (u64, usize)>, Error> {
    let onward = |&town: &usize| map.roads_from(town).iter().map(|&road| (road, road.to));
    optimize!(minByMapSum(|_| 1, minByMapSum(|road| road.length, paths(from, onward, |&town| town == to))))
}
