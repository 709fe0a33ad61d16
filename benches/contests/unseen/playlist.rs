//! One of 12 tracks for each of 180 slots of a 12-hour mix, in keys that blend, for the best chart places.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

#[derive(Clone, Copy)]
pub struct Track {
    key: u8,
    seconds: usize,
    place: u32,
}

/// Each slot's tracks, and the length of the mix in seconds.
type Mix = (Vec<Vec<Track>>, usize);

/// The seconds by which a mix may fall short.
const SLACK: usize = 10;

pub fn input(rng: &mut Rng) -> Mix {
    let mut track = || Track {
        key: rng.below(24) as u8,
        seconds: rng.int(150, 360) as usize,
        place: rng.int(1, 500) as u32,
    };
    ((0..180).map(|_| (0..12).map(|_| track()).collect()).collect(), 12 * 3600)
}

/// Keys blend if they are at most a step apart on the circle of fifths, in either mode.
fn blends(from: u8, to: u8) -> bool {
    matches!((from / 2).abs_diff(to / 2), 0 | 1 | 11)
}

pub fn spec((slots, length): &Mix) -> Result<f64, Error> {
    let follow = |track: &Track, (last, _): (Option<u8>, bool)| {
        (Some(track.key), last.is_none_or(|last| blends(last, track.key)))
    };
    Ok(built!(optimize!(
        leftToRight(minByMapSum(
            |track| track.place,
            always(
                |state| state.1,
                follow,
                (None, true),
                constraint(length - SLACK..=*length, sumOf(|track| track.seconds), choices(slots))
            )
        )),
        limits()
    )?))
}

pub fn by_hand((slots, length): &Mix) -> f64 {
    black_box(solve(slots, *length)).map_or(f64::NAN, |best| f64::from(best.0))
}

fn solve(slots: &[Vec<Track>], length: usize) -> Option<(i32, Vec<Track>)> {
    const NONE: i32 = i32::MAX / 2;
    // The shortest and longest that the first slots can run.
    let mut spans = vec![(0, 0)];
    for (i, slot) in slots.iter().enumerate() {
        let seconds = slot.iter().map(|track| track.seconds);
        spans.push((spans[i].0 + seconds.clone().min()?, spans[i].1 + seconds.max()?));
    }
    let all = spans[slots.len()];
    // The times at which each slot can start, in a mix of the right length.
    let window = |&(short, long): &(usize, usize)| {
        short.max((length - SLACK).saturating_sub(all.1 - long))
            ..(long + 1).min((length + 1).saturating_sub(all.0 - short))
    };
    let windows: Vec<_> = spans.iter().map(window).collect();
    // The least sum for each slot, track of the slot before, and time in the window.
    let mut least = vec![vec![vec![0; windows[0].len()]]];
    let follows = |i: usize, from: usize, track: &Track| i == 0 || blends(slots[i - 1][from].key, track.key);
    for (i, slot) in slots.iter().enumerate() {
        let (before, after) = (&windows[i], &windows[i + 1]);
        let row = |track: &Track| {
            let mut row = vec![NONE; after.len()];
            let start = after.start.max(before.start + track.seconds);
            let end = after.end.min(before.end + track.seconds);
            if start < end {
                let cells = &mut row[start - after.start..end - after.start];
                let olds = least[i].iter().enumerate().filter(|&(from, _)| follows(i, from, track));
                for (n, (_, old)) in olds.enumerate() {
                    let pairs = cells.iter_mut().zip(&old[start - track.seconds - before.start..]);
                    if n == 0 {
                        pairs.for_each(|(cell, &old)| *cell = old + track.place as i32);
                    } else {
                        pairs.for_each(|(cell, &old)| *cell = (*cell).min(old + track.place as i32));
                    }
                }
            }
            row
        };
        least.push(slot.iter().map(row).collect());
    }
    let ends = least[slots.len()].iter().enumerate();
    let ends = ends.flat_map(|(pick, row)| {
        row.iter().zip(windows[slots.len()].clone()).map(move |(&sum, time)| (sum, pick, time))
    });
    let (best, mut pick, mut time) = ends.min().filter(|end| end.0 < NONE)?;
    let (mut sum, mut mix) = (best, Vec::with_capacity(slots.len()));
    for (i, slot) in slots.iter().enumerate().rev() {
        let track = slot[pick];
        (sum, time) = (sum - track.place as i32, time - track.seconds);
        pick = (0..least[i].len())
            .find(|&from| follows(i, from, &track) && least[i][from][time - windows[i].start] == sum)?;
        mix.push(track);
    }
    mix.reverse();
    Some((best, mix))
}
