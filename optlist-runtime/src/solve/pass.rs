//! One pass, and the ways to try a table on it.

use super::fused::Fused;
use super::runners_up;
use super::solved::Outcome;
use super::traceback::best_lists;
use crate::bound::sieve::AnySieve;
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::table::hashed::Hashed;
use crate::table::ranked::dominance::Dominance;
use crate::table::ranked::{Keep, Ranked};
use crate::table::{KeepsScores, Patience, Table};
use crate::want::Want;

pub struct Pass<'p, 'l, G: Graph, St: Fused<G::Element>, const TOP: bool> {
    pub(super) graph: &'p mut G,
    pub(super) stage: &'p St,
    pub(super) start: St::State,
    pub(super) want: Want,
    pub(super) meter: &'p mut Meter<'l>,
    /// A table gave way for want of memory, so the next may put ties in another order than usual.
    pub(super) is_rerouted: bool,
}

impl<G: Graph, St: Fused<G::Element>, const TOP: bool> Pass<'_, '_, G, St, TOP> {
    pub(super) fn ranks(&self) -> bool {
        matches!(self.want, Want::Top(_))
    }

    pub(super) fn keep(&self) -> Keep {
        if let Want::Top(k) = self.want { Keep::Top(k) } else { Keep::Undominated }
    }

    /// `None` if the attempt found the data unsuited.
    pub(super) fn attempt<T>(
        &mut self,
        attempt: impl FnOnce(&mut Self) -> Fallible<T>,
    ) -> Fallible<Option<T>> {
        let held = self.meter.held();
        match attempt(self) {
            Err(Fault::Unsuited) => {
                self.graph.reset();
                self.meter.settle(held);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// For a short cut that may need more memory than the tables after it.
    pub(super) fn unless_short_of_memory<T>(&mut self, outcome: Fallible<T>) -> Fallible<T> {
        let is_short = matches!(outcome, Err(Fault::Memory));
        self.is_rerouted |= is_short;
        if is_short { Err(Fault::Unsuited) } else { outcome }
    }

    /// Gives back all the memory that `work` took, however it ends.
    pub(super) fn tidily<T>(&mut self, work: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        let (held, outcome) = (self.meter.held(), work(self));
        self.graph.reset();
        self.meter.settle(held);
        outcome
    }

    pub(super) fn with(&mut self, table: impl Table<G, Score = St::Score>) -> Outcome<G, St> {
        best_lists(self.graph, table, self.want, self.meter)
    }

    pub(super) fn with_scores(&mut self, table: impl KeepsScores<G, Score = St::Score>) -> Outcome<G, St> {
        runners_up::or_best_lists::<G, _, TOP>(self.graph, table, self.want, self.meter)
    }

    /// With a list of the live states for each node.
    pub(super) fn sparse(&mut self, patience: Patience) -> Outcome<G, St> {
        if const { TOP } && self.ranks() {
            return self.ranked(patience);
        }
        self.sifted(patience, None)
    }

    /// The same, keeping only what the sieve does, and with no dominance.
    pub(super) fn sifted(
        &mut self,
        patience: Patience,
        sieve: AnySieve<'_, St::State, St::Score>,
    ) -> Outcome<G, St> {
        let (start, sieve) = (self.start.clone(), sieve.map(|sieve| sieve as _));
        if const { TOP } && self.ranks() {
            return self.with(Ranked::new(self.stage, start, self.keep(), None, patience, sieve));
        }
        self.with(Hashed::new(self.stage, start, patience, sieve))
    }

    pub(super) fn dominance(&self) -> Option<Dominance> {
        Dominance::along_longest(&self.stage.only_limits().filter(|_| St::Score::SUMS == 1)?)
    }

    /// Under dominance, if the sums allow it.
    pub(super) fn ranked(&mut self, patience: Patience) -> Outcome<G, St> {
        let ranked = |pass: &mut Self, dominance: Option<Dominance>| {
            pass.with(Ranked::new(pass.stage, pass.start.clone(), pass.keep(), dominance, patience, None))
        };
        match self.dominance() {
            Some(dominance) if patience == Patience::ENDLESS => {
                self.attempt(|pass| ranked(pass, Some(dominance)))?.map_or_else(|| ranked(self, None), Ok)
            }
            dominance => ranked(self, dominance),
        }
    }
}
