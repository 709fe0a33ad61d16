//! The result of `marginals` and `marginalsBy`.

use crate::fault::Fallible;
use crate::interned::Interned;
use crate::meter::Meter;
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
    keys: Interned<K>,
    /// Each is above 0.
    means: Vec<f64>,
    log_total: f64,
}

impl<K: Eq + Hash> Marginals<K> {
    /// Adds up the means of equal keys.
    pub(crate) fn new(means: impl IntoIterator<Item = (K, f64)>, log_total: f64) -> Self {
        let mut sums = Means::new();
        Meter::unlimited(|meter| {
            means.into_iter().try_for_each(|(key, mean)| sums.add(key, mean, meter))?;
            sums.finish(log_total, meter)
        })
    }

    /// The mean for a key, which is 0 if it was never met.
    ///
    /// ```
    /// let shares = optlist::optimize!(marginals(subsequences([7, 7, 8])))?;
    /// assert_eq!([7, 8, 9].map(|key| shares.get(&key)), [1.0, 0.5, 0.0]);
    /// # Ok::<(), optlist::Error>(())
    /// ```
    pub fn get(&self, key: &K) -> f64 {
        self.keys.find(key).map_or(0.0, |number| self.means[number])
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
        self.keys.values().iter().cloned().zip(self.means.iter().copied())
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
        let means = Vec::from_iter(self.keys.values().iter().zip(&self.means));
        f.debug_struct("Marginals").field("means", &means).field("log_total", &self.log_total).finish()
    }
}

/// So many keys are numbered in one loop, in which their cache misses overlap.
const BATCH: usize = 256;

/// Adds up the means of equal keys.
pub struct Means<K> {
    sums: Marginals<K>,
    waiting: Vec<(K, f64)>,
}

impl<K: Eq + Hash> Means<K> {
    pub fn new() -> Self {
        Self { sums: Marginals { keys: Interned::new(), means: Vec::new(), log_total: 0.0 }, waiting: Vec::new() }
    }

    #[inline]
    pub fn add(&mut self, key: K, mean: f64, meter: &mut Meter<'_>) -> Fallible {
        if mean > 0.0 {
            meter.push(&mut self.waiting, (key, mean))?;
        }
        if self.waiting.len() < BATCH { Ok(()) } else { self.flush(meter) }
    }

    pub fn finish(mut self, log_total: f64, meter: &mut Meter<'_>) -> Fallible<Marginals<K>> {
        self.flush(meter).map(|()| Marginals { log_total, ..self.sums })
    }

    fn flush(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let Marginals { keys, means, .. } = &mut self.sums;
        meter.spend(self.waiting.len())?;
        for (key, mean) in self.waiting.drain(..) {
            match means.get_mut(keys.number(key, meter)? as usize) {
                Some(sum) => *sum += mean,
                None => meter.push(means, mean)?,
            }
        }
        Ok(())
    }
}
