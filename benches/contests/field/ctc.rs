//! Forced alignment of 400 labels to 3,000 frames of log-probabilities. Symbol 0 is the blank.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

type Frame = [f32; 32];

pub fn input(rng: &mut Rng) -> (Vec<Frame>, Vec<usize>) {
    let mut ext = vec![0];
    (0..400).for_each(|_| ext.extend([1 + rng.below(31), 0]));
    let frame = |t: usize| {
        let mut frame: Frame = std::array::from_fn(|_| -3.0 - 6.0 * rng.unit() as f32);
        frame[ext[t * ext.len() / 3000]] = -rng.unit() as f32;
        frame
    };
    ((0..3000).map(frame).collect(), ext)
}

pub fn spec((frames, ext): &(Vec<Frame>, Vec<usize>)) -> Result<f64, Error> {
    let next = |&(t, s): &(usize, usize)| {
        (s..(s + 3).min(ext.len()))
            .filter(move |&to| t < frames.len() && (to < s + 2 || ext[to] != ext[s]))
            .map(move |to| ((t, to), (t + 1, to)))
    };
    Ok(built!(optimize!(
        leftToRight(maxByMapSum(
            |(t, s)| frames[t][ext[s]],
            paths((0, 0), next, |&(t, s)| t == frames.len() && s + 2 >= ext.len())
        )),
        limits()
    )?))
}

pub fn by_trellis((frames, ext): &(Vec<Frame>, Vec<usize>)) -> Result<f64, Error> {
    Ok(built!(optimize!(
        leftToRight(maxByMapSum(
            |(frame, s)| frame[ext[s]],
            trellis(
                frames,
                0_usize,
                |&s, frame| (s..(s + 3).min(ext.len()))
                    .filter(move |&to| to < s + 2 || ext[to] != ext[s])
                    .map(move |to| ((frame, to), to)),
                |&s| s + 2 >= ext.len()
            )
        )),
        limits()
    )?))
}

pub fn by_hand((frames, ext): &(Vec<Frame>, Vec<usize>)) -> f64 {
    black_box(solve(frames, ext)).0.into()
}

fn solve(frames: &[Frame], ext: &[usize]) -> (f32, Vec<usize>) {
    let n = ext.len();
    let skips: Vec<bool> = (0..n).map(|s| s >= 2 && ext[s] != ext[s - 2]).collect();
    let mut back = vec![0u8; frames.len() * n];
    let (mut cur, mut next) = (vec![f32::NEG_INFINITY; n], vec![0.0; n]);
    cur[0] = 0.0;
    for (frame, back) in frames.iter().zip(back.chunks_mut(n)) {
        for s in 0..n {
            let (mut best, mut by) = (cur[s], 0);
            if s >= 1 && cur[s - 1] > best {
                (best, by) = (cur[s - 1], 1)
            }
            if skips[s] && cur[s - 2] > best {
                (best, by) = (cur[s - 2], 2)
            }
            (next[s], back[s]) = (best + frame[ext[s]], by);
        }
        std::mem::swap(&mut cur, &mut next);
    }
    let mut s = if cur[n - 1] > cur[n - 2] { n - 1 } else { n - 2 };
    let (score, mut path) = (cur[s], vec![0; frames.len()]);
    for t in (0..frames.len()).rev() {
        path[t] = s;
        s -= back[t * n + s] as usize;
    }
    (score, path)
}
