//! In which order should the other cities be visited, to leave city 0 and come back soonest?

use optlist::{Error, Optima, optimize};

pub fn shortest_tours(distances: &[Vec<i64>]) -> Result<Optima<usize, i64>, Error> {
    let cities = distances.len();
    let travel = |(from, visited): (usize, usize), to: usize| {
        let way_home = if visited + 1 == cities { distances[to][0] } else { 0 };
        ((to, visited + 1), distances[from][to] + way_home)
    };
    optimize!(leftToRight(minByAccumSum(travel, (0, 1), permutations(1..cities))))
}
