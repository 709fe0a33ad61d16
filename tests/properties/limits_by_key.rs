//! `every` and `forEach`, on each table that they can reach.

use crate::inputs::{numbers, parity, rise, seeds, size, small_numbers, value};
use optlist::{Error, TableKind, naive, optimize};
use rand::RngExt;
use std::ops::RangeInclusive;

#[test]
fn every_keeps_the_lists_whose_elements_all_pass() {
    for mut rng in seeds(60) {
        let (xs, ys, odd_one) =
            (small_numbers(&mut rng, 6), small_numbers(&mut rng, 3), rng.random_range(-1..=2));
        let (case, few) = ((&xs, &ys, odd_one), &xs[..xs.len().min(4)]);
        agree!(
            same_lists,
            case,
            maxByMapSum(parity, every(|edit| value(edit) != odd_one, alignments(few, &ys)))
        );
        agree!(
            same_lists,
            case,
            every(|x| *x != odd_one, maxByAccumSum(rise, 0, every(|x| *x != -2, segs(&xs))))
        );
    }
}

#[test]
fn every_guards_the_other_functions_of_its_pass() {
    for mut rng in seeds(60) {
        let (xs, limit) = (small_numbers(&mut rng, 7), rng.random_range(0..=12_i64));
        let share = |x: &i64| 6 / x;
        agree!(same_lists, (&xs, limit), maxByMapSum(share, constraint(<= limit, sumOf(share), every(|x| *x != 0, subsequences(&xs)))));
    }
}

#[test]
fn every_adds_no_state() -> Result<(), Error> {
    let best = optimize!(maxBySum(every(|x| x % 5 != 0, segs(1..=12))))?;
    assert_eq!((best.first(), best.stats().table), (Some(vec![6, 7, 8, 9]), TableKind::OneCell));
    Ok(())
}

/// From no key to more than a packed state has bits for, with sums that outgrow their fields and return.
#[test]
fn any_number_of_signed_sums_under_any_ranges() {
    for mut rng in seeds(150) {
        let keys = [0, 1, 2, 2, 3, 3, 30, 70, 140][rng.random_range(0..9)];
        let (xs, slack) = (small_numbers(&mut rng, 6), keys as i64 / 8);
        let rows: Vec<[i64; 7]> = (0..keys)
            .map(|_| {
                let least = rng.random_range(-2..=0);
                let most = rng.random_range(least..=2);
                std::array::from_fn(|_| rng.random_range(least..=most))
            })
            .collect();
        let ranges: Vec<RangeInclusive<i64>> =
            (0..keys).map(|_| rng.random_range(-4..=1) - slack..=rng.random_range(0..=4) + slack).collect();
        let case = (&xs, &rows, &ranges);
        agree!(
            same_lists,
            case,
            maxByMapSum(
                parity,
                forEach(
                    0..keys,
                    |k| constraint(&ranges[k], sumOf(|x| rows[k][size(x) as usize])),
                    subsequences(&xs)
                )
            )
        );
        agree!(same_lists, case, maxByMapSum(parity,
            forEach(rows.iter().zip(&ranges), |(row, range)| {
                let floor = range.start() - 1;
                constraint(>= floor, sumOf(|x| row[size(x) as usize]))
            }, always(<= 4, length, subsequences(&xs)))
        ));
    }
}

#[test]
fn a_closure_may_test_each_sum() {
    for mut rng in seeds(60) {
        let (xs, shunned) = (small_numbers(&mut rng, 6), numbers(&mut rng, 3, -2..=3));
        agree!(
            same_lists,
            (&xs, &shunned),
            maxByMapSum(
                parity,
                forEach(&shunned, |k| always(|sum| sum != k, sumOf(|x| value(x) % (k + 4))), marking(&xs))
            )
        );
    }
}

#[test]
fn a_sum_that_overflows_past_its_limit_has_failed() {
    for mut rng in seeds(60) {
        let (xs, limits) = (numbers(&mut rng, 7, 0..=255), [rng.random::<u8>(), u8::MAX]);
        agree!(same_lists, (&xs, limits), maxByMapSum(parity,
            forEach(0..2, |k| always(<= limits[k], sumOf(|x| *x as u8 >> k)), subsequences(&xs))
        ));
    }
}

#[test]
fn a_sum_that_overflows_with_no_limit_is_an_error() {
    macro_rules! overflows {
        ($solve:ident) => {
            let result = $solve!(forEach([1_u8], |k| always(!= k, sumOf(|x| x)), inits([200_u8, 100])));
            assert!(matches!(result, Err(Error::Overflow { .. })));
        };
    }
    overflows!(optimize);
    overflows!(naive);
}
