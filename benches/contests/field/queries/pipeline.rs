//! 400 layers cut into 8 stages, so that the slowest is as quick as can be. The input is their running totals.
use super::super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const STAGES: usize = 8;

pub fn input(rng: &mut Rng) -> Vec<u64> {
    std::iter::successors(Some(0), |total| Some(total + rng.int(50, 5000) as u64)).take(401).collect()
}

pub fn spec(totals: &[u64]) -> Result<f64, Error> {
    Ok(built!(optimize!(minByMapMax(|stage| totals[stage.range().end] - totals[stage.range().start],
        constraint(== STAGES, length, partitions(&totals[1..]))), limits())?))
}

pub fn by_hand(totals: &[u64]) -> f64 {
    black_box(solve(totals)).0 as f64
}

fn solve(totals: &[u64]) -> (u64, Vec<usize>) {
    let n = totals.len() - 1;
    let mut best = vec![vec![(u64::MAX, 0); n + 1]; STAGES + 1];
    best[0][0].0 = 0;
    for k in 1..=STAGES {
        for end in k..=n {
            best[k][end] = (k - 1..end)
                .map(|start| (best[k - 1][start].0.max(totals[end] - totals[start]), start))
                .min_by_key(|c| c.0)
                .unwrap();
        }
    }
    let mut cuts = vec![n; STAGES + 1];
    (1..=STAGES).rev().for_each(|k| cuts[k - 1] = best[k][cuts[k]].1);
    (best[STAGES][n].0, cuts)
}
