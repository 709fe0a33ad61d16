//! The lexicographic objectives, as a pass over the winners' graph.
//!
//! Each element has one best continuation, found from the end back, so a position in the graph
//! names a whole tail.

pub mod annotate;
mod ranks;
mod tails;

use crate::fault::{Fallible, Fault};
use crate::meter::Meter;
use crate::optima::dag::Dag;
use ranks::{Heads, Tail};
use std::cmp::Ordering;
use std::mem::needs_drop;
use tails::{EMPTY, Tails};

/// How a lexicographic objective chooses.
#[derive(Clone, Copy)]
pub struct Preference {
    /// `Greater` to maximise.
    pub better: Ordering,
    /// Whether lists with equal keys are equal, so that one stands for all.
    pub keep_one: bool,
}

/// The lists whose keys are best in slice order.
pub fn best<X: Copy, K: PartialOrd>(
    dag: &Dag<X>,
    key: impl Fn(X) -> K,
    preference: Preference,
    meter: &mut Meter<'_>,
) -> Fallible<Dag<X>> {
    let held = meter.held();
    // What a key holds on the heap cannot be measured, so such a key is made anew for each comparison.
    let (elements, is_kept, mut keys) = (dag.elements(), !needs_drop::<K>(), Vec::new());
    meter.reserve(&mut keys, if is_kept { elements.len() } else { 0 })?;
    meter.expect_slow_work();
    for &element in elements {
        let key = key(element);
        key.partial_cmp(&key).ok_or(Fault::NotANumber)?;
        keys.extend(is_kept.then_some(key));
        meter.spend(1)?;
    }
    let heads = |a: Tail, b: Tail| match is_kept {
        true => keys[a as usize].partial_cmp(&keys[b as usize]),
        false => key(elements[a as usize]).partial_cmp(&key(elements[b as usize])),
    };
    let is_best = best_arcs(dag, &heads, preference, meter)?;
    let winners = dag.restrict(|fork| dag.arcs(fork).filter(|&arc| is_best[arc]), meter)?;
    meter.settle(held + winners.bytes());
    Ok(winners)
}

/// Whether each arc starts a best tail from its fork.
fn best_arcs<X>(
    dag: &Dag<X>,
    heads: &Heads<'_>,
    preference: Preference,
    meter: &mut Meter<'_>,
) -> Fallible<Vec<bool>> {
    let mut tails = Tails::new(dag.elements().len(), heads, meter)?;
    let mut best_tails = meter.filled(dag.forks(), EMPTY)?;
    let mut is_best = meter.filled(dag.arcs(dag.forks() - 1).end, false)?;
    for fork in (0..dag.forks()).rev() {
        let mut leader = dag.arcs(fork).start;
        for arc in dag.arcs(fork) {
            let mut tail = dag.target(arc).map_or(EMPTY, |target| best_tails[target]);
            if let Some(last) = dag.span(arc).last() {
                tails.link(last as Tail, tail);
                tail = dag.span(arc).start as Tail;
            }
            let order = if arc == leader {
                preference.better
            } else {
                tails.compare(tail, best_tails[fork], meter)?
            };
            if order == preference.better {
                is_best[leader..arc].fill(false);
                (leader, best_tails[fork]) = (arc, tail);
            }
            is_best[arc] = order == preference.better || order.is_eq() && !preference.keep_one;
            meter.spend(1)?;
        }
    }
    meter.free(best_tails);
    tails.free(meter);
    Ok(is_best)
}
