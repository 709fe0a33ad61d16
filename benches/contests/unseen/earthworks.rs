//! A road's height at 2,000 stations, for the least cut and fill. Its grade is limited, and changes by steps.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const HEIGHTS: i32 = 200;
const STEEPEST: i32 = 4;
const BEND: i32 = 25;
/// The road starts and finishes level, at this height.
const ENDS: i32 = 100;

pub fn input(rng: &mut Rng) -> Vec<i32> {
    let (mut height, mut slope) = (0.0, 0.0);
    let ground = |_| {
        slope = 0.8 * slope + 6.0 * (rng.unit() - 0.5);
        height = 0.98 * height + slope;
        ENDS + height as i32
    };
    (0..2000).map(ground).collect()
}

pub fn spec(ground: &[i32]) -> Result<f64, Error> {
    let next = |&(height, grade): &(i32, i32), &ground: &i32| {
        (grade - 1..=grade + 1)
            .filter(move |&to| to.abs() <= STEEPEST && (0..HEIGHTS).contains(&(height + to)))
            .map(move |to| ((height + to, ground, to != grade), (height + to, to)))
    };
    Ok(built!(optimize!(
        leftToRight(minByMapSum(
            |(height, ground, bends)| earth(height, ground) + if bends { BEND } else { 0 },
            trellis(ground, (ENDS, 0), next, |&node| node == (ENDS, 0))
        )),
        limits()
    )?))
}

pub fn by_hand(ground: &[i32]) -> f64 {
    black_box(solve(ground)).0.into()
}

fn earth(height: i32, ground: i32) -> i32 {
    let depth = (height - ground).abs();
    depth * (depth + if height < ground { 12 } else { 8 })
}

fn solve(ground: &[i32]) -> (i32, Vec<i32>) {
    const NONE: i32 = i32::MAX / 2;
    const NODES: usize = (HEIGHTS * (2 * STEEPEST + 1)) as usize;
    let at = |height: i32, grade: i32| (height * (2 * STEEPEST + 1) + grade + STEEPEST) as usize;
    let (mut cost, mut next) = (vec![NONE; NODES], vec![NONE; NODES]);
    let mut came = vec![0_i8; ground.len() * NODES];
    cost[at(ENDS, 0)] = 0;
    for (&ground, came) in ground.iter().zip(came.chunks_mut(NODES)) {
        for height in 0..HEIGHTS {
            let moved = earth(height, ground);
            for grade in -STEEPEST..STEEPEST + 1 {
                let mut best = (NONE, 0);
                if (0..HEIGHTS).contains(&(height - grade)) {
                    best = (cost[at(height - grade, grade)], grade);
                    for last in [grade - 1, grade + 1] {
                        if last.abs() <= STEEPEST && cost[at(height - grade, last)] + BEND < best.0 {
                            best = (cost[at(height - grade, last)] + BEND, last);
                        }
                    }
                }
                next[at(height, grade)] = (best.0 + moved).min(NONE);
                came[at(height, grade)] = best.1 as i8;
            }
        }
        std::mem::swap(&mut cost, &mut next);
    }
    let (mut height, mut grade, mut heights) = (ENDS, 0, vec![0; ground.len()]);
    for (i, came) in came.chunks(NODES).enumerate().rev() {
        heights[i] = height;
        (height, grade) = (height - grade, came[at(height, grade)].into());
    }
    (cost[at(ENDS, 0)], heights)
}
