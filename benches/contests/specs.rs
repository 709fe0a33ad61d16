//! The same problems as specs. Each builds the first optimal list, and gives the optimal score.

use super::contest::{Answer, Real, answer, limits};
use super::handwritten::FULL_SPEED;
use optlist::{Edit, Left, Limits, Mark, Right, Weight};
use optlist_runtime::tuning::{Accelerator, Methods, Tuning};
use optlist_suite::knapsack::Item;

fn run_or_reboot(speed: i64, day: Mark<&i64>) -> (i64, i64) {
    match day {
        Left(&load) => (speed * 9 / 10, load.min(speed)),
        Right(_) => (FULL_SPEED, 0),
    }
}

pub fn schedule(loads: &[i64]) -> Answer {
    answer(solve!(maxByAccumSum(run_or_reboot, 0, marking(loads))))
}

pub fn schedule_with_rest(loads: &[i64]) -> Answer {
    let streak = |day, streak: u32| if let Left(_) = day { streak + 1 } else { 0 };
    answer(solve!(maxByAccumSum(run_or_reboot, 0, always(<7, streak, 0, marking(loads)))))
}

pub fn segments(xs: &[i64]) -> Answer {
    answer(solve!(maxBySum(segs(xs))))
}

pub fn knapsack(items: &[Item], capacity: i64) -> Answer {
    knapsack_within(items, capacity, &limits())
}

pub fn knapsack_by_row(items: &[Item], capacity: i64) -> Answer {
    knapsack_within(
        items,
        capacity,
        &Tuning { methods: Methods::Forcing(Accelerator::Rows), ..Tuning::AUTOMATIC }.limits(),
    )
}

fn knapsack_within(items: &[Item], capacity: i64, limits: &Limits) -> Answer {
    answer(
        solve!(maxByMapSum(|a| a.value, always(<= capacity, |a, r| a.weight + r, 0, subsequences(items))), limits),
    )
}

pub fn knapsack_by_name(items: &[Item], capacity: i64) -> Answer {
    fn add_weight(item: &Item, total: i64) -> i64 {
        item.weight + total
    }
    answer(solve!(maxByMapSum(|a| a.value, always(<= capacity, add_weight, 0, subsequences(items)))))
}

pub fn knapsack_of_few(items: &[Item], capacity: i64, most: usize) -> Answer {
    answer(solve!(maxByMapSum(
        |a| a.value,
        always(<= most, length, always(<= capacity, sumOf(|a| a.weight), subsequences(items)))
    )))
}

/// The time includes building the table of previous matches.
pub fn lcs<W: Weight + Ord + Real + From<u8>>(xs: &[u8], ys: &[u8]) -> Answer {
    let matches_before = |letter: u8| {
        let latest = |latest: &mut i32, (place, &y): (i32, &u8)| {
            *latest = if y == letter { place } else { *latest };
            Some(*latest)
        };
        [-1].into_iter().chain((0..).zip(ys).scan(-1, latest)).collect::<Vec<i32>>()
    };
    let previous: Vec<Vec<i32>> = (0..=xs.iter().copied().max().unwrap_or(0)).map(matches_before).collect();
    let step = |&letter: &u8, place: isize| previous[usize::from(letter)][place as usize] as isize;
    answer(
        solve!(maxByLexico(maxByMapSum(|_| W::from(1), always(>=0, step, ys.len() as isize, subsequences(xs))))),
    )
}

pub fn edit_distance(xs: &[u8], ys: &[u8]) -> Answer {
    let cost = |edit| i32::from(!matches!(edit, Edit::Pair(x, y) if x == y));
    answer(solve!(minByMapSum(cost, alignments(xs, ys))))
}

pub fn tour(distances: &[Vec<i64>]) -> Answer {
    let stops = distances.len() - 1;
    let drive = |(from, visited): (usize, usize), to: usize| {
        let home = if visited + 1 == stops { distances[to][0] } else { 0 };
        ((to, visited + 1), distances[from][to] + home)
    };
    answer(solve!(minByAccumSum(drive, (0, 0), permutations(1..=stops))))
}
