//! Stable sorts that keep to the run's limits.

use crate::error::{Fallible, index};
use crate::meter::Meter;
use std::cmp::Ordering;

/// The standard sort cannot be stopped, so it gets no more than this.
const LONGEST_UNBROKEN: usize = 1 << 15;

/// Gives `(bounds, items)`, where bucket `b` is `items[bounds[b]..bounds[b + 1]]`.
pub fn into_buckets<T: Copy>(
    keyed: &[(u32, T)],
    buckets: usize,
    meter: &mut Meter<'_>,
) -> Fallible<(Vec<u32>, Vec<T>)> {
    index(keyed.len())?;
    let (mut bounds, mut items) = (Vec::new(), Vec::new());
    meter.pad(&mut bounds, buckets + 1, 0_u32)?;
    let Some(&(_, filler)) = keyed.first() else { return Ok((bounds, items)) };
    meter.pad(&mut items, keyed.len(), filler)?;
    for &(bucket, _) in keyed {
        bounds[bucket as usize] += 1;
        meter.spend(1)?;
    }
    for bucket in 0..buckets {
        bounds[bucket + 1] += bounds[bucket];
    }
    for &(bucket, item) in keyed.iter().rev() {
        bounds[bucket as usize] -= 1;
        items[bounds[bucket as usize] as usize] = item;
        meter.spend(1)?;
    }
    Ok((bounds, items))
}

pub fn by<T: Copy>(items: &mut [T], order: &impl Fn(&T, &T) -> Ordering, meter: &mut Meter<'_>) -> Fallible {
    if items.len() <= LONGEST_UNBROKEN {
        items.sort_by(order);
        return meter.spend(items.len());
    }
    let (mut left, mut right) = (Vec::new(), items.len() / 2);
    by(&mut items[..right], order, meter)?;
    by(&mut items[right..], order, meter)?;
    meter.extend(&mut left, &items[..right])?;
    let mut merged = 0;
    for &item in &left {
        while right < items.len() && order(&items[right], &item).is_lt() {
            items[merged] = items[right];
            (merged, right) = (merged + 1, right + 1);
            meter.spend(1)?;
        }
        items[merged] = item;
        merged += 1;
        meter.spend(1)?;
    }
    meter.free(left);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_sort_is_stable() {
        let mut items: Vec<(u32, u32)> = (0..100_000).map(|place| (place * 7919 % 1009, place)).collect();
        let mut expected = items.clone();
        expected.sort();
        Meter::unlimited(|meter| by(&mut items, &|a, b| a.0.cmp(&b.0), meter));
        assert_eq!(items, expected);
    }
}
