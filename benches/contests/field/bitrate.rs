//! One of 6 renditions for each of 1,000 segments of video. The buffer, in ticks of 10 ms, must never run dry.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

pub const QUALITY: [i32; 6] = [0, 92, 139, 182, 225, 266];
const PLAY: i32 = 200;
const FULL: i32 = 3000;
pub const FIRST: i32 = 600;

/// The ticks that it takes to fetch each segment in each rendition.
pub fn input(rng: &mut Rng) -> Vec<[i32; 6]> {
    let mut kbps = 2000.0_f64;
    let mut segment = || {
        kbps = (kbps * (0.8 + 0.41 * rng.unit())).clamp(400.0, 5000.0);
        [300.0, 750.0, 1200.0, 1850.0, 2850.0, 4300.0]
            .map(|rate| (rate * (0.9 + 0.2 * rng.unit()) * f64::from(PLAY) / kbps).ceil() as i32)
    };
    (0..1000).map(|_| segment()).collect()
}

#[inline]
pub fn drain((ticks, r): (&[i32; 6], usize), buffer: i32) -> i32 {
    if ticks[r] > buffer { -1 } else { (buffer - ticks[r] + PLAY).min(FULL) }
}

pub fn spec(ticks: &[[i32; 6]]) -> Result<f64, Error> {
    Ok(built!(optimize!(leftToRight(maxByAccumSum(|last, (_, now)| (now, worth(last, now)), 0,
        always(>= 0, drain, FIRST, labelling(ticks, 0..6)))), limits())?))
}

pub fn by_hand(ticks: &[[i32; 6]]) -> f64 {
    black_box(solve(ticks)).0.into()
}

pub fn worth(last: usize, now: usize) -> i32 {
    QUALITY[now] - (QUALITY[now] - QUALITY[last]).abs()
}

fn solve(ticks: &[[i32; 6]]) -> (i32, Vec<usize>) {
    const NONE: i32 = i32::MIN / 2;
    const B: usize = FULL as usize + 1;
    let after = |buffer: usize, took: i32| (buffer - took as usize + PLAY as usize).min(B - 1);
    // ahead[last][buffer] is the best worth from here on.
    let (mut ahead, mut here) = (vec![[0; B]; 6], vec![[0; B]; 6]);
    let mut pick = vec![[0u8; B]; ticks.len() * 6];
    for (t, ticks) in ticks.iter().enumerate().rev() {
        here.fill([NONE; B]);
        for now in 0..6 {
            let then: Vec<i32> = (0..B)
                .map(|b| if b < ticks[now] as usize { NONE } else { ahead[now][after(b, ticks[now])] })
                .collect();
            for last in 0..6 {
                let w = worth(last, now);
                for ((best, by), then) in here[last].iter_mut().zip(&mut pick[t * 6 + last]).zip(&then) {
                    if then + w > *best {
                        (*best, *by) = (then + w, now as u8)
                    }
                }
            }
        }
        std::mem::swap(&mut ahead, &mut here);
    }
    let (mut last, mut buffer) = (0, FIRST as usize);
    let plan = (0..ticks.len()).map(|t| {
        last = pick[t * 6 + last][buffer] as usize;
        buffer = after(buffer, ticks[t][last]);
        last
    });
    (ahead[0][FIRST as usize], plan.collect())
}
