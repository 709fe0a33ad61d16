//! Runs a plan over `permutations` with one node for each layer, as promises and beams need.

use super::placing::{Bits, Placing};
use crate::fault::index;
use crate::graph::chain::{Chain, Picks};
use crate::graph::permutations::Permutations;
use crate::input::Direction;
use crate::meter::Meter;
use crate::solve::pass::Pass;
use crate::solve::plan::Plan;
use crate::solve::solved::{Outcome, Solved};
use crate::stage::Stage;
use crate::stats::TableKind;
use crate::want::Want;

/// A set of so many words is kept in the state itself.
const INLINE_WORDS: usize = 3;

/// `plan` is for the choices.
pub fn solve<X: Copy, St: Stage<X>, const TOP: bool>(
    plan: &impl Plan<Chain<Picks>>,
    pass: &mut Pass<'_, '_, Permutations<X>, St, TOP>,
) -> Outcome<Permutations<X>, St> {
    match pass.graph.items().len().div_ceil(64) {
        ..=INLINE_WORDS => solve_with(plan, pass, [0; INLINE_WORDS]),
        words => solve_with(plan, pass, vec![0; words].into_boxed_slice()),
    }
}

fn solve_with<X: Copy, St: Stage<X>, const TOP: bool>(
    plan: &impl Plan<Chain<Picks>>,
    Pass { graph, stage, want, meter, .. }: &mut Pass<'_, '_, Permutations<X>, St, TOP>,
    none: impl Bits,
) -> Outcome<Permutations<X>, St> {
    let items = graph.items();
    let stage = &Placing::new(*stage, items, none, meter)?;
    let Some(start) = stage.start() else { return Ok(Solved::nothing(TableKind::Hashed)) };
    let graph = &mut Chain { options: Picks(index(items.len())?), direction: Direction::LeftToRight };
    let Solved { scores, dag, table } =
        plan.solve(&mut Pass::<_, _, TOP>::new(graph, (stage, &start), *want, meter))?;
    let spell = |meter: &mut Meter<'_>| dag.filter_map(|pick| Some(items[pick as usize]), meter);
    // One list is no longer than the input, and `anytime` must hand it over whenever a limit is met.
    let dag = if *want == Want::OneList { Meter::unlimited(spell) } else { spell(meter)? };
    Ok(Solved { scores, dag, table })
}
