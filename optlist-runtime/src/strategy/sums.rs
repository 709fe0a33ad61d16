//! Chooses the table for a sum over all lists. No bound or dominance applies, so there are only three.

#[cfg(feature = "accelerators")]
use super::totals::{lay_out, sparse_budget};
use super::{SPARSE_TABLE, accelerate, is_refuted, logged, unroll};
#[cfg(feature = "accelerators")]
use crate::accelerators::{rows, scaled::Scaled};
use crate::fault::{Fallible, Fault, Reason, if_it_fits};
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
use crate::tuning::Accelerator;
use crate::want::Want;

/// Planning a shift costs about as much as hashing this many cells.
const SHORTEST_LINE: usize = 4;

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
            if ROWS && let Some(outcome) = pass.attempt(|pass| query.by_rows(pass))? {
                return Ok(outcome);
            }
            if is_refuted(pass)? {
                return Ok((None, TableKind::Hashed));
            }
            if const { G::IS_CHAIN && W::Sum::__WIDE.is_some() && (St::FOLDS > 0 || W::STATEFUL) }
                && let Some(by_flow) = query.by_flow
                && let Some(answer) = pass.attempt(|pass| query.by_scaling(pass, by_flow))?
            {
                return Ok((Some(answer), TableKind::Hashed));
            }
            query.by_core(pass, Budget::ENDLESS)
        })
    }
}

impl<X: Copy, W: Weighting<X>, R: Record<X, W::State, W::Sum>, A> Query<'_, X, W, R, A> {
    fn by_core<G: Graph<Element = X>, St: Stage<X>>(
        &mut self,
        pass: &mut Pass<'_, '_, G, St, false>,
        budget: Budget,
    ) -> Outcome<A> {
        let table =
            SparseSums::new((pass.stage, pass.start.clone()), self.weighting, budget, (self.record)());
        logged(&SPARSE_TABLE, sweep(pass.graph, (table, pass.want), self.answer, pass.meter))
    }

    fn by_scaling<G: Graph<Element = X>, St: Stage<X>>(
        &self,
        Pass { graph, stage, start, meter, .. }: &mut Pass<'_, '_, G, St, false>,
        by_flow: ByFlow<'_, X, W::State, A>,
    ) -> Fallible<A> {
        accelerate!(Scaled, meter, {
            let table = Scaled::sweep((&**graph, *stage, self.weighting), (start.clone(), R::KEEPS), meter);
            if_it_fits(
                table.and_then(|table| {
                    by_flow(&mut |asked, visit, meter| table.flow(asked, visit, meter), meter)
                }),
            )
        })
    }

    /// As for an optimisation, few totals may be live, so the sparse table goes first on a budget.
    #[cfg(feature = "accelerators")]
    fn by_rows<G: Graph<Element = X>, St: Stage<X>>(
        &mut self,
        pass: &mut Pass<'_, '_, G, St, false>,
    ) -> Outcome<A> {
        let (mut limits, sets_up) = (Vec::new(), pass.meter.tuning().sets_up(Accelerator::Rows));
        let has_key = !pass.stage.add_limits(&mut limits) || W::STATEFUL;
        let layout = lay_out(pass, &limits, |pass| rows::sums::plan(pass, (&limits, has_key)));
        if let Some(budget) = sparse_budget(&layout, pass.meter.tuning())
            && let Some(outcome) = pass.attempt(|pass| self.by_core(pass, budget))?
        {
            return Ok(outcome);
        }
        accelerate!(
            Rows,
            pass.meter,
            layout.and_then(|layout| {
                Reason::SmallInput.unless(sets_up || G::REPEATS || layout.stride() >= SHORTEST_LINE)?;
                let outcome = rows::sums::solve(pass, (&layout, &limits, has_key), self);
                pass.unless_short_of_memory(outcome)
            })
        )
    }
}
