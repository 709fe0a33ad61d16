//! The methods of `Optima` against its own listing.

use crate::inputs::{parity, seeds, size, small_numbers, value};
use crate::oracle::sorted;
use optlist::{Builder, Optima, Set, naive, optimize};
use rand::SeedableRng;
use rand::rngs::StdRng;
use std::collections::BTreeMap;

fn results() -> impl Iterator<Item = Optima<i64, i64>> {
    seeds(150).flat_map(|mut rng| {
        let xs = small_numbers(&mut rng, 8);
        let few = xs.iter().copied().take(5);
        [
            optimize!(maxByMapSum(parity, subsequences(xs.clone()))),
            optimize!(leftToRight(minByMapSum(parity, constraint(2..5, length, segs(xs.clone()))))),
            optimize!(maxBySum(always(<= 2, sumOf(value), permutations(few)))),
        ]
        .map(Result::unwrap)
    })
}

#[test]
fn nth_and_the_counts_follow_iter() {
    for optima in results() {
        let lists: Vec<Vec<i64>> = (&optima).into_iter().collect();
        let by_index: Vec<Vec<i64>> = (0..).map_while(|index| optima.nth(index)).collect();
        assert_eq!(by_index, lists);
        assert_eq!(optima.big_count(), lists.len().into());
    }
}

#[test]
fn distinct_merges_exactly_the_equal_lists() {
    for optima in results() {
        let (mut lists, merged) = (sorted(&optima), optima.distinct());
        lists.dedup();
        assert_eq!((sorted(&merged), merged.score()), (lists, optima.score()));
    }
}

#[test]
fn elements_are_those_of_the_lists_once_each() {
    for optima in results() {
        let (mut found, mut expected) = (optima.elements(), sorted(&optima).concat());
        found.sort_unstable();
        expected.sort_unstable();
        expected.dedup();
        assert_eq!(found, expected);
    }
}

#[test]
fn distinct_keeps_the_points_of_a_front() {
    for mut rng in seeds(60) {
        let xs = small_numbers(&mut rng, 7);
        let trade = optimize!(pareto(maxByMapSum(value), minByMapSum(size), subsequences(&xs))).unwrap();
        let merged: Vec<_> =
            trade.distinct().front().iter().map(|(at, lists)| (*at, sorted(lists))).collect();
        let expected: Vec<_> =
            trade.front().iter().map(|(at, lists)| (*at, sorted(&lists.distinct()))).collect();
        assert_eq!(merged, expected);
    }
}

#[test]
fn the_picture_has_one_path_for_each_list() {
    for optima in results() {
        let picture = optima.to_dot();
        let start = picture
            .lines()
            .find(|line| line.contains("label=start"))
            .and_then(|line| line.split_whitespace().next());
        let mut paths = BTreeMap::from([(start.unwrap(), 1_u128)]);
        for line in picture.lines().filter(|line| line.contains("->")) {
            let words: Vec<&str> = line.split_whitespace().collect();
            *paths.entry(words[2]).or_default() += paths[words[0]];
        }
        assert_eq!(Some(paths.get("end").copied().unwrap_or(0)), optima.count(), "{picture}");
    }
}

fn chi_squared(counts: &[u32], odds: &[f64]) -> f64 {
    let (draws, total) = (f64::from(counts.iter().sum::<u32>()), odds.iter().sum::<f64>());
    let term = |(&count, odds): (&u32, &f64)| {
        (f64::from(count) - draws * odds / total).powi(2) / (draws * odds / total)
    };
    counts.iter().zip(odds).map(term).sum()
}

#[test]
fn sampling_is_uniform() {
    // A lopsided graph, in which a fair coin at each fork would fail.
    let optima = optimize!(always(<= 2, length, subsequences(0..6))).unwrap();
    let (lists, mut rng) = (sorted(&optima), StdRng::seed_from_u64(7));
    let mut counts = [0; 22];
    for _ in 0..11_000 {
        counts[lists.binary_search(&optima.sample(&mut rng).unwrap()).unwrap()] += 1;
    }
    // The 99.9th percentile with 21 degrees of freedom.
    assert!(chi_squared(&counts, &[1.0; 22]) < 46.8, "{counts:?}");
}

#[test]
fn sampling_is_uniform_past_u128() {
    let optima = optimize!(generate(|g| {
        let mut sets = vec![g.nil()];
        (0..131).for_each(|len| sets.push(g.union(g.extend(0, sets[len]), g.extend(0, sets[len]))));
        (0..3).fold(g.empty(), |all, head| g.union(all, g.extend(head, sets[129 + head])))
    }))
    .unwrap();
    assert_eq!(optima.count(), None);
    let (mut counts, mut rng) = ([0; 3], StdRng::seed_from_u64(7));
    (0..2000).for_each(|_| counts[optima.sample(&mut rng).unwrap()[0]] += 1);
    // The 99.9th percentile with 2 degrees of freedom.
    assert!(chi_squared(&counts, &[1.0, 2.0, 4.0]) < 13.8, "{counts:?}");
}

#[test]
fn sets_with_many_parts_or_many_uses_keep_their_lists() {
    for mut rng in seeds(60) {
        let (heads, lasts) = (small_numbers(&mut rng, 30), small_numbers(&mut rng, 20));
        let any_before = |g: &Builder<i64>, xs: &[i64], rest: Set| {
            xs.iter().fold(g.empty(), |all, &x| g.union(g.extend(x, rest), all))
        };
        let pairs = |g: &Builder<i64>| any_before(g, &heads, any_before(g, &lasts, g.nil()));
        agree!(same_lists, (&heads, &lasts), maxByMapSum(parity, generate(pairs)));
        let written_out = naive!(generate(pairs)).unwrap();
        agree!(same_lists, (&heads, &lasts), maxByMapSum(parity, among(&written_out)));
    }
}
