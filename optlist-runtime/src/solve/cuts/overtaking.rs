//! The search under `monge`. Once a later start beats an earlier one, it does at every later cut. So the
//! starts lead in turn, each over one run of cuts, and a new one need only find where it takes the lead.

use super::best::{Bests, Blocks, clearly_beats, finite};
use crate::element::Block;
use crate::error::Fallible;
use crate::meter::Meter;
use crate::stage::score::Score;

#[derive(Clone, Copy)]
struct Start<S> {
    layer: usize,
    score: S,
    /// The place among the cuts from which it leads.
    leads_from: usize,
}

pub fn search<'a, T, S: Score, F: Fn(Block<'a, T>) -> Option<S>>(
    blocks: &Blocks<'_, 'a, T, F>,
    bests: &mut Bests<S>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let mut starts: Vec<Start<S>> = Vec::new();
    for row in bests.rows() {
        let (mut waiting, mut leader) = (&blocks.cuts[..], 0);
        starts.clear();
        for (place, &to) in blocks.cuts.iter().enumerate() {
            while let [layer, ref later @ ..] = *waiting
                && to - layer >= blocks.graph.shortest()
            {
                if let Some(score) = bests.source(row, layer) {
                    enter(blocks, (&mut starts, leader), Start { layer, score, leads_from: place }, meter)?;
                }
                waiting = later;
            }
            while starts.get(leader + 1).is_some_and(|next| next.leads_from <= place) {
                leader += 1;
            }
            if let Some(&start) = starts.get(leader)
                && let Some(score) = offer(blocks, start, to)?
            {
                bests.set(row, (start.layer, to), score, meter);
            }
            meter.spend(1)?;
        }
    }
    Ok(())
}

#[inline(always)]
fn offer<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    start: Start<S>,
    to: usize,
) -> Fallible<Option<S>> {
    let weight = if start.layer < blocks.graph.earliest(to) { None } else { blocks.weight(start.layer, to) };
    weight.map(|weight| finite(start.score.plus(weight)?)).transpose()
}

/// Puts a start behind those that it does not beat from the first, if it ever leads. A tie leaves the
/// earlier start in the lead, so every start that ties lies after the leader.
#[inline(always)]
fn enter<'a, T, S: Score>(
    blocks: &Blocks<'_, 'a, T, impl Fn(Block<'a, T>) -> Option<S>>,
    (starts, leader): (&mut Vec<Start<S>>, usize),
    mut new: Start<S>,
    meter: &mut Meter<'_>,
) -> Fallible {
    while let Some(&old) = starts[leader..].last() {
        let first = old.leads_from.max(new.leads_from);
        let overtaken = first_that_holds(
            first,
            blocks.cuts.len(),
            #[inline(always)]
            |place| {
                meter.spend(2)?;
                let to = blocks.cuts[place];
                let Some(held) = offer(blocks, old, to)? else { return Ok(true) };
                let Some(bid) = offer(blocks, new, to)? else { return Ok(false) };
                bid.comparable(held).map(|()| clearly_beats(bid, held))
            },
        )?;
        if overtaken > first {
            new.leads_from = overtaken;
            break;
        }
        starts.pop();
    }
    if new.leads_from < blocks.cuts.len() { meter.push(starts, new) } else { Ok(()) }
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
