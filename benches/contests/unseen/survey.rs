//! Each of 10,000 firms' chance of inclusion in a conditional Poisson sample of exactly 300.
use super::{Rng, limits};
use optlist::{Error, optimize};

const SAMPLE: usize = 300;

/// Each firm's odds of being drawn.
pub fn input(rng: &mut Rng) -> Vec<f64> {
    (0..10_000).map(|_| 0.005 + 0.1 * rng.unit().powi(3)).collect()
}

pub fn spec(odds: &[f64]) -> Result<f64, Error> {
    let chances = optimize!(
        marginals(weighted(|firm| odds[firm], constraint(== SAMPLE, length, subsequences(0..odds.len())))),
        limits()
    )?;
    Ok(odds.iter().enumerate().map(|(firm, odds)| odds * chances.get(&firm)).sum())
}

pub fn by_hand(odds: &[f64]) -> f64 {
    const ROW: usize = SAMPLE + 1;
    // As chances, the rows add up to at most 1 and need no scaling.
    let draw = |from: &[f64], to: &mut [f64], odds: f64| {
        let drawn = odds / (1.0 + odds);
        to[0] = from[0] * (1.0 - drawn);
        for (to, from) in to[1..].iter_mut().zip(from.windows(2)) {
            *to = from[0] * drawn + from[1] * (1.0 - drawn);
        }
    };
    let mut before = vec![0.0; (odds.len() + 1) * ROW];
    before[0] = 1.0;
    for (firm, &odds) in odds.iter().enumerate() {
        let (from, to) = before[firm * ROW..][..2 * ROW].split_at_mut(ROW);
        draw(from, to, odds);
    }
    let total = before[odds.len() * ROW + SAMPLE];
    let (mut after, mut next, mut chances) = (vec![0.0; ROW], vec![0.0; ROW], vec![0.0; odds.len()]);
    after[0] = 1.0;
    for (firm, &odds) in odds.iter().enumerate().rev() {
        let others = before[firm * ROW..][..SAMPLE].iter().zip(after[..SAMPLE].iter().rev());
        chances[firm] =
            others.map(|(before, after)| before * after).sum::<f64>() * odds / (1.0 + odds) / total;
        draw(&after, &mut next, odds);
        std::mem::swap(&mut after, &mut next);
    }
    odds.iter().zip(chances).map(|(odds, chance)| odds * chance).sum()
}
