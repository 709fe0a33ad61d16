//! Lagrange's multipliers: a price for each limited sum.
//!
//! Charge each list for its sums, and refund the most that a list that passes can be charged. No such
//! list loses by that, so the best list with no limits at all bounds them. Any prices will do, and good
//! ones are sought by Shor's r-algorithm: subgradient steps, in a space that shrinks across each ridge.

use super::chart::{Addend, Chart, Link, Span};
use super::share::{LANES_PER_LINK, Share};
use crate::error::Fallible;
use crate::meter::Meter;

/// The search keeps a square matrix, so further sums go unpriced.
const MOST_PRICED: usize = 512;
const DILATION: f64 = 3.0;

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

/// The best priced path to each node.
pub struct Walk<'c> {
    chart: &'c Chart,
    pub heads: Vec<f64>,
    choices: Vec<u32>,
}

impl<'c> Walk<'c> {
    pub fn new(chart: &'c Chart, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut walk = Self { chart, heads: Vec::new(), choices: Vec::new() };
        meter.pad(&mut walk.heads, chart.nodes(), 0.0)?;
        meter.pad(&mut walk.choices, chart.nodes(), 0)?;
        Ok(walk)
    }

    /// The bound that these prices give.
    pub fn bound(&mut self, prices: &[f64], meter: &mut Meter<'_>) -> Fallible<f64> {
        let chart = self.chart;
        for node in 1..chart.nodes() {
            let (mut best, mut choice, links) = (f64::NEG_INFINITY, 0, chart.links_into(node));
            meter.spend(1 + links.len() / 4)?;
            for (number, link) in (links.start as u32..).zip(&chart.links[links]) {
                let head = self.heads[link.from as usize] + priced(chart, link, prices);
                choice = std::hint::select_unpredictable(head > best, number, choice);
                best = if head > best { head } else { best };
            }
            (self.heads[node], self.choices[node]) = (best, choice);
        }
        let refunds = chart
            .tallies
            .iter()
            .zip(prices)
            .map(|(tally, &price)| refund(price, tally.limit.meet(tally.reach)));
        Ok(self.heads[chart.nodes() - 1] + refunds.sum::<f64>())
    }

    /// How the last bound, which must be finite, rises with each price.
    fn slopes(&self, prices: &[f64]) -> Vec<f64> {
        let (chart, mut totals) = (self.chart, vec![0; prices.len()]);
        let mut node = chart.nodes() - 1;
        while node > 0 {
            let link = &chart.links[self.choices[node] as usize];
            chart.addends(link).iter().for_each(|addend| totals[addend.sum as usize] += addend.amount);
            node = link.from as usize;
        }
        let slope = |sum: usize| {
            let Span { low, high } = chart.tallies[sum].limit.meet(chart.tallies[sum].reach);
            let refunded = match prices[sum] {
                0.0 => totals[sum].max(low).min(high),
                price => {
                    if price > 0.0 {
                        high
                    } else {
                        low
                    }
                }
            };
            (refunded - totals[sum]) as f64
        };
        (0..prices.len().min(MOST_PRICED)).map(slope).collect()
    }

    /// Prices that give a low bound, found with at most half of the share.
    pub fn seek_prices(&mut self, share: &mut Share, meter: &mut Meter<'_>) -> Fallible<Vec<f64>> {
        let (chart, mut prices) = (self.chart, vec![0.0; self.chart.tallies.len()]);
        let mut best = (self.bound(&prices, meter)?, prices.clone());
        if !best.0.is_finite() || chart.magnitude == 0.0 {
            return Ok(prices);
        }
        let mut slopes = self.slopes(&prices);
        let typical = chart.magnitude / chart.links.len() as f64;
        let scale = |sum: usize| {
            let tally = &chart.tallies[sum];
            typical * f64::from(tally.addends) / tally.reach.width().max(1) as f64
        };
        let mut space = Space::new((0..slopes.len()).map(scale), meter)?;
        let cost = LANES_PER_LINK * (chart.size() + space.axes.len() as u64 / 2);
        let mut walks = (share.lanes / 2 / cost.max(1)).min(40 + 30 * slopes.len() as u64);
        let (mut step, precision) = (1.0, typical / (8.0 + chart.nodes() as f64));
        'search: while let Some(direction) = space.descent(&slopes)
            && step * dot(&direction, &slopes) > precision
        {
            for steps in 1.. {
                if walks == 0 {
                    break 'search;
                }
                walks -= 1;
                share.spend(cost)?;
                prices.iter_mut().zip(&direction).for_each(|(price, fall)| *price -= step * fall);
                let bound = self.bound(&prices, meter)?;
                if !bound.is_finite() {
                    break 'search;
                }
                if bound < best.0 {
                    best = (bound, prices.clone());
                }
                // Under the worst list's worth, the bound has shown that no list passes.
                if bound < -2.0 * chart.magnitude {
                    break 'search;
                }
                let next = self.slopes(&prices);
                if dot(&direction, &next) <= 0.0 {
                    space.dilate(&slopes, &next, meter)?;
                    (slopes, step) = (next, if steps == 1 { 0.9 * step } else { step });
                    break;
                }
                step *= if steps > 2 { 1.5 } else { 1.0 };
            }
        }
        meter.free(space.axes);
        // A price on the side where a sum has no limit only raises the bound.
        for (price, tally) in best.1.iter_mut().zip(&chart.tallies) {
            if if *price > 0.0 {
                tally.limit.high >= tally.reach.high
            } else {
                tally.limit.low <= tally.reach.low
            } {
                *price = 0.0;
            }
        }
        Ok(best.1)
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// The axes along which steps are taken, each a vector of prices.
struct Space {
    axes: Vec<f64>,
    len: usize,
}

impl Space {
    fn new(scales: impl ExactSizeIterator<Item = f64>, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (len, mut axes) = (scales.len(), Vec::new());
        meter.pad(&mut axes, len * len, 0.0)?;
        axes.iter_mut().step_by(len + 1).zip(scales).for_each(|(own, scale)| *own = scale);
        Ok(Self { axes, len: len.max(1) })
    }

    /// The slopes along the axes, scaled to length one, and the prices that they stand for.
    fn steepest(&self, slopes: &[f64]) -> Option<(Vec<f64>, Vec<f64>)> {
        let mut along: Vec<f64> = self.axes.chunks(self.len).map(|axis| dot(axis, slopes)).collect();
        let length = Some(dot(&along, &along).sqrt()).filter(|length| length.is_normal())?;
        let mut prices = vec![0.0; self.len];
        for (part, axis) in along.iter_mut().zip(self.axes.chunks(self.len)) {
            *part /= length;
            prices.iter_mut().zip(axis).for_each(|(price, own)| *price += *part * own);
        }
        Some((along, prices))
    }

    fn descent(&self, slopes: &[f64]) -> Option<Vec<f64>> {
        self.steepest(slopes).map(|(_, prices)| prices)
    }

    /// Shortens the steps across the ridge between two slopes.
    fn dilate(&mut self, before: &[f64], after: &[f64], meter: &mut Meter<'_>) -> Fallible {
        let change: Vec<f64> = after.iter().zip(before).map(|(after, before)| after - before).collect();
        let Some((along, across)) = self.steepest(&change) else { return Ok(()) };
        for (axis, part) in self.axes.chunks_mut(self.len).zip(along) {
            axis.iter_mut()
                .zip(&across)
                .for_each(|(own, across)| *own -= (1.0 - 1.0 / DILATION) * part * across);
        }
        meter.spend(self.axes.len() / 8)
    }
}
