//! What the full table would take, and so what bounding may.

use super::stored::{FAR, Span, StoredGraph};
use crate::accelerators::rows::MOST_CELLS;
use crate::accelerators::work::{LANES_PER_HASHED_STATE, LANES_PER_LINK, LANES_PER_STATE, WorkBudget};
use crate::fault::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::{Stage, limit::SumLimit};

const SAMPLE: usize = 16;
/// What a state with a key is taken to cost for each total, in lanes. The keys are not yet known.
const LANES_PER_KEYED_TOTAL: u64 = 2;
/// A stored graph may have so many entries where a dense table could take over, and so many where none could.
const STORED_ROOM: (usize, usize) = (1 << 19, 1 << 24);

/// How many totals the full table holds. Where no limit ends a sum, a few elements show how far it goes.
pub fn guess_totals<G: Graph, St: Stage<G::Element>>(graph: &G, stage: &St, limits: &[SumLimit]) -> u64 {
    let tails = limits.iter().map(|limit| Span::within_reach(limit.counted()));
    if tails.clone().all(|tails| tails.width() < FAR as u64) {
        return product(tails.map(|tails| tails.width() + 1));
    }
    let (mut addends, mut steps, mut seen) = (vec![0; limits.len()], vec![Span::ZERO; limits.len()], 0);
    let _ = graph.elements(|element| {
        if stage.admits(element) && stage.read_addends(element, &mut addends).is_some() {
            steps
                .iter_mut()
                .zip(&addends)
                .for_each(|(steps, &addend)| *steps = steps.hull(Span { low: addend, high: addend }));
        }
        seen += 1;
        if seen < SAMPLE { Ok(()) } else { Err(Fault::Exhausted) }
    });
    let layers = graph.layers() as i128;
    let end = |end: i64, step: i64| if end.abs() < FAR { end.into() } else { i128::from(step) * layers / 2 };
    let span = |(tails, steps): (Span, Span)| {
        Span::within_reach((end(tails.low, steps.low), end(tails.high, steps.high)))
    };
    product(tails.zip(steps).map(|sum| span(sum).width() + 1))
}

pub fn product(factors: impl Iterator<Item = u64>) -> u64 {
    factors.fold(1, u64::saturating_mul)
}

/// A row takes all the copies of an item in one edge, where a stored graph has a node for each.
pub fn room(totals: u64, repeated_items: Option<usize>, meter: &Meter<'_>) -> usize {
    match repeated_items {
        _ if totals > MOST_CELLS as u64 || meter.tuning().bound.is_some() => STORED_ROOM.1,
        Some(items) => STORED_ROOM.0.min(items.saturating_mul((totals / (8 * LANES_PER_LINK)) as usize)),
        None => STORED_ROOM.0,
    }
}

/// A seventh of the full table's work, which leaves something for what is not counted.
pub fn work_budget(
    stored: &StoredGraph,
    has_key: bool,
    repeated_items: Option<usize>,
    meter: &Meter<'_>,
) -> Fallible<WorkBudget> {
    let totals = product(stored.resources.iter().map(|resource| resource.totals()));
    let cells =
        product(stored.resources.iter().map(|resource| resource.tails.meet(resource.reach).width() + 1));
    if meter.tuning().bound.is_some() || totals > MOST_CELLS as u64 {
        return Ok(WorkBudget::ENDLESS);
    }
    let sparse = (stored.links.len() as u64).saturating_mul(totals);
    let edges = repeated_items.map_or(stored.links.len(), |items| 2 * items) as u64;
    // A row of several lines is updated in place, and many of its lines are unreachable.
    let full = match has_key {
        false if cells <= MOST_CELLS as u64 => (edges * cells
            / if stored.resources.len() > 1 { 3 } else { 1 })
        .min(sparse.saturating_mul(LANES_PER_HASHED_STATE)),
        _ => sparse.saturating_mul(LANES_PER_KEYED_TOTAL),
    };
    // Where a bound cuts little, each state is offered across every edge.
    let further_edges = (stored.links.len() / stored.nodes()).clamp(1, 8) as u64;
    let mut work = WorkBudget { lanes: full / 7, per_state: LANES_PER_STATE * further_edges };
    work.spend(4 * LANES_PER_LINK * stored.size()).map(|()| work)
}
