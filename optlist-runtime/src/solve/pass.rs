//! One pass, and how the core solves it.

use super::solved::Outcome;
use super::speller::best_lists;
use crate::fault::{Fallible, Fault, if_it_fits};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::table::best::{Best, Runs};
use crate::table::pruner::AnyPruner;
use crate::table::ranked::Ranked;
use crate::table::sparse::Sparse;
use crate::table::{Budget, Table};
use crate::want::Want;

/// `TOP` is set where `want` may be [`Want::Top`], so that other specs compile nothing for it.
pub struct Pass<'p, 'l, G: Graph, St: Stage<G::Element>, const TOP: bool> {
    pub graph: &'p mut G,
    pub stage: &'p St,
    pub start: St::State,
    pub want: Want,
    pub meter: &'p mut Meter<'l>,
    /// A method gave way for want of memory, so the next may put ties in another order than usual.
    pub is_rerouted: bool,
}

impl<'p, 'l, G: Graph, St: Stage<G::Element>, const TOP: bool> Pass<'p, 'l, G, St, TOP> {
    pub fn new(
        graph: &'p mut G,
        (stage, start): (&'p St, &St::State),
        want: Want,
        meter: &'p mut Meter<'l>,
    ) -> Self {
        Self { graph, stage, start: start.clone(), want, meter, is_rerouted: false }
    }

    #[inline]
    pub fn ranks(&self) -> bool {
        TOP && matches!(self.want, Want::Top(_))
    }

    pub fn with(&mut self, table: impl Table<G, Score = St::Score>) -> Outcome<G, St> {
        best_lists(self.graph, table, self.want, self.meter)
    }

    /// Solves it on the sparse table.
    pub fn sparse(&mut self, budget: Budget, pruner: AnyPruner<'_, St::State, St::Score>) -> Outcome<G, St> {
        self.sparse_by(None, budget, pruner)
    }

    /// The same, where an accelerator may follow runs of labels. The pruner is not asked about those.
    pub fn sparse_by(
        &mut self,
        runs: Option<Runs<G::Element, St>>,
        budget: Budget,
        pruner: AnyPruner<'_, St::State, St::Score>,
    ) -> Outcome<G, St> {
        if const { TOP } && self.ranks() {
            return self.ranked(budget, pruner);
        }
        let pruner = pruner.map(|pruner| pruner as _);
        self.with(Sparse::new((self.stage, self.start.clone()), (Best::new(runs), self.want), budget, pruner))
    }

    /// The same, with several scores for each state.
    pub fn ranked(&mut self, budget: Budget, pruner: AnyPruner<'_, St::State, St::Score>) -> Outcome<G, St> {
        let (merge, pruner) = (Ranked::new(self.want), pruner.map(|pruner| pruner as _));
        self.with(Sparse::new((self.stage, self.start.clone()), (merge, self.want), budget, pruner))
    }

    /// `None` if the attempt refuses. It then leaves nothing behind.
    pub fn attempt<T>(&mut self, attempt: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<Option<T>> {
        let held = self.meter.held();
        match attempt(self) {
            Err(Fault::Refused(_)) => {
                self.graph.reset();
                self.meter.settle(held);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// For a method that may need more memory than those after it.
    pub fn unless_short_of_memory<T>(&mut self, outcome: Fallible<T>) -> Fallible<T> {
        self.is_rerouted |= matches!(outcome, Err(Fault::Memory));
        if_it_fits(outcome)
    }

    /// Gives back all the memory that `work` took, however it ends.
    pub fn tidily<T>(&mut self, work: impl FnOnce(&mut Self) -> Fallible<T>) -> Fallible<T> {
        let (held, outcome) = (self.meter.held(), work(self));
        self.graph.reset();
        self.meter.settle(held);
        outcome
    }
}
