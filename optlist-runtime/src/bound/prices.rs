//! Lagrange's multipliers: a price for each limited sum.
//!
//! Charge each list for its sums, and refund the most that a list that passes can be charged. No such
//! list loses by that, so the best list with no limits at all bounds them. Any prices will do, and good
//! ones are sought by Shor's r-algorithm, which takes subgradient steps in a shrinking [`Space`].

use super::chart::{Addend, Chart, Link, Span, Tally};
use super::share::{LANES_PER_LINK, Share};
use super::space::{Space, dot};
use crate::error::Fallible;
use crate::meter::Meter;
use std::hint::select_unpredictable;
use std::ops::Range;

/// The search keeps a square matrix, so further sums go unpriced.
const MOST_PRICED: usize = 512;

/// A link's worth, less the price of what it adds.
#[inline(always)]
pub fn priced(chart: &Chart, link: &Link, prices: &[f64]) -> f64 {
    let charge = |worth: f64, addend: &Addend| worth - prices[addend.sum as usize] * addend.amount as f64;
    chart.addends(link).iter().fold(link.worth, charge)
}

/// The most that a total in the span is charged.
#[inline(always)]
pub fn refund(price: f64, totals: Span) -> f64 {
    price * if price > 0.0 { totals.high } else { totals.low } as f64
}

/// A search for prices that bound the paths from one node to the root.
pub struct Quest {
    pub start: usize,
    /// What each sum may gain on the way.
    pub limits: Vec<Span>,
    pub prices: Vec<f64>,
    /// The first step, as a part of a typical price.
    pub step: f64,
    /// The search ends when steps promise less than this, or the bound is low enough.
    pub precision: f64,
    pub enough: f64,
    pub most_walks: u64,
}

impl Quest {
    pub fn whole(chart: &Chart) -> Self {
        let sums = chart.tallies.len();
        Self {
            start: 0,
            limits: chart.tallies.iter().map(|tally| tally.limit.meet(tally.reach)).collect(),
            prices: vec![0.0; sums],
            step: 1.0,
            precision: chart.typical_worth() / (256.0 + chart.nodes() as f64),
            // Under the worst list's worth, the bound has shown that no list passes.
            enough: -2.0 * chart.magnitude,
            most_walks: 60 + 30 * sums as u64,
        }
    }
}

/// The best priced path to each node.
pub struct Walk<'c> {
    chart: &'c Chart,
    pub heads: Vec<f64>,
    choices: Vec<u32>,
    totals: Vec<i64>,
    /// The sums whose limits can be broken, each with a typical price.
    scales: (Vec<usize>, Vec<f64>),
}

impl<'c> Walk<'c> {
    pub fn new(chart: &'c Chart, meter: &mut Meter<'_>) -> Fallible<Self> {
        let scale = |tally: &Tally| {
            chart.typical_worth() * f64::from(tally.addends) / tally.reach.width().max(1) as f64
        };
        let binding = chart
            .tallies
            .iter()
            .enumerate()
            .filter(|(_, tally)| tally.limit.meet(tally.reach) != tally.reach);
        let scales = binding.take(MOST_PRICED).map(|(sum, tally)| (sum, scale(tally))).unzip();
        let mut walk = Self {
            chart,
            heads: Vec::new(),
            choices: Vec::new(),
            totals: vec![0; chart.tallies.len()],
            scales,
        };
        meter.pad(&mut walk.heads, chart.nodes(), 0.0)?;
        meter.pad(&mut walk.choices, chart.nodes(), 0)?;
        Ok(walk)
    }

    /// The lanes that one step of a search from this node takes.
    pub fn cost(&self, start: usize) -> u64 {
        let part = self.chart.size() * (self.chart.nodes() - start) as u64 / self.chart.nodes() as u64;
        LANES_PER_LINK * (16 + part + self.scales.0.len().pow(2) as u64 / 3)
    }

    /// The bound that the quest's prices give.
    pub fn bound(
        &mut self,
        Quest { start, limits, prices, .. }: &Quest,
        meter: &mut Meter<'_>,
    ) -> Fallible<f64> {
        self.heads[..*start].fill(f64::NEG_INFINITY);
        self.heads[*start] = 0.0;
        for first in (start + 1..self.chart.nodes()).step_by(256) {
            let nodes = first..self.chart.nodes().min(first + 256);
            meter.spend(
                64 + (self.chart.links_into(nodes.end - 1).end - self.chart.links_into(first).start) / 4,
            )?;
            advance(self.chart, nodes, prices, &mut self.heads, &mut self.choices);
        }
        let refunds = prices.iter().zip(limits).map(|(&price, &limit)| refund(price, limit));
        Ok(self.heads[self.chart.root()] + refunds.sum::<f64>())
    }

