//! A stable counting sort that keeps to the run's limits.

use crate::error::{Fallible, index};
use crate::meter::Meter;

/// Gives `(bounds, items)`, where bucket `b` is `items[bounds[b]..bounds[b + 1]]`.
pub fn sort<T: Copy>(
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
