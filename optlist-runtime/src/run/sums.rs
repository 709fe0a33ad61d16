//! Ends a chain with a sum over all the lists that are left: their factors, then what is asked.

use super::chain::Run;
use super::refused::or_refused;
use crate::error::Error;
use crate::factor::{Chance, Factor};
use crate::fault::{Fault, Reason};
use crate::graph::Graph;
use crate::input::Direction;
use crate::marginals::{Marginals, Means};
use crate::meter::Meter;
use crate::semiring::Semiring;
use crate::stage::{Stage, State};
use crate::strategy::sums::Sums;
use crate::sums::draw::Uniform;
use crate::sums::trace::Trace;
use crate::sums::weighting::{Factors, Saturating, Weighting};
use crate::sums::{Answer, ByFlow, Outcome, Query, Swept};
use crate::want::Want;
use crate::wide::Wide;
use std::hash::Hash;
use std::marker::PhantomData;

/// A sum that has its factors, of type `T`, and the start of their state.
#[must_use]
pub struct Weighted<'l, G, St, S, F, T> {
    run: Run<'l, G, St>,
    factors: Factors<S, F>,
    factor: PhantomData<T>,
}

or_refused!(Weighted<'l, G, St, S, F, T>);

impl<'l, X, G: Graph<Element = X>, St> Run<'l, G, St> {
    pub fn weighted<T, F>(self, factor: F) -> Weighted<'l, G, St, (), impl Fn((), X) -> ((), T), T>
    where
        F: Fn(X) -> T,
    {
        self.weighted_from((), move |(), element| ((), factor(element)))
    }

    pub fn weighted_from<S, T, F>(self, start: S, step: F) -> Weighted<'l, G, St, S, F, T>
    where
        S: State,
        F: Fn(S, X) -> (S, T),
    {
        Weighted { run: self, factors: Factors(start, step), factor: PhantomData }
    }
}

impl<'l, G: Graph, St: Stage<G::Element>> Run<'l, G, St> {
    /// Ends the run with what `work` makes of the pass. That is `None` if there is no candidate.
    fn summed<A>(
        mut self,
        work: impl FnOnce((&mut G, &mut St), &mut Meter<'l>) -> Outcome<A>,
    ) -> Result<Option<A>, Error> {
        self.describe(Want::Score, false);
        let Self { mut context, graph, mut stage } = self;
        let summed =
            graph.and_then(|mut graph| context.attempt(|meter| work((&mut graph, &mut stage), meter)));
        let (answer, table) = summed.unzip();
        context.table = context.table.or(table);
        context.finish(|_, _| Ok(answer.flatten()))
    }
}

fn total<G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>, const ROWS: bool>(
    (tables, weighting): (Sums<ROWS>, &W),
    pass: (&mut G, &mut St),
    meter: &mut Meter<'_>,
) -> Outcome<W::Sum> {
    let by_flow: ByFlow<'_, _, _, _> = &|flow, meter| {
        let (mut total, as_wide) = ([W::Sum::zero()], W::Sum::__WIDE.ok_or(Reason::UnknownScore)?);
        (as_wide.unique)(&mut total)[0] =
            flow((Direction::RightToLeft, false), &mut |_, _, _, _| Ok(()), meter)?;
        Ok(total[0].clone())
    };
    let (answer, by_flow) = (&mut |swept: Swept<'_, _, _>, _: &mut Meter<'_>| swept.total(), Some(by_flow));
    tables.run(pass, Query { weighting, record: &|| (), answer, by_flow }, meter)
}

impl<X: Copy, G: Graph<Element = X>, St: Stage<X>, S: State, F: Fn(S, X) -> (S, T), T>
    Weighted<'_, G, St, S, F, T>
{
    /// A sum that overflows may be of lists that fail later, which a second sweep tells.
    pub fn total<Total, const ROWS: bool>(self, tables: Sums<ROWS>) -> Result<Total, Error>
    where
        T: Factor<Total = Total>,
    {
        let Self { run, factors, .. } = self;
        let sum =
            run.summed(|(graph, stage), meter| match total((tables, &factors), (graph, stage), meter) {
                Err(Fault::Overflow) if T::MAY_OVERFLOW => {
                    let (sum, table) = total((tables, &Saturating(&factors)), (graph, stage), meter)?;
                    Ok((sum.map(|sum| sum.0.ok_or(Fault::Overflow)).transpose()?, table))
                }
                outcome => outcome,
            })?;
        Ok(T::total(sum.unwrap_or_else(Semiring::zero)))
    }

    pub fn marginals<const ROWS: bool>(self, tables: Sums<ROWS>) -> Result<Marginals<X>, Error>
    where
        T: Chance,
        X: Eq + Hash,
    {
        self.means(tables, false, |_, element| element)
    }

    pub fn marginals_by<K: Eq + Hash, const ROWS: bool>(
        self,
        key: impl Fn(&S, X) -> K,
        tables: Sums<ROWS>,
    ) -> Result<Marginals<K>, Error>
    where
        T: Chance,
    {
        self.means(tables, size_of::<S>() > 0, key)
    }

    pub fn samples<Rng: Uniform + ?Sized, const ROWS: bool>(
        self,
        k: usize,
        rng: &mut Rng,
        tables: Sums<ROWS>,
    ) -> Result<Vec<Vec<X>>, Error>
    where
        T: Chance,
    {
        let is_mirrored = self.run.context.direction == Direction::LeftToRight;
        let lists = self
            .traced(tables, false, None, &mut |swept, meter| swept.draw(k, &mut || rng.uniform(), meter))?;
        let mut lists = lists.unwrap_or_default();
        lists.iter_mut().filter(|_| is_mirrored).for_each(|list| list.reverse());
        Ok(lists)
    }

    /// Unless it `keeps_states`, the key gets the start for every state.
    fn means<K: Eq + Hash, const ROWS: bool>(
        self,
        tables: Sums<ROWS>,
        keeps_states: bool,
        key: impl Fn(&S, X) -> K,
    ) -> Result<Marginals<K>, Error>
    where
        T: Chance,
    {
        let (start, direction) = (self.factors.0.clone(), self.run.context.direction);
        let by_flow: ByFlow<'_, X, S, _> = &|flow, meter| {
            let mut means = Means::new();
            let total = flow(
                (direction, keeps_states),
                &mut |state, element, flow, meter| {
                    means.add(key(state.unwrap_or(&start), element), flow, meter)
                },
                meter,
            )?;
            means.finish(total.ln(), meter)
        };
        let marginals = self.traced(tables, keeps_states, Some(by_flow), &mut |mut swept, meter| {
            by_flow(&mut |_, visit, meter| swept.flow(direction, visit, meter), meter)
        })?;
        Ok(marginals.unwrap_or_else(|| Marginals::new([], f64::NEG_INFINITY)))
    }

    fn traced<A, const ROWS: bool>(
        self,
        tables: Sums<ROWS>,
        keeps_states: bool,
        by_flow: Option<ByFlow<'_, X, S, A>>,
        answer: Answer<'_, Wide, Trace<X, S>, A>,
    ) -> Result<Option<A>, Error>
    where
        T: Chance,
    {
        let (weighting, record) = (&self.factors, &|| Trace::new(keeps_states));
        self.run.summed(|pass, meter| tables.run(pass, Query { weighting, record, answer, by_flow }, meter))
    }
}
