//! The search under `monge` for a row that feeds itself. Once a later start beats an earlier one, it does
//! at every later cut. So the starts lead in turn, and a new one need only find where it takes the lead.

use super::best::{Bests, Blocks, Start, finite};
use crate::element::Block;
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::stage::score::Score;

#[derive(Clone, Copy)]
struct Turn<S> {
    start: Start<S>,
    /// The place among the cuts from which it leads.
    leads_from: usize,
}

pub fn search<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    (bests, row): (&mut Bests<S>, usize),
    meter: &mut Meter<'_>,
) -> Fallible {
    let (mut turns, mut current, mut waiting) = (Vec::new(), 0, &blocks.cuts[..]);
    for (place, &to) in blocks.cuts.iter().enumerate() {
        while let [layer, ref later @ ..] = *waiting
            && to - layer >= blocks.graph.shortest()
        {
            if let Some(start) = bests.start(row, layer) {
                enter(blocks, (&mut turns, current), Turn { start, leads_from: place }, meter)?;
            }
            waiting = later;
        }
        while turns.get(current + 1).is_some_and(|next| next.leads_from <= place) {
            current += 1;
        }
        if let Some(&Turn { start, .. }) = turns.get(current)
            && let Some(score) = candidate(blocks, start, to)?
        {
            bests.set(row, (start.layer, to), score, meter);
        }
        meter.spend(1)?;
    }
    Ok(())
}

#[inline(always)]
fn candidate<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    start: Start<S>,
    to: usize,
) -> Fallible<Option<S>> {
    if start.layer < blocks.graph.earliest(to) {
        Ok(None)
    } else {
        blocks.candidate(start, to)?.map(finite).transpose()
    }
}

/// Puts a start behind those that it does not beat from the first, if it ever leads. A tie leaves the
/// earlier start in the lead, so every start that ties lies after the leader.
#[inline(always)]
fn enter<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    (turns, current): (&mut Vec<Turn<S>>, usize),
    mut new: Turn<S>,
    meter: &mut Meter<'_>,
) -> Fallible {
    while let Some(&old) = turns[current..].last() {
        let first = old.leads_from.max(new.leads_from);
        let overtaken = first_that_holds(
            first,
            blocks.cuts.len(),
            #[inline(always)]
            |place| {
                meter.spend(2)?;
                let to = blocks.cuts[place];
                let Some(held) = candidate(blocks, old.start, to)? else { return Ok(true) };
                let Some(challenger) = candidate(blocks, new.start, to)? else { return Ok(false) };
                challenger.comparable(held).map(|()| challenger.beats(held))
            },
        )?;
        if overtaken > first {
            new.leads_from = overtaken;
            break;
        }
        turns.pop();
    }
    if new.leads_from < blocks.cuts.len() { meter.push(turns, new) } else { Ok(()) }
}

/// The answer is mostly near `low`, so the steps double until one is past it. `high` if there is none.
#[inline(always)]
fn first_that_holds(
    mut low: usize,
    mut high: usize,
    mut holds: impl FnMut(usize) -> Fallible<bool>,
) -> Fallible<usize> {
    let first = low;
    while low < high {
        let probe = low + ((low - first).saturating_sub(1)).min((high - low) / 2);
        if holds(probe)? { high = probe } else { low = probe + 1 }
    }
    Ok(low)
}
