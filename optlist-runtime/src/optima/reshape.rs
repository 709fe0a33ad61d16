//! Makes one [`Dag`] from others.

use super::builder::DagBuilder;
use super::dag::Dag;
use crate::fault::Fallible;
use crate::meter::Meter;

use std::cmp::Reverse;
use std::iter::successors;

impl<X: Copy> Dag<X> {
    /// The lists that take only the arcs that `choose` gives for each fork, which must be some.
    pub fn restrict<A: Iterator<Item = usize>>(
        &self,
        choose: impl Fn(usize) -> A,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        DagBuilder::build(Reverse(0), meter, |Reverse(fork), builder, meter| {
            choose(fork).try_for_each(|arc| {
                builder.arc(self.run(arc).iter().copied(), self.target(arc).map(Reverse), meter)
            })
        })
    }

    /// The lists that start with the given arc of fork 0.
    pub fn branch(&self, arc: usize, meter: &mut Meter<'_>) -> Fallible<Self> {
        self.restrict(|fork| if fork == 0 { arc..arc + 1 } else { self.arcs(fork) }, meter)
    }

    /// The lists of all the parts, with one [`branch`](Self::branch) for each. None may be empty.
    pub fn union<'p>(
        parts: usize,
        part_at: impl Fn(usize) -> &'p Self,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self>
    where
        X: 'p,
    {
        DagBuilder::build(Reverse(None), meter, |Reverse(key), builder, meter| {
            let key_of = |part: usize, fork: usize| Reverse(Some((part, fork)));
            let Some((part, fork)) = key else {
                return (0..parts).try_for_each(|part| builder.arc([], Some(key_of(part, 0)), meter));
            };
            let dag = part_at(part);
            dag.arcs(fork).try_for_each(|arc| {
                let target = dag.target(arc).map(|target| key_of(part, target));
                builder.arc(dag.run(arc).iter().copied(), target, meter)
            })
        })
    }

    /// The first list that starts with the given arc of fork 0.
    pub fn first_of_branch(&self, arc: usize, meter: &mut Meter<'_>) -> Fallible<Vec<X>> {
        let path = || successors(Some(arc), |&arc| self.target(arc).map(|fork| self.arcs(fork).start));
        let (mut list, mut len) = (Vec::new(), 0);
        meter.each(path(), |arc| len += self.span(arc).len())?;
        meter.reserve(&mut list, len)?;
        path().try_for_each(|arc| meter.extend(&mut list, self.run(arc))).map(|()| list)
    }

    /// The same lists, with each element replaced or left out.
    pub fn filter_map<Y>(
        self,
        mut change: impl FnMut(X) -> Option<Y>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Dag<Y>> {
        let Self { first_arcs, mut arcs, elements: old } = self;
        let (mut elements, mut start) = (meter.with_capacity(old.len())?, 0);
        for arc in &mut arcs {
            let run = &old[start..arc.run_end as usize];
            meter.each(run, |&element| elements.extend(change(element)))?;
            (start, arc.run_end) = (start + run.len(), elements.len() as u32);
            meter.spend(1)?;
        }
        meter.free(old);
        Ok(Dag { first_arcs, arcs, elements })
    }
}
