//! Builds a [`Dag`] from its head, one key at a time. Tracing back, filtering and
//! merging are all this one walk, over different keys.

use super::dag::{Arc, Dag, END};
use super::queue::Queue;
use crate::fault::{Fallible, index};
use crate::meter::Meter;
use crate::table::Few;
use smallvec::SmallVec;

pub struct DagBuilder<X, K> {
    dag: Dag<X>,
    /// The arcs whose targets have no fork yet.
    loose: Queue<K>,
    /// The loose ends of the key being expanded.
    fresh: Few<(K, u32)>,
}

impl<X, K: Clone + Ord> DagBuilder<X, K> {
    /// Calls `expand` once for each key reached, greatest first. It must add arcs to lesser keys
    /// only, and at least one unless the key is `root`.
    pub fn build(
        root: K,
        meter: &mut Meter<'_>,
        mut expand: impl FnMut(K, &mut Self, &mut Meter<'_>) -> Fallible,
    ) -> Fallible<Dag<X>> {
        let mut builder = Self { dag: Dag::empty(), loose: Queue::new(), fresh: Few::new() };
        let mut incoming = SmallVec::<[u32; 4]>::new();
        let mut next = Some(root);
        while let Some(key) = next {
            let first_arc = builder.dag.arcs.len();
            expand(key, &mut builder, meter)?;
            if !incoming.is_empty() {
                builder.attach(&incoming, first_arc, meter)?;
            }
            incoming.clear();
            if builder.fresh.len() == 1
                && builder.next_key().is_none_or(|waiting| *waiting < builder.fresh[0].0)
            {
                next = builder.fresh.pop().map(|(key, arc)| {
                    incoming.push(arc);
                    key
                });
                continue;
            }
            builder.fresh.drain(..).try_for_each(|(key, arc)| builder.loose.push(key, arc, meter))?;
            next = builder.loose.pop(|arc| incoming.push(arc));
        }
        meter.release(builder.loose.bytes() + (builder.fresh.capacity() - 1) * size_of::<(K, u32)>());
        meter.trim(&mut builder.dag.elements);
        Ok(builder.dag)
    }

    /// Adds an arc from the key being expanded, after whatever was [`push`](Self::push)ed.
    #[inline]
    pub fn arc(
        &mut self,
        run: impl IntoIterator<Item = X>,
        target: Option<K>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        for element in run {
            self.push(element, meter)?;
            meter.spend(1)?;
        }
        self.arc_ending_at(self.dag.elements.len(), target, meter)
    }

    /// The same for an [`Outline`](super::dag::Outline), whose elements are kept elsewhere.
    #[inline]
    pub fn arc_ending_at(&mut self, run_end: usize, target: Option<K>, meter: &mut Meter<'_>) -> Fallible {
        if let Some(key) = target {
            meter.push_few(&mut self.fresh, (key, index(self.dag.arcs.len())?))?;
        }
        meter.push(&mut self.dag.arcs, Arc { run_end: index(run_end)?, target: END })?;
        meter.spend(1)
    }

    /// Adds an element to the next arc's run.
    #[inline]
    pub fn push(&mut self, element: X, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.dag.elements, element)
    }

    /// The greatest key still to expand. No other path can reach a key above it.
    pub fn next_key(&self) -> Option<&K> {
        self.loose.greatest()
    }

    /// Joins the arcs from `first_arc` on to `incoming`, through a fork only if it takes one.
    fn attach(&mut self, incoming: &[u32], first_arc: usize, meter: &mut Meter<'_>) -> Fallible {
        let dag = &mut self.dag;
        if dag.arcs.len() == first_arc + 1
            && let &[before] = incoming
            && (before as usize + 1 == first_arc || dag.span(first_arc).is_empty())
        {
            dag.arcs[first_arc - 1].run_end = dag.arcs[first_arc].run_end;
            dag.arcs.pop();
            self.fresh.iter_mut().for_each(|(_, arc)| *arc = before);
            return Ok(());
        }
        let fork = index(dag.forks())?;
        incoming.iter().for_each(|&arc| dag.arcs[arc as usize].target = fork);
        meter.push(&mut dag.first_arcs, first_arc as u32)
    }
}
