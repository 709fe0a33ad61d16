//! One pass, and the ways to try a table on it.

use super::{Solved, Want, solve_with};
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::stateless::Stateless;
use crate::stats::TableKind;
use crate::table::Table;
use crate::table::hashed::{Hashed, Review};
use crate::table::ranked::dominance::Dominance;
use crate::table::ranked::{Keep, Ranked};
use crate::table::row::grid::Grid;
use crate::table::small::Small;
use std::mem::needs_drop;

/// What a ranked state costs, in lanes of a vector row.
const LANES_PER_RANKED_STATE: usize = 256;
const LONG_ROW: u128 = 1 << 16;

pub type Outcome<G, St> =
    Fallible<Solved<<G as Graph>::Element, <St as Stage<<G as Graph>::Element>>::Score>>;

/// One pass, ready to run.
pub struct Pass<'p, 'l, G: Graph, St: Stage<G::Element>> {
    pub(super) graph: &'p mut G,
    pub(super) stage: &'p St,
    pub(super) start: St::State,
    pub(super) want: Want,
    pub(super) meter: &'p mut Meter<'l>,
}

impl<'p, G: Graph, St: Stage<G::Element>> Pass<'p, '_, G, St> {
    pub(super) fn stateless(&self) -> Stateless<'p, G::Element, St> {
        Stateless { stage: self.stage, only_state: self.start.clone() }
    }

    pub(super) fn with(&mut self, table: impl Table<G, Score = St::Score>) -> Outcome<G, St> {
        solve_with(self.graph, table, self.want, self.meter)
    }

    /// `None` if the attempt found the data unsuited.
    pub(super) fn attempt<T>(
        &mut self,
        attempt: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<Option<T>> {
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
    pub(super) fn small(&mut self) -> Fallible<Option<Solved<G::Element, St::Score>>> {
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

    pub(super) fn hashed(&mut self, outgrown: Review<'_, St, G::Element>) -> Outcome<G, St> {
        self.with(Hashed::new(self.stage, self.start.clone(), outgrown))
    }

    /// Dominance alone, for sums whose limits are so large that a row would be long.
    pub(super) fn undominated(&mut self, row: Option<&Grid>) -> Outcome<G, St> {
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

    pub(super) fn ranked(&mut self, keep: Keep, dominance: Option<Dominance>) -> Outcome<G, St> {
        self.with(Ranked::new(self.stage, self.start.clone(), keep, dominance))
    }

    /// Starts hashed, since few states are often live, and starts again with `dense` once they fill it.
    pub(super) fn hashed_then(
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
