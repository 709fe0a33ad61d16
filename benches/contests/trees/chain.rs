//! The cheapest way to bracket a product of 300 matrices. Matrix `i` is `dims[i]` by `dims[i + 1]`.

use super::super::contest::{Answer, answer};
use super::super::field::{Rng, limits};
use optlist::optimize;
use std::hint::black_box;

pub fn input(rng: &mut Rng) -> Vec<u64> {
    (0..=300).map(|_| rng.int(5, 200) as u64).collect()
}

pub fn spec(dims: &[u64]) -> Answer {
    answer(optimize!(
        minByMapSum(
            |join| dims[join.left.range().start]
                * dims[join.right.range().start]
                * dims[join.right.range().end],
            bracketings(&dims[1..])
        ),
        limits()
    ))
}

pub fn by_hand(dims: &[u64]) -> f64 {
    black_box(solve(dims)).0 as f64
}

/// The cost, and the splits in preorder.
fn solve(dims: &[u64]) -> (u64, Vec<usize>) {
    let n = dims.len() - 1;
    let mut best = vec![(0, 0); n * n];
    for i in (0..n).rev() {
        for j in i + 1..n {
            best[i * n + j] = (i..j)
                .map(|k| {
                    (best[i * n + k].0 + best[(k + 1) * n + j].0 + dims[i] * dims[k + 1] * dims[j + 1], k)
                })
                .min_by_key(|c| c.0)
                .unwrap();
        }
    }
    let (mut todo, mut splits) = (vec![(0, n - 1)], vec![]);
    while let Some((i, j)) = todo.pop() {
        if i < j {
            let k = best[i * n + j].1;
            splits.push(k);
            todo.extend([(k + 1, j), (i, k)]);
        }
    }
    (best[n - 1].0, splits)
}
