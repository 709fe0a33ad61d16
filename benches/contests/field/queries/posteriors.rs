//! The posterior of each of 8 hidden states at each of 100,000 symbols. The result is the expected time in state 0.
use super::super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

pub struct Hmm {
    pub moves: [[f64; 8]; 8],
    pub emits: [[f64; 8]; 16],
}

pub fn input(rng: &mut Rng) -> (Hmm, Vec<usize>) {
    let moves = std::array::from_fn(|i| std::array::from_fn(|j| if i == j { 0.86 } else { 0.02 }));
    let raw: [[f64; 8]; 16] = std::array::from_fn(|_| std::array::from_fn(|_| 0.01 + rng.unit().powi(3)));
    let emits =
        raw.map(|row| std::array::from_fn(|j| row[j] / raw.iter().map(|other| other[j]).sum::<f64>()));
    (Hmm { moves, emits }, (0..100_000).map(|_| rng.below(16)).collect())
}

pub fn spec((hmm, seen): &(Hmm, Vec<usize>)) -> Result<f64, Error> {
    let step = |last: usize, (t, now): (usize, usize)| (now, hmm.moves[last][now] * hmm.emits[seen[t]][now]);
    let all = optimize!(leftToRight(marginals(weighted(step, 0, labelling(0..seen.len(), 0..8)))), limits())?;
    Ok(all.iter().filter(|((_, state), _)| *state == 0).map(|(_, chance)| chance).sum())
}

pub fn by_hand((hmm, seen): &(Hmm, Vec<usize>)) -> f64 {
    black_box(solve(hmm, seen)).iter().map(|row| row[0]).sum()
}

fn scaled(row: [f64; 8]) -> [f64; 8] {
    let k = 1.0 / row.iter().sum::<f64>();
    row.map(|p| p * k)
}

/// The chance of each state given the symbols so far, from state 0.
pub fn forward(hmm: &Hmm, seen: &[usize]) -> Vec<[f64; 8]> {
    let mut row: [f64; 8] = std::array::from_fn(|i| f64::from(i == 0));
    seen.iter()
        .map(|&symbol| {
            row = scaled(std::array::from_fn(|j| {
                hmm.emits[symbol][j] * (0..8).map(|i| row[i] * hmm.moves[i][j]).sum::<f64>()
            }));
            row
        })
        .collect()
}

/// Scaled forward-backward.
fn solve(hmm: &Hmm, seen: &[usize]) -> Vec<[f64; 8]> {
    let mut out = forward(hmm, seen);
    let mut beta = [1.0; 8];
    for (alpha, &symbol) in out.iter_mut().zip(seen).rev() {
        *alpha = scaled(std::array::from_fn(|i| alpha[i] * beta[i]));
        beta = scaled(std::array::from_fn(|i| {
            (0..8).map(|j| hmm.moves[i][j] * hmm.emits[symbol][j] * beta[j]).sum()
        }));
    }
    out
}
