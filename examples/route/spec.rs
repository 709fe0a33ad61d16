//! Which routes between two towns are shortest and, among those, take the fewest roads?

use optlist::{Builder, Error, Optima, Set, optimize};
use optlist_suite::roads::{Map, Road};

pub fn best_routes(map: &Map, from: usize, to: usize) -> Result<Optima<Road, (i64, usize)>, Error> {
    optimize!(minByMapSum(|_| 1, minByMapSum(|road| road.length, generate(|g| routes_to(g, map, to)[from]))))
}

/// The routes from each town. Each round allows one more road, until a route could pass every town.
pub fn routes_to(g: &Builder<Road>, map: &Map, goal: usize) -> Vec<Set> {
    let mut arrived = vec![g.empty(); map.towns.len()];
    arrived[goal] = g.nil();
    (1..map.towns.len()).fold(arrived.clone(), |shorter, _| {
        let mut routes = arrived.clone();
        for &road in &map.roads {
            routes[road.from] = g.union(routes[road.from], g.extend(road, shorter[road.to]));
        }
        routes
    })
}
