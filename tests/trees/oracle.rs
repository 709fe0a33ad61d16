//! What it means for a result to agree with brute force.

use optlist::{Marginals, Optima};
use std::fmt::Debug;
use std::hash::Hash;

/// Compares a spec with `naive!` by `$check`.
macro_rules! agree {
    ($check:ident, $case:expr, $($spec:tt)+) => {
        crate::oracle::$check(
            optlist::optimize!($($spec)+).unwrap(),
            optlist::naive!($($spec)+).unwrap(),
            &format!("{} on {:?}", stringify!($($spec)+), $case),
        )
    };
}

pub fn sorted<X: Copy + Ord, S>(optima: &Optima<X, S>) -> Vec<Vec<X>> {
    let mut lists: Vec<Vec<X>> = optima.iter().collect();
    lists.sort();
    lists
}

pub fn same_lists<X: Copy + Ord + Debug, S: Clone + PartialEq + Debug>(
    found: Optima<X, S>,
    expected: Optima<X, S>,
    case: &str,
) {
    assert_eq!((found.score(), sorted(&found)), (expected.score(), sorted(&expected)), "{case}");
    assert_eq!((found.count(), found.is_empty()), (expected.count(), expected.is_empty()), "{case}");
    assert_eq!(found.first(), found.iter().next(), "{case}");
}

pub fn same<T: PartialEq + Debug>(found: T, expected: T, case: &str) {
    assert_eq!(found, expected, "{case}");
}

/// The last place may be shared by more lists than fit, and then any of them will do.
pub fn same_ranking<X: Ord + Debug>(
    mut found: Vec<(i32, Vec<X>)>,
    mut expected: Vec<(i32, Vec<X>)>,
    case: &str,
) {
    assert!(found.iter().map(|entry| entry.0).eq(expected.iter().map(|entry| entry.0)), "{case}");
    let last = expected.last().map(|entry| entry.0);
    for ranking in [&mut found, &mut expected] {
        ranking.retain(|entry| Some(entry.0) != last);
        ranking.sort();
    }
    assert_eq!(found, expected, "{case}");
}

pub fn is_close(found: f64, expected: f64) -> bool {
    found == expected || (found - expected).abs() <= 1e-9 * expected.abs().max(1.0)
}

pub fn same_means<K: Clone + Eq + Hash + Debug>(found: Marginals<K>, expected: Marginals<K>, case: &str) {
    assert!(is_close(found.log_total(), expected.log_total()), "{case}");
    assert_eq!(found.iter().count(), expected.iter().count(), "{case}");
    expected.iter().for_each(|(key, mean)| assert!(is_close(found.get(&key), mean), "{key:?} of {case}"));
}
