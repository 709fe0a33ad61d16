//! Wavefront order: a grid with few states, filled a diagonal at a time, so that its loops are vectorised.
//!
//! Where no weight can help, a cell that is already past a cut-off is dropped, which leaves a band about as
//! wide as the score: Ukkonen's method ("Algorithms for Approximate String Matching", 1985).

mod cell;
mod diagonal;
mod fill;
mod table;
mod tiles;

use super::cutoff::{CutOff, Prospect, loosen};
use super::k_best::top_or_best;
use super::work::{LANES_PER_STATE, WorkBudget};
use crate::fault::{Fault, Reason};
use crate::graph::grid::Lattice;
use crate::meter::Meter;
use crate::solve::pass::Pass;
use crate::solve::solved::{Outcome, Solved};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::Budget;
use crate::want::Want;
use cell::Bare;
use table::Tiled;

/// A diagonal costs as much as this many cells, however short it is.
const CELLS_PER_DIAGONAL: u64 = 64;
/// Cut-offs may take one part in so many of the whole table's work.
const PARTS: u64 = 6;

/// The budget is for a sweep of the whole grid.
pub fn solve<G: Lattice, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    budget: Budget,
) -> Outcome<G, St> {
    if const { St::Score::NEVER_GAINS && !G::IS_LOCAL }
        && !pass.ranks()
        && let Some(solved) = pass.attempt(within_bands)?
    {
        return Ok(solved);
    }
    sweep::<G, St, TOP>((pass.graph, pass.stage, &pass.start), (pass.want, budget, None), pass.meter)
}

fn within_bands<G: Lattice, St: Stage<G::Element>, const TOP: bool>(
    Pass { graph, stage, start, want, meter, .. }: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let (layers, widest) = (graph.layers() as u64, graph.shape().widest() as u64);
    let cells =
        widest.saturating_mul(layers.saturating_sub(widest)).saturating_mul(1 + St::FOLDS as u64) / PARTS;
    let mut work = match meter.tuning().bound {
        Some(_) => WorkBudget::ENDLESS,
        None if widest < PARTS * CELLS_PER_DIAGONAL => return Err(Reason::SmallInput.into()),
        None => WorkBudget::of(cells.saturating_mul(LANES_PER_STATE)),
    };
    let mut solved = Solved::nothing(TableKind::Tiled);
    let trial = &mut |cut_off: &mut CutOff, cells: u64, meter: &mut Meter<'_>| {
        let band = (*want, Budget { cells, ..Budget::ENDLESS }, Some(&mut *cut_off));
        solved = sweep::<G, St, TOP>((graph, stage, start), band, meter)?;
        meter.pruned.1 = cut_off.dropped;
        Ok(solved.scores.first().and_then(|score| score.value()))
    };
    let prospect = Prospect { trivial_cells: layers * CELLS_PER_DIAGONAL / 8, ..Prospect::from(0.0, true) };
    let outcome = loosen(&prospect, (&mut work, 0), trial, meter);
    outcome.map(|()| solved).inspect_err(|_| meter.pruned.1 = 0)
}

fn sweep<G: Lattice, St: Stage<G::Element>, const TOP: bool>(
    (graph, stage, start): (&mut G, &St, &St::State),
    task @ (want, ..): (Want, Budget, Option<&mut CutOff>),
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    let outcome = if const { St::Score::RESERVED.is_some() } {
        let table = Tiled::<_, _, Bare<_>>::new(graph, stage, start.clone(), task, meter)?;
        top_or_best::<G, _, TOP>(graph, table, want, meter)
    } else {
        let table = Tiled::<_, _, Option<_>>::new(graph, stage, start.clone(), task, meter)?;
        top_or_best::<G, _, TOP>(graph, table, want, meter)
    };
    match outcome {
        Err(Fault::Exhausted) => Ok(Solved::nothing(TableKind::Tiled)),
        outcome => outcome,
    }
}
