//! Solves a pass over a grid. Where no weight can help, a cell that is already past the cut-off is
//! dropped, which leaves a band about as wide as the score: Ukkonen's method ("Algorithms for
//! Approximate String Matching", 1985).

use super::fused::Fused;
use super::pass::Pass;
use super::runners_up::or_best_lists;
use super::solved::{Outcome, Solved};
use crate::bound::cutoff::{CutOff, Prospect, loosen};
use crate::bound::share::{LANES_PER_STATE, Share};
use crate::error::Fault;
use crate::graph::grid::Lattice;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::store::maybe::Bare;
use crate::table::tiled::{Fence, Tiled};
use crate::want::Want;

/// A diagonal costs as much as this many cells, however short it is.
const CELLS_PER_DIAGONAL: u64 = 64;
/// Cut-offs may take one part in so many of the whole table's work.
const PARTS: u64 = 6;

pub fn solve<G: Lattice, St: Fused<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    if const { St::Score::NEVER_GAINS && !G::IS_LOCAL }
        && !pass.ranks()
        && let Some(solved) = pass.attempt(within_bands)?
    {
        return Ok(solved);
    }
    sweep::<G, St, TOP>((pass.graph, pass.stage, &pass.start), pass.want, None, pass.meter)
}

fn within_bands<G: Lattice, St: Fused<G::Element>, const TOP: bool>(
    Pass { graph, stage, start, want, meter, .. }: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let (layers, widest) = (graph.layers() as u64, graph.shape().widest() as u64);
    let cells =
        widest.saturating_mul(layers.saturating_sub(widest)).saturating_mul(1 + St::FOLDS as u64) / PARTS;
    let mut share = match meter.tuning().bound {
        Some(_) => Share::ENDLESS,
        None if widest < PARTS * CELLS_PER_DIAGONAL => return Err(Fault::Unsuited),
        None => Share::of(cells.saturating_mul(LANES_PER_STATE)),
    };
    let mut solved = Solved::nothing(TableKind::Tiled);
    let trial = &mut |cut_off: &mut CutOff, cells: u64, meter: &mut Meter<'_>| {
        solved = sweep::<G, St, TOP>((graph, stage, start), *want, Some(Fence { cut_off, cells }), meter)?;
        meter.pruned.1 = cut_off.dropped;
        Ok(solved.scores.first().and_then(|score| score.worth()))
    };
    let prospect = Prospect { trivial_cells: layers * CELLS_PER_DIAGONAL / 8, ..Prospect::from(0.0, true) };
    let outcome = loosen(&prospect, (&mut share, 0), trial, meter);
    outcome.map(|()| solved).inspect_err(|_| meter.pruned.1 = 0)
}

fn sweep<G: Lattice, St: Fused<G::Element>, const TOP: bool>(
    (graph, stage, start): (&mut G, &St, &St::State),
    want: Want,
    fence: Option<Fence<'_>>,
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    let roams = matches!(want, Want::Top(_));
    let outcome = if const { St::Score::RESERVED.is_some() } {
        let table = Tiled::<_, _, Bare<_>>::new(graph, stage, start.clone(), (roams, fence), meter)?;
        or_best_lists::<G, _, TOP>(graph, table, want, meter)
    } else {
        let table = Tiled::<_, _, Option<_>>::new(graph, stage, start.clone(), (roams, fence), meter)?;
        or_best_lists::<G, _, TOP>(graph, table, want, meter)
    };
    match outcome {
        Err(Fault::Exhausted) => Ok(Solved::nothing(TableKind::Tiled)),
        outcome => outcome,
    }
}
