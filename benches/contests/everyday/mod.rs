//! Everyday problems, each with its twins: the same work with another score, state or direction.

mod by_hand;
mod specs;

use super::contest::{Answer, Contest, Program, Real, contest};
use super::handwritten;
use super::inputs::{items, uniform};
use by_hand::Markov;
pub use by_hand::spread;

type Twin<I> = (&'static str, fn(&I) -> Answer);

fn twins<I: Clone + 'static, S: Real + 'static>(
    name: &str,
    input: I,
    rival: Program<I, S>,
    twins: &[Twin<I>],
) -> Vec<Contest> {
    twins
        .iter()
        .map(|(twist, ours)| contest(&format!("{name}{twist}"), input.clone(), *ours, rival))
        .collect()
}

fn turned<T: Clone>(xs: &[T]) -> Vec<T> {
    xs.iter().rev().cloned().collect()
}

/// Noise about a level that jumps every 500 places or so.
pub fn levels(len: usize) -> Vec<f64> {
    let (noise, jumps) = (uniform(1, len, -1.0..=1.0), uniform(2, len, 0..=499));
    let place = |level: &mut f64, (noise, jump): (f64, i32)| {
        *level += if jump == 0 { noise.signum() * 3.0 } else { 0.0 };
        Some(*level + noise)
    };
    noise.into_iter().zip(jumps).scan(0.0, place).collect()
}

/// Whole logarithms, so that the twin with integer scores has the same optimum.
fn markov<W: From<i32>>() -> Markov<W> {
    let rows = |seeds: std::ops::Range<u64>| {
        seeds.map(|seed| uniform(seed, 45, -9000..=-1).into_iter().map(W::from).collect()).collect()
    };
    Markov { moves: rows(0..46), emits: rows(100..1100) }
}

fn schedules() -> [Vec<Contest>; 3] {
    let tagging = (markov::<f64>(), markov::<i64>(), uniform(1, 20_000, 0..=999));
    [
        twins(
            "battery",
            (uniform(1, 35_040, 10.0..=120.0), 100, 10),
            ("textbook table", |(prices, full, power)| by_hand::battery(prices, *full, *power)),
            &[
                ("", |(prices, full, power)| specs::battery::<false>(prices, *full, *power)),
                (", backward", |(prices, full, power)| {
                    specs::battery::<true>(&turned(prices), *full, *power)
                }),
                (", tuple state", |(prices, full, power)| specs::battery_by_tuple(prices, *full, *power)),
            ],
        ),
        twins(
            "capped switches",
            (uniform(1, 2000, 10..=120), 10, 100),
            ("textbook table", |(prices, full, most)| {
                by_hand::switching(prices, *full as usize, *most as usize)
            }),
            &[
                ("", |(prices, full, most)| specs::switching::<i64, false>(prices, *full, *most)),
                (", floats", |(prices, full, most)| specs::switching::<f64, false>(prices, *full, *most)),
                (", backward", |(prices, full, most)| {
                    specs::switching::<i64, true>(&turned(prices), *full, *most)
                }),
            ],
        ),
        twins(
            "Viterbi",
            tagging,
            ("textbook table", |(model, _, words)| by_hand::viterbi(model, words)),
            &[
                ("", |(model, _, words)| specs::viterbi::<f64, false>(model, words)),
                (", integers", |(_, model, words)| specs::viterbi::<i64, false>(model, words)),
                (", backward", |(model, _, words)| specs::viterbi::<f64, true>(model, &turned(words))),
                (", Option state", |(model, _, words)| specs::viterbi_by_option(model, words)),
                (", top 5", |(model, _, words)| specs::viterbi_top(model, words)),
            ],
        ),
    ]
}

fn grids() -> [Vec<Contest>; 5] {
    let bases = (uniform(1, 2000, 0..=3), uniform(2, 2000, 0..=3));
    let warping = |name: &str, band: usize| {
        let curves = (uniform(1, 3000, 0.0..=1.0), uniform(2, 3000, 0.0..=1.0), band);
        twins(
            name,
            curves,
            ("textbook table", |(xs, ys, band)| by_hand::warp(xs, ys, *band)),
            &[("", |(xs, ys, band)| specs::warp(xs, ys, *band))],
        )
    };
    [
        twins(
            "affine gaps",
            bases.clone(),
            ("Gotoh", |(xs, ys)| by_hand::affine(xs, ys, false)),
            &[
                ("", |(xs, ys)| specs::affine::<i32, false>(xs, ys)),
                (", floats", |(xs, ys)| specs::affine::<f64, false>(xs, ys)),
                (", backward", |(xs, ys)| specs::affine::<i32, true>(xs, ys)),
            ],
        ),
        twins(
            "local alignment",
            bases,
            ("Gotoh", |(xs, ys)| by_hand::affine(xs, ys, true)),
            &[("", |(xs, ys)| specs::local_affine(xs, ys))],
        ),
        twins(
            "capped gaps",
            (uniform(1, 1000, 0..=3), uniform(2, 1000, 0..=3), 100),
            ("textbook table", |(xs, ys, most)| by_hand::capped_gaps(xs, ys, *most)),
            &[("", |(xs, ys, most)| specs::capped_gaps(xs, ys, *most))],
        ),
        warping("time warping", 3000),
        warping("time warping, band of 100", 100),
    ]
}

fn sums() -> [Vec<Contest>; 4] {
    [
        twins(
            "changepoints",
            (levels(10_000), 20.0),
            ("every start", |(xs, penalty)| by_hand::changepoints(xs, *penalty)),
            &[
                ("", |(xs, penalty)| specs::changepoints::<false>(xs, *penalty)),
                (", backward", |(xs, penalty)| specs::changepoints::<true>(xs, *penalty)),
            ],
        ),
        twins(
            "ten blocks",
            (levels(4000), 10),
            ("every start", |(xs, blocks)| by_hand::stretches(xs, *blocks)),
            &[
                ("", |(xs, blocks)| specs::stretches::<false>(xs, *blocks)),
                (", backward", |(xs, blocks)| specs::stretches::<true>(xs, *blocks)),
            ],
        ),
        twins(
            "knapsack of floats",
            (items(2000), 999),
            ("textbook table", |(items, room)| handwritten::knapsack(items, *room)),
            &[
                ("", |(items, room)| specs::knapsack_of_floats::<false>(items, *room)),
                (", backward", |(items, room)| specs::knapsack_of_floats::<true>(items, *room)),
                (", tuple state", |(items, room)| specs::knapsack_by_tuple(items, *room)),
            ],
        ),
        twins(
            "fewest coins",
            (vec![1, 3, 7, 19, 43, 97, 211, 457, 1009, 2179, 4703, 9973], 100_000),
            ("textbook table", |(coins, amount)| by_hand::change(coins, *amount)),
            &[("", |(coins, amount)| specs::change(coins, *amount))],
        ),
    ]
}

pub fn contests() -> Vec<Contest> {
    schedules().into_iter().chain(grids()).chain(sums()).flatten().collect()
}
