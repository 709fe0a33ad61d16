//! The search under `monge` for a row whose starts are all known. The best start of the middle cut parts
//! the starts of the cuts before it from those of the cuts after.

use super::best::{Bests, Blocks, Start, finite};
use crate::element::Block;
use crate::fault::Fallible;
use crate::input::Direction;
use crate::meter::Meter;
use crate::stage::score::Score;

pub fn search<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    (bests, row): (&mut Bests<S>, usize),
    meter: &mut Meter<'_>,
) -> Fallible {
    let mut starts = meter.with_capacity(blocks.cuts.len())?;
    meter.each(&blocks.cuts, |&layer| starts.extend(bests.start(row, layer)))?;
    let unneeded = if bests.rows().last() == Some(row) { blocks.cuts.len().saturating_sub(1) } else { 0 };
    halve(blocks, (&blocks.cuts[unneeded..], &starts), (bests, row), meter)?;
    meter.free(starts);
    Ok(())
}

fn halve<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    (mut cuts, mut starts): (&[usize], &[Start<S>]),
    (bests, row): (&mut Bests<S>, usize),
    meter: &mut Meter<'_>,
) -> Fallible {
    while let (before, &[to, ref after @ ..]) = cuts.split_at(cuts.len() / 2) {
        let (latest, earliest) = (to.checked_sub(blocks.graph.shortest()), blocks.graph.earliest(to));
        let in_time = count_while(starts, |start| Some(start.layer) <= latest);
        let (mut leader, mut done) = (None, count_while(&starts[..in_time], |start| start.layer < earliest));
        while done < in_time {
            let piece = &starts[done..in_time.min(done + meter.allowance())];
            leader = match blocks.graph.direction() {
                way @ Direction::LeftToRight => lead(blocks, (piece, done), (way, to), leader),
                way @ Direction::RightToLeft => lead(blocks, (piece, done), (way, to), leader),
            }?;
            meter.spend(piece.len())?;
            done += piece.len();
        }
        if let Some((place, score)) = leader {
            bests.set(row, (starts[place].layer, to), score, meter);
        }
        let parting = leader.map_or(in_time, |(place, _)| place);
        if !before.is_empty() {
            halve(blocks, (before, &starts[..starts.len().min(parting + 1)]), (bests, row), meter)?;
        }
        (cuts, starts) = (after, &starts[parting..]);
    }
    Ok(())
}

/// `partition_point`, where the answer is mostly at one end.
#[inline(always)]
fn count_while<T>(items: &[T], holds: impl Fn(&T) -> bool) -> usize {
    match items {
        [.., last] if holds(last) => items.len(),
        [first, ..] if holds(first) => items.partition_point(holds),
        _ => 0,
    }
}

/// The place and the candidate of the first start that no later one beats.
#[inline(always)]
fn lead<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    (starts, first_place): (&[Start<S>], usize),
    (direction, to): (Direction, usize),
    leader: Option<(usize, S)>,
) -> Fallible<Option<(usize, S)>> {
    // With the first candidate made apart, what the user's closures read each time is read once.
    let mut starts = (first_place..).zip(starts);
    let (place, candidate) = loop {
        let Some((place, &start)) = starts.next() else { return Ok(leader) };
        if let Some(candidate) = blocks.offer_going(direction, start, to)? {
            break (place, finite(candidate)?);
        }
    };
    candidate.comparable(leader.map_or(candidate, |(_, best)| best))?;
    let (mut first, mut best) =
        leader.filter(|&(_, best)| !candidate.beats(best)).unwrap_or((place, candidate));
    for (place, &start) in starts {
        let Some(candidate) = blocks.offer_going(direction, start, to)? else { continue };
        finite(candidate)?.comparable(best)?;
        if candidate.beats(best) {
            (first, best) = (place, candidate);
        }
    }
    Ok(Some((first, best)))
}
