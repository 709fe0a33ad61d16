//! Finds the best of the edges into a node under a stage with states, so long as the node has only one.

use super::merge::Register;
use super::trace::Leaders;
use crate::fault::{Fallible, Reason};
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::slots::cold;
use crate::stage::Stage;
use crate::stage::relaxation::Relaxation;
use crate::stage::score::Score;
use crate::table::Patch;
use std::hint::select_unpredictable;

/// Fills a patch. A function of its own, so that its slices are known not to alias.
#[inline(never)]
pub fn fill<G: Graph, St: Stage<G::Element>>(
    (graph, patch): (&G, Patch),
    stage: &St,
    registers: &mut [Register<St::Score>],
    states: &mut [St::State],
    trace: &mut Leaders,
    meter: &mut Meter<'_>,
) -> Fallible {
    let states = &mut states[..registers.len()];
    for layer in patch.layers {
        for node in patch.places.clone().map(|place| Node::at(layer, place)) {
            let (mut only, mut best, mut leader) = (None, St::Score::ZERO, 0);
            graph.numbered_edges(
                node,
                #[inline(always)]
                |position, edge| {
                    let source = graph.register(edge.from);
                    let Register { score, is_live } = registers[source];
                    let relaxation = Relaxation::new(stage, edge.element).filter(|_| is_live || !St::FILTERS);
                    let Some(mut relaxation) = relaxation else { return Ok(()) };
                    let Some((state, candidate)) = relaxation.extend(&states[source], score)? else {
                        return Ok(());
                    };
                    if if St::FILTERS { only.is_none() } else { position == 0 } {
                        (only, best, leader) = (Some(state), candidate, position);
                        return Ok(());
                    }
                    Reason::SeveralStates.unless(only.as_ref().is_none_or(|only| *only == state))?;
                    candidate.comparable(best)?;
                    let is_better = candidate.beats(best);
                    if !is_better & !best.beats(candidate) {
                        cold();
                        trace.add_tie(position as u32, meter)?;
                    }
                    leader = select_unpredictable(is_better, position, leader);
                    best = select_unpredictable(is_better, candidate, best);
                    Ok(())
                },
            )?;
            registers[graph.register(node)] = Register { score: best, is_live: only.is_some() };
            if let Some(state) = only {
                states[graph.register(node)] = state;
            }
            trace.end_node(leader as u32, meter)?;
            meter.spend(graph.positions(node))?;
        }
    }
    Ok(())
}
