//! Ten runs of 8 hidden states, drawn given 100,000 symbols. The result is the mean chance of a symbol in its state.
use super::super::{Rng, limits};
use super::posteriors::{Hmm, forward};
use optlist::{Error, optimize};
use rand::SeedableRng;

pub use super::posteriors::input;

const DRAWS: usize = 10;

/// Two runs of draws agree only to about a percent.
fn fit(hmm: &Hmm, seen: &[usize], visits: impl Iterator<Item = (usize, usize)>) -> f64 {
    let sum: f64 = visits.map(|(t, state)| hmm.emits[seen[t]][state]).sum();
    (sum / (DRAWS * seen.len()) as f64 * 100.0).round() / 100.0
}

pub fn spec((hmm, seen): &(Hmm, Vec<usize>)) -> Result<f64, Error> {
    let step = |last: usize, (t, now): (usize, usize)| (now, hmm.moves[last][now] * hmm.emits[seen[t]][now]);
    let rng = &mut rand::rngs::StdRng::seed_from_u64(2);
    let runs = optimize!(
        leftToRight(samples(DRAWS, rng, weighted(step, 0, labelling(0..seen.len(), 0..8)))),
        limits()
    )?;
    Ok(fit(hmm, seen, runs.into_iter().flatten()))
}

/// Forward filtering, backward sampling.
pub fn by_hand((hmm, seen): &(Hmm, Vec<usize>)) -> f64 {
    let (alphas, rng) = (forward(hmm, seen), &mut Rng(2));
    let runs: [Vec<usize>; DRAWS] = std::array::from_fn(|_| {
        let (mut run, mut next) = (vec![0; seen.len()], None::<usize>);
        for (state, alpha) in run.iter_mut().zip(&alphas).rev() {
            let chances: [f64; 8] = std::array::from_fn(|i| alpha[i] * next.map_or(1.0, |j| hmm.moves[i][j]));
            let mut u = rng.unit() * chances.iter().sum::<f64>();
            let passes = |chance: &f64| {
                u -= chance;
                u < 0.0
            };
            *state = chances.iter().position(passes).unwrap_or(0);
            next = Some(*state);
        }
        run
    });
    fit(hmm, seen, runs.iter().flat_map(|run| run.iter().copied().enumerate()))
}
