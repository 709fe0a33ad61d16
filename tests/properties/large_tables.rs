//! Each accelerator against the core, at sizes that brute force cannot reach.

use crate::inputs::{numbers, seeds};
use crate::oracle::{CORE, forcing};
use crate::tables::{Item, items, value, weight};
use optlist::{Edit, Optima, TableKind, optimize};
use optlist_runtime::tuning::Accelerator::{Dominance, Frontier, Rows, Wavefront};
use optlist_runtime::tuning::{Accelerator, Tuning};
use rand::RngExt;
use std::fmt::Debug;

/// Results too many to list are compared by their counts, and by their least and greatest lists.
#[track_caller]
pub fn assert_same<X: Copy + Ord + Debug, S: Clone + PartialEq + Debug>(
    found: &Optima<X, S>,
    expected: &Optima<X, S>,
) {
    assert_eq!(
        (found.score(), found.big_count()),
        (expected.score(), expected.big_count()),
        "{}",
        found.stats()
    );
    let ends = |optima: &Optima<X, S>| {
        [optimize!(minByLexico(among(optima))), optimize!(maxByLexico(among(optima)))]
            .map(|end| end.unwrap().first())
    };
    assert_eq!(ends(found), ends(expected), "{}", found.stats());
}

/// Compares the core with the real thresholds' choice, and with each accelerator forced in every variant.
#[track_caller]
fn compare<X: Copy + Ord + Debug, S: Clone + PartialEq + Debug>(
    forced: &[Accelerator],
    solve: &dyn Fn(Tuning) -> Optima<X, S>,
) {
    let expected = solve(CORE);
    assert_eq!(expected.stats().table, TableKind::Hashed);
    assert_same(&solve(Tuning::AUTOMATIC), &expected);
    let checkpointed = solve(Tuning { trace_bytes: Some(2000), ..CORE });
    assert!(checkpointed.iter().take(20).eq(expected.iter().take(20)), "the core changed its order");
    for &accelerator in forced {
        let (tuning, found) = (forcing(accelerator), solve(forcing(accelerator)));
        let table = match accelerator {
            Rows => TableKind::VectorRow,
            Frontier => TableKind::Frontier,
            Wavefront => TableKind::Tiled,
            _ => TableKind::Hashed,
        };
        assert_eq!(found.stats().table, table);
        assert_same(&found, &expected);
        let variants =
            [(true, false, None), (true, true, None), (false, true, None), (false, false, Some(2000))];
        for (portable, wide_lanes, trace_bytes) in variants {
            let variant = solve(Tuning { portable, wide_lanes, trace_bytes, ..tuning });
            assert!(variant.iter().take(20).eq(found.iter().take(20)), "{accelerator} changed its order");
            assert_eq!(variant.count(), found.count(), "{accelerator}");
        }
        for back_pointers in [Some(false), Some(true)].into_iter().filter(|_| accelerator == Rows) {
            assert_same(&solve(Tuning { back_pointers, trace_bytes: Some(20_000), ..tuning }), &expected);
        }
    }
}

macro_rules! against_core {
    ($forced:expr, $($spec:tt)+) => {
        compare(&$forced, &|tuning| optimize!($($spec)+, tuning.limits()).unwrap())
    };
}

#[test]
fn frontier_and_row_on_one_sum() {
    for mut rng in seeds(25) {
        let (items, limit) = (items(&mut rng, 40, 30), rng.random_range(0..=300));
        let tables = [Frontier, Rows, Dominance];
        against_core!(tables, maxByMapSum(value, constraint(<= limit, sumOf(weight), subsequences(&items))));
        against_core!(tables, minByMapSum(value, constraint(>= limit, sumOf(weight), subsequences(&items))));
    }
}

#[test]
fn rows_of_several_sums_and_under_equality() {
    for mut rng in seeds(10) {
        let (items, limit) = (items(&mut rng, 24, 9), rng.random_range(0..=50));
        let row = [Rows];
        against_core!(row, maxByMapSum(value, constraint(== limit, sumOf(weight), choices(items.chunks(3)))));
        against_core!(row, maxByMapSum(value, always(<= 6, length, always(-9..=limit, sumOf(weight), subsequences(&items)))));
        against_core!(row, minByMapSum(value, constraint(== 2, sumOf(|item| item.0.rem_euclid(2)),
            always(< 5, length, constraint(>= limit / 2, sumOf(weight), subsequences(&items))))));
    }
}

#[test]
fn a_row_longer_than_one_stretch() {
    let items: Vec<Item> = items(&mut seeds(1).next().unwrap(), 12, 9000);
    against_core!([Rows], maxByMapSum(value, always(<= 40_000, sumOf(weight), subsequences(&items))));
}

