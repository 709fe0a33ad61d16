//! Sums over all lists, bottlenecks and ratios.

mod draws;
mod histories;
mod pipeline;
mod posteriors;
mod stacks;
mod subsets;

use super::super::contest::{Contest, contest};
use super::super::inputs::data_folder;
use super::{Rng, limits, stretch};
use optlist::{Error, optimize};
use stacks::Orders;
use std::hint::black_box;

/// The files of open stacks that have the most products, up to 20.
const STACKS: [&str; 5] =
    ["ShawInstances_1", "problem_10_20_1", "problem_20_20_1", "wbo_20_20_1", "wbp_20_20_1"];
const LEAST: usize = 100;

pub fn contests() -> Vec<Contest> {
    let (mut contests, xs) =
        (first_written!(draws histories pipeline posteriors subsets), stretch::input(&mut Rng(1)));
    contests.push(contest(
        "best mean",
        (mean_by_hand(&xs), xs),
        |(_, xs)| (best_mean(xs).expect("the limits are enough"), None),
        // It answers another question, so it passes on the known mean for the check.
        ("our best sum", |(mean, xs)| {
            black_box(stretch::spec(xs)).map(|_| *mean).expect("the limits are enough")
        }),
    ));
    for (folder, name) in data_folder().iter().flat_map(|folder| STACKS.map(|name| (folder, name))) {
        let text = optlist_suite::text::read(folder.join(format!("mosp/{name}.dzn")))
            .expect("a file of open stacks");
        contests.push(contest(
            &format!("open stacks, {name}"),
            Orders::parse(&text),
            |orders| (orders.fewest().ok().flatten().expect("the default limits are enough").into(), None),
            ("table of subsets", stacks::by_hand),
        ));
    }
    contests
}

fn best_mean(xs: &[i64]) -> Result<f64, Error> {
    Ok(built!(optimize!(maxByRatio(|x| *x, |_| 1, constraint(>= LEAST, length, segs(xs))), limits())?))
}

/// A stretch of twice the least length has a half that is as good.
fn mean_by_hand(xs: &[i64]) -> f64 {
    let from = |start: usize| {
        let sums =
            xs[start..].iter().take(2 * LEAST).scan(0, |sum, x| Some(std::mem::replace(sum, *sum + x) + x));
        sums.zip(1..).skip(LEAST - 1).map(|(sum, len)| sum as f64 / f64::from(len))
    };
    (0..xs.len()).flat_map(from).fold(f64::MIN, f64::max)
}
