//! The tables that a plan may name, each with its check of the data.

use super::fused::Fused;
use super::pass::Pass;
use super::plan::Plan;
use super::solved::Outcome;
use super::{bounded, grids, knapsack, promised, rows};
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::graph::grid::Lattice;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::store::maybe::Bare;
use crate::table::{Patience, numbered, one_cell};
use crate::want::Want;
use std::mem::needs_drop;

/// With more states than this, a promise is trusted to save more than a dense table does.
const MOST_STATES_BEFORE_PROMISES: usize = 1 << 12;

fn suited(is_suited: bool) -> Fallible {
    if is_suited { Ok(()) } else { Err(Fault::Unsuited) }
}

/// For a pass in which no node has two states.
pub struct OneCell;

impl<G: Graph> Plan<G> for OneCell {
    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        let may_hold_states = !needs_drop::<St::State>() && pass.meter.tuning().allows(TableKind::OneCell);
        suited(!pass.ranks() && (St::FOLDS == 0 || may_hold_states))?;
        pass.with(one_cell::OneCell::new(pass.stage, pass.start.clone()))
    }
}

/// For a pass over a grid.
pub struct Tiled;

impl<G: Lattice> Plan<G> for Tiled {
    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        suited(pass.meter.tuning().allows(TableKind::Tiled))?;
        grids::solve(pass)
    }
}

/// For any pass whose states come back.
pub struct Numbered;

impl<G: Graph> Plan<G> for Numbered {
    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        suited(pass.meter.tuning().allows(TableKind::Small))?;
        let is_promised = St::LESS_IS_BETTER && !pass.ranks() || St::HAS_HOPE && !St::WEIGHS_ALONE;
        let (start, most) =
            (pass.start.clone(), if is_promised { MOST_STATES_BEFORE_PROMISES } else { usize::MAX });
        let outcome = if const { St::Score::RESERVED.is_some() } {
            let table = numbered::Numbered::<_, _, Bare<_>>::new(pass.stage, start, most, pass.meter);
            table.and_then(|table| pass.with_scores(table))
        } else {
            let table = numbered::Numbered::<_, _, Option<_>>::new(pass.stage, start, most, pass.meter);
            table.and_then(|table| pass.with_scores(table))
        };
        match outcome {
            // It keeps every state ever met, where a sparse table keeps only the live ones.
            Err(Fault::Memory) if pass.want == Want::Score => Err(Fault::Unsuited),
            outcome => outcome,
        }
    }
}

/// For any pass.
pub struct Hashed;

impl<G: Graph> Plan<G> for Hashed {
    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        pass.sparse(Patience::ENDLESS)
    }
}

/// For a pass whose folds are all sums under sections or ranges.
pub struct VectorRow;

impl<G: Graph> Plan<G> for VectorRow {
    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        rows::solve(pass)
    }
}

/// For one sum under a limit on another, where each layer is a choice of two.
pub struct Frontier;

impl<G: Graph> Plan<G> for Frontier {
    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        suited(!pass.ranks() && pass.meter.tuning().allows(TableKind::Frontier))?;
        let outcome = knapsack::solve(pass.graph, pass.stage, pass.want, pass.meter);
        if const { knapsack::is_one_float::<St::Score>() } {
            pass.unless_short_of_memory(outcome)
        } else {
            outcome
        }
    }
}

/// For a pass with a limit on a sum, over a graph that can be read before it is swept.
pub struct Bounded;

impl<G: Graph> Plan<G> for Bounded {
    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        bounded::solve::<G, St, TOP, false>(pass)
    }
}

/// The same, where the folds are all such sums.
pub struct BoundedSums;

impl<G: Graph> Plan<G> for BoundedSums {
    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        bounded::solve::<G, St, TOP, true>(pass)
    }
}

/// For any pass with a promise on a state.
pub struct Promised;

impl<G: Graph> Plan<G> for Promised {
    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        promised::solve(pass)
    }
}

/// For `pareto`.
pub struct Ranked;

impl<G: Graph> Plan<G> for Ranked {
    fn is_pareto(&self) -> bool {
        true
    }

    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        pass.ranked(Patience::ENDLESS)
    }
}
