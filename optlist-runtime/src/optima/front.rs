//! The result of `pareto`.

use std::ops::Deref;

/// The score of a `pareto` result: every score tuple that nothing dominates, ascending.
///
/// It dereferences to a slice. [`Optima::front`](crate::Optima::front) pairs each tuple with its lists.
///
/// ```
/// let front = optlist::optimize!(scoreOf(pareto(
///     maxByMapSum(|x| x), minByMapSum(|_| 1), subsequences([3, 5])
/// )))?;
/// assert_eq!(*front.unwrap(), [(0, 0), (5, 1), (8, 2)]);
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Front<S>(pub(crate) Vec<S>);

impl<S> Deref for Front<S> {
    type Target = [S];

    fn deref(&self) -> &[S] {
        &self.0
    }
}
