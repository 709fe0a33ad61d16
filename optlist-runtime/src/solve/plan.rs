//! The tables that the macro may plan for a pass. Each checks the data, and hands the pass to a
//! more general one if it does not suit.

use super::pass::{Outcome, Pass};
use super::{Solved, Want, knapsack};
use crate::element::Edit;
use crate::error::Fault;
use crate::graph::Graph;
use crate::graph::alignments::Alignments;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::kernel::Lane;
use crate::table::keyed::EntryOf;
use crate::table::ranked::Keep;
use crate::table::ranked::dominance::Dominance;
use crate::table::row::Row;
use crate::table::row::grid::Grid;
use crate::table::{indexed, one_cell, tiled};
use std::cell::Cell;

/// What a hashed state costs, in lanes of a vector row.
const LANES_PER_HASHED_STATE: usize = 32;

pub trait Plan<G: Graph> {
    fn solve<St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St>;
}

pub fn run<G: Graph, St: Stage<G::Element>>(
    plan: &impl Plan<G>,
    graph: &mut G,
    stage: &mut St,
    want: Want,
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    let Some(start) = stage.start() else { return Ok(Solved::nothing(TableKind::OneCell)) };
    if !St::FILTERS && !graph.fits_unpruned(meter.memory_limit()) {
        return Err(Fault::TooLarge);
    }
    stage.survey(graph, meter)?;
    let held = meter.held();
    let solved = plan.solve(&mut Pass { graph, stage, start: start.clone(), want, meter })?;
    graph.reset();
    meter.settle(held + solved.dag.bytes());
    if stage.met_best_infinity() {
        // A tail that lost at the other infinity would have made a NaN. Seeking the worst finds it.
        stage.negate_floats();
        plan.solve(&mut Pass { graph, stage, start, want: Want::Score, meter })?;
        graph.reset();
        meter.settle(held + solved.dag.bytes());
    }
    Ok(solved)
}

/// For a pass with no state.
pub struct OneCell;

impl<G: Graph> Plan<G> for OneCell {
    fn solve<St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
        pass.with(one_cell::OneCell::new(pass.stateless()))
    }
}

/// For a pass with no state over `alignments`.
pub struct Tiled;

impl<X: Copy, Y: Copy> Plan<Alignments<X, Y>> for Tiled {
    fn solve<St: Stage<Edit<X, Y>>>(
        &self,
        pass: &mut Pass<'_, '_, Alignments<X, Y>, St>,
    ) -> Outcome<Alignments<X, Y>, St> {
        pass.with(tiled::Tiled::new(pass.stateless(), pass.graph))
    }
}

/// For any pass.
pub struct General;

impl<G: Graph> Plan<G> for General {
    fn solve<St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
        pass.small()?.map_or_else(|| pass.hashed(&|_| false), Ok)
    }
}

/// For a pass with one fold, which may turn out to be an integer.
pub struct Indexed;

impl<G: Graph> Plan<G> for Indexed {
    fn solve<St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
        let Some(start) = St::ordinal(&pass.start).filter(|_| St::Score::ZERO.merit().is_some()) else {
            return General.solve(pass);
        };
        if let Some(solved) = pass.small()? {
            return Ok(solved);
        }
        let range = Cell::new(0);
        let fills_a_range = |entries: &[EntryOf<St, G::Element>]| {
            let filled = indexed::range_filled(entries.iter().map(|entry| St::ordinal(&entry.state)));
            filled.inspect(|&filled| range.set(filled)).is_some()
        };
        pass.hashed_then(TableKind::Indexed, &fills_a_range, |pass| {
            pass.with(indexed::Indexed::new(pass.stage, start, range.get(), pass.meter.tuning().backend())?)
        })
    }
}

/// For a pass whose folds are all sums under sections or ranges.
pub struct VectorRow;

impl<G: Graph> Plan<G> for VectorRow {
    fn solve<St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
        let tuning = pass.meter.tuning();
        let grid = pass.attempt(|pass| Grid::survey(pass.graph, pass.stage, pass.meter))?;
        let grid = grid.filter(|grid| grid.largest_merit <= <i64 as Lane>::LARGEST);
        if const { St::Score::SUMS == 1 }
            && let Some(solved) = pass.attempt(|pass| pass.undominated(grid.as_ref()))?
        {
            return Ok(solved);
        }
        let Some(grid) = grid else { return pass.hashed(&|_| false) };
        let backend = tuning.backend();
        let narrow = grid.largest_merit <= <i32 as Lane>::LARGEST && !tuning.wide_lanes;
        pass.hashed_then(
            TableKind::VectorRow,
            &|entries| entries.len() * LANES_PER_HASHED_STATE >= grid.cost(),
            |pass| match narrow {
                true => pass.with(Row::<St, i32>::new(pass.stage, &grid, backend)),
                false => pass.with(Row::<St, i64>::new(pass.stage, &grid, backend)),
            },
        )
    }
}

/// For one sum under a limit on another, where each layer is a choice of two.
pub struct Frontier;

impl<G: Graph> Plan<G> for Frontier {
    fn solve<St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
        if pass.meter.tuning().allows(TableKind::Frontier)
            && let Some(solved) = pass.attempt(knapsack::solve)?
        {
            return Ok(solved);
        }
        VectorRow.solve(pass)
    }
}

impl<G: Graph> Plan<G> for Keep {
    fn solve<St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
        let limits = pass.stage.sum_limits().filter(|_| St::Score::SUMS == 1);
        if let Some(dominance) = limits.and_then(|limits| Dominance::along_longest(&limits))
            && let Some(solved) = pass.attempt(|pass| pass.ranked(*self, Some(dominance)))?
        {
            return Ok(solved);
        }
        pass.ranked(*self, None)
    }
}
