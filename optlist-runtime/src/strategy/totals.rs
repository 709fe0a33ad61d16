//! Chooses among the methods for a pass with limits on sums, by what each is likely to cost.
//!
//! Few totals are often live, so the sparse table goes first, with a budget that is a part of the next method's
//! cost. Costs are counted in *lanes*, each what one edge costs for one total of a row.

use super::{accelerate, sparse};
use crate::accelerators::dominance::totals::{self, Dominance};
use crate::accelerators::rows::{self, Layout, MOST_CELLS, SHORT_ROW};
use crate::accelerators::work::LANES_PER_HASHED_STATE;
use crate::accelerators::{beam, lagrangian};
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::{Graph, Node};
use crate::solve::pass::Pass;
use crate::solve::plan::Plan;
use crate::solve::solved::Outcome;
use crate::stage::Stage;
use crate::stage::limit::SumLimit;
use crate::stage::score::Score;
use crate::table::Budget;
use crate::tuning::{Accelerator, Tuning};

/// With fewer totals or cells, a part of the full table's cost does not pay for the multipliers.
const FEWEST_TO_BOUND: (u64, u64) = (1 << 11, 1 << 19);
/// A sparse table that never holds this many states is quicker than finding multipliers.
const FEW_STATES: u64 = 128;
/// With fewer cells in all, rows do not repay their set-up.
const FEWEST_CELLS: u64 = 256;
/// A chain with no more lists than this is quicker as labels: than by one line of totals, and than by any other method.
const FEW_LISTS: (u64, u64) = (1 << 7, 1 << 10);
/// A shorter line, at a node with few edges, is quicker as labels.
const SHORTEST_LINE: (usize, usize) = (5, 4);
/// Dominance is tried before a row that is longer than this.
const LONG_ROW: u128 = 1 << 16;
/// A grid with so many totals is quicker by rows than by diagonals.
const GRID_ROW: u64 = 24;
const LANES_PER_SORTED_STATE: u64 = 256;

pub fn by_bound<G: Graph, St: Stage<G::Element>, const TOP: bool, const KEYED: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let totals = lagrangian::guess_totals(&*pass.graph, pass.stage, &pass.stage.limits());
    let is_forced = pass.meter.tuning().bound.is_some();
    let is_large = totals >= FEWEST_TO_BOUND.0
        && totals.saturating_mul(pass.graph.layers() as u64) >= FEWEST_TO_BOUND.1
        && !has_at_most(pass, FEW_LISTS.1, Accelerator::Lagrangian);
    let live_states = FEW_STATES.min(totals / LANES_PER_HASHED_STATE / 2) as usize;
    if is_large
        && !is_forced
        && let Some(solved) =
            pass.attempt(|pass| sparse(pass, Budget { live_states, ..Budget::ENDLESS }, None))?
    {
        return Ok(solved);
    }
    accelerate!(
        Lagrangian,
        pass.meter,
        match is_large || is_forced {
            true => lagrangian::solve::<G, St, TOP, KEYED>(pass, totals),
            false => Err(Reason::SmallInput.into()),
        }
    )
}

pub fn may_pass<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Fallible<bool> {
    let totals = lagrangian::guess_totals(&*pass.graph, pass.stage, &pass.stage.limits());
    Reason::SmallInput.unless(totals >= FEWEST_TO_BOUND.1 || pass.meter.tuning().bound.is_some())?;
    lagrangian::may_pass(pass, totals)
}

pub fn by_beams<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    exact: &impl Plan<G>,
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let totals = lagrangian::guess_totals(&*pass.graph, pass.stage, &pass.stage.limits());
    let is_large = totals > MOST_CELLS as u64 && !has_at_most(pass, FEW_LISTS.1, Accelerator::Beam);
    Reason::SmallInput.unless(is_large && pass.meter.tuning().bound.is_none())?;
    beam::anytime::solve_exactly(exact, pass)
}

