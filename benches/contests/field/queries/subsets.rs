//! The subsets of 1 to 400 that make half of their total, counted modulo a prime.
use super::super::{Rng, limits};
use optlist::{Error, Semiring, optimize};

const PRIME: u32 = 1_000_000_007;

#[derive(Clone, Copy)]
struct Modular(u32);

impl Semiring for Modular {
    fn zero() -> Self {
        Self(0)
    }

    fn one() -> Self {
        Self(1)
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        Some(Self((self.0 + other.0) % PRIME))
    }

    fn times(&self, other: &Self) -> Option<Self> {
        Some(Self((u64::from(self.0) * u64::from(other.0) % u64::from(PRIME)) as u32))
    }
}

pub fn input(_: &mut Rng) -> (usize, usize) {
    (400, 400 * 401 / 4)
}

pub fn spec(&(last, sum): &(usize, usize)) -> Result<f64, Error> {
    let ways = optimize!(total(weighted(|_| Modular(1), constraint(== sum, sumOf(|x| x), subsequences(1..=last)))), limits())?;
    Ok(ways.0.into())
}

/// One row, updated in place.
pub fn by_hand(&(last, sum): &(usize, usize)) -> f64 {
    let mut ways = vec![0_u32; sum + 1];
    ways[0] = 1;
    for x in 1..=last {
        (x..=sum).rev().for_each(|total| ways[total] = (ways[total] + ways[total - x]) % PRIME);
    }
    ways[sum].into()
}
