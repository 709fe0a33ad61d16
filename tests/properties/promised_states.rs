//! Promises about states, on generators other than `permutations` and under each outermost form.

use crate::inputs::{numbers, seeds};
use crate::oracle::{CORE, bounding, same_front, same_lists, same_ranking};
use optlist::{Error, naive, optimize};
use optlist_runtime::tuning::{Forcing, Tuning};
use rand::RngExt;

fn tunings() -> [Tuning; 3] {
    let scouting_badly = bounding(Forcing { multiplier_errors: [0.0; 3], first_gap: None, packs: false });
    [Tuning::AUTOMATIC, CORE, scouting_badly]
}

/// Jobs tire a worker, and one of the same parity as the last pays less.
#[derive(Debug)]
struct Shift {
    jobs: Vec<i64>,
    stamina: i64,
    /// Each is zero for a true promise.
    lies: [i64; 2],
}

fn tire(job: i64, (last, fatigue): (i64, i64)) -> (i64, i64) {
    (job % 2, (fatigue + job + last - 2).max(0))
}

fn pay(last: i64, job: i64) -> (i64, i64) {
    (job % 2, job / 2 - i64::from(last == job % 2))
}

macro_rules! shifts {
    ($solve:ident, $shift:ident, $limits:expr $(, $form:ident($($k:literal)?))?) => {
        shifts!(@ $solve, $limits, [$($form $($k)?)?]
            #[atBest(|job| job / 2 - $shift.lies[0])]
            maxByAccumSum(pay, 0,
                #[lessIsBetter(|&(last, fatigue)| (last, fatigue * (1 - $shift.lies[1])))]
                always(|&(_, fatigue)| fatigue <= $shift.stamina, tire, (0, 0), subsequences($shift.jobs.clone()))))
    };
    (@ $solve:ident, $limits:expr, [] $($spec:tt)+) => { $solve!($($spec)+, $limits) };
    (@ $solve:ident, $limits:expr, [$form:ident $($k:literal)?] $($spec:tt)+) => {
        $solve!($form($($k,)? $($spec)+), $limits)
    };
}

#[test]
fn true_promises_lose_nothing_and_false_ones_do_no_harm() -> Result<(), Error> {
    let mut broken = Vec::new();
    for (mut rng, lies) in seeds(240).zip([[0, 0], [2, 0], [0, 0], [0, 2]].into_iter().cycle()) {
        let shift = Shift { jobs: numbers(&mut rng, 8, 0..=5), stamina: rng.random_range(0..6), lies };
        let expected = shifts!(naive, shift, Tuning::AUTOMATIC.limits());
        if let Err(Error::BrokenPromise { promise, .. }) = expected {
            assert!(lies[usize::from(promise == "lessIsBetter")] != 0, "{shift:?}");
            broken.push(promise);
        }
        for tuning in tunings() {
            let context = || format!("{shift:?} under {tuning:?}");
            let best = shifts!(optimize, shift, tuning.limits())?;
            let ranking = shifts!(optimize, shift, tuning.limits(), top(4))?;
            let score = shifts!(optimize, shift, tuning.limits(), scoreOf())?;
            for list in best.iter().chain(ranking.iter().map(|(_, list)| list.clone())) {
                let work = |state, &job| Some(tire(job, state)).filter(|state| state.1 <= shift.stamina);
                assert!(list.iter().rev().try_fold((0, 0), work).is_some(), "{}", context());
            }
            if let Ok(expected) = &expected {
                same_lists(&best, expected, &context);
                assert_eq!(score, expected.score(), "{}", context());
                same_ranking(&ranking, &shifts!(naive, shift, tuning.limits(), top(4))?, &context);
            }
        }
    }
    assert!(broken.contains(&"atBest") && broken.contains(&"lessIsBetter"));
    Ok(())
}

#[test]
fn looking_ahead_loses_no_point_of_a_front() -> Result<(), Error> {
    for mut rng in seeds(60) {
        let dues = numbers(&mut rng, 6, 2..=12);
        let takes = |job: usize| 1 + job as i64 % 3;
        macro_rules! front {
            ($solve:ident) => {
                $solve!(pareto(
                    minByAccumSum(|time, job| (time + takes(job), time), 0),
                    minByAccumSum(|last: usize, job| (job, last.abs_diff(job)), 0),
                    #[lookAhead(|&(_, time), job| time + takes(job) <= dues[job])]
                    always(
                        |&(due, time)| time <= due,
                        |job, (_, time)| (dues[job], time + takes(job)),
                        (0, 0),
                        permutations(0..dues.len())
                    )
                ))
            };
        }
        same_front(&front!(optimize)?, &front!(naive)?, &|| format!("{dues:?}"));
    }
    Ok(())
}

#[test]
fn a_cut_off_over_orders_gives_way_only_if_it_prunes_little() -> Result<(), Error> {
    // One ring of roads is far shorter than any other way.
    let drive = |from: u32, to: u32| (to, if to == from + 1 { 1 } else { 40 + (from * to) % 9 });
    let plain = optimize!(leftToRight(minByAccumSum(drive, 0, permutations(1..=15))))?;
    let tight = optimize!(leftToRight(
        #[atBest(|_| 1)]
        minByAccumSum(drive, 0, permutations(1..=15))
    ))?;
    let loose = optimize!(leftToRight(
        #[atBest(|_| 0)]
        minByAccumSum(|from, to| (to, 900 + drive(from, to).1), 0, permutations(1..=15))
    ))?;
    assert_eq!([tight.first(), loose.first()], [plain.first(), plain.first()]);
    let cells = plain.stats().cells;
    assert!(tight.stats().cells < cells / 20, "{}", tight.stats());
    assert!((cells..cells + cells / 4).contains(&loose.stats().cells), "{}", loose.stats());
    Ok(())
}

#[test]
fn a_cut_off_over_orders_gives_way_beside_an_always_too() -> Result<(), Error> {
    let drive = |from: u32, to: u32| (to, 940 + (from * to) % 9);
    let carry = |stop: u32, load: i32| load + if stop.is_multiple_of(2) { 1 } else { -1 };
    let plain =
        optimize!(leftToRight(minByAccumSum(drive, 0, always(<= 3, carry, 0, permutations(1..=14)))))?;
    let loose = optimize!(leftToRight(
        #[atBest(|_| 0)]
        minByAccumSum(drive, 0, always(<= 3, carry, 0, permutations(1..=14)))
    ))?;
    assert_eq!((loose.score(), loose.count()), (plain.score(), plain.count()));
    // Under a cut-off each label also holds its set of items, so the memory shows which table answered.
    let (plain, loose) = (plain.stats(), loose.stats());
    assert!(loose.peak_bytes < plain.peak_bytes + plain.peak_bytes / 4, "{loose} against {plain}");
    Ok(())
}

#[test]
fn a_cut_off_still_answers_where_the_plain_table_has_no_room() -> Result<(), Error> {
    // Either way round the ring is best, and the bound is too loose for the cut-off's first share.
    let drive =
        |from: u32, to: u32| (to, if from.abs_diff(to) % 14 == 1 { 12 } else { 50 + (from * to) % 9 });
    let ways = |limits: optlist::Limits<'_>| {
        optimize!(
            #[atBest(|_| 0)]
            minByAccumSum(drive, 0, permutations(1..=15)),
            limits
        )
        .map(|best| (best.score(), best.count()))
    };
    let tight = optlist::Limits::new().memory(2 << 20);
    assert!(optimize!(minByAccumSum(drive, 0, permutations(1..=15)), tight).is_err());
    assert_eq!(ways(tight)?, ways(optlist::Limits::new())?);
    Ok(())
}
