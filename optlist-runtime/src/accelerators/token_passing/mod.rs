//! Token passing over a `trellis`, after Young, Russell and Thornton (CUED/F-INFENG/TR.38, 1989).
//!
//! A token is a label whose state holds the node too. Each is pushed along its node's moves, so no edge is ever stored,
//! and no node that the filters rule out is visited. The trace gives the numbers of the winning moves, and a last walk
//! from the start turns those into elements.

mod step;
mod table;

use crate::fault::{Fallible, Fault};
use crate::graph::trellis::Stepped;
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::solve::pass::Pass;
use crate::solve::solved::{Outcome, Solved};
use crate::solve::speller::best_lists;
use crate::stage::Stage;
use table::{Steps, Tokens};

pub fn solve<G: Stepped, St: Stage<G::Element>, const TOP: bool>(
    Pass { graph, stage, start, want, meter, .. }: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let (held, tokens) = (meter.held(), Tokens::new(&**graph, (*stage, start.clone()), *want));
    let Solved { scores, dag, table } = best_lists(&mut Steps(graph.steps()), tokens, *want, meter)?;
    meter.settle(held + dag.bytes());
    let dag = replay(&**graph, dag.reversed_if(true, meter)?, meter)?.reversed_if(true, meter)?;
    Ok(Solved { scores, dag, table })
}

/// All the walks into a fork are at one node, after one number of steps.
fn replay<G: Stepped>(trellis: &G, moves: Dag<u32>, meter: &mut Meter<'_>) -> Fallible<Dag<G::Element>> {
    let mut places = meter.filled(moves.forks(), (0, trellis.start().clone()))?;
    let mut elements = meter.with_capacity(moves.elements().len())?;
    for fork in 0..moves.forks() {
        for arc in moves.arcs(fork) {
            let (mut step, mut node) = places[fork].clone();
            for &number in moves.run(arc) {
                let (element, to) = trellis.moves(step)(&node).nth(number as usize).ok_or(Fault::Impure)?;
                elements.push(element);
                (step, node) = (step + 1, to);
                meter.spend(1 + number as usize)?;
            }
            if let Some(target) = moves.target(arc) {
                places[target] = (step, node);
            }
        }
    }
    meter.free(places);
    let mut in_order = elements.iter().copied();
    let dag = moves.filter_map(|_| in_order.next(), meter);
    meter.free(elements);
    dag
}
