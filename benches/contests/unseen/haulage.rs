//! A lorry's year with the most pay for each kilometre, among 8 loads from each of 200 towns on each day.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const TOWNS: usize = 200;
const DAYS: usize = 365;

#[derive(Clone, Copy)]
pub struct Load {
    pub pay: u64,
    pub km: u64,
    pub to: usize,
}

/// The loads from each stop, which is `day * TOWNS + town`. A stop of the last day has none.
pub fn input(rng: &mut Rng) -> Vec<Vec<Load>> {
    let mut load = |day: usize| {
        let km = rng.int(80, 1800) as u64;
        let arrival = (day + 1 + km as usize / 700).min(DAYS);
        Load { pay: km * rng.int(60, 220) as u64 + 9000, km, to: arrival * TOWNS + rng.below(TOWNS) }
    };
    let loads = |stop| (0..if stop < DAYS * TOWNS { 8 } else { 0 }).map(|_| load(stop / TOWNS)).collect();
    (0..(DAYS + 1) * TOWNS).map(loads).collect()
}

pub fn spec(loads: &[Vec<Load>]) -> Result<f64, Error> {
    Ok(built!(optimize!(
        maxByRatio(
            |load| load.pay,
            |load| load.km,
            paths(0, |&stop| loads[stop].iter().map(|load| (load, load.to)), |&stop| loads[stop].is_empty())
        ),
        limits()
    )?))
}

pub fn by_hand(loads: &[Vec<Load>]) -> f64 {
    black_box(solve(loads)).0
}

/// Dinkelbach's iteration, in whole numbers.
fn solve(loads: &[Vec<Load>]) -> (f64, Vec<&Load>) {
    let (mut pay, mut km) = (0, 1);
    let mut best = vec![(0_i64, 0); loads.len()];
    loop {
        for (stop, loads) in loads.iter().enumerate().rev().filter(|(_, loads)| !loads.is_empty()) {
            let mut most = (i64::MIN, 0);
            for (i, load) in loads.iter().enumerate() {
                let gain = load.pay as i64 * km - load.km as i64 * pay + best[load.to].0;
                if gain > most.0 {
                    most = (gain, i);
                }
            }
            best[stop] = most;
        }
        let from = |stop: usize| loads[stop].get(best[stop].1);
        let route: Vec<_> = std::iter::successors(from(0), |load| from(load.to)).collect();
        (pay, km) = route.iter().fold((0, 0), |(pay, km), load| (pay + load.pay as i64, km + load.km as i64));
        if best[0].0 == 0 {
            return (pay as f64 / km as f64, route);
        }
    }
}
