//! The order that a pass maximises.

use crate::error::{Fallible, Fault};
use crate::primitive::{from_integer, to_integer};
use crate::weight::Weight;
use std::cmp::Ordering;

pub trait Score: Copy {
    const ZERO: Self;
    const SUMS: usize;

    fn plus(self, weight: Self) -> Fallible<Self>;

    /// Strictly better: the innermost sum decides, and each outer one breaks ties.
    fn beats(self, other: Self) -> bool;

    fn ties(self, other: Self) -> bool;

    /// At least as good in every sum.
    fn covers(self, other: Self) -> bool;

    /// The score as a number to maximise, if it is at most one integer sum.
    fn merit(self) -> Option<i64>;

    /// The inverse of [`merit`](Self::merit); `None` if the weight's type cannot hold it.
    fn from_merit(merit: i64) -> Option<Self>;

    #[inline]
    fn best_first(self, other: Self) -> Ordering {
        other.beats(self).cmp(&self.beats(other))
    }
}

impl Score for () {
    const ZERO: Self = ();
    const SUMS: usize = 0;

    #[inline(always)]
    fn plus(self, (): ()) -> Fallible {
        Ok(())
    }

    #[inline(always)]
    fn beats(self, (): ()) -> bool {
        false
    }

    #[inline(always)]
    fn ties(self, (): ()) -> bool {
        true
    }

    #[inline(always)]
    fn covers(self, (): ()) -> bool {
        true
    }

    #[inline(always)]
    fn merit(self) -> Option<i64> {
        Some(0)
    }

    #[inline(always)]
    fn from_merit(_: i64) -> Option<()> {
        Some(())
    }
}

/// The order `Inner`, then a sum of `W` that is maximised if `MAX`, else minimised.
#[derive(Clone, Copy)]
pub struct Then<Inner, W, const MAX: bool> {
    pub inner: Inner,
    pub sum: W,
}

impl<Inner: Score, W: Weight, const MAX: bool> Score for Then<Inner, W, MAX> {
    const ZERO: Self = Self { inner: Inner::ZERO, sum: W::ZERO };
    const SUMS: usize = Inner::SUMS + 1;

    #[inline(always)]
    fn plus(self, weight: Self) -> Fallible<Self> {
        let inner = self.inner.plus(weight.inner)?;
        let sum = weight.sum.checked_add(self.sum).ok_or(Fault::Overflow)?;
        if sum.partial_cmp(&sum).is_some() { Ok(Self { inner, sum }) } else { Err(Fault::NotANumber) }
    }

    #[inline(always)]
    fn beats(self, other: Self) -> bool {
        let better = if MAX { self.sum > other.sum } else { self.sum < other.sum };
        self.inner.beats(other.inner) | (self.inner.ties(other.inner) & better)
    }

    #[inline(always)]
    fn ties(self, other: Self) -> bool {
        self.inner.ties(other.inner) & (self.sum == other.sum)
    }

    #[inline(always)]
    fn covers(self, other: Self) -> bool {
        self.inner.covers(other.inner) & if MAX { self.sum >= other.sum } else { self.sum <= other.sum }
    }

    #[inline(always)]
    fn merit(self) -> Option<i64> {
        let sum = i64::try_from(to_integer(&self.sum).filter(|_| Inner::SUMS == 0)?).ok()?;
        if MAX { Some(sum) } else { sum.checked_neg() }
    }

    #[inline(always)]
    fn from_merit(merit: i64) -> Option<Self> {
        let merit = i128::from(merit);
        Some(Self { inner: Inner::ZERO, sum: from_integer(if MAX { merit } else { -merit })? })
    }
}
