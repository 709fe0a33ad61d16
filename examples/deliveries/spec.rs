//! In which order should the sites be visited, each within its window, to travel least?

use crate::level::levelled;
use optlist::{Error, Found, Limits, optimize};
use optlist_suite::windows::Instance;

pub fn shortest_trip(instance: &Instance, limits: &Limits<'_>) -> Result<Found<usize, i64>, Error> {
    let Instance { travel, windows, .. } = instance;
    let (sites, shortest, (costs, cheapest_into)) = (windows.len(), shortest_ways(travel), levelled(travel));
    let way_home =
        |roads: &[Vec<i64>], at: usize, visited: usize| if visited == sites { roads[at][0] } else { 0 };
    let drive = |(from, visited): (usize, usize), to: usize| {
        ((to, visited + 1), costs[from][to] + way_home(&costs, to, visited + 1))
    };
    let arrive = |to: usize, (from, visited, time): (usize, usize, i64)| {
        (to, visited + 1, windows[to].opens.max(time + travel[from][to]))
    };
    let is_on_time = |&(at, visited, time): &(usize, usize, i64)| {
        time <= windows[at].closes && time + way_home(travel, at, visited) <= windows[0].closes
    };
    optimize!(
        leftToRight(anytime(
            #[atBest(|site| cheapest_into[site])]
            minByAccumSum(
                drive,
                (0, 1),
                #[lessIsBetter(|&(at, visited, time)| ((at, visited), time))]
                #[lookAhead(|&(at, _, time), site| time + shortest[at][site] <= windows[site].closes)]
                always(is_on_time, arrive, (0, 1, windows[0].opens), permutations(1..sites))
            )
        )),
        limits
    )
}

/// A detour may be quicker than the direct road, so only these times make the look-ahead true.
fn shortest_ways(travel: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let mut shortest = travel.to_vec();
    // No trip passes through the depot.
    for via in 1..travel.len() {
        let onward = shortest[via].clone();
        for row in &mut shortest {
            let there = row[via];
            row.iter_mut().zip(&onward).for_each(|(time, onward)| *time = (there + onward).min(*time));
        }
    }
    shortest
}