    /// How the last bound, which must be finite, rises with each price that is sought.
    fn read_slopes(&mut self, quest: &Quest, slopes: &mut [f64]) {
        let (chart, mut node) = (self.chart, self.chart.root());
        self.totals.fill(0);
        while node > quest.start {
            let link = &chart.links[self.choices[node] as usize];
            chart.addends(link).iter().for_each(|addend| self.totals[addend.sum as usize] += addend.amount);
            // Where that is known without a load, the loop need not wait for one.
            node = if chart.is_chain { node - 1 } else { link.from as usize };
        }
        for (slope, &sum) in slopes.iter_mut().zip(&self.scales.0) {
            let (Span { low, high }, total) = (quest.limits[sum], self.totals[sum]);
            let refunded = match quest.prices[sum] {
                0.0 => total.max(low).min(high),
                0.0.. => high,
                _ => low,
            };
            *slope = (refunded - total) as f64;
        }
    }

    /// The lowest bound that was found within the share, and its prices.
    pub fn seek(
        &mut self,
        mut quest: Quest,
        share: &mut Share,
        meter: &mut Meter<'_>,
    ) -> Fallible<(f64, Vec<f64>)> {
        let (cost, mut space) = (self.cost(quest.start), Space::new(&self.scales.1, meter)?);
        let (mut slopes, mut next) = (vec![0.0; self.scales.0.len()], vec![0.0; self.scales.0.len()]);
        let (mut best, mut steps, mut turns, mut dull_turns) =
            ((f64::INFINITY, quest.prices.clone()), 0, 0, 0);
        for _ in 0..quest.most_walks.min(share.lanes / cost) {
            share.spend(cost)?;
            let bound = self.bound(&quest, meter)?;
            if bound < best.0 {
                best.0 = bound;
                best.1.copy_from_slice(&quest.prices);
            }
            if !bound.is_finite() || bound < quest.enough {
                break;
            }
            self.read_slopes(&quest, &mut next);
            if dot(&space.steepest, &next) <= 0.0 {
                if turns > 0 {
                    slopes.iter_mut().zip(&next).for_each(|(slope, next)| *slope -= next);
                    space.dilate(&slopes);
                }
                slopes.copy_from_slice(&next);
                quest.step *= if steps == 1 { 0.9 } else { 1.0 };
                let Some(slope) = space.face(&slopes) else { break };
                dull_turns = if quest.step * slope < quest.precision { dull_turns + 1 } else { 0 };
                if dull_turns > slopes.len().min(8) / 2 {
                    break;
                }
                (steps, turns) = (0, turns + 1);
            } else if steps > 2 || turns == 1 {
                quest.step *= if turns == 1 { 2.0 } else { 1.5 };
            }
            steps += 1;
            self.scales
                .0
                .iter()
                .zip(&space.steepest)
                .for_each(|(&sum, rise)| quest.prices[sum] -= quest.step * rise);
        }
        space.free(meter);
        // A price on a side where no list breaks the limit only raises the bound.
        for (price, Tally { limit, reach, .. }) in best.1.iter_mut().zip(&self.chart.tallies) {
            let can_break = if *price > 0.0 { limit.high < reach.high } else { limit.low > reach.low };
            *price = if can_break { *price } else { 0.0 };
        }
        Ok(best)
    }
}

/// A function of its own, so that its arguments are known not to alias.
#[inline(never)]
fn advance(chart: &Chart, nodes: Range<usize>, prices: &[f64], heads: &mut [f64], choices: &mut [u32]) {
    for node in nodes {
        let (mut best, mut choice, links) = (f64::NEG_INFINITY, 0, chart.links_into(node));
        for (number, link) in (links.start as u32..).zip(&chart.links[links]) {
            let head = heads[link.from as usize] + priced(chart, link, prices);
            choice = select_unpredictable(head > best, number, choice);
            best = if head > best { head } else { best };
        }
        (heads[node], choices[node]) = (best, choice);
    }
}