#[test]
fn rows_beside_a_rule_in_every_type_of_score() {
    for mut rng in seeds(4) {
        let (xs, shifts, nights) =
            (numbers(&mut rng, 60, 0..=5), rng.random_range(0..40), rng.random_range(0..12));
        let run = |(_, kind): (&i64, i64), run: u8| if kind == 0 { 0 } else { run + 1 };
        let cost = |(&x, kind): (&i64, i64)| (x * kind + 1) % 4;
        let switch =
            |last: i64, day: (&i64, i64)| (day.1, (cost(day) + i64::from(last != day.1)) as f32 / 2.0);
        against_core!([Rows], minByMapSum(cost, always(<= 3, run, 0,
            constraint(== shifts, sumOf(|day| day.1.min(1)), always(<= nights, sumOf(|day| day.1 / 2), labelling(&xs, 0..3))))));
        against_core!([Rows], leftToRight(maxByAccumSum(switch, 0, constraint(>= shifts, sumOf(|day| day.1),
            constraint(<= -nights, sumOf(|day| -(day.0 + day.1) % 2), labelling(&xs, 0..3))))));
        against_core!([Rows], minByMapSum(|day| crate::types::money(cost(day)), always(<= 3, run, 0,
            always(-4..=nights, sumOf(|day| day.1 - 1), labelling(&xs, 0..3)))));
    }
}

#[test]
fn short_lines_for_keys_that_come_late_or_are_very_many() {
    for mut rng in seeds(4) {
        let (xs, limit) = (numbers(&mut rng, 200, -3..=4), rng.random_range(1..40));
        let streak = |&x: &i64, run: u8| if x > 2 { 0 } else { run + 1 };
        against_core!([Rows], maxBySum(always(< 9, streak, 0, constraint(>= limit, length, segs(&xs)))));
        against_core!([Rows], minBySum(always(< 12, streak, 0, constraint(limit / 2..=limit, length, segs(&xs)))));
        against_core!([Rows], maxByAccumSum(|last: usize, block| (block.len() % 5, block[0] * last as i64), 0,
            constraint(== limit, length, partitions(&xs, ..=60))));
    }
    // So many keys outgrow the array, and the packed rows take over.
    let trail = |(_, label): (i64, u32), trail: u32| (trail * 4 + label) % (1 << 14);
    let worth = |(x, label): (i64, u32)| (x + 3) * i64::from(label) % 5;
    against_core!([Rows], maxByMapSum(worth, constraint(|trail| trail % 3 == 1, trail, 0,
        constraint(<= 200, sumOf(|(x, label)| x * 9 * i64::from(label % 2)), labelling(0..9, 0..4)))));
}

/// Many paths run side by side through edges that have no element, and part where an item ties.
#[test]
fn long_skips_lose_and_repeat_no_tie() {
    for mut rng in seeds(6) {
        let (xs, most) = (numbers(&mut rng, 600, 0..=60), rng.random_range(1..30));
        let mut sorted = xs.clone();
        sorted.sort_by(|a, b| b.cmp(a));
        let tied = |xs: &[i64]| xs.iter().filter(|&&x| x == sorted[most - 1]).count() as u128;
        let ways = (0..tied(&sorted[..most])).fold(1, |ways, taken| ways * (tied(&xs) - taken) / (taken + 1));
        for tuning in [CORE, Tuning { trace_bytes: Some(3000), ..CORE }, forcing(Rows), Tuning::AUTOMATIC] {
            let best = optimize!(maxByMapSum(|i| xs[i], constraint(== most, length, subsequences(0..xs.len()))), tuning.limits());
            let best = best.unwrap();
            assert_eq!((best.count(), best.distinct().count()), (Some(ways), Some(ways)));
            assert!(
                best.iter()
                    .take(50)
                    .all(|list| list.iter().map(|&i| xs[i]).sum::<i64>() == sorted[..most].iter().sum())
            );
        }
    }
}

#[test]
fn rows_that_stop_counting_at_a_lower_limit() {
    for mut rng in seeds(6) {
        let (xs, least) = (numbers(&mut rng, 300, -3..=2), rng.random_range(0..40));
        against_core!([Rows], maxBySum(constraint(>= least, length, segs(&xs))));
        against_core!([Rows], minByMapSum(|x| x.abs() % 3, constraint(>= 9 * least, sumOf(|x| (x + 3) as usize * 3), subsequences(&xs))));
    }
}

