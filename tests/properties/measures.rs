//! Bottlenecks and ratios against brute force, with stages inside and outside them.

use crate::inputs::{Valued, churn, parity, rise, seeds, size, small_numbers, value};
use crate::oracle::{CORE, same_lists, sorted, tunings};
use optlist::{Error, Limits, naive, optimize};
use rand::RngExt;
use std::cell::Cell;

fn tenths(x: impl Valued) -> f64 {
    x.value() as f64 / 10.0
}

macro_rules! measures {
    ($rng:ident, $case:expr, $($generator:tt)+) => {{
        let (limit, k) = ($rng.random_range(-1..=5_i64), $rng.random_range(0..=3_usize));
        let case = (&$case, limit, k);
        agree!(same_lists, case, maxByMapSum(parity, minByMapMax(tenths, constraint(>= k, length, $($generator)+))));
        agree!(same_lists, case, always(!= limit, churn, 0, maxByAccumMin(rise, 0, $($generator)+)));
        agree!(same_proof, case, anytime(minByAccumMax(rise, 0, always(<= limit, sumOf(value), $($generator)+))));
        agree!(same_lists, case, maxByRatio(value, parity, constraint(>= k, length, $($generator)+)));
    }};
}

#[test]
fn runs_and_selections() {
    for mut rng in seeds(60) {
        let xs = small_numbers(&mut rng, 7);
        measures!(rng, xs, segs(&xs));
        measures!(rng, xs, subsequences(&xs));
    }
}

#[test]
fn orders_and_copies() {
    for mut rng in seeds(50) {
        let (xs, most) = (small_numbers(&mut rng, 5), rng.random_range(0..=3));
        measures!(rng, xs, permutations(&xs));
        let xs = &xs[..xs.len().min(3)];
        measures!(rng, (xs, most), multisets(xs, |_| most));
    }
}

#[test]
fn blocks_and_scripts() {
    for mut rng in seeds(50) {
        let (xs, ys) = (small_numbers(&mut rng, 7), small_numbers(&mut rng, 3));
        measures!(rng, xs, partitions(&xs));
        let xs = &xs[..xs.len().min(3)];
        measures!(rng, (xs, &ys), alignments(xs, &ys));
    }
}

#[test]
fn they_nest_with_each_other() {
    for mut rng in seeds(80) {
        let (xs, limit) = (small_numbers(&mut rng, 6), rng.random_range(-1..=5_i64));
        let case = (&xs, limit);
        agree!(same_lists, case, maxByLexico(maxByMin(minByMax(subsequences(&xs)))));
        agree!(
            same_lists,
            case,
            minByMapMax(value, minByRatio(value, size, maxByMapSum(parity, marking(&xs))))
        );
        agree!(same_lists, case, minByRatio(value, |_| 1, maxByMapMin(value, always(!= limit, churn, 0, marking(&xs)))));
        agree!(same_score, case, scoreOf(maxByMapMin(value, minByMapSum(parity, marking(&xs)))));
        agree!(same_score, case, scoreOf(maxByRatio(value, size, always(<= limit, sumOf(size), subsequences(&xs)))));
        agree!(same_score, case, scoreOf(minByAccumSum(rise, 0, always(!= limit, churn, 0, maxByMapSum(parity, minByMapMax(size, marking(&xs)))))));
    }
}

