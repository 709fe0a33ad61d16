//! Takes the largest choices first, where the order makes no difference.
//!
//! What is then left to come is fine-grained, so both its reach and its priced worth are near the truth.

use super::chart::{Chart, Tally};
use super::corridor::Corridor;
use crate::error::Fallible;
use crate::meter::Meter;
use crate::sort;

/// Worths that are whole numbers of these, and not too many, add exactly in any order.
const GRAIN: f64 = 1.0 / 256.0;
const MOST_GRAINS: f64 = (1_u64 << 52) as f64;

/// The choices must be independent, the worths must add exactly, and no limit may tell tails apart.
pub fn commutes(chart: &Chart) -> bool {
    let ignores_tails = |Tally { tails, reach, .. }: &Tally| {
        reach.low == 0 || reach.high == 0 || tails.meet(*reach) == *reach
    };
    chart.is_chain
        && chart.tallies.iter().all(ignores_tails)
        && chart.magnitude / GRAIN < MOST_GRAINS
        && chart.links.iter().all(|link| (link.worth / GRAIN) as i64 as f64 == link.worth / GRAIN)
}

/// Where each choice moves only a few of the sums, the given order may well be what keeps states few.
pub fn pays(chart: &Chart) -> bool {
    let addends: usize = chart.tallies.iter().map(|tally| tally.addends as usize).sum();
    2 * addends > chart.tallies.len() * chart.links.iter().filter(|link| link.has_element()).count()
}

/// The stops are given ranks in place of nodes. The whole chart must [commute](commutes).
pub fn largest_first(corridor: Corridor, whole: &Chart, meter: &mut Meter<'_>) -> Fallible<Corridor> {
    let (old, mut order) = (&corridor.chart, Vec::new());
    for stop in 1..old.nodes() {
        meter.push(&mut order, (rank(old, stop, whole), stop))?;
        meter.spend(old.links_into(stop).len() * (1 + old.tallies.len() / 4))?;
    }
    sort::by_key(&mut order, meter)?;
    let (mut chart, mut nodes) = (whole.emptied(), vec![0]);
    for &(rank, stop) in &order {
        for link in &old.links[old.links_into(stop)] {
            chart.copy_link(whole, link.edge(), chart.root() as u32, meter)?;
        }
        chart.end_node(meter)?;
        meter.push(&mut nodes, rank)?;
    }
    meter.free(order);
    Ok(Corridor { chart, nodes, ..corridor })
}

/// A stop with no choice comes first, while there is one state. Then the more that a choice moves the
/// sums, each against its own scale, the sooner it comes.
fn rank(chart: &Chart, stop: usize, whole: &Chart) -> u32 {
    let size = |link| {
        let parts = chart
            .addends(link)
            .iter()
            .map(|addend| addend.amount as f64 / whole.tallies[addend.sum as usize].reach.width() as f64);
        parts.map(f64::abs).sum::<f64>() as f32
    };
    let sizes = chart.links[chart.links_into(stop)].iter().map(size);
    if sizes.len() < 2 {
        return 0;
    }
    !(sizes.clone().fold(0.0, f32::max) - sizes.fold(f32::INFINITY, f32::min)).to_bits()
}
