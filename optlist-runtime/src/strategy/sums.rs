//! Chooses the table for a sum over all lists. No bound or dominance applies, so there are only two.

use super::{is_refuted, log, unroll};
use crate::fault::Fault;
use crate::graph::Graph;
use crate::meter::Meter;
use crate::solve::pass::Pass;
use crate::solve::plan::survey;
use crate::stage::Stage;
use crate::stats::TableKind;
use crate::sums::sparse::SparseSums;
use crate::sums::trace::Record;
use crate::sums::weighting::Weighting;
use crate::sums::{Outcome, Query, sweep};
use crate::table::Budget;
use crate::want::Want;

/// Whether a spec's form allows rows.
#[derive(Clone, Copy)]
pub struct Sums<const ROWS: bool>;

impl<const ROWS: bool> Sums<ROWS> {
    pub(crate) fn run<G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>, R, A>(
        self,
        (graph, stage): (&mut G, &mut St),
        mut query: Query<'_, G::Element, W, R, A>,
        meter: &mut Meter<'_>,
    ) -> Outcome<A>
    where
        R: Record<G::Element, W::State, W::Sum>,
    {
        let Some(start) = stage.start() else { return Ok((None, TableKind::Hashed)) };
        if !St::FILTERS && !graph.fits_unpruned(meter.memory_limit()) {
            return Err(Fault::TooLarge);
        }
        unroll(graph, stage, (Want::Lists, false), meter)?;
        survey(graph, stage, meter)?;
        let want = if R::KEEPS { Want::Lists } else { Want::Score };
        Pass::new(graph, (&*stage, &start), want, meter).tidily(|pass| {
            #[cfg(feature = "accelerators")]
            if ROWS && let Some(outcome) = pass.attempt(|pass| by_rows(pass, &mut query))? {
                return Ok(outcome);
            }
            if is_refuted(pass)? {
                return Ok((None, TableKind::Hashed));
            }
            sparse(pass, &mut query, Budget::ENDLESS)
        })
    }
}

fn sparse<
    G: Graph,
    St: Stage<G::Element>,
    W: Weighting<G::Element>,
    R: Record<G::Element, W::State, W::Sum>,
    A,
>(
    pass: &mut Pass<'_, '_, G, St, false>,
    query: &mut Query<'_, G::Element, W, R, A>,
    budget: Budget,
) -> Outcome<A> {
    let table = SparseSums::new((pass.stage, pass.start.clone()), query.weighting, budget, (query.record)());
    let outcome = sweep(pass.graph, (table, pass.want), query.answer, pass.meter);
    log(&"sparse table", outcome.as_ref().err().copied());
    outcome
}

/// As for an optimisation, few totals may be live, so the sparse table goes first on a budget.
#[cfg(feature = "accelerators")]
fn by_rows<
    G: Graph,
    St: Stage<G::Element>,
    W: Weighting<G::Element>,
    R: Record<G::Element, W::State, W::Sum>,
    A,
>(
    pass: &mut Pass<'_, '_, G, St, false>,
    query: &mut Query<'_, G::Element, W, R, A>,
) -> Outcome<A> {
    use super::accelerate;
    use super::totals::{lay_out, sparse_budget};
    use crate::accelerators::rows::sums as rows;

    use crate::fault::Reason;
    use crate::tuning::Accelerator;

    /// Planning a shift costs about as much as hashing this many cells.
    const SHORTEST_LINE: usize = 4;

    let (mut limits, is_forced) = (Vec::new(), pass.meter.tuning().forces(Accelerator::Rows));
    let has_key = !pass.stage.add_limits(&mut limits) || W::STATEFUL;
    let layout = lay_out(pass, &limits, |pass| rows::plan(pass, (&limits, has_key)));
    if let Some(budget) = sparse_budget(&layout, pass.meter.tuning())
        && let Some(outcome) = pass.attempt(|pass| sparse(pass, query, budget))?
    {
        return Ok(outcome);
    }
    accelerate!(
        Rows,
        pass.meter,
        layout.and_then(|layout| {
            Reason::SmallInput.unless(is_forced || G::REPEATS || layout.stride() >= SHORTEST_LINE)?;
            let outcome = rows::solve(pass, (&layout, &limits, has_key), query);
            pass.unless_short_of_memory(outcome)
        })
    )
}
