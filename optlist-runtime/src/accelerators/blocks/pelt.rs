//! The search under `cutCostsAtMost`, which is Killick, Fearnhead and Eckley's PELT.
//!
//! Let a block from `s` to `t` lose to the best at `t` by more than a cut can cost. Then any longer block
//! from `s` loses to its own part after `t`, once that part is long enough to be a block.

use super::best::{Bests, Blocks, Start, clearly_beats, finite};
use crate::element::Block;
use crate::fault::{Fallible, Fault};
use crate::meter::Meter;
use crate::stage::score::Score;

/// A long list of starts changes little from one cut to the next, and is thinned less often.
const STARTS_PER_THINNING: usize = 16;

struct Contender<S> {
    start: Start<S>,
    /// Its candidate to the latest cut.
    candidate: Option<S>,
    /// It loses at every layer from this on.
    beaten_from: usize,
}

pub fn search<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    bests: &mut Bests<S>,
    cut_cost: S,
    meter: &mut Meter<'_>,
) -> Fallible {
    let (mut contenders, mut waiting) = (Vec::<Contender<S>>::new(), &blocks.cuts[..]);
    let (shortest, mut unthinned) = (blocks.graph.shortest(), 0);
    for &to in &blocks.cuts {
        while let [layer, ref later @ ..] = *waiting
            && to - layer >= shortest
        {
            if let Some(start) = bests.start(0, layer) {
                meter.push(&mut contenders, Contender { start, candidate: None, beaten_from: usize::MAX })?;
            }
            waiting = later;
        }
        contenders.drain(
            ..contenders
                .iter()
                .take_while(|contender| contender.start.layer < blocks.graph.earliest(to))
                .count(),
        );
        let mut best = None;
        for piece in contenders.chunks_mut(meter.allowance()) {
            best = make_offers(blocks, piece, to, best)?;
            meter.spend(piece.len())?;
        }
        let Some(best) = best else { continue };
        let leader = contenders
            .iter()
            .find(|contender| contender.candidate.is_some_and(|candidate| !clearly_beats(best, candidate)));
        bests.set(0, (leader.ok_or(Fault::Impure)?.start.layer, to), best, meter);
        unthinned += STARTS_PER_THINNING;
        if unthinned >= contenders.len() {
            unthinned = 0;
            contenders.retain_mut(|contender| {
                if contender.candidate.is_some_and(|candidate| is_too_far_behind(candidate, best, cut_cost)) {
                    contender.beaten_from = contender.beaten_from.min(to + shortest);
                }
                contender.beaten_from > to + 1
            });
        }
    }
    Ok(())
}

/// Gives the best candidate so far. A function of its own, so that its arguments are known not to alias.
#[inline(never)]
fn make_offers<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    contenders: &mut [Contender<S>],
    to: usize,
    mut best: Option<S>,
) -> Fallible<Option<S>> {
    for contender in contenders {
        contender.candidate = blocks.candidate(contender.start, to)?;
        if let Some(candidate) = contender.candidate {
            let rival = best.unwrap_or(candidate);
            finite(candidate)?.comparable(rival)?;
            best = Some(if candidate.beats(rival) { candidate } else { rival });
        }
    }
    Ok(best)
}

/// A weight cannot be subtracted, so the cost is added to whichever side it helps to close the gap.
#[inline(always)]
fn is_too_far_behind<S: Score>(candidate: S, best: S, cut_cost: S) -> bool {
    let (best, candidate) = if S::MAXIMISES {
        (Ok(best), candidate.plus(cut_cost))
    } else {
        (best.plus(cut_cost), Ok(candidate))
    };
    matches!((best, candidate), (Ok(best), Ok(candidate)) if clearly_beats(best, candidate))
}
