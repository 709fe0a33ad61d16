//! Graphs that users build.

use super::contest::{Answer, Contest, Program, answer, contest};
use super::inputs::uniform;
use optlist::{Builder, Optima, Set};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::black_box;

pub fn contests() -> Vec<Contest> {
    let by_loop: Program<Vec<Job>, i64> = ("one loop", |jobs| best_pay(jobs));
    let by_dijkstra: Program<Town, u32> = ("Dijkstra", Town::cross);
    vec![
        contest("grid, three steps straight", Town::new(141), cross, by_dijkstra),
        contest("grid, three steps straight, left to right", Town::new(141), cross_mirrored, by_dijkstra),
        contest("grid, three steps straight, floats", Town::new(141), cross_in_floats, by_dijkstra),
        contest("grid, within a time", Town::new(100), cross_in_time, ("label setting", Town::cross_in_time)),
        contest("jobs by generate", jobs(1_000_000), |jobs| choose_jobs(jobs), by_loop),
        contest(
            "jobs by generate, left to right",
            jobs(1_000_000),
            |jobs| choose_jobs_mirrored(jobs),
            by_loop,
        ),
        contest(
            "jobs by among",
            (jobs(1_000_000), every_timetable(&jobs(1_000_000))),
            |(_, all)| answer(solve!(maxByMapSum(|(_, pay)| i64::from(pay), among(all)))),
            ("one loop", |(jobs, _)| best_pay(jobs)),
        ),
    ]
}

/// A square of blocks, each with a cost to enter, to be crossed from corner to corner.
struct Town {
    side: usize,
    costs: Vec<u32>,
}

/// A heading, counted clockwise from east, and the cost of the block entered.
type Stride = (u8, u32);

impl Town {
    fn new(side: usize) -> Self {
        Self { side, costs: uniform(1, side * side, 1..=9) }
    }

    fn beside(&self, block: usize, heading: u8) -> Option<usize> {
        let (row, column) = (block / self.side, block % self.side);
        match heading {
            0 if column + 1 < self.side => Some(block + 1),
            1 if row + 1 < self.side => Some(block + self.side),
            2 if column > 0 => Some(block - 1),
            3 if row > 0 => Some(block - self.side),
            _ => None,
        }
    }

    fn strides(&self, block: usize) -> impl Iterator<Item = (Stride, usize)> {
        (0..4)
            .filter_map(move |heading| self.beside(block, heading).map(|to| ((heading, self.costs[to]), to)))
    }

    fn is_far_corner(&self, block: usize) -> bool {
        block + 1 == self.costs.len()
    }

    /// Dijkstra's search over an array of blocks, headings and runs, which keeps every tie.
    fn cross(&self) -> u32 {
        let places = self.costs.len() * 16;
        let (mut best, mut ways) = (vec![u32::MAX; places], vec![Vec::new(); places]);
        let mut open = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((so_far, place))) = open.pop() {
            if so_far > best[place] {
                continue;
            }
            for ((heading, cost), block) in self.strides(place / 16) {
                let (_, run) = straight((heading, cost), (place as u8 / 4 % 4, place as u8 % 4));
                if run > LONGEST_RUN {
                    continue;
                }
                let (next, total) = (block * 16 + usize::from(heading * 4 + run), so_far + cost);
                if total < best[next] {
                    best[next] = total;
                    ways[next].clear();
                    open.push(Reverse((total, next)));
                }
                if total == best[next] {
                    ways[next].push(place);
                }
            }
        }
        black_box(ways);
        best[places - 16..].iter().copied().fold(u32::MAX, u32::min)
    }

    /// A cheap block is mostly slow.
    fn minutes(&self, block: usize) -> u32 {
        100 - 10 * self.costs[block] + self.costs[block * 7 % self.costs.len()] * 5
    }

    fn deadline(&self) -> u32 {
        self.side as u32 * 130
    }

    /// A label goes on only if it is the quickest to its block so far, and can still arrive in time.
    fn cross_in_time(&self) -> u32 {
        let (blocks, last) = (self.costs.len(), self.costs.len() - 1);
        let (mut to_go, mut open) = (vec![u32::MAX; blocks], BinaryHeap::from([Reverse((0, last))]));
        while let Some(Reverse((minutes, block))) = open.pop() {
            if minutes < to_go[block] {
                to_go[block] = minutes;
                let before = minutes + self.minutes(block);
                open.extend(self.strides(block).map(|(_, from)| Reverse((before, from))));
            }
        }
        let (mut quickest, mut earlier) = (vec![u32::MAX; blocks], Vec::new());
        let mut open = BinaryHeap::from([Reverse((0, 0, 0, 0))]);
        while let Some(Reverse((so_far, minutes, block, before))) = open.pop() {
            if minutes >= quickest[block] {
                continue;
            }
            quickest[block] = minutes;
            earlier.push((block, before));
            if block == last {
                black_box(earlier);
                return so_far;
            }
            for ((_, cost), to) in self.strides(block) {
                let minutes = minutes + self.minutes(to);
                if minutes < quickest[to] && minutes + to_go[to] <= self.deadline() {
                    open.push(Reverse((so_far + cost, minutes, to, earlier.len() - 1)));
                }
            }
        }
        u32::MAX
    }
}

