//! Every argument expression is evaluated exactly once.

use crate::XS;
use optlist::{Builder, Limits, explain, naive, optimize};
use std::cell::RefCell;

#[derive(Default)]
struct Log(RefCell<Vec<usize>>);

impl Log {
    fn note<T>(&self, number: usize, value: T) -> T {
        self.0.borrow_mut().push(number);
        value
    }

    fn take_sorted(&self) -> Vec<usize> {
        let mut numbers = self.0.take();
        numbers.sort_unstable();
        numbers
    }
}

/// The spec's arguments are numbered from 0, up to `$count`.
macro_rules! assert_once_each {
    ($log:ident, $count:literal, $($spec:tt)*) => {
        let $log = Log::default();
        let expected: Vec<usize> = (0..$count).collect();
        assert_eq!(optimize!($($spec)*).is_ok(), naive!($($spec)*).is_ok());
        assert_eq!($log.take_sorted(), expected.iter().flat_map(|&number| [number; 2]).collect::<Vec<_>>());
        drop(optimize!($($spec)*));
        assert_eq!($log.take_sorted(), expected);
        assert!(!explain!($($spec)*).is_empty() && $log.take_sorted().is_empty());
    };
}

fn add(x: i64, total: i64) -> i64 {
    x + total
}

fn step(total: i64, x: i64) -> (i64, i64) {
    (total + x, total)
}

#[test]
fn in_filters() {
    assert_once_each!(log, 9,
        always(<= log.note(0, 9), log.note(1, add), log.note(2, 0),
            constraint(log.note(3, 0)..log.note(4, 9), |x, r| r + x, log.note(5, 0),
                always(log.note(6, ..9), sumOf(log.note(7, i64::abs)), segs(log.note(8, [1, 2, 3])))))
    );
}

#[test]
fn in_objectives() {
    assert_once_each!(
        log,
        7,
        top(
            log.note(0, 2),
            maxByMapSum(
                log.note(1, i64::abs),
                minByAccumLexico(
                    log.note(2, step),
                    log.note(3, 0),
                    maxByMapLexico(log.note(4, i64::abs), subsequences(log.note(5, 1..4)))
                )
            )
        ),
        log.note(6, Limits::new())
    );
    assert_once_each!(
        log,
        3,
        pareto(
            maxByMapSum(log.note(0, i64::abs)),
            minByAccumSum(log.note(1, step), log.note(2, 0)),
            inits(1..4)
        )
    );
}

#[test]
fn in_generators() {
    let earlier = optimize!(segs(XS)).unwrap();
    assert_once_each!(log, 2, labelling(log.note(0, XS), log.note(1, 0..2)));
    assert_once_each!(log, 2, partitions(log.note(0, XS), log.note(1, 1..3)));
    assert_once_each!(log, 2, alignments(log.note(0, XS), log.note(1, 0..2)));
    assert_once_each!(log, 1, choices(log.note(0, [XS, XS])));
    assert_once_each!(log, 1, permutations(log.note(0, XS)));
    assert_once_each!(log, 1, among(log.note(0, &earlier)));
    assert_once_each!(log, 2, generate(log.note(0, |g: &Builder<u8>| log.note(1, g.nil()))));
}

#[test]
fn after_a_failure() {
    assert_once_each!(log, 2, always(< log.note(0, 9), length, maxBySum(segs(log.note(1, [u8::MAX; 2])))));
}