pub fn by_rows<G: Graph, St: Stage<G::Element>, const TOP: bool, const KEYED: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let (tuning, mut limits) = (*pass.meter.tuning(), Vec::new());
    let has_key = !pass.stage.add_limits(&mut limits);
    let few = if limits.len() == 1 { FEW_LISTS.0 } else { FEW_LISTS.1 };
    if has_at_most(pass, few, Accelerator::Rows) && !tuning.forces(Accelerator::Dominance) {
        return accelerate!(Rows, pass.meter, Err(Reason::SmallInput.into()));
    }
    let totals =
        limits.iter().fold(1_u128, |totals, limit| totals.saturating_mul(limit.size().saturating_add(1)));
    let layout = Reason::HasKey
        .unless(KEYED || !has_key)
        .and_then(|()| lay_out(pass, &limits, |pass| rows::plan::<G, St, TOP, KEYED>(pass, &limits)));
    let layout = match layout {
        Err(fault) if !matches!(fault, Fault::Refused(_)) => return Err(fault),
        layout => layout,
    };
    let is_long = totals.min(layout.as_ref().map_or(u128::MAX, |layout| layout.cost() as u128)) > LONG_ROW;
    if const { !KEYED && St::Score::SUMS == 1 }
        && !has_key
        && (is_long || tuning.forces(Accelerator::Dominance))
        && let Some(dominance) = Dominance::along_longest(&limits)
    {
        let budget = layout.as_ref().map_or(Budget::ENDLESS, |layout| budget(layout, LANES_PER_SORTED_STATE));
        let thinned = pass.attempt(|pass| {
            accelerate!(Dominance, pass.meter, totals::solve(pass, (dominance, budget), None))
        });
        if let Some(solved) = thinned? {
            return Ok(solved);
        }
    }
    let layout = layout.and_then(|layout| {
        let is_short = layout.stride() < SHORTEST_LINE.0
            && layout.edges <= SHORTEST_LINE.1
            && G::WIDTH.is_some()
            && !G::REPEATS;
        Reason::SmallInput.unless(tuning.sets_up(Accelerator::Rows) || !is_short).map(|()| layout)
    });
    if let Some(budget) = sparse_budget(&layout, &tuning)
        && let Some(solved) = pass.attempt(|pass| sparse(pass, budget, None))?
    {
        return Ok(solved);
    }
    accelerate!(
        Rows,
        pass.meter,
        layout.and_then(|layout| match rows::solve::<G, St, TOP, KEYED>(pass, (&layout, &limits)) {
            // Each key has a whole row, however few of its totals are live.
            outcome if has_key => pass.unless_short_of_memory(outcome),
            outcome => outcome,
        })
    )
}

/// Has `plan` lay out the rows, unless they cannot repay that.
pub fn lay_out<'p, 'l, G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'p, 'l, G, St, TOP>,
    limits: &[SumLimit],
    plan: impl FnOnce(&mut Pass<'p, 'l, G, St, TOP>) -> Fallible<Layout>,
) -> Fallible<Layout> {
    let tuning = pass.meter.tuning();
    Reason::SwitchedOff.unless(tuning.allows(Accelerator::Rows))?;
    Reason::NoLimit.unless(!limits.is_empty())?;
    let is_tiny = !G::REPEATS && cells(limits, pass.graph.layers()) < FEWEST_CELLS;
    Reason::SmallInput.unless(tuning.sets_up(Accelerator::Rows) || !is_tiny)?;
    pass.tidily(plan)
}

/// What the sparse table may spend before long rows take over.
pub fn sparse_budget(layout: &Fallible<Layout>, tuning: &Tuning) -> Option<Budget> {
    let layout = layout
        .as_ref()
        .ok()
        .filter(|layout| layout.cells() > SHORT_ROW && !tuning.forces(Accelerator::Rows))?;
    Some(budget(layout, LANES_PER_HASHED_STATE))
}

/// How many states the wavefront may meet before rows take over.
pub fn wavefront_budget<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &Pass<'_, '_, G, St, TOP>,
) -> Budget {
    let suits_rows = |limit: &SumLimit| (GRID_ROW..LONG_ROW as u64).contains(&counted_totals(limit));
    let has_rows = const { St::MAY_HAVE_TOTALS && St::Score::SUMS == 1 }
        && !pass.ranks()
        && pass.meter.tuning().allows(Accelerator::Rows)
        && pass.stage.limits().iter().any(suits_rows);
    Budget { live_states: if has_rows { GRID_ROW as usize } else { usize::MAX }, ..Budget::ENDLESS }
}

fn counted_totals(limit: &SumLimit) -> u64 {
    let (least, most) = limit.counted();
    u64::try_from(most.saturating_sub(least)).map_or(u64::MAX, |span| span.saturating_add(1))
}

fn cells(limits: &[SumLimit], layers: usize) -> u64 {
    limits.iter().map(counted_totals).fold(layers as u64, u64::saturating_mul)
}

/// True only of a chain, whose lists are the product of its layers' edges, and unless `accelerator` must be set up.
fn has_at_most<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    Pass { graph, meter, .. }: &Pass<'_, '_, G, St, TOP>,
    lists: u64,
    accelerator: Accelerator,
) -> bool {
    let times = |so_far: u64, layer| {
        Some(so_far.saturating_mul(graph.positions(Node::at(layer, 0)) as u64)).filter(|&all| all <= lists)
    };
    G::IS_CHAIN && !meter.tuning().sets_up(accelerator) && (1..=graph.layers()).try_fold(1, times).is_some()
}

/// The sparse table may cost as much as a row at one node, and half as much in all.
fn budget(layout: &Layout, lanes_per_state: u64) -> Budget {
    let live_states = layout.cost() as u64 / lanes_per_state;
    Budget { live_states: live_states as usize, cells: layout.nodes.saturating_mul(live_states) / 2 }
}
