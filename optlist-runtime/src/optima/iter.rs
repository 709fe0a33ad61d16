//! Lists the paths of a graph, or the trees of a forest, one at a time.

use super::Lists;
use super::packed::Odometer;
use std::fmt;
use std::iter::FusedIterator;
use std::ops::Range;

/// The lists of an [`Optima`](crate::Optima), each built when it is asked for.
///
/// ```
/// let best = optlist::optimize!(maxBySum(subsequences([0; 100])))?;
/// let lists: optlist::Iter<'_, i32> = best.iter();
/// assert_eq!(lists.take(3).count(), 3);
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Iter<'a, X> {
    lists: &'a Lists<X>,
    trees: Odometer,
    /// The forks on the current path that have arcs left, with the list's length at each.
    untried: Vec<(Range<usize>, usize)>,
    list: Vec<X>,
}

impl<'a, X> Iter<'a, X> {
    pub(super) fn new(lists: &'a Lists<X>) -> Self {
        let untried = match lists {
            Lists::Paths(dag) if !dag.is_empty() => vec![(dag.arcs(0), 0)],
            _ => Vec::new(),
        };
        Self { lists, trees: Odometer::new(), untried, list: Vec::new() }
    }
}

impl<X: Copy> Iterator for Iter<'_, X> {
    type Item = Vec<X>;

    fn next(&mut self) -> Option<Vec<X>> {
        let dag = match self.lists {
            Lists::Paths(dag) => dag,
            Lists::Trees(forest) => return Some(forest.list(self.trees.next(&forest.shape)?)),
        };
        let (mut arcs, len) = self.untried.pop()?;
        self.list.truncate(len);
        loop {
            let arc = arcs.next()?;
            if !arcs.is_empty() {
                self.untried.push((arcs, self.list.len()));
            }
            self.list.extend_from_slice(dag.run(arc));
            match dag.target(arc) {
                Some(fork) => arcs = dag.arcs(fork),
                None => return Some(self.list.clone()),
            }
        }
    }
}

impl<X: Copy> FusedIterator for Iter<'_, X> {}

impl<X> fmt::Debug for Iter<'_, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Iter").finish_non_exhaustive()
    }
}
