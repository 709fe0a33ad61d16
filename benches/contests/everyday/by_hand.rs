//! Everyday problems as a competent programmer writes them. Each keeps what tracing one optimum needs.

use std::hint::black_box;

/// What moving `units` into a battery earns, when a twentieth is lost each way.
#[inline]
pub fn cash(price: f64, units: i32) -> f64 {
    let loss = if units > 0 { 1.0 / 0.95 } else { 0.95 };
    -price * f64::from(units) * loss
}

pub fn battery(prices: &[f64], full: i32, power: i32) -> f64 {
    let levels = full as usize + 1;
    let mut best = vec![f64::NEG_INFINITY; levels];
    let mut chosen = vec![0_i8; prices.len() * levels];
    best[0] = 0.0;
    for (chosen, &price) in chosen.chunks_mut(levels).zip(prices) {
        let earned: Vec<f64> = (-power..=power).map(|units| cash(price, units)).collect();
        let mut after = vec![f64::NEG_INFINITY; levels];
        for level in 0..=full {
            for units in (-power).max(level - full)..=power.min(level) {
                let offer = best[(level - units) as usize] + earned[(power + units) as usize];
                if offer > after[level as usize] {
                    after[level as usize] = offer;
                    chosen[level as usize] = units as i8;
                }
            }
        }
        best = after;
    }
    black_box(chosen);
    greatest(best)
}

/// Actions 0, 1 and 2 discharge, hold and charge.
pub fn switching(prices: &[i64], full: usize, most: usize) -> i64 {
    const UNREACHED: i64 = i64::MIN / 2;
    let line = |level: usize, action: usize| (level * 3 + action) * (most + 1);
    let cells = line(full + 1, 0);
    let mut best = vec![UNREACHED; cells];
    let mut before = vec![0_u8; prices.len() * cells];
    best[line(0, 1)] = 0;
    for (before, &price) in before.chunks_mut(cells).zip(prices) {
        let mut after = vec![UNREACHED; cells];
        for level in 0..=full {
            for action in (0..3).filter(|action| (1..=full + 1).contains(&(level + action))) {
                for last in 0..3 {
                    let switches = usize::from(action != last);
                    for count in switches..=most {
                        let offer = best[line(level, last) + count - switches] + price * (1 - action as i64);
                        let cell = line(level + action - 1, action) + count;
                        if offer > after[cell] {
                            after[cell] = offer;
                            before[cell] = last as u8;
                        }
                    }
                }
            }
        }
        best = after;
    }
    black_box(before);
    best.into_iter().fold(UNREACHED, i64::max)
}

pub const OPEN: i32 = -5;
pub const EXTEND: i32 = -1;

#[inline]
pub fn likeness(x: u8, y: u8) -> i32 {
    if x == y { 2 } else { -3 }
}

/// Gotoh's algorithm.
pub fn affine(xs: &[u8], ys: &[u8], local: bool) -> i32 {
    let border = |len: usize| if local || len == 0 { 0 } else { OPEN + (len as i32 - 1) * EXTEND };
    let floor = if local { 0 } else { i32::MIN };
    let mut scores: Vec<i32> = (0..=ys.len()).map(border).collect();
    let mut deletions = vec![i32::MIN / 2; ys.len()];
    let (mut arrows, mut peak) = (vec![0_u8; xs.len() * ys.len()], 0);
    for (row, (arrows, &x)) in arrows.chunks_mut(ys.len()).zip(xs).enumerate() {
        let (mut corner, mut insertion) = (std::mem::replace(&mut scores[0], border(row + 1)), i32::MIN / 2);
        for (column, &y) in ys.iter().enumerate() {
            let (longer, opened) = (
                [deletions[column] + EXTEND, insertion + EXTEND],
                [scores[column + 1] + OPEN, scores[column] + OPEN],
            );
            (deletions[column], insertion) = (longer[0].max(opened[0]), longer[1].max(opened[1]));
            let (mut score, mut arrow) = (corner + likeness(x, y), 0);
            for (offer, way) in [(deletions[column], 1), (insertion, 2), (floor, 3)] {
                if offer > score {
                    (score, arrow) = (offer, way);
                }
            }
            arrows[column] =
                arrow | u8::from(longer[0] > opened[0]) << 2 | u8::from(longer[1] > opened[1]) << 3;
            corner = std::mem::replace(&mut scores[column + 1], score);
            peak = peak.max(score);
        }
    }
    black_box(arrows);
    if local { peak } else { scores[ys.len()] }
}

