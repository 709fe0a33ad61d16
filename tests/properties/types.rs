//! Every table on scores and states that are not one signed integer.

use crate::inputs::{Valued, seeds, size, small_numbers, value};
use optlist::{Error, Optima, Weight, optimize};
use rand::RngExt;

/// Quarters add exactly, so that ties are kept as they are for integers.
fn quarters(x: impl Valued) -> f64 {
    x.value() as f64 / 4.0
}

fn cost(x: impl Valued) -> u8 {
    size(x) as u8
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Money {
    pounds: i64,
    fees: i8,
}

impl Weight for Money {
    const ZERO: Self = Self { pounds: 0, fees: 0 };

    fn checked_add(self, other: Self) -> Option<Self> {
        Some(Self {
            pounds: self.pounds.checked_add(other.pounds)?,
            fees: self.fees.checked_add(other.fees)?,
        })
    }
}

pub fn money(x: impl Valued) -> Money {
    Money { pounds: x.value() / 2, fees: (x.value() % 2) as i8 }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sign {
    Minus,
    Plus,
}

type Switches = (Option<Sign>, u8);

fn switch(x: impl Valued, (last, switches): Switches) -> Switches {
    let sign = if x.value() > 0 { Sign::Plus } else { Sign::Minus };
    (Some(sign), switches + u8::from(last.is_some_and(|last| last != sign)))
}

fn affine(last: Option<Sign>, x: impl Valued) -> (Option<Sign>, f32) {
    let (sign, switches) = switch(x, (last, 0));
    (sign, quarters(x) as f32 - f32::from(switches))
}

macro_rules! types {
    ($rng:ident, $case:expr, $($generator:tt)+) => {{
        let (limit, k) = ($rng.random_range(0..=6_i64), $rng.random_range(0..=2_u8));
        let case = (&$case, limit, k);
        agree!(same_lists, case, minByMapSum(quarters, constraint(>= limit, sumOf(size), $($generator)+)));
        agree!(same_lists, case, maxByAccumSum(affine, None, $($generator)+));
        agree!(same_lists, case, maxByMapSum(money, always(<= limit, sumOf(size), $($generator)+)));
        agree!(same_lists, case, maxByMapSum(value, minByMapSum(cost, constraint(|state| state.1 == k, switch, (None, 0), $($generator)+))));
    }};
}

#[test]
fn over_a_chain() {
    for mut rng in seeds(60) {
        let (xs, k) = (small_numbers(&mut rng, 6), rng.random_range(0..=9));
        types!(rng, xs, subsequences(&xs));
        agree!(same_ranking, (&xs, k), top(k, maxByMapSum(quarters, always(<= 4, sumOf(size), subsequences(&xs)))));
    }
}

#[test]
fn over_blocks() {
    for mut rng in seeds(40) {
        let xs = small_numbers(&mut rng, 7);
        types!(rng, xs, partitions(&xs));
    }
}

#[test]
fn over_a_grid() {
    for mut rng in seeds(40) {
        let (xs, ys) = (small_numbers(&mut rng, 3), small_numbers(&mut rng, 4));
        types!(rng, (&xs, &ys), alignments(&xs, &ys));
        agree!(same_lists, (&xs, &ys), minByMapSum(cost, warpings(&xs, ys.iter().copied())));
    }
}

#[test]
fn over_orders_whose_subsets_fix_the_state() {
    for mut rng in seeds(60) {
        let (xs, due) = (small_numbers(&mut rng, 5), rng.random_range(0..=6));
        let late = |time: i64, x: &i64| (time + size(x), (time + x - due).max(0));
        let busy = |x: &i64, time: i64| time + x;
        agree!(
            same_lists,
            (&xs, due),
            minByAccumSum(late, 0, always(|&time| time != due - 3, busy, 0, permutations(&xs)))
        );
    }
    let best = optimize!(minByAccumSum(|time, x| (time + x, time), 0, permutations(1..=10))).unwrap();
    assert_eq!((best.stats().table, best.score()), (optlist::TableKind::OneCell, Some(165)));
}

/// Ordered by components, so that some pairs do not compare.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Pair(i32, i32);

impl PartialOrd for Pair {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        let (first, second) = (self.0.cmp(&other.0), self.1.cmp(&other.1));
        (first.then(second) == second.then(first)).then_some(first.then(second))
    }
}

impl Weight for Pair {
    const ZERO: Self = Self(0, 0);

    fn checked_add(self, other: Self) -> Option<Self> {
        Some(Self(self.0.checked_add(other.0)?, self.1.checked_add(other.1)?))
    }
}

#[test]
fn scores_that_do_not_compare_are_an_error() {
    let is_refused =
        |result: Result<Optima<Pair, Pair>, Error>| matches!(result, Err(Error::NotANumber { .. }));
    let group = [[Pair(1, 0), Pair(0, 1), Pair(0, 2)]];
    assert!(is_refused(optlist::naive!(maxBySum(choices(group)))));
    for (_, limits) in crate::oracle::tunings() {
        assert!(is_refused(optimize!(maxBySum(choices(group)), limits)));
        assert!(is_refused(optimize!(maxBySum(always(<= 1, length, choices(group))), limits)));
        assert!(matches!(optimize!(top(2, maxBySum(choices(group))), limits), Err(Error::NotANumber { .. })));
    }
}
