//! Keeps the lists in which some element passes a test: those that have a bottleneck, or a ratio.

use super::limit::{SumLimit, Trend};
use super::rule::Rule;
use super::{Stage, WHOLE};
use crate::fault::Fallible;
use crate::graph::Graph;

pub fn may_keep_empty_list<G: Graph>(graph: &G, stage: &impl Stage<G::Element>) -> bool {
    stage.start().is_some_and(|start| stage.accepts::<WHOLE>(&start)) && graph.may_have_empty_list()
}

/// It is `constraint(>= 1, sumOf(test))`, with a total that stops at 1.
pub struct Any<P> {
    pub test: P,
    /// If not, the other filters see to it, and it has no total and one state.
    pub is_needed: bool,
}

impl<X, P: Fn(X) -> bool> Rule<X> for Any<P> {
    type State = bool;

    const MAY_HAVE_TOTALS: bool = true;

    fn start(&self) -> Option<bool> {
        Some(!self.is_needed)
    }

    #[inline(always)]
    fn step(&self, &is_met: &bool, element: X) -> Fallible<Option<bool>> {
        Ok(Some(is_met || (self.test)(element)))
    }

    fn accepts(&self, &is_met: &bool) -> bool {
        is_met
    }

    #[inline(always)]
    fn totals(&self) -> Option<usize> {
        Some(self.is_needed.into())
    }

    fn add_limits(&self, limits: &mut Vec<SumLimit>) {
        let trend = Trend { may_rise: true, may_fall: false };
        limits.extend(self.is_needed.then_some(SumLimit {
            low: 1,
            high: i128::MAX,
            every_tail: false,
            trend,
        }));
    }

    #[inline(always)]
    fn read_totals(&self, &is_met: &bool, totals: &mut [i64]) -> Option<()> {
        totals.fill(is_met.into());
        Some(())
    }

    #[inline(always)]
    fn read_addends(&self, element: X, addends: &mut [i64]) -> Option<()> {
        if let [addend] = addends {
            *addend = (self.test)(element).into();
        }
        Some(())
    }
}
