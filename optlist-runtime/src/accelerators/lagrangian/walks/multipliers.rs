//! The completion bound of each node among cycles: the least that each limited sum must still gain, and the least
//! cost to come once those sums are penalised into it.

use super::super::shor::descend;
use crate::fault::{Fallible, Reason, index};
use crate::graph::moves::{GOAL, SOURCE};
use crate::meter::Meter;
use crate::paths::search_graph::Trimmed;
use crate::paths::view::from_other_end;
use crate::sort::{self, Buckets};
use crate::stage::limit::SumLimit;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Each try is a search of the whole graph.
const TRIES_PER_SUM: u64 = 24;
/// They end when steps promise less than this part of a walk's cost.
const PRECISION: f64 = 1.0 / 16384.0;

/// With more limits than this, only the first are used.
const MOST_SUMS: usize = 8;

/// Writes what a move adds to each sum, and gives its cost, which is never negative.
pub type Read<'r> = &'r dyn Fn(u32, &mut [i64]) -> Option<f64>;

/// The live moves, each with its cost and then its addends.
struct Roads {
    /// By the node that a search reaches: the node that it comes from, and the road's number.
    into: Buckets<(u32, u32)>,
    amounts: Vec<f64>,
    width: usize,
}

impl Roads {
    fn read(
        (stored, is_forward): (&Trimmed, bool),
        read: Read<'_>,
        sums: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut keyed, mut amounts, mut addends) = (Vec::new(), Vec::new(), vec![0; sums]);
        for (to, _) in (0..).zip(&stored.is_live).filter(|(_, is_live)| **is_live) {
            for edge in stored.graph.edges_into(to) {
                let (from, to) = if is_forward {
                    (edge.from, to)
                } else {
                    (from_other_end(to), from_other_end(edge.from))
                };
                let number = index(keyed.len())?;
                meter.push(&mut keyed, (to, (from, number)))?;
                meter.reserve(&mut amounts, 1 + sums)?;
                amounts.push(
                    read(edge.by, &mut addends).filter(|cost| *cost >= 0.0).ok_or(Reason::UnknownScore)?,
                );
                amounts.extend(addends.iter().map(|&addend| addend as f64));
                meter.spend(1)?;
            }
        }
        let into = sort::into_buckets(&keyed, stored.is_live.len(), meter)?;
        meter.free(keyed);
        Ok(Self { into, amounts, width: 1 + sums })
    }

    fn amounts(&self, road: u32) -> &[f64] {
        &self.amounts[road as usize * self.width..][..self.width]
    }

    /// The least penalised amount from each node to the goal, and the amounts of that walk from the source.
    fn cheapest(&self, multipliers: &[f64], meter: &mut Meter<'_>) -> Fallible<(Vec<f64>, Vec<f64>)> {
        let (bounds, roads) = &self.into;
        let mut least = meter.filled(bounds.len(), f64::INFINITY)?;
        let mut onward = meter.filled(bounds.len(), None)?;
        // The bits of floats that are not negative are in the order of their values.
        let mut heap = BinaryHeap::from(meter.with_capacity(roads.len() + 1)?);
        heap.push(Reverse((0, GOAL)));
        least[GOAL as usize] = 0.0;
        while let Some(Reverse((bits, node))) = heap.pop() {
            let (amount, node) = (f64::from_bits(bits), node as usize);
            if amount > least[node] {
                continue;
            }
            for &(from, road) in &roads[bounds[node] as usize..bounds[node + 1] as usize] {
                let penalised =
                    self.amounts(road).iter().zip(multipliers).filter(|(_, multiplier)| **multiplier > 0.0);
                let candidate = penalised.fold(amount, |sum, (amount, multiplier)| sum + amount * multiplier);
                if candidate < least[from as usize] {
                    (least[from as usize], onward[from as usize]) = (candidate, Some((node, road)));
                    heap.push(Reverse((candidate.to_bits(), from)));
                }
                meter.spend(1)?;
            }
        }
        let mut totals = vec![0.0; self.width];
        for (_, road) in std::iter::successors(onward[SOURCE as usize], |&(node, _)| onward[node]) {
            totals.iter_mut().zip(self.amounts(road)).for_each(|(total, amount)| *total += amount);
        }
        meter.free(heap.into_vec());
        meter.free(onward);
        Ok((least, totals))
    }
}

