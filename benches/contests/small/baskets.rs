//! The best of a few goods under a limit on their weight, and perhaps on their price, for each of many orders.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

pub struct Good {
    worth: u32,
    grams: u32,
    cents: u32,
}

const MOST_GRAMS: u32 = 3000;
pub const MOST_CENTS: u32 = 8000;

pub fn input(rng: &mut Rng, orders: usize, goods: usize) -> Vec<Vec<Good>> {
    let mut number = |least, most| rng.int(least, most) as u32;
    let mut good = |_| Good { worth: number(1, 1000), grams: number(100, 1500), cents: number(200, 4000) };
    (0..orders).map(|_| (0..goods).map(&mut good).collect()).collect()
}

pub fn by_weight(orders: &[Vec<Good>]) -> Result<f64, Error> {
    let mut worth = 0.0;
    for goods in orders {
        worth += built!(optimize!(
            maxByMapSum(|good| good.worth, always(<= MOST_GRAMS, sumOf(|good| good.grams), subsequences(goods))),
            limits()
        )?);
    }
    Ok(worth)
}

pub fn by_weight_and_price(orders: &[Vec<Good>]) -> Result<f64, Error> {
    let mut worth = 0.0;
    for goods in orders {
        worth += built!(optimize!(
            maxByMapSum(|good| good.worth, always(<= MOST_CENTS, sumOf(|good| good.cents),
                always(<= MOST_GRAMS, sumOf(|good| good.grams), subsequences(goods)))),
            limits()
        )?);
    }
    Ok(worth)
}

pub fn by_hand(orders: &[Vec<Good>], cents: u32) -> f64 {
    orders.iter().map(|goods| f64::from(black_box(search(goods, MOST_GRAMS, cents)).0)).sum()
}

/// The greatest worth, and a bit for each good taken. With so few goods, backtracking beats a table.
fn search(goods: &[Good], grams: u32, cents: u32) -> (u32, u32) {
    let fitting = goods.iter().enumerate().filter(|(_, good)| good.grams <= grams && good.cents <= cents);
    fitting.fold((0, 0), |best, (last, good)| {
        let (worth, taken) = search(&goods[..last], grams - good.grams, cents - good.cents);
        best.max((worth + good.worth, taken | 1 << last))
    })
}
