//! Builds a [`Dag`] from its head, one key at a time. Tracing back, filtering and
//! merging are all this one walk, over different keys.

use super::dag::{Arc, Dag, END};
use super::queue::Queue;
use crate::fault::{Fallible, index};
use crate::meter::Meter;

pub struct DagBuilder<X, K> {
    dag: Dag<X>,
    /// The arcs whose targets have no fork yet.
    loose: Queue<K>,
    /// The latest waits outside the queue, as it is often the next.
    latest: Option<(K, u32)>,
}

impl<X, K: Clone + Ord> DagBuilder<X, K> {
    /// Calls `expand` once for each key reached, greatest first. It must add arcs to lesser keys
    /// only, and at least one unless the key is `root`.
    pub fn build(
        root: K,
        meter: &mut Meter<'_>,
        mut expand: impl FnMut(K, &mut Self, &mut Meter<'_>) -> Fallible,
    ) -> Fallible<Dag<X>> {
        let mut builder = Self { dag: Dag::empty(), loose: Queue::new(), latest: None };
        let mut next = Some((root, None));
        while let Some((key, only_way_in)) = next {
            let first_arc = builder.dag.arcs.len();
            expand(key, &mut builder, meter)?;
            if first_arc > 0 && !only_way_in.is_some_and(|before| builder.prolong(before, first_arc)) {
                meter.push(&mut builder.dag.first_arcs, first_arc as u32)?;
            }
            next = builder.join_greatest(meter)?;
        }
        meter.release(builder.loose.bytes());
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
        if let Some(key) = target
            && let Some((key, arc)) = self.latest.replace((key, index(self.dag.arcs.len())?))
        {
            self.loose.push(key, arc, meter)?;
        }
        meter.push(&mut self.dag.arcs, Arc { run_end: index(run_end)?, target: END })?;
        meter.spend(1)
    }

    /// Adds an element to the next arc's run.
    #[inline]
    pub fn push(&mut self, element: X, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.dag.elements, element)
    }

    /// The greatest key still to expand, before any arc is added from this one. No other path can reach a key above it.
    pub fn next_key(&self) -> Option<&K> {
        self.loose.greatest()
    }

    /// Leads the arcs to the greatest key into the next fork. Gives that key, and its arc if it has only one.
    fn join_greatest(&mut self, meter: &mut Meter<'_>) -> Fallible<Option<(K, Option<u32>)>> {
        let (fork, mut only, mut count) = (self.dag.forks() as u32, 0, 0);
        let mut join = |arc: u32| (self.dag.arcs[arc as usize].target, only, count) = (fork, arc, count + 1);
        let key = match self.latest.take() {
            Some((key, arc)) if self.loose.greatest().is_none_or(|waiting| *waiting < key) => {
                join(arc);
                Some(key)
            }
            latest => {
                latest.map_or(Ok(()), |(key, arc)| self.loose.push(key, arc, meter))?;
                self.loose.pop(join)
            }
        };
        Ok(key.map(|key| (key, (count == 1).then_some(only))))
    }

    /// One arc in and one out need no fork, if their runs can be one. Says whether they were made one.
    fn prolong(&mut self, before: u32, first_arc: usize) -> bool {
        let dag = &mut self.dag;
        let is_one_run = dag.arcs.len() == first_arc + 1
            && (before as usize + 1 == first_arc || dag.span(first_arc).is_empty());
        if is_one_run {
            dag.arcs[first_arc - 1].run_end = dag.arcs[first_arc].run_end;
            dag.arcs[before as usize].target = END;
            dag.arcs.pop();
            self.latest.iter_mut().for_each(|(_, arc)| *arc = before);
        }
        is_one_run
    }
}
