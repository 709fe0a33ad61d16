//! All that one sweep is pruned by.

use super::arc_fixing::ReducedGraph;
use super::completion::Completion;
use super::dual::Dual;
use super::stored::StoredGraph;
use crate::accelerators::cutoff::CutOff;
use crate::fault::Fallible;
use crate::meter::Meter;

pub struct Round<'r> {
    pub whole: &'r StoredGraph,
    pub reduced: &'r ReducedGraph,
    pub completion: &'r Completion,
    /// The most cells to fill.
    pub budget: u64,
    pub judge: Judge<'r>,
}

impl Round<'_> {
    /// Has `sweep` run over a reduced graph, under the cut-off that reduced it.
    pub fn run<T>(
        (whole, dual, reduced): (&StoredGraph, &Dual, &ReducedGraph),
        (cut_off, budget): (&mut CutOff, u64),
        sweep: &mut dyn FnMut(&mut Round<'_>, &mut Meter<'_>) -> Fallible<T>,
        meter: &mut Meter<'_>,
    ) -> Fallible<T> {
        let completion = &Completion::new(&reduced.stored, (&dual.multipliers, dual.margin), meter)?;
        let judge = Judge { completion, cut_off, infeasible: 0, node: 0, root: reduced.stored.root() };
        let mut round = Round { whole, reduced, completion, budget, judge };
        let outcome = sweep(&mut round, meter);
        meter.pruned.1 += round.judge.infeasible;
        outcome
    }
}

/// Compares each label's dual bound with the cut-off.
pub struct Judge<'j> {
    completion: &'j Completion,
    cut_off: &'j mut CutOff,
    /// The labels dropped for their totals alone.
    infeasible: u64,
    /// Of the reduced graph.
    node: usize,
    root: usize,
}

impl Judge<'_> {
    pub fn enter(&mut self, node: usize) {
        self.node = node;
    }

    /// A state whose totals are not all viable has no way on that passes.
    pub fn is_viable(&mut self, totals: &[i64]) -> bool {
        let forecasts = self.completion.forecasts(self.node);
        let is_viable = forecasts.iter().zip(totals).all(|(forecast, &total)| forecast.viable.holds(total));
        self.infeasible += u64::from(!is_viable);
        is_viable
    }

    #[inline]
    pub fn dual_bound(&self, value: f64, totals: &[i64]) -> f64 {
        self.completion.dual_bound(self.node, value, totals)
    }

    /// A whole list is kept whatever its value, as it shows how far the cut-off need ever fall.
    #[inline]
    pub fn is_promising(&mut self, value: f64, totals: &[i64]) -> bool {
        self.node == self.root || self.cut_off.admits(self.dual_bound(value, totals))
    }
}
