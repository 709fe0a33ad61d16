//! Sorts that keep to the run's limits.

use crate::fault::{Fallible, Fault, index};
use crate::meter::Meter;
use std::cmp::Ordering;

/// The standard sort cannot be stopped, so it gets no more than this.
const LONGEST_UNBROKEN: usize = 1 << 15;
const SAMPLE: usize = 1023;

/// `(bounds, items)`, where bucket `b` is `items[bounds[b]..bounds[b + 1]]`.
pub type Buckets<T> = (Vec<u32>, Vec<T>);

pub fn into_buckets<T: Copy>(
    keyed: &[(u32, T)],
    buckets: usize,
    meter: &mut Meter<'_>,
) -> Fallible<Buckets<T>> {
    index(keyed.len())?;
    let (mut bounds, mut items) = (meter.filled(buckets + 1, 0_u32)?, Vec::new());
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
    merge_sort(items, LONGEST_UNBROKEN, &|a, b| Some(order(a, b)), meter)
}

/// By the first of each pair. A closure in a spec's own code would have a sort compiled for it alone.
pub fn by_key<K: Copy + Ord, T: Copy>(items: &mut [(K, T)], meter: &mut Meter<'_>) -> Fallible {
    by(items, &|a, b| a.0.cmp(&b.0), meter)
}

/// Fails if two items that it compares have no order. Unless the order `is_total`, the standard sort might panic.
pub fn by_partial<T: Copy>(
    items: &mut [T],
    is_total: bool,
    order: &impl Fn(&T, &T) -> Option<Ordering>,
    meter: &mut Meter<'_>,
) -> Fallible {
    merge_sort(items, if is_total { LONGEST_UNBROKEN } else { 1 }, order, meter)
}

fn merge_sort<T: Copy>(
    items: &mut [T],
    longest_unbroken: usize,
    order: &impl Fn(&T, &T) -> Option<Ordering>,
    meter: &mut Meter<'_>,
) -> Fallible {
    if items.len() <= longest_unbroken {
        unbroken(items, |a, b| order(a, b).unwrap_or(Ordering::Equal), meter)?;
        return meter.spend(items.len());
    }
    let (mut left, mut right) = (Vec::new(), items.len() / 2);
    merge_sort(&mut items[..right], longest_unbroken, order, meter)?;
    merge_sort(&mut items[right..], longest_unbroken, order, meter)?;
    meter.extend(&mut left, &items[..right])?;
    let mut merged = 0;
    for &item in &left {
        while right < items.len() && order(&items[right], &item).ok_or(Fault::NotANumber)?.is_lt() {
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

/// The standard stable sort, which takes up to as much room again.
#[inline]
pub fn unbroken<T>(items: &mut [T], order: impl Fn(&T, &T) -> Ordering, meter: &mut Meter<'_>) -> Fallible {
    meter.charge(size_of_val(items))?;
    items.sort_by(order);
    meter.release(size_of_val(items));
    Ok(())
}

/// Puts the item of rank `place` there, with the lesser ones before it. No two items may be equal.
pub fn select<T: Copy>(
    mut items: &mut [T],
    mut place: usize,
    order: &impl Fn(&T, &T) -> Ordering,
    meter: &mut Meter<'_>,
) -> Fallible {
    while items.len() > LONGEST_UNBROKEN {
        let middle = split(items, order, meter)?;
        match place.cmp(&middle) {
            Ordering::Equal => return Ok(()),
            Ordering::Less => items = &mut items[..middle],
            Ordering::Greater => (items, place) = (&mut items[middle + 1..], place - middle - 1),
        }
    }
    items.select_nth_unstable_by(place, order);
    meter.spend(items.len())
}

/// Moves an item near the median to its sorted place, with the lesser ones before it, and gives that
/// place. There must be some items.
pub fn split<T: Copy>(
    items: &mut [T],
    order: &impl Fn(&T, &T) -> Ordering,
    meter: &mut Meter<'_>,
) -> Fallible<usize> {
    let len = items.len();
    if len <= LONGEST_UNBROKEN {
        items.select_nth_unstable_by(len / 2, order);
        return meter.spend(len).map(|()| len / 2);
    }
    (0..SAMPLE).for_each(|drawn| items.swap(drawn, drawn * (len / SAMPLE)));
    let middle = split(&mut items[..SAMPLE], order, meter)?;
    items.swap(0, middle);
    let (pivot, mut lesser) = (items[0], 0);
    meter.each(1..len, |next| {
        let is_less = order(&items[next], &pivot).is_lt();
        items.swap(lesser + 1, next);
        lesser += usize::from(is_less);
    })?;
    items.swap(0, lesser);
    Ok(lesser)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{CancelToken, Limits};
    use std::cell::Cell;

    #[test]
    fn a_long_sort_is_stable() {
        let mut items: Vec<(u32, u32)> = (0..100_000).map(|place| (place * 7919 % 1009, place)).collect();
        let mut expected = items.clone();
        expected.sort();
        Meter::unlimited(|meter| by(&mut items, &|a, b| a.0.cmp(&b.0), meter));
        assert_eq!(items, expected);
    }

    #[test]
    fn a_long_split_is_near_the_middle() {
        let mut items: Vec<usize> = (0..100_003).map(|place| place * 7919 % 100_003).collect();
        let place = Meter::unlimited(|meter| split(&mut items, &usize::cmp, meter));
        assert!((40_000..60_000).contains(&place) && items[place] == place, "{place}");
        assert!(items[..place].iter().all(|&item| item < place));
    }

    #[test]
    fn a_long_split_stops_when_cancelled() {
        let (token, calls) = (CancelToken::new(), Cell::new(0));
        let order = |a: &u32, b: &u32| {
            if calls.replace(calls.get() + 1) == 50_000 {
                token.cancel();
            }
            a.cmp(b)
        };
        let meter = &mut Meter::new(&Limits::new().cancel(&token));
        assert_eq!(split(&mut Vec::from_iter(0..200_000), &order, meter), Err(Fault::Cancelled));
        assert!(calls.get() < 52_000, "{} calls", calls.get());
    }
}
