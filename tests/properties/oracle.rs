//! What it means for a result to agree with brute force.

use optlist::{Found, Front, Limits, Log, Marginals, Optima};
use optlist_runtime::tuning::{Accelerator, Forcing, Methods, Tuning};
use std::fmt::Debug;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

/// Compares a spec with `naive!` by `$check`, in both directions and under every tuning.
macro_rules! agree {
    ($check:ident, $case:expr, $($spec:tt)+) => {{
        crate::oracle::compare(
            &|limits| optlist::optimize!($($spec)+, limits).unwrap(),
            &|limits| optlist::naive!($($spec)+, limits).unwrap(),
            |found, expected, context| crate::oracle::$check(found, expected, context),
            &format!("{} on {:?}", stringify!($($spec)+), $case),
        );
    }};
}

pub type Context<'a> = &'a dyn Fn() -> String;

type Solver<'a, T> = &'a dyn Fn(&Limits<'static>) -> T;

/// Each tuning takes one direction. The case decides which, so that over many cases each takes both.
pub fn compare<T>(solve: Solver<'_, T>, oracle: Solver<'_, T>, check: fn(&T, &T, Context<'_>), case: &str) {
    let expected =
        [false, true].map(|turns_round| oracle(&Tuning { turns_round, ..Tuning::AUTOMATIC }.limits()));
    let turns = BuildHasherDefault::<DefaultHasher>::new().hash_one(case);
    for (number, (tuning, _)) in tunings().enumerate() {
        let tuning = Tuning { turns_round: turns >> number & 1 == 1, ..tuning };
        let expected = &expected[usize::from(tuning.turns_round)];
        check(&solve(&tuning.limits()), expected, &|| format!("{case} under {tuning:?}"));
    }
}

pub const CORE: Tuning = Tuning { methods: Methods::Core, ..Tuning::AUTOMATIC };

pub fn forcing(accelerator: Accelerator) -> Tuning {
    Tuning { methods: Methods::Forcing(accelerator), ..Tuning::AUTOMATIC }
}

pub fn bounding(bound: Forcing) -> Tuning {
    Tuning { bound: Some(bound), trace_bytes: Some(80), ..forcing(Accelerator::Lagrangian) }
}

const HONEST: Forcing = Forcing { multiplier_errors: [0.0; 3], first_gap: None, packs: true };

/// The core alone, and every accelerator and back end, with whole traces and with checkpoints.
pub fn tunings() -> impl Iterator<Item = (Tuning, Limits<'static>)> {
    let rows = forcing(Accelerator::Rows);
    let tunings = [
        Tuning::AUTOMATIC,
        Tuning { fuses: true, trace_bytes: Some(60), ..Tuning::AUTOMATIC },
        Tuning { trace_bytes: Some(0), ..CORE },
        Tuning { fuses: true, streams: true, ..CORE },
        Tuning {
            trace_bytes: Some(100),
            portable: true,
            bound: Some(HONEST),
            ..forcing(Accelerator::Wavefront)
        },
        forcing(Accelerator::Wavefront),
        Tuning { trace_bytes: Some(100), ..forcing(Accelerator::Frontier) },
        Tuning { streams: true, ..forcing(Accelerator::Dominance) },
        Tuning { trace_bytes: Some(400), back_pointers: Some(false), ..rows },
        Tuning { wide_lanes: true, trace_bytes: Some(90), back_pointers: Some(true), ..rows },
        Tuning { portable: true, streams: true, back_pointers: Some(true), ..rows },
        forcing(Accelerator::Runs),
        forcing(Accelerator::Scaled),
        bounding(HONEST),
        bounding(Forcing { multiplier_errors: [0.3, -1.7, 0.0], first_gap: Some(0.0), packs: false }),
    ];
    tunings.into_iter().map(|tuning| (tuning, tuning.limits()))
}

pub fn sorted<X: Copy + Ord, S>(optima: &Optima<X, S>) -> Vec<Vec<X>> {
    let mut lists: Vec<Vec<X>> = optima.iter().collect();
    lists.sort();
    lists
}

pub fn same_lists<X, S>(found: &Optima<X, S>, expected: &Optima<X, S>, context: Context<'_>)
where
    X: Copy + Ord + Debug,
    S: Clone + PartialEq + Debug,
{
    let lists = sorted(expected);
    assert_eq!(found.score(), expected.score(), "{}", context());
    assert_eq!(sorted(found), lists, "{}", context());
    assert_eq!(found.count(), Some(lists.len() as u128), "{}", context());
    assert_eq!((found.first(), found.is_empty()), (found.iter().next(), lists.is_empty()), "{}", context());
}

pub fn same_front<X, S>(found: &Optima<X, Front<S>>, expected: &Optima<X, Front<S>>, context: Context<'_>)
where
    X: Copy + Ord + Debug,
    S: Clone + PartialOrd + Debug,
{
    same_lists(found, expected, context);
    let (found, expected) = (found.front(), expected.front());
    assert!(found.is_sorted_by(|a, b| a.0 < b.0), "{}", context());
    for (found, expected) in found.iter().zip(&expected) {
        assert_eq!(found.1.score().as_ref(), Some(&found.0), "{}", context());
        same_lists(&found.1, &expected.1, context);
    }
}

pub fn same_score<S: PartialEq + Debug>(found: &S, expected: &S, context: Context<'_>) {
    assert_eq!(found, expected, "{}", context());
}

/// The last place may be shared by more lists than fit, and then any of them will do.
pub fn same_ranking<X, S>(found: &[(S, Vec<X>)], expected: &[(S, Vec<X>)], context: Context<'_>)
where
    X: Copy + Ord + Debug,
    S: Copy + PartialOrd + Debug,
{
    let scores = |ranking: &[(S, Vec<X>)]| ranking.iter().map(|entry| entry.0).collect::<Vec<S>>();
    assert_eq!(scores(found), scores(expected), "{}", context());
    let above_last = |ranking: &[(S, Vec<X>)]| {
        let mut entries = ranking.to_vec();
        entries.retain(|entry| Some(entry.0) != ranking.last().map(|last| last.0));
        entries.sort_by(|a, b| a.partial_cmp(b).unwrap());
        entries
    };
    assert_eq!(above_last(found), above_last(expected), "{}", context());
}

fn is_near(found: f64, expected: f64) -> bool {
    found == expected || (found - expected).abs() <= 1e-9 * expected.abs().max(1.0)
}

pub fn same_log(found: &Log, expected: &Log, context: Context<'_>) {
    assert!(is_near(found.0, expected.0), "{found:?} for {expected:?}: {}", context());
}

pub fn same_means<K: Clone + Eq + Hash + Debug>(
    found: &Marginals<K>,
    expected: &Marginals<K>,
    context: Context<'_>,
) {
    same_log(&Log(found.log_total()), &Log(expected.log_total()), context);
    assert_eq!(found.iter().count(), expected.iter().count(), "{}", context());
    for (key, mean) in expected.iter() {
        assert!(is_near(found.get(&key), mean), "{} for {mean} at {key:?}: {}", found.get(&key), context());
    }
}

pub fn same_proof<X: Clone, S: Clone + PartialEq + Debug>(
    found: &Found<X, S>,
    expected: &Found<X, S>,
    context: Context<'_>,
) {
    let standing =
        |found: &Found<X, S>| (found.score(), found.bound(), found.is_proven(), found.list().is_some());
    assert_eq!(standing(found), standing(expected), "{}", context());
}
