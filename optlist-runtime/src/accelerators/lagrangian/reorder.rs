//! Takes the largest choices first, where the order makes no difference.
//!
//! What is then left to come is fine-grained, so both its reach and its penalised value are near the truth.

use super::arc_fixing::ReducedGraph;
use super::stored::{Resource, StoredGraph};
use crate::accelerators::ranking::EXACT;
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::sort;

/// Values that are whole numbers of these, and not too many, add exactly in any order.
const UNIT: f64 = 1.0 / 256.0;

/// The choices must be independent, the values must add exactly, and no limit may tell tails apart.
pub fn commutes(stored: &StoredGraph) -> bool {
    let ignores_tails = |Resource { tails, reach, .. }: &Resource| {
        reach.low == 0 || reach.high == 0 || tails.meet(*reach) == *reach
    };
    stored.is_chain
        && stored.resources.iter().all(ignores_tails)
        && stored.magnitude / UNIT < EXACT
        && stored.links.iter().all(|link| (link.value / UNIT) as i64 as f64 == link.value / UNIT)
}

/// Where each choice moves only a few of the sums, the given order may well be what keeps states few.
pub fn pays(stored: &StoredGraph) -> bool {
    let addends: usize = stored.resources.iter().map(|resource| resource.addends as usize).sum();
    2 * addends > stored.resources.len() * stored.links.iter().filter(|link| link.has_element()).count()
}

/// The stops are given ranks in place of nodes. The whole graph must [commute](commutes).
pub fn largest_first(
    reduced: ReducedGraph,
    whole: &StoredGraph,
    meter: &mut Meter<'_>,
) -> Fallible<ReducedGraph> {
    let (old, mut order) = (&reduced.stored, Vec::new());
    for stop in 1..old.nodes() {
        meter.push(&mut order, (rank(old, stop, whole), stop))?;
        meter.spend(old.links_into(stop).len() * (1 + old.resources.len() / 4))?;
    }
    sort::by_key(&mut order, meter)?;
    let (mut stored, mut nodes) = (whole.emptied(), vec![0]);
    for &(rank, stop) in &order {
        for link in &old.links[old.links_into(stop)] {
            stored.copy_link(whole, link.edge(), stored.root() as u32, meter)?;
        }
        stored.end_node(meter)?;
        meter.push(&mut nodes, rank)?;
    }
    meter.free(order);
    Ok(ReducedGraph { stored, nodes, ..reduced })
}

/// A stop with no choice comes first, while there is one state. Then the more that a choice moves the
/// sums, each against its own scale, the sooner it comes.
fn rank(stored: &StoredGraph, stop: usize, whole: &StoredGraph) -> u32 {
    let size = |link| {
        let parts = stored
            .addends(link)
            .iter()
            .map(|addend| addend.amount as f64 / whole.resources[addend.sum as usize].reach.width() as f64);
        parts.map(f64::abs).sum::<f64>() as f32
    };
    let sizes = stored.links[stored.links_into(stop)].iter().map(size);
    if sizes.len() < 2 {
        return 0;
    }
    !(sizes.clone().fold(0.0, f32::max) - sizes.fold(f32::INFINITY, f32::min)).to_bits()
}
