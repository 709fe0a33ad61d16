//! The edits between reads and their noisy copies, within a band of 2.
use super::{Rng, limits};
use optlist::{Edit, Error, optimize};
use std::hint::black_box;

const BAND: usize = 2;

type Pair = (Vec<u8>, Vec<u8>);

/// A copy has one base moved, and one in 30 replaced.
pub fn input(rng: &mut Rng, reads: usize, bases: usize) -> Vec<Pair> {
    let pair = |_| {
        let read: Vec<u8> = (0..bases).map(|_| rng.below(4) as u8).collect();
        let mut copy = read.clone();
        let moved = copy.remove(rng.below(bases));
        copy.insert(rng.below(bases), moved);
        (0..bases / 30).for_each(|_| copy[rng.below(bases)] = rng.below(4) as u8);
        (read, copy)
    };
    (0..reads).map(pair).collect()
}

pub fn spec(pairs: &[Pair]) -> Result<f64, Error> {
    let cost = |edit: Edit<&u8>| i32::from(!matches!(edit, Edit::Pair(x, y) if x == y));
    let mut edits = 0.0;
    for (xs, ys) in pairs {
        edits += built!(optimize!(minByMapSum(cost, alignments(xs, ys, BAND)), limits())?);
    }
    Ok(edits)
}

pub fn by_hand(pairs: &[Pair]) -> f64 {
    pairs.iter().map(|(xs, ys)| f64::from(black_box(solve(xs, ys)).0)).sum()
}

/// The distance, and the diagonal of each step. The two have one length.
fn solve(xs: &[u8], ys: &[u8]) -> (u32, Vec<usize>) {
    const FAR: u32 = u32::MAX / 2;
    const MAIN: usize = BAND + 1;
    // Column `j` of row `i` is at `MAIN + j - i`, with a margin on each side.
    let mut costs = vec![[FAR; 2 * MAIN + 1]; xs.len() + 1];
    (0..=BAND).for_each(|j| costs[0][MAIN + j] = j as u32);
    let differ = |i: usize, at: usize| u32::from(ys.get((i + at).wrapping_sub(MAIN + 1)) != Some(&xs[i - 1]));
    for i in 1..=xs.len() {
        let (above, mut row) = (costs[i - 1], costs[i]);
        for at in 1..2 * MAIN {
            row[at] = (above[at] + differ(i, at)).min(above[at + 1].min(row[at - 1]) + 1);
        }
        costs[i] = row;
    }
    let (mut i, mut at, mut steps) = (xs.len(), MAIN, Vec::with_capacity(2 * xs.len()));
    while (i, at) != (0, MAIN) {
        steps.push(at);
        (i, at) = match costs[i][at] {
            cost if i > 0 && cost == costs[i - 1][at] + differ(i, at) => (i - 1, at),
            cost if i > 0 && cost == costs[i - 1][at + 1] + 1 => (i - 1, at + 1),
            _ => (i, at - 1),
        };
    }
    (costs[xs.len()][MAIN], steps)
}
