//! Specs in generic functions.

use crate::XS;
use optlist::{Error, Optima, Weight, naive, optimize};
use std::hash::Hash;

fn best_run<W: Weight>(xs: &[W]) -> Result<Optima<&W, W>, Error> {
    optimize!(maxBySum(segs(xs)))
}

fn knapsack<T: Copy, V: Weight + Ord, W: Weight + Eq + Hash>(
    items: impl IntoIterator<Item = T> + Copy,
    value: impl Fn(T) -> V,
    weight: impl Fn(T) -> W,
    room: W,
) -> Result<[Option<(V, usize)>; 2], Error> {
    Ok([
        optimize!(minByMapSum(|_| 1, maxByMapSum(&value, always(<= room, sumOf(&weight), subsequences(items)))))?.score(),
        naive!(minByMapSum(|_| 1, maxByMapSum(&value, always(<= room, sumOf(&weight), subsequences(items)))))?.score(),
    ])
}

fn runs_that_reach<S: Clone + Eq + Hash>(start: &S, step: fn(&i64, S) -> S, goal: &S) -> Option<u128> {
    optimize!(constraint(== goal, step, start.clone(), segs(XS))).unwrap().count()
}

trait Bounded {
    const MAX: usize;
}

impl Bounded for bool {
    const MAX: usize = 3;
}

fn assert_bounded<T: Bounded, const N: usize>() {
    assert_score!(9, maxBySum(always(< T::MAX, length, always(<N, length, segs(XS)))));
    assert_score!(9, maxBySum(always(<<T as Bounded>::MAX, length, segs(XS))));
}

#[test]
fn over_the_weight() {
    assert_eq!(best_run(XS).unwrap().score(), Some(12));
    assert_eq!(best_run(&[0.5, -1.0]).unwrap().score(), Some(0.5));
}

#[test]
fn over_the_input_and_the_functions() {
    let items = [(60, 1_u8), (100, 2), (120, 3)];
    assert_eq!(knapsack(items, |item| item.0, |item| item.1, 5).unwrap(), [Some((220, 2)); 2]);
}

#[test]
fn over_the_state() {
    assert_eq!(runs_that_reach(&String::new(), |x, rest| format!("{x}{rest}"), &"72".to_owned()), Some(1));
}

#[test]
fn over_a_limit() {
    assert_bounded::<bool, 4>();
}
