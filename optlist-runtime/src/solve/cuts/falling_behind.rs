//! The search under `cutCostsAtMost`, which is Killick, Fearnhead and Eckley's PELT.
//!
//! Let a block from `s` to `t` lose to the best at `t` by more than a cut can cost. Then any longer block
//! from `s` loses to its own part after `t`, once that part is long enough to be a block.

use super::best::{Bests, Blocks, Start, clearly_beats, finite};
use crate::element::Block;
use crate::error::{Fallible, Fault};
use crate::meter::Meter;
use crate::stage::score::Score;

/// A long list of starts changes little from one cut to the next, and is thinned less often.
const STARTS_PER_THINNING: usize = 16;

struct Hopeful<S> {
    start: Start<S>,
    /// Its offer to the latest cut.
    offer: Option<S>,
    /// It loses at every layer from this on.
    beaten_from: usize,
}

pub fn search<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    bests: &mut Bests<S>,
    cut_cost: S,
    meter: &mut Meter<'_>,
) -> Fallible {
    let (mut hopefuls, mut waiting) = (Vec::<Hopeful<S>>::new(), &blocks.cuts[..]);
    let (shortest, mut unthinned) = (blocks.graph.shortest(), 0);
    for &to in &blocks.cuts {
        while let [layer, ref later @ ..] = *waiting
            && to - layer >= shortest
        {
            if let Some(start) = bests.start(0, layer) {
                meter.push(&mut hopefuls, Hopeful { start, offer: None, beaten_from: usize::MAX })?;
            }
            waiting = later;
        }
        hopefuls.drain(
            ..hopefuls.iter().take_while(|hopeful| hopeful.start.layer < blocks.graph.earliest(to)).count(),
        );
        let mut best = None;
        for piece in hopefuls.chunks_mut(meter.allowance()) {
            best = make_offers(blocks, piece, to, best)?;
            meter.spend(piece.len())?;
        }
        let Some(best) = best else { continue };
        let leader =
            hopefuls.iter().find(|hopeful| hopeful.offer.is_some_and(|offer| !clearly_beats(best, offer)));
        bests.set(0, (leader.ok_or(Fault::Unsuited)?.start.layer, to), best, meter);
        unthinned += STARTS_PER_THINNING;
        if unthinned >= hopefuls.len() {
            unthinned = 0;
            hopefuls.retain_mut(|hopeful| {
                if hopeful.offer.is_some_and(|offer| is_too_far_behind(offer, best, cut_cost)) {
                    hopeful.beaten_from = hopeful.beaten_from.min(to + shortest);
                }
                hopeful.beaten_from > to + 1
            });
        }
    }
    Ok(())
}

/// Gives the best offer so far. A function of its own, so that its arguments are known not to alias.
#[inline(never)]
fn make_offers<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    hopefuls: &mut [Hopeful<S>],
    to: usize,
    mut best: Option<S>,
) -> Fallible<Option<S>> {
    for hopeful in hopefuls {
        hopeful.offer = blocks.offer(hopeful.start, to)?;
        if let Some(offer) = hopeful.offer {
            let rival = best.unwrap_or(offer);
            finite(offer)?.comparable(rival)?;
            best = Some(if offer.beats(rival) { offer } else { rival });
        }
    }
    Ok(best)
}

/// A weight cannot be subtracted, so the cost is added to whichever side it helps to close the gap.
#[inline(always)]
fn is_too_far_behind<S: Score>(offer: S, best: S, cut_cost: S) -> bool {
    let (best, offer) =
        if S::MAXIMISES { (Ok(best), offer.plus(cut_cost)) } else { (best.plus(cut_cost), Ok(offer)) };
    matches!((best, offer), (Ok(best), Ok(offer)) if clearly_beats(best, offer))
}
