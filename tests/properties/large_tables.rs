//! Each fast table, forced on, against the hashed table at sizes that brute force cannot reach.

use crate::inputs::{numbers, seeds};
use crate::oracle::forcing;
use crate::tables::{Item, items, value, weight};
use optlist::{Edit, Left, Limits, Mark, Optima, Right, TableKind, optimize};
use optlist_runtime::tuning::Tuning;
use rand::RngExt;
use std::fmt::Debug;

/// Results too many to list are compared by their counts, and by their least and greatest lists.
fn assert_same<X: Copy + Ord + Debug>(found: &Optima<X, i64>, expected: &Optima<X, i64>, table: TableKind) {
    // The numbered table is forced under one name, and has another once its states fill a range.
    let kind = if found.stats().table == TableKind::Indexed { TableKind::Small } else { found.stats().table };
    assert_eq!(kind, table);
    assert_eq!((found.score(), found.big_count()), (expected.score(), expected.big_count()), "{table}");
    let ends = |optima: &Optima<X, i64>| {
        [optimize!(minByLexico(among(optima))), optimize!(maxByLexico(among(optima)))]
            .map(|end| end.unwrap().first())
    };
    assert_eq!(ends(found), ends(expected), "{table}");
}

macro_rules! against_hashed {
    ($tables:expr, $($spec:tt)+) => {{
        let solve = |tuning: Tuning| optimize!($($spec)+, tuning.limits()).unwrap();
        let expected = solve(forcing(TableKind::Hashed));
        assert_eq!(expected.stats().table, TableKind::Hashed);
        for table in $tables {
            let found = solve(forcing(table));
            assert_same(&found, &expected, table);
            let variants = [(true, false, None), (true, true, None), (false, true, None), (false, false, Some(2000))];
            let variants = variants
                .map(|(portable, wide_lanes, trace_bytes)| Tuning { portable, wide_lanes, trace_bytes, ..forcing(table) });
            let marked = [None, Some(2000)].map(|trace_bytes| Tuning { marks: Some(true), trace_bytes, ..forcing(table) });
            for variant in variants.into_iter().chain(marked).map(solve) {
                assert!(variant.iter().take(20).eq(found.iter().take(20)), "{table} changed its order");
                assert_eq!(variant.count(), found.count(), "{table}");
            }
        }
    }};
}

#[test]
fn frontier_and_row_on_one_sum() {
    for mut rng in seeds(25) {
        let (items, limit) = (items(&mut rng, 40, 30), rng.random_range(0..=300));
        let tables = [TableKind::Frontier, TableKind::VectorRow, TableKind::Ranked];
        against_hashed!(tables, maxByMapSum(value, constraint(<= limit, sumOf(weight), subsequences(&items))));
        against_hashed!(tables, minByMapSum(value, constraint(>= limit, sumOf(weight), subsequences(&items))));
    }
}

#[test]
fn rows_of_several_sums_and_under_equality() {
    for mut rng in seeds(10) {
        let (items, limit) = (items(&mut rng, 24, 9), rng.random_range(0..=50));
        let row = [TableKind::VectorRow];
        against_hashed!(row, maxByMapSum(value, constraint(== limit, sumOf(weight), choices(items.chunks(3)))));
        against_hashed!(row, maxByMapSum(value, always(<= 6, length, always(-9..=limit, sumOf(weight), subsequences(&items)))));
        against_hashed!(row, minByMapSum(value, constraint(== 2, sumOf(|item| item.0.rem_euclid(2)),
            always(< 5, length, constraint(>= limit / 2, sumOf(weight), subsequences(&items))))));
    }
}

#[test]
fn a_row_longer_than_one_stretch() {
    let items: Vec<Item> = items(&mut seeds(1).next().unwrap(), 12, 9000);
    against_hashed!([TableKind::VectorRow], maxByMapSum(value, always(<= 40_000, sumOf(weight), subsequences(&items))));
}

#[test]
fn indexed_table_as_its_range_grows_drifts_and_jumps() {
    fn add_weight(item: &Item, total: i64) -> i64 {
        total + item.1
    }
    for mut rng in seeds(15) {
        let (items, limit, xs) =
            (items(&mut rng, 40, 30), rng.random_range(0..=300), numbers(&mut rng, 40, -9..=9));
        let indexed = [TableKind::Small];
        against_hashed!(indexed, maxByMapSum(value, always(<= limit, add_weight, 0, subsequences(&items))));
        against_hashed!(indexed, minByMapSum(value, constraint(>= limit, add_weight, 0, choices(items.chunks(4)))));
        against_hashed!(
            indexed,
            maxByAccumSum(
                |s: u8, x| (s.wrapping_mul(3).wrapping_add(*x as u8), i64::from(s % 3)),
                7,
                subsequences(&xs)
            )
        );
    }
}

