//! The result of a run: all the optimal lists, as a shared graph.

pub mod builder;
mod count;
pub mod dag;
mod distinct;
mod dot;
mod front;
mod iter;
pub mod packed;
mod points;
mod queue;
mod reshape;
mod reverse;

pub use front::Front;
pub use iter::Iter;

use crate::fault::Fallible;
use crate::meter::Meter;
use crate::stats::Stats;
use dag::Dag;
use foldhash::fast::FixedState;
use packed::Packed;
use std::borrow::Cow;
use std::collections::HashSet;
use std::fmt;
use std::hash::Hash;

/// All the optimal lists of a spec, with elements `X` and score `S`.
///
/// The lists share their common parts, so 2^100 of them take little room and are counted at once.
///
/// ```
/// let best = optlist::optimize!(maxBySum(segs([1, -1, 1])))?;
/// assert_eq!((best.score(), best.count()), (Some(1), Some(3)));
/// for list in &best {
///     assert_eq!(list.iter().sum::<i32>(), 1);
/// }
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone)]
pub struct Optima<X, S = ()> {
    lists: Lists<X>,
    score: Option<S>,
    stats: Stats,
    /// The first fork's arcs are the points of a Pareto front, and must stay apart.
    by_points: bool,
}

#[derive(Clone)]
enum Lists<X> {
    Paths(Dag<X>),
    /// Never empty.
    Trees(Packed<X>),
}

impl<X, S> Optima<X, S> {
    pub(crate) fn new(dag: Dag<X>, score: Option<S>, stats: Stats) -> Self {
        Self { lists: Lists::Paths(dag), score, stats, by_points: false }
    }

    pub(crate) fn of_trees(forest: Packed<X>, score: S, stats: Stats) -> Self {
        Self { lists: Lists::Trees(forest), score: Some(score), stats, by_points: false }
    }

    /// The score that every list here has, or `None` when no list is left.
    ///
    /// One sum objective gives its weight type; several give a tuple, innermost first; none gives `()`.
    ///
    /// ```
    /// let best = optlist::optimize!(minByMapSum(|_| 1, maxBySum(segs([0, 4, 0]))))?;
    /// assert_eq!(best.score(), Some((4, 1)));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn score(&self) -> Option<S>
    where
        S: Clone,
    {
        self.score.clone()
    }

    /// Whether no list is left. The empty list counts as a list.
    ///
    /// ```
    /// assert!(optlist::optimize!(constraint(> 5, length, segs([1, 2])))?.is_empty());
    /// assert!(!optlist::optimize!(maxBySum(segs([-1])))?.is_empty());
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        matches!(&self.lists, Lists::Paths(dag) if dag.is_empty())
    }

    /// How many lists there are, without listing them; `None` past `u128`.
    ///
    /// ```
    /// assert_eq!(optlist::optimize!(subsequences(0..100))?.count(), Some(1 << 100));
    /// assert_eq!(optlist::optimize!(subsequences(0..128))?.count(), None);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn count(&self) -> Option<u128> {
        match &self.lists {
            Lists::Paths(dag) => dag.count(),
            Lists::Trees(forest) => forest.shape.count(),
        }
    }

    /// How many lists there are, however many. Needs the `num-bigint` feature.
    ///
    /// ```
    /// assert_eq!(optlist::optimize!(subsequences(0..500))?.big_count().bits(), 501);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[cfg(feature = "num-bigint")]
    #[must_use]
    pub fn big_count(&self) -> num_bigint::BigUint {
        match &self.lists {
            Lists::Paths(dag) => dag.big_count(),
            Lists::Trees(forest) => forest.shape.big_count(),
        }
    }

    /// Which table ran, how many cells it filled, and the most memory it held.
    ///
    /// ```
    /// let stats = optlist::optimize!(maxBySum(segs([2, -1, 3])))?.stats();
    /// assert_eq!(stats.table, optlist::TableKind::OneCell);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// A picture for [Graphviz](https://graphviz.org): each path from `start` to `end` is one list.
    ///
    /// Trees are drawn from `start` down: take one dashed line from each point, and every line from each box.
    ///
    /// ```
    /// let picture = optlist::optimize!(maxBySum(segs([1, 2])))?.to_dot();
    /// assert!(picture.contains(r#"0 -> end [label="1, 2"]"#));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn to_dot(&self) -> String
    where
        X: fmt::Debug,
    {
        match &self.lists {
            Lists::Paths(dag) => dot::Dot(dag).to_string(),
            Lists::Trees(forest) => {
                forest.shape.to_dot(&|number| format!("{:?}", forest.elements[number as usize]))
            }
        }
    }
}

