//! Keeps a promise that prunes little from costing much. A label under a cut-off costs several of the plain table's.

use super::methods::OneCell;
use super::sparse;
use crate::accelerators::beam;
use crate::accelerators::dominance::thinning::Thinning;
use crate::fault::{Fallible, Fault, if_it_fits};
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
/// So many cells of the real table show how many subsets an `always` leaves.
const PROBED_CELLS: u64 = 1 << 10;
/// A table of subsets may have so many labels, and a cut-off gets one for so many of those.
const MOST_LABELS: f64 = (1 << 26) as f64;
const LABELS_PER_CELL: f64 = 48.0;

/// The table that the pass would have with no cut-off.
fn plain<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    budget: Budget,
) -> Outcome<G, St> {
    if const { !St::LESS_IS_BETTER } || pass.ranks() {
        return sparse(pass, budget, None);
    }
    sparse(pass, budget, Some(&mut Thinning::new(pass.stage, pass.want == Want::Lists)))
}

/// The plain table goes first, for as long as it stays small.
pub fn by_cut_off<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let budget = Budget { live_states: MANY_STATES, ..Budget::ENDLESS };
    if pass.meter.tuning().bound.is_none()
        && let Some(solved) = pass.attempt(|pass| if_it_fits(plain(pass, budget)))?
    {
        return Ok(solved);
    }
    CutOff(u64::MAX).solve(pass)
}

/// It refuses once it has filled so many cells.
struct CutOff(u64);

impl<G: Graph> Plan<G> for CutOff {
    fn solve<St: Stage<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        beam::exact::solve(pass, self.0)
    }
}

/// Where the table of subsets is within reach, the cut-off gets a share of its work, and then gives way to it.
pub fn by_placing<X: Copy, St: Stage<X>, P: Plan<Chain<Picks>>, const TOP: bool>(
    plan: &P,
    pass: &mut Pass<'_, '_, Permutations<X>, St, TOP>,
) -> Outcome<Permutations<X>, St> {
    if const { !P::GIVES_WAY } {
        return beam::orders::solve(plan, pass);
    }
    if let Some(cells) = share(pass)? {
        if let Some(solved) = pass.attempt(|pass| beam::orders::solve(&CutOff(cells), pass))? {
            return Ok(solved);
        }
        if let Some(solved) = pass.attempt(|pass| if_it_fits(OneCell.solve(pass)))? {
            return Ok(solved);
        }
        if let Some(solved) = pass.attempt(|pass| if_it_fits(plain(pass, Budget::ENDLESS)))? {
            return Ok(solved);
        }
    }
    beam::orders::solve(&CutOff(u64::MAX), pass)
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
    if labels > MOST_LABELS {
        return Ok(None);
    }
    let cells = labels / LABELS_PER_CELL;
    let probed = PROBED_CELLS.min(cells as u64 / 8);
    Ok(Some((cells * if const { St::HAS_ALWAYS } { part_reached(pass, probed)? } else { 1.0 }) as u64))
}

/// The part of the subsets that pass the filters, in the last layer that a table of so many cells opens.
fn part_reached<X: Copy, St: Stage<X>, const TOP: bool>(
    pass: &mut Pass<'_, '_, Permutations<X>, St, TOP>,
    cells: u64,
) -> Fallible<f64> {
    Pass::<_, _, TOP>::new(pass.graph, (pass.stage, &pass.start), Want::Score, pass.meter).tidily(|pass| {
        match plain(pass, Budget { cells, ..Budget::ENDLESS }) {
            Ok(_) | Err(Fault::Refused(_)) => Ok(pass.graph.part_reached()),
            Err(fault) => Err(fault),
        }
    })
}
