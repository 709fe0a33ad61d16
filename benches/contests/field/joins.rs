//! The cheapest order in which to join 14 tables, one at a time. `rows[set]` is the size of a set's join.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

pub fn input(rng: &mut Rng) -> Vec<f64> {
    let mut rows = vec![1.0; 1 << 14];
    for t in 0..14 {
        let (size, other) = (10_f64.powf(2.0 + 4.0 * rng.unit()), rng.below(t.max(1)));
        let selectivity = (0.05 + rng.unit()) / size;
        (0..1 << t).for_each(|set| {
            rows[set | 1 << t] = rows[set] * size * if set >> other & 1 == 1 { selectivity } else { 1.0 }
        });
    }
    rows
}

#[inline]
pub fn join(rows: &[f64], set: usize, table: u32) -> (usize, f64) {
    (set | 1 << table, if set == 0 { 0.0 } else { rows[set | 1 << table] })
}

pub fn spec(rows: &[f64]) -> Result<f64, Error> {
    let join = |set: usize, table: u32| join(rows, set, table);
    Ok(built!(optimize!(leftToRight(minByAccumSum(join, 0, permutations(0..rows.len().ilog2()))), limits())?))
}

pub fn by_hand(rows: &[f64]) -> f64 {
    black_box(left_deep(rows)).0
}

fn left_deep(rows: &[f64]) -> (f64, Vec<usize>) {
    let mut best = vec![(0.0, 0); rows.len()];
    for set in 1..rows.len() {
        let (mut low, mut left) = ((f64::INFINITY, 0), set);
        while left != 0 {
            let t = left.trailing_zeros() as usize;
            if best[set ^ 1 << t].0 < low.0 {
                low = (best[set ^ 1 << t].0, t)
            }
            left &= left - 1;
        }
        best[set] = (low.0 + if set.is_power_of_two() { 0.0 } else { rows[set] }, low.1);
    }
    let (mut set, mut order) = (rows.len() - 1, vec![]);
    while set != 0 {
        order.insert(0, best[set].1);
        set ^= 1 << best[set].1;
    }
    (best[rows.len() - 1].0, order)
}
