//! What `anytime` gives.

/// The best list that `anytime` found within its limits, and how far from the optimum it can be.
///
/// ```
/// use optlist::{Limits, optimize};
/// use std::time::Duration;
///
/// let limits = Limits::new().time(Duration::from_secs(60));
/// let found = optimize!(anytime(maxBySum(always(<= 10, sumOf(|x| x), subsequences([3, 5, 6])))), limits)?;
/// assert_eq!((found.list(), found.score()), (Some(vec![3, 6]), Some(9)));
/// assert!(found.is_proven() && found.bound() == Some(9));
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Found<X, S> {
    best: Option<(S, Vec<X>)>,
    bound: Option<S>,
    is_proven: bool,
}

impl<X, S> Found<X, S> {
    pub(crate) fn proven(best: Option<(S, Vec<X>)>) -> Self {
        Self { best, bound: None, is_proven: true }
    }

    pub(crate) fn cut_short(best: Option<(S, Vec<X>)>, bound: Option<S>) -> Self {
        Self { best, bound, is_proven: false }
    }

    /// Whether the list is optimal or, with no list, whether no list passes the filters.
    ///
    /// ```
    /// let found = optlist::optimize!(anytime(maxBySum(constraint(== 4, length, inits([1, 2])))))?;
    /// assert!(found.is_proven() && found.list().is_none());
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn is_proven(&self) -> bool {
        self.is_proven
    }
}

impl<X: Clone, S: Clone> Found<X, S> {
    /// The best list so far. It passes every filter.
    ///
    /// ```
    /// assert_eq!(optlist::optimize!(anytime(maxBySum(segs([2, -3, 4]))))?.list(), Some(vec![4]));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn list(&self) -> Option<Vec<X>> {
        self.best.as_ref().map(|(_, list)| list.clone())
    }

    /// That list's score.
    ///
    /// ```
    /// assert_eq!(optlist::optimize!(anytime(maxBySum(segs([2, -3, 4]))))?.score(), Some(4));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn score(&self) -> Option<S> {
        self.best.as_ref().map(|(score, _)| score.clone())
    }

    /// A score that no list betters, if one is known. Once the list is proven, it is the list's own.
    ///
    /// Before that, a bound needs a score that is a built-in number. If the weights depend on a state, it
    /// also needs `atBest`, unless the sum is a minimum of unsigned integers.
    ///
    /// ```
    /// use optlist::{CancelToken, Limits, optimize};
    ///
    /// let token = CancelToken::new();
    /// token.cancel();
    /// let found = optimize!(anytime(maxBySum(segs([2, -3, 4]))), Limits::new().cancel(&token))?;
    /// assert_eq!((found.bound(), found.is_proven()), (None, false));
    /// # Ok::<(), optlist::Error>(())
    /// ```
    #[must_use]
    pub fn bound(&self) -> Option<S> {
        if self.is_proven { self.score() } else { self.bound.clone() }
    }
}
