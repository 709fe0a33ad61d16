//! Dominance that is promised of an objective or derived from a closure, and totals that the rest cannot make.

use crate::inputs::{numbers, parity, seeds, size, value};
use crate::oracle::CORE;
use optlist::{Error, Limits, explain, naive, optimize};
use optlist_runtime::tuning::Tuning;
use rand::RngExt;
use std::ops::{Add, Sub};

fn board(load: i64, weight: i64) -> (i64, u32) {
    if load + weight <= 6 { (load + weight, 0) } else { (weight, 1) }
}

#[test]
fn a_promise_on_an_objective_loses_no_optimum() {
    for mut rng in seeds(60) {
        let (few, many) = (numbers(&mut rng, 5, 1..=6), numbers(&mut rng, 8, 1..=6));
        agree!(
            same_lists,
            &few,
            #[lessIsBetter(|&load| ((), load))]
            minByAccumSum(board, 6, permutations(few.clone()))
        );
        agree!(
            same_score,
            &few,
            scoreOf(
                #[lessIsBetter(|&load| ((), load))]
                #[atBest(|_| 0)]
                minByAccumSum(board, 6, permutations(few.clone()))
            )
        );
        agree!(same_lists, &many, #[lessIsBetter(|&load| ((), load))] minByAccumSum(board, 6, constraint(== 3, length, subsequences(many.clone()))));
        agree!(
            same_ranking,
            &many,
            top(
                3,
                #[lessIsBetter(|&load| ((), load))]
                minByAccumSum(board, 6, subsequences(many.clone()))
            )
        );
    }
}

#[test]
fn brute_force_finds_a_false_promise_on_an_objective() {
    let broken = naive!(
        #[lessIsBetter(|&load| ((), -load))]
        minByAccumSum(board, 6, permutations([2, 3, 4]))
    );
    assert!(matches!(broken, Err(Error::BrokenPromise { promise: "lessIsBetter", .. })));
}

#[test]
fn a_closure_that_keeps_order_loses_no_optimum() {
    for mut rng in seeds(80) {
        let (xs, most) = (numbers(&mut rng, 8, -4..=5), rng.random_range(0..7_i64));
        let case = (&xs, most);
        agree!(same_lists, case, maxByMapSum(size, always(>= 0, |x, r: i64| (r - x).min(most), most, subsequences(&xs))));
        agree!(same_lists, case, minByMapSum(parity, constraint(> most, |x, r: i64| (1 + r.max(0) + x).clamp(-2, 9), 0, subsequences(&xs))));
        agree!(same_score, case, scoreOf(maxBySum(always(< 4, |x, r: u8| r.saturating_sub(1).saturating_add(size(x) as u8), 0, subsequences(&xs)))));
        agree!(same_ranking, case, top(4, maxByMapSum(value, always(<= most, |x, r: i64| (r + x).max(0), 0, segs(&xs)))));
    }
}

#[test]
fn only_a_closure_that_keeps_order_is_said_to() {
    let is_derived = |text: &str| text.contains("lessIsBetter is derived") && text.contains("is used");
    assert!(is_derived(explain!(maxBySum(always(>= 0, |x, r| (r - x).min(9), 9, segs(xs))))));
    assert!(is_derived(explain!(maxBySum(constraint(< 5, |x, r| x + r.clamp(0, x), 9, segs(xs))))));
    assert!(!is_derived(explain!(maxBySum(always(>= 0, |x, r| (x - r).min(9), 9, segs(xs))))));
    assert!(!is_derived(explain!(maxBySum(always(>= 0, |x, r| (r - x).min(r), 9, segs(xs))))));
    assert!(!is_derived(explain!(maxBySum(always(>= 0, |x, r| r * x, 9, segs(xs))))));
    assert!(!is_derived(explain!(maxBySum(constraint(== 0, |x, r| (r - x).min(9), 9, segs(xs))))));
    assert!(!is_derived(explain!(top(2, maxBySum(always(>= 0, |x, r| (r - x).min(9), 9, segs(xs)))))));
}

/// Turns a state round, though it is written as a sum or a difference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Mirror(i64);

impl Add<Mirror> for i64 {
    type Output = i64;

    #[expect(clippy::suspicious_arithmetic_impl)]
    fn add(self, mirror: Mirror) -> i64 {
        mirror.0 - self
    }
}

impl Sub<Mirror> for i64 {
    type Output = i64;

    fn sub(self, mirror: Mirror) -> i64 {
        -mirror.0 - self
    }
}

#[test]
fn nothing_is_derived_from_an_operator_of_the_user() {
    for mut rng in seeds(60) {
        let xs = numbers(&mut rng, 8, -4..=5);
        agree!(same_lists, &xs, maxBySum(always(<= 3, |&x, r: i64| (r + 1 - Mirror(x)).max(-9), 0, subsequences(&xs))));
    }
}

#[test]
fn thinning_a_large_table_keeps_its_optima_and_saves_cells() -> Result<(), Error> {
    for mut rng in seeds(3) {
        let legs: Vec<[(i32, i32); 4]> = (0..120)
            .map(|_| [(); 4].map(|()| (rng.random_range(-300..400), rng.random_range(0..900))))
            .collect();
        let [thinned, again, whole] = [Tuning::AUTOMATIC, Tuning { trace_bytes: Some(3000), ..Tuning::AUTOMATIC }, CORE].map(|tuning| {
            optimize!(minByMapSum(|leg| leg.1, always(>= 0, |leg, left: i32| (left - leg.0).min(2000), 2000, choices(legs.clone()))), tuning.limits())
        });
        let (thinned, again, whole) = (thinned?, again?, whole?);
        assert_eq!((thinned.score(), thinned.count()), (whole.score(), whole.count()));
        assert_eq!((again.first(), again.count()), (thinned.first(), whole.count()));
        assert!(thinned.stats().cells * 2 < whole.stats().cells, "{} and {}", thinned.stats(), whole.stats());
    }
    Ok(())
}

/// The labels grow back at once, so few nodes are thinned, and a sort follows each.
#[test]
fn a_sweep_from_a_checkpoint_repeats_each_thinning_and_sort() -> Result<(), Error> {
    for mut rng in seeds(3) {
        let legs: Vec<[(i32, i32); 4]> = (0..110)
            .map(|_| [0, 1, 2, 3].map(|gear| (gear, rng.random_range(-40..10) + 20 * gear)))
            .collect();
        let [thinned, again, whole] = [Tuning::AUTOMATIC, Tuning { trace_bytes: Some(0), ..Tuning::AUTOMATIC }, CORE].map(|tuning| {
            optimize!(maxByAccumSum(|last: i32, (gear, _)| (gear, 3 * gear - (gear - last).abs()), 0,
                always(>= 0, |leg, left: i32| (left - leg.1).min(200), 100, choices(legs.clone()))), tuning.limits())
        });
        let (thinned, again, whole) = (thinned?, again?, whole?);
        assert!(thinned.stats().pruned_states > 0, "{}", thinned.stats());
        assert_eq!((thinned.score(), thinned.count()), (whole.score(), whole.count()));
        assert_eq!((again.first(), again.count()), (thinned.first(), whole.count()));
    }
    Ok(())
}

macro_rules! in_bins {
    ($loads:expr, $sizes:expr, $($outer:ident($($argument:expr),*))*) => { in_bins!(@ [$($outer($($argument),*))*]
        forEach(0..$sizes.len(), |k| constraint(== $sizes[k], sumOf(|(load, bin)| if bin == k { load } else { 0 })),
            labelling($loads, 0..$sizes.len())))
    };
    (@ [] $($spec:tt)+) => { optimize!($($spec)+, Limits::new().memory(64 << 20)) };
    (@ [$form:ident($($argument:expr),*) $($rest:tt)*] $($spec:tt)+) => { in_bins!(@ [$($rest)*] $form($($argument,)* $($spec)+)) };
}

#[test]
fn a_bin_that_no_loads_fill_is_refuted_in_every_form() -> Result<(), Error> {
    let loads = [
        644_u32, 630, 631, 593, 621, 691, 651, 636, 656, 649, 671, 688, 672, 554, 597, 680, 639, 579, 688,
        566, 553, 637, 631, 564, 681, 582, 614, 558, 614, 671, 639,
    ];
    let sizes = [8000, 5000, 5000, 1480];
    assert!(in_bins!(loads, sizes,)?.is_empty());
    assert_eq!(in_bins!(loads, sizes, maxByMapSum(|(_, bin)| bin) scoreOf())?, None);
    assert_eq!(in_bins!(loads, sizes, maxByMapSum(|(_, bin)| bin) top(3))?, []);
    assert_eq!(in_bins!(loads, sizes, total())?, 0);
    assert_eq!(in_bins!(loads, sizes, marginals())?.log_total(), f64::NEG_INFINITY);
    assert_eq!(in_bins!(loads, sizes, minByMapMax(|(_, bin)| bin) scoreOf())?, None);
    let found = in_bins!(loads, sizes, maxByMapSum(|_| 0) anytime())?;
    assert!(found.is_proven() && found.list().is_none());
    let front = optimize!(
        pareto(maxByMapSum(|(_, bin)| bin), minByMapSum(|(load, bin)| load as usize * bin),
            forEach(0..4, |k| constraint(== sizes[k], sumOf(|(load, bin)| if bin == k { load } else { 0 })), labelling(loads, 0..4))),
        Limits::new().memory(64 << 20)
    )?;
    assert!(front.is_empty());
    Ok(())
}

#[test]
fn bins_that_must_be_filled_exactly_are() -> Result<(), Error> {
    let loads = [
        1000_u32, 3402, 4232, 3363, 8690, 8664, 5043, 8711, 2792, 7470, 1231, 3243, 5808, 2736, 5532, 855,
        6760, 6861, 786, 2513, 1261, 6102, 2133, 1640,
    ];
    let sizes = [50414, 25207, 25207];
    let filled = |list: &[(u32, usize)]| {
        [0, 1, 2].map(|bin| list.iter().filter(|own| own.1 == bin).map(|own| own.0).sum::<u32>())
    };
    assert_eq!(filled(&in_bins!(loads, sizes, maxByMapSum(|_| 0) top(1))?[0].1), sizes);
    assert_eq!(
        in_bins!(loads, sizes, maxByMapSum(|_| 0) anytime())?.list().map(|list| filled(&list)),
        Some(sizes)
    );
    Ok(())
}

#[test]
fn exact_totals_drop_no_list_that_passes() {
    for mut rng in seeds(100) {
        let loads = numbers(&mut rng, 6, -40..=90);
        let bins = [0, 1].map(|_| loads.iter().filter(|_| rng.random_bool(0.4)).sum::<i64>());
        agree!(
            same_lists,
            (&loads, bins),
            minByMapSum(
                |(_, bin)| bin % 2,
                forEach(
                    0..2,
                    |k| constraint(
                        bins[k]..=bins[k] + k as i64,
                        sumOf(|(&load, bin)| if bin == k { load } else { 0 })
                    ),
                    labelling(&loads, 0..3)
                )
            )
        );
    }
}

#[test]
fn one_list_is_proved_best_as_soon_as_anytime_would() -> Result<(), Error> {
    let (lengths, wanted) = ([14, 31, 36, 45], [211_u32, 395, 610, 97]);
    let counts = |number: u32| [0, 1, 2, 3].map(|piece| number >> (3 * piece) & 7);
    let is_full = |pattern: &[u32; 4]| {
        (87..=100).contains(&(0..4).map(|piece| pattern[piece] * lengths[piece]).sum::<u32>())
    };
    let patterns: Vec<[u32; 4]> = (0..1 << 12).map(counts).filter(is_full).collect();
    let rolls = optimize!(top(1, minByMapSum(|_| 1_u32,
        forEach(0..4, |k| constraint(>= wanted[k], sumOf(|pattern| pattern[k])), multisets(&patterns, |_| 610)))))?;
    assert_eq!((patterns.len(), rolls[0].0), (12, 453));
    assert!((0..4).all(|k| rolls[0].1.iter().map(|pattern| pattern[k]).sum::<u32>() >= wanted[k]));
    Ok(())
}

#[test]
fn a_beam_finds_one_of_more_ways_than_any_table_holds() -> Result<(), Error> {
    let loads = Vec::from_iter((1..=40_u32).map(|number| 100 + number * number * 37 % 801));
    let room = loads.iter().sum::<u32>() / 5;
    let way = optimize!(
        top(1, maxByMapSum(|_| 0,
            forEach(0..6, |k| always(<= room, sumOf(|(&load, bin)| if bin == k { load } else { 0 })), labelling(&loads, 0..6)))),
        Limits::new().memory(16 << 20)
    )?;
    assert_eq!(way[0].1.len(), loads.len());
    assert!((0..6).all(|k| way[0].1.iter().filter(|own| own.1 == k).map(|own| own.0).sum::<u32>() <= room));
    Ok(())
}
