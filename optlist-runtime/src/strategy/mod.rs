//! Chooses how each pass is solved.
//!
//! The macro names the [`methods`] that a spec's form allows, so that it compiles no others. Here each is tried in
//! turn. Every choice to skip or to try one is made in this module, and an accelerator that finds the data
//! unsuited refuses with a [`Reason`]. Under the `log` feature, both are logged at debug level.

pub mod blocks;
pub mod bottleneck;
pub mod methods;
#[cfg(feature = "accelerators")]
mod promised;
pub mod sums;
#[cfg(feature = "accelerators")]
mod totals;

#[cfg(feature = "accelerators")]
use crate::accelerators::lagrangian;
use crate::fault::{Fallible, Fault, Reason};
use crate::graph::Graph;
use crate::graph::links::Links;
use crate::meter::Meter;
use crate::paths::goal::Gains;
use crate::paths::search_graph::Trimmed;
use crate::paths::{self, Unrolling};
use crate::solve::pass::Pass;
use crate::solve::plan::{self, Plan};
use crate::solve::solved::{Outcome, Solved};
use crate::stage::Stage;
use crate::stats::TableKind;
use crate::table::Budget;
use crate::table::best::Runs;
use crate::table::pruner::AnyPruner;
use crate::tuning::Accelerator;
use crate::want::Want;

const SPARSE_TABLE: &str = "sparse table";

/// Gives what `$work` does, if the accelerator is built and switched on, and logs that.
macro_rules! accelerate {
    ($accelerator:ident, $meter:expr, $work:expr) => {{
        let accelerator = $crate::tuning::Accelerator::$accelerator;
        let outcome: $crate::fault::Fallible<_> = match $meter.tuning().allows(accelerator) {
            #[cfg(feature = "accelerators")]
            true => $work,
            _ => Err($crate::fault::Reason::SwitchedOff.into()),
        };
        $crate::strategy::logged(&accelerator, outcome)
    }};
}

pub(crate) use accelerate;

#[inline(always)]
#[cfg_attr(not(feature = "log"), expect(unused_variables))]
pub fn logged<T>(method: &dyn std::fmt::Display, outcome: Fallible<T>) -> Fallible<T> {
    #[cfg(feature = "log")]
    log(method, outcome.as_ref().err().copied());
    outcome
}

#[cfg(feature = "log")]
fn log(method: &dyn std::fmt::Display, fault: Option<Fault>) {
    match fault {
        None => log::debug!(target: "optlist", "{method}: used"),
        Some(Fault::Refused(reason)) => log::debug!(target: "optlist", "{method}: gave way, as {reason}"),
        Some(Fault::Spent) => log::debug!(target: "optlist", "{method}: gave way, as its turn is over"),
        Some(Fault::Crowded) => {
            log::debug!(target: "optlist", "{method}: gave way, as its ties are too many to store")
        }
        Some(fault) => log::debug!(target: "optlist", "{method}: stopped by {fault:?}"),
    }
}

/// The core's table, with the runs of labels that an accelerator may follow.
fn sparse<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    budget: Budget,
    pruner: AnyPruner<'_, St::State, St::Score>,
) -> Outcome<G, St> {
    logged(&SPARSE_TABLE, pass.sparse_by(runs(pass.meter), budget, pruner))
}

/// True only if some limit on a sum can be met by no list. For a method that could not find that out cheaply.
pub fn is_refuted<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Fallible<bool> {
    if const { !St::MAY_HAVE_TOTALS || G::DISCOVERS && !G::REPEATS } {
        return Ok(false);
    }
    pass.attempt(|pass| accelerate!(Lagrangian, pass.meter, totals::may_pass(pass)))
        .map(|may_pass| may_pass == Some(false))
}

fn runs<X: Copy, St: Stage<X>>(meter: &Meter<'_>) -> Option<Runs<X, St>> {
    if const { St::FOLDS == 0 } {
        return None;
    }
    accelerate!(Runs, meter, Ok(crate::accelerators::runs::hooks())).ok()
}

/// Solves a pass by its plan. `TOP` is set where `want` may be [`Want::Top`].
pub fn run<G: Graph, St: Stage<G::Element>, P: Plan<G>, const TOP: bool>(
    plan: &P,
    graph: &mut G,
    stage: &mut St,
    want: Want,
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    let Some(start) = stage.start() else { return Ok(Solved::nothing(TableKind::OneCell)) };
    if !St::FILTERS && !P::PRUNES && !graph.fits_unpruned(meter.memory_limit()) {
        return Err(Fault::TooLarge);
    }
    if const { P::STOPS_SHORT } {
        return search::<G, St, P, TOP>(plan, graph, (stage, &start), meter);
    }
    if const { !P::EXPLORES || St::MAY_HAVE_TOTALS } {
        unroll(graph, stage, (want, P::IS_PARETO), meter)?;
    }
    plan::run::<G, St, TOP>(plan, graph, (stage, &start), want, meter)
}

/// Makes a graph that may have cycles into one that has none.
pub fn unroll<G: Graph, St: Stage<G::Element>>(
    graph: &mut G,
    stage: &mut St,
    goal: (Want, bool),
    meter: &mut Meter<'_>,
) -> Fallible {
    paths::unroll(graph, stage, goal, |unrolling, meter| unrolling.exactly(bounded_walks, meter), meter)
}

fn bounded_walks<X: Copy, St: Stage<X>>(
    unrolling: &mut Unrolling<'_, '_, X, St>,
    whole: &Trimmed,
    gains: Gains,
    meter: &mut Meter<'_>,
) -> Fallible<Links> {
    if const { !St::MAY_HAVE_TOTALS } {
        return Err(Reason::NoLimit.into());
    }
    accelerate!(Lagrangian, meter, lagrangian::walks::search(unrolling, whole, gains, meter))
}

/// Runs a plan that may stop short, for which a limit is no error.
fn search<G: Graph, St: Stage<G::Element>, P: Plan<G>, const TOP: bool>(
    plan: &P,
    graph: &mut G,
    (stage, start): (&mut St, &St::State),
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    #[cfg_attr(not(feature = "accelerators"), expect(unused_mut))]
    let mut known = Solved::nothing(TableKind::Hashed);
    let unrolled = paths::unroll(
        graph,
        stage,
        (Want::OneList, false),
        |unrolling, meter| match meter.tuning().allows(Accelerator::Beam) {
            #[cfg(feature = "accelerators")]
            true => unrolling.with_beams(bounded_walks, &mut known, meter),
            _ => unrolling.exactly(bounded_walks, meter),
        },
        meter,
    );
    match unrolled
        .and_then(|()| meter.charge(known.dag.bytes()))
        .and_then(|()| plan::survey(graph, stage, meter))
    {
        Ok(()) => {
            plan.solve_from(known, &mut Pass::<G, St, TOP>::new(graph, (stage, start), Want::OneList, meter))
        }
        Err(fault) if fault.is_limit() => {
            meter.is_cut_short = true;
            Ok(known)
        }
        Err(fault) => Err(fault),
    }
}
