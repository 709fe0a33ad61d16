//! The memory limit holds for the process, as its allocator sees it.

use optlist::{Error, Limits, naive, optimize};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::collections::BTreeSet;

/// Counts each thread's bytes. A block that grows counts once, however the system moves it.
struct Counting;

#[global_allocator]
static HEAP: Counting = Counting;

thread_local! {
    static HELD: Cell<isize> = const { Cell::new(0) };
    static PEAK: Cell<isize> = const { Cell::new(0) };
}

fn count(bytes: isize) {
    HELD.set(HELD.get() + bytes);
    PEAK.set(PEAK.get().max(HELD.get()));
}

// SAFETY: every call goes to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { System.realloc(block, layout, size) }
    }
}

fn peak_of<T>(work: impl FnOnce() -> T) -> (T, usize) {
    HELD.set(0);
    PEAK.set(0);
    (work(), PEAK.get() as usize)
}

const LIMIT: usize = 8 << 20;

/// Gives the run's result, having checked its peak against the slack that `Limits::memory` states.
macro_rules! within {
    ($limit:expr, $solve:ident!($($spec:tt)+)) => {{
        let (result, peak) = peak_of(|| $solve!($($spec)+, Limits::new().memory($limit)));
        assert!(peak <= $limit + $limit / 16 + (64 << 10), "{}: {peak} bytes under {}", stringify!($($spec)+), $limit);
        result
    }};
}

macro_rules! assert_refused {
    ($solve:ident!($($spec:tt)+)) => {
        let error = within!(LIMIT, $solve!($($spec)+)).err();
        assert!(matches!(error, Some(Error::MemoryLimit { .. })), "{}: {error:?}", stringify!($($spec)+));
    };
}

/// Raises the limit until the run succeeds, so that each part of it meets the limit in turn.
macro_rules! assert_within_every_limit {
    ($solve:ident!($($spec:tt)+)) => {
        let mut limits = std::iter::successors(Some(256_usize << 10), |limit| Some(limit + limit / 5));
        let enough = limits.find(|&limit| limit > 4 * LIMIT || within!(limit, $solve!($($spec)+)).is_ok());
        assert!(enough <= Some(4 * LIMIT), "{}", stringify!($($spec)+));
    };
}

fn mask(x: u64, state: u64) -> u64 {
    state | 1 << x
}

#[test]
fn exploding_states_are_refused() {
    assert_refused!(optimize!(maxBySum(constraint(!= 1, mask, 0, subsequences(0..60)))));
    assert_refused!(optimize!(maxSum(constraint(!= 1, mask, 0, subsequences((0..60).rev())))));
    assert_refused!(optimize!(maxBySum(always(<= 36, length, permutations(0..36)))));
    assert_refused!(optimize!(maxBySum(always(<= 1000, length, permutations(0..1000)))));
    assert_refused!(optimize!(top(usize::MAX, maxBySum(subsequences(0..60)))));
    assert_refused!(optimize!(pareto(maxBySum(), minBySum(), subsequences((0..60).map(|x| 1_u64 << x)))));
    assert_refused!(optimize!(maxByAccumLexico(|state, x| (mask(x, state), x), 0, subsequences(0..60))));
    assert_refused!(
        optimize!(maxBySum(always(<= 1 << 45, sumOf(|x| x), subsequences((1..99).map(|x: i64| (1 << 40) + x.pow(5) * 2)))))
    );
    assert_refused!(optimize!(alignments(0..3000, 0..3000)));
    assert_refused!(optimize!(generate(|g| (0..3_000_000).fold(g.nil(), |rest, x| g.extend(x, rest)))));
    assert_refused!(naive!(maxBySum(subsequences(0..60))));
}

#[test]
fn states_on_the_heap_count_too() {
    let push = |x: u64, mut state: Vec<u64>| {
        state.extend([x; 20]);
        state
    };
    let insert = |x: u64, mut state: BTreeSet<u64>| {
        state.insert(x);
        state
    };
    assert_refused!(optimize!(constraint(|_| true, push, Vec::new(), subsequences(0..60))));
    assert_refused!(optimize!(constraint(|_| true, insert, BTreeSet::new(), subsequences(0..60))));
}

