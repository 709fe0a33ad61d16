//! Shifts distances so that the cheapest way into each city tells as much as it can.

/// Gives other distances, under which every round trip is as long as before, and the least of each column.
///
/// A trip leaves each city as often as it enters, so a charge can be moved from one to the other. Moving
/// the potentials of the assignment problem makes the least entries add up to that problem's optimum.
pub fn levelled(distances: &[Vec<i64>]) -> (Vec<Vec<i64>>, Vec<i64>) {
    let cities = 0..distances.len();
    if distances.len() < 2 {
        return (distances.to_vec(), vec![0; distances.len()]);
    }
    let leaving = potentials(distances);
    let shift = |from: usize, to: usize| {
        if from == to { 0 } else { distances[from][to] - leaving[from] + leaving[to] }
    };
    let into =
        |to: usize| cities.clone().filter(|&from| from != to).map(|from| shift(from, to)).min().unwrap_or(0);
    // City 0 is no item of an order, so city 1 bears its share.
    let home = into(0);
    let moved = |to: usize| [-home, home].get(to).copied().unwrap_or(0);
    let row = |from: usize| cities.clone().map(|to| shift(from, to) + moved(to)).collect();
    (cities.clone().map(row).collect(), cities.clone().map(|to| into(to) + moved(to)).collect())
}

/// The Hungarian method: each city in turn is given a successor, along a shortest chain of exchanges.
fn potentials(distances: &[Vec<i64>]) -> Vec<i64> {
    let cities = distances.len();
    let (mut leaving, mut entering) = (vec![0; cities], vec![0; cities]);
    let mut predecessors: Vec<Option<usize>> = vec![None; cities];
    for newcomer in 0..cities {
        let (mut costs, mut links) = (vec![i64::MAX; cities], vec![None; cities]);
        let (mut open, mut reached) = (Vec::from_iter(0..cities), Vec::new());
        let (mut next, mut last, mut cost) = (Some(newcomer), None, 0);
        while let Some(from) = next {
            for &to in open.iter().filter(|&&to| to != from) {
                let offer = cost + distances[from][to] - leaving[from] - entering[to];
                if offer < costs[to] {
                    (costs[to], links[to]) = (offer, last);
                }
            }
            // Of equals, a city with no predecessor ends the chain at once.
            let nearest = (0..open.len())
                .min_by_key(|&place| (costs[open[place]], predecessors[open[place]].is_some()));
            let to = open.swap_remove(nearest.expect("some city has no predecessor yet"));
            reached.push(to);
            (next, last, cost) = (predecessors[to], Some(to), costs[to]);
        }
        leaving[newcomer] += cost;
        for to in reached {
            entering[to] -= cost - costs[to];
            if let Some(from) = predecessors[to] {
                leaving[from] += cost - costs[to];
            }
        }
        while let Some(to) = last {
            last = links[to];
            predecessors[to] = last.map_or(Some(newcomer), |earlier| predecessors[earlier]);
        }
    }
    leaving
}