#[test]
fn few_states_as_their_habits_hold_and_change() {
    for mut rng in seeds(15) {
        // Mostly zeros, so each state goes where it went for a while, before an element changes that.
        let xs: Vec<i64> = numbers(&mut rng, 300, 0..=21).iter().map(|x| x / 20 * x).collect();
        let small = [TableKind::Small];
        let turn = |(x, label): (&i64, i64), state: i64| (state * label + x + 1) % 7;
        against_hashed!(small, maxByMapSum(|(x, label)| (x + label) % 2, always(!= 3, turn, 0, labelling(&xs, 0..3))));
        against_hashed!(small, minByAccumSum(|s: i64, x| ((s + x + 1) % 5, s - 2), 0, subsequences(&xs)));
    }
}

#[test]
fn indexed_table_on_long_runs_that_share_a_target() {
    for mut rng in seeds(10) {
        let (xs, ys) = (numbers(&mut rng, 60, 0..=25), numbers(&mut rng, 400, 0..=25));
        let step = |x: &i64, place: isize| {
            ys[..place as usize].iter().rposition(|y| y == x).map_or(-1, |at| at as isize)
        };
        against_hashed!([TableKind::Small], maxByMapSum(|x| x % 3, always(>= 0, step, ys.len() as isize, subsequences(&xs))));
    }
}

#[test]
fn indexed_table_on_long_shifts_with_gaps_and_kinks() {
    for mut rng in seeds(6) {
        let (xs, gap, kink) =
            (numbers(&mut rng, 30, 1..=90), rng.random_range(1..=700), rng.random_range(0..=700));
        let step = |total: i64, x: &i64| (total + x, x % 4 + i64::from(total == kink));
        against_hashed!([TableKind::Small], minByAccumSum(step, 0, subsequences(&xs)));
        let add = |x: &i64, total: i64| total + x;
        against_hashed!(
            [TableKind::Small],
            maxByMapSum(|x| x % 4, always(|&total| total != gap && total < 800, add, 0, subsequences(&xs)))
        );
    }
}

#[test]
fn states_with_one_way_in_are_traced_by_marks() {
    let mut rng = seeds(1).next().unwrap();
    let loads: Vec<i64> = (0..3000).map(|_| rng.random_range(0..4) * 3000).collect();
    macro_rules! needs_less_than_scores {
        ($($spec:tt)+) => {{
            let found = optimize!($($spec)+).unwrap();
            let by_scores = optimize!($($spec)+, Tuning { marks: Some(false), ..Tuning::AUTOMATIC }.limits()).unwrap();
            assert_eq!((found.score(), found.big_count()), (by_scores.score(), by_scores.big_count()));
            assert!(found.iter().take(5).eq(by_scores.iter().take(5)));
            assert!(2 * found.stats().peak_bytes < by_scores.stats().peak_bytes, "{}", found.stats());
        }};
    }
    let reboot = |speed: i64, day: Mark<&i64>| match day {
        Left(&load) => (speed * 19 / 20, load.min(speed)),
        Right(_) => (10_000, 0),
    };
    needs_less_than_scores!(maxByAccumSum(reboot, 0, marking(&loads)));
    // Greater ages come within reach after marks have taken over.
    let replace = |(age, is_new): (u16, bool), (day, keeps): (usize, bool)| match keeps {
        true => ((age.min(if day < 2000 { 99 } else { 199 }) + 1, false), f64::from(age) + f64::from(is_new)),
        false => ((0, true), 5000.0 + loads[day] as f64),
    };
    needs_less_than_scores!(leftToRight(minByAccumSum(
        replace,
        (0, true),
        labelling(0..3000, [true, false])
    )));
}

#[test]
fn tiles_of_every_shape() {
    for mut rng in seeds(15) {
        let (xs, ys) = (numbers(&mut rng, 70, 0..=3), numbers(&mut rng, 70, 0..=3));
        let cost = |edit: Edit<&i64, &i64>| match edit {
            Edit::Pair(x, y) => (x - y).abs(),
            Edit::Delete(x) => x % 2,
            Edit::Insert(y) => y / 2 + 1,
        };
        let tiled = [TableKind::Tiled];
        let band = [5, 40, usize::MAX][rng.random_range(0..3)];
        let affine = |in_gap: bool, edit: Edit<&i64, &i64>| {
            let is_gap = !matches!(edit, Edit::Pair(..));
            (is_gap, 1 - 2 * cost(edit) - i64::from(is_gap) - 2 * i64::from(is_gap && !in_gap))
        };
        let opaque = |limits: &Limits<'_>| {
            optimize!(
                minByMapSum(cost, constraint(|_| true, |_, ()| (), (), alignments(&xs, &ys, band))),
                limits
            )
        };
        let expected = opaque(&forcing(TableKind::Hashed).limits()).unwrap();
        assert_eq!(expected.stats().table, TableKind::Hashed);
        for trace_bytes in [None, Some(0), Some(1500)] {
            let limits = Tuning { trace_bytes, ..Tuning::AUTOMATIC }.limits();
            let found = optimize!(minByMapSum(cost, alignments(&xs, &ys, band)), limits).unwrap();
            assert_same(&found, &expected, TableKind::Tiled);
        }
        against_hashed!(tiled, maxByAccumSum(affine, false, localAlignments(&xs, &ys)));
    }
}