#[test]
fn promises_inside_and_outside_lose_nothing() {
    for mut rng in seeds(50) {
        let (xs, limit) = (crate::inputs::numbers(&mut rng, 7, 0..=5), rng.random_range(3..=12));
        let (case, sum) = ((&xs, limit), |block: optlist::Block<'_, i64>| block.iter().sum::<i64>());
        agree!(
            same_lists,
            case,
            #[monge]
            minByMapSum(
                |block| sum(block).pow(2),
                maxByMapMin(
                    sum,
                    #[longerFailsToo]
                    every(|block| sum(block) <= limit, partitions(&xs))
                )
            )
        );
        let (xs, wait) = (&xs[..xs.len().min(5)], |x: &i64, time: i64| time.max(*x) + 1);
        agree!(same_lists, case, minByAccumMax(rise, 0, #[lessIsBetter(|&time| ((), time))] always(<= limit, wait, 0, permutations(xs))));
    }
}

#[test]
fn a_ratio_of_floats_is_best_up_to_rounding() {
    for mut rng in seeds(100) {
        let (xs, k) = (small_numbers(&mut rng, 7), rng.random_range(0..=3));
        let cost = |x: &i64| tenths(size(x - 1));
        let ratio = |list: Vec<&i64>| {
            list.iter().map(|&x| tenths(x)).sum::<f64>() / list.into_iter().map(cost).sum::<f64>()
        };
        let best =
            naive!(scoreOf(minByRatio(tenths, cost, constraint(>= k, length, subsequences(&xs))))).unwrap();
        for (tuning, limits) in tunings() {
            let found =
                optimize!(minByRatio(tenths, cost, constraint(>= k, length, subsequences(&xs))), limits)
                    .unwrap();
            assert_eq!(found.is_empty(), best.is_none(), "{xs:?} {k} {tuning:?}");
            for ratio in found.iter().map(ratio).chain(found.score()) {
                assert!(best.is_some_and(|best| (ratio - best).abs() < 1e-12), "{xs:?} {k} {tuning:?}");
            }
        }
    }
}

#[test]
fn the_widest_path_among_cycles() {
    for mut rng in seeds(150) {
        let road = |_| (rng.random_range(-2..=3_i64), rng.random_range(0..5_usize));
        let roads = Vec::from_iter((0..10).map(road));
        let (asked, from) = (Cell::new(0), |town: usize| {
            [0, 1].map(|side| (roads[2 * town + side], roads[2 * town + side].1))
        });
        let next = |&town: &usize| {
            asked.set(asked.get() + 1);
            from(town)
        };
        // No best walk with the fewest roads passes a town twice.
        let deep = |&(town, depth): &(usize, usize)| {
            from(town).map(|(x, to)| (x, (to, depth + 1))).into_iter().filter(move |_| depth < 5)
        };
        let expected =
            naive!(minByMapSum(|_| 1_u32, maxByMapMin(|road| road.0, paths((0, 0), deep, |at| at.0 == 4))))
                .unwrap();
        let found =
            optimize!(minByMapSum(|_| 1_u32, maxByMapMin(|road| road.0, paths(0, next, |&town| town == 4))))
                .unwrap();
        assert_eq!((found.score(), sorted(&found)), (expected.score(), sorted(&expected)), "{roads:?}");
        assert!(asked.get() <= 5, "{roads:?}");

        let width = expected.score().map(|(width, _)| width);
        assert_eq!(
            optimize!(scoreOf(maxByMapMin(|road| road.0, paths(0, next, |&town| town == 4)))),
            Ok(width)
        );
        let searched =
            optimize!(leftToRight(anytime(maxByMapMin(|road| road.0, paths(0, next, |&town| town == 4)))))
                .unwrap();
        assert_eq!(searched.list().and_then(|walk| walk.iter().map(|road| road.0).min()), width);

        let expected = naive!(maxByRatio(|road| road.0, |_| 1, always(<= 5, length, paths((0, 0), deep, |at| at.0 == 4)))).unwrap();
        let found = optimize!(maxByRatio(|road| road.0, |_| 1, always(<= 5, length, paths(0, next, |&town| town == 4)))).unwrap();
        same_lists(&found, &expected, &|| format!("{roads:?}"));
    }
    let ring = |&town: &u8| [(1, 1 - town)];
    assert!(matches!(optimize!(maxByMin(paths(0, ring, |&town| town == 1))), Err(Error::Cycle { .. })));
}

#[test]
fn walks_with_no_cycle() {
    for mut rng in seeds(50) {
        let xs = small_numbers(&mut rng, 5);
        let next = |&node: &i64, x: &i64| [(*x, (node + x).rem_euclid(3)), (node, 0)];
        agree!(
            same_lists,
            xs,
            leftToRight(maxByRatio(value, size, minByMax(trellis(&xs, 0, next, |&node| node != 1))))
        );
        agree!(
            same_proof,
            xs,
            leftToRight(anytime(maxByAccumMin(rise, 0, trellis(&xs, 0, next, |&node| node != 1))))
        );
        let hops = |&at: &usize| (at..xs.len().min(at + 3)).map(|place| (xs[place], place + 1));
        agree!(
            same_lists,
            xs,
            maxBySum(minByAccumMax(rise, 0, maxByMin(paths(0, hops, |&at| at + 1 >= xs.len()))))
        );
    }
}

/// These are large enough for bounds, tiles and long rows, which brute force cannot reach.
#[test]
fn large_inputs_get_the_cores_answers() {
    for mut rng in seeds(3) {
        let items = Vec::from_iter(
            (0..150).map(|_| (rng.random_range(-20..=900_i64), rng.random_range(0..=400_i64))),
        );
        let [found, expected] = [Limits::new(), CORE.limits()].map(|limits| {
            let best = optimize!(maxByRatio(|x| x.0, |x| x.1, constraint(>= 4000, sumOf(|x| x.1), subsequences(&items))), limits).unwrap();
            (best.score(), best.count())
        });
        assert_eq!(found, expected);
        let [found, expected] = [Limits::new(), CORE.limits()].map(|limits| {
            let best = optimize!(
                minByMapSum(|_| 1_u32, minByMapMax(|(x, y)| x.0.abs_diff(y.1), warpings(&items, &items))),
                limits
            )
            .unwrap();
            (best.score(), best.count())
        });
        assert_eq!(found, expected);
    }
}

#[test]
fn a_bottleneck_on_rows_is_exact_for_any_weight() {
    for (mut rng, base) in seeds(4).zip([0, (1 << 53) - 20, 1 << 60, u64::MAX - 40]) {
        let xs = Vec::from_iter((0..60).map(|_| rng.random_range(0..40_u64)));
        let worst =
            |x: u64| [f64::INFINITY, f64::NEG_INFINITY].get(x as usize).copied().unwrap_or(x as f64 / 3.0);
        let [found, expected] = [Limits::new(), CORE.limits()].map(|limits| {
            let least =
                optimize!(minByMapMax(|&x| base + x, constraint(== 9, length, subsequences(&xs))), limits)
                    .unwrap();
            let floats =
                optimize!(maxByMapMin(|&x| worst(x), constraint(>= 9, length, segs(&xs))), limits).unwrap();
            (least.score(), least.count(), floats.score(), floats.count())
        });
        assert_eq!(found, expected);
    }
}

#[test]
fn a_float_bottleneck_of_zero_has_no_sign() -> Result<(), Error> {
    let least = optimize!(scoreOf(minByMax(constraint(== 20, length, subsequences([0.0_f64; 300])))))?;
    assert_eq!(least.map(f64::to_bits), Some(0));
    Ok(())
}
