//! The knapsack tables against brute force, with weights and values of every sign.

use crate::inputs::seeds;
use crate::oracle::{forcing, same_lists};
use optlist::{Left, Mark, Right, TableKind};
use optlist_runtime::tuning::Accelerator;
use rand::RngExt;
use rand::rngs::StdRng;

pub type Item = (i64, i64);

/// Mostly knapsacks as people know them; sometimes with free, worthless or negative items.
pub fn items(rng: &mut StdRng, count: usize, largest: i64) -> Vec<Item> {
    let mut least = || [1, 1, 0, -largest / 2][rng.random_range(0..4)];
    let (least_value, least_weight) = (least(), least());
    let bonus = rng.random_bool(0.3).then(|| rng.random_range(0..=2));
    let item = |_| {
        let weight = rng.random_range(least_weight..=largest);
        (bonus.map_or_else(|| rng.random_range(least_value..=largest), |bonus| weight + bonus), weight)
    };
    (0..count).map(item).collect()
}

pub fn value(item: &Item) -> i64 {
    item.0
}

pub fn weight(item: &Item) -> i64 {
    item.1
}

fn marked_value(mark: Mark<&Item>) -> i64 {
    match mark {
        Left(item) => item.0,
        Right(item) => item.1 % 3,
    }
}

fn marked_weight(mark: Mark<&Item>) -> i64 {
    match mark {
        Left(item) => item.1,
        Right(item) => item.0 / 2,
    }
}

#[test]
fn knapsacks_and_their_mirror_images() {
    for mut rng in seeds(250) {
        let (count, largest) = (rng.random_range(0..=8), rng.random_range(2..=12));
        let (items, limit) = (items(&mut rng, count, largest), rng.random_range(-3..=largest * 4));
        let case = (&items, limit);
        agree!(same_lists, case, maxByMapSum(value, always(<= limit, sumOf(weight), subsequences(&items))));
        agree!(same_lists, case, maxByMapSum(value, constraint(<= limit, sumOf(weight), subsequences(&items))));
        agree!(same_lists, case, minByMapSum(value, constraint(>= limit, sumOf(weight), subsequences(&items))));
        agree!(same_lists, case, maxByMapSum(marked_value, always(<= limit, sumOf(marked_weight), marking(&items))));
        agree!(same_lists, case, minByMapSum(marked_value, constraint(> limit, sumOf(marked_weight), marking(&items))));
    }
}

#[test]
fn dominance_beside_other_sums_and_under_top() {
    for mut rng in seeds(120) {
        let (items, limit, k) = (items(&mut rng, 7, 8), rng.random_range(0..=25), rng.random_range(0..=5));
        let case = (&items, limit, k);
        agree!(same_lists, case, maxByMapSum(value, always(<= k, length, always(<= limit, sumOf(weight), subsequences(&items)))));
        agree!(same_lists, case, minByMapSum(value, constraint(>= limit, sumOf(weight), constraint(== k, length, subsequences(&items)))));
        agree!(same_ranking, case, top(k, maxByMapSum(value, always(<= limit, sumOf(weight), subsequences(&items)))));
        agree!(same_ranking, case, top(k, minByMapSum(value, constraint(>= limit, sumOf(weight), always(<= 4, length, subsequences(&items))))));
    }
}

#[test]
fn one_list_from_any_table_is_an_optimum() {
    for mut rng in seeds(120) {
        let (items, limit) = (items(&mut rng, 8, 4), rng.random_range(0..=15));
        let all = optlist::naive!(maxByMapSum(value, always(<= limit, sumOf(weight), subsequences(&items))))
            .unwrap();
        for (tuning, limits) in crate::oracle::tunings() {
            let one = optlist::optimize!(top(1, maxByMapSum(value, always(<= limit, sumOf(weight), subsequences(&items)))), limits);
            let [(score, list)] = &one.unwrap()[..] else { panic!("not one list for {items:?}") };
            assert!(
                all.score() == Some(*score) && all.iter().any(|best| best == *list),
                "{items:?} {tuning:?}"
            );
        }
    }
}

/// Quarters add exactly. Tenths make near ties, which the frontier must leave to another table.
#[test]
fn knapsacks_of_floats() {
    let (frontier, mut tables) = (forcing(Accelerator::Frontier).limits(), Vec::new());
    for mut rng in seeds(300) {
        let (items, limit) = (items(&mut rng, 8, 9), rng.random_range(-1..=30));
        let unit = [0.25, 0.1, -0.7, 1e-40][rng.random_range(0..4)];
        let worth = |item: &Item| item.0 as f64 * unit;
        let found = optlist::optimize!(maxByMapSum(worth, constraint(<= limit, sumOf(weight), subsequences(&items))), frontier).unwrap();
        let all =
            optlist::naive!(maxByMapSum(worth, constraint(<= limit, sumOf(weight), subsequences(&items))))
                .unwrap();
        assert_eq!(found.score(), all.score(), "{items:?} {limit} {unit}");
        if found.stats().table == TableKind::Frontier {
            same_lists(&found, &all, &|| format!("{items:?} {limit} {unit}"));
        }
        tables.push((unit, found.stats().table == TableKind::Frontier));
    }
    assert!([(0.25, true), (0.1, true), (0.1, false)].iter().all(|case| tables.contains(case)));
}

#[test]
fn knapsacks_of_huge_numbers() {
    for mut rng in seeds(100) {
        let largest = 1 << rng.random_range(25..=59);
        let (items, limit) = (items(&mut rng, 7, largest), rng.random_range(0..=largest * 3));
        let case = (&items, limit);
        agree!(same_lists, case, maxByMapSum(value, always(<= limit, sumOf(weight), subsequences(&items))));
        agree!(same_lists, case, minByMapSum(value, constraint(>= limit, sumOf(weight), subsequences(&items))));
        agree!(same_lists, case, maxByMapSum(value, always(<= 3, length, subsequences(&items))));
    }
}
