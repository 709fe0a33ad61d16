//! One sweep of a sparse table under a cut-off, with the promises and the best dual bounds to be had.

use super::thinned::Thinned;
use crate::accelerators::beam::width::{Beam, Unaided};
use crate::accelerators::copies::open_all;
use crate::accelerators::cutoff::CutOff;
use crate::accelerators::lagrangian::arc_fixing::ReducedGraph;
use crate::accelerators::lagrangian::completion::Completion;
use crate::accelerators::lagrangian::dual::{Arithmetic, Dual};
use crate::accelerators::lagrangian::pruner::BoundPruner;
use crate::accelerators::lagrangian::round::Round;
use crate::accelerators::lagrangian::stored::StoredGraph;
use crate::accelerators::work::WorkBudget;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::solve::pass::Pass;
use crate::solve::solved::Solved;
use crate::solve::speller::best_lists;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::table::Budget;
use crate::table::best::Best;
use crate::table::pruner::Guide;
use crate::table::sparse::Sparse;
use crate::want::Want;
use std::marker::PhantomData;

pub const LARGEST_STORED: usize = 1 << 23;

pub struct Relaxed {
    stored: StoredGraph,
    dual: Dual,
    is_ranked: bool,
}

impl Relaxed {
    /// `None` if a stored graph would tell nothing, or does not fit in `room` entries or in memory.
    pub fn read<G: Graph, St: Stage<G::Element>, const TOP: bool>(
        pass: &mut Pass<'_, '_, G, St, TOP>,
        room: usize,
    ) -> Fallible<Option<Self>> {
        let limits = pass.stage.limits();
        let arithmetic = if St::HAS_BEST_CASE { Arithmetic::of::<St::Score>() } else { Arithmetic::Unknown };
        let is_ranked = arithmetic != Arithmetic::Unknown;
        if const { St::KNOWS_THE_REST || G::DISCOVERS && !G::REPEATS } || !is_ranked && limits.is_empty() {
            return Ok(None);
        }
        let read = |pass: &mut Pass<'_, '_, G, St, TOP>| {
            open_all(pass, &limits, false)?;
            let stage = pass.stage;
            let value =
                |element| if is_ranked { stage.best_case(element).value().unwrap_or(f64::NAN) } else { 0.0 };
            let stored = StoredGraph::read((&*pass.graph, stage), value, (&limits, room), pass.meter)?;
            Completion::size(&stored)?;
            let dual = Dual::seek(&stored, arithmetic, &mut { WorkBudget::ENDLESS }, pass.meter)?;
            Ok(Self { stored, dual, is_ranked })
        };
        pass.attempt(|pass| {
            read(pass).map_err(|fault| {
                if matches!(fault, Fault::Memory | Fault::TooLarge) {
                    Reason::TooLargeToStore.into()
                } else {
                    fault
                }
            })
        })
    }

    /// No list has a greater value.
    pub fn bound(&self) -> f64 {
        if self.is_ranked { self.dual.bound } else { f64::INFINITY }
    }
}

#[derive(Clone, Copy)]
pub struct Setting<'p> {
    pub relaxed: Option<&'p Relaxed>,
    /// The most states in a node, if the sweep is a beam.
    pub width: Option<usize>,
    pub budget: Budget,
}

pub struct Swept<X, W> {
    pub solved: Solved<X, W>,
    /// No list that did not fit the beam has a greater value. `None` if all did.
    pub shut_out: Option<f64>,
}

type Outcome<G, St> =
    Fallible<Swept<<G as Graph>::Element, <St as crate::stage::Stage<<G as Graph>::Element>>::Score>>;

pub fn sweep<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    setting: Setting<'_>,
    cut_off: &mut CutOff,
) -> Outcome<G, St> {
    let (stage, held) = (pass.stage, pass.meter.held());
    pass.graph.reset();
    let swept = match setting.relaxed {
        None => through(pass, setting, &mut Unaided { stage, cut_off, element: PhantomData }),
        Some(Relaxed { stored, dual, is_ranked }) => {
            open_all(pass, &stage.limits(), false)?;
            let unranked = &mut CutOff::new(f64::NEG_INFINITY, false);
            let cut_off = if *is_ranked { cut_off } else { unranked };
            let Pass { graph, start, want, meter, .. } = pass;
            let mut sweep = |round: &mut Round<'_>, meter: &mut Meter<'_>| {
                let pass = &mut Pass::<G, St, TOP>::new(graph, (stage, start), *want, meter);
                through(pass, setting, &mut BoundPruner::new(stage, round).ranking(*is_ranked))
            };
            let reduced = ReducedGraph::new(stored, &dual.dual_bounds, cut_off, meter)?;
            Round::run((stored, dual, &reduced), (cut_off, u64::MAX), &mut sweep, meter)
        }
    }?;
    pass.meter.settle(held + swept.solved.dag.bytes());
    Ok(swept)
}

/// A beam with no bound and no cut-off. It tells the meter if it dropped a list.
pub fn once<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    width: usize,
) -> Fallible<Solved<G::Element, St::Score>> {
    let setting = Setting { relaxed: None, width: Some(width), budget: Budget::ENDLESS };
    let Swept { solved, shut_out } = sweep(pass, setting, &mut CutOff::new(f64::NEG_INFINITY, false))?;
    pass.meter.is_cut_short = shut_out.is_some();
    Ok(solved)
}

fn through<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    Setting { relaxed, width, budget }: Setting<'_>,
    guide: &mut dyn Guide<St::State, St::Score>,
) -> Outcome<G, St> {
    if const { TOP } && pass.ranks() {
        return pass.ranked(budget, Some(guide)).map(|solved| Swept { solved, shut_out: None });
    }
    let keeps_ties = pass.want == Want::Lists;
    let mut beam = Beam::new((pass.stage, guide), (width, pass.graph.layers()), keeps_ties, pass.meter)?;
    let table =
        Sparse::new((pass.stage, pass.start.clone()), (Best::new(None), pass.want), budget, Some(&mut beam));
    let (solved, has_left_out) = if const { St::KNOWS_THE_REST } {
        (pass.with(table)?, false)
    } else {
        let mut graph = Thinned::new(pass.graph, width.filter(|_| relaxed.is_none()).unwrap_or(usize::MAX));
        (best_lists(&mut graph, table, pass.want, pass.meter)?, graph.has_left_out())
    };
    Ok(Swept { solved, shut_out: if has_left_out { Some(f64::INFINITY) } else { beam.best_dropped() } })
}

/// A cut-off that every list as good as this one clears, however its dual bounds are rounded.
pub fn just_under<W: Score>(value: f64, layers: usize) -> f64 {
    if value.is_finite() { value - W::rounding(layers, value.abs()) } else { f64::NEG_INFINITY }
}
