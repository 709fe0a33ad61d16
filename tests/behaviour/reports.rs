//! What a run tells of itself, by `Limits::report` and the `log` feature.

use log::{LevelFilter, Log, Metadata, Record};
use optlist::{Error, Limits, Stats, TableKind, optimize};
use std::cell::RefCell;
use std::sync::Mutex;

fn reports<T>(run: impl FnOnce(&Limits) -> Result<T, Error>) -> Vec<Stats> {
    let all = Mutex::new(Vec::new());
    let _ = run(&Limits::new().report(|stats| all.lock().unwrap().push(stats)));
    all.into_inner().unwrap()
}

#[test]
fn every_outermost_form_reports_once() {
    let xs = [3_i8, -1, 4, -9, 2];
    let best = optimize!(maxBySum(segs(xs))).unwrap();
    assert_eq!(reports(|limits| optimize!(maxBySum(segs(xs)), limits)), [best.stats()]);
    for all in [
        reports(|limits| optimize!(maxSum(segs(xs)), limits)),
        reports(|limits| optimize!(top(3, maxBySum(segs(xs))), limits)),
        reports(|limits| optimize!(anytime(maxBySum(segs(xs))), limits)),
        reports(|limits| optimize!(pareto(maxBySum(), minByMapSum(|_| 1), segs(xs)), limits)),
        reports(|limits| optimize!(scoreOf(minByMapSum(|_| 1, maxBySum(segs(xs)))), limits)),
    ] {
        assert!(matches!(all[..], [Stats { cells: 1.., .. }]), "{all:?}");
    }
}

#[test]
fn a_run_that_fails_reports_nothing() {
    assert_eq!(reports(|limits| optimize!(maxBySum(segs([100_i8, 100])), limits)), []);
}

thread_local!(static LINES: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

struct Lines;

impl Log for Lines {
    fn enabled(&self, _: &Metadata) -> bool {
        true
    }

    fn log(&self, record: &Record) {
        LINES.with_borrow_mut(|lines| lines.push(format!("{} {}", record.level(), record.args())));
    }

    fn flush(&self) {}
}

#[test]
fn the_log_names_each_method_and_why_it_gave_way() {
    log::set_logger(&Lines).unwrap();
    log::set_max_level(LevelFilter::Debug);
    let rise = |last: i32, x: i32| (x % 3, x - last);
    let best = optimize!(maxByAccumSum(rise, 0, constraint(== 40, length, subsequences(0..200)))).unwrap();
    assert_eq!(best.stats().table, TableKind::VectorRow);
    let expected = [
        "DEBUG Lagrangian bound: gave way, as the input is too small to repay its set-up",
        "DEBUG rows: used",
    ];
    assert_eq!(LINES.take(), expected);
}
