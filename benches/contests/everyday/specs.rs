//! The same problems as specs. `BACK` gives a twin that folds from the last element of the input turned
//! round, and the weight's type gives another.

use super::by_hand::{EXTEND, Markov, OPEN, cash, likeness, spread};
use crate::contests::contest::{Answer, Real, answer};
use optlist::{Block, Edit, Weight};
use optlist_suite::knapsack::Item;
use std::hint::black_box;

pub trait Number: Weight + Real + From<i32> + std::ops::Add<Output = Self> {}

impl<W: Weight + Real + From<i32> + std::ops::Add<Output = W>> Number for W {}

macro_rules! either_way {
    ($back:ident, $($spec:tt)+) => {
        if $back { answer(solve!($($spec)+)) } else { answer(solve!(leftToRight($($spec)+))) }
    };
}

pub fn battery<const BACK: bool>(prices: &[f64], full: i32, power: i32) -> Answer {
    either_way!(
        BACK,
        maxByMapSum(
            |(&price, units)| cash(price, units),
            always(0..=full, sumOf(|(_, units)| units), labelling(prices, -power..=power))
        )
    )
}

/// The level is a tuple, so the fold is not seen to be a sum.
pub fn battery_by_tuple(prices: &[f64], full: i32, power: i32) -> Answer {
    let charge = |(_, units): (&f64, i32), (level,): (i32,)| (level + units,);
    answer(solve!(leftToRight(maxByMapSum(
        |(&price, units)| cash(price, units),
        always(|&(level,)| (0..=full).contains(&level), charge, (0,), labelling(prices, -power..=power))
    ))))
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Action {
    Discharge = -1,
    Hold,
    Charge,
}

pub fn switching<W: Number, const BACK: bool>(prices: &[i64], full: i32, most: u32) -> Answer {
    let switch = |(_, action): (&i64, Action), (last, count): (Action, u32)| {
        (action, count + u32::from(action != last))
    };
    let actions = [Action::Discharge, Action::Hold, Action::Charge];
    either_way!(
        BACK,
        maxByMapSum(
            |(&price, action)| W::from(-price as i32 * action as i32),
            always(
                |&(_, count)| count <= most,
                switch,
                (Action::Hold, 0),
                always(0..=full, sumOf(|(_, action)| action as i32), labelling(prices, actions))
            )
        )
    )
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Last {
    Paired,
    Deleted,
    Inserted,
}

fn gaps<W: Number>(last: Last, edit: Edit<&u8>) -> (Last, W) {
    let gap = |kind: Last| (kind, W::from(if last == kind { EXTEND } else { OPEN }));
    match edit {
        Edit::Pair(&x, &y) => (Last::Paired, W::from(likeness(x, y))),
        Edit::Delete(_) => gap(Last::Deleted),
        Edit::Insert(_) => gap(Last::Inserted),
    }
}

pub fn affine<W: Number, const BACK: bool>(xs: &[u8], ys: &[u8]) -> Answer {
    either_way!(BACK, maxByAccumSum(gaps::<W>, Last::Paired, alignments(xs, ys)))
}

pub fn local_affine(xs: &[u8], ys: &[u8]) -> Answer {
    answer(solve!(maxByAccumSum(gaps::<i32>, Last::Paired, localAlignments(xs, ys))))
}

pub fn capped_gaps(xs: &[u8], ys: &[u8], most: usize) -> Answer {
    let score = |edit: Edit<&u8>| if let Edit::Pair(&x, &y) = edit { likeness(x, y) } else { EXTEND };
    let gap = |edit: Edit<&u8>| usize::from(!matches!(edit, Edit::Pair(..)));
    answer(solve!(maxByMapSum(score, always(<= most, sumOf(gap), alignments(xs, ys)))))
}

pub fn warp(xs: &[f64], ys: &[f64], band: usize) -> Answer {
    answer(solve!(minByMapSum(|(x, y)| (x - y).abs(), warpings(xs, ys, band))))
}

pub fn viterbi<W: Number, const BACK: bool>(model: &Markov<W>, words: &[usize]) -> Answer {
    let tags = model.moves.len() - 1;
    let step =
        |last: usize, (&word, tag): (&usize, usize)| (tag, model.moves[last][tag] + model.emits[word][tag]);
    either_way!(BACK, maxByAccumSum(step, tags, labelling(words, 0..tags)))
}

pub fn viterbi_by_option(model: &Markov<f64>, words: &[usize]) -> Answer {
    let tags = model.moves.len() - 1;
    let step = |last: Option<usize>, (&word, tag): (&usize, usize)| {
        (Some(tag), model.moves[last.unwrap_or(tags)][tag] + model.emits[word][tag])
    };
    answer(solve!(leftToRight(maxByAccumSum(step, None, labelling(words, 0..tags)))))
}

pub fn viterbi_top(model: &Markov<f64>, words: &[usize]) -> Answer {
    let tags = model.moves.len() - 1;
    let step =
        |last: usize, (&word, tag): (&usize, usize)| (tag, model.moves[last][tag] + model.emits[word][tag]);
    let ranking = solve!(leftToRight(top(5, maxByAccumSum(step, tags, labelling(words, 0..tags)))));
    (black_box(ranking).expect("the default limits are enough")[0].0, None)
}

pub fn change(coins: &[usize], amount: usize) -> Answer {
    answer(
        solve!(minByMapSum(|_| 1, constraint(== amount, sumOf(|coin| coin), multisets(coins, |coin| amount / coin)))),
    )
}

pub fn changepoints<const BACK: bool>(xs: &[f64], penalty: f64) -> Answer {
    let cost = spread(xs);
    either_way!(
        BACK,
        minByMapSum(|block| cost(block.range().start, block.range().end) + penalty, partitions(xs))
    )
}

pub fn stretches<const BACK: bool>(xs: &[f64], blocks: usize) -> Answer {
    let cost = spread(xs);
    let weigh = |block: Block<'_, f64>| cost(block.range().start, block.range().end);
    either_way!(BACK, minByMapSum(weigh, constraint(== blocks, length, partitions(xs))))
}

pub fn knapsack_of_floats<const BACK: bool>(items: &[Item], capacity: i64) -> Answer {
    either_way!(BACK, maxByMapSum(|item| item.value as f64, always(<= capacity, sumOf(|item| item.weight), subsequences(items))))
}

pub fn knapsack_by_tuple(items: &[Item], capacity: i64) -> Answer {
    let add = |item: &Item, (weight,): (i64,)| (weight + item.weight,);
    answer(
        solve!(maxByMapSum(|item| item.value as f64, always(<= (capacity,), add, (0,), subsequences(items)))),
    )
}
