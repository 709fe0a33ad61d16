//! Solves that are too small, or too narrow, to repay an accelerator's set-up. The data is synthetic.

mod baskets;
mod near_copies;

use super::contest::{Contest, contest};
use super::field::{Rng, limits};

pub fn contests() -> Vec<Contest> {
    let copies = |name: &str, reads: usize, bases: usize| {
        contest(
            name,
            near_copies::input(&mut Rng(1), reads, bases),
            |input| (near_copies::spec(input).unwrap_or(f64::NAN), None),
            ("by hand", |input| near_copies::by_hand(input)),
        )
    };
    vec![
        contest(
            "parcels",
            baskets::input(&mut Rng(1), 20_000, 6),
            |input| (baskets::by_weight(input).unwrap_or(f64::NAN), None),
            ("by hand", |input| baskets::by_hand(input, u32::MAX)),
        ),
        contest(
            "baskets",
            baskets::input(&mut Rng(1), 2000, 10),
            |input| (baskets::by_weight_and_price(input).unwrap_or(f64::NAN), None),
            ("by hand", |input| baskets::by_hand(input, baskets::MOST_CENTS)),
        ),
        copies("near copies", 2000, 200),
        copies("long copies", 10, 40_000),
    ]
}