/// A sum that never falls, under an upper limit.
struct Resource {
    sum: usize,
    most: f64,
    least_to_come: Vec<f64>,
    multiplier: f64,
}

pub struct WalkBounds {
    resources: Vec<Resource>,
    penalised_to_come: Vec<f64>,
}

impl WalkBounds {
    /// Refuses if no limit binds the cheapest walk.
    pub fn new(
        stored: (&Trimmed, bool),
        read: Read<'_>,
        limits: &[SumLimit],
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let roads = Roads::read(stored, read, limits.len(), meter)?;
        let only = |column: usize| Vec::from_iter((0..roads.width).map(|own| f64::from(own == column)));
        let (penalised_to_come, totals) = roads.cheapest(&only(0), meter)?;
        let never_falls =
            |sum: usize| roads.amounts.chunks(roads.width).all(|amounts| amounts[1 + sum] >= 0.0);
        let sums = (0..limits.len()).filter(|&sum| limits[sum].high < i128::MAX && never_falls(sum));
        let sums = Vec::from_iter(sums.take(MOST_SUMS));
        if sums.iter().all(|&sum| totals[1 + sum] <= limits[sum].high as f64) {
            return Err(Reason::NoLimit.into());
        }
        let (mut best, mut dearest) = (Self { resources: Vec::new(), penalised_to_come }, totals[0]);
        for sum in sums {
            let (least_to_come, totals) = roads.cheapest(&only(1 + sum), meter)?;
            dearest = dearest.max(totals[0]);
            best.resources.push(Resource {
                sum,
                most: limits[sum].high as f64,
                least_to_come,
                multiplier: 0.0,
            });
        }
        best.seek_multipliers(&roads, dearest, meter)?;
        Ok(best)
    }

    /// The first steps make each limit cost about half of `dearest`.
    fn seek_multipliers(&mut self, roads: &Roads, dearest: f64, meter: &mut Meter<'_>) -> Fallible {
        let scales = Vec::from_iter(self.resources.iter().map(|own| 0.5 * dearest / own.most.max(1.0)));
        let mut multipliers = vec![0.0; roads.width];
        multipliers[0] = 1.0;
        let oracle = &mut |point: &[f64], slopes: &mut [f64], meter: &mut Meter<'_>| {
            self.resources.iter().zip(point).for_each(|(own, at)| multipliers[1 + own.sum] = at.max(0.0));
            let (mut to_come, totals) = roads.cheapest(&multipliers, meter)?;
            let refund: f64 = self.resources.iter().map(|own| multipliers[1 + own.sum] * own.most).sum();
            if to_come[SOURCE as usize] - refund > self.least_cost() {
                std::mem::swap(&mut self.penalised_to_come, &mut to_come);
                self.resources.iter_mut().for_each(|own| own.multiplier = multipliers[1 + own.sum]);
            }
            meter.free(to_come);
            for ((slope, &at), own) in slopes.iter_mut().zip(point).zip(&self.resources) {
                // No road may cost less than nothing, so below zero the way is only up.
                let slack = own.most - totals[1 + own.sum];
                *slope = match at {
                    0.0 => slack.min(0.0),
                    0.0.. => slack,
                    _ => -slack.abs(),
                };
            }
            Ok(true)
        };
        let tries = if dearest.is_finite() { TRIES_PER_SUM * scales.len() as u64 } else { 0 };
        descend(&scales, (tries, PRECISION * dearest), oracle, meter)
    }

    /// No walk that passes costs less, but for rounding.
    pub fn least_cost(&self) -> f64 {
        self.penalised_to_come[SOURCE as usize]
            - self.resources.iter().map(|resource| resource.multiplier * resource.most).sum::<f64>()
    }

    /// The least cost of the rest of a walk with these totals, and the size of the terms in that. `None` if
    /// no rest passes. `rounding` is the most that a sum errs by, as a part of itself.
    pub fn cost_to_come(&self, node: u32, totals: &[i64], rounding: f64) -> Option<(f64, f64)> {
        let to_come = self.penalised_to_come[node as usize];
        self.resources.iter().try_fold((to_come, to_come), |(cost, size), resource| {
            let total = totals[resource.sum] as f64;
            let is_viable =
                (total + resource.least_to_come[node as usize]) * (1.0 - rounding) <= resource.most;
            is_viable.then_some((
                cost - resource.multiplier * (resource.most - total),
                size + resource.multiplier * resource.most.abs(),
            ))
        })
    }
}
