//! Pruning, forced on and misled, against brute force.

use crate::inputs::{build, churn, recipes, rise, seeds, size, value};
use crate::oracle::{bounding, forcing, same_lists, same_ranking, same_score};
use crate::tables::{Item, items};
use optlist::{Error, Limits, TableKind, naive, optimize};
use optlist_runtime::tuning::{Accelerator, Forcing, Tuning};
use rand::RngExt;
use rand::rngs::StdRng;
use std::ops::RangeInclusive;

/// Compares a spec with `naive!` under good prices and hostile ones, packed and not.
macro_rules! survives {
    ($check:expr, $rng:expr, $case:expr, $($spec:tt)+) => {{
        let expected = naive!($($spec)+).unwrap();
        for forcing in forcings(&mut $rng) {
            let context = || format!("{} on {:?} under {forcing:?}", stringify!($($spec)+), $case);
            let found = optimize!($($spec)+, bounding(forcing).limits());
            $check(&found.unwrap_or_else(|error| panic!("{error:?} in {}", context())), &expected, &context);
        }
    }};
}

fn forcings(rng: &mut StdRng) -> [Forcing; 4] {
    [(false, true), (false, false), (true, true), (true, false)].map(|(is_hostile, packs)| {
        let scale = if is_hostile { [0.1, 1.0, 30.0, 1e17][rng.random_range(0..4)] } else { 0.0 };
        let gap = [-5.0, 0.0, 0.5, 1e9][rng.random_range(0..4)];
        let multiplier_errors = [(); 3].map(|()| scale * rng.random_range(-1.0..1.0));
        Forcing { multiplier_errors, first_gap: is_hostile.then_some(gap), packs }
    })
}

/// An equality, a window, or a limit that only one end of can bind.
fn window(rng: &mut StdRng, size: i64) -> RangeInclusive<i64> {
    let end = rng.random_range(-size / 4..=size);
    [end..=end, end..=end + size / 3, end..=100 * size, -100 * size..=end][rng.random_range(0..4)].clone()
}

fn worth(item: &Item) -> i64 {
    item.0
}

fn weight(item: &Item) -> i64 {
    item.1
}

fn bulk(item: &Item) -> i64 {
    (item.0 + 2 * item.1) % 5
}

#[test]
fn windows_and_lower_limits_keep_every_optimum() {
    for mut rng in seeds(150) {
        let (items, first, second) = (items(&mut rng, 8, 6), window(&mut rng, 20), window(&mut rng, 9));
        let (least, k) = (rng.random_range(-3..=15), rng.random_range(0..=6));
        let case = (&items, &first, &second, least, k);
        survives!(
            same_lists,
            rng,
            case,
            maxByMapSum(
                worth,
                constraint(&first, sumOf(weight), always(&second, sumOf(bulk), subsequences(&items)))
            )
        );
        survives!(same_lists, rng, case, minByMapSum(worth, constraint(>= least, sumOf(weight), always(<= 7, |x, r| r + bulk(x), 2, subsequences(&items)))));
        survives!(same_ranking, rng, case, top(k, minByMapSum(worth, constraint(>= least, sumOf(weight), constraint(&second, sumOf(bulk), subsequences(&items))))));
        survives!(
            same_lists,
            rng,
            case,
            constraint(&first, sumOf(weight), constraint(&second, sumOf(bulk), subsequences(&items)))
        );
        survives!(
            same_lists,
            rng,
            case,
            minByMapSum(bulk, maxByMapSum(worth, constraint(&first, sumOf(weight), subsequences(&items))))
        );
    }
}

#[test]
fn other_generators_and_opaque_folds_keep_every_optimum() {
    for mut rng in seeds(120) {
        let xs: Vec<i64> = (0..6).map(|_| rng.random_range(-2..=4)).collect();
        let (recipes, limit, room) = (recipes(&mut rng), window(&mut rng, 8), rng.random_range(0..=9));
        let case = (&xs, &recipes, &limit, room);
        survives!(
            same_lists,
            rng,
            case,
            maxByMapSum(size, constraint(&limit, sumOf(value), partitions(&xs, 1..=3)))
        );
        survives!(
            same_lists,
            rng,
            case,
            maxBySum(constraint(&limit, sumOf(size), generate(|g| build(g, &recipes))))
        );
        survives!(same_lists, rng, case, maxBySum(always(<= room, sumOf(size), multisets(&xs[..4], |&x| (x + 2) as usize))));
        survives!(same_score, rng, case, leftToRight(maxSum(constraint(&limit, sumOf(size), always(< 3, churn, 0, segs(&xs))))));
        survives!(
            same_lists,
            rng,
            case,
            maxByAccumSum(rise, 0, constraint(&limit, sumOf(value), labelling(&xs[..4], [-1_i64, 0, 2])))
        );
    }
}

#[test]
fn rounding_in_the_bound_loses_no_huge_integer() {
    for mut rng in seeds(120) {
        let (offset, unit) = (1_i64 << rng.random_range(45..=59), 1_i64 << rng.random_range(0..=52));
        let huge = |(worth, weight): Item| (offset + worth, unit * weight + worth);
        let items: Vec<Item> = items(&mut rng, 8, 4).into_iter().map(huge).collect();
        let (first, second) = (-unit..=unit * rng.random_range(0..12), window(&mut rng, 9));
        survives!(
            same_lists,
            rng,
            (&items, &first, &second),
            maxByMapSum(
                worth,
                constraint(&first, sumOf(weight), always(&second, sumOf(bulk), subsequences(&items)))
            )
        );
    }
}

