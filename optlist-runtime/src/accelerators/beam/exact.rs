//! Solves a pass by its promises. A narrow beam finds a good list, which is the cut-off for a full sweep.

use super::sweep::{self, LARGEST_STORED, Relaxed, Setting, just_under};
use crate::accelerators::lagrangian::dual::is_integral;
use crate::stage::Stage;

use crate::accelerators::cutoff::{CutOff, Prospect, last_wanted, loosen};
use crate::accelerators::work::WorkBudget;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::solve::pass::Pass;
use crate::solve::solved::{Outcome, Solved};
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::Budget;
use crate::want::Want;

const HEURISTIC_WIDTH: usize = 128;

/// It refuses rather than fill more than so many cells.
pub fn solve<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    cells: u64,
) -> Outcome<G, St> {
    let work = &mut WorkBudget { lanes: cells, per_state: 1 };
    work.spend((HEURISTIC_WIDTH * pass.graph.layers()) as u64)?;
    let relaxed = Relaxed::read(pass, LARGEST_STORED)?;
    let setting = Setting { relaxed: relaxed.as_ref(), width: None, budget: Budget::ENDLESS };
    let is_integral = is_integral::<St::Score>();
    let Pass { graph, stage, start, want, meter, .. } = pass;
    let layers = graph.layers();
    let mut sweep = |setting: Setting<'_>, want: Want, cut_off: &mut CutOff, meter: &mut Meter<'_>| {
        sweep::sweep(&mut Pass::<G, St, TOP>::new(graph, (stage, start), want, meter), setting, cut_off)
    };
    let mut first_cut = f64::NEG_INFINITY;
    if St::Score::NUMBER.is_some() && St::HAS_BEST_CASE {
        let width = Some(if meter.tuning().bound.is_some() { 1 } else { HEURISTIC_WIDTH });
        let heuristic = sweep(
            Setting { width, ..setting },
            Want::Score,
            &mut CutOff::new(first_cut, is_integral),
            meter,
        )?;
        let value = heuristic.solved.scores.first().and_then(|score| score.value());
        first_cut = value.map_or(first_cut, |value| just_under::<St::Score>(value, layers));
    }
    let mut solved = Solved::nothing(TableKind::Hashed);
    let trial = &mut |cut_off: &mut CutOff, cells: u64, meter: &mut Meter<'_>| {
        solved = Solved::nothing(TableKind::Hashed);
        let budget = Budget { cells, ..Budget::ENDLESS };
        solved = sweep(Setting { budget, ..setting }, *want, cut_off, meter)?.solved;
        meter.pruned.1 += cut_off.dropped;
        Ok(last_wanted(*want, |rank| solved.scores.get(rank).map(|score| score.value().unwrap_or(0.0))))
    };
    let prospect = Prospect::from(first_cut, is_integral);
    loosen(&prospect, (work, 0), trial, meter).map(|()| solved)
}
