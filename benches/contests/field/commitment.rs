//! When to run a generator in 8,760 hours: least up and down times, a cost to start, at most 50 starts.
use super::{Rng, limits};
use optlist::{Error, Left, Mark, optimize};
use std::hint::black_box;

const UP: usize = 8;
const DOWN: usize = 6;
const START: f64 = 3000.0;
const STARTS: usize = 50;

pub fn input(rng: &mut Rng) -> Vec<f64> {
    let wave = |t: u32, period: f64| (f64::from(t) * std::f64::consts::TAU / period).sin();
    (0..8760)
        .map(|t| {
            100.0
                * (20.0 * wave(t, 24.0)
                    + 8.0 * wave(t, 168.0)
                    + 6.0 * wave(t, 8760.0)
                    + 20.0 * (rng.unit() - 0.5))
        })
        .collect()
}

pub fn spec(margins: &[f64]) -> Result<f64, Error> {
    let earn = |was: bool, hour: Mark<&f64>| match hour {
        Left(margin) => (true, margin - if was { 0.0 } else { START }),
        _ => (false, 0.0),
    };
    let dwell = |hour: Mark<&f64>, (was, wait, _): (bool, usize, bool)| match matches!(hour, Left(_)) {
        on if on == was => (on, wait.saturating_sub(1), true),
        on => (on, if on { UP - 1 } else { DOWN - 1 }, wait == 0),
    };
    let starts = |hour: Mark<&f64>, (was, n): (bool, usize)| {
        (matches!(hour, Left(_)), n + usize::from(matches!(hour, Left(_)) && !was))
    };
    Ok(built!(optimize!(
        leftToRight(maxByAccumSum(
            earn,
            false,
            always(
                |s| s.2,
                dwell,
                (false, 0, true),
                always(|s| s.1 <= STARTS, starts, (false, 0), marking(margins))
            )
        )),
        limits()
    )?))
}

pub fn by_trellis(margins: &[f64]) -> Result<f64, Error> {
    // An element is what the hour earns, and whether it is a start.
    let next = |&(on, wait): &(bool, usize), &margin: &f64| {
        let stay = ((if on { margin } else { 0.0 }, 0), (on, wait.saturating_sub(1)));
        let flip = if on { ((0.0, 0), (false, DOWN - 1)) } else { ((margin - START, 1), (true, UP - 1)) };
        [stay].into_iter().chain((wait == 0).then_some(flip))
    };
    Ok(built!(optimize!(leftToRight(maxByMapSum(|hour| hour.0,
        always(<= STARTS, sumOf(|hour| hour.1), trellis(margins, (false, 0), next, |_| true)))), limits())?))
}

pub fn by_hand(margins: &[f64]) -> f64 {
    black_box(solve(margins)).0
}

fn solve(margins: &[f64]) -> (f64, Vec<bool>) {
    // States 0..UP have been on for 1..=UP hours; the rest off for 1..=DOWN.
    const S: usize = UP + DOWN;
    let mut cur = [[f64::NEG_INFINITY; S]; STARTS + 1];
    cur[0][S - 1] = 0.0;
    let mut stayed = vec![[[false; 2]; STARTS + 1]; margins.len()];
    for (&margin, stayed) in margins.iter().zip(&mut stayed) {
        for k in (0..=STARTS).rev() {
            let old = cur[k];
            cur[k][0] = if k > 0 { cur[k - 1][S - 1] + (margin - START) } else { f64::NEG_INFINITY };
            (1..UP).for_each(|s| cur[k][s] = old[s - 1] + margin);
            (UP..S).for_each(|s| cur[k][s] = old[s - 1]);
            stayed[k] = [old[UP - 1] > old[UP - 2], old[S - 1] > old[S - 2]];
            if stayed[k][0] {
                cur[k][UP - 1] = old[UP - 1] + margin
            }
            if stayed[k][1] {
                cur[k][S - 1] = old[S - 1]
            }
        }
    }
    let (mut k, mut s) = (0..=STARTS)
        .flat_map(|k| (0..S).map(move |s| (k, s)))
        .max_by(|a, b| cur[a.0][a.1].total_cmp(&cur[b.0][b.1]))
        .unwrap();
    let (score, mut on) = (cur[k][s], vec![false; margins.len()]);
    for t in (0..margins.len()).rev() {
        on[t] = s < UP;
        if s == 0 {
            (k, s) = (k - 1, S - 1)
        } else if !(s == UP - 1 && stayed[t][k][0] || s == S - 1 && stayed[t][k][1]) {
            s -= 1
        }
    }
    (score, on)
}
