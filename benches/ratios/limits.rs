//! How soon a run stops at a limit, and what watching for one costs.

use crate::contests::inputs::{items, uniform};
use crate::timing::{milliseconds, race, timed};
use optlist::{Error, Limits, optimize};
use std::time::Duration;

type Run<'a> = (&'static str, &'a dyn Fn(&Limits) -> Option<Error>);

pub fn report() {
    let (numbers, items) = (uniform(1, 200, 1_i64 << 40..=1 << 41), items(3_000_000));
    let mask = |x: u64, state: u64| state | 1 << x;
    let endless: [Run; 7] = [
        ("states on the heap", &|limits| {
            let push = |x: u64, chosen: Vec<u64>| [chosen, vec![x]].concat();
            optimize!(constraint(|_| true, push, Vec::new(), subsequences(0..60)), limits).err()
        }),
        ("exploding states", &|limits| {
            optimize!(maxBySum(constraint(!= 1, mask, 0, subsequences(0..60))), limits).err()
        }),
        ("permutations of 36", &|limits| {
            optimize!(maxBySum(always(<= 36, length, permutations(0..36))), limits).err()
        }),
        ("subset sum", &|limits| {
            optimize!(maxBySum(always(<= 1 << 46, sumOf(|x| x), subsequences(&numbers))), limits).err()
        }),
        ("a huge front", &|limits| {
            optimize!(pareto(maxBySum(), minBySum(), subsequences(&numbers)), limits).err()
        }),
        ("every script ties", &|limits| optimize!(alignments(0..9000, 0..9000), limits).err()),
        ("a wide row", &|limits| {
            optimize!(maxByMapSum(|a| a.value, constraint(== 5_000_000, sumOf(|a| a.weight * a.value.abs() % 99_991), subsequences(&items))), limits).err()
        }),
    ];
    println!(
        "\n| Hopeless spec | Refused at 64 MiB after, ms | Stopped after a time limit by, ms |\n|---|--:|--:|"
    );
    for (name, run) in endless {
        let (error, refusal) = timed(|| run(&Limits::new().memory(64 << 20)));
        assert!(matches!(error, Some(Error::MemoryLimit { .. })), "{name}: {error:?}");
        let misses = [10, 100, 300, 500, 1000].map(Duration::from_millis).map(|limit| {
            let (error, time) = timed(|| run(&Limits::new().time(limit)));
            assert!(matches!(error, Some(Error::TimeLimit { .. })), "{name}: {error:?}");
            (time.as_secs_f64() - limit.as_secs_f64()) * 1000.0
        });
        let (earliest, latest) =
            (misses.into_iter().fold(f64::MAX, f64::min), misses.into_iter().fold(f64::MIN, f64::max));
        println!("| {name} | {} | {earliest:+.0} to {latest:+.0} |", milliseconds(refusal));
    }

    let xs = uniform(1, 200_000, -5000..=10_000_i64);
    let segments = |limits: &Limits| optimize!(maxBySum(segs(&xs)), limits).map(|best| best.first());
    let [watched, plain] =
        race(|| segments(&Limits::new().time(Duration::MAX).progress(|_| ())), || segments(&Limits::new()));
    println!(
        "\nA time limit and a progress callback multiply the time of maximum segments by {:.2}.",
        watched.div_duration_f64(plain)
    );
}
