//! Limits counted at run time, and promises about blocks.

use super::contest::{Answer, Contest, answer, contest};
use super::everyday::{levels, spread};
use super::handwritten;
use super::inputs::{items, uniform};
use optlist::Block;
use optlist_suite::knapsack::Item;
use std::hint::black_box;
use std::ops::Range;

pub fn contests() -> Vec<Contest> {
    let mut sorted = uniform(1, 50_000, 0.0..=1000.0);
    sorted.sort_by(f64::total_cmp);
    vec![
        contest(
            "two limits under forEach",
            (items(500), vec![999, 30]),
            |(items, limits)| knapsack(items, limits),
            ("textbook table", |(items, limits)| {
                handwritten::knapsack_of_few(items, limits[0], limits[1] as usize)
            }),
        ),
        contest(
            "changepoints, cutCostsAtMost",
            (levels(50_000), 20.0),
            |(xs, penalty)| changepoints(xs, *penalty),
            ("PELT", |(xs, penalty)| pelt(xs, *penalty)),
        ),
        contest(
            "k-means, monge",
            (sorted, 10),
            |(xs, k)| k_means(xs, *k),
            ("divide and conquer", |(xs, k)| k_means_by_halving(xs, *k)),
        ),
        contest(
            "word wrap, longerFailsToo",
            (uniform(1, 100_000, 1..=10), 72),
            |(words, width)| wrap(words, *width),
            ("textbook table", |(words, width)| wrap_by_hand(words, *width)),
        ),
    ]
}

fn knapsack(items: &[Item], limits: &[i64]) -> Answer {
    answer(solve!(maxByMapSum(|item| item.value,
        forEach(0..limits.len(), |k| always(<= limits[k], sumOf(|item| [item.weight, 1][k])), subsequences(items))
    )))
}

fn changepoints(xs: &[f64], penalty: f64) -> Answer {
    let cost = spread(xs);
    answer(solve!(
        #[cutCostsAtMost(penalty)]
        minByMapSum(|block| cost(block.range().start, block.range().end) + penalty, partitions(xs))
    ))
}

fn k_means(xs: &[f64], k: usize) -> Answer {
    let cost = spread(xs);
    answer(solve!(
        #[monge]
        minByMapSum(|block| cost(block.range().start, block.range().end), constraint(== k, length, partitions(xs)))
    ))
}

fn wrap(words: &[usize], width: usize) -> Answer {
    let mut starts = vec![0; words.len() + 1];
    (0..words.len()).for_each(|word| starts[word + 1] = starts[word] + words[word] + 1);
    let columns = |line: Block<'_, usize>| starts[line.range().end] - starts[line.range().start] - 1;
    answer(solve!(minByMapSum(
        |line| if line.range().end == words.len() { 0 } else { (width - columns(line)).pow(2) },
        #[longerFailsToo]
        every(|line| columns(line) <= width, partitions(words))
    )))
}

/// The least offer of some starts, and the first start that makes it.
#[inline]
fn cheapest(starts: impl Iterator<Item = usize>, offer: impl Fn(usize) -> f64) -> (f64, usize) {
    let mut best = (f64::INFINITY, 0);
    for start in starts {
        let offer = offer(start);
        if offer < best.0 {
            best = (offer, start);
        }
    }
    best
}

fn pelt(xs: &[f64], penalty: f64) -> f64 {
    let (cost, mut least) = (spread(xs), vec![(0.0, 0)]);
    let (mut hopeful, mut offers) = (Vec::<usize>::new(), Vec::<f64>::new());
    for end in 1..=xs.len() {
        hopeful.push(end - 1);
        offers.clear();
        offers.extend(hopeful.iter().map(|&start| least[start].0 + cost(start, end)));
        let (offer, place) = cheapest(0..offers.len(), |place| offers[place]);
        let (best, mut in_turn) = ((offer + penalty, hopeful[place]), offers.iter());
        hopeful.retain(|_| in_turn.next().is_some_and(|&offer| offer <= best.0));
        least.push(best);
    }
    black_box(&least)[xs.len()].0
}

fn k_means_by_halving(xs: &[f64], k: usize) -> f64 {
    let (cost, mut least) = (spread(xs), vec![vec![(f64::INFINITY, 0); xs.len() + 1]]);
    least[0][0].0 = 0.0;
    for fewer in 0..k {
        let (before, mut row) = (&least[fewer], vec![(f64::INFINITY, 0); xs.len() + 1]);
        let mut pending: Vec<[Range<usize>; 2]> = vec![[1..xs.len() + 1, 0..xs.len()]];
        while let Some([ends, starts]) = pending.pop() {
            let end = ends.start.midpoint(ends.end);
            row[end] =
                cheapest(starts.start..starts.end.min(end), |start| before[start].0 + cost(start, end));
            let split = row[end].1.max(starts.start);
            if ends.start < end {
                pending.push([ends.start..end, starts.start..split + 1]);
            }
            if end + 1 < ends.end {
                pending.push([end + 1..ends.end, split..starts.end]);
            }
        }
        least.push(row);
    }
    black_box(&least)[k][xs.len()].0
}

fn wrap_by_hand(words: &[usize], width: usize) -> usize {
    let mut least = vec![(0, 0); words.len() + 1];
    for first in (0..words.len()).rev() {
        let (mut best, mut room) = ((usize::MAX, 0), width + 1);
        for (next, word) in (first + 1..).zip(&words[first..]) {
            let Some(gap) = room.checked_sub(word + 1) else { break };
            let offer = least[next].0 + if next == words.len() { 0 } else { gap * gap };
            (best, room) = (best.min((offer, next)), gap);
        }
        least[first] = best;
    }
    black_box(&least)[0].0
}
