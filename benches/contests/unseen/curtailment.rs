//! The 400 hours of a year in which a smelter sheds load, in runs of at most four with six hours between.
use super::{Rng, limits};
use optlist::{Error, Left, Mark, Right, optimize};
use std::hint::black_box;

const LONGEST: usize = 4;
const REST: usize = 6;

pub struct Year {
    /// What shedding load earns in each hour.
    pub payments: Vec<i32>,
    pub promised: usize,
}

pub fn input(rng: &mut Rng) -> Year {
    let mut weather = 0.0;
    let hour = |hour: i32| {
        weather = 0.97 * weather + 300.0 * (rng.unit() - 0.5);
        let daily = 600.0 * (f64::from(hour) * std::f64::consts::TAU / 24.0).sin();
        (weather + daily + 200.0 * rng.unit()) as i32
    };
    Year { payments: (0..8760).map(hour).collect(), promised: 400 }
}

pub fn spec(Year { payments, promised }: &Year) -> Result<f64, Error> {
    let earned = |hour: Mark<&i32>| match hour {
        Left(&payment) => payment,
        Right(_) => 0,
    };
    let shed = |hour: Mark<&i32>| usize::from(matches!(hour, Left(_)));
    let rule = |hour: Mark<&i32>, (run, rested, _): (usize, usize, bool)| match hour {
        Left(_) => (run + 1, 0, run < LONGEST && (run > 0 || rested == REST)),
        Right(_) => (0, (rested + 1).min(REST), true),
    };
    Ok(built!(optimize!(
        maxByMapSum(
            earned,
            always(
                |state| state.2,
                rule,
                (0, REST, true),
                constraint(== *promised, sumOf(shed), marking(payments))
            )
        ),
        limits()
    )?))
}

pub fn by_hand(year: &Year) -> f64 {
    f64::from(black_box(solve(year)).0)
}

fn solve(Year { payments, promised }: &Year) -> (i32, Vec<bool>) {
    let (n, width) = (payments.len(), promised + 1);
    // The most earned from each hour on, when rested, for each number of hours still to shed.
    let mut best = vec![0; (n + 1) * width];
    best[n * width + 1..].fill(i32::MIN / 2);
    let after = |hour: usize, run: usize| n.min(hour + run + REST);
    for hour in (0..n).rev() {
        let (row, later) = best[hour * width..].split_at_mut(width);
        row.copy_from_slice(&later[..width]);
        let mut earned = 0;
        for run in 1..=LONGEST.min(n - hour).min(*promised) {
            earned += payments[hour + run - 1];
            for (cell, rest) in row[run..].iter_mut().zip(&later[(after(hour, run) - hour - 1) * width..]) {
                *cell = (*cell).max(earned + rest);
            }
        }
    }
    let (mut hour, mut left, mut shed) = (0, *promised, vec![false; n]);
    while left > 0 && hour < n {
        let fits = |&run: &usize| {
            let earned: i32 = payments[hour..hour + run].iter().sum();
            earned + best[after(hour, run) * width + left - run] == best[hour * width + left]
        };
        match (1..=LONGEST.min(n - hour).min(left)).find(fits) {
            Some(run) => {
                shed[hour..hour + run].fill(true);
                (hour, left) = (after(hour, run), left - run);
            }
            None => hour += 1,
        }
    }
    (best[*promised], shed)
}
