//! The graph of `paths`, written out.

use crate::fault::{Fallible, Fault};
use crate::interned::Interned;
use crate::meter::Meter;
use std::hash::Hash;

pub struct Junction<X> {
    pub is_end: bool,
    pub moves: Vec<(X, usize)>,
}

/// The nodes, from the start on, with only the moves that lead on to an end. Fails if those can go round.
pub fn junctions<X, N: Eq + Hash, Moves: IntoIterator<Item = (X, N)>>(
    start: N,
    next: impl Fn(&N) -> Moves,
    is_end: impl Fn(&N) -> bool,
    meter: &mut Meter<'_>,
) -> Fallible<Vec<Junction<X>>> {
    let (mut nodes, mut all) = (Interned::new(), Vec::new());
    nodes.number(start, meter)?;
    while all.len() < nodes.len() {
        let node = nodes.get(all.len() as u32);
        let mut junction = Junction { is_end: is_end(node), moves: Vec::new() };
        for (element, to) in next(node) {
            let to = nodes.number(to, meter)? as usize;
            meter.push(&mut junction.moves, (element, to))?;
            meter.spend(1)?;
        }
        meter.push(&mut all, junction)?;
    }
    let leads_to_end =
        least_set(&all, |node, set| node.is_end || node.moves.iter().any(|&(_, to)| set[to]), meter)?;
    all.iter_mut().for_each(|node| node.moves.retain(|&(_, to)| leads_to_end[to]));
    let must_stop = least_set(&all, |node, set| node.moves.iter().all(|&(_, to)| set[to]), meter)?;
    if must_stop[0] { Ok(all) } else { Err(Fault::Cycle) }
}

/// Adds nodes that `belong`, until there are no more.
fn least_set<X>(
    all: &[Junction<X>],
    belongs: impl Fn(&Junction<X>, &[bool]) -> bool,
    meter: &mut Meter<'_>,
) -> Fallible<Vec<bool>> {
    let (mut set, mut has_grown) = (meter.filled(all.len(), false)?, true);
    while std::mem::take(&mut has_grown) {
        meter.each(all.iter().enumerate().rev(), |(number, node)| {
            if !set[number] && belongs(node, &set) {
                (set[number], has_grown) = (true, true);
            }
        })?;
    }
    Ok(set)
}
