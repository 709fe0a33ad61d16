#![doc = include_str!("language.md")]
#![doc = include_str!("trees.md")]
#![forbid(unsafe_code)]

pub use optlist_runtime::Mark::{Left, Right};
pub use optlist_runtime::{
    Block, Builder, CancelToken, Edit, Error, Found, Front, Iter, Join, Limits, Log, Marginals, Mark, Optima,
    Progress, Semiring, Set, Stats, TableKind, Vertex, Weight,
};

/// Solves a spec with a dynamic programme derived at compile time.
///
/// Write `optimize!(spec)` or `optimize!(spec, limits)`. The [crate's page](crate) has the language.
///
/// ```
/// let items = [(60, 1), (100, 2), (120, 3)];
/// let best = optlist::optimize!(
///     maxByMapSum(|(value, _)| value, always(<= 5, sumOf(|(_, weight)| weight), subsequences(items)))
/// )?;
/// assert_eq!(best.score(), Some(220));
/// assert_eq!(best.first(), Some(vec![(100, 2), (120, 3)]));
/// # Ok::<(), optlist::Error>(())
/// ```
#[macro_export]
macro_rules! optimize {
    ($($spec:tt)*) => { $crate::__private::optimize!($crate $($spec)*) };
}

/// Solves a spec by brute force, for testing it on small inputs.
///
/// It takes what [`optimize!`] takes and gives the same types and lists, though not in the same order.
/// It adds up every candidate, so it may report an overflow in a list that `optimize!` never needs.
///
/// ```
/// use optlist::{naive, optimize};
///
/// let xs = [3, -4, 2, 1];
/// assert_eq!(naive!(maxBySum(segs(xs)))?.count(), optimize!(maxBySum(segs(xs)))?.count());
/// # Ok::<(), optlist::Error>(())
/// ```
#[macro_export]
macro_rules! naive {
    ($($spec:tt)*) => { $crate::__private::naive!($crate $($spec)*) };
}

/// Gives, as a `&'static str`, the rules that [`optimize!`] applies to a spec and the tables it plans.
///
/// The spec's expressions are not evaluated. The text is for people, and its wording may change.
///
/// ```
/// let derivation = optlist::explain!(maxBySum(always(< 7, length, segs(xs))));
/// assert!(derivation.contains("rule 6") && derivation.contains("else vector row"));
/// ```
#[macro_export]
macro_rules! explain {
    ($($spec:tt)*) => { $crate::__private::explain!($crate $($spec)*) };
}

/// What the macros expand to. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use optlist_macros::{explain, naive, optimize};
    pub use optlist_runtime::{naive, run, trees};
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
