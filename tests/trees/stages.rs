//! Each generator under each stage, against brute force.

use crate::inputs::Case;
use optlist::Weight;
use std::hash::Hash;

#[test]
fn generators_alone_and_under_every() {
    for_each_generator!(same_lists, |case| leftToRight());
    for_each_generator!(same_lists, |case| every(|x| case.draw(0, x, 0..=5) > 0));
}

#[test]
fn sums_break_each_others_ties() {
    for_each_generator!(same_lists, |case|
        minByMapSum(|x| case.draw(0, x, 0..=4) as u8 / 4)
        every(|x| case.draw(1, x, 0..=9) > 0)
        maxByMapSum(|x| f64::from(case.draw(2, x, -1..=1)) / 4.0));
}

/// Addends that lie between two multiples of a scale. A wide scale leaves rows so empty that totals are hashed.
struct Addends(i32, i32, i32);

impl Addends {
    fn of(&self, case: &Case, element: impl Hash + Copy) -> i32 {
        let Self(least, most, scale) = *self;
        let multiple = case.draw(0, element, least..=most);
        multiple * scale + multiple.signum() * case.draw(1, element, 0..=i32::from(scale > 3))
    }

    fn limit(&self, case: &Case) -> i32 {
        case.limit * if self.1 == 0 { -self.2 } else { self.2 } + case.draw(2, (), -1..=1)
    }
}

#[test]
fn limits_on_sums_that_rise_fall_or_do_both() {
    for (least, most) in [(0, 2), (-2, 0), (-1, 2)] {
        for addends in [1, 3, 40, 10_000].map(|scale| Addends(least, most, scale)) {
            for_each_generator!(same_lists, |case|
                constraint(>= addends.limit(&case), sumOf(|x| addends.of(&case, x))));
            for_each_generator!(same_lists, |case|
                constraint(< addends.limit(&case), sumOf(|x| addends.of(&case, x)))
                maxByMapSum(|x| case.draw(3, x, -1..=1)));
        }
    }
}

#[test]
fn limits_nest_inside_and_outside_an_objective() {
    for_each_generator!(same_lists, |case|
        constraint(2..=9, length)
        constraint(|sum| sum % 2 == 0, sumOf(|x| case.draw(0, x, -1..=2)))
        minByMapSum(|x| case.draw(1, x, 0..=2) / 2)
        constraint(!= case.limit, sumOf(|x| case.draw(2, x, 0..=1))));
}

#[test]
fn limits_by_key() {
    for_each_generator!(same_lists, |case|
        forEach(0..case.limit.rem_euclid(4),
            |k| constraint(1..=2 + k, sumOf(|x| i32::from(case.draw(0, x, 0..=2) == k))))
        maxByMapSum(|x| case.draw(1, x, 0..=1)));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pair(i32, i32);

impl Weight for Pair {
    const ZERO: Self = Self(0, 0);

    fn checked_add(self, other: Self) -> Option<Self> {
        Some(Self(self.0.checked_add(other.0)?, self.1.checked_add(other.1)?))
    }
}

#[test]
fn weights_of_the_users_own() {
    for_each_generator!(same_lists, |case|
        constraint(<= Pair(case.limit, 1), sumOf(|x| Pair(case.draw(0, x, 0..=1), case.draw(1, x, -1..=1))))
        minByMapSum(|x| Pair(case.draw(2, x, 0..=1), case.draw(3, x, 0..=1))));
}

#[test]
fn bottlenecks_nest_with_sums() {
    for_each_generator!(same_lists, |case|
        minByMapMax(|x| f64::from(case.draw(0, x, -3..=3)))
        minByMapSum(|x| case.draw(1, x, 0..=1))
        maxByMapMin(|x| case.draw(2, x, -2..=2)));
    for_each_generator!(same, |case|
        constraint(<= case.limit, sumOf(|x| case.draw(0, x, 0..=1)))
        maxByMapMin(|x| case.draw(1, x, -9..=9))
        scoreOf());
}

#[test]
fn ratios_with_ties_and_zero_denominators() {
    for_each_generator!(same_lists, |case|
        maxByRatio(|x| case.draw(0, x, -2..=2), |x| case.draw(1, x, -2..=2).max(0))
        minByMapSum(|x| case.draw(2, x, 0..=1)));
    for_each_generator!(same_lists, |case| minByRatio(
        |x| case.draw(0, x, 0..=2) as u64,
        |x| case.draw(1, x, 1..=2) as u64
    ));
    for_each_generator!(same_lists, |case| minByRatio(
        |x| f64::from(case.draw(0, x, -9..=9)),
        |x| f64::from(case.draw(1, x, 0..=3))
    ));
}

#[test]
fn the_k_best() {
    for k in [0, 1, 7, 1000] {
        for_each_generator!(same_ranking, |case|
            constraint(>= case.limit, sumOf(|x| case.draw(0, x, 0..=2)))
            minByMapSum(|x| case.draw(1, x, -4..=4))
            top(k));
    }
}
