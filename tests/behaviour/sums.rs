//! Sums over all lists at sizes that brute force cannot reach, and on bad factors.

use optlist::{Error, Left, Limits, Log, Mark, Right, Stats, TableKind, naive, optimize};
use rand::SeedableRng;
use rand::rngs::StdRng;
use std::time::Duration;

const MOVES: [[f64; 2]; 2] = [[0.9, 0.1], [0.3, 0.7]];
const EMITS: [[f64; 3]; 2] = [[0.6, 0.3, 0.1], [0.1, 0.2, 0.7]];

fn symbols(len: usize) -> Vec<usize> {
    (0..len).map(|t| t * t / 7 % 3).collect()
}

fn stats_of<T>(run: impl FnOnce(&Limits<'_>) -> T) -> (T, Stats) {
    let mut stats = None;
    let result = run(&Limits::new().report(|own| stats = Some(own)));
    (result, stats.expect("the run has no error"))
}

#[test]
fn a_million_symbols_need_no_scaling() -> Result<(), Error> {
    let seen = symbols(1_000_000);
    let step = |last: usize, (t, now): (usize, usize)| (now, MOVES[last][now] * EMITS[now][seen[t]]);
    let posteriors = optimize!(leftToRight(marginals(weighted(step, 0, labelling(0..seen.len(), 0..2)))))?;
    assert!((-2e6..-5e5).contains(&posteriors.log_total()));
    assert!((0..seen.len()).all(|t| (posteriors.get(&(t, 0)) + posteriors.get(&(t, 1)) - 1.0).abs() < 1e-9));
    Ok(())
}

#[test]
fn lists_that_were_vanishingly_light_still_count() -> Result<(), Error> {
    let toss = |side: Mark<usize>| if matches!(side, Left(_)) { 0.001 } else { 0.999 };
    let heads = |side: Mark<usize>| u32::from(matches!(side, Left(_)));
    let tosses = optimize!(marginals(weighted(toss, constraint(== 1500, sumOf(heads), marking(0..2000)))))?;
    assert!(
        (0..2000).all(|t| (tosses.get(&Left(t)) - 0.75).abs() + (tosses.get(&Right(t)) - 0.25).abs() < 1e-9)
    );
    let ways: f64 = (1..=500).map(|k| (f64::from(1500 + k) / f64::from(k)).ln()).sum();
    assert!((tosses.log_total() - (ways + 1500.0 * 0.001_f64.ln() + 500.0 * 0.999_f64.ln())).abs() < 1e-8);
    Ok(())
}

#[test]
fn one_step_of_baum_and_welch_is_the_handwritten_one() -> Result<(), Error> {
    let seen = symbols(40);
    let arc = |t: usize, last: usize, now: usize| MOVES[last][now] * EMITS[now][seen[t]];
    let (mut alpha, mut beta) = (vec![[1.0, 0.0]; 41], vec![[1.0; 2]; 41]);
    for (t, back) in (0..40).zip((0..40).rev()) {
        alpha[t + 1] = [0, 1].map(|now| (0..2).map(|last| alpha[t][last] * arc(t, last, now)).sum());
        beta[back] = [0, 1].map(|last| (0..2).map(|now| arc(back, last, now) * beta[back + 1][now]).sum());
    }
    let step = |last: usize, (t, now): (usize, usize)| (now, arc(t, last, now));
    let counts = optimize!(leftToRight(marginalsBy(
        |&last, (t, now)| (last, now, seen[t]),
        weighted(step, 0, labelling(0..40, 0..2))
    )))?;
    assert_eq!(counts.iter().count(), 12);
    for ((last, now, symbol), count) in counts.iter() {
        let times = (0..40).filter(|&t| seen[t] == symbol);
        let expected: f64 =
            times.map(|t| alpha[t][last] * arc(t, last, now) * beta[t + 1][now] / beta[0][0]).sum();
        assert!((count - expected).abs() < 1e-12);
    }
    Ok(())
}

#[test]
fn coin_combinations_cost_coins_times_amount() {
    let ways = |amount: usize, limits: &Limits<'_>| optimize!(total(constraint(== amount, sumOf(|coin| coin), multisets([1, 2, 5, 10, 20, 50, 100, 200], |_| usize::MAX))), limits);
    assert_eq!(ways(200, &Limits::new()), Ok(73_682));
    let (_, stats) = stats_of(|limits| ways(100_000, limits));
    assert_eq!(stats.table, TableKind::VectorRow);
    assert!(stats.cells < 2 * 8 * 100_000, "{stats}");
}

#[test]
fn a_total_keeps_no_trace_and_marginals_keep_checkpoints() {
    let small = Limits::new().memory(1 << 18);
    let parity = |odd: bool, x: u32| (odd ^ x.is_multiple_of(3), if odd { 0.5 } else { 0.25 });
    assert!(optimize!(total(weighted(parity, false, subsequences(0..200_000))), small).is_ok());
    let [tight, roomy] = [small, Limits::new()].map(|limits| {
        optimize!(marginalsBy(|&odd, _| odd, weighted(parity, false, subsequences(0..20_000))), limits)
            .unwrap()
    });
    assert_eq!([tight.get(&true), tight.log_total()], [roomy.get(&true), roomy.log_total()]);
}

#[test]
fn only_a_total_that_does_not_fit_overflows() {
    assert_eq!(optimize!(total(subsequences(0..127))), Ok(1 << 127));
    assert!(matches!(optimize!(total(subsequences(0..128))), Err(Error::Overflow { .. })));
    // On the way, the subsets of 100 items are too many to count.
    assert_eq!(optimize!(total(constraint(|&len| len == 198, length, subsequences(0..200)))), Ok(19_900));
    assert_eq!(optimize!(total(weighted(|x| x, choices([[0_u8], [200], [200]])))), Ok(0));
    assert_eq!(optimize!(total(weighted(|x| x, choices([[200_u8], [200], [0], [200], [200]])))), Ok(0));
    assert_eq!(naive!(total(weighted(|x| x, choices([[200_u8], [200], [0], [200], [200]])))), Ok(0));
    assert_eq!(
        optimize!(total(weighted(|x| x, choices([[1e300], [1e300], [1e-300], [1e-300]])))).map(f64::round),
        Ok(1.0)
    );
    assert_eq!(optimize!(total(weighted(|x| x, choices([[1e30_f32], [1e30]])))), Ok(f32::INFINITY));
}

#[test]
fn a_bad_factor_is_an_error() {
    for (bad, is_negative) in [(-0.5, true), (f64::NAN, false), (f64::INFINITY, false)] {
        let xs = [0.0, bad, 0.0];
        for total in
            [optimize!(total(weighted(|x| x, inits(&xs)))), naive!(total(weighted(|x| x, inits(&xs))))]
        {
            assert!(if is_negative {
                matches!(total, Err(Error::Negative { .. }))
            } else {
                matches!(total, Err(Error::NotANumber { .. }))
            });
        }
    }
    assert!(matches!(
        optimize!(total(weighted(|_| Log(f64::INFINITY), inits([1])))),
        Err(Error::NotANumber { .. })
    ));
    assert!(matches!(optimize!(total(paths(0, |&at| [((), 1 - at)], |_| true))), Err(Error::Cycle { .. })));
}

#[test]
fn no_weight_gives_empty_results() -> Result<(), Error> {
    let nothing = optimize!(marginals(weighted(|_| Log(f64::NEG_INFINITY), marking(0..3))))?;
    assert_eq!(
        (nothing.iter().count(), nothing.get(&Left(0)), nothing.log_total()),
        (0, 0.0, f64::NEG_INFINITY)
    );
    let rng = &mut StdRng::seed_from_u64(1);
    assert!(optimize!(samples(3, rng, constraint(== 4, length, marking(0..3))))?.is_empty());
    assert_eq!(optimize!(samples(2, rng, subsequences(0..0)))?, [[]; 2]);
    Ok(())
}

#[test]
fn a_sum_keeps_to_its_limits() {
    let mask = |x: u64, taken: u64| taken | 1 << x;
    let count = |limits: Limits<'_>| optimize!(total(constraint(!= 1, mask, 0, subsequences(0..60))), limits);
    assert!(matches!(count(Limits::new().memory(1 << 20)), Err(Error::MemoryLimit { .. })));
    assert!(matches!(count(Limits::new().time(Duration::from_millis(5))), Err(Error::TimeLimit { .. })));
    let many = optimize!(samples(usize::MAX, &mut StdRng::seed_from_u64(1), subsequences(0..3)));
    assert!(matches!(many, Err(Error::MemoryLimit { .. })));
}
