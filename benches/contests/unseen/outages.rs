//! The order in which a crew mends 17 faults, for the fewest minutes that homes spend without power.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

pub struct Faults {
    pub homes: Vec<u32>,
    /// To drive from one fault to another and mend it. The last row is from the depot.
    pub minutes: Vec<Vec<f64>>,
}

pub fn input(rng: &mut Rng) -> Faults {
    let places: Vec<_> = (0..=17).map(|_| (60.0 * rng.unit(), 60.0 * rng.unit())).collect();
    let row =
        |from: &(f64, f64)| places.iter().map(|to| 15.0 + (from.0 - to.0).hypot(from.1 - to.1)).collect();
    Faults {
        homes: (0..17).map(|_| rng.int(5, 900) as u32).collect(),
        minutes: places.iter().map(row).collect(),
    }
}

pub fn spec(Faults { homes, minutes }: &Faults) -> Result<f64, Error> {
    let step =
        |(at, dark): (usize, u32), to: usize| ((to, dark - homes[to]), f64::from(dark) * minutes[at][to]);
    let start = (homes.len(), homes.iter().sum::<u32>());
    Ok(built!(optimize!(leftToRight(minByAccumSum(step, start, permutations(0..homes.len()))), limits())?))
}

pub fn by_hand(faults: &Faults) -> f64 {
    black_box(solve(faults)).0
}

fn members(mut set: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

fn solve(Faults { homes, minutes }: &Faults) -> (f64, Vec<usize>) {
    let n = homes.len();
    let all = (1 << n) - 1;
    // The least cost of the faults that are left, from each place.
    let mut cost = vec![0.0; n << n];
    let best = |cost: &[f64], left: usize, dark: f64, at: usize| {
        let minutes = &minutes[at];
        let ways = members(left).map(|to| (dark * minutes[to] + cost[(left ^ 1 << to) * n + to], to));
        ways.fold((f64::INFINITY, 0), |best, way| if way.0 < best.0 { way } else { best })
    };
    let dark = |left: usize| f64::from(members(left).map(|fault| homes[fault]).sum::<u32>());
    for left in 1..all {
        let dark = dark(left);
        for at in members(all ^ left) {
            cost[left * n + at] = best(&cost, left, dark, at).0;
        }
    }
    let (mut left, mut at, mut order) = (all, n, Vec::new());
    while left != 0 {
        at = best(&cost, left, dark(left), at).1;
        left ^= 1 << at;
        order.push(at);
    }
    (best(&cost, all, dark(all), n).0, order)
}
