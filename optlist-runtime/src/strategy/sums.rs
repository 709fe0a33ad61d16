//! Chooses the table for a sum over all lists. No bound or dominance applies, so there are only three.

use super::{accelerate, is_refuted, log, unroll};
#[cfg(feature = "accelerators")]
use crate::accelerators::scaled::Scaled;
use crate::fault::{Fallible, Fault, if_it_fits};
use crate::graph::Graph;
use crate::meter::Meter;
use crate::semiring::Semiring;
use crate::solve::pass::Pass;
use crate::solve::plan::survey;
use crate::stage::Stage;
use crate::stats::TableKind;
use crate::sums::sparse::SparseSums;
use crate::sums::trace::Record;
use crate::sums::weighting::Weighting;
use crate::sums::{ByFlow, Outcome, Query, sweep};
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
            if const { G::IS_CHAIN && W::Sum::__WIDE.is_some() && (St::FOLDS > 0 || W::STATEFUL) }
                && let Some(by_flow) = query.by_flow
                && let Some(answer) =
                    pass.attempt(|pass| by_scaling(pass, (query.weighting, by_flow), R::KEEPS))?
            {
                return Ok((Some(answer), TableKind::Hashed));
            }
            sparse(pass, &mut query, Budget::ENDLESS)
        })
    }
}

fn by_scaling<G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>, A>(
    Pass { graph, stage, start, meter, .. }: &mut Pass<'_, '_, G, St, false>,
    (weighting, by_flow): (&W, ByFlow<'_, G::Element, W::State, A>),
    goes_back: bool,
) -> Fallible<A> {
    accelerate!(Scaled, meter, {
        let table = Scaled::sweep((&**graph, *stage, weighting), (start.clone(), goes_back), meter);
        if_it_fits(
            table
                .and_then(|table| by_flow(&mut |asked, visit, meter| table.flow(asked, visit, meter), meter)),
        )
    })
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
