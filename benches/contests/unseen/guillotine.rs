//! The most valuable way to cut a glass sheet of 200 by 150 into 30 kinds of pane, with cuts from edge to edge.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const WIDTH: usize = 200;
const HEIGHT: usize = 150;

#[derive(Clone, Copy)]
enum Step {
    Sell(u32),
    Down(usize),
    Across(usize),
}

/// For each width and height, the price of a pane of just that size, or 0.
pub fn input(rng: &mut Rng) -> Vec<Vec<u32>> {
    let mut prices = vec![vec![0; HEIGHT + 1]; WIDTH + 1];
    for _ in 0..30 {
        let (w, h) = (15 + rng.below(60), 15 + rng.below(50));
        prices[w][h] = (w * h * (80 + rng.below(40))) as u32;
    }
    prices
}

pub fn spec(prices: &[Vec<u32>]) -> Result<f64, Error> {
    let rules = |&(w, h): &(usize, usize)| {
        let down = (1..=w / 2).map(move |x| (Step::Down(x), Some([(x, h), (w - x, h)])));
        let across = (1..=h / 2).map(move |y| (Step::Across(y), Some([(w, y), (w, h - y)])));
        let steps = down.chain(across).chain([(Step::Sell(prices[w][h]), None)]);
        steps.map(|(step, parts)| (step, parts.into_iter().flatten()))
    };
    let earned = |step: Step| if let Step::Sell(price) = step { price } else { 0 };
    Ok(built!(optimize!(maxByMapSum(earned, derivations((WIDTH, HEIGHT), rules)), limits())?))
}

pub fn by_hand(prices: &[Vec<u32>]) -> f64 {
    let mut worth = vec![[0; HEIGHT + 1]; WIDTH + 1];
    let mut pick = vec![[Step::Sell(0); HEIGHT + 1]; WIDTH + 1];
    for w in 1..=WIDTH {
        for h in 1..=HEIGHT {
            let mut best = (prices[w][h], Step::Sell(prices[w][h]));
            for x in 1..=w / 2 {
                let sum = worth[x][h] + worth[w - x][h];
                if sum > best.0 {
                    best = (sum, Step::Down(x));
                }
            }
            for y in 1..=h / 2 {
                let sum = worth[w][y] + worth[w][h - y];
                if sum > best.0 {
                    best = (sum, Step::Across(y));
                }
            }
            (worth[w][h], pick[w][h]) = best;
        }
    }
    let (mut plan, mut parts) = (vec![], vec![(WIDTH, HEIGHT)]);
    while let Some((w, h)) = parts.pop() {
        plan.push(pick[w][h]);
        match pick[w][h] {
            Step::Sell(_) => {}
            Step::Down(x) => parts.extend([(w - x, h), (x, h)]),
            Step::Across(y) => parts.extend([(w, h - y), (w, y)]),
        }
    }
    black_box(plan);
    worth[WIDTH][HEIGHT].into()
}