#[test]
fn a_score_alone_copies_no_borrowed_input() {
    let xs = vec![1_i64; 300_000];
    let (score, peak) = peak_of(|| optimize!(maxSum(segs(&xs))));
    assert_eq!(score, Ok(Some(300_000)));
    assert!(peak < xs.len(), "{peak} bytes");
}

#[test]
fn keys_on_the_heap_are_not_held() {
    let best = within!(LIMIT, optimize!(maxByMapLexico(|i| vec![i; 250], subsequences(0..50_000_u32))));
    assert_eq!(best.unwrap().first(), Some(vec![49_999]));
    assert_within_every_limit!(optimize!(maxByAccumLexico(
        |_, i| (i % 2, vec![i; 250]),
        0,
        tails(0..10_000_u32)
    )));
    assert_within_every_limit!(optimize!(maxByAccumLexico(
        |_, i| (vec![i; 99], vec![i]),
        vec![],
        tails(0..3000_u32)
    )));
    assert_within_every_limit!(naive!(maxByMapLexico(|i| vec![i; 250], subsequences(0..12_u32))));
    assert_within_every_limit!(optimize!(maxByLexico(tails((0..20_001).map(|i| i != 10_000)))));
}

#[test]
fn results_count_with_their_spare_room() {
    assert_within_every_limit!(optimize!(top(400, maxBySum(subsequences(0..1030_i64)))));
    assert_within_every_limit!(optimize!(leftToRight(top(3, maxBySum(segs(0..20_000_i64))))));
    let powers = || (0..13).map(|x| 1_i128 << x);
    assert_within_every_limit!(optimize!(pareto(maxBySum(), minBySum(), subsequences(powers()))));
    assert_within_every_limit!(optimize!(scoreOf(pareto(maxBySum(), minBySum(), subsequences(powers())))));
}

#[test]
fn brute_force_counts_what_each_stage_adds() {
    assert_within_every_limit!(
        naive!(minBySum(maxByMapSum(|_| 0_i128, always(< 99, length, subsequences(0..13_u8)))))
    );
    assert_within_every_limit!(naive!(top(usize::MAX, maxByMapSum(i128::from, subsequences(0..13_u8)))));
    assert_within_every_limit!(naive!(pareto(maxBySum(), minBySum(), subsequences(0..13_u8))));
}

#[test]
fn the_layers_of_a_generator_count_in_every_pass() {
    let rises = |last: i32, x: i32| (x, i32::from(x > last));
    assert_within_every_limit!(optimize!(scoreOf(minByAccumSum(
        rises,
        0,
        maxByMapSum(|_| 0, permutations(0..12))
    ))));
    assert_within_every_limit!(
        optimize!(scoreOf(always(< 99, length, maxByMapSum(|_| 0, permutations(0..13)))))
    );
    assert_within_every_limit!(optimize!(maxByMapSum(|_| f64::INFINITY, permutations(0..13))));
}

#[test]
fn anytime_keeps_to_the_limit_and_still_answers() -> Result<(), Error> {
    let leg = |from: u64, to: u64| (to, (from * 7919 + to * 104_729).pow(2) % 1009);
    for limit in [256 << 10, 400 << 10] {
        for cities in [30, 200] {
            let tour = within!(limit, optimize!(anytime(minByAccumSum(leg, 0, permutations(1..cities)))))?;
            assert!(!tour.is_proven() && tour.list().is_some_and(|list| list.len() as u64 == cities - 1));
        }
        let evens = (1..99).map(|x: i64| (1 << 40) + x.pow(5) * 2);
        let load = within!(
            limit,
            optimize!(anytime(maxBySum(always(<= (1 << 45) + 1, sumOf(|x| x), subsequences(evens)))))
        )?;
        assert!(!load.is_proven() && load.score().is_some() && load.score() < load.bound(), "{load:?}");
    }
    Ok(())
}

#[test]
fn the_keys_of_for_each_count_too() {
    for (keys, limit) in [(20_000, 1 << 20), (20_000, 16 << 20), (1000, 1 << 20)] {
        let best = within!(
            limit,
            optimize!(maxBySum(
            forEach(0..keys, |k| always(<= 1, sumOf(|x| u32::from(x / 2 == k))), subsequences(0..40))))
        );
        assert!(matches!(best, Ok(_) | Err(Error::MemoryLimit { .. })), "{keys} keys");
    }
}
