//! Sweeps a stored graph under ever looser cut-offs, until one loses nothing.

use super::arc_fixing::ReducedGraph;
use super::round::Round;
use super::stored::StoredGraph;
use crate::accelerators::cutoff::{CutOff, Prospect, loosen};

use super::dual::{Arithmetic, Dual, rungs};
use super::reorder::largest_first;
use crate::accelerators::work::{LANES_PER_LINK, LANES_PER_STATE, WorkBudget};
use crate::fault::Fallible;
use crate::meter::Meter;

/// Sweeps a round, and gives the value of the last list wanted if it found as many.
pub type Sweeper<'s> = &'s mut dyn FnMut(&mut Round<'_>, &mut Meter<'_>) -> Fallible<Option<f64>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    AsGiven,
    LargestFirst,
}

pub struct Search<'c> {
    stored: &'c StoredGraph,
    dual: Dual,
    prospect: Prospect,
    work: WorkBudget,
}

impl<'c> Search<'c> {
    pub fn new(
        stored: &'c StoredGraph,
        arithmetic: Arithmetic,
        mut work: WorkBudget,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (dual, forcing) = (Dual::seek(stored, arithmetic, &mut work, meter)?, meter.tuning().bound);
        let Dual { bound, margin, .. } = dual;
        let (is_ranked, rungs) =
            (arithmetic != Arithmetic::Unknown && bound.is_finite(), rungs(&dual, meter)?);
        let prospect = Prospect {
            bound: if is_ranked { bound } else { f64::NEG_INFINITY },
            floor: if stored.has_infinite_value { f64::NEG_INFINITY } else { -stored.magnitude - margin },
            first_gap: match forcing.and_then(|forcing| forcing.first_gap) {
                _ if !is_ranked => 0.0,
                Some(gap) => gap,
                // At the best multipliers, about one link for each sum that binds loses nothing.
                None => {
                    rungs.iter().take(stored.resources.len().min(8) + 5).next_back().unwrap_or(&0.0)
                        + 2.0 * margin
                }
            },
            is_integral: arithmetic == Arithmetic::Integer,
            trivial_cells: if forcing.is_some() {
                1
            } else {
                128 + stored.size() * LANES_PER_LINK / LANES_PER_STATE
            },
            rungs,
        };
        Ok(Self { stored, dual, prospect, work })
    }

    /// Returns after a sweep that lost nothing. Refuses if the budget runs out first.
    pub fn run(&mut self, order: Order, sweep: Sweeper<'_>, meter: &mut Meter<'_>) -> Fallible {
        let (Self { stored, dual, prospect, work }, earlier) = (self, meter.pruned.1);
        let trial = &mut |cut_off: &mut CutOff, budget: u64, meter: &mut Meter<'_>| {
            let mut reduced = ReducedGraph::new(stored, &dual.dual_bounds, cut_off, meter)?;
            if order == Order::LargestFirst {
                reduced = largest_first(reduced, stored, meter)?;
            }
            meter.pruned = (cut_off.dropped, earlier);
            let value = Round::run((stored, dual, &reduced), (cut_off, budget), sweep, meter);
            meter.pruned.1 += cut_off.dropped - meter.pruned.0;
            value
        };
        loosen(prospect, (work, stored.size() * LANES_PER_LINK), trial, meter)
            .inspect_err(|_| meter.pruned = (0, 0))
    }

    /// Once the lists wanted are known to take only these links and to have this value, one sweep finds them.
    pub fn confine(&mut self, links: &[u32], value: f64, meter: &mut Meter<'_>) -> Fallible {
        let (stored, dual_bounds) = (self.stored, &mut self.dual.dual_bounds);
        dual_bounds.fill(f64::NEG_INFINITY);
        meter.each(links, |&link| dual_bounds[link as usize] = f64::INFINITY)?;
        // A reduced graph merges away a node that has one link and no element, so no list shows that link.
        meter.each((1..stored.nodes()).map(|node| stored.links_into(node)), |links| {
            if !dual_bounds[links.clone()].contains(&f64::INFINITY) {
                links
                    .filter(|&link| !stored.links[link].has_element())
                    .for_each(|link| dual_bounds[link] = f64::INFINITY);
            }
        })?;
        self.prospect.first_gap = self.prospect.bound - value + self.dual.margin;
        self.work = WorkBudget::ENDLESS;
        Ok(())
    }
}
