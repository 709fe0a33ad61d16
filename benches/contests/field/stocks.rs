//! At most 100 trades on 100,000 prices, with a fee and a day's rest after each.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

pub const TRADES: usize = 100;
const FEE: i64 = 25;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Act {
    Wait,
    Buy,
    Sell,
}
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Book {
    Flat,
    Long,
    Cooling,
    Illegal,
}
use {Act::*, Book::*};

pub fn input(rng: &mut Rng) -> Vec<i64> {
    std::iter::successors(Some(20_000), |price| Some((price + rng.int(-30, 30)).max(100)))
        .take(100_000)
        .collect()
}

#[inline]
pub fn cash((price, act): (&i64, Act)) -> i64 {
    match act {
        Wait => 0,
        Buy => -price,
        Sell => price - FEE,
    }
}

#[inline]
pub fn book((_, act): (&i64, Act), book: Book) -> Book {
    match (book, act) {
        (Flat | Cooling, Wait) => Flat,
        (Flat, Buy) | (Long, Wait) => Long,
        (Long, Sell) => Cooling,
        _ => Illegal,
    }
}

pub fn spec(prices: &[i64]) -> Result<f64, Error> {
    Ok(built!(optimize!(leftToRight(maxByMapSum(cash, always(!= Illegal, book, Flat,
        always(<= TRADES, sumOf(|(_, act)| usize::from(act == Buy)), labelling(prices, [Wait, Buy, Sell]))))), limits())?))
}

pub fn by_hand(prices: &[i64]) -> f64 {
    black_box(solve(prices)).0 as f64
}

fn solve(prices: &[i64]) -> (i64, Vec<Act>) {
    const NONE: i64 = i64::MIN / 2;
    let (mut flat, mut long, mut cooling) = ([NONE; TRADES + 1], [NONE; TRADES + 1], [NONE; TRADES + 1]);
    flat[0] = 0;
    let mut moved = vec![[0u8; TRADES + 1]; prices.len()];
    for (&price, moved) in prices.iter().zip(&mut moved) {
        for k in (1..=TRADES).rev() {
            let bought = flat[k - 1] - price;
            moved[k] = u8::from(bought > long[k]) | u8::from(cooling[k] > flat[k]) << 1;
            (flat[k], cooling[k], long[k]) =
                (flat[k].max(cooling[k]), long[k] + price - FEE, long[k].max(bought));
        }
    }
    let (score, mut k, mut book) = (0..=TRADES)
        .flat_map(|k| [(flat[k], k, Flat), (cooling[k], k, Cooling)])
        .max_by_key(|c| c.0)
        .unwrap();
    let mut acts = vec![Wait; prices.len()];
    for t in (0..prices.len()).rev() {
        match book {
            Cooling => (acts[t], book) = (Sell, Long),
            Long if moved[t][k] & 1 != 0 => (acts[t], book, k) = (Buy, Flat, k - 1),
            Flat if moved[t][k] & 2 != 0 => book = Cooling,
            _ => {}
        }
    }
    (score, acts)
}