#[test]
fn short_rows_that_end_anywhere_in_a_group_of_lanes() {
    for (mut rng, most) in seeds(9).zip([1, 6, 7, 8, 15, 16, 254, 255, 256]) {
        let xs: Vec<i64> = (0..40).map(|_| rng.random_range(-9..=9)).collect();
        let jump = |x: &i64| x * (most / 12 + 1) % (most + 3);
        against_core!([Rows], maxByMapSum(|x| x % 3, always(0..=most, sumOf(jump), subsequences(&xs))));
        against_core!([Rows], minByMapSum(|x| (x % 3) as f64, constraint(>= most, sumOf(|x| jump(x).abs()), segs(&xs))));
        against_core!([Rows], minByMapSum(|block| block.iter().sum::<i64>().abs(), constraint(<= most as usize, length, partitions(&xs))));
    }
}

#[test]
fn copies_that_catch_up_keep_every_tie() {
    for mut rng in seeds(4) {
        let (items, limit) = (items(&mut rng, 400, 30), rng.random_range(100..=300));
        let add = |item: &Item, (total,): (i64,)| (total + item.1.abs(),);
        let expected =
            optimize!(maxByMapSum(value, always(<= limit, sumOf(|item| item.1.abs()), subsequences(&items))))
                .unwrap();
        for tuning in [Tuning::AUTOMATIC, CORE, Tuning { trace_bytes: Some(3000), ..CORE }] {
            let found = optimize!(maxByMapSum(value, always(<= (limit,), add, (0,), subsequences(&items))), tuning.limits());
            assert_same(&found.unwrap(), &expected);
        }
    }
}

#[test]
fn rows_whose_scores_outgrow_their_lanes_or_drift() {
    for (mut rng, power) in seeds(8).zip(20..) {
        let xs = numbers(&mut rng, 400, 0..=9);
        let cash = |(x, trade): (&i64, i64)| ((1 << power) + x) * trade + (x << (power - 4));
        against_core!(
            [Rows],
            maxByMapSum(cash, always(0..=9, sumOf(|day| day.1 * 2), labelling(&xs, -1..=1)))
        );
    }
}

#[test]
fn rows_with_any_number_of_copies() {
    for mut rng in seeds(10) {
        let (items, limit) = (items(&mut rng, 6, 40), rng.random_range(0..=200));
        let coin = |item: &Item| 1 + item.1.abs();
        against_core!([Rows], minByMapSum(value, constraint(== limit, sumOf(coin), multisets(&items, |_| usize::MAX))));
        against_core!([Rows], maxByMapSum(value, constraint(>= 9, sumOf(|item| item.0.abs() % 3), always(<= 30, length,
            always(<= limit, sumOf(coin), multisets(&items, |_| usize::MAX))))));
    }
}

#[test]
fn short_and_long_lines_mix_loops_with_counted_copies() {
    for mut rng in seeds(4) {
        let items = items(&mut rng, 8, 80);
        let coin = |item: &Item| 1 + item.1.abs();
        let stock = |item: &Item| if item.0 % 3 == 0 { 2 } else { usize::MAX };
        let fee = |item: &Item| if item.0 % 5 == 0 { f64::INFINITY } else { (item.0 % 4) as f64 };
        for limit in [rng.random_range(90..255), 255, 256] {
            against_core!(
                [Rows],
                minByMapSum(|_| 1, constraint(limit - 2..=limit, sumOf(coin), multisets(&items, stock)))
            );
            against_core!([Rows], maxByMapSum(|item| value(item) << 18, always(<= limit, sumOf(coin), multisets(&items, stock))));
            against_core!([Rows], minByMapSum(fee, always(<= limit, sumOf(coin), multisets(&items, stock))));
            against_core!([Rows], maxByMapSum(value, constraint(== 1, |item, odd: i64| (odd + item.0) & 1, 0,
                always(<= limit, sumOf(coin), multisets(&items, stock)))));
        }
    }
    // Only the turns of the loop take this score past 32 bits.
    against_core!([Rows], maxByMapSum(|_| 1_i64 << 24, always(<= 200, sumOf(|x| x), multisets([1], |_| usize::MAX))));
}

#[test]
fn the_runners_up_are_those_of_the_core() {
    for mut rng in seeds(5) {
        let (xs, k) = (numbers(&mut rng, 200, 0..=50), rng.random_range(2..30));
        let switch = |last: i64, (&x, kind): (&i64, i64)| (kind, (x * kind + last) % 37);
        let scores = |tuning: Tuning| {
            let rankings = [
                optimize!(top(k, maxByAccumSum(switch, 0, labelling(&xs, 0..4))), tuning.limits()),
                optimize!(top(k, maxByAccumSum(switch, 0, always(<= 20, sumOf(|day| day.1 / 2), labelling(&xs, 0..4)))), tuning.limits()),
            ];
            rankings.map(|ranking| Vec::from_iter(ranking.unwrap().into_iter().map(|entry| entry.0)))
        };
        for tuning in [Tuning::AUTOMATIC, forcing(Rows), forcing(Accelerator::KBest)] {
            assert_eq!(scores(tuning), scores(CORE), "{tuning:?}");
        }
    }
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
        let tiled = [Wavefront];
        let band = [5, 40, usize::MAX][rng.random_range(0..3)];
        let affine = |in_gap: bool, edit: Edit<&i64, &i64>| {
            let is_gap = !matches!(edit, Edit::Pair(..));
            (is_gap, 1 - 2 * cost(edit) - i64::from(is_gap) - 2 * i64::from(is_gap && !in_gap))
        };
        against_core!(tiled, minByMapSum(cost, alignments(&xs, &ys, band)));
        against_core!(tiled, maxByAccumSum(affine, false, localAlignments(&xs, &ys)));
    }
}

