//! One of six offers for each of 200 lots, within a budget of 800 million. Worth follows price closely, so a bound is weak.

use crate::contests::contest::{Answer, Contest, contest};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use std::hint::black_box;

const BUDGET: u64 = 800_000_000;

#[derive(Clone, Copy)]
struct Offer {
    worth: usize,
    price: u64,
}

pub fn contests() -> Vec<Contest> {
    let mut rng = StdRng::seed_from_u64(1);
    let mut offer = |_| {
        let price = rng.random_range(100_000..10_000_000);
        Offer { worth: (price / 100_000 + rng.random_range(0..2)) as usize, price }
    };
    let lots: Vec<Vec<Offer>> = (0..200).map(|_| (0..6).map(&mut offer).collect()).collect();
    vec![contest(
        "offers, top 1",
        lots,
        |lots| one_best(lots),
        ("a table by worth", |lots| by_worth(lots) as f64),
    )]
}

fn one_best(lots: &[Vec<Offer>]) -> Answer {
    let best = solve!(top(1, maxByMapSum(|offer| offer.worth, always(<= BUDGET, sumOf(|offer| offer.price), choices(lots)))));
    (best.map_or(f64::NAN, |best| best[0].0 as f64), None)
}

/// The prices are too large to index a table, so it holds the least price of each worth.
fn by_worth(lots: &[Vec<Offer>]) -> usize {
    let mut rows = vec![vec![0_u64]];
    for (i, lot) in lots.iter().enumerate() {
        let most = lot.iter().map(|offer| offer.worth).max().unwrap_or(0);
        let mut row = vec![u64::MAX / 2; rows[i].len() + most];
        for offer in lot {
            for (cell, before) in row[offer.worth..].iter_mut().zip(&rows[i]) {
                *cell = (*cell).min(before + offer.price);
            }
        }
        row.truncate(row.iter().rposition(|&price| price <= BUDGET).expect("some choice fits") + 1);
        rows.push(row);
    }
    let best = rows[lots.len()].len() - 1;
    let mut worth = best;
    for (i, lot) in lots.iter().enumerate().rev() {
        let fits = |offer: &&Offer| {
            let before = worth.checked_sub(offer.worth).and_then(|worth| rows[i].get(worth));
            before.is_some_and(|before| before + offer.price == rows[i + 1][worth])
        };
        worth -= black_box(lot.iter().find(fits).expect("an offer gave this price")).worth;
    }
    best
}
