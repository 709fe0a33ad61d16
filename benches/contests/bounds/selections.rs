//! Selections under limits too large for any table, against HiGHS.

use super::milp::{Row, maximum};
use super::mknap::{self, Problem};
use crate::contests::contest::{Answer, Contest, answer, contest};
use crate::contests::inputs::{data_folder, uniform};
use optlist::optimize;
use std::ops::RangeInclusive;

const OPTIONS: usize = 6;

#[derive(Clone, Copy)]
pub struct Load {
    value: u64,
    weight: u64,
    volume: u64,
}

/// The loads, and the room for their weight and for their volume.
pub type Hold = (Vec<Load>, u64);
/// The coins, and the totals that will do.
pub type Purse = (Vec<u64>, RangeInclusive<u64>);

pub fn contests() -> Vec<Contest> {
    let mut contests = seeded(1);
    if let Some(folder) = data_folder() {
        let text = optlist_suite::text::read(folder.join("mknap/mknap1.txt")).expect("a text file");
        let ours = |problems: &Vec<Problem>| {
            let answers = problems.iter().map(|problem| answer(mknap::solve(problem)));
            answers.fold((0.0, None), |(total, _), (score, stats)| (total + score, stats))
        };
        let theirs = |problems: &Vec<Problem>| problems.iter().map(petersen_by_highs).sum::<f64>();
        contests.push(contest("mknap1, all seven", mknap::parse(&text), ours, ("HiGHS", theirs)));
    }
    contests
}

pub fn seeded(seed: u64) -> Vec<Contest> {
    let coins = |count: usize| uniform(seed, count, 1..=100_000_000_u64);
    let (few, many) = (coins(36), coins(200));
    let (short, pair) = (few.iter().sum::<u64>() - few[17], many[40] + many[150]);
    vec![
        contest(
            "two capacities",
            (loads(seed, 60), 400_000),
            pack,
            ("HiGHS", |hold| hold_by_highs(hold, Vec::new())),
        ),
        contest("menus", (loads(seed, 80 * OPTIONS), 3_500_000), order, ("HiGHS", menus_by_highs)),
        contest("coins, in a window", (few, short - 273..=short + 272), pay, ("HiGHS", coins_by_highs)),
        contest("coins, exactly", (many, pair..=pair), pay, ("HiGHS", coins_by_highs)),
    ]
}

fn loads(seed: u64, count: usize) -> Vec<Load> {
    let numbers = uniform(seed, 3 * count, 10_000..=100_000);
    numbers.chunks(3).map(|load| Load { value: load[0], weight: load[1], volume: load[2] }).collect()
}

fn pack((loads, room): &Hold) -> Answer {
    answer(optimize!(maxByMapSum(|load| load.value,
        always(<= *room, sumOf(|load| load.weight),
            always(<= *room, sumOf(|load| load.volume), subsequences(loads))))))
}

fn order((loads, room): &Hold) -> Answer {
    answer(optimize!(maxByMapSum(|load| load.value,
        always(<= *room, sumOf(|load| load.weight),
            always(<= *room, sumOf(|load| load.volume), choices(loads.chunks(OPTIONS)))))))
}

fn pay((coins, totals): &Purse) -> Answer {
    answer(optimize!(minByMapSum(|_| 1, constraint(totals, sumOf(|coin| coin), subsequences(coins)))))
}

fn hold_by_highs((loads, room): &Hold, mut rows: Vec<Row>) -> f64 {
    let column = |part: fn(&Load) -> u64| loads.iter().map(|load| part(load) as f64).collect::<Vec<f64>>();
    rows.extend(
        [column(|load| load.weight), column(|load| load.volume)].map(|row| (row, 0.0..=*room as f64)),
    );
    maximum(&column(|load| load.value), &rows)
}

fn menus_by_highs(hold: &Hold) -> f64 {
    let count = hold.0.len();
    let one_of =
        |menu: usize| ((0..count).map(|load| f64::from(load / OPTIONS == menu)).collect(), 1.0..=1.0);
    hold_by_highs(hold, (0..count / OPTIONS).map(one_of).collect())
}

fn coins_by_highs((coins, totals): &Purse) -> f64 {
    let row =
        (coins.iter().map(|&coin| coin as f64).collect(), *totals.start() as f64..=*totals.end() as f64);
    -maximum(&vec![-1.0; coins.len()], &[row])
}

fn petersen_by_highs(problem: &Problem) -> f64 {
    let row = |(weights, &capacity): (&Vec<u32>, &u32)| {
        (weights.iter().map(|&weight| weight.into()).collect(), 0.0..=capacity.into())
    };
    let best = maximum(
        &problem.profits,
        &problem.weights.iter().zip(&problem.capacities).map(row).collect::<Vec<Row>>(),
    );
    assert!((best - problem.optimum).abs() < 1e-3);
    best
}
