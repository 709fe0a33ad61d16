//! Time limits, cancellation, progress and panics.

use optlist::{CancelToken, Error, Limits, Progress, naive, optimize};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;

/// Cancels at the `after`th call of `tick`, and checks how many more calls the run makes.
#[track_caller]
fn assert_stops_promptly<T>(after: usize, run: impl FnOnce(&dyn Fn() -> i64, &Limits) -> Result<T, Error>) {
    let (token, calls) = (CancelToken::new(), Cell::new(0));
    let tick = || {
        calls.set(calls.get() + 1);
        if calls.get() == after {
            token.cancel();
        }
        0
    };
    let error = run(&tick, &Limits::new().cancel(&token)).err();
    assert!(matches!(error, Some(Error::Cancelled { .. })), "{error:?}");
    assert!(calls.get() - after <= 4096, "{} calls after cancelling", calls.get() - after);
}

#[test]
fn every_table_stops_inside_one_huge_layer() {
    let (wide, xs) = (|| [0..200_000_i64, 0..200_000], vec![1_i64; 20_000]);
    macro_rules! stops {
        ($after:expr, $tick:ident => $($spec:tt)+) => {
            assert_stops_promptly($after, |$tick, limits| optimize!($($spec)+, limits))
        };
    }
    stops!(50_000, tick => maxByMapSum(|x| x + tick(), choices(wide())));
    stops!(50_000, tick => maxByMapSum(|_| tick(), alignments(0..9, 0..200_000)));
    stops!(50_000, tick => maxByMapSum(|_| tick(), partitions(&xs)));
    stops!(250_000, tick => constraint(|_| true, |x, r| r * 1_000_003 + x + tick(), 0, choices(wide())));
    stops!(500_000, tick => constraint(|_| true, |x, r| r + tick() + x, 0, choices(wide())));
    stops!(250_000, tick => top(2, maxByAccumSum(|r, x| (r + x, tick()), 0, choices(wide()))));
    stops!(50_000, tick => maxByMapSum(|x| x + tick(), constraint(== 100_000, sumOf(|x| x), choices(wide()))));
    stops!(50_000, tick => maxByMapSum(|x| x + tick(), always(<= 7, length, subsequences(0..200_000))));
    stops!(50_000, tick => always(|_| true, |x, _| x + tick(), 0, permutations(0..1000)));
    for keys in [1000, 20_000] {
        stops!(50_000, tick => maxBySum(forEach(0..keys, |k| always(<= 1, sumOf(|x| i64::from(x % keys == k) + tick())), subsequences(0..9000_i64))));
    }
    stops!(50_000, tick => maxByMapLexico(|x| x + tick(), choices(wide())));
    assert_stops_promptly(50_000, |tick, limits| {
        naive!(maxByMapSum(|_| tick(), subsequences(0..15)), limits)
    });
}

#[test]
fn a_time_limit_is_checked_between_slow_calls() {
    let (limit, calls) = (Duration::from_millis(20), Cell::new(0));
    let slow = |x: i32| {
        calls.set(calls.get() + 1);
        std::thread::sleep(Duration::from_millis(5));
        x
    };
    let error =
        optimize!(maxByMapSum(slow, choices([0..10_000, 0..1])), Limits::new().time(limit)).unwrap_err();
    assert!(matches!(error, Error::TimeLimit { limit: reported, .. } if reported == limit));
    assert!(calls.get() <= 14, "{} calls of 5 ms each", calls.get());
}

#[test]
fn a_limit_error_says_where_it_stopped_and_what_helps() {
    let explode = |x: u64, state: u64| state | 1 << x;
    let error = optimize!(constraint(!= 0, explode, 0, subsequences(0..60)), Limits::new().memory(1 << 20))
        .unwrap_err();
    let Error::MemoryLimit { limit: 1_048_576, at, .. } = error else { panic!("{error:?}") };
    assert_eq!((at.layers_total, at.live_states), (60, 1 << at.layers_done));
    let place = format!(
        "of 1 MiB was reached after layer {} of 60, with {} states live",
        at.layers_done, at.live_states
    );
    assert!(error.to_string().contains(&place) && error.to_string().contains("`always`"), "{error}");
}

#[test]
fn progress_rises_to_the_total() {
    let mut reports: Vec<Progress> = Vec::new();
    let count = |_, count: u32| (count + 1) % 5;
    optimize!(maxBySum(constraint(== 0, count, 0, subsequences(0..20_000_i64))), Limits::new().progress(|now| reports.push(now))).unwrap();
    assert!(reports.len() > 10 && reports.is_sorted_by_key(|now| now.layers_done), "{reports:?}");
    let last = reports[reports.len() - 1];
    assert_eq!(
        (reports[0].layers_done, last.layers_done, last.layers_total, last.live_states),
        (0, 20_000, 20_000, 5)
    );
}

#[test]
fn a_panic_in_a_closure_unwinds_and_drops_every_state() {
    let witness = Rc::new(());
    let fold = |x: i32, (witness, sum): (Rc<()>, i32)| {
        assert!(sum < 40, "the user's own panic");
        (witness, sum + x)
    };
    let run = || optimize!(constraint(|_| true, fold, (Rc::clone(&witness), 0), subsequences(0..20)));
    let panic = catch_unwind(AssertUnwindSafe(run)).unwrap_err();
    assert_eq!((panic.downcast_ref(), Rc::strong_count(&witness)), (Some(&"the user's own panic"), 1));
}

#[test]
fn anytime_keeps_its_list_when_a_method_gives_way() -> Result<(), Error> {
    let (token, mut reports) = (CancelToken::new(), 0);
    // The first beam gives a list, and the sweep after it is too large to price.
    let limits = Limits::new().cancel(&token).progress(|now| {
        reports += usize::from(now.best_score().is_some() && now.layers_done > 0 && now.sweep > 2);
        if reports > 0 {
            token.cancel();
        }
    });
    let found = optimize!(anytime(maxByMapSum(|i| i % 7,
        forEach(0..3000, |k| always(<= 1, sumOf(|i| u32::from(i / 2 == k))), subsequences(0..3000)))), limits)?;
    assert!(found.list().is_some() && (token.is_cancelled() || found.is_proven()), "{:?}", found.score());
    Ok(())
}
