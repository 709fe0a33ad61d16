//! Every objective, predicate, fold and outermost form, in nestings that exercise each rule.

use crate::inputs::{churn, parity, rise, seeds, size, small_numbers, value};
use optlist::{naive, optimize};
use rand::RngExt;

#[test]
fn all_twelve_objectives() {
    for mut rng in seeds(80) {
        let xs = small_numbers(&mut rng, 6);
        agree!(same_lists, xs, maxBySum(subsequences(&xs)));
        agree!(same_lists, xs, minBySum(subsequences(&xs)));
        agree!(same_lists, xs, maxByMapSum(parity, subsequences(&xs)));
        agree!(same_lists, xs, minByMapSum(parity, subsequences(&xs)));
        agree!(same_lists, xs, maxByAccumSum(rise, 0, subsequences(&xs)));
        agree!(same_lists, xs, minByAccumSum(rise, 0, subsequences(&xs)));
        agree!(same_lists, xs, maxByLexico(subsequences(&xs)));
        agree!(same_lists, xs, minByLexico(constraint(>= 2, length, subsequences(&xs))));
        agree!(same_lists, xs, maxByMapLexico(parity, subsequences(&xs)));
        agree!(same_lists, xs, minByMapLexico(parity, constraint(>= 2, length, subsequences(&xs))));
        agree!(same_lists, xs, maxByAccumLexico(rise, 0, subsequences(&xs)));
        agree!(same_lists, xs, minByAccumLexico(rise, 0, constraint(>= 2, length, subsequences(&xs))));
    }
}

#[test]
fn long_lexicographic_ties() {
    for mut rng in seeds(40) {
        let period = crate::inputs::numbers(&mut rng, 3, 0..=1);
        let xs: Vec<i64> =
            period.repeat(9).into_iter().map(|x| x ^ i64::from(rng.random_bool(0.05))).collect();
        agree!(same_lists, xs, maxByMapLexico(parity, segs(&xs)));
        agree!(same_lists, xs, minByMapLexico(parity, constraint(>= 7, length, segs(&xs))));
    }
}

#[test]
fn every_predicate() {
    macro_rules! both_filters {
        ($case:expr, $xs:ident, $($predicate:tt)+) => {
            agree!(same_lists, $case, maxByMapSum(parity, constraint($($predicate)+, sumOf(value), subsequences(&$xs))));
            agree!(same_lists, $case, maxByMapSum(parity, always($($predicate)+, sumOf(value), subsequences(&$xs))));
        };
    }
    for mut rng in seeds(80) {
        let xs = small_numbers(&mut rng, 6);
        let (low, high) = (rng.random_range(-4..=2_i64), rng.random_range(-2..=4_i64));
        let (case, named) = ((&xs, low, high), low..=high);
        both_filters!(case, xs, < high);
        both_filters!(case, xs, <= high);
        both_filters!(case, xs, > low);
        both_filters!(case, xs, >= low);
        both_filters!(case, xs, == high);
        both_filters!(case, xs, != high);
        both_filters!(case, xs, low..high);
        both_filters!(case, xs, low..=high);
        both_filters!(case, xs, low..);
        both_filters!(case, xs, ..high);
        agree!(same_lists, case, constraint(named.clone(), sumOf(value), subsequences(&xs)));
        agree!(same_lists, case, always(|sum| sum % 3 != 2, sumOf(value), subsequences(&xs)));
    }
}

#[test]
fn every_fold() {
    for mut rng in seeds(60) {
        let (xs, start, limit) =
            (small_numbers(&mut rng, 6), rng.random_range(-2..=2_i64), rng.random_range(0..=4));
        let case = (&xs, start, limit);
        agree!(same_lists, case, maxBySum(always(<= limit, |x, r| r + size(x), start, subsequences(&xs))));
        agree!(same_lists, case, minBySum(constraint(>= limit, |x, r| x + r, start, subsequences(&xs))));
        agree!(same_lists, case, maxBySum(always(<= limit, |x, r| r + r.min(*x), start, subsequences(&xs))));
        agree!(
            same_lists,
            case,
            maxBySum(constraint(
                |text| text.len() != 2,
                |x, text| text + ["", "a", "bc"][size(x) as usize % 3],
                String::new(),
                subsequences(&xs)
            ))
        );
    }
}

