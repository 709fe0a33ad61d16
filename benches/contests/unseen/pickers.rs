//! The shortest walk through a warehouse's aisles for each of 10,000 orders of 3 to 7 items.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

/// An aisle, and the metres along it.
type Bin = (usize, usize);

const DESK: Bin = (0, 0);
const DEPTH: usize = 40;

pub fn input(rng: &mut Rng) -> Vec<Vec<Bin>> {
    let order = |_| (0..rng.int(3, 7)).map(|_| (rng.below(20), rng.below(DEPTH))).collect();
    (0..10_000).map(order).collect()
}

/// Aisles are 3 metres apart, and open at both ends.
fn metres(from: Bin, to: Bin) -> usize {
    if from.0 == to.0 {
        from.1.abs_diff(to.1)
    } else {
        3 * from.0.abs_diff(to.0) + (from.1 + to.1).min(2 * DEPTH - from.1 - to.1)
    }
}

/// A walk starts at the desk, and ends at its last item.
pub fn spec(orders: &[Vec<Bin>]) -> Result<f64, Error> {
    let step = |at: Bin, &to: &Bin| (to, metres(at, to));
    let mut walked = 0.0;
    for order in orders {
        walked += built!(optimize!(leftToRight(minByAccumSum(step, DESK, permutations(order))), limits())?);
    }
    Ok(walked)
}

pub fn by_hand(orders: &[Vec<Bin>]) -> f64 {
    orders.iter().map(|order| black_box(solve(order)).0 as f64).sum()
}

fn members(mut set: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

fn solve(order: &[Bin]) -> (usize, Vec<Bin>) {
    let n = order.len();
    let all = (1 << n) - 1;
    let mut apart = [[0; 8]; 8];
    for (row, &from) in apart.iter_mut().zip(order.iter().chain([&DESK])) {
        row.iter_mut().zip(order).for_each(|(cell, &to)| *cell = metres(from, to));
    }
    // The least walk through the items that are left, from each item.
    let mut cost = vec![[0; 8]; all + 1];
    let via =
        |cost: &[[usize; 8]], left: usize, at: usize, to: usize| apart[at][to] + cost[left ^ 1 << to][to];
    for left in 1..all {
        for at in members(all ^ left) {
            cost[left][at] = members(left).map(|to| via(&cost, left, at, to)).fold(usize::MAX, usize::min);
        }
    }
    let (mut left, mut at, mut walked, mut walk) = (all, n, 0, Vec::with_capacity(n));
    while let Some(to) = members(left).min_by_key(|&to| via(&cost, left, at, to)) {
        (left, at, walked) = (left ^ 1 << to, to, walked + apart[at][to]);
        walk.push(order[to]);
    }
    (walked, walk)
}
