//! Searches a stored graph whose states are all totals, in code that every spec shares.

use super::dual::Arithmetic;
use super::packed::{Packed, Unpacking, as_network};
use super::reorder;
use super::round::Round;
use super::search::{Order, Search};
use super::stored::StoredGraph;
use crate::accelerators::cutoff::last_wanted;
use crate::accelerators::dominance::totals::{self, Dominance};
use crate::fault::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::solve::pass::Pass;
use crate::solve::solved::Solved;
use crate::sort;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::Budget;
use crate::want::Want;

/// Gives values and links, or `None` if the totals do not fit in two words.
///
/// Where it may, it takes the largest choices first. The lists are then out of order, so unless the result
/// needs none, that only confines a second search to their links.
pub fn solve(
    (search, stored): (&mut Search<'_>, &StoredGraph),
    want: Want,
    dominance: Option<Dominance>,
    meter: &mut Meter<'_>,
) -> Fallible<Option<Solved<u32, f64>>> {
    let run = |search: &mut Search<'_>, order: Order, meter: &mut Meter<'_>| {
        let (held, mut found) = (meter.held(), Solved::nothing(TableKind::Hashed));
        let sweep = &mut |round: &mut Round<'_>, meter: &mut Meter<'_>| {
            found = Solved::nothing(TableKind::Hashed);
            found = sweep(round, want, dominance, meter)?;
            Ok(last_wanted(want, |rank| found.scores.get(rank).copied()))
        };
        let outcome = search.run(order, sweep, meter);
        meter.settle(held + found.dag.bytes());
        match outcome {
            Err(Fault::TooLarge) => Ok(None),
            outcome => outcome.map(|()| Some(found)),
        }
    };
    if reorder::commutes(stored)
        && reorder::pays(stored)
        && let Some(found) = run(search, Order::LargestFirst, meter)?
    {
        match found.scores.last() {
            Some(&value) if want != Want::Score => search.confine(found.dag.elements(), value, meter)?,
            _ => return Ok(Some(found)),
        }
    }
    run(search, Order::AsGiven, meter)
}

fn sweep(
    round: &mut Round<'_>,
    want: Want,
    dominance: Option<Dominance>,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<u32, f64>> {
    let stored = &round.reduced.stored;
    let packed = Packed::new(stored, round.completion, meter)?.ok_or(Fault::TooLarge)?;
    let Some(start) = packed.start() else { return Ok(Solved::nothing(TableKind::Hashed)) };
    let (graph, pruner) = (&mut as_network(stored, meter)?, &mut Unpacking::new(&packed, &mut round.judge));
    let (budget, pass) = (
        Budget { cells: round.budget, ..Budget::ENDLESS },
        &mut Pass::<_, _, true>::new(graph, (&packed, &start), want, meter),
    );
    let Solved { scores, dag, table } = match dominance {
        Some(dominance) => totals::solve(pass, (dominance, budget), Some(pruner))?,
        None => pass.sparse(budget, Some(pruner))?,
    };
    let dag = dag.filter_map(|link| Some(stored.links[link as usize].edge() as u32), meter)?;
    Ok(Solved { scores: scores.into_iter().map(|value| value.sum).collect(), dag, table })
}

pub fn unpack<G: Graph, W: Score, const TOP: bool>(
    Solved { scores, dag, table }: Solved<u32, f64>,
    stored: &StoredGraph,
    graph: &G,
    arithmetic: Arithmetic,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, W>> {
    let score = |value: f64| match arithmetic {
        Arithmetic::Double => Ok(W::from_value(value)),
        _ => W::from_integer_value(value as i64).ok_or(Fault::Overflow),
    };
    // A node may have many edges, so they are gone through once for all of its links.
    let (links, mut elements) = (distinct(dag.elements(), meter)?, Vec::new());
    meter.reserve(&mut elements, links.len())?;
    while let Some(&first) = links.get(elements.len()) {
        let (node, before) = (stored.target(first), elements.len());
        let own = stored.links_into(stored.number(node));
        graph.numbered_edges(node, |number, edge| {
            let next = links.get(elements.len()).map(|&link| link as usize);
            if next.is_some_and(|link| own.contains(&link) && stored.links[link].edge() == number) {
                elements.push(edge.element);
            }
            meter.spend(1)
        })?;
        // Only an impure generator can have lost an edge.
        if elements.len() == before {
            return Err(Fault::Impure);
        }
    }
    let scores = meter.map_few::<TOP, _, _>(&scores, score)?;
    let dag = dag.filter_map(|link| elements[links.binary_search(&link).ok()?], meter)?;
    Ok(Solved { scores, dag, table })
}

#[inline(never)]
fn distinct(links: &[u32], meter: &mut Meter<'_>) -> Fallible<Vec<u32>> {
    let mut links = meter.copy(links)?;
    sort::by(&mut links, &u32::cmp, meter)?;
    links.dedup();
    Ok(links)
}
