//! The notes that a cash machine pays for each of 20,000 withdrawals. Scarce notes cost more.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

#[derive(Clone, Copy)]
pub struct Cassette {
    /// The note's value, in tens.
    value: usize,
    stock: usize,
    cost: i32,
}

/// The machine's cassettes, and the amount in tens.
type Withdrawal = ([Cassette; 5], usize);

pub fn input(rng: &mut Rng) -> Vec<Withdrawal> {
    let withdrawal = |_| {
        let cassette = |value| {
            let stock = rng.below(13);
            Cassette { value, stock, cost: 10 + 60 / (1 + stock as i32) }
        };
        ([1, 2, 5, 10, 20].map(cassette), rng.int(2, 100) as usize)
    };
    (0..20_000).map(withdrawal).collect()
}

/// A withdrawal that cannot be paid costs nothing.
pub fn spec(withdrawals: &[Withdrawal]) -> Result<f64, Error> {
    let mut total = 0.0;
    for (cassettes, amount) in withdrawals {
        let best = optimize!(
            minByMapSum(|note| note.cost,
                constraint(== *amount, sumOf(|note| note.value), multisets(cassettes, |note| note.stock))),
            limits()
        )?;
        black_box(best.first());
        total += f64::from(best.score().unwrap_or(0));
    }
    Ok(total)
}

pub fn by_hand(withdrawals: &[Withdrawal]) -> f64 {
    let cost =
        |(cassettes, amount): &Withdrawal| black_box(solve(cassettes, *amount)).map_or(0, |best| best.0);
    withdrawals.iter().map(|withdrawal| f64::from(cost(withdrawal))).sum()
}

fn solve(cassettes: &[Cassette; 5], amount: usize) -> Option<(i32, [usize; 5])> {
    const NONE: i32 = i32::MAX / 2;
    let width = amount + 1;
    // The least cost of each amount, from the first cassettes.
    let mut least = vec![NONE; (cassettes.len() + 1) * width];
    least[0] = 0;
    for (i, note) in cassettes.iter().enumerate() {
        let (before, row) = least[i * width..(i + 2) * width].split_at_mut(width);
        row.copy_from_slice(before);
        for count in 1..=note.stock.min(amount / note.value) {
            for (cell, &old) in row[count * note.value..].iter_mut().zip(&*before) {
                *cell = (*cell).min(old + count as i32 * note.cost);
            }
        }
    }
    let best = least.last().copied().filter(|&best| best < NONE)?;
    let (mut left, mut counts) = (amount, [0; 5]);
    for (i, note) in cassettes.iter().enumerate().rev() {
        let via = |count: usize| least[i * width + left - count * note.value] + count as i32 * note.cost;
        counts[i] = (0..=note.stock).find(|&count| via(count) == least[(i + 1) * width + left])?;
        left -= counts[i] * note.value;
    }
    Some((best, counts))
}
