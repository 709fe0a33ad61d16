//! A trail of 3,000 legs cut into 170 to 180 even days, with no two steep days running.
use super::{Rng, limits};
use optlist::{Block, Error, optimize};
use std::hint::black_box;

/// The most legs in a day.
const LONGEST: usize = 40;
const IDEAL_KM: f64 = 26.0;
/// A day that climbs more metres than this is steep.
const STEEP: u32 = 1100;

pub struct Trail {
    /// The kilometres, the metres of climb, and the discomfort of a night at the end.
    pub legs: Vec<(f64, u32, f64)>,
    pub fewest: usize,
    pub most: usize,
}

pub fn input(rng: &mut Rng) -> Trail {
    let mut relief = 0.5;
    let leg = |_| {
        relief = 0.9 * relief + 0.1 * rng.unit();
        (0.4 + 2.0 * rng.unit(), (250.0 * relief * rng.unit()) as u32, 30.0 * rng.unit())
    };
    Trail { legs: (0..3000).map(leg).collect(), fewest: 170, most: 180 }
}

/// The kilometres and the climb before each leg, and after the last.
fn totals(legs: &[(f64, u32, f64)]) -> Vec<(f64, u32)> {
    let mut totals = vec![(0.0, 0)];
    for (i, leg) in legs.iter().enumerate() {
        totals.push((totals[i].0 + leg.0, totals[i].1 + leg.1));
    }
    totals
}

pub fn spec(Trail { legs, fewest, most }: &Trail) -> Result<f64, Error> {
    let totals = totals(legs);
    let strain = |day: Block<(f64, u32, f64)>| {
        let km = totals[day.range().end].0 - totals[day.range().start].0;
        (km - IDEAL_KM).powi(2) + day[day.len() - 1].2
    };
    let rule = |day: Block<(f64, u32, f64)>, (was_steep, _): (bool, bool)| {
        let steep = totals[day.range().end].1 - totals[day.range().start].1 > STEEP;
        (steep, !(steep && was_steep))
    };
    Ok(built!(optimize!(
        minByMapSum(
            strain,
            always(
                |state| state.1,
                rule,
                (false, true),
                constraint(*fewest..=*most, length, partitions(legs, 1..=LONGEST))
            )
        ),
        limits()
    )?))
}

pub fn by_hand(trail: &Trail) -> f64 {
    black_box(solve(trail)).0
}

fn solve(Trail { legs, fewest, most }: &Trail) -> (f64, Vec<usize>) {
    let (n, width, totals) = (legs.len(), most + 1, totals(legs));
    let day = |from: usize, to: usize| {
        let strain = (totals[to].0 - totals[from].0 - IDEAL_KM).powi(2) + legs[to - 1].2;
        (strain, usize::from(totals[to].1 - totals[from].1 > STEEP))
    };
    // The least strain from each place on, after a gentle day and after a steep one, for each number of days.
    let mut best = vec![f64::INFINITY; (n + 1) * 2 * width];
    let row = |place: usize, steep: usize| (2 * place + steep) * width;
    (best[row(n, 0)], best[row(n, 1)]) = (0.0, 0.0);
    for from in (0..n).rev() {
        let low = (n - from).div_ceil(LONGEST).max(fewest.saturating_sub(from));
        let high = most.saturating_sub(from.div_ceil(LONGEST)).min(n - from);
        if low > high {
            continue;
        }
        let (here, later) = best[row(from, 0)..].split_at_mut(2 * width);
        for to in from + 1..=n.min(from + LONGEST) {
            let (strain, steep) = day(from, to);
            let rests = &later[row(to - from - 1, steep) + low - 1..];
            for (cell, rest) in here[row(0, 1 - steep)..][low..high + 1].iter_mut().zip(rests) {
                *cell = if rest + strain < *cell { rest + strain } else { *cell };
            }
        }
        let (any, gentle) = here.split_at_mut(width);
        for (any, &gentle) in any[low..=high].iter_mut().zip(&gentle[low..]) {
            *any = if gentle < *any { gentle } else { *any };
        }
    }
    let mut days = (*fewest..=*most).min_by(|&a, &b| best[a].total_cmp(&best[b])).unwrap();
    let (least, mut from, mut was_steep, mut nights) = (best[days], 0, 0, Vec::new());
    while from < n {
        let fits = |&to: &usize| {
            let (strain, steep) = day(from, to);
            steep & was_steep == 0
                && best[row(to, steep) + days - 1] + strain == best[row(from, was_steep) + days]
        };
        let to = (from + 1..=n.min(from + LONGEST)).find(fits).unwrap();
        (from, was_steep, days) = (to, day(from, to).1, days - 1);
        nights.push(to);
    }
    (least, nights)
}
