//! The best five frames or fewer, 20 seconds apart or more, from 10 to 30 in each of 20,000 videos.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

/// Its second, and its appeal.
type Frame = (u32, f64);

const MOST: usize = 5;
const APART: u32 = 20;

pub fn input(rng: &mut Rng) -> Vec<Vec<Frame>> {
    let video = |_| {
        let mut second = 0;
        let frames = 0..rng.int(10, 30);
        let frame = |_| {
            second += rng.int(1, 20) as u32;
            (second, rng.unit())
        };
        frames.map(frame).collect()
    };
    (0..20_000).map(video).collect()
}

pub fn spec(videos: &[Vec<Frame>]) -> Result<f64, Error> {
    let spaced = |&(second, _): &Frame, (last, _): (Option<u32>, bool)| {
        (Some(second), last.is_none_or(|last| second - last >= APART))
    };
    let mut appeal = 0.0;
    for frames in videos {
        appeal += built!(optimize!(
            leftToRight(maxByMapSum(|frame| frame.1,
                always(|state| state.1, spaced, (None, true),
                    always(<= MOST, length, subsequences(frames))))),
            limits()
        )?);
    }
    Ok(appeal)
}

pub fn by_hand(videos: &[Vec<Frame>]) -> f64 {
    videos.iter().map(|frames| black_box(solve(frames)).0).sum()
}

fn solve(frames: &[Frame]) -> (f64, Vec<Frame>) {
    // For the first so many frames: the most appeal within each count, and how many may go before the last.
    let mut best = Vec::with_capacity(frames.len() + 1);
    best.push(([0.0; MOST + 1], 0));
    let mut before = 0;
    for (i, &(second, appeal)) in frames.iter().enumerate() {
        while second - frames[before].0 >= APART {
            before += 1;
        }
        let mut row = best[i].0;
        for (cell, earlier) in row[1..].iter_mut().zip(best[before].0) {
            *cell = if earlier + appeal > *cell { earlier + appeal } else { *cell };
        }
        best.push((row, before));
    }
    let (mut end, mut chosen) = (frames.len(), Vec::with_capacity(MOST));
    while end > 0 && chosen.len() < MOST {
        let room = MOST - chosen.len();
        if best[end].0[room] == best[end - 1].0[room] {
            end -= 1;
        } else {
            chosen.push(frames[end - 1]);
            end = best[end].1;
        }
    }
    chosen.reverse();
    (best[frames.len()].0[MOST], chosen)
}
