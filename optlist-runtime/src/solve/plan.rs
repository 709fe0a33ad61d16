//! The tables that the macro may plan for a pass. Each checks the data, and hands the pass to a
//! more general one if it does not suit.

use super::{Solved, Want, knapsack, solve_with};
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::hashed::{Hashed, Review};
use crate::table::kernel::Lane;
use crate::table::keyed::EntryOf;
use crate::table::ranked::dominance::Dominance;
use crate::table::ranked::{Keep, Ranked};
use crate::table::row::Row;
use crate::table::row::grid::Grid;
use crate::table::small::Small;
use crate::table::{Table, indexed, one_cell};
use std::cell::Cell;
use std::mem::needs_drop;

/// What a state costs in each table, in lanes of a vector row.
const LANES_PER_HASHED_STATE: usize = 32;
const LANES_PER_RANKED_STATE: usize = 256;
const LONG_ROW: u128 = 1 << 16;

pub type Outcome<G, St> =
    Fallible<Solved<<G as Graph>::Element, <St as Stage<<G as Graph>::Element>>::Score>>;

/// One pass, ready to run.
pub struct Pass<'p, 'l, G: Graph, St: Stage<G::Element>> {
    pub(super) graph: &'p mut G,
    pub(super) stage: &'p St,
    start: St::State,
    pub(super) want: Want,
    pub(super) meter: &'p mut Meter<'l>,
}

pub trait Plan {
    fn solve<G: Graph, St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St>;
}

pub fn run<G: Graph, St: Stage<G::Element>>(
    plan: &impl Plan,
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
    meter.settle(held + solved.dag.bytes());
    if stage.met_best_infinity() {
        // A tail that lost at the other infinity would have made a NaN. Seeking the worst finds it.
        stage.negate_floats();
        plan.solve(&mut Pass { graph, stage, start, want: Want::Score, meter })?;
        meter.settle(held + solved.dag.bytes());
    }
    Ok(solved)
}

impl<G: Graph, St: Stage<G::Element>> Pass<'_, '_, G, St> {
    fn with(&mut self, table: impl Table<G, Score = St::Score>) -> Outcome<G, St> {
        solve_with(self.graph, table, self.want, self.meter)
    }

    /// `None` if the attempt found the data unsuited.
    fn attempt<T>(&mut self, attempt: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<Option<T>> {
        let held = self.meter.held();
        match attempt(self) {
            Err(Fault::Unsuited) => {
                self.meter.settle(held);
                self.graph.reset();
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// The small table does not count what a state holds on the heap.
    fn small(&mut self) -> Fallible<Option<Solved<G::Element, St::Score>>> {
        if const { !G::IS_CHAIN || needs_drop::<St::State>() } {
            return Ok(None);
        }
        if !self.meter.tuning().allows(TableKind::Small) {
            return Ok(None);
        }
        self.attempt(|pass| {
            let table = Small::new(pass.stage, pass.start.clone(), pass.meter)?;
            pass.with(table)
        })
    }

    fn hashed(&mut self, outgrown: Review<'_, St, G::Element>) -> Outcome<G, St> {
        self.with(Hashed::new(self.stage, self.start.clone(), outgrown))
    }

    /// Dominance alone, for sums whose limits are so large that a row would be long.
    fn undominated(&mut self, row: Option<&Grid>) -> Outcome<G, St> {
        let limits = self.stage.sum_limits().ok_or(Fault::Unsuited)?;
        let mut dominance = Dominance::along_longest(&limits).ok_or(Fault::Unsuited)?;
        let (tuning, row_cost) = (self.meter.tuning(), row.map_or(usize::MAX, Grid::cost));
        if !tuning.forces(TableKind::Ranked) {
            let totals = limits.iter().fold(1_u128, |totals, limit| totals.saturating_mul(limit.size() + 1));
            if tuning.table.is_some() || totals.min(row_cost as u128) <= LONG_ROW {
                return Err(Fault::Unsuited);
            }
            dominance.most_states = row_cost / LANES_PER_RANKED_STATE;
        }
        self.ranked(Keep::Undominated, Some(dominance))
    }

    fn ranked(&mut self, keep: Keep, dominance: Option<Dominance>) -> Outcome<G, St> {
        self.with(Ranked::new(self.stage, self.start.clone(), keep, dominance))
    }

    /// Starts hashed, since few states are often live, and starts again with `dense` once they fill it.
    fn hashed_then(
        &mut self,
        kind: TableKind,
        outgrown: Review<'_, St, G::Element>,
        dense: impl FnOnce(&mut Self) -> Outcome<G, St>,
    ) -> Outcome<G, St> {
        let tuning = self.meter.tuning();
        let outgrown: Review<'_, St, G::Element> = if tuning.forces(kind) { &|_| true } else { outgrown };
        if tuning.allows(kind) {
            if let Some(solved) = self.attempt(|pass| pass.hashed(outgrown))? {
                return Ok(solved);
            }
            if let Some(solved) = self.attempt(dense)? {
                return Ok(solved);
            }
        }
        self.hashed(&|_| false)
    }
}

/// For a pass with no state.
pub struct OneCell;

impl Plan for OneCell {
    fn solve<G: Graph, St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
        pass.with(one_cell::OneCell::new(pass.stage))
    }
}

/// For any pass.
pub struct General;

impl Plan for General {
    fn solve<G: Graph, St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
        pass.small()?.map_or_else(|| pass.hashed(&|_| false), Ok)
    }
}

/// For a pass with one fold, which may turn out to be an integer.
pub struct Indexed;

impl Plan for Indexed {
    fn solve<G: Graph, St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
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

impl Plan for VectorRow {
    fn solve<G: Graph, St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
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

impl Plan for Frontier {
    fn solve<G: Graph, St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
        if pass.meter.tuning().allows(TableKind::Frontier)
            && let Some(solved) = pass.attempt(knapsack::solve)?
        {
            return Ok(solved);
        }
        VectorRow.solve(pass)
    }
}

impl Plan for Keep {
    fn solve<G: Graph, St: Stage<G::Element>>(&self, pass: &mut Pass<'_, '_, G, St>) -> Outcome<G, St> {
        let limits = pass.stage.sum_limits().filter(|_| St::Score::SUMS == 1);
        if let Some(dominance) = limits.and_then(|limits| Dominance::along_longest(&limits))
            && let Some(solved) = pass.attempt(|pass| pass.ranked(*self, Some(dominance)))?
        {
            return Ok(solved);
        }
        pass.ranked(*self, None)
    }
}
