//! Lagrange's multipliers: a multiplier for each limited sum.
//!
//! Charge each list for its sums, and refund the most that a list that passes can be charged. No such
//! list loses by that, so the best list with no limits at all bounds them. Any multipliers will do, and good
//! ones are sought by Shor's r-algorithm, which takes subgradient steps in a shrinking [`Space`].

use super::dilation::{Space, dot};
use super::stored::{Addend, Link, Resource, Span, StoredGraph};
use crate::accelerators::work::{LANES_PER_LINK, WorkBudget};
use crate::fault::Fallible;
use crate::meter::Meter;
use std::hint::select_unpredictable;
use std::ops::Range;

/// The search keeps a square matrix, so further sums go unpriced.
const MOST_MULTIPLIERS: usize = 512;

/// A link's value, less the multiplier of what it adds.
#[inline(always)]
pub fn penalised(stored: &StoredGraph, link: &Link, multipliers: &[f64]) -> f64 {
    let charge =
        |value: f64, addend: &Addend| value - multipliers[addend.sum as usize] * addend.amount as f64;
    stored.addends(link).iter().fold(link.value, charge)
}

/// The most that a total in the span is charged.
#[inline(always)]
pub fn refund(multiplier: f64, totals: Span) -> f64 {
    multiplier * if multiplier > 0.0 { totals.high } else { totals.low } as f64
}

/// The search ends when steps promise less than this part of a typical value.
const PRECISION: f64 = 1.0 / 256.0;

/// The best penalised path to each node.
pub struct Walk<'c> {
    stored: &'c StoredGraph,
    pub heads: Vec<f64>,
    choices: Vec<u32>,
    totals: Vec<i64>,
    /// The sums whose limits can be broken, each with a typical multiplier.
    scales: (Vec<usize>, Vec<f64>),
}

impl<'c> Walk<'c> {
    pub fn new(stored: &'c StoredGraph, meter: &mut Meter<'_>) -> Fallible<Self> {
        let scale = |resource: &Resource| {
            stored.typical_value() * f64::from(resource.addends) / resource.reach.width().max(1) as f64
        };
        let binding = stored
            .resources
            .iter()
            .enumerate()
            .filter(|(_, resource)| resource.limit.meet(resource.reach) != resource.reach);
        let scales = binding.take(MOST_MULTIPLIERS).map(|(sum, resource)| (sum, scale(resource))).unzip();
        let mut walk = Self {
            stored,
            heads: Vec::new(),
            choices: Vec::new(),
            totals: vec![0; stored.resources.len()],
            scales,
        };
        meter.pad(&mut walk.heads, stored.nodes(), 0.0)?;
        meter.pad(&mut walk.choices, stored.nodes(), 0)?;
        Ok(walk)
    }

    /// The lanes that one step of a search takes.
    pub fn cost(&self) -> u64 {
        LANES_PER_LINK * (16 + self.stored.size() + self.scales.0.len().pow(2) as u64 / 3)
    }

    /// The bound that some multipliers give.
    pub fn bound(&mut self, multipliers: &[f64], meter: &mut Meter<'_>) -> Fallible<f64> {
        for first in (1..self.stored.nodes()).step_by(256) {
            let nodes = first..self.stored.nodes().min(first + 256);
            meter.spend(
                64 + (self.stored.links_into(nodes.end - 1).end - self.stored.links_into(first).start) / 4,
            )?;
            advance(self.stored, nodes, multipliers, &mut self.heads, &mut self.choices);
        }
        let resources = multipliers.iter().zip(&self.stored.resources);
        let refunds =
            resources.map(|(&multiplier, resource)| refund(multiplier, resource.limit.meet(resource.reach)));
        Ok(self.heads[self.stored.root()] + refunds.sum::<f64>())
    }

