//! The cheapest tree in which to join 14 tables. `rows[set]` is the size of a set's join.

use super::super::contest::{Answer, answer};
use super::super::field::limits;
use optlist::optimize;
use std::hint::black_box;

pub fn spec(rows: &[f64]) -> Answer {
    // A lone table is split into nothing, and the lowest table of a set stays on the right.
    let splits = |&set: &usize| {
        let rest = set & (set - 1);
        let lefts = std::iter::successors(Some(rest), move |left| {
            Some(left.wrapping_sub(1) & rest).filter(|&left| left != 0)
        });
        lefts.map(move |left| {
            ((set, left), [left, set ^ left].into_iter().take(if left == 0 { 0 } else { 2 }))
        })
    };
    answer(optimize!(
        minByMapSum(
            |(set, left)| if left == 0 { 0.0 } else { rows[set] },
            derivations(rows.len() - 1, splits)
        ),
        limits()
    ))
}

pub fn by_hand(rows: &[f64]) -> f64 {
    black_box(bushy(rows)).0
}

/// The cost, and the left side of each join in preorder.
fn bushy(rows: &[f64]) -> (f64, Vec<usize>) {
    let mut best = vec![(0.0, 0); rows.len()];
    for set in (1..rows.len()).filter(|set| !set.is_power_of_two()) {
        let rest = set & (set - 1);
        let (mut low, mut left) = ((f64::INFINITY, 0), rest);
        while left != 0 {
            let cost = best[left].0 + best[set ^ left].0;
            if cost < low.0 {
                low = (cost, left)
            }
            left = (left - 1) & rest;
        }
        best[set] = (low.0 + rows[set], low.1);
    }
    let (mut todo, mut joins) = (vec![rows.len() - 1], vec![]);
    while let Some(set) = todo.pop() {
        if !set.is_power_of_two() {
            joins.push(best[set].1);
            todo.extend([set ^ best[set].1, best[set].1]);
        }
    }
    (best[rows.len() - 1].0, joins)
}
