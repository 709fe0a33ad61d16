//! `total`, `marginals`, `marginalsBy` and `samples` against brute force.

use crate::inputs::{self, Valued, churn, parity, seeds, size, small_numbers, value};
use crate::oracle::{same_means, tunings};
use optlist::{Log, naive, optimize};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use std::collections::BTreeMap;

/// One factor in four is zero.
fn chance(x: impl Valued) -> f64 {
    [0.5, 0.0, 3.0, 1.25][x.value().rem_euclid(4) as usize]
}

/// The factor depends on the element before.
fn follow(previous: i64, x: impl Valued) -> (i64, f64) {
    (parity(x), chance(x.value() + 2 * previous))
}

macro_rules! sums {
    ($rng:ident, $case:expr, $($generator:tt)+) => {{
        let (limit, k) = ($rng.random_range(-1..=5_i64), $rng.random_range(0..=4_usize));
        let case = (&$case, limit, k);
        agree!(same_score, case, total(weighted(value, constraint(>= k, length, always(<= limit, sumOf(value), $($generator)+)))));
        agree!(same_means, case, marginals(weighted(chance, constraint(<= k + 1, length, constraint(>= limit, sumOf(size), $($generator)+)))));
        agree!(same_means, case, marginalsBy(|&previous, x| (previous, value(x)), weighted(follow, 0,
            constraint(limit.., sumOf(size), always(!= limit, churn, 0, $($generator)+)))));
    }};
}

#[test]
fn runs_and_selections() {
    for mut rng in seeds(60) {
        let xs = small_numbers(&mut rng, 7);
        sums!(rng, xs, segs(&xs));
        sums!(rng, xs, subsequences(&xs));
    }
}

/// Plain floats cannot hold some of these products, nor some sums beside the others of their node.
#[test]
fn factors_of_any_scale() {
    for mut rng in seeds(120) {
        let (xs, power) = (small_numbers(&mut rng, 7), [20, 60, 150, 300][rng.random_range(0..4)]);
        let (scale, k) = (10_f64.powi(if rng.random() { power } else { -power }), rng.random_range(0..=6));
        let step =
            |count: usize, x: &i64| (count + 1, if (x + count as i64) % 3 == 0 { chance(x) } else { scale });
        let (case, is_k) = ((&xs, scale, k), |&len: &usize| len == k);
        agree!(same_means, case, marginals(weighted(step, 0, constraint(is_k, length, subsequences(&xs)))));
        agree!(
            same_means,
            case,
            marginalsBy(|&count, _| count, weighted(step, 0, constraint(is_k, length, subsequences(&xs))))
        );
        agree!(
            same_log,
            case,
            total(weighted(|x| Log(step(0, x).1.ln()), constraint(is_k, length, subsequences(&xs))))
        );
    }
}

#[test]
fn labels_and_orders() {
    for mut rng in seeds(50) {
        let (xs, labels) = (small_numbers(&mut rng, 4), small_numbers(&mut rng, 3));
        sums!(rng, (&xs, &labels), labelling(&xs, labels.clone()));
        sums!(rng, xs, permutations(&xs));
    }
}

#[test]
fn blocks_and_scripts() {
    for mut rng in seeds(50) {
        let (xs, ys, shortest) =
            (small_numbers(&mut rng, 7), small_numbers(&mut rng, 3), rng.random_range(1..=2));
        sums!(rng, (&xs, shortest), partitions(&xs, shortest..));
        let xs = &xs[..xs.len().min(3)];
        sums!(rng, (xs, &ys), localAlignments(xs, &ys));
    }
}

#[test]
fn copies_and_built_sets() {
    for mut rng in seeds(80) {
        let (xs, most, recipes) =
            (small_numbers(&mut rng, 3), rng.random_range(0..=7), inputs::recipes(&mut rng));
        sums!(rng, (&xs, most), multisets(&xs, |_| most));
        sums!(rng, recipes, generate(|g| inputs::build(g, &recipes)));
    }
}

#[test]
fn any_number_of_copies() {
    for mut rng in seeds(80) {
        let (coins, amount) = (inputs::numbers(&mut rng, 3, 1..=4), rng.random_range(0..=9));
        let (case, most) = ((&coins, amount), |coin: &i64| (amount / coin) as usize);
        agree!(same_score, case, total(constraint(== amount, sumOf(value), multisets(&coins, most))));
        agree!(same_means, case, marginals(weighted(chance,
            constraint(>= 2, sumOf(parity), always(<= amount, sumOf(value), multisets(&coins, most))))));
    }
}

#[test]
fn winners_of_any_objective() {
    for mut rng in seeds(60) {
        let (xs, limit) = (small_numbers(&mut rng, 6), rng.random_range(-1..=4));
        let case = (&xs, limit);
        agree!(same_score, case, total(maxByMapLexico(parity, marking(&xs))));
        agree!(same_score, case, total(pareto(maxByMapSum(value), minByMapSum(size), subsequences(&xs))));
        agree!(
            same_log,
            case,
            total(weighted(|x| Log(500.0 * value(x) as f64), maxByMapMin(parity, marking(&xs))))
        );
        agree!(same_means, case, marginals(weighted(follow, 1, always(!= limit, churn, 0, maxByMapSum(parity, marking(&xs))))));
    }
}

