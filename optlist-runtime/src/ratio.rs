//! The arithmetic of ratios. Integers are added and compared exactly, in 128 bits, and floats as `f64`.

use crate::fault::{Fallible, Fault};
use crate::primitive::{fit, gcd};
use crate::weight::{Summand, Weight};
use std::cmp::Ordering;

/// What `f` and `g` may give.
#[diagnostic::on_unimplemented(
    message = "a ratio cannot be made of `{Self}`",
    note = "`f` and `g` must give the same primitive number type"
)]
pub trait Term: Weight {
    type Sum: Sum;

    fn widen(self) -> Fallible<Self::Sum>;
}

/// What `g` may give, where `f` gives `W`.
#[diagnostic::on_unimplemented(
    message = "a ratio's `f` gives `{W}`, but its `g` gives `{Self}`",
    note = "`f` and `g` must give the same primitive number type: for a mean of floats, write `|_| 1.0`"
)]
pub trait Alike<W>: Summand<W> {}

#[diagnostic::do_not_recommend]
impl<W, T: Summand<W>> Alike<W> for T {}

macro_rules! terms {
    ($($ty:ty)*: $sum:ty) => {$(
        #[diagnostic::do_not_recommend]
        impl Term for $ty {
            type Sum = $sum;

            #[inline(always)]
            fn widen(self) -> Fallible<$sum> {
                fit(self).ok_or(Fault::Overflow)
            }
        }
    )*};
}

terms!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize: i128);
terms!(f32 f64: f64);

#[derive(Clone, Copy)]
pub struct Fraction<N> {
    pub above: N,
    pub below: N,
}

impl<N: Sum> Fraction<N> {
    pub const ZERO: Self = Self { above: N::ZERO, below: N::ONE };

    /// What one element adds above and below.
    #[inline(always)]
    pub fn of_terms<W: Term<Sum = N>>(above: W, below: W) -> Fallible<Self> {
        Ok(Self { above: above.widen()?, below: below.widen()?.as_denominator()? })
    }

    pub fn of_list(mut terms: impl Iterator<Item = Fallible<Self>>) -> Fallible<Self> {
        terms.try_fold(Self { above: N::ZERO, below: N::ZERO }, |sum, term| {
            let Self { above, below } = term?;
            Ok(Self { above: N::plus(sum.above, above)?, below: N::plus(sum.below, below)? })
        })
    }

    pub fn to_f64(self) -> f64 {
        let Self { above, below } = N::reduced(self);
        above.to_f64() / below.to_f64()
    }
}

/// The type of a ratio's two sums. Every fraction here has a denominator above zero.
pub trait Sum: Weight {
    const ONE: Self;
    const IS_EXACT: bool;

    /// A quicker type for an [excess](Self::excess) of no more than `MOST_NARROW`.
    type Narrow: Weight;
    const MOST_NARROW: f64;

    /// Finite floats overflow too, as a ratio could have brought their sum back in range.
    fn plus(left: Self, right: Self) -> Fallible<Self>;

    fn to_f64(self) -> f64;

    fn as_denominator(self) -> Fallible<Self>;

    fn compare(left: Fraction<Self>, right: Fraction<Self>) -> Fallible<Ordering>;

    /// The same ratio, in the terms that are safest to multiply by.
    fn reduced(fraction: Fraction<Self>) -> Fraction<Self>;

    /// `terms.above - level * terms.below`, times the level's denominator.
    fn excess(terms: Fraction<Self>, level: Fraction<Self>) -> Option<Self>;

    /// The same, where both products are known to be narrow.
    fn narrow_excess(terms: Fraction<Self>, level: Fraction<Self>) -> Self::Narrow;
}

impl Sum for i128 {
    const ONE: Self = 1;
    const IS_EXACT: bool = true;

    type Narrow = i64;
    const MOST_NARROW: f64 = (1_u64 << 62) as f64;

