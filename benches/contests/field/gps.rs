//! Map matching: one of 8 candidates for each of 5,000 fixes.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

#[derive(Clone, Copy)]
pub struct Candidate {
    x: f64,
    y: f64,
    pub off: f64,
}

pub fn input(rng: &mut Rng) -> Vec<[Candidate; 8]> {
    let mut candidate = |t: u32| {
        let (dx, dy) = (rng.unit() * 60.0 - 30.0, rng.unit() * 60.0 - 30.0);
        Candidate { x: f64::from(t) * 30.0 + dx, y: dy, off: (dx * dx + dy * dy) / 200.0 }
    };
    (0..5000).map(|t| std::array::from_fn(|_| candidate(t))).collect()
}

#[inline]
pub fn step(all: &[Candidate], last: Option<usize>, now: usize) -> (Option<usize>, f64) {
    (Some(now), all[now].off + last.map_or(0.0, |last| transition(&all[last], &all[now])))
}

pub fn spec(fixes: &[[Candidate; 8]]) -> Result<f64, Error> {
    let all = fixes.as_flattened();
    let step = |last: Option<usize>, now: usize| step(all, last, now);
    Ok(built!(optimize!(
        leftToRight(minByAccumSum(step, None, choices((0..fixes.len()).map(|t| t * 8..t * 8 + 8)))),
        limits()
    )?))
}

pub fn by_hand(fixes: &[[Candidate; 8]]) -> f64 {
    black_box(solve(fixes)).0
}

fn transition(a: &Candidate, b: &Candidate) -> f64 {
    (((a.x - b.x).powi(2) + (a.y - b.y).powi(2)).sqrt() - 30.0).abs() / 5.0
}

fn solve(fixes: &[[Candidate; 8]]) -> (f64, Vec<usize>) {
    let mut cost = fixes[0].map(|c| c.off);
    let mut back = vec![[0u8; 8]; fixes.len()];
    for t in 1..fixes.len() {
        cost = std::array::from_fn(|j| {
            let mut best = f64::INFINITY;
            for i in 0..8 {
                let c = cost[i] + transition(&fixes[t - 1][i], &fixes[t][j]);
                if c < best {
                    (best, back[t][j]) = (c, i as u8)
                }
            }
            best + fixes[t][j].off
        });
    }
    let mut j = (0..8).min_by(|&a, &b| cost[a].total_cmp(&cost[b])).unwrap();
    let (score, mut path) = (cost[j], vec![0; fixes.len()]);
    for t in (0..fixes.len()).rev() {
        path[t] = j;
        j = back[t][j] as usize;
    }
    (score, path)
}
