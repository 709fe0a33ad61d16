//! Solves a pass under a derived bound, if that takes a small share of what its full table would.

use super::fused::Fused;
use super::pass::Pass;
use super::solved::{Outcome, Solved};
use super::{packed, rows};
use crate::bound::chart::Chart;
use crate::bound::course::Course;
use crate::bound::estimate::{LANES_PER_HASHED_STATE, guess_totals, product, room, share};
use crate::bound::gate::Gate;
use crate::bound::pricing::Arithmetic;
use crate::bound::search::{Order, Search};
use crate::error::Fault;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::sums::SumLimit;
use crate::stats::TableKind;
use crate::table::Patience;
use crate::table::ranked::Ranked;
use crate::table::ranked::dominance::Dominance;

/// With fewer totals or cells, a share of the full table does not pay for the prices.
const FEWEST_TOTALS: u64 = 1 << 11;
const FEWEST_CELLS: u64 = 1 << 19;
/// A sparse table that never holds this many states is quicker than pricing.
const FEW_STATES: u64 = 128;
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
        let cells = totals.saturating_mul(pass.graph.layers() as u64);
        if tuning.table.is_some() || totals < FEWEST_TOTALS || cells < FEWEST_CELLS {
            return Err(Fault::Unsuited);
        }
        let live_states = FEW_STATES.min(totals / LANES_PER_HASHED_STATE / 2) as usize;
        if let Some(solved) =
            pass.attempt(|pass| pass.sparse(Patience { live_states, ..Patience::ENDLESS }))?
        {
            return Ok(solved);
        }
    }
    match sweep_chart::<G, St, TOP, SUMS>(pass, &limits, (all_sums, totals)) {
        Err(Fault::TooLarge) => Err(Fault::Unsuited),
        outcome => pass.unless_short_of_memory(outcome),
    }
}

fn sweep_chart<G: Graph, St: Fused<G::Element>, const TOP: bool, const SUMS: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    limits: &[SumLimit],
    (all_sums, totals): (bool, u64),
) -> Outcome<G, St> {
    rows::open_all(pass, limits, false)?;
    let Pass { graph, stage, start, want, meter, .. } = pass;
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
    let (mut search, mut solved) =
        (Search::new(&chart, arithmetic, share, meter)?, Solved::nothing(TableKind::Hashed));
    if const { SUMS && St::Score::SUMS <= 1 }
        && packs
        && let Some(found) = packed::scout((&mut search, &chart), want, dominance, meter)?
    {
        return packed::unpack(found, &chart, &**graph, arithmetic, meter);
    }
    let sweep = &mut |course: &mut Course<'_>, meter: &mut Meter<'_>| {
        solved = Solved::nothing(TableKind::Hashed);
        if const { SUMS && St::Score::SUMS <= 1 }
            && packs
            && let Some(found) = packed::sweep(course, want, dominance, meter)?
        {
            solved = packed::unpack(found, &chart, &**graph, arithmetic, meter)?;
        } else {
            let patience = Patience { cells: course.patience, ..Patience::ENDLESS };
            let mut gate = Gate::new(stage, course);
            let mut pass =
                Pass::<G, St, TOP> { graph, stage, start: start.clone(), want, meter, is_rerouted: false };
            solved = if const { SUMS && St::Score::SUMS == 1 } && dominance.is_some() {
                let table =
                    Ranked::new(stage, start.clone(), pass.keep(), dominance, patience, Some(&mut gate));
                pass.with(table)?
            } else {
                pass.sifted(patience, Some(&mut gate))?
            };
        }
        Ok(packed::last_wanted(want, |rank| solved.scores.get(rank)?.worth()))
    };
    search.run(Order::AsGiven, sweep, meter).map(|()| solved)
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
