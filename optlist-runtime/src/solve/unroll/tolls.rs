//! The outlook of each node among cycles: the least that each limited sum must still gain, and the least
//! cost to come once those sums are priced into it.

use super::terrain::from_other_end;
use super::web::Trimmed;
use crate::error::{Fallible, Fault, index};
use crate::graph::atlas::{GOAL, SOURCE};
use crate::meter::Meter;
use crate::sort::{self, Buckets};
use crate::stage::sums::SumLimit;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const MOST_TRIES: usize = 24;
/// Each step of the search for prices is this part of the one before.
const SHRINKING: f64 = 0.8;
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
        (chart, is_forward): (&Trimmed, bool),
        read: Read<'_>,
        sums: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut keyed, mut amounts, mut addends) = (Vec::new(), Vec::new(), vec![0; sums]);
        for (to, _) in (0..).zip(&chart.is_live).filter(|(_, is_live)| **is_live) {
            for way in chart.web.ways_into(to) {
                let (from, to) =
                    if is_forward { (way.from, to) } else { (from_other_end(to), from_other_end(way.from)) };
                let number = index(keyed.len())?;
                meter.push(&mut keyed, (to, (from, number)))?;
                meter.reserve(&mut amounts, 1 + sums)?;
                amounts.push(read(way.by, &mut addends).filter(|cost| *cost >= 0.0).ok_or(Fault::Unsuited)?);
                amounts.extend(addends.iter().map(|&addend| addend as f64));
                meter.spend(1)?;
            }
        }
        let into = sort::into_buckets(&keyed, chart.is_live.len(), meter)?;
        meter.free(keyed);
        Ok(Self { into, amounts, width: 1 + sums })
    }

    fn amounts(&self, road: u32) -> &[f64] {
        &self.amounts[road as usize * self.width..][..self.width]
    }

    /// The least priced amount from each node to the goal, and the amounts of that walk from the source.
    fn cheapest(&self, prices: &[f64], meter: &mut Meter<'_>) -> Fallible<(Vec<f64>, Vec<f64>)> {
        let ((bounds, roads), mut least, mut onward) = (&self.into, Vec::new(), Vec::new());
        meter.pad(&mut least, bounds.len(), f64::INFINITY)?;
        meter.pad(&mut onward, bounds.len(), None)?;
        let mut heap = Vec::new();
        meter.reserve(&mut heap, roads.len() + 1)?;
        // The bits of floats that are not negative are in the order of their values.
        let mut heap = BinaryHeap::from(heap);
        heap.push(Reverse((0, GOAL)));
        least[GOAL as usize] = 0.0;
        while let Some(Reverse((bits, node))) = heap.pop() {
            let (amount, node) = (f64::from_bits(bits), node as usize);
            if amount > least[node] {
                continue;
            }
            for &(from, road) in &roads[bounds[node] as usize..bounds[node + 1] as usize] {
                let priced = self.amounts(road).iter().zip(prices).filter(|(_, price)| **price > 0.0);
                let offer = priced.fold(amount, |sum, (amount, price)| sum + amount * price);
                if offer < least[from as usize] {
                    (least[from as usize], onward[from as usize]) = (offer, Some((node, road)));
                    heap.push(Reverse((offer.to_bits(), from)));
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
struct Toll {
    sum: usize,
    most: f64,
    least_to_come: Vec<f64>,
    price: f64,
}

pub struct Tolls {
    tolls: Vec<Toll>,
    priced_to_come: Vec<f64>,
}

impl Tolls {
    /// Unsuited if no limit binds the cheapest walk.
    pub fn new(
        chart: (&Trimmed, bool),
        read: Read<'_>,
        limits: &[SumLimit],
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let roads = Roads::read(chart, read, limits.len(), meter)?;
        let only = |column: usize| Vec::from_iter((0..roads.width).map(|own| f64::from(own == column)));
        let (priced_to_come, totals) = roads.cheapest(&only(0), meter)?;
        let never_falls =
            |sum: usize| roads.amounts.chunks(roads.width).all(|amounts| amounts[1 + sum] >= 0.0);
        let sums = (0..limits.len()).filter(|&sum| limits[sum].high < i128::MAX && never_falls(sum));
        let sums = Vec::from_iter(sums.take(MOST_SUMS));
        if sums.iter().all(|&sum| totals[1 + sum] <= limits[sum].high as f64) {
            return Err(Fault::Unsuited);
        }
        let (mut best, mut dearest) = (Self { tolls: Vec::new(), priced_to_come }, totals[0]);
        for sum in sums {
            let (least_to_come, totals) = roads.cheapest(&only(1 + sum), meter)?;
            dearest = dearest.max(totals[0]);
            best.tolls.push(Toll { sum, most: limits[sum].high as f64, least_to_come, price: 0.0 });
        }
        best.seek_prices(&roads, (totals, dearest), meter)?;
        Ok(best)
    }

    /// Takes subgradient steps from the cheapest walk's `totals`, in units that make each limit cost `dearest`.
    fn seek_prices(
        &mut self,
        roads: &Roads,
        (mut totals, dearest): (Vec<f64>, f64),
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (mut prices, mut step) = (vec![0.0; roads.width], 0.5 * dearest);
        prices[0] = 1.0;
        for _ in (0..MOST_TRIES).take_while(|_| dearest.is_finite()) {
            let slope = |toll: &Toll| {
                let excess = (totals[1 + toll.sum] - toll.most) / toll.most.max(1.0);
                if prices[1 + toll.sum] > 0.0 { excess } else { excess.max(0.0) }
            };
            let slopes = Vec::from_iter(self.tolls.iter().map(slope));
            let length = slopes.iter().fold(0.0, |length: f64, &slope| length.hypot(slope));
            if length == 0.0 {
                break;
            }
            for (toll, slope) in self.tolls.iter().zip(slopes) {
                let price = &mut prices[1 + toll.sum];
                *price = (*price + step * slope / length / toll.most.max(1.0)).max(0.0);
            }
            let mut to_come;
            (to_come, totals) = roads.cheapest(&prices, meter)?;
            let refund: f64 = self.tolls.iter().map(|toll| prices[1 + toll.sum] * toll.most).sum();
            if to_come[SOURCE as usize] - refund > self.least_cost() {
                std::mem::swap(&mut self.priced_to_come, &mut to_come);
                self.tolls.iter_mut().for_each(|toll| toll.price = prices[1 + toll.sum]);
            }
            meter.free(to_come);
            step *= SHRINKING;
        }
        Ok(())
    }

    /// No walk that passes costs less, but for rounding.
    pub fn least_cost(&self) -> f64 {
        self.priced_to_come[SOURCE as usize]
            - self.tolls.iter().map(|toll| toll.price * toll.most).sum::<f64>()
    }

    /// The least cost of the rest of a walk with these totals, and the size of the terms in that. `None` if
    /// no rest passes. `rounding` is the most that a sum errs by, as a part of itself.
    pub fn cost_to_come(&self, node: u32, totals: &[i64], rounding: f64) -> Option<(f64, f64)> {
        let to_come = self.priced_to_come[node as usize];
        self.tolls.iter().try_fold((to_come, to_come), |(cost, size), toll| {
            let total = totals[toll.sum] as f64;
            let is_viable = (total + toll.least_to_come[node as usize]) * (1.0 - rounding) <= toll.most;
            is_viable
                .then_some((cost - toll.price * (toll.most - total), size + toll.price * toll.most.abs()))
        })
    }
}
