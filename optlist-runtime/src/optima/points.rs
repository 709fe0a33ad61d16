//! The lists of a front, point by point.

use super::dag::Dag;
use super::front::Front;
use super::{Lists, Optima};
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::stats::TableKind;

impl<X: Copy, S> Optima<X, Front<S>> {
    /// Makes point `i` of the front branch `i` of the graph.
    pub(crate) fn from_points(
        points: Vec<(S, Dag<X>)>,
        table: TableKind,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let dag = Dag::union(points.len(), |point| &points[point].1, meter)?;
        let mut scores = meter.with_capacity(points.len())?;
        scores.extend(points.into_iter().map(|(scores, _)| scores));
        let score = (!scores.is_empty()).then_some(Front(scores));
        Ok(Self { lists: Lists::Paths(dag), score, stats: meter.stats(table), by_points: true })
    }

    /// Each undominated score tuple with the lists that reach it, sorted by the tuple, ascending.
    ///
    /// ```
    /// let trade = optlist::optimize!(pareto(
    ///     maxByMapSum(|x| x), minByMapSum(|_| 1), subsequences([3, 5])
    /// ))?;
    /// let (scores, lists) = &trade.front()[1];
    /// assert_eq!((*scores, lists.first()), ((5, 1), Some(vec![5])));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn front(&self) -> Vec<(S, Optima<X, S>)>
    where
        S: Clone,
    {
        let points = self.score.iter().flat_map(|front| front.iter()).enumerate();
        let with_lists = |(point, scores): (usize, &S)| {
            let dag = Meter::unlimited(|meter| self.dag(meter)?.branch(point, meter));
            (scores.clone(), Optima::new(dag, Some(scores.clone()), self.stats))
        };
        points.map(with_lists).collect()
    }
}
