//! The memory limit holds for the process, as its allocator sees it.

use optlist::{Error, Limits, naive, optimize};
use peak_alloc::PeakAlloc;
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

fn peak_of<T>(work: impl FnOnce() -> T) -> (T, usize) {
    static ALONE: Mutex<()> = Mutex::new(());
    let _alone = ALONE.lock().unwrap_or_else(PoisonError::into_inner);
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    (work(), HEAP.peak_usage().saturating_sub(before))
}

const LIMIT: usize = 8 << 20;

macro_rules! assert_refused {
    ($solve:ident!($($spec:tt)+)) => {
        let (error, peak) = peak_of(|| $solve!($($spec)+, Limits::new().memory(LIMIT)).err());
        assert!(matches!(error, Some(Error::MemoryLimit { .. })), "{}: {error:?}", stringify!($($spec)+));
        assert!(peak < 2 * LIMIT, "{}: {peak} bytes", stringify!($($spec)+));
    };
}

fn mask(x: u64, state: u64) -> u64 {
    state | 1 << x
}

#[test]
fn exploding_states_are_refused_under_twice_the_limit() {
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
