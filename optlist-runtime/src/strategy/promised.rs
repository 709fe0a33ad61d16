//! Keeps a promise that prunes little from costing much. A label under a cut-off costs several of the plain table's.

use super::methods::OneCell;
use super::runs;
use crate::accelerators::beam;
use crate::accelerators::dominance::thinning::Thinning;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::Graph;
use crate::graph::chain::{Chain, Picks};
use crate::graph::permutations::Permutations;
use crate::solve::pass::Pass;
use crate::solve::plan::Plan;
use crate::solve::solved::Outcome;
use crate::stage::Stage;
use crate::table::Budget;
use crate::want::Want;

/// A bound on each element is loose over a long list, so it is not tried on a node with fewer states.
const MANY_STATES: usize = 1 << 17;
/// The table of the subsets of so many items shows how many states a subset has.
const PROBED_ITEMS: usize = 5;
/// A table of subsets may have so many labels, and a cut-off gets one unit of work for so many of its steps.
const MOST_LABELS: f64 = (1 << 26) as f64;
const STEPS_PER_UNIT: f64 = 16.0;

/// The table that the pass would have with no cut-off.
fn plain<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    budget: Budget,
) -> Outcome<G, St> {
    if const { !St::LESS_IS_BETTER } || pass.ranks() {
        return pass.sparse_by(runs(pass.meter), budget, None);
    }
    let thinning = &mut Thinning::new(pass.stage, pass.want == Want::Lists);
    pass.sparse_by(runs(pass.meter), budget, Some(thinning))
}

/// The plain table goes first, for as long as it stays small.
pub fn by_cut_off<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let budget = Budget { live_states: MANY_STATES, ..Budget::ENDLESS };
    if const { !St::KNOWS_THE_REST }
        && pass.meter.tuning().bound.is_none()
        && let Some(solved) = pass.attempt(|pass| {
            let outcome = plain(pass, budget);
            pass.unless_short_of_memory(outcome)
        })?
    {
        return Ok(solved);
    }
    beam::exact::solve(pass)
}

/// Where the table of subsets is within reach, the cut-off gets a share of its work, and then gives way to it.
pub fn by_placing<X: Copy, St: Stage<X>, P: Plan<Chain<Picks>>, const TOP: bool>(
    plan: &P,
    pass: &mut Pass<'_, '_, Permutations<X>, St, TOP>,
) -> Outcome<Permutations<X>, St> {
    // An `always` may leave any part of that table, so its work cannot be foretold.
    if const { P::GIVES_WAY && !St::HAS_ALWAYS }
        && let Some(share) = share(pass)?
    {
        pass.meter.count_work();
        let placed = pass.attempt(|pass| {
            pass.meter.limit_work(Some(share));
            let outcome = beam::orders::solve(plan, pass);
            pass.meter.limit_work(None);
            Reason::OverBudget.unless(!matches!(outcome, Err(Fault::Spent))).and(outcome)
        })?;
        let subsets = |pass: &mut Pass<'_, '_, Permutations<X>, St, TOP>| {
            let outcome = pass
                .attempt(|pass| OneCell.solve(pass))
                .and_then(|solved| solved.map_or_else(|| plain(pass, Budget::ENDLESS), Ok));
            pass.unless_short_of_memory(outcome)
        };
        if let Some(solved) = if placed.is_some() { placed } else { pass.attempt(subsets)? } {
            return Ok(solved);
        }
    }
    beam::orders::solve(plan, pass)
}

/// States are taken to grow in step with the items, as they do where one is the last item placed.
fn share<X: Copy, St: Stage<X>, const TOP: bool>(
    pass: &mut Pass<'_, '_, Permutations<X>, St, TOP>,
) -> Fallible<Option<u64>> {
    let (items, before) = (pass.graph.items(), pass.meter.fresh_cells);
    let (count, subsets) = (items.len() as f64, 2_f64.powf(items.len() as f64));
    if subsets > MOST_LABELS || pass.meter.tuning().bound.is_some() {
        return Ok(None);
    }
    let probe = &mut Permutations::new(items[..items.len().min(PROBED_ITEMS)].to_vec());
    Pass::<_, _, TOP>::new(probe, (pass.stage, &pass.start), Want::Score, pass.meter)
        .tidily(|pass| plain(pass, Budget::ENDLESS))?;
    let states = (pass.meter.fresh_cells - before) as f64 / (1 << PROBED_ITEMS) as f64;
    let labels = subsets * (1.0 + (states - 1.0).max(0.0) * count / PROBED_ITEMS as f64);
    Ok((labels <= MOST_LABELS).then_some((labels * count / 2.0 / STEPS_PER_UNIT) as u64))
}
