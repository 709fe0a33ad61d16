//! One sweep of a sparse table under a cut-off, with the promises and the best hopes to be had.

use super::fused::Fused;
use super::pass::Pass;
use super::rows;
use super::solved::Solved;
use super::traceback::best_lists;
use crate::bound::beam::{Beam, Unaided};
use crate::bound::chart::Chart;
use crate::bound::course::Course;
use crate::bound::cutoff::CutOff;
use crate::bound::gate::Gate;
use crate::bound::outlook::Outlook;
use crate::bound::pricing::{Arithmetic, Pricing};
use crate::bound::share::Share;
use crate::bound::sieve::Guide;
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::graph::thinned::Thinned;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::table::Patience;
use crate::table::hashed::Hashed;
use crate::want::Want;
use std::marker::PhantomData;

pub const LARGEST_CHART: usize = 1 << 23;

pub struct Priced {
    chart: Chart,
    pricing: Pricing,
    is_ranked: bool,
}

impl Priced {
    /// `None` if a chart would tell nothing, or does not fit in `room` entries or in memory.
    pub fn read<G: Graph, St: Fused<G::Element>, const TOP: bool>(
        pass: &mut Pass<'_, '_, G, St, TOP>,
        room: usize,
    ) -> Fallible<Option<Self>> {
        let mut limits = Vec::new();
        pass.stage.add_limits(&mut limits);
        let arithmetic = if St::HAS_HOPE { Arithmetic::of::<St::Score>() } else { Arithmetic::Unknown };
        let is_ranked = arithmetic != Arithmetic::Unknown;
        if const { St::KNOWS_THE_REST || G::DISCOVERS && !G::REPEATS } || !is_ranked && limits.is_empty() {
            return Ok(None);
        }
        let read = |pass: &mut Pass<'_, '_, G, St, TOP>| {
            rows::open_all(pass, &limits, false)?;
            let stage = pass.stage;
            let worth =
                |element| if is_ranked { stage.hope(element).worth().unwrap_or(f64::NAN) } else { 0.0 };
            let chart = Chart::read((&*pass.graph, stage), worth, (&limits, room), pass.meter)?;
            Outlook::size(&chart)?;
            let pricing = Pricing::seek(&chart, arithmetic, &mut { Share::ENDLESS }, pass.meter)?;
            Ok(Self { chart, pricing, is_ranked })
        };
        pass.attempt(|pass| {
            read(pass).map_err(|fault| {
                if matches!(fault, Fault::Memory | Fault::TooLarge) { Fault::Unsuited } else { fault }
            })
        })
    }

    /// No list is worth more.
    pub fn bound(&self) -> f64 {
        if self.is_ranked { self.pricing.bound } else { f64::INFINITY }
    }
}

#[derive(Clone, Copy)]
pub struct Round<'p> {
    pub priced: Option<&'p Priced>,
    /// The most states in a node, if the sweep is a beam.
    pub width: Option<usize>,
    pub patience: Patience,
}

pub struct Swept<X, W> {
    pub solved: Solved<X, W>,
    /// No list that did not fit the beam is worth more. `None` if all did.
    pub shut_out: Option<f64>,
}

type Outcome<G, St> =
    Fallible<Swept<<G as Graph>::Element, <St as crate::stage::Stage<<G as Graph>::Element>>::Score>>;

pub fn sweep<G: Graph, St: Fused<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    round: Round<'_>,
    cut_off: &mut CutOff,
) -> Outcome<G, St> {
    let (stage, held) = (pass.stage, pass.meter.held());
    pass.graph.reset();
    let swept = match round.priced {
        None => through(pass, round, &mut Unaided { stage, cut_off, element: PhantomData }),
        Some(Priced { chart, pricing, is_ranked }) => {
            let mut limits = Vec::new();
            stage.add_limits(&mut limits);
            rows::open_all(pass, &limits, false)?;
            let unranked = &mut CutOff::new(f64::NEG_INFINITY, false);
            let Pass { graph, start, want, meter, .. } = pass;
            let mut sweep = |course: &mut Course<'_>, meter: &mut Meter<'_>| {
                let mut pass = Pass::<G, St, TOP> {
                    graph,
                    stage,
                    start: start.clone(),
                    want: *want,
                    meter,
                    is_rerouted: false,
                };
                through(&mut pass, round, &mut Gate::new(stage, course).ranking(*is_ranked))
            };
            Course::plain((chart, pricing), if *is_ranked { cut_off } else { unranked }, &mut sweep, meter)
        }
    }?;
    pass.meter.settle(held + swept.solved.dag.bytes());
    Ok(swept)
}

fn through<G: Graph, St: Fused<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    Round { priced, width, patience }: Round<'_>,
    guide: &mut dyn Guide<St::State, St::Score>,
) -> Outcome<G, St> {
    if const { TOP } && pass.ranks() {
        return pass.sifted(patience, Some(guide)).map(|solved| Swept { solved, shut_out: None });
    }
    let keeps_ties = pass.want == Want::Lists;
    let mut beam = Beam::new((pass.stage, guide), (width, pass.graph.layers()), keeps_ties, pass.meter)?;
    let table = Hashed::new(pass.stage, pass.start.clone(), patience, Some(&mut beam));
    let (solved, has_left_out) = if const { St::KNOWS_THE_REST } {
        (pass.with(table)?, false)
    } else {
        let mut graph = Thinned::new(pass.graph, width.filter(|_| priced.is_none()).unwrap_or(usize::MAX));
        (best_lists(&mut graph, table, pass.want, pass.meter)?, graph.has_left_out())
    };
    Ok(Swept { solved, shut_out: if has_left_out { Some(f64::INFINITY) } else { beam.best_dropped() } })
}

/// A cut-off that every list as good as this one clears, however its hopes are rounded.
pub fn just_under<W: Score>(worth: f64, layers: usize) -> f64 {
    if worth.is_finite() { worth - W::rounding(layers, worth.abs()) } else { f64::NEG_INFINITY }
}

pub fn is_integral<W: Score>() -> bool {
    Arithmetic::of::<W>() == Arithmetic::Integer
}
