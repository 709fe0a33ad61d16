//! Runs a plan over `permutations` with one node for each layer, as promises and beams need.

use super::fused::Fused;
use super::pass::Pass;
use super::plan::Plan;
use super::solved::{Outcome, Solved};
use crate::error::index;
use crate::graph::chain::{Chain, Picks};
use crate::graph::permutations::Permutations;
use crate::input::Direction;
use crate::stage::Stage;
use crate::stage::placing::{Bits, Placing};
use crate::stats::TableKind;

/// A set of so many words is kept in the state itself.
const INLINE_WORDS: usize = 3;

/// `P` is the plan for the choices.
pub struct Placed<P>(pub P);

impl<X: Copy, P: Plan<Chain<Picks>>> Plan<Permutations<X>> for Placed<P> {
    const PRUNES: bool = true;
    const STOPS_SHORT: bool = P::STOPS_SHORT;

    fn is_pareto(&self) -> bool {
        self.0.is_pareto()
    }

    fn solve<St: Fused<X>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, Permutations<X>, St, TOP>,
    ) -> Outcome<Permutations<X>, St> {
        match pass.graph.items().len().div_ceil(64) {
            ..=INLINE_WORDS => solve(&self.0, pass, [0; INLINE_WORDS]),
            words => solve(&self.0, pass, vec![0; words].into_boxed_slice()),
        }
    }
}

fn solve<X: Copy, St: Fused<X>, const TOP: bool>(
    plan: &impl Plan<Chain<Picks>>,
    Pass { graph, stage, want, meter, .. }: &mut Pass<'_, '_, Permutations<X>, St, TOP>,
    none: impl Bits,
) -> Outcome<Permutations<X>, St> {
    let items = graph.items();
    let stage = &Placing::new(*stage, items, none, meter)?;
    let Some(start) = stage.start() else { return Ok(Solved::nothing(TableKind::Hashed)) };
    let graph = &mut Chain { options: Picks(index(items.len())?), direction: Direction::LeftToRight };
    let Solved { scores, dag, table } =
        plan.solve(&mut Pass::<_, _, TOP> { graph, stage, start, want: *want, meter, is_rerouted: false })?;
    meter.despite_limits(|meter| dag.filter_map(|pick| Some(items[pick as usize]), meter)).map(|dag| Solved {
        scores,
        dag,
        table,
    })
}
