//! The result of `marginals` and `marginalsBy`.

use foldhash::fast::FixedState;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fmt;
use std::hash::Hash;

/// How many times each key occurs, on average, in a list drawn by weight.
///
/// Where a key can occur only once in a list, that is the chance that it does.
///
/// ```
/// // Of the three pairs, two hold 'a'.
/// let shares = optlist::optimize!(marginals(constraint(== 2, length, subsequences("abc".chars()))))?;
/// assert!((shares.get(&'a') - 2.0 / 3.0).abs() < 1e-12);
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone)]
pub struct Marginals<K> {
    means: HashMap<K, f64, FixedState>,
    log_total: f64,
}

impl<K: Eq + Hash> Marginals<K> {
    /// Adds up the means of equal keys.
    pub(crate) fn new(means: impl IntoIterator<Item = (K, f64)>, log_total: f64) -> Self {
        let mut sums = HashMap::default();
        for (key, mean) in means.into_iter().filter(|&(_, mean)| mean > 0.0) {
            match sums.entry(key) {
                Entry::Occupied(mut sum) => *sum.get_mut() += mean,
                Entry::Vacant(sum) => drop(sum.insert(mean)),
            }
        }
        Self { means: sums, log_total }
    }

    /// The mean for a key, which is 0 if it was never met.
    ///
    /// ```
    /// let shares = optlist::optimize!(marginals(subsequences([7, 7, 8])))?;
    /// assert_eq!([7, 8, 9].map(|key| shares.get(&key)), [1.0, 0.5, 0.0]);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn get(&self, key: &K) -> f64 {
        self.means.get(key).copied().unwrap_or(0.0)
    }
}

impl<K> Marginals<K> {
    /// Each key whose mean is above 0, with that mean, in no stated order.
    ///
    /// ```
    /// let shares = optlist::optimize!(marginals(subsequences([7])))?;
    /// assert_eq!(Vec::from_iter(shares.iter()), [(7, 0.5)]);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn iter(&self) -> impl Iterator<Item = (K, f64)>
    where
        K: Clone,
    {
        self.means.iter().map(|(key, &mean)| (key.clone(), mean))
    }

    /// The natural logarithm of the sum of the lists' weights: minus infinity if no list has any.
    ///
    /// ```
    /// let shares = optlist::optimize!(marginals(subsequences(0..5000)))?;
    /// assert!((shares.log_total() - 5000.0 * 2_f64.ln()).abs() < 1e-9);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn log_total(&self) -> f64 {
        self.log_total
    }
}

impl<K: fmt::Debug> fmt::Debug for Marginals<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Marginals").field("means", &self.means).field("log_total", &self.log_total).finish()
    }
}
