//! The fewest rides of a lift for 18 people: bin packing, as an order in which they board.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

pub const MOST: u32 = 1_000_000_000;

pub fn input(rng: &mut Rng) -> Vec<u32> {
    (0..18).map(|_| rng.int(50_000_000, 600_000_000) as u32).collect()
}

/// The state is the load in the lift.
#[inline]
pub fn board(load: u32, &weight: &u32) -> (u32, u32) {
    if load + weight <= MOST { (load + weight, 0) } else { (weight, 1) }
}

pub fn spec(people: &[u32]) -> Result<f64, Error> {
    let best = optimize!(leftToRight(top(1, minByAccumSum(board, MOST, permutations(people)))), limits())?;
    Ok(best[0].0.into())
}

pub fn promised(people: &[u32]) -> Result<f64, Error> {
    let best = optimize!(
        leftToRight(top(
            1,
            #[lessIsBetter(|&load| ((), load))]
            minByAccumSum(board, MOST, permutations(people))
        )),
        limits()
    )?;
    Ok(best[0].0.into())
}

pub fn by_hand(people: &[u32]) -> f64 {
    let mut best = vec![((0, MOST), 0); 1 << people.len()];
    for set in 1..best.len() {
        let board = |last: usize| {
            let ((rides, load), _) = best[set ^ 1 << last];
            (
                if load + people[last] <= MOST {
                    (rides, load + people[last])
                } else {
                    (rides + 1, people[last])
                },
                last,
            )
        };
        best[set] =
            (0..people.len()).filter(|last| set >> last & 1 == 1).map(board).min().expect("someone boards");
    }
    f64::from(black_box(&best)[best.len() - 1].0.0)
}
