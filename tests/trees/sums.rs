//! Sums over all trees, against brute force.

use crate::oracle::is_close;
use optlist::{Log, naive, optimize};
use rand::SeedableRng;
use rand::rngs::StdRng;

#[test]
fn totals() {
    for_each_generator!(same, |case| constraint(<= case.limit, sumOf(|x| case.draw(0, x, 0..=1))) total());
    for_each_generator!(same, |case|
        maxByMapSum(|x| case.draw(0, x, 0..=3) / 3)
        weighted(|x| i128::from(case.draw(1, x, -1..=2)))
        total());
}

#[test]
fn marginals_with_zero_factors() {
    for_each_generator!(same_means, |case|
        constraint(>= case.limit, sumOf(|x| case.draw(0, x, 0..=2)))
        weighted(|x| f64::from(case.draw(1, x, 0..=7)) / 3.0)
        marginals());
    for_each_generator!(same_means, |case|
        weighted(|x| Log(f64::from(case.draw(0, x, -3..=3)) - 900.0))
        marginalsBy(|_, x| case.draw(1, x, 0..=3)));
}

#[test]
fn samples_come_as_often_as_their_weights_say() {
    let (items, rng, draws) = ([0, 1, 2, 3, 4], &mut StdRng::seed_from_u64(1), 20_000);
    let factor = |join: optlist::Join<'_, u8>| (join.left.len() % 3) as f64;
    let samples = optimize!(samples(draws, rng, weighted(factor, bracketings(&items)))).unwrap();
    let all = naive!(bracketings(&items)).unwrap();
    let weight = |list: &Vec<_>| list.iter().copied().map(factor).product::<f64>();
    let total: f64 = all.iter().map(|list| weight(&list)).sum();
    let mut seen = 0;
    for list in &all {
        let (times, expected) =
            (samples.iter().filter(|&sample| *sample == list).count(), weight(&list) / total * draws as f64);
        assert!(
            (times as f64 - expected).abs() <= 4.0 * expected.sqrt(),
            "{list:?} came {times} times, not {expected}"
        );
        seen += times;
    }
    assert_eq!(seen, draws);
    assert!(optimize!(samples(3, rng, weighted(|_| 0.0, bracketings(&items)))).unwrap().is_empty());
}

#[test]
fn no_sum_on_the_way_underflows_or_overflows() {
    let path = || (0..400_usize).map(|vertex| vertex.checked_sub(1));
    let rare = optimize!(marginalsBy(|_, v| v.label, weighted(|v| if v.label { 1e-3 } else { 1.0 },
        constraint(== 399, sumOf(|v| u32::from(v.label)), treeLabelling(path(), [false, true])))))
    .unwrap();
    assert!(
        is_close(rare.get(&false), 1.0) && is_close(rare.log_total(), 400_f64.ln() + 399.0 * 1e-3_f64.ln())
    );
    let count = optimize!(total(constraint(== 399, sumOf(|v| v.label), treeLabelling(path(), 0..2))));
    assert_eq!(count, Ok(400));
}