impl<X: Copy, S> Optima<X, S> {
    /// The lists as the paths of a graph, for which trees are spelt out.
    pub(crate) fn dag(&self, meter: &mut Meter<'_>) -> Fallible<Cow<'_, Dag<X>>> {
        match &self.lists {
            Lists::Paths(dag) => Ok(Cow::Borrowed(dag)),
            Lists::Trees(forest) => forest.to_dag(meter).map(Cow::Owned),
        }
    }

    /// The first list of [`iter`](Self::iter).
    ///
    /// ```
    /// let best = optlist::optimize!(maxBySum(segs([-1, 2, 3])))?;
    /// assert_eq!(best.first(), Some(vec![2, 3]));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn first(&self) -> Option<Vec<X>> {
        match &self.lists {
            Lists::Paths(dag) => dag.follow(|mut arcs| arcs.next()),
            Lists::Trees(forest) => Some(forest.list(forest.shape.first())),
        }
    }

    /// Every list once, lazily.
    ///
    /// The order depends only on the spec and its input, unless the memory limit is too small to store the
    /// ties that an outer objective breaks, or for the table that is tried before an `atBest`. It may differ between
    /// releases of this crate. To pin which of several ties you get, put another objective outside, such as `minByLexico`.
    ///
    /// ```
    /// let mut lists: Vec<_> = optlist::optimize!(maxBySum(inits([2, 0])))?.iter().collect();
    /// lists.sort();
    /// assert_eq!(lists, [vec![2], vec![2, 0]]);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn iter(&self) -> Iter<'_, X> {
        Iter::new(&self.lists)
    }

    /// The list at `index` in [`iter`](Self::iter), counting from 0, without listing the earlier ones.
    ///
    /// ```
    /// let all = optlist::optimize!(subsequences(0..100))?;
    /// assert_eq!(all.nth(5), all.iter().nth(5));
    /// assert!(all.nth((1 << 100) - 1).is_some() && all.nth(1 << 100).is_none());
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn nth(&self, index: u128) -> Option<Vec<X>> {
        match &self.lists {
            Lists::Paths(dag) => dag.nth(index),
            Lists::Trees(forest) => Some(forest.list(forest.shape.nth(index)?)),
        }
    }

    /// One list, each as likely as any other. Needs the `rand` feature.
    ///
    /// The odds are exact up to `u128::MAX` lists, and right to float precision beyond.
    ///
    /// ```
    /// let pairs = optlist::optimize!(constraint(== 2, length, subsequences(0..50)))?;
    /// assert_eq!(pairs.sample(&mut rand::rng()).unwrap().len(), 2);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[cfg(feature = "rand")]
    pub fn sample<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> Option<Vec<X>> {
        use rand::RngExt;
        if let Some(count) = self.count() {
            return self.nth(rng.random_range(0..count.max(1)));
        }
        let uniform = &mut || rng.random();
        match &self.lists {
            Lists::Paths(dag) => dag.sample_by_logs(uniform),
            Lists::Trees(forest) => Some(forest.list(forest.shape.sample_by_logs(uniform))),
        }
    }

    /// The elements that lie on some list here, each value once, without listing the lists.
    ///
    /// They are hashed, so where items hold floats, generate lists of their indices.
    ///
    /// ```
    /// let mut used = optlist::optimize!(maxBySum(subsequences([3, -1, 0, 3])))?.elements();
    /// used.sort();
    /// assert_eq!(used, [0, 3]);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn elements(&self) -> Vec<X>
    where
        X: Eq + Hash,
    {
        let elements = match &self.lists {
            Lists::Paths(dag) => dag.elements(),
            Lists::Trees(forest) => &forest.elements,
        };
        let mut seen = HashSet::with_capacity_and_hasher(elements.len().min(64), FixedState::default());
        elements.iter().copied().filter(|&element| seen.insert(element)).collect()
    }

    /// The same result with equal lists merged.
    ///
    /// No limits apply here, and the merged graph can be larger than this one: at worst, as large
    /// as the distinct lists written out. Each of its forks can take a walk over this graph, so the
    /// subsequences of n equal items take time in proportion to n². Trees are first spelt out as
    /// lists that share only their ends, which can take exponential time and memory.
    ///
    /// ```
    /// let all = optlist::optimize!(subsequences([1, 1]))?;
    /// assert_eq!((all.count(), all.distinct().count()), (Some(4), Some(3)));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn distinct(&self) -> Self
    where
        X: Eq + Hash,
        S: Clone,
    {
        let dag = Meter::unlimited(|meter| {
            let dag = self.dag(meter)?;
            if !self.by_points {
                return dag.distinct(meter);
            }
            let points = dag.arcs(0).map(|arc| dag.branch(arc, meter)?.distinct(meter));
            let points = points.collect::<Result<Vec<_>, _>>()?;
            Dag::union(points.len(), |point| &points[point], meter)
        });
        Self { lists: Lists::Paths(dag), score: self.score(), ..*self }
    }
}

impl<'a, X: Copy, S> IntoIterator for &'a Optima<X, S> {
    type Item = Vec<X>;
    type IntoIter = Iter<'a, X>;

    fn into_iter(self) -> Iter<'a, X> {
        self.iter()
    }
}

impl<X: Copy + fmt::Debug, S: fmt::Debug> fmt::Debug for Optima<X, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Optima")
            .field("score", &self.score)
            .field("count", &self.count())
            .field("first", &self.first())
            .finish()
    }
}