#[test]
fn a_cut_off_leaves_a_band_with_every_optimum() {
    for mut rng in seeds(4) {
        let xs: Vec<u8> = (0..1500).map(|_| rng.random_range(0..4)).collect();
        let ys: Vec<u8> =
            xs.iter().flat_map(|&x| vec![x; [0, 2, 1][rng.random_range(0..300).min(2)]]).collect();
        let cost = |edit: Edit<&u8>| u32::from(!matches!(edit, Edit::Pair(x, y) if x == y));
        let found = optimize!(minByMapSum(cost, alignments(&xs, &ys))).unwrap();
        let expected =
            optimize!(minByMapSum(|edit| i64::from(cost(edit)), alignments(&xs, &ys, 100))).unwrap();
        assert_eq!((found.score().map(i64::from), found.count()), (expected.score(), expected.count()));
        assert!(found.stats().pruned_states > 0 && found.stats().cells < 1500 * 150, "{}", found.stats());
    }
}

#[test]
fn the_data_decides_which_table_runs() {
    let table = |items: &[Item], limit: i64| {
        optimize!(maxByMapSum(value, always(<= limit, sumOf(weight), subsequences(items))))
            .unwrap()
            .stats()
            .table
    };
    let ordinary: Vec<Item> = (1..=200).map(|i| (i * 37 % 101, i * 53 % 47 + 1)).collect();
    assert_eq!(table(&ordinary, 500), TableKind::Frontier);
    let no_bound_helps: Vec<Item> = (1..=200).map(|i| (i * 2, i * 2)).collect();
    assert_eq!(table(&no_bound_helps, 5001), TableKind::VectorRow);
    let both_signs: Vec<Item> = ordinary.iter().map(|&(value, weight)| (value, weight - 3)).collect();
    assert_eq!(table(&both_signs, 500), TableKind::VectorRow);
    assert_eq!(table(&[(1, 1 << 40), (1, -1)], 1 << 41), TableKind::Hashed);

    let opaque = |scale: i64| {
        let add = |item: &Item, total: i64| total + item.1 * scale;
        optimize!(maxByMapSum(value, always(<= 500 * scale, add, 0, subsequences(&ordinary))))
            .unwrap()
            .stats()
            .table
    };
    assert_eq!((opaque(1), opaque(1000)), (TableKind::Indexed, TableKind::Small));

    let long_jumps = |item: &Item, total: i64| total + 2000 + item.1 * item.0;
    let sparse_at_first =
        optimize!(maxByMapSum(value, always(<= 20_000, long_jumps, 0, subsequences(&ordinary))));
    assert_eq!(sparse_at_first.unwrap().stats().table, TableKind::Indexed);

    let cycling = |stride: fn(&Item) -> i64| {
        let turn = |item: &Item, place: i64| (place + stride(item)) % 20;
        optimize!(maxByMapSum(value, constraint(== 0, turn, 0, subsequences(&ordinary))))
            .unwrap()
            .stats()
            .table
    };
    assert_eq!((cycling(|_| 1), cycling(weight)), (TableKind::Indexed, TableKind::Indexed));
}

#[test]
fn a_tie_break_keeps_the_frontier() {
    let items = items(&mut seeds(1).next().unwrap(), 100, 1 << 40);
    let best = optimize!(minByMapSum(|_| 1, maxByMapSum(value, constraint(<= 1 << 44, sumOf(weight), subsequences(&items)))));
    assert_eq!(best.unwrap().stats().table, TableKind::Frontier);
}

#[test]
fn dominance_keeps_choices_of_huge_weights_small() {
    let mut rng = seeds(1).next().unwrap();
    let items: Vec<Item> =
        (0..160).map(|_| (rng.random_range(1..100), rng.random_range(1..1 << 40))).collect();
    let best =
        optimize!(maxByMapSum(value, always(<= 1 << 44, sumOf(weight), choices(items.chunks(4))))).unwrap();
    assert!(best.stats().cells < 100_000, "{}", best.stats());
    let mut lightest = vec![(0, 0)];
    for group in items.chunks(4) {
        lightest = lightest
            .iter()
            .flat_map(|sum| group.iter().map(move |item| (sum.0 + item.0, sum.1 + item.1)))
            .collect();
        lightest.sort();
        lightest.dedup_by_key(|sum| sum.0);
    }
    assert_eq!(best.score(), lightest.iter().filter(|sum| sum.1 <= 1 << 44).map(|sum| sum.0).max());
}