/// The lengths are equal, so half the gaps are deletions. A cell is so many pairs, deletions and insertions.
pub fn capped_gaps(xs: &[u8], ys: &[u8], most: usize) -> i32 {
    const NEVER: i32 = i32::MIN / 2;
    let (len, width) = (xs.len(), most / 2 + 1);
    let (mut scores, mut above) = (vec![NEVER; width * width], vec![NEVER; width]);
    let (mut arrows, mut best) = (vec![0_u8; (len + 1) * width * width], NEVER);
    scores[0] = 0;
    for (pairs, arrows) in arrows.chunks_mut(width * width).enumerate() {
        above.fill(NEVER);
        for (x, (row, arrows)) in (pairs..=len).zip(scores.chunks_mut(width).zip(arrows.chunks_mut(width))) {
            let mut beside = NEVER;
            for ((score, above), arrow) in row.iter_mut().zip(&mut above).zip(arrows) {
                let gap = beside.max(*above) + EXTEND;
                *arrow = u8::from(gap > *score) | u8::from(beside > *above) << 1;
                *score = gap.max(*score);
                (beside, *above) = (*score, *score);
            }
            match xs.get(x) {
                Some(&x) => row.iter_mut().zip(&ys[pairs..]).for_each(|(score, &y)| *score += likeness(x, y)),
                None => best = best.max(row[len - pairs]),
            }
        }
    }
    black_box(arrows);
    best
}

pub fn warp(xs: &[f64], ys: &[f64], band: usize) -> f64 {
    let mut above = vec![f64::INFINITY; ys.len() + 1];
    let (mut here, mut arrows) = (above.clone(), Vec::new());
    above[0] = 0.0;
    for (row, x) in xs.iter().enumerate() {
        let (first, end) = (ys.len().min(row.saturating_sub(band)), ys.len().min(row + band + 1));
        here[first] = f64::INFINITY;
        for column in first..end {
            let (mut least, mut arrow) = (above[column], 0_u8);
            for (offer, way) in [(above[column + 1], 1), (here[column], 2)] {
                if offer < least {
                    (least, arrow) = (offer, way);
                }
            }
            here[column + 1] = least + (x - ys[column]).abs();
            arrows.push(arrow);
        }
        std::mem::swap(&mut above, &mut here);
    }
    black_box(arrows);
    above[ys.len()]
}

/// Logarithms of probabilities. The row of `moves` after the last tag's is for the first word.
#[derive(Clone)]
pub struct Markov<W> {
    pub moves: Vec<Vec<W>>,
    pub emits: Vec<Vec<W>>,
}

pub fn viterbi(model: &Markov<f64>, words: &[usize]) -> f64 {
    let tags = model.moves.len() - 1;
    let mut best: Vec<f64> =
        model.moves[tags].iter().zip(&model.emits[words[0]]).map(|(a, b)| a + b).collect();
    let mut before = vec![0_u8; words.len() * tags];
    for (before, &word) in before.chunks_mut(tags).zip(&words[1..]) {
        let mut after = vec![f64::NEG_INFINITY; tags];
        for tag in 0..tags {
            for (last, score) in best.iter().enumerate() {
                let offer = score + model.moves[last][tag];
                if offer > after[tag] {
                    after[tag] = offer;
                    before[tag] = last as u8;
                }
            }
            after[tag] += model.emits[word][tag];
        }
        best = after;
    }
    black_box(before);
    greatest(best)
}

pub fn change(coins: &[usize], amount: usize) -> u32 {
    let mut fewest = vec![(u32::MAX - 1, 0); amount + 1];
    fewest[0] = (0, 0);
    for &coin in coins {
        for sum in coin..=amount {
            let offer = fewest[sum - coin].0 + 1;
            if offer < fewest[sum].0 {
                fewest[sum] = (offer, coin as u32);
            }
        }
    }
    black_box(&fewest)[amount].0
}

/// From running totals, the squared distance of a stretch of `xs` from its mean.
pub fn spread(xs: &[f64]) -> impl Fn(usize, usize) -> f64 + use<> {
    let running = xs.iter().scan((0.0, 0.0), |sums: &mut (f64, f64), x| {
        *sums = (sums.0 + x, sums.1 + x * x);
        Some(*sums)
    });
    let sums: Vec<(f64, f64)> = [(0.0, 0.0)].into_iter().chain(running).collect();
    move |start, end| {
        sums[end].1 - sums[start].1 - (sums[end].0 - sums[start].0).powi(2) / (end - start) as f64
    }
}

/// The least offer for a block that stops at `end`, and where that block starts.
#[inline]
fn cheapest_block(before: &[(f64, usize)], end: usize, cost: impl Fn(usize, usize) -> f64) -> (f64, usize) {
    let mut best = (f64::INFINITY, 0);
    for (start, earlier) in before[..end].iter().enumerate() {
        let offer = earlier.0 + cost(start, end);
        if offer < best.0 {
            best = (offer, start);
        }
    }
    best
}

pub fn changepoints(xs: &[f64], penalty: f64) -> f64 {
    let (cost, mut least) = (spread(xs), vec![(0.0, 0)]);
    for end in 1..=xs.len() {
        least.push(cheapest_block(&least, end, |start, end| cost(start, end) + penalty));
    }
    black_box(&least)[xs.len()].0
}

pub fn stretches(xs: &[f64], blocks: usize) -> f64 {
    let (cost, mut least) = (spread(xs), vec![vec![(f64::INFINITY, 0); xs.len() + 1]]);
    least[0][0].0 = 0.0;
    for fewer in 0..blocks {
        least.push((0..=xs.len()).map(|end| cheapest_block(&least[fewer], end, &cost)).collect());
    }
    black_box(&least)[blocks][xs.len()].0
}

fn greatest(scores: Vec<f64>) -> f64 {
    scores.into_iter().fold(f64::NEG_INFINITY, f64::max)
}
