//! A fold sees only what brute force would show it, so it may index or unwrap on that basis.

use crate::inputs::{self, Valued, churn, seeds, small_numbers, value};
use crate::oracle::tunings;
use optlist::{Optima, naive, optimize};
use rand::RngExt;
use std::cell::RefCell;
use std::collections::BTreeSet;

const INNER_FAILS_AT: i64 = 3;
const OWN_FAILS_AT: i64 = 2;

fn outer_fold(x: impl Valued, state: i64) -> i64 {
    (state * 3 + x.value()).rem_euclid(7)
}

/// The calls of the outer fold on each candidate's tails, up to the first failure of either filter.
fn allowed<X: Valued>(candidates: &Optima<X>, left_to_right: bool, with_inner: bool) -> BTreeSet<(i64, i64)> {
    let mut calls = BTreeSet::new();
    for mut list in candidates {
        if !left_to_right {
            list.reverse();
        }
        let (mut inner, mut own) = (0, 0);
        for x in list {
            inner = churn(x, inner);
            if own == OWN_FAILS_AT || with_inner && inner == INNER_FAILS_AT {
                break;
            }
            calls.insert((x.value(), own));
            own = outer_fold(x, own);
        }
    }
    calls
}

macro_rules! sees_only_reached_states {
    ($($generator:tt)+) => {{
        let (candidates, calls) = (naive!($($generator)+).unwrap(), RefCell::new(BTreeSet::new()));
        let spy = |x, state| {
            calls.borrow_mut().insert((value(x), state));
            outer_fold(x, state)
        };
        for (tuning, limits) in tunings() {
            optimize!(always(!= OWN_FAILS_AT, spy, 0, always(!= INNER_FAILS_AT, churn, 0, $($generator)+)), limits).unwrap();
            assert_eq!(calls.take(), allowed(&candidates, false, true), "{tuning:?}");
            optimize!(leftToRight(always(!= OWN_FAILS_AT, spy, 0, $($generator)+)), limits).unwrap();
            assert_eq!(calls.take(), allowed(&candidates, true, false), "{tuning:?}");
        }
    }};
}

#[test]
fn even_where_a_generator_has_dead_ends() {
    for mut rng in seeds(80) {
        let (xs, recipes) = (small_numbers(&mut rng, 9), inputs::recipes(&mut rng));
        let least = rng.random_range(1..=4);
        let groups: Vec<Vec<i64>> = (0..3).map(|_| small_numbers(&mut rng, 3)).collect();
        sees_only_reached_states!(partitions(&xs, least..=least + 1));
        sees_only_reached_states!(generate(|g| inputs::build(g, &recipes)));
        sees_only_reached_states!(choices(&groups));
        sees_only_reached_states!(inits(&xs));
    }
}

#[test]
fn a_fold_never_runs_past_a_sum_that_has_failed() {
    for mut rng in seeds(120) {
        let (xs, low, high) = (small_numbers(&mut rng, 8), rng.random_range(-4..=0), rng.random_range(0..=4));
        let calls = RefCell::new(BTreeSet::new());
        let spy = |x: &i64, state: i64| {
            calls.borrow_mut().insert((*x, state));
            outer_fold(x, state)
        };
        macro_rules! run {
            ($solve:ident, $limits:expr) => {
                $solve!(maxBySum(always(!= OWN_FAILS_AT, spy, 0,
                    always(low..=high, sumOf(|x| 2 * x), always(<= 3, length, subsequences(&xs))))), $limits).unwrap()
            };
        }
        // Brute force folds only whole lists that pass, and every tail of those is such a list.
        run!(naive, optlist::Limits::new());
        let allowed = calls.take();
        for (tuning, limits) in tunings() {
            run!(optimize, limits);
            assert!(calls.take().is_subset(&allowed), "{xs:?} {low} {high} {tuning:?}");
        }
    }
}
