//! Bellman and Ford's search, for where the innermost sum leaves cycles and an outer one may gain.

use super::search_graph::{SearchGraph, Trimmed};
use super::space::Space;
use crate::fault::{Fallible, Fault};
use crate::graph::moves::{GOAL, SOURCE};
use crate::meter::Meter;
use crate::stage::score::Score;
use std::iter::successors;

/// The best walk to a place so far, and its last step.
#[derive(Clone, Copy)]
struct Best<W> {
    score: W,
    from: u32,
    by: u32,
    is_waiting: bool,
}

/// The best walks, or one of them. All the space's places are below `places`, and lead to the goal.
pub fn search<W: Score>(
    space: &mut dyn Space<W>,
    places: usize,
    with_ties: bool,
    meter: &mut Meter<'_>,
) -> Fallible<Trimmed> {
    let (best, mut graph, mut steps) = (correct(space, places, meter)?, SearchGraph::default(), Vec::new());
    for (place, here) in (0..).zip(&best).filter(|&(place, _)| place != GOAL) {
        let Some(here) = here else { continue };
        space.steps(place, &mut steps, meter)?;
        for step in &steps {
            let Some(there) = best[step.to as usize] else { continue };
            let is_chosen = (there.from, there.by) == (place, step.by);
            if is_chosen || with_ties && here.score.plus(step.weight)?.ties(there.score) {
                graph.add(place, step.by, step.to, meter)?;
                if here.score.absorbs(step.weight, there.score) {
                    graph.note_absorbed(meter)?;
                }
            }
        }
    }
    graph.trim(meter)
}

/// Passes on each score that has improved, in rounds, until none does.
fn correct<W: Score>(
    space: &mut dyn Space<W>,
    places: usize,
    meter: &mut Meter<'_>,
) -> Fallible<Vec<Option<Best<W>>>> {
    let (mut steps, mut waiting, mut visits) = (Vec::new(), meter.copy(&[SOURCE])?, 0_usize);
    let mut best = meter.filled(places, None)?;
    best[SOURCE as usize] = Some(Best { score: W::ZERO, from: SOURCE, by: 0, is_waiting: true });
    while !waiting.is_empty() {
        let round = std::mem::take(&mut waiting);
        for &from in round.iter().filter(|&&place| place != GOAL) {
            visits += 1;
            if visits % places == 0 && comes_by_cycle(&best, from) {
                return Err(Fault::Cycle);
            }
            let Some(Best { score, is_waiting, .. }) = &mut best[from as usize] else { continue };
            *is_waiting = false;
            let score = *score;
            space.steps(from, &mut steps, meter)?;
            for step in &steps {
                let blame = |fault: Fault| if comes_by_cycle(&best, from) { Fault::Cycle } else { fault };
                let (score, old) = (score.plus(step.weight).map_err(blame)?, best[step.to as usize]);
                score.comparable(old.map_or(score, |old| old.score))?;
                if old.is_none_or(|old| score.beats(old.score)) {
                    best[step.to as usize] = Some(Best { score, from, by: step.by, is_waiting: true });
                    if !old.is_some_and(|old| old.is_waiting) {
                        meter.push(&mut waiting, step.to)?;
                    }
                }
            }
        }
        meter.free(round);
    }
    Ok(best)
}

/// The last steps of the best walks form a cycle only if it gains.
fn comes_by_cycle<W: Copy>(best: &[Option<Best<W>>], place: u32) -> bool {
    let back = successors(Some(place), |&place| best[place as usize].map(|best| best.from));
    back.take(best.len()).all(|place| place != SOURCE)
}