#[test]
fn stages_in_any_order() {
    for mut rng in seeds(80) {
        let (xs, limit, k) =
            (small_numbers(&mut rng, 6), rng.random_range(-1..=3_i64), rng.random_range(0..=4_usize));
        let case = (&xs, limit, k);
        agree!(same_lists, case, always(<= k, length, constraint(< limit, churn, 0, always(>= -2, sumOf(value), marking(&xs)))));
        agree!(same_lists, case, maxByMapSum(size, constraint(<= k, length, minByMapSum(parity, segs(&xs)))));
        agree!(same_lists, case, minByAccumSum(rise, 1, maxByMapSum(parity, always(<= k, length, subsequences(&xs)))));
        agree!(same_lists, case, maxBySum(minByMapSum(size, maxByMapSum(parity, subsequences(&xs)))));
        agree!(same_lists, case, constraint(> limit, sumOf(value), maxByLexico(minByMapLexico(parity, marking(&xs)))));
        agree!(same_lists, case, always(<= k, length, maxBySum(always(!= limit, churn, 0, maxByMapSum(parity, subsequences(&xs))))));
    }
}

#[test]
fn scores_alone() {
    for mut rng in seeds(80) {
        let (xs, limit) = (small_numbers(&mut rng, 7), rng.random_range(-1..=4_i64));
        let case = (&xs, limit);
        agree!(same_score, case, maxSum(always(<= limit, sumOf(parity), subsequences(&xs))));
        agree!(same_score, case, minSum(constraint(> limit, churn, 0, segs(&xs))));
        agree!(same_score, case, scoreOf(minByMapSum(parity, maxByAccumSum(rise, 0, subsequences(&xs)))));
        agree!(same_score, case, scoreOf(constraint(> limit, churn, 0, maxBySum(segs(&xs)))));
        agree!(same_score, case, scoreOf(minByMapSum(size, maxByMapSum(parity, always(<= limit, sumOf(size), subsequences(&xs))))));
        agree!(same_score, case, scoreOf(maxByLexico(always(!= limit, churn, 0, minByAccumSum(rise, 0, maxByMapSum(parity, segs(&xs)))))));
        agree!(same_score, case, scoreOf(maxBySum(maxByMapLexico(parity, always(!= limit, churn, 0, maxByMapSum(parity, segs(&xs)))))));
        agree!(same_score, case, scoreOf(pareto(maxBySum(), minByMapSum(size), constraint(<= 3, length, maxByMapSum(parity, subsequences(&xs))))));
        agree!(same_score, case, scoreOf(maxByLexico(constraint(> limit, sumOf(value), tails(&xs)))));
        agree!(same_score, case, scoreOf(pareto(maxBySum(), minByMapSum(size), subsequences(&xs))));
    }
}

#[test]
fn fronts_of_three_and_four_sums() {
    for mut rng in seeds(60) {
        let (xs, limit) = (small_numbers(&mut rng, 7), rng.random_range(0..=4_i64));
        agree!(same_front, (&xs, limit), pareto(
            maxByMapSum(value), minByMapSum(size), maxByMapSum(parity), always(<= limit, churn, 0, subsequences(&xs))
        ));
        agree!(
            same_front,
            xs,
            pareto(
                minBySum(),
                maxByMapSum(|_| 1_u8),
                maxByAccumSum(rise, 0),
                minByMapSum(|x| *x as f64 * *x as f64),
                maxByMapSum(parity, subsequences(&xs))
            )
        );
    }
}

#[test]
fn top_gives_only_real_candidates_each_once() {
    for mut rng in seeds(80) {
        let (xs, k) = (small_numbers(&mut rng, 6), rng.random_range(0..=70));
        let mut all = naive!(top(usize::MAX, minByAccumSum(rise, 0, subsequences(&xs)))).unwrap();
        for entry in optimize!(top(k, minByAccumSum(rise, 0, subsequences(&xs)))).unwrap() {
            let place = all.iter().position(|candidate| *candidate == entry);
            all.swap_remove(place.unwrap_or_else(|| panic!("{entry:?} is no candidate of {xs:?}")));
        }
    }
}

#[test]
fn floats_reach_the_best_sum_as_folded_or_report_nan() {
    let weights = [0.1, 0.2, 0.3, -0.1, 1e16, -1e16, f64::INFINITY, f64::NEG_INFINITY];
    for mut rng in seeds(300) {
        let xs: Vec<f64> =
            (0..rng.random_range(0..=5)).map(|_| weights[rng.random_range(0..weights.len())]).collect();
        match (optimize!(maxBySum(subsequences(&xs))), naive!(maxBySum(subsequences(&xs)))) {
            (Ok(found), Ok(expected)) => {
                assert_eq!(found.score(), expected.score(), "{xs:?}");
                assert!(found.iter().all(|list| expected.iter().any(|best| best == list)), "{xs:?}");
            }
            (Err(optlist::Error::NotANumber { .. }), Err(optlist::Error::NotANumber { .. })) => {}
            different => panic!("{xs:?}: {different:?}"),
        }
    }
}
