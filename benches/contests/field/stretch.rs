//! The stretch of at least 100 of 100,000 values with the greatest sum.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

pub const LEAST: usize = 100;

pub fn input(rng: &mut Rng) -> Vec<i64> {
    (0..100_000).map(|_| rng.int(-600, 400)).collect()
}

pub fn spec(xs: &[i64]) -> Result<f64, Error> {
    Ok(built!(optimize!(maxBySum(constraint(>= LEAST, length, segs(xs))), limits())?))
}

/// By a row of sums for each length up to the least: the same table that the spec implies.
pub fn by_hand(xs: &[i64]) -> f64 {
    let (mut by_length, mut long_start, mut best) = ([i64::MIN / 2; LEAST + 1], 0, (i64::MIN, 0..0));
    for (i, &x) in xs.iter().enumerate() {
        by_length[0] = 0;
        if by_length[LEAST - 1] > by_length[LEAST] {
            (by_length[LEAST], long_start) = (by_length[LEAST - 1], i + 1 - LEAST);
        }
        by_length[LEAST] += x;
        (1..LEAST).rev().for_each(|len| by_length[len] = by_length[len - 1] + x);
        if by_length[LEAST] > best.0 {
            best = (by_length[LEAST], long_start..i + 1);
        }
    }
    black_box(best).0 as f64
}
