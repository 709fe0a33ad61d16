//! The quickest trip across 2,000 towns on a battery of 500 units. Charging is a road from a town to itself.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

use std::{cmp::Reverse, collections::BinaryHeap};

pub const FULL: i32 = 500;
pub const GOAL: usize = 1999;

#[derive(Clone, Copy)]
pub struct Road {
    pub to: usize,
    pub seconds: u32,
    pub energy: i32,
}

pub fn input(rng: &mut Rng) -> Vec<Vec<Road>> {
    let mut roads = vec![vec![]; GOAL + 1];
    for town in 0..=GOAL {
        for to in
            [town + 1, town + 50].into_iter().filter(|&to| to <= GOAL && (to == town + 50 || to % 50 != 0))
        {
            let (km, speed) = (rng.int(10, 35), rng.int(60, 120));
            let (seconds, energy) = ((km * 3600 / speed) as u32, (km * (60 + speed) / 90) as i32);
            roads[town].push(Road { to, seconds, energy });
            roads[to].push(Road { to: town, seconds, energy });
        }
        if rng.below(10) == 0 {
            roads[town].push(Road { to: town, seconds: rng.int(120, 600) as u32, energy: -50 });
        }
    }
    roads
}

pub fn spec(roads: &[Vec<Road>]) -> Result<f64, Error> {
    Ok(built!(optimize!(leftToRight(minByMapSum(|road| road.seconds,
        always(>= 0, |road, charge: i32| (charge - road.energy).min(FULL), FULL,
            paths(0, |&town| roads[town].iter().map(|road| (road, road.to)), |&town| town == GOAL)))), limits())?))
}

pub fn by_hand(roads: &[Vec<Road>]) -> f64 {
    black_box(solve(roads, GOAL)).0.into()
}

/// Dijkstra over (town, charge), skipping a label with no more charge than an earlier one.
fn solve(roads: &[Vec<Road>], goal: usize) -> (u32, Vec<usize>) {
    let (mut most, mut labels) = (vec![-1; roads.len()], vec![]);
    let mut heap = BinaryHeap::from([(Reverse(0), FULL, 0, usize::MAX)]);
    while let Some((Reverse(seconds), charge, town, from)) = heap.pop() {
        if charge <= most[town] {
            continue;
        }
        most[town] = charge;
        labels.push((town, from));
        if town == goal {
            let mut route: Vec<_> = std::iter::successors(labels.last(), |label| labels.get(label.1))
                .map(|label| label.0)
                .collect();
            route.reverse();
            return (seconds, route);
        }
        for road in &roads[town] {
            let left = (charge - road.energy).min(FULL);
            if left > most[road.to] {
                heap.push((Reverse(seconds + road.seconds), left, road.to, labels.len() - 1))
            }
        }
    }
    panic!("no route")
}
