//! How many numbers fit a pattern of 300 digits, divide by 13 and have a digit sum of 1,350, modulo a prime.
use super::{Rng, limits};
use optlist::{Error, Semiring, optimize};

const PRIME: u64 = 1_000_000_007;
const DIVISOR: usize = 13;

#[derive(Clone, Copy)]
struct Modular(u64);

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
        Some(Self(self.0 * other.0 % PRIME))
    }
}

/// The digits that each place allows.
pub fn input(rng: &mut Rng) -> Vec<Vec<usize>> {
    (0..300).map(|_| if rng.below(5) == 0 { vec![rng.below(10)] } else { (0..10).collect() }).collect()
}

pub fn spec(pattern: &[Vec<usize>]) -> Result<f64, Error> {
    let sum = pattern.len() * 9 / 2;
    let ways = optimize!(
        leftToRight(total(weighted(
            |_| Modular(1),
            constraint(== 0, |&digit, rest: usize| (rest * 10 + digit) % DIVISOR, 0,
                constraint(== sum, sumOf(|&digit| digit), choices(pattern)))
        ))),
        limits()
    )?;
    Ok(ways.0 as f64)
}

pub fn by_hand(pattern: &[Vec<usize>]) -> f64 {
    let sum = pattern.len() * 9 / 2;
    let mut now = vec![vec![0_u64; sum + 1]; DIVISOR];
    let mut next = now.clone();
    now[0][0] = 1;
    for digits in pattern {
        for (rest, from) in now.iter().enumerate() {
            for &digit in digits {
                let row = next[(rest * 10 + digit) % DIVISOR].iter_mut().skip(digit);
                row.zip(from).for_each(|(to, ways)| *to += ways);
            }
        }
        for (now, next) in now.iter_mut().zip(&mut next) {
            now.iter_mut().zip(next).for_each(|(now, next)| *now = std::mem::take(next) % PRIME);
        }
    }
    now[0][sum] as f64
}
