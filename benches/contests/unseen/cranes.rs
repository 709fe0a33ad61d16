//! Which of two cranes takes each of 20,000 lifts in a yard of 20 by 15 bays, for the least travel.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const WIDE: usize = 20;
const BAYS: usize = WIDE * 15;

/// The bay of each lift. Both cranes start at bay 0.
pub fn input(rng: &mut Rng) -> Vec<usize> {
    (0..20_000).map(|_| rng.below(BAYS)).collect()
}

pub fn spec(lifts: &[usize]) -> Result<f64, Error> {
    // A node is the bay of the crane that moved last, and that of the other.
    let next = |&(busy, idle): &(usize, usize), &bay: &usize| {
        [((busy, bay), (bay, idle)), ((idle, bay), (bay, busy))]
    };
    Ok(built!(optimize!(
        leftToRight(minByMapSum(|(from, to)| travel(from, to), trellis(lifts, (0, 0), next, |_| true))),
        limits()
    )?))
}

/// The state shrunk, as the guide advises: the busy crane is at the last lift, so a node is the other's bay.
pub fn one_bay(lifts: &[usize]) -> Result<f64, Error> {
    let legs = std::iter::once(&0).chain(lifts).zip(lifts);
    let next = |&idle: &usize, (&busy, &bay): (&usize, &usize)| [((busy, bay), idle), ((idle, bay), busy)];
    Ok(built!(optimize!(
        leftToRight(minByMapSum(|(from, to)| travel(from, to), trellis(legs, 0, next, |_| true))),
        limits()
    )?))
}

pub fn by_hand(lifts: &[usize]) -> f64 {
    black_box(solve(lifts)).0.into()
}

fn travel(from: usize, to: usize) -> i32 {
    (3 * (from % WIDE).abs_diff(to % WIDE) + 5 * (from / WIDE).abs_diff(to / WIDE)) as i32
}

fn solve(lifts: &[usize]) -> (i32, Vec<bool>) {
    // By the idle crane's bay. A swap leaves it at the last lift, so each lift has one choice to record.
    let mut cost = vec![i32::MAX / 2; BAYS];
    cost[0] = 0;
    let (mut busy, mut swaps) = (0, Vec::with_capacity(lifts.len()));
    for &bay in lifts {
        let (stay, mut swap) = (travel(busy, bay), (i32::MAX, 0));
        for (idle, cost) in cost.iter_mut().enumerate() {
            let swapped = *cost + travel(idle, bay);
            if swapped < swap.0 {
                swap = (swapped, idle);
            }
            *cost += stay;
        }
        swaps.push((swap.0 < cost[busy]).then_some((busy, swap.1)));
        cost[busy] = cost[busy].min(swap.0);
        busy = bay;
    }
    let (least, mut idle) = cost.into_iter().zip(0..).min().unwrap();
    let mut swapped = vec![false; lifts.len()];
    for (swap, swapped) in swaps.into_iter().zip(&mut swapped).rev() {
        if let Some((_, from)) = swap.filter(|swap| swap.0 == idle) {
            (idle, *swapped) = (from, true);
        }
    }
    (least, swapped)
}
