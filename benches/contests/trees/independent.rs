//! The heaviest set of vertices, no two of them neighbours, in a tree of 100,000.

use super::super::contest::{Answer, answer};
use super::super::field::{Rng, limits};
use optlist::optimize;
use std::hint::black_box;

/// Each vertex's parent, and its weight.
pub fn input(vertices: usize, rng: &mut Rng) -> (Vec<usize>, Vec<i64>) {
    (0..vertices).map(|v| (rng.below(v.max(1)), rng.int(1, 1000))).unzip()
}

pub fn spec((parent, weight): &(Vec<usize>, Vec<i64>)) -> Answer {
    let parents = parent.iter().enumerate().map(|(v, &parent)| (v > 0).then_some(parent));
    answer(optimize!(
        maxByMapSum(
            |v| if v.label { weight[v.index] } else { 0 },
            every(|v| !(v.label && v.parent_label == Some(true)), treeLabelling(parents, [false, true]))
        ),
        limits()
    ))
}

pub fn by_hand((parent, weight): &(Vec<usize>, Vec<i64>)) -> f64 {
    black_box(solve(parent, weight)).0 as f64
}

/// A parent comes before its children; the root's parent is ignored.
fn solve(parent: &[usize], weight: &[i64]) -> (i64, Vec<bool>) {
    let mut best: Vec<[i64; 2]> = weight.iter().map(|&w| [0, w]).collect();
    for v in (1..parent.len()).rev() {
        let [out, taken] = best[v];
        best[parent[v]][0] += out.max(taken);
        best[parent[v]][1] += out;
    }
    let mut taken = vec![false; parent.len()];
    (0..parent.len()).for_each(|v| taken[v] = best[v][1] > best[v][0] && (v == 0 || !taken[parent[v]]));
    (best[0][0].max(best[0][1]), taken)
}
