//! The string and fret for each note of 20,000 guitar phrases of 8 to 24 notes, for the least work.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

/// A string and a fret.
type Stop = (u8, u8);

/// The open strings, as MIDI notes.
const TUNING: [u8; 6] = [40, 45, 50, 55, 59, 64];
const FRETS: u8 = 19;

pub fn input(rng: &mut Rng) -> Vec<Vec<u8>> {
    let phrase = |_| {
        let mut pitch = rng.int(48, 72);
        let notes = 0..rng.int(8, 24);
        let note = |_| {
            pitch = (pitch + rng.int(-5, 5)).clamp(40, 81);
            pitch as u8
        };
        notes.map(note).collect()
    };
    (0..20_000).map(phrase).collect()
}

fn stops(pitch: u8) -> impl Iterator<Item = Stop> {
    (0..).zip(TUNING).filter_map(move |(string, open)| {
        Some((string, pitch.checked_sub(open).filter(|&fret| fret <= FRETS)?))
    })
}

/// High frets are awkward, and so are shifts along the neck and across it.
fn work(from: Option<Stop>, to: Stop) -> u32 {
    let shift = |from: Stop| u32::from(from.1.abs_diff(to.1)).pow(2) + 3 * u32::from(from.0.abs_diff(to.0));
    u32::from(to.1 / 4) + from.map_or(0, shift)
}

pub fn spec(phrases: &[Vec<u8>]) -> Result<f64, Error> {
    let step = |from: Option<Stop>, to: Stop| (Some(to), work(from, to));
    let mut total = 0.0;
    for phrase in phrases {
        let menus = phrase.iter().map(|&pitch| stops(pitch));
        total += built!(optimize!(leftToRight(minByAccumSum(step, None, choices(menus))), limits())?);
    }
    Ok(total)
}

pub fn by_hand(phrases: &[Vec<u8>]) -> f64 {
    phrases.iter().map(|phrase| f64::from(black_box(solve(phrase)).0)).sum()
}

fn solve(phrase: &[u8]) -> (u32, Vec<Stop>) {
    // Each note's stops in turn, with the least work up to there and the cell that it came from.
    let mut cells: Vec<(Option<Stop>, u32, usize)> = Vec::with_capacity(1 + TUNING.len() * phrase.len());
    cells.push((None, 0, 0));
    let mut last = 0..1;
    for &pitch in phrase {
        for to in stops(pitch) {
            let ways =
                cells[last.clone()].iter().zip(last.clone()).map(|(cell, i)| (cell.1 + work(cell.0, to), i));
            let (least, from) = ways.min_by_key(|way| way.0).unwrap();
            cells.push((Some(to), least, from));
        }
        last = last.end..cells.len();
    }
    let mut at = last.min_by_key(|&i| cells[i].1).unwrap();
    let (least, mut fingering) = (cells[at].1, Vec::with_capacity(phrase.len()));
    while let (Some(stop), _, from) = cells[at] {
        fingering.push(stop);
        at = from;
    }
    fingering.reverse();
    (least, fingering)
}
