//! Lagrangian relaxation: drops what cannot meet the limits on sums, and what cannot win.
//!
//! A pass is `stored` as plain numbers. `multipliers` move its limits into the objective, which gives a `dual`
//! bound for each edge. `arc_fixing` takes out the edges whose bound is under a cut-off, and the sparse table
//! sweeps the rest, dropping each label whose `completion` bound is under it too. The `search` lowers the
//! cut-off until the lists that come through beat all that was dropped.
//!
//! It may spend a seventh of what the full table would, and then gives way to that.

pub(super) mod arc_fixing;
mod attainable;
pub(super) mod completion;
pub(super) mod dual;
mod estimate;
mod multipliers;
mod packed;
mod packed_sweep;
pub(super) mod pruner;
mod reorder;
pub(super) mod round;
mod search;
mod shor;
pub(super) mod stored;
pub mod walks;

pub use estimate::guess_totals;

use super::copies::open_all;
use super::cutoff::last_wanted;
use super::dominance::totals::{self, Dominance};
use super::ranking::EXACT;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::solve::pass::Pass;
use crate::solve::solved::{Outcome, Solved};
use crate::stage::Stage;
use crate::stage::limit::SumLimit;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::Budget;
use crate::tuning::{Accelerator, Methods};
use attainable::Attainable;
use dual::Arithmetic;
use estimate::{product, room, work_budget};
use pruner::BoundPruner;
use round::Round;
use search::{Order, Search};
use stored::StoredGraph;

/// `KEYED` is set unless the totals may be the whole state. `totals` is how many the full table holds.
pub fn solve<G: Graph, St: Stage<G::Element>, const TOP: bool, const KEYED: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    totals: u64,
) -> Outcome<G, St> {
    match search::<G, St, TOP, KEYED>(pass, totals) {
        Err(Fault::TooLarge) => Err(Reason::TooLargeToStore.into()),
        outcome => pass.unless_short_of_memory(outcome),
    }
}

fn search<G: Graph, St: Stage<G::Element>, const TOP: bool, const KEYED: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    totals: u64,
) -> Outcome<G, St> {
    let mut limits = Vec::new();
    let has_key = !pass.stage.add_limits(&mut limits);
    open_all(pass, &limits, false)?;
    let Pass { graph, stage, start, want, meter, .. } = pass;
    let (stage, want) = (*stage, *want);
    let arithmetic = if St::WEIGHS_ALONE { Arithmetic::of::<St::Score>() } else { Arithmetic::Unknown };
    let value = |element: G::Element| match arithmetic {
        Arithmetic::Unknown => 0.0,
        _ => stage.weigh(element).value().unwrap_or(f64::NAN),
    };
    let repeated = G::REPEATS.then(|| graph.layers());
    let stored =
        StoredGraph::read((&**graph, stage), value, (&limits, room(totals, repeated, meter)), meter)?;
    // Alone, a sum's own table is as exact.
    let attainable = if has_key || limits.len() > 1 { Attainable::new(&stored, meter)? } else { None };
    if attainable.as_ref().is_some_and(|attainable| !attainable.is_possible()) {
        return Ok(Solved::nothing(TableKind::Hashed));
    }
    let packs = attainable.is_none()
        && const { !KEYED && St::Score::SUMS <= 1 }
        && !has_key
        && is_exact(&stored, arithmetic, St::Score::SUMS, meter);
    let dominance = dominance(&stored, &limits, meter).filter(|_| !has_key && St::Score::SUMS == 1);
    let mut search =
        Search::new(&stored, arithmetic, work_budget(&stored, has_key, repeated, meter)?, meter)?;
    if const { !KEYED }
        && packs
        && let Some(found) = packed_sweep::solve((&mut search, &stored), want, dominance, meter)?
    {
        return packed_sweep::unpack::<_, _, TOP>(found, &stored, &**graph, arithmetic, meter);
    }
    let mut solved = Solved::nothing(TableKind::Hashed);
    let sweep = &mut |round: &mut Round<'_>, meter: &mut Meter<'_>| {
        solved = Solved::nothing(TableKind::Hashed);
        let budget = Budget { cells: round.budget, ..Budget::ENDLESS };
        let (pruner, pass) = (
            &mut BoundPruner::new(stage, round).within(attainable.as_ref()),
            &mut Pass::<G, St, TOP>::new(graph, (stage, start), want, meter),
        );
        solved = match dominance {
            Some(dominance) if const { !KEYED } => totals::solve(pass, (dominance, budget), Some(pruner))?,
            _ => pass.sparse(budget, Some(pruner))?,
        };
        Ok(last_wanted(want, |rank| solved.scores.get(rank)?.value()))
    };
    search.run(Order::AsGiven, sweep, meter).map(|()| solved)
}

/// False only if some limit on a sum can be met by no list.
pub fn may_pass<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    totals: u64,
) -> Fallible<bool> {
    let (limits, room) =
        (pass.stage.limits(), room(totals, G::REPEATS.then(|| pass.graph.layers()), pass.meter));
    Reason::NoLimit.unless(limits.iter().any(|limit| limit.low > i128::MIN && limit.high < i128::MAX))?;
    let attainable = pass.tidily(|pass| {
        open_all(pass, &limits, false)?;
        let stored = StoredGraph::read((&*pass.graph, pass.stage), |_| 0.0, (&limits, room), pass.meter)?;
        Attainable::new(&stored, pass.meter)
    });
    match attainable {
        Err(Fault::Memory | Fault::TooLarge) => Err(Reason::TooLargeToStore.into()),
        attainable => Ok(attainable?.is_none_or(|attainable| attainable.is_possible())),
    }
}

/// Whether adding values gives just what adding the scores would.
fn is_exact(stored: &StoredGraph, arithmetic: Arithmetic, sums: usize, meter: &Meter<'_>) -> bool {
    let is_one_number =
        arithmetic == Arithmetic::Double || arithmetic == Arithmetic::Integer && stored.magnitude < EXACT;
    (sums == 0 || sums == 1 && is_one_number) && meter.tuning().bound.is_none_or(|forcing| forcing.packs)
}

/// Only totals that agree in every other sum are compared, so the others must have few.
fn dominance(stored: &StoredGraph, limits: &[SumLimit], meter: &Meter<'_>) -> Option<Dominance> {
    let dominance = Dominance::along_longest(limits)
        .filter(|_| meter.tuning().methods != Methods::Without(Accelerator::Dominance))?;
    let others = stored.resources.iter().enumerate().filter(|&(sum, _)| sum != dominance.sum);
    (product(others.map(|(_, resource)| resource.totals())) <= 1 << 10).then_some(dominance)
}
