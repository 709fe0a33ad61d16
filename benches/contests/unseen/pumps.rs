//! The chance that a pipeline of 5,000 pumps works: never 4 neighbours down, and at most 250 down in all.
use super::{Rng, limits};
use optlist::{Error, Left, Mark, Right, optimize};

const RUN: usize = 4;
const MOST: usize = 250;

/// Each pump's chance of being down.
pub fn input(rng: &mut Rng) -> Vec<f64> {
    (0..5000).map(|_| 0.01 + 0.08 * rng.unit()).collect()
}

pub fn spec(pumps: &[f64]) -> Result<f64, Error> {
    let chance = |pump: Mark<&f64>| match pump {
        Left(&down) => down,
        Right(&down) => 1.0 - down,
    };
    let down = |pump: Mark<&f64>| usize::from(matches!(pump, Left(_)));
    let streak = |pump: Mark<&f64>, streak: usize| (streak + 1) * down(pump);
    optimize!(
        total(weighted(chance, always(< RUN, streak, 0, always(<= MOST, sumOf(down), marking(pumps))))),
        limits()
    )
}

pub fn by_hand(pumps: &[f64]) -> f64 {
    let mut now = vec![[0.0; RUN]; MOST + 1];
    now[0][0] = 1.0;
    for &down in pumps {
        for count in (0..=MOST).rev() {
            let fewer = if count > 0 { now[count - 1] } else { [0.0; RUN] };
            now[count][0] = now[count].iter().sum::<f64>() * (1.0 - down);
            for streak in 1..RUN {
                now[count][streak] = fewer[streak - 1] * down;
            }
        }
    }
    now.iter().flatten().sum()
}
