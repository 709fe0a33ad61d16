//! Selections under limits too large for any table, against HiGHS.

use super::milp::{Row, maximum};
use super::mknap::{self, Problem};
use crate::contests::contest::{Answer, Contest, answer};
use crate::contests::inputs::{data_folder, uniform};
use std::ops::RangeInclusive;
use std::rc::Rc;

const OPTIONS: usize = 6;

#[derive(Clone, Copy)]
struct Load {
    value: u64,
    weight: u64,
    volume: u64,
}

/// The loads, and the room for their weight and for their volume.
type Hold = (Vec<Load>, u64);
/// The coins, and the totals that will do.
type Purse = (Vec<u64>, RangeInclusive<u64>);

pub fn contests() -> Vec<Contest> {
    let mut contests = seeded(1);
    if let Some(folder) = data_folder() {
        let text = optlist_suite::text::read(folder.join("mknap/mknap1.txt")).expect("a text file");
        let ours = |problems: &Vec<Problem>| {
            let answers = problems.iter().map(|problem| answer(mknap::solve(problem)));
            answers.fold((0.0, None), |(total, _), (score, stats)| (total + score, stats))
        };
        let theirs = |problems: &Vec<Problem>| problems.iter().map(petersen_by_highs).sum::<Option<f64>>();
        contests.push(against_highs("mknap1, all seven", mknap::parse(&text), ours, theirs));
    }
    contests
}

fn seeded(seed: u64) -> Vec<Contest> {
    let coins = |count: usize| uniform(seed, count, 1..=100_000_000_u64);
    let (few, many) = (coins(36), coins(200));
    let (short, pair) = (few.iter().sum::<u64>() - few[17], many[40] + many[150]);
    vec![
        against_highs("two capacities", (loads(seed, 60), 400_000), pack, |hold| {
            hold_by_highs(hold, Vec::new())
        }),
        against_highs("menus", (loads(seed, 80 * OPTIONS), 3_500_000), order, menus_by_highs),
        against_highs("coins, in a window", (few, short - 273..=short + 272), pay, coins_by_highs),
        against_highs("coins, exactly", (many, pair..=pair), pay, coins_by_highs),
    ]
}

fn against_highs<I: 'static>(
    name: &str,
    input: I,
    ours: fn(&I) -> Answer,
    theirs: fn(&I) -> Option<f64>,
) -> Contest {
    let input = Rc::new(input);
    let same_input = Rc::clone(&input);
    Contest {
        name: name.to_owned(),
        ours: Box::new(move || ours(&input)),
        rivals: vec![("HiGHS", Box::new(move || theirs(&same_input)))],
    }
}

fn loads(seed: u64, count: usize) -> Vec<Load> {
    let numbers = uniform(seed, 3 * count, 10_000..=100_000);
    numbers.chunks(3).map(|load| Load { value: load[0], weight: load[1], volume: load[2] }).collect()
}

fn pack((loads, room): &Hold) -> Answer {
    answer(solve!(maxByMapSum(|load| load.value,
        always(<= *room, sumOf(|load| load.weight),
            always(<= *room, sumOf(|load| load.volume), subsequences(loads))))))
}

fn order((loads, room): &Hold) -> Answer {
    answer(solve!(maxByMapSum(|load| load.value,
        always(<= *room, sumOf(|load| load.weight),
            always(<= *room, sumOf(|load| load.volume), choices(loads.chunks(OPTIONS)))))))
}

fn pay((coins, totals): &Purse) -> Answer {
    answer(solve!(minByMapSum(|_| 1, constraint(totals, sumOf(|coin| coin), subsequences(coins)))))
}

fn hold_by_highs((loads, room): &Hold, mut rows: Vec<Row>) -> Option<f64> {
    let column = |part: fn(&Load) -> u64| loads.iter().map(|load| part(load) as f64).collect::<Vec<f64>>();
    rows.extend(
        [column(|load| load.weight), column(|load| load.volume)].map(|row| (row, 0.0..=*room as f64)),
    );
    maximum(&column(|load| load.value), &rows)
}

fn menus_by_highs(hold: &Hold) -> Option<f64> {
    let count = hold.0.len();
    let one_of =
        |menu: usize| ((0..count).map(|load| f64::from(load / OPTIONS == menu)).collect(), 1.0..=1.0);
    hold_by_highs(hold, (0..count / OPTIONS).map(one_of).collect())
}

fn coins_by_highs((coins, totals): &Purse) -> Option<f64> {
    let row =
        (coins.iter().map(|&coin| coin as f64).collect(), *totals.start() as f64..=*totals.end() as f64);
    maximum(&vec![-1.0; coins.len()], &[row]).map(|most| -most)
}

fn petersen_by_highs(problem: &Problem) -> Option<f64> {
    let row = |(weights, &capacity): (&Vec<u32>, &u32)| {
        (weights.iter().map(|&weight| weight.into()).collect(), 0.0..=capacity.into())
    };
    let best = maximum(
        &problem.profits,
        &problem.weights.iter().zip(&problem.capacities).map(row).collect::<Vec<Row>>(),
    );
    best.inspect(|best| assert!((best - problem.optimum).abs() < 1e-3))
}
