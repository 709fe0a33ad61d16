//! A plan is the methods that may solve a pass, fastest first. Each checks the data, and hands the pass to
//! the next if it must. The last is the core's table, which takes any.

use super::pass::Pass;
use super::solved::{Outcome, Solved};
use crate::fault::{Fallible, Fault};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::want::Want;

pub trait Plan<G: Graph> {
    /// Whether it may drop lists that no filter fails.
    const PRUNES: bool = false;
    /// Whether it may give a list that is not the best.
    const STOPS_SHORT: bool = false;

    /// Whether the plain table is to take over, if it prunes little.
    const GIVES_WAY: bool = false;
    /// Whether it finds the nodes of a `trellis` by itself.
    const EXPLORES: bool = false;
    const IS_PARETO: bool = false;

    fn solve<St: Stage<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St>;

    /// The same, where a plan that may stop short is to do no worse than a list that is known.
    fn solve_from<St: Stage<G::Element>, const TOP: bool>(
        &self,
        known: Solved<G::Element, St::Score>,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        self.solve(pass).or_else(|fault| {
            pass.meter.is_cut_short = fault.is_limit();
            if fault.is_limit() { Ok(known) } else { Err(fault) }
        })
    }

    /// Takes so many steps in search of a list that betters the one known. It may have found one though it fails.
    fn improve<St: Stage<G::Element>, const TOP: bool>(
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
    fn solve<St: Stage<G::Element>, const TOP: bool>(
        &self,
        pass: &mut Pass<'_, '_, G, St, TOP>,
    ) -> Outcome<G, St> {
        match pass.attempt(|pass| self.0.solve(pass))? {
            Some(solved) => Ok(solved),
            None => self.1.solve(pass),
        }
    }
}

/// Solves a pass over a graph that has no cycles.
pub fn run<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    plan: &impl Plan<G>,
    graph: &mut G,
    (stage, start): (&mut St, &St::State),
    want: Want,
    meter: &mut Meter<'_>,
) -> Outcome<G, St> {
    survey(graph, stage, meter)?;
    let solved = solve::<G, St, TOP>(plan, Pass::new(graph, (stage, start), want, meter))?;
    if solved.scores.iter().any(|score| score.is_boundless()) {
        // A tail that lost at the other infinity would have made a NaN. Seeking the worst finds it.
        stage.negate_floats();
        solve::<G, St, TOP>(plan, Pass::new(graph, (stage, start), Want::Score, meter))?;
        stage.negate_floats();
    }
    Ok(solved)
}

#[inline(never)]
fn solve<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    plan: &impl Plan<G>,
    mut pass: Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let (held, solved) = (pass.meter.held(), plan.solve(&mut pass)?);
    // The order of ties must not depend on the limits.
    if pass.is_rerouted && pass.want == Want::Lists && solved.dag.has_forks() {
        return Err(Fault::Memory);
    }
    pass.graph.reset();
    pass.meter.settle(held + solved.dag.bytes());
    Ok(solved)
}

/// Lets the stage learn from the elements which way each total moves.
pub fn survey<G: Graph, St: Stage<G::Element>>(graph: &G, stage: &mut St, meter: &mut Meter<'_>) -> Fallible {
    if const { St::MAY_HAVE_TOTALS } && stage.begin_survey(G::REPEATS) {
        meter.expect_slow_work();
        graph.elements(|element| {
            if stage.admits(element) {
                stage.observe(element);
            }
            meter.spend(1)
        })?;
    }
    Ok(())
}
