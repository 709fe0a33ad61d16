//! Every generator under every table, and under stages inside and outside an objective.

use crate::inputs::{self, churn, parity, rise, seeds, size, small_numbers, value};
use optlist::optimize;
use rand::RngExt;
use rand::rngs::StdRng;

macro_rules! nestings {
    ($rng:ident, $case:expr, $($generator:tt)+) => {{
        let (limit, k) = ($rng.random_range(-1..=5_i64), $rng.random_range(0..=4_usize));
        let case = (&$case, limit, k);
        agree!(same_lists, case, $($generator)+);
        agree!(same_lists, case, minByMapSum(parity, maxByMapSum(value, $($generator)+)));
        agree!(same_lists, case, maxByMapSum(parity, always(<= limit, sumOf(value), $($generator)+)));
        agree!(same_lists, case, minByMapSum(value, constraint(== k, length, constraint(>= limit, sumOf(size), $($generator)+))));
        agree!(same_lists, case, minByLexico(maxByMapSum(value, always(!= limit, churn, 0, $($generator)+))));
        agree!(same_lists, case, always(< limit, churn, 0, maxByAccumSum(rise, 0, $($generator)+)));
        agree!(same_lists, case, maxByMapSum(value, maxByAccumLexico(rise, 0, $($generator)+)));
        agree!(same_score, case, scoreOf(minByAccumSum(rise, 0, constraint(>= limit, sumOf(size), maxByMapSum(parity, always(!= limit, churn, 0, $($generator)+))))));
        agree!(same_ranking, case, top(k * k, maxByMapSum(value, always(!= limit, churn, 0, $($generator)+))));
        agree!(same_front, case, pareto(maxByMapSum(value), minByAccumSum(rise, 0), $($generator)+));
    }};
}

macro_rules! over_numbers {
    ($($generator:ident up to $longest:literal),*) => {$(
        #[test]
        fn $generator() {
            for mut rng in seeds(60) {
                let xs = small_numbers(&mut rng, $longest);
                nestings!(rng, xs, $generator(&xs));
            }
        }
    )*};
}

over_numbers!(inits up to 9, tails up to 9, segs up to 8, subsequences up to 6, marking up to 6, permutations up to 5);

#[test]
fn labelling() {
    for mut rng in seeds(60) {
        let many_labels = rng.random_bool(0.3);
        let xs = small_numbers(&mut rng, if many_labels { 2 } else { 4 });
        let labels = small_numbers(&mut rng, if many_labels { 12 } else { 3 });
        nestings!(rng, (&xs, &labels), labelling(&xs, labels.clone()));
    }
}

#[test]
fn choices() {
    for mut rng in seeds(80) {
        let groups: Vec<Vec<i64>> =
            (0..rng.random_range(0..=3)).map(|_| small_numbers(&mut rng, 5)).collect();
        nestings!(rng, groups, choices(&groups));
    }
}

#[test]
fn partitions() {
    for mut rng in seeds(80) {
        let least = rng.random_range(0..=3);
        let lengths = least..least + rng.random_range(0..=10);
        let xs = small_numbers(&mut rng, if least < 2 { 7 } else { 12 });
        nestings!(rng, (&xs, &lengths), partitions(&xs, lengths.clone()));
    }
}

/// Two short inputs, and a band that is often wide enough for anything.
fn grid(rng: &mut StdRng) -> (Vec<i64>, Vec<i64>, usize) {
    let band = [0, 1, 2, usize::MAX][rng.random_range(0..4)];
    let longest = if band < 2 { 4 } else { 3 };
    (small_numbers(rng, longest), small_numbers(rng, longest), band)
}

#[test]
fn alignments() {
    for mut rng in seeds(60) {
        let (xs, ys, band) = grid(&mut rng);
        nestings!(rng, (&xs, &ys, band), alignments(&xs, &ys, band));
    }
}

#[test]
fn local_alignments() {
    for mut rng in seeds(40) {
        let (xs, ys, _) = grid(&mut rng);
        nestings!(rng, (&xs, &ys), localAlignments(&xs, &ys));
    }
}

#[test]
fn warpings() {
    for mut rng in seeds(50) {
        let (xs, ys, band) = grid(&mut rng);
        nestings!(rng, (&xs, &ys, band), warpings(&xs, ys.iter().copied(), band));
    }
}

#[test]
fn multisets() {
    for mut rng in seeds(50) {
        let (xs, most) = (small_numbers(&mut rng, 3), rng.random_range(1..=5));
        nestings!(rng, (&xs, most), multisets(&xs, |x| (x + 7).rem_euclid(most) as usize));
    }
}

#[test]
fn generate() {
    for mut rng in seeds(100) {
        let recipes = inputs::recipes(&mut rng);
        nestings!(rng, recipes, generate(|g| inputs::build(g, &recipes)));
    }
}

#[test]
fn among() {
    for mut rng in seeds(60) {
        let (xs, k) = (small_numbers(&mut rng, 7), rng.random_range(0..=4));
        let earlier =
            optimize!(maxByMapSum(parity, constraint(k..k + 2, length, subsequences(&xs)))).unwrap();
        nestings!(rng, (&xs, k), among(&earlier));
    }
}
