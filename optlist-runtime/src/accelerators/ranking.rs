//! Sorts scores best first, in code that is compiled once.

use crate::fault::Fallible;
use crate::meter::Meter;
use crate::sort;
use crate::stage::score::Score;
use std::cmp::Ordering;

/// Whole numbers below this are exact as `f64`, and add exactly.
pub const EXACT: f64 = (1_u64 << 52) as f64;

#[derive(Clone, Copy)]
pub struct Entry {
    pub key: u64,
    /// It is never greater for a better score.
    rank: u64,
    pub slot: u32,
    /// Whether scores of this rank tie.
    is_exact: bool,
}

impl Entry {
    #[inline]
    pub fn new<W: Score>(key: u64, score: W, slot: u32) -> Self {
        let value = score.value().unwrap_or(0.0) + 0.0;
        let is_exact = W::IS_ONE_FLOAT || W::SUMS == 1 && W::IS_TOTAL && value.abs() < EXACT;
        Self { key, rank: descending(value), slot, is_exact }
    }
}

/// An integer that is less for a greater float.
#[inline]
pub fn descending(number: f64) -> u64 {
    if number.is_sign_negative() { number.to_bits() } else { !number.to_bits() ^ 1 << 63 }
}

/// The best score first among equal keys.
pub fn by_key_and_score<W: Score>(
    entries: &mut [Entry],
    score_of: impl Fn(u32) -> W,
    meter: &mut Meter<'_>,
) -> Fallible {
    let order = |a: u32, b: u32| {
        score_of(a).comparable(score_of(b)).ok().map(|()| score_of(a).best_first(score_of(b)))
    };
    sort_entries(entries, (&order, W::IS_TOTAL), meter)
}

#[inline(never)]
fn sort_entries(
    entries: &mut [Entry],
    (order, is_total): (&dyn Fn(u32, u32) -> Option<Ordering>, bool),
    meter: &mut Meter<'_>,
) -> Fallible {
    let compare = |a: &Entry, b: &Entry| match (a.key, a.rank).cmp(&(b.key, b.rank)) {
        Ordering::Equal if !a.is_exact => order(a.slot, b.slot),
        by_rank => Some(by_rank),
    };
    sort::by_partial(entries, is_total, &compare, meter)
}

/// Puts so many entries with the least keys first.
pub fn select_by_key(entries: &mut [Entry], count: usize, meter: &mut Meter<'_>) -> Fallible {
    sort::select(entries, count, &|a, b| (a.key, a.slot).cmp(&(b.key, b.slot)), meter)
}