#[test]
fn walks_that_a_filter_ends() {
    for mut rng in seeds(40) {
        let roads = Vec::from_iter(
            (0..4).map(|_| [(); 2].map(|()| (rng.random_range(1..=4_i64), rng.random_range(0..4_usize)))),
        );
        let deep = |&(town, depth): &(usize, usize)| {
            roads[town].map(|(x, to)| (x, (to, depth + 1))).into_iter().filter(move |_| depth < 6)
        };
        let expected = naive!(marginals(weighted(chance, always(<= 6, sumOf(value), paths((0, 0), deep, |at| at.0 == 1)))));
        let found = optimize!(marginals(weighted(chance, always(<= 6, sumOf(value), paths(0, |&town| roads[town], |&town| town == 1)))));
        same_means(&found.unwrap(), &expected.unwrap(), &|| format!("{roads:?}"));
    }
}

/// Each list's count must lie within five standard deviations of what its weight predicts.
fn assert_frequencies(drawn: Vec<Vec<i64>>, weights: &BTreeMap<Vec<i64>, f64>) {
    let (draws, total, mut counts) = (drawn.len() as f64, weights.values().sum::<f64>(), BTreeMap::new());
    drawn.into_iter().for_each(|list| *counts.entry(list).or_insert(0.0) += 1.0);
    assert!(counts.keys().all(|list| weights.contains_key(list)), "{counts:?}");
    for (list, weight) in weights {
        let (count, mean) = (counts.get(list).copied().unwrap_or(0.0), draws * weight / total);
        assert!((count - mean).abs() <= 5.0 * mean.sqrt(), "{list:?} came {count} times, not about {mean}");
    }
}

#[test]
fn samples_come_as_often_as_their_weights_say() {
    const DRAWS: usize = 6000;
    let (xs, rng) = ([2, 3, 4, 1, 2], &mut StdRng::seed_from_u64(1));
    let weights = |lists: optlist::Optima<i64, ()>, weigh: &dyn Fn(&[i64]) -> f64| {
        let mut weights = BTreeMap::new();
        lists.iter().for_each(|list| *weights.entry(list.clone()).or_insert(0.0) += weigh(&list));
        weights
    };
    let plain = weights(
        naive!(constraint(>= 2, length, always(<= 8, sumOf(value), multisets(xs, |_| 8)))).unwrap(),
        &|list| list.iter().copied().map(chance).product(),
    );
    let chained = |list: &[i64]| {
        list.iter().fold((0, 1.0), |(state, weight), &x| (parity(x), weight * follow(state, x).1)).1
    };
    let forward = weights(naive!(constraint(>= 5, sumOf(value), subsequences(xs))).unwrap(), &chained);
    for (_, limits) in tunings() {
        let drawn = optimize!(samples(DRAWS, rng, weighted(chance,
            constraint(>= 2, length, always(<= 8, sumOf(value), multisets(xs, |_| 8))))), limits);
        assert_frequencies(drawn.unwrap(), &plain);
        let drawn = optimize!(leftToRight(samples(DRAWS, rng, weighted(follow, 0, constraint(>= 5, sumOf(value), subsequences(xs))))), limits);
        assert_frequencies(drawn.unwrap(), &forward);
    }
    let drawn = naive!(leftToRight(samples(DRAWS, rng, weighted(follow, 0, constraint(>= 5, sumOf(value), subsequences(xs))))));
    assert_frequencies(drawn.unwrap(), &forward);
}

#[test]
fn walks_of_a_trellis() {
    for mut rng in seeds(50) {
        let (xs, limit) = (small_numbers(&mut rng, 5), rng.random_range(0..=6));
        let next = |&node: &i64, x: &i64| [(*x, (node + x).rem_euclid(3)), (node, 0)];
        agree!(same_means, (&xs, limit), leftToRight(marginals(weighted(follow, 0, constraint(<= limit, sumOf(size), trellis(&xs, 0, next, |&node| node != 1))))));
    }
}

#[test]
fn limits_by_key_and_counts_of_any_size() {
    for mut rng in seeds(40) {
        let (xs, limits) = (small_numbers(&mut rng, 7), [0, 1].map(|_| rng.random_range(0..=3_u8)));
        agree!(same_means, (&xs, limits), marginals(forEach(0..2, |k| constraint(>= limits[k as usize], sumOf(|x| u8::from(parity(x) == k))), subsequences(&xs))));
    }
    let count = optimize!(labelling(0..90, 0..7)).unwrap().big_count();
    let one = optimize!(inits(0..0)).unwrap().big_count();
    assert_eq!(optimize!(total(weighted(|_| one.clone(), labelling(0..90, 0..7)))), Ok(count));
}

#[test]
fn marginals_find_their_keys_in_any_order() -> Result<(), optlist::Error> {
    let (places, odds) = (0..900_u32, |(place, label): (u32, u32)| f64::from(1 + (place + label) % 3));
    let rising = optlist::optimize!(marginals(weighted(odds, labelling(places.clone(), 0..3))))?;
    let falling =
        optlist::optimize!(leftToRight(marginals(weighted(odds, labelling(places.clone(), 0..3)))))?;
    // These keys come in order for a long time, and then come again.
    let wrapped = optlist::optimize!(marginalsBy(
        |_, (place, label)| (place % 600, label),
        weighted(odds, labelling(places.clone(), 0..3))
    ))?;
    for key @ (place, _) in (0..902).flat_map(|place| (0..4).map(move |label| (place, label))) {
        let chance = if places.contains(&place) && key.1 < 3 { odds(key) / 6.0 } else { 0.0 };
        let times = [2.0, 1.0, 0.0, 0.0][place as usize / 300];
        let errors =
            [rising.get(&key) - chance, falling.get(&key) - chance, wrapped.get(&key) - times * chance];
        assert!(errors.iter().all(|error| error.abs() < 1e-9), "{errors:?} at {key:?}");
    }
    Ok(())
}