    fn plus(left: Self, right: Self) -> Fallible<Self> {
        left.checked_add(right).ok_or(Fault::Overflow)
    }

    fn to_f64(self) -> f64 {
        self as f64
    }

    #[inline(always)]
    fn as_denominator(self) -> Fallible<Self> {
        if self < 0 { Err(Fault::Negative) } else { Ok(self) }
    }

    /// By continued fractions, which need no product.
    fn compare(mut left: Fraction<Self>, mut right: Fraction<Self>) -> Fallible<Ordering> {
        loop {
            let split = |Fraction { above, below }: Fraction<Self>| {
                (above.div_euclid(below), above.rem_euclid(below))
            };
            let (own, other) = (split(left), split(right));
            if own.0 != other.0 || own.1 == 0 || other.1 == 0 {
                return Ok(own.cmp(&other));
            }
            (left, right) = (
                Fraction { above: right.below, below: other.1 },
                Fraction { above: left.below, below: own.1 },
            );
        }
    }

    fn reduced(Fraction { above, below }: Fraction<Self>) -> Fraction<Self> {
        let divisor = gcd(below, above.rem_euclid(below));
        Fraction { above: above / divisor, below: below / divisor }
    }

    #[inline]
    fn excess(terms: Fraction<Self>, level: Fraction<Self>) -> Option<Self> {
        let product = |a: Self, b: Self| a.unsigned_abs().checked_mul(b.unsigned_abs());
        if terms.above >= 0 && level.above >= 0 {
            // Two products of `u64`s may each need all 128 bits, though their difference does not.
            let (gain, loss) = (product(terms.above, level.below)?, product(level.above, terms.below)?);
            return Self::try_from(gain.abs_diff(loss)).ok().map(|gap| if gain < loss { -gap } else { gap });
        }
        terms.above.checked_mul(level.below)?.checked_sub(level.above.checked_mul(terms.below)?)
    }

    #[inline(always)]
    fn narrow_excess(terms: Fraction<Self>, level: Fraction<Self>) -> i64 {
        let product = |a: Self, b: Self| (a as i64).wrapping_mul(b as i64);
        product(terms.above, level.below).wrapping_sub(product(level.above, terms.below))
    }
}

impl Sum for f64 {
    const ONE: Self = 1.0;
    const IS_EXACT: bool = false;

    type Narrow = Self;
    const MOST_NARROW: f64 = 1e280;

    fn plus(left: Self, right: Self) -> Fallible<Self> {
        let overflows = left.is_finite() && right.is_finite() && (left + right).is_infinite();
        if overflows { Err(Fault::Overflow) } else { Ok(left + right) }
    }

    fn to_f64(self) -> f64 {
        self
    }

    #[inline(always)]
    fn as_denominator(self) -> Fallible<Self> {
        match self {
            0.0..Self::INFINITY => Ok(self),
            _ if self < 0.0 => Err(Fault::Negative),
            _ => Err(Fault::NotANumber),
        }
    }

    fn compare(left: Fraction<Self>, right: Fraction<Self>) -> Fallible<Ordering> {
        left.to_f64().partial_cmp(&right.to_f64()).ok_or(Fault::NotANumber)
    }

    /// Scaling by a power of two rounds nothing, so whole numbers keep their ties.
    fn reduced(Fraction { above, below }: Fraction<Self>) -> Fraction<Self> {
        let power = Self::from_bits(below.to_bits() >> 52 << 52).max(Self::MIN_POSITIVE);
        Fraction { above: above / power, below: below / power }
    }

    #[inline(always)]
    fn excess(terms: Fraction<Self>, level: Fraction<Self>) -> Option<Self> {
        Some(Self::narrow_excess(terms, level))
            .filter(|excess| excess.is_finite() || !terms.above.is_finite())
    }

    #[inline(always)]
    fn narrow_excess(terms: Fraction<Self>, level: Fraction<Self>) -> Self {
        terms.above * level.below - level.above * terms.below
    }
}
