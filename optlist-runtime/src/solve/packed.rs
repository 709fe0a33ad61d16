//! Sweeps a course whose states are all sums, in code that every spec shares.

use super::solved::Solved;
use super::traceback::best_lists;
use crate::bound::chart::Chart;
use crate::bound::course::Course;
use crate::bound::packed::{Packed, Stops, Unpacking};
use crate::bound::pricing::Arithmetic;
use crate::bound::reorder;
use crate::bound::search::{Order, Search};
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::sort;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::Patience;
use crate::table::hashed::Hashed;
use crate::table::ranked::dominance::Dominance;
use crate::table::ranked::{Keep, Ranked};
use crate::want::Want;

/// The worth of the last list wanted, if there are as many.
pub fn last_wanted(want: Want, worth: impl Fn(usize) -> Option<f64>) -> Option<f64> {
    match want {
        Want::Top(0) => Some(f64::INFINITY),
        Want::Top(k) => worth(k - 1),
        _ => worth(0),
    }
}

/// Searches with the largest choices first, if that is allowed. The lists are then out of order, so unless
/// the result needs none, this only confines the search to their links.
pub fn scout(
    (search, chart): (&mut Search<'_>, &Chart),
    want: Want,
    dominance: Option<Dominance>,
    meter: &mut Meter<'_>,
) -> Fallible<Option<Solved<u32, f64>>> {
    if !reorder::commutes(chart) || !reorder::pays(chart) {
        return Ok(None);
    }
    let (held, mut found) = (meter.held(), Solved::nothing(TableKind::Hashed));
    let sweep = &mut |course: &mut Course<'_>, meter: &mut Meter<'_>| {
        found = Solved::nothing(TableKind::Hashed);
        found = sweep(course, want, dominance, meter)?.ok_or(Fault::TooLarge)?;
        Ok(last_wanted(want, |rank| found.scores.get(rank).copied()))
    };
    let outcome = search.run(Order::LargestFirst, sweep, meter);
    meter.settle(held);
    match (outcome, found.scores.last()) {
        (Err(Fault::TooLarge), _) => Ok(None),
        (Err(fault), _) => Err(fault),
        (Ok(()), Some(&worth)) if want != Want::Score => {
            search.confine(found.dag.elements(), worth, meter).map(|()| None)
        }
        (Ok(()), _) => Ok(Some(found)),
    }
}

/// Gives worths and links, or `None` if the totals do not fit.
pub fn sweep(
    course: &mut Course<'_>,
    want: Want,
    dominance: Option<Dominance>,
    meter: &mut Meter<'_>,
) -> Fallible<Option<Solved<u32, f64>>> {
    let chart = &course.corridor.chart;
    let Some(packed) = Packed::new(chart, course.outlook, meter)? else { return Ok(None) };
    let Some(start) = packed.start() else { return Ok(Some(Solved::nothing(TableKind::Hashed))) };
    let (stops, sieve) = (&mut Stops::new(chart, meter)?, &mut Unpacking::new(&packed, &mut course.judge));
    let patience = Patience { cells: course.patience, ..Patience::ENDLESS };
    let keep = if let Want::Top(k) = want { Keep::Top(k) } else { Keep::Undominated };
    let Solved { scores, dag, table } = if dominance.is_some() || matches!(want, Want::Top(_)) {
        best_lists(stops, Ranked::new(&packed, start, keep, dominance, patience, Some(sieve)), want, meter)?
    } else {
        best_lists(stops, Hashed::new(&packed, start, patience, Some(sieve)), want, meter)?
    };
    let dag = dag.filter_map(|link| Some(chart.links[link as usize].edge() as u32), meter)?;
    Ok(Some(Solved { scores: scores.into_iter().map(|worth| worth.sum).collect(), dag, table }))
}

pub fn unpack<G: Graph, W: Score>(
    Solved { scores, dag, table }: Solved<u32, f64>,
    chart: &Chart,
    graph: &G,
    arithmetic: Arithmetic,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, W>> {
    let score = |worth: f64| match arithmetic {
        Arithmetic::Double => Ok(W::from_worth(worth)),
        _ => W::from_merit(worth as i64).ok_or(Fault::Overflow),
    };
    // A node may have many edges, so they are gone through once for all of its links.
    let (links, mut elements) = (distinct(dag.elements(), meter)?, Vec::new());
    meter.reserve(&mut elements, links.len())?;
    while let Some(&first) = links.get(elements.len()) {
        let (node, before) = (chart.target(first), elements.len());
        let own = chart.links_into(chart.number(node));
        graph.numbered_edges(node, |number, edge| {
            let next = links.get(elements.len()).map(|&link| link as usize);
            if next.is_some_and(|link| own.contains(&link) && chart.links[link].edge() == number) {
                elements.push(edge.element);
            }
            meter.spend(1)
        })?;
        // Only an impure generator can have lost an edge.
        if elements.len() == before {
            return Err(Fault::Unsuited);
        }
    }
    let scores = scores.into_iter().map(score).collect::<Fallible<_>>()?;
    let dag = dag.filter_map(|link| elements[links.binary_search(&link).ok()?], meter)?;
    Ok(Solved { scores, dag, table })
}

fn distinct(links: &[u32], meter: &mut Meter<'_>) -> Fallible<Vec<u32>> {
    let mut links = meter.copy(links)?;
    sort::by(&mut links, &u32::cmp, meter)?;
    links.dedup();
    Ok(links)
}
