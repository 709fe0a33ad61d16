//! The search under `longerFailsToo` alone: ever longer blocks, until one fails.

use super::best::{Bests, Blocks, Start, clearly_beats, finite};
use crate::element::Block;
use crate::fault::Fallible;
use crate::input::Direction;
use crate::meter::Meter;
use crate::stage::score::Score;
use std::hint::select_unpredictable;

/// Starts that are out of reach are cleared away so many at a time.
const STALE_STARTS: usize = 256;

pub fn search<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    bests: &mut Bests<S>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let (mut starts, mut stale, mut waiting) = (Vec::<Start<S>>::new(), 0, &blocks.cuts[..]);
    for &to in &blocks.cuts {
        while let [layer, ref later @ ..] = *waiting
            && to - layer >= blocks.graph.shortest()
        {
            bests.start(0, layer).map_or(Ok(()), |start| meter.push(&mut starts, start))?;
            waiting = later;
        }
        while starts.get(stale).is_some_and(|start| start.layer < blocks.graph.earliest(to)) {
            stale += 1;
        }
        let (mut leader, mut unseen) = (None, starts.len());
        while unseen > stale {
            let piece = &starts[stale.max(unseen.saturating_sub(meter.allowance()))..unseen];
            // Each direction has its own loop, in which one end of the block stays put.
            let passed = match blocks.graph.direction() {
                Direction::LeftToRight => scan::<_, _, true>(blocks, piece, to, &mut leader),
                Direction::RightToLeft => scan::<_, _, false>(blocks, piece, to, &mut leader),
            }?;
            unseen -= passed;
            if passed < piece.len() {
                stale = unseen;
            }
            meter.spend(1 + passed)?;
        }
        if let Some((from, score)) = leader {
            bests.set(0, (from, to), finite(score)?, meter);
        }
        if stale >= STALE_STARTS.max(starts.len() / 2) {
            starts.drain(..std::mem::take(&mut stale));
        }
    }
    Ok(())
}

/// Gives how many of the latest starts pass. `leader` is the earliest layer that ties the best candidate, or
/// nearly, with that offer.
#[inline(never)]
fn scan<'a, T, S: Score, const FORWARD: bool>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    starts: &[Start<S>],
    to: usize,
    leader: &mut Option<(usize, S)>,
) -> Fallible<usize> {
    let direction = if FORWARD { Direction::LeftToRight } else { Direction::RightToLeft };
    // With the first candidate made apart, what the user's closures read each time is read once.
    let [ref earlier @ .., latest] = *starts else { return Ok(0) };
    let Some(candidate) = blocks.offer_going(direction, latest, to)? else { return Ok(0) };
    let (mut lead, mut passed) =
        (challenge(leader.unwrap_or((latest.layer, candidate)), (latest.layer, candidate))?, 1);
    for &start in earlier.iter().rev() {
        let Some(candidate) = blocks.offer_going(direction, start, to)? else { break };
        (lead, passed) = (challenge(lead, (start.layer, candidate))?, passed + 1);
    }
    *leader = Some(lead);
    Ok(passed)
}

#[inline(always)]
fn challenge<S: Score>((leader, best): (usize, S), (layer, candidate): (usize, S)) -> Fallible<(usize, S)> {
    candidate.comparable(best)?;
    let leader = select_unpredictable(clearly_beats(best, candidate), leader, layer);
    Ok((leader, select_unpredictable(candidate.beats(best), candidate, best)))
}
