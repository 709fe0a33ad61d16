//! In which order should the other cities be visited, to leave city 0 and come back soonest?

use crate::level::levelled;
use optlist::{Error, Found, Limits, Optima, optimize};

pub fn shortest_tours(distances: &[Vec<i64>]) -> Result<Optima<usize, i64>, Error> {
    optimize!(leftToRight(minByAccumSum(travel(distances), (0, 1), permutations(1..distances.len()))))
}

/// The best tour that can be found within the limits.
pub fn short_tour(distances: &[Vec<i64>], limits: &Limits<'_>) -> Result<Found<usize, i64>, Error> {
    let (distances, cheapest_into) = levelled(distances);
    optimize!(
        leftToRight(anytime(
            #[atBest(|city| cheapest_into[city])]
            minByAccumSum(travel(&distances), (0, 1), permutations(1..distances.len()))
        )),
        limits
    )
}

/// The city reached, and how many have been visited.
type Stop = (usize, usize);

fn travel(distances: &[Vec<i64>]) -> impl Fn(Stop, usize) -> (Stop, i64) {
    move |(from, visited), to| {
        let way_home = if visited + 1 == distances.len() { distances[to][0] } else { 0 };
        ((to, visited + 1), distances[from][to] + way_home)
    }
}