#[test]
fn a_grid_that_limits_leave_mostly_dead() {
    type Step<'a> = Edit<&'a i64, &'a i64>;
    let gain = |last: bool, edit: Step| match edit {
        Edit::Pair(x, y) => (false, 2 - (x - y).abs()),
        _ => (true, -i64::from(!last)),
    };
    let deleted = |edit: Step| usize::from(matches!(edit, Edit::Delete(_)));
    let inserted = |edit: Step| if let Edit::Insert(&y) = edit { y as usize } else { 0 };
    for mut rng in seeds(15) {
        let (xs, ys) = (numbers(&mut rng, 40, 0..=3), numbers(&mut rng, 40, 0..=3));
        let band = [9, 10, usize::MAX][rng.random_range(0..3)];
        let most = [2 * xs.len().saturating_sub(ys.len()), 2 * ys.len().saturating_sub(xs.len())]
            .map(|needed| needed + rng.random_range(0..6));
        // A stored graph has no band to leave nodes out of.
        let stored = optimize!(maxByMapSum(|_| 0, alignments(&xs, &ys, band))).unwrap();
        macro_rules! within_limits {
            ($limits:expr, $($scripts:tt)+) => {
                optimize!(maxByAccumSum(gain, false,
                    always(<= most[0], sumOf(deleted), always(<= most[1], sumOf(inserted), $($scripts)+))), $limits)
                .unwrap()
            };
        }
        let on_grid = |tuning: Tuning| within_limits!(tuning.limits(), alignments(&xs, &ys, band));
        assert_same(&on_grid(CORE), &within_limits!(CORE.limits(), among(&stored)));
        compare(&[Rows], &on_grid);
        against_core!([Rows], maxByMapSum(|edit| gain(true, edit).1, always(<= most[1], sumOf(inserted), alignments(&xs, &ys, band))));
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

#[test]
fn runs_of_labels_that_shift_gather_and_grow() {
    for mut rng in seeds(4) {
        let xs: Vec<i64> = (0..330).map(|_| rng.random_range(0..9)).collect();
        let drain =
            |(&x, r): (&i64, i64), (level,): (i64,)| (if r == 2 { 40 } else { level + x * r - 3 }.min(90),);
        let turn = |last: i64, (&x, r): (&i64, i64)| (r, (x + last) * r % 4);
        let by_floats = |last: i64, choice| (turn(last, choice).0, turn(last, choice).1 as f32 / 4.0);
        let [fast, again, core] =
            [Tuning::AUTOMATIC, Tuning { trace_bytes: Some(9000), ..Tuning::AUTOMATIC }, CORE].map(
                |tuning| {
                    let whole = optimize!(
                        maxByAccumSum(turn, 0, always(|s| s.0 >= 0, drain, (5,), labelling(&xs, 0..3))),
                        tuning.limits()
                    )
                    .unwrap();
                    let floats = optimize!(
                        minByAccumSum(by_floats, 0, always(|s| s.0 >= 0, drain, (5,), labelling(&xs, 0..3))),
                        tuning.limits()
                    )
                    .unwrap();
                    (
                        whole.score(),
                        whole.big_count(),
                        whole.first(),
                        floats.score(),
                        floats.big_count(),
                        floats.first(),
                    )
                },
            );
        assert_eq!((&fast, &again), (&core, &core));
    }
}

#[test]
fn a_sum_that_fails_within_a_run_is_an_error() {
    let count = |_, (count,): (u32,)| (count + 1,);
    let weigh = |count: u32, x: u32| (count + 1, if (count, x) == (12, 9) { f64::NAN } else { 1.0 });
    let nan = optimize!(maxByAccumSum(weigh, 0, subsequences(0..30)));
    assert!(matches!(nan, Err(optlist::Error::NotANumber { .. })));
    let overflow = optimize!(maxByMapSum(|_| 9_i8, always(|_| true, count, (0,), subsequences(0..30))));
    assert!(matches!(overflow, Err(optlist::Error::Overflow { .. })));
}
