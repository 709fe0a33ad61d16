//! A plan is the tables that the macro chose for a pass, fastest first. Each checks the data, and hands
//! the pass to the next if it does not suit.

use super::fused::Fused;
use super::pass::Pass;
use super::solved::{Outcome, Solved};
use super::unroll;
use crate::error::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::want::Want;

pub trait Plan<G: Graph> {
    /// Whether it may drop lists that no filter fails.
    const PRUNES: bool = false;
    /// Whether it may give a list that is not the best.
    const STOPS_SHORT: bool = false;

    fn is_pareto(&self) -> bool {
        false
    }

    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St>;

    /// The same, where a plan that may stop short is to do no worse than a list that is known.
    fn solve_from<St: Fused<G::Element>, const TOP: bool>(
        &self,
        _known: Solved<G::Element, St::Score>,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        self.solve(pass)
    }

    /// Takes so many steps in search of a list that betters the one known. It may have found one though it fails.
    fn improve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        (_known, _better): Improving<'_, G::Element, St::Score>,
        _steps: u64,
        _pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Fallible {
        Ok(())
    }
}

pub type Improving<'i, X, W> = (&'i Solved<X, W>, &'i mut Solved<X, W>);

impl<G: Graph, First: Plan<G>, Rest: Plan<G>> Plan<G> for (First, Rest) {
    fn solve<St: Fused<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        match pass.attempt(|pass| self.0.solve(pass))? {
            Some(solved) => Ok(solved),
            None => self.1.solve(pass),
        }
    }
}

/// `TOP` is set where `want` may be [`Want::Top`].
pub fn run<G: Graph, St: Fused<G::Element>, P: Plan<G>, const TOP: bool>(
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
        return search::<G, St, P, TOP>(plan, graph, (stage, start), want, meter);
    }
    unroll::run(graph, stage, (want, plan.is_pareto()), meter)?;
    stage.survey(graph, meter)?;
    let mut solve = |stage: &St, want: Want| {
        let held = meter.held();
        let mut pass =
            Pass::<G, St, TOP> { graph, stage, start: start.clone(), want, meter, is_rerouted: false };
        let solved = plan.solve(&mut pass)?;
        // The order of ties must not depend on the limits.
        if pass.is_rerouted
            && want == Want::Lists
            && (0..solved.dag.forks()).any(|fork| solved.dag.arcs(fork).len() > 1)
        {
            return Err(Fault::Memory);
        }
        graph.reset();
        meter.settle(held + solved.dag.bytes());
        Ok(solved)
    };
    let solved = solve(stage, want)?;
    if solved.scores.iter().any(|score| score.is_boundless()) {
        // A tail that lost at the other infinity would have made a NaN. Seeking the worst finds it.
        stage.negate_floats();
        solve(stage, Want::Score)?;
        stage.negate_floats();
    }
    Ok(solved)
}

/// Runs a plan that may stop short, for which a limit is no error.
fn search<G: Graph, St: Fused<G::Element>, P: Plan<G>, const TOP: bool>(
    plan: &P,
    graph: &mut G,
    (stage, start): (&mut St, St::State),
    want: Want,
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    let mut known = Solved::nothing(TableKind::Hashed);
    match unroll::run_scouting(graph, stage, &mut known, meter).and_then(|()| stage.survey(graph, meter)) {
        Ok(()) => plan.solve_from(
            known,
            &mut Pass::<G, St, TOP> { graph, stage, start, want, meter, is_rerouted: false },
        ),
        Err(fault) if fault.is_limit() => {
            meter.is_cut_short = true;
            Ok(known)
        }
        Err(fault) => Err(fault),
    }
}
