//! Solves a pass by its promises. A narrow beam finds a good list, which is the cut-off for a full sweep.

use super::fused::Fused;
use super::guided::{self, LARGEST_CHART, Priced, Round, is_integral, just_under};
use super::packed::last_wanted;
use super::pass::Pass;
use super::solved::{Outcome, Solved};
use crate::bound::cutoff::{CutOff, Prospect, loosen};
use crate::bound::share::Share;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::table::Patience;
use crate::want::Want;

const SCOUTING_WIDTH: usize = 128;

pub fn solve<G: Graph, St: Fused<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let priced = Priced::read(pass, LARGEST_CHART)?;
    let round = Round { priced: priced.as_ref(), width: None, patience: Patience::ENDLESS };
    let is_integral = is_integral::<St::Score>();
    let Pass { graph, stage, start, want, meter, .. } = pass;
    let layers = graph.layers();
    let mut sweep = |round: Round<'_>, want: Want, cut_off: &mut CutOff, meter: &mut Meter<'_>| {
        guided::sweep(
            &mut Pass::<G, St, TOP> { graph, stage, start: start.clone(), want, meter, is_rerouted: false },
            round,
            cut_off,
        )
    };
    let mut first_cut = f64::NEG_INFINITY;
    if St::Score::NUMBER.is_some() && St::HAS_HOPE {
        let width = Some(if meter.tuning().bound.is_some() { 1 } else { SCOUTING_WIDTH });
        let scouted =
            sweep(Round { width, ..round }, Want::Score, &mut CutOff::new(first_cut, is_integral), meter)?;
        let worth = scouted.solved.scores.first().and_then(|score| score.worth());
        first_cut = worth.map_or(first_cut, |worth| just_under::<St::Score>(worth, layers));
    }
    let mut solved = Solved::nothing(TableKind::Hashed);
    let trial = &mut |cut_off: &mut CutOff, cells: u64, meter: &mut Meter<'_>| {
        solved = Solved::nothing(TableKind::Hashed);
        let patience = Patience { cells, ..Patience::ENDLESS };
        solved = sweep(Round { patience, ..round }, *want, cut_off, meter)?.solved;
        meter.pruned.1 += cut_off.dropped;
        Ok(last_wanted(*want, |rank| solved.scores.get(rank).map(|score| score.worth().unwrap_or(0.0))))
    };
    let prospect = Prospect::from(first_cut, is_integral);
    loosen(&prospect, (&mut { Share::ENDLESS }, 0), trial, meter).map(|()| solved)
}