/// Tenths round, so only the best score is certain. Quarters add exactly, so every tie is.
#[test]
fn floats_keep_their_best_score_and_their_exact_ties() {
    for mut rng in seeds(150) {
        let (items, limit) = (items(&mut rng, 8, 6), window(&mut rng, 20));
        let (unit, barred) = ([0.25, 0.1, 1e300, 1e-320][rng.random_range(0..4)], rng.random_range(1..=12));
        let cost = |item: &Item| if item.0 == barred { f64::INFINITY } else { item.0 as f64 * unit };
        let check = |found: &optlist::Optima<&Item, f64>,
                     expected: &optlist::Optima<&Item, f64>,
                     context: &dyn Fn() -> String| {
            assert_eq!(found.score(), expected.score(), "{}", context());
            if unit == 0.25 && expected.score() != Some(f64::INFINITY) {
                assert_eq!(found.count(), expected.count(), "{}", context());
            }
        };
        let case = (&items, &limit, unit, barred);
        survives!(
            check,
            rng,
            case,
            minByMapSum(cost, constraint(&limit, sumOf(weight), subsequences(&items)))
        );
        survives!(
            same_score,
            rng,
            case,
            scoreOf(maxByMapSum(
                |x| 3e6 + x.0 as f32 * 0.1,
                constraint(&limit, sumOf(weight), subsequences(&items))
            ))
        );
    }
}

#[test]
fn limits_for_each_key_keep_every_optimum_whether_or_not_they_can_be_packed() {
    for mut rng in seeds(150) {
        let (items, keys) = (items(&mut rng, 8, 6), [1, 3, 9][rng.random_range(0..3)]);
        let most: Vec<i64> = (0..keys).map(|_| rng.random_range(3..=20) << 20).collect();
        survives!(same_lists, rng, (&items, &most), maxByMapSum(worth, forEach(0..keys, |k| always(<= most[k], sumOf(|x| ((x.1 + k as i64 * x.0) % 7) << 20)), every(|x| x.0 != 3, subsequences(&items)))));
    }
}

#[test]
fn ties_come_in_one_order_whatever_the_memory() {
    let parcels: Vec<Parcel> = parcels(&mut seeds(1).next().unwrap(), 60, 4000)
        .iter()
        .map(|&(value, weight, volume)| (value % 5.0, weight, volume))
        .collect();
    let lists = |tuning: Tuning| Vec::from_iter(pack(&parcels, 25_000, &tuning.limits()).unwrap().iter());
    let with_whole_trace = lists(Tuning::AUTOMATIC);
    assert!(with_whole_trace.len() > 1);
    assert_eq!(lists(Tuning { trace_bytes: Some(0), ..Tuning::AUTOMATIC }), with_whole_trace);
}

type Parcel = (f64, u32, u32);

fn pack(parcels: &[Parcel], room: u32, limits: &Limits<'_>) -> Result<optlist::Optima<usize, f64>, Error> {
    optimize!(
        maxByMapSum(|i| parcels[i].0,
            always(<= room, sumOf(|i| parcels[i].1), always(<= room, sumOf(|i| parcels[i].2), subsequences(0..parcels.len())))),
        limits
    )
}

fn parcels(rng: &mut StdRng, count: usize, heaviest: u32) -> Vec<Parcel> {
    let parcel =
        |_| (rng.random_range(1..40).into(), rng.random_range(1..=heaviest), rng.random_range(1..=heaviest));
    (0..count).map(parcel).collect()
}

#[test]
fn a_bound_that_is_not_forced_agrees_with_the_full_table_and_says_what_it_pruned() {
    for mut rng in seeds(2) {
        let parcels = parcels(&mut rng, 60, 80);
        let found = pack(&parcels, 500, &Limits::new()).unwrap();
        let full = pack(&parcels, 500, &forcing(Accelerator::Rows).limits()).unwrap();
        same_lists(&found, &full, &|| format!("{parcels:?}"));
        assert!(found.stats().pruned_edges > 0 && found.stats().cells * 20 < full.stats().cells);
        assert_eq!((full.stats().pruned_edges, full.stats().pruned_states), (0, 0));
    }
}

#[test]
fn a_bound_that_cuts_nothing_hands_over() {
    let mut parcels = parcels(&mut seeds(1).next().unwrap(), 60, 25);
    parcels.iter_mut().for_each(|parcel| parcel.0 = (parcel.1 + parcel.2).into());
    let found = pack(&parcels, 200, &Limits::new()).unwrap();
    let full = pack(&parcels, 200, &forcing(Accelerator::Rows).limits()).unwrap();
    assert_eq!((found.stats().table, found.stats().pruned_edges), (TableKind::VectorRow, 0));
    assert_eq!((found.score(), found.count()), (full.score(), full.count()));
    assert!(found.stats().cells < full.stats().cells / 100 * 101);
}

#[test]
fn a_nan_is_reported_though_its_item_is_hopeless() {
    let mut parcels = parcels(&mut seeds(1).next().unwrap(), 40, 25);
    parcels[20] = (f64::NAN, 120, 120);
    assert!(matches!(pack(&parcels, 120, &Limits::new()), Err(Error::NotANumber { .. })));
}
