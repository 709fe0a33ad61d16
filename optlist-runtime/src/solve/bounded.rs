//! Solves a pass under a derived bound, if that takes a small share of what its full table would.

use super::fused::Fused;
use super::pass::Pass;
use super::rows;
use super::solved::{Outcome, Solved};
use super::traceback::best_lists;
use crate::bound::chart::{Chart, FAR, Span};
use crate::bound::course::Course;
use crate::bound::gate::Gate;
use crate::bound::packed::{Packed, Stops, Unpacking};
use crate::bound::search::{Arithmetic, search};
use crate::bound::share::{LANES_PER_LINK, LANES_PER_STATE, Share};
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stage::sums::SumLimit;
use crate::stats::TableKind;
use crate::table::Patience;
use crate::table::hashed::Hashed;
use crate::table::ranked::dominance::Dominance;
use crate::table::ranked::{Keep, Ranked};
use crate::table::row::layout::MOST_CELLS;
use crate::want::Want;

/// With fewer totals, a share of the full table does not pay for the prices.
const FEWEST_TOTALS: u64 = 768;
/// A sparse table that never holds this many states is quicker than pricing.
const FEW_STATES: u64 = 128;
const SAMPLE: usize = 16;
const LANES_PER_NUMBERED_STATE: u64 = 4;
/// A chart may have so many entries where a dense table could take over, and so many where none could.
const CHART_ROOM: (usize, usize) = (1 << 19, 1 << 24);
/// Whole numbers below this add exactly as `f64`.
const EXACT: f64 = (1_u64 << 52) as f64;

/// `SUMS` is set if the states may all be sums.
pub fn solve<G: Graph, St: Fused<G::Element>, const TOP: bool, const SUMS: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let (tuning, mut limits) = (pass.meter.tuning(), Vec::new());
    let all_sums = pass.stage.add_limits(&mut limits);
    let totals = guess_totals(&*pass.graph, pass.stage, &limits);
    if tuning.bound.is_none() {
        if tuning.table.is_some() || totals < FEWEST_TOTALS {
            return Err(Fault::Unsuited);
        }
        let live_states = FEW_STATES.min(totals / LANES_PER_STATE) as usize;
        if let Some(solved) =
            pass.attempt(|pass| pass.sparse(Patience { live_states, ..Patience::ENDLESS }))?
        {
            return Ok(solved);
        }
    }
    match sweep_chart::<G, St, TOP, SUMS>(pass, &limits, (all_sums, totals)) {
        Err(Fault::TooLarge) => Err(Fault::Unsuited),
        // Another table would give the ties in another order, which must not depend on the limits.
        Err(Fault::Memory) if pass.want != Want::Lists => Err(Fault::Unsuited),
        outcome => outcome,
    }
}

fn sweep_chart<G: Graph, St: Fused<G::Element>, const TOP: bool, const SUMS: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    limits: &[SumLimit],
    (all_sums, totals): (bool, u64),
) -> Outcome<G, St> {
    rows::open_all(pass, limits, false)?;
    let Pass { graph, stage, start, want, meter } = pass;
    let (stage, want) = (*stage, *want);
    let arithmetic = if St::WEIGHS_ALONE { Arithmetic::of::<St::Score>() } else { Arithmetic::Unknown };
    let worth = |element: G::Element| match arithmetic {
        Arithmetic::Unknown => 0.0,
        _ => stage.weigh(element).worth().unwrap_or(f64::NAN),
    };
    let repeated = G::REPEATS.then(|| graph.layers());
    let chart = Chart::read((&**graph, stage), worth, (limits, room(totals, repeated, meter)), meter)?;
    let packs = all_sums && is_exact(&chart, arithmetic, St::Score::SUMS, meter);
    let dominance = dominance(&chart, limits).filter(|_| all_sums && St::Score::SUMS == 1);
    let share = share(&chart, all_sums, repeated, meter)?;
    let mut solved = Solved::nothing(TableKind::Hashed);
    let sweep = &mut |course: &mut Course<'_>, meter: &mut Meter<'_>| {
        solved = Solved::nothing(TableKind::Hashed);
        if const { SUMS && St::Score::SUMS <= 1 }
            && packs
            && let Some(found) = sweep_packed(course, want, dominance, meter)?
        {
            solved = unpack(found, &chart, &**graph, arithmetic, meter)?;
        } else {
            let patience = Patience { cells: course.patience, ..Patience::ENDLESS };
            let mut gate = Gate::new(stage, course);
            let mut pass = Pass::<G, St, TOP> { graph, stage, start: start.clone(), want, meter };
            solved = if const { SUMS && St::Score::SUMS == 1 } && dominance.is_some() {
                let table =
                    Ranked::new(stage, start.clone(), pass.keep(), dominance, patience, Some(&mut gate));
                pass.with(table)?
            } else {
                pass.sifted(patience, Some(&mut gate))?
            };
        }
        let wanted = if let Want::Top(k) = want { k } else { 1 };
        Ok(wanted.checked_sub(1).map_or(Some(f64::INFINITY), |last| solved.scores.get(last)?.worth()))
    };
    search(&chart, arithmetic, share, sweep, meter).map(|()| solved)
}

