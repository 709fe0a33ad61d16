//! Graphs that users build.

use super::contest::{Answer, Contest, Program, answer, contest};
use super::inputs::uniform;
use optlist::{Builder, Optima, Set, optimize};
use std::hint::black_box;

pub fn contests() -> Vec<Contest> {
    let by_loop: Program<Vec<Job>, i64> = ("one loop", |jobs| best_pay(jobs));
    vec![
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
            |(_, all)| answer(optimize!(maxByMapSum(|(_, pay)| i64::from(pay), among(all)))),
            ("one loop", |(jobs, _)| best_pay(jobs)),
        ),
    ]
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
    optimize!(generate(|g| timetables(g, jobs))).expect("the default limits are enough")
}

fn choose_jobs(jobs: &[Job]) -> Answer {
    answer(optimize!(maxByMapSum(|(_, pay)| i64::from(pay), generate(|g| timetables(g, jobs)))))
}

fn choose_jobs_mirrored(jobs: &[Job]) -> Answer {
    answer(optimize!(leftToRight(maxByMapSum(|(_, pay)| i64::from(pay), generate(|g| timetables(g, jobs))))))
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
