//! Lagrange's multipliers: a multiplier for each limited sum.
//!
//! Charge each list for its sums, and refund the most that a list that passes can be charged. No such
//! list loses by that, so the best list with no limits at all bounds them. Any multipliers will do, and good
//! ones are sought by Shor's r-algorithm.

use super::shor::descend;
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
        let (stored, cost, scales) = (self.stored, self.cost(), self.scales.1.clone());
        let mut multipliers = vec![0.0; stored.resources.len()];
        let tries = (60 + 30 * multipliers.len() as u64).min(work.lanes / cost);
        let precision = PRECISION * stored.typical_value() / (1.0 + PRECISION * stored.nodes() as f64);
        let (mut lowest, mut best) = (f64::INFINITY, multipliers.clone());
        let oracle = &mut |point: &[f64], slopes: &mut [f64], meter: &mut Meter<'_>| {
            work.spend(cost)?;
            self.scales.0.iter().zip(point).for_each(|(&sum, &multiplier)| multipliers[sum] = multiplier);
            let bound = self.bound(&multipliers, meter)?;
            if bound < lowest {
                lowest = bound;
                best.copy_from_slice(&multipliers);
            }
            // Under the worst list's value, the bound has shown that no list passes.
            let may_pass = bound.is_finite() && bound >= -2.0 * stored.magnitude;
            if may_pass {
                self.read_slopes(&multipliers, slopes);
            }
            Ok(may_pass)
        };
        descend(&scales, (tries, precision), oracle, meter)?;
        // A multiplier on a side where no list breaks the limit only raises the bound.
        for (multiplier, Resource { limit, reach, .. }) in best.iter_mut().zip(&stored.resources) {
            let can_break = if *multiplier > 0.0 { limit.high < reach.high } else { limit.low > reach.low };
            *multiplier = if can_break { *multiplier } else { 0.0 };
        }
        Ok(best)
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