const LONGEST_RUN: u8 = 3;

/// The heading, and the steps taken on it. Turning back counts as too many.
fn straight((heading, _): Stride, (last, run): (u8, u8)) -> (u8, u8) {
    let run = if run > 0 && heading == last ^ 2 {
        LONGEST_RUN + 1
    } else if heading == last {
        run + 1
    } else {
        1
    };
    (heading, run)
}

fn cross(town: &Town) -> Answer {
    answer(solve!(minByMapSum(
        |(_, cost)| cost,
        always(
            |&(_, run)| run <= LONGEST_RUN,
            straight,
            (0, 0),
            paths(0, |&block| town.strides(block), |&block| town.is_far_corner(block))
        )
    )))
}

fn cross_in_time(town: &Town) -> Answer {
    let strides = |&block: &usize| town.strides(block).map(|((_, cost), to)| ((cost, town.minutes(to)), to));
    answer(solve!(minByMapSum(
        |(cost, _)| cost,
        always(
            <= town.deadline(),
            sumOf(|(_, minutes)| minutes),
            paths(0, strides, |&block| town.is_far_corner(block))
        )
    )))
}

fn cross_mirrored(town: &Town) -> Answer {
    answer(solve!(leftToRight(minByMapSum(
        |(_, cost)| cost,
        always(
            |&(_, run)| run <= LONGEST_RUN,
            straight,
            (0, 0),
            paths(0, |&block| town.strides(block), |&block| town.is_far_corner(block))
        )
    ))))
}

fn cross_in_floats(town: &Town) -> Answer {
    answer(solve!(minByMapSum(
        |(_, cost)| f64::from(cost),
        always(
            |&(_, run)| run <= LONGEST_RUN,
            straight,
            (0, 0),
            paths(0, |&block| town.strides(block), |&block| town.is_far_corner(block))
        )
    )))
}

#[derive(Clone, Copy)]
struct Job {
    start: u32,
    end: u32,
    pay: i32,
}

/// In order of their ends.
fn jobs(count: usize) -> Vec<Job> {
    let terms = uniform(1, count, 1..=200).into_iter().zip(uniform(2, count, 1..=1000));
    (200..).step_by(5).zip(terms).map(|(end, (length, pay))| Job { start: end - length, end, pay }).collect()
}

fn done_before(jobs: &[Job], job: &Job) -> usize {
    jobs.partition_point(|earlier| earlier.end <= job.start)
}

/// The sets of jobs that do not overlap, as their numbers and pay.
fn timetables(g: &Builder<(u32, i32)>, jobs: &[Job]) -> Set {
    let mut sets = vec![g.nil()];
    for (number, job) in jobs.iter().enumerate() {
        let with_it = g.extend((number as u32, job.pay), sets[done_before(jobs, job)]);
        sets.push(g.union(sets[number], with_it));
    }
    sets[jobs.len()]
}

fn every_timetable(jobs: &[Job]) -> Optima<(u32, i32)> {
    solve!(generate(|g| timetables(g, jobs))).expect("the default limits are enough")
}

fn choose_jobs(jobs: &[Job]) -> Answer {
    answer(solve!(maxByMapSum(|(_, pay)| i64::from(pay), generate(|g| timetables(g, jobs)))))
}

fn choose_jobs_mirrored(jobs: &[Job]) -> Answer {
    answer(solve!(leftToRight(maxByMapSum(|(_, pay)| i64::from(pay), generate(|g| timetables(g, jobs))))))
}

/// Weighted interval scheduling, with one timetable traced back.
fn best_pay(jobs: &[Job]) -> i64 {
    let mut best = vec![0; jobs.len() + 1];
    for (number, job) in jobs.iter().enumerate() {
        best[number + 1] = best[number].max(best[done_before(jobs, job)] + i64::from(job.pay));
    }
    let (mut taken, mut left) = (Vec::new(), jobs.len());
    while left > 0 {
        left -= 1;
        if best[left + 1] > best[left] {
            taken.push(left);
            left = done_before(jobs, &jobs[left]);
        }
    }
    black_box(taken);
    best[jobs.len()]
}
