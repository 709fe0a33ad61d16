//! The bound among cycles: a search of `paths` in which a walk goes on only while it can clear a cut-off.

mod multipliers;

use super::dual::is_integral;
use crate::accelerators::cutoff::{CutOff, Prospect, loosen};
use crate::accelerators::work::WorkBudget;
use crate::fault::{Fallible, Reason};
use crate::graph::links::Links;
use crate::graph::moves::{GOAL, SOURCE};
use crate::meter::Meter;
use crate::paths::Unrolling;
use crate::paths::goal::Gains;
use crate::paths::product::Product;
use crate::paths::search_graph::Trimmed;
use crate::paths::space::{Space, Step};
use crate::paths::view::View;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::want::Want;
use multipliers::WalkBounds;

/// The first cut-off lies this part of the bound below it.
const FIRST_GAP: f64 = 1.0 / 512.0;

pub fn search<X: Copy, St: Stage<X>>(
    unrolling: &mut Unrolling<'_, '_, X, St>,
    whole: &Trimmed,
    gains: Gains,
    meter: &mut Meter<'_>,
) -> Fallible<Links> {
    let scope = unrolling.scope_over(whole);
    let Unrolling { explored, stage, start, goal, is_forward } = unrolling;
    let (stage, limits, mut links) = (&**stage, stage.limits(), Links::no_lists());
    Reason::NoLimit.unless(!limits.is_empty())?;
    Reason::UnknownScore.unless(St::Score::NUMBER.is_some() && gains != Gains::Maybe && !goal.is_pareto)?;
    let read = |by: u32, addends: &mut [i64]| {
        addends.fill(0);
        let Some(element) = explored.moves.get(by).element else { return Some(0.0) };
        stage.read_addends(element, addends)?;
        if St::HAS_BEST_CASE { stage.best_case(element).value().map(|value| 0.0 - value) } else { Some(0.0) }
    };
    let bounds = &WalkBounds::new((whole, *is_forward), &read, &limits, meter)?;
    let (wanted, rounding) =
        (if let Want::Top(k) = goal.want { k } else { 1 }, St::Score::rounding(whole.is_live.len(), 1.0));
    let trial = &mut |cut_off: &mut CutOff, _: u64, meter: &mut Meter<'_>| {
        let admits = |element| stage.admits(element);
        let mut view = View { explored, admits: Some(&admits), scope };
        let (product, totals) = (Product::new(&mut view, stage, start), vec![0; limits.len()]);
        let mut bounded = Bounded { product, stage, bounds, cut_off, rounding, totals, arrivals: 0 };
        let walks = goal.walks(&mut bounded, gains, meter)?;
        let has_enough = bounded.arrivals >= wanted;
        links = walks.links(meter)?;
        meter.pruned.1 = cut_off.dropped;
        Ok(has_enough.then_some(cut_off.least))
    };
    let bound = -bounds.least_cost();
    let first_gap = if bound.is_finite() { bound.abs() * FIRST_GAP } else { 0.0 };
    let prospect = Prospect { first_gap, ..Prospect::from(bound, is_integral::<St::Score>()) };
    loosen(&prospect, (&mut { WorkBudget::ENDLESS }, 0), trial, meter).map(|()| links)
}

struct Bounded<'f, X, St: Stage<X>> {
    product: Product<'f, X, St>,
    stage: &'f St,
    bounds: &'f WalkBounds,
    cut_off: &'f mut CutOff,
    /// The most that a sum along a walk errs by, as a part of itself.
    rounding: f64,
    totals: Vec<i64>,
    /// The walks that have cleared the cut-off, in the latest search.
    arrivals: usize,
}

impl<X: Copy, St: Stage<X>> Space<St::Score> for Bounded<'_, X, St> {
    fn steps(&mut self, place: u32, steps: &mut Vec<Step<St::Score>>, meter: &mut Meter<'_>) -> Fallible {
        self.arrivals = if place == SOURCE { 0 } else { self.arrivals };
        self.product.steps(place, steps, meter)
    }

    fn admits(&mut self, place: u32, score: St::Score) -> bool {
        let Some(value) = score.value() else { return true };
        if place == GOAL {
            let arrives = self.cut_off.admits(value);
            self.arrivals += usize::from(arrives);
            return arrives;
        }
        let (node, state) = self.product.at(place);
        self.stage.read_totals(state, &mut self.totals).is_none()
            || self.bounds.cost_to_come(node, &self.totals, self.rounding).is_some_and(|(cost, size)| {
                let dual_bound = value - cost + self.rounding * (size - value);
                self.cut_off.admits(if dual_bound.is_nan() { f64::NEG_INFINITY } else { dual_bound })
            })
    }

    fn group(&self, place: u32) -> Option<u32> {
        self.product.group(place)
    }

    fn dominates(&self, place: u32, other: u32) -> bool {
        self.product.dominates(place, other)
    }
}
