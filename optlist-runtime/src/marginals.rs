//! The result of `marginals` and `marginalsBy`.

use crate::fault::Fallible;
use crate::meter::Meter;
use crate::slots::{Slots, fingerprint};
use crate::table::labels::estimate_heap_bytes;
use std::fmt;
use std::hash::Hash;
use std::mem::needs_drop;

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
    /// Each mean is above 0.
    means: Vec<(K, f64)>,
    /// The index of the keys, unless their fingerprints are in strict order.
    slots: Option<Slots>,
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
        let (print, is_at) = (fingerprint(key), |place: usize| self.means[place].0 == *key);
        let place = match (&self.slots, &self.means[..]) {
            (Some(slots), means) => slots.peek(print, means.len(), is_at),
            (None, means) => {
                let flip = if falls(means) { u64::MAX } else { 0 };
                means
                    .binary_search_by_key(&(print ^ flip), |(key, _)| fingerprint(key) ^ flip)
                    .ok()
                    .filter(|&place| is_at(place))
            }
        };
        place.map_or(0.0, |place| self.means[place].1)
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
        self.means.iter().cloned()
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

/// The fewest keys that are merged at once.
const BATCH: usize = 256;

/// Adds up the means of equal keys. It merges them in batches, in which the index's cache misses overlap. Keys that
/// come in order, as places in the input do, are all different and need no index.
pub struct Means<K> {
    sums: Marginals<K>,
    /// How many of the first keys are known to differ.
    merged: usize,
    /// The length at which the next batch is whole.
    due: usize,
}

impl<K: Eq + Hash> Means<K> {
    pub fn new() -> Self {
        Self { sums: Marginals { means: Vec::new(), slots: None, log_total: 0.0 }, merged: 0, due: BATCH }
    }

    #[inline]
    pub fn add(&mut self, key: K, mean: f64, meter: &mut Meter<'_>) -> Fallible {
        if mean > 0.0 {
            meter.charge(heap_bytes(&key))?;
            meter.push(&mut self.sums.means, (key, mean))?;
        }
        if self.sums.means.len() < self.due { Ok(()) } else { self.merge(meter) }
    }

    pub fn finish(mut self, log_total: f64, meter: &mut Meter<'_>) -> Fallible<Marginals<K>> {
        self.merge(meter)?;
        meter.trim(&mut self.sums.means);
        Ok(Marginals { log_total, ..self.sums })
    }

    #[inline(never)]
    fn merge(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let (Marginals { means, slots, .. }, before) = (&mut self.sums, self.merged);
        let (len, mut kept) = (means.len(), before);
        if slots.is_none() {
            let (prints, falls) =
                (means[before.saturating_sub(1)..].iter().map(|(key, _)| fingerprint(key)), falls(means));
            if prints.is_sorted_by(|a, b| if falls { a > b } else { a < b }) {
                (self.merged, self.due) = (len, len + BATCH);
                return meter.spend(len - before);
            }
        }
        let slots = slots.get_or_insert_default();
        slots.make_room((kept, len - kept), |place| fingerprint(&means[place].0), meter)?;
        for first in (before..len).step_by(BATCH) {
            let batch = first..len.min(first + BATCH);
            slots.make_room((kept, batch.len()), |place| fingerprint(&means[place].0), meter)?;
            meter.spend(batch.len())?;
            let mut index = slots.index();
            for new in batch {
                let key = &means[new].0;
                match index.find(fingerprint(key), kept, |place| means[place].0 == *key) {
                    place if place < kept => means[place].1 += means[new].1,
                    _ => {
                        means.swap(kept, new);
                        kept += 1;
                    }
                }
            }
        }
        means.drain(kept..).for_each(|(key, _)| meter.release(heap_bytes(&key)));
        // While most keys are new, long batches save building the index again and again.
        let are_new = 2 * (kept - before) > len - before;
        let longest = (meter.spare() / (8 * size_of::<(K, f64)>())).min(if are_new { 7 * kept } else { 0 });
        (self.merged, self.due) = (kept, kept + longest.max(BATCH));
        Ok(())
    }
}

fn falls<K: Hash>(means: &[(K, f64)]) -> bool {
    matches!(means, [first, second, ..] if fingerprint(&first.0) > fingerprint(&second.0))
}

#[inline]
fn heap_bytes<K: Hash>(key: &K) -> usize {
    if needs_drop::<K>() { estimate_heap_bytes(key) } else { 0 }
}
