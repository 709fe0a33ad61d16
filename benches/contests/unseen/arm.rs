//! One of 16 poses of a robot arm at each of 20,000 waypoints, so that the largest move of its joints is least.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

const POSES: usize = 16;

/// The angles of three joints.
type Pose = [f32; 3];

pub fn input(rng: &mut Rng) -> Vec<[Pose; POSES]> {
    (0..20_000).map(|_| [(); POSES].map(|()| [(); 3].map(|()| 3.0 * rng.unit() as f32))).collect()
}

pub fn spec(poses: &[[Pose; POSES]]) -> Result<f64, Error> {
    let step = |later: Option<usize>, (at, pose): (usize, usize)| {
        (Some(pose), later.map_or(0.0, |later| jump(poses[at][pose], poses[at + 1][later])))
    };
    Ok(built!(optimize!(minByAccumMax(step, None, labelling(0..poses.len(), 0..POSES)), limits())?))
}

pub fn by_hand(poses: &[[Pose; POSES]]) -> f64 {
    black_box(solve(poses)).0.into()
}

fn jump(from: Pose, to: Pose) -> f32 {
    (from[0] - to[0]).abs() + (from[1] - to[1]).abs() + (from[2] - to[2]).abs()
}

fn solve(poses: &[[Pose; POSES]]) -> (f32, Vec<usize>) {
    let mut worst = [0.0_f32; POSES];
    let mut came = vec![[0_u8; POSES]; poses.len()];
    for (pair, came) in poses.windows(2).zip(&mut came[1..]) {
        worst = std::array::from_fn(|to| {
            let mut best = (f32::INFINITY, 0);
            for (from, &worst) in worst.iter().enumerate() {
                let worst = worst.max(jump(pair[0][from], pair[1][to]));
                if worst < best.0 {
                    best = (worst, from);
                }
            }
            came[to] = best.1 as u8;
            best.0
        });
    }
    let (least, mut pose) = worst.into_iter().zip(0..).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let mut chosen = vec![0; poses.len()];
    for (chosen, came) in chosen.iter_mut().zip(&came).rev() {
        *chosen = pose;
        pose = came[pose].into();
    }
    (least, chosen)
}
