//! A space in which a walk goes on only while its tolls let it clear a cut-off.

use super::product::Product;
use super::space::{Space, Step};
use super::tolls::Tolls;
use crate::bound::cutoff::CutOff;
use crate::error::Fallible;
use crate::graph::atlas::{GOAL, SOURCE};
use crate::meter::Meter;
use crate::solve::fused::Fused;
use crate::stage::score::Score;

pub struct Fenced<'f, X, St: Fused<X>> {
    pub product: Product<'f, X, St>,
    pub stage: &'f St,
    pub tolls: &'f Tolls,
    pub cut_off: &'f mut CutOff,
    /// The most that a sum along a walk errs by, as a part of itself.
    pub rounding: f64,
    pub totals: Vec<i64>,
    /// The walks that have cleared the cut-off, in the latest search.
    pub arrivals: usize,
}

impl<X: Copy, St: Fused<X>> Space<St::Score> for Fenced<'_, X, St> {
    fn steps(&mut self, place: u32, steps: &mut Vec<Step<St::Score>>, meter: &mut Meter<'_>) -> Fallible {
        self.arrivals = if place == SOURCE { 0 } else { self.arrivals };
        self.product.steps(place, steps, meter)
    }

    fn admits(&mut self, place: u32, score: St::Score) -> bool {
        let Some(worth) = score.worth() else { return true };
        if place == GOAL {
            let arrives = self.cut_off.admits(worth);
            self.arrivals += usize::from(arrives);
            return arrives;
        }
        let (node, state) = self.product.at(place);
        self.stage.read_sums(state, &mut self.totals).is_none()
            || self.tolls.cost_to_come(node, &self.totals, self.rounding).is_some_and(|(cost, size)| {
                let hope = worth - cost + self.rounding * (size - worth);
                self.cut_off.admits(if hope.is_nan() { f64::NEG_INFINITY } else { hope })
            })
    }

    fn group(&self, place: u32) -> Option<u32> {
        self.product.group(place)
    }

    fn dominates(&self, place: u32, other: u32) -> bool {
        self.product.dominates(place, other)
    }
}