    /// How the last bound, which must be finite, rises with each multiplier that is sought.
    fn read_slopes(&mut self, multipliers: &[f64], slopes: &mut [f64]) {
        let (stored, mut node) = (self.stored, self.stored.root());
        self.totals.fill(0);
        while node > 0 {
            let link = &stored.links[self.choices[node] as usize];
            stored.addends(link).iter().for_each(|addend| self.totals[addend.sum as usize] += addend.amount);
            // Where that is known without a load, the loop need not wait for one.
            node = if stored.is_chain { node - 1 } else { link.from as usize };
        }
        for (slope, &sum) in slopes.iter_mut().zip(&self.scales.0) {
            let (Span { low, high }, total) =
                (stored.resources[sum].limit.meet(stored.resources[sum].reach), self.totals[sum]);
            let refunded = match multipliers[sum] {
                0.0 => total.max(low).min(high),
                0.0.. => high,
                _ => low,
            };
            *slope = (refunded - total) as f64;
        }
    }

    /// The multipliers of the lowest bound that was found within the budget.
    pub fn seek(&mut self, work: &mut WorkBudget, meter: &mut Meter<'_>) -> Fallible<Vec<f64>> {
        let (mut multipliers, mut step) = (vec![0.0; self.stored.resources.len()], 1.0);
        let precision =
            PRECISION * self.stored.typical_value() / (1.0 + PRECISION * self.stored.nodes() as f64);
        let (cost, mut space) = (self.cost(), Space::new(&self.scales.1, meter)?);
        let (mut slopes, mut next) = (vec![0.0; self.scales.0.len()], vec![0.0; self.scales.0.len()]);
        let (mut best, mut steps, mut turns, mut dull_turns) =
            ((f64::INFINITY, multipliers.clone()), 0, 0, 0);
        for _ in 0..(60 + 30 * multipliers.len() as u64).min(work.lanes / cost) {
            work.spend(cost)?;
            let bound = self.bound(&multipliers, meter)?;
            if bound < best.0 {
                best.0 = bound;
                best.1.copy_from_slice(&multipliers);
            }
            // Under the worst list's value, the bound has shown that no list passes.
            if !bound.is_finite() || bound < -2.0 * self.stored.magnitude {
                break;
            }
            self.read_slopes(&multipliers, &mut next);
            if dot(&space.steepest, &next) <= 0.0 {
                if turns > 0 {
                    slopes.iter_mut().zip(&next).for_each(|(slope, next)| *slope -= next);
                    space.dilate(&slopes);
                }
                slopes.copy_from_slice(&next);
                step *= if steps == 1 { 0.9 } else { 1.0 };
                let Some(slope) = space.face(&slopes) else { break };
                dull_turns = if step * slope < precision { dull_turns + 1 } else { 0 };
                if dull_turns > slopes.len().min(8) / 2 {
                    break;
                }
                (steps, turns) = (0, turns + 1);
            } else if steps > 2 || turns == 1 {
                step *= if turns == 1 { 2.0 } else { 1.5 };
            }
            steps += 1;
            self.scales
                .0
                .iter()
                .zip(&space.steepest)
                .for_each(|(&sum, rise)| multipliers[sum] -= step * rise);
        }
        space.free(meter);
        // A multiplier on a side where no list breaks the limit only raises the bound.
        for (multiplier, Resource { limit, reach, .. }) in best.1.iter_mut().zip(&self.stored.resources) {
            let can_break = if *multiplier > 0.0 { limit.high < reach.high } else { limit.low > reach.low };
            *multiplier = if can_break { *multiplier } else { 0.0 };
        }
        Ok(best.1)
    }
}

/// A function of its own, so that its arguments are known not to alias.
#[inline(never)]
fn advance(
    stored: &StoredGraph,
    nodes: Range<usize>,
    multipliers: &[f64],
    heads: &mut [f64],
    choices: &mut [u32],
) {
    for node in nodes {
        let (mut best, mut choice, links) = (f64::NEG_INFINITY, 0, stored.links_into(node));
        for (number, link) in (links.start as u32..).zip(&stored.links[links]) {
            let head = heads[link.from as usize] + penalised(stored, link, multipliers);
            choice = select_unpredictable(head > best, number, choice);
            best = if head > best { head } else { best };
        }
        (heads[node], choices[node]) = (best, choice);
    }
}
