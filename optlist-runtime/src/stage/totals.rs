//! The state of `forEach`: one sum for each key, in two words while they all fit.

use crate::primitive::{from_integer, to_integer};
use crate::weight::Weight;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::sync::Arc;

/// Invariant: sums that can be packed are, so equal sums make equal states.
#[derive(Clone, PartialEq, Eq)]
pub enum Totals<W> {
    /// Two words and not a `u128`, whose alignment would pad every state.
    Packed([u64; 2]),
    Listed(Arc<[W]>),
}

impl<W: Hash> Hash for Totals<W> {
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match self {
            Self::Packed(words) => hasher.write_u128(join(*words)),
            Self::Listed(sums) => W::hash_slice(sums, hasher),
        }
    }
}

#[inline(always)]
fn join([low, high]: [u64; 2]) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline(always)]
fn split(bits: u128) -> [u64; 2] {
    [bits as u64, (bits >> 64) as u64]
}

/// Shares the bits equally among the keys. A field holds its sum's distance from `least`.
pub struct Packing<W> {
    keys: usize,
    width: usize,
    mask: u64,
    least: i128,
    sum: PhantomData<W>,
}

impl<W: Weight> Packing<W> {
    pub fn new(keys: usize) -> Self {
        let width = (128 / keys.max(1)).min(64);
        let mask = ((1_u128 << width) - 1) as u64;
        let least = if from_integer::<W>(-1).is_some() { -i128::from(mask / 2) } else { 0 };
        Self { keys, width, mask, least, sum: PhantomData }
    }

    pub fn zeros(&self) -> Totals<W> {
        self.tidy(Totals::Listed(vec![W::ZERO; self.keys].into()))
    }

    #[inline(always)]
    pub fn get(&self, totals: &Totals<W>, key: usize) -> W {
        match totals {
            Totals::Packed(words) => {
                let field = (join(*words) >> (key * self.width)) as u64 & self.mask;
                from_integer(i128::from(field) + self.least).unwrap_or(W::ZERO)
            }
            Totals::Listed(sums) => sums[key],
        }
    }

    /// May break the invariant, until [`tidy`](Self::tidy) is called.
    #[inline(always)]
    pub fn set(&self, totals: &mut Totals<W>, key: usize, sum: W) {
        match totals {
            Totals::Packed(words) => match self.with_field(join(*words), key, sum) {
                Some(bits) => *words = split(bits),
                None => *totals = self.listed_with(totals, key, sum),
            },
            Totals::Listed(sums) => Arc::make_mut(sums)[key] = sum,
        }
    }

    #[inline(always)]
    pub fn tidy(&self, totals: Totals<W>) -> Totals<W> {
        let Totals::Listed(sums) = &totals else { return totals };
        let bits = sums.iter().enumerate().try_fold(0, |bits, (key, &sum)| self.with_field(bits, key, sum));
        bits.map_or(totals, |bits| Totals::Packed(split(bits)))
    }

    #[inline(always)]
    fn with_field(&self, bits: u128, key: usize, sum: W) -> Option<u128> {
        let field = u64::try_from(to_integer(&sum)?.checked_sub(self.least)?).ok()?;
        let shift = key * self.width;
        (field <= self.mask).then(|| bits & !(u128::from(self.mask) << shift) | u128::from(field) << shift)
    }

    #[cold]
    fn listed_with(&self, totals: &Totals<W>, changed: usize, sum: W) -> Totals<W> {
        Totals::Listed(
            (0..self.keys).map(|key| if key == changed { sum } else { self.get(totals, key) }).collect(),
        )
    }
}