/// How many totals the full table holds. Where no limit ends a sum, a few elements show how far it goes.
fn guess_totals<G: Graph, St: Fused<G::Element>>(graph: &G, stage: &St, limits: &[SumLimit]) -> u64 {
    let tails = limits.iter().map(|limit| Span::within_reach(limit.tails()));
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
        if seen < SAMPLE { Ok(()) } else { Err(Fault::Unsuited) }
    });
    let layers = graph.layers() as i128;
    let end = |end: i64, step: i64| if end.abs() < FAR { end.into() } else { i128::from(step) * layers / 2 };
    let span = |(tails, steps): (Span, Span)| {
        Span::within_reach((end(tails.low, steps.low), end(tails.high, steps.high)))
    };
    product(tails.zip(steps).map(|sum| span(sum).width() + 1))
}

fn product(factors: impl Iterator<Item = u64>) -> u64 {
    factors.fold(1, u64::saturating_mul)
}

/// A row takes all the copies of an item in one edge, where a chart has a node for each.
fn room(totals: u64, repeated_items: Option<usize>, meter: &Meter<'_>) -> usize {
    match repeated_items {
        _ if totals > MOST_CELLS as u64 || meter.tuning().bound.is_some() => CHART_ROOM.1,
        Some(items) => CHART_ROOM.0.min(items.saturating_mul((totals / (8 * LANES_PER_LINK)) as usize)),
        None => CHART_ROOM.0,
    }
}

/// A fifth of the full table's work, which leaves something for what is not counted.
fn share(chart: &Chart, all_sums: bool, repeated_items: Option<usize>, meter: &Meter<'_>) -> Fallible<Share> {
    let totals = product(chart.tallies.iter().map(|tally| tally.totals()));
    let cells = product(chart.tallies.iter().map(|tally| tally.tails.meet(tally.reach).width() + 1));
    if meter.tuning().bound.is_some() || totals > MOST_CELLS as u64 {
        return Ok(Share::ENDLESS);
    }
    let sparse = (chart.links.len() as u64).saturating_mul(totals);
    let edges = repeated_items.map_or(chart.links.len(), |items| 2 * items) as u64;
    let full = match all_sums {
        true if cells <= MOST_CELLS as u64 => (edges * cells).min(sparse.saturating_mul(LANES_PER_STATE / 2)),
        _ => sparse.saturating_mul(LANES_PER_NUMBERED_STATE),
    };
    let mut share = Share { lanes: full / 5 };
    share.spend(4 * LANES_PER_LINK * chart.size()).map(|()| share)
}

/// Whether adding worths gives just what adding the scores would.
fn is_exact(chart: &Chart, arithmetic: Arithmetic, sums: usize, meter: &Meter<'_>) -> bool {
    let is_one_number =
        arithmetic == Arithmetic::Double || arithmetic == Arithmetic::Integer && chart.magnitude < EXACT;
    (sums == 0 || sums == 1 && is_one_number) && meter.tuning().bound.is_none_or(|forcing| forcing.packs)
}

/// Only totals that agree in every other sum are compared, so the others must have few.
fn dominance(chart: &Chart, limits: &[SumLimit]) -> Option<Dominance> {
    let dominance = Dominance::along_longest(limits)?;
    let others = chart.tallies.iter().enumerate().filter(|&(sum, _)| sum != dominance.fold);
    (product(others.map(|(_, tally)| tally.totals())) <= 1 << 10).then_some(dominance)
}

/// Gives worths and links, or `None` if the totals do not fit.
fn sweep_packed(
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

fn unpack<G: Graph, W: Score>(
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
    let element = |link: u32| {
        let (wanted, mut element) = (chart.links[link as usize].edge(), None);
        let listed = graph.numbered_edges(chart.target(link), |number, edge| {
            element = if number == wanted { edge.element } else { element };
            Ok(())
        });
        listed.ok().and(element)
    };
    let scores = scores.into_iter().map(score).collect::<Fallible<_>>()?;
    Ok(Solved { scores, dag: dag.filter_map(element, meter)?, table })
}
