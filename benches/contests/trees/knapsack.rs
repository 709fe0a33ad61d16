//! The heaviest 200 vertices, of a tree of 10,000, that hold each of their parents.

use super::super::contest::{Answer, answer};
use super::super::field::limits;
use optlist::optimize;
use std::hint::black_box;

const TAKEN: usize = 200;

pub fn spec((parent, weight): &(Vec<usize>, Vec<i64>)) -> Answer {
    let parents = parent.iter().enumerate().map(|(v, &parent)| (v > 0).then_some(parent));
    answer(optimize!(maxByMapSum(|v| if v.label { weight[v.index] } else { 0 },
        constraint(== TAKEN, sumOf(|v| usize::from(v.label)),
            every(|v| !v.label || v.parent_label != Some(false),
                treeLabelling(parents, [false, true])))), limits()))
}

pub fn by_hand((parent, weight): &(Vec<usize>, Vec<i64>)) -> f64 {
    black_box(solve(parent, weight)).0 as f64
}

/// `best[v][k]` is the weight of k vertices from `v` down. A parent comes before its children.
fn solve(parent: &[usize], weight: &[i64]) -> (i64, Vec<bool>) {
    let mut best: Vec<Vec<i64>> = weight.iter().map(|&w| vec![0, w]).collect();
    let mut before = vec![vec![]; parent.len()];
    for v in (1..parent.len()).rev() {
        let old = std::mem::take(&mut best[parent[v]]);
        let mut new = vec![0; (old.len() + best[v].len() - 1).min(TAKEN + 1)];
        for (i, &above) in old.iter().enumerate().skip(1) {
            new[i..].iter_mut().zip(&best[v]).for_each(|(sum, &below)| *sum = (*sum).max(above + below));
        }
        (best[parent[v]], before[v]) = (new, old);
    }
    let (score, mut share, mut taken) = (best[0][TAKEN], vec![0; parent.len()], vec![true; parent.len()]);
    share[0] = TAKEN;
    for v in 1..parent.len() {
        let left = share[parent[v]];
        let splits = (0..left.min(best[v].len())).filter(|k| left - k < before[v].len());
        share[v] = splits.max_by_key(|&k| before[v][left - k] + best[v][k]).unwrap_or(0);
        share[parent[v]] -= share[v];
        taken[v] = share[v] > 0;
    }
    (score, taken)
}
