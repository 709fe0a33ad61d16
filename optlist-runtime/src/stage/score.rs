//! The order that a pass maximises.

use crate::fault::{Fallible, Fault};
use crate::primitive::{change_float, from_integer, to_integer, to_real};
use crate::weight::{Number, Primitive, Weight, bottleneck, extremes, flagged_add, number, primitive};
use std::cmp::Ordering;

pub trait Score: Copy {
    const ZERO: Self;
    const SUMS: usize;
    /// Whether the outermost sum is maximised.
    const MAXIMISES: bool;
    /// Whether any two scores compare, as those of built-in numbers do.
    const IS_TOTAL: bool;
    /// The kind of the innermost sum, if it is a built-in number.
    const NUMBER: Option<Number>;
    /// Whether it is a single float sum, so that a sum which fails is NaN.
    const IS_ONE_FLOAT: bool = Self::SUMS == 1 && matches!(Self::NUMBER, Some(Number::Float));
    /// Whether it is only the worst of some built-in numbers.
    const IS_BOTTLENECK: bool = false;
    /// A value that a dense table may keep to mean "no list".
    const RESERVED: Option<Self>;
    /// Whether every other value beats the reserved one.
    const RESERVED_IS_WORST: bool;
    /// Whether the innermost sum is a minimum of unsigned numbers, which no further weight can improve.
    const NEVER_GAINS: bool = Self::RESERVED_IS_WORST && matches!(Self::NUMBER, Some(Number::Unsigned));

    fn plus(self, weight: Self) -> Fallible<Self>;

    /// The sum, and whether [`plus`](Self::plus) would have failed.
    fn flagged_plus(self, weight: Self) -> (Self, bool);

    /// Strictly better: the innermost sum decides, and each outer one breaks ties.
    fn beats(self, other: Self) -> bool;

    fn ties(self, other: Self) -> bool;

    /// The score with every sum but the innermost at zero.
    fn innermost(self) -> Self;

    /// The better of the two. A single float that is NaN loses.
    fn or_better(self, other: Self) -> Self;

    /// At least as good in every sum.
    fn covers(self, other: Self) -> Fallible<bool>;

    fn is_reserved(self) -> bool;

    /// Whether a float sum is infinite in the direction that its objective prefers.
    fn is_boundless(self) -> bool;

    /// The score as a number to maximise, if it is at most one integer sum.
    fn integer_value(self) -> Option<i64>;

    /// The inverse of [`integer_value`](Self::integer_value); `None` if the weight's type cannot hold it.
    fn from_integer_value(integer_value: i64) -> Option<Self>;

    /// The innermost sum as a number to maximise, if it is built in. A large integer is rounded.
    fn value(self) -> Option<f64>;

    /// The inverse of [`value`](Self::value), for a score that is one float.
    fn from_value(value: f64) -> Self;

    /// Such a [bottleneck](Self::IS_BOTTLENECK) as a finite float to maximise, if one holds it exactly.
    fn bottleneck_value(self) -> Option<f64> {
        None
    }

    fn from_bottleneck_value(_value: f64) -> Option<Self> {
        None
    }

    /// More than all the rounding in a value or a dual bound of so many terms, which are this large together.
    fn rounding(terms: usize, magnitude: f64) -> f64 {
        let is_single = Self::NUMBER == Some(Number::Float) && size_of::<Self>() == size_of::<f32>();
        (4 * terms + 4) as f64 * magnitude * if is_single { f32::EPSILON.into() } else { f64::EPSILON }
    }

    /// Whether adding `weight` gave `sum` only by rounding it away.
    #[inline]
    fn absorbs(self, weight: Self, sum: Self) -> bool {
        sum.ties(self) && !weight.ties(Self::ZERO)
    }

    /// Dropping the loser of two scores is sound only if there is one.
    #[inline]
    fn comparable(self, other: Self) -> Fallible {
        let compares = Self::IS_TOTAL || self.beats(other) | other.beats(self) | self.ties(other);
        if compares { Ok(()) } else { Err(Fault::NotANumber) }
    }

    #[inline]
    fn best_first(self, other: Self) -> Ordering {
        other.beats(self).cmp(&self.beats(other))
    }
}

/// [`Score::plus`] for an inner loop, where a `Result` of an `f32` would be packed into an integer and out again.
#[inline(always)]
pub fn add<W: Score>(score: W, weight: W) -> Fallible<W> {
    if const { !W::IS_ONE_FLOAT } {
        return score.plus(weight);
    }
    match score.flagged_plus(weight) {
        (sum, false) => Ok(sum),
        (_, true) => Err(Fault::NotANumber),
    }
}

/// The same for a loop that stops at any score which does not compare, as it then notices a NaN for less.
#[inline(always)]
pub fn add_unless_overflowing<W: Score>(score: W, weight: W) -> Option<W> {
    if const { W::IS_ONE_FLOAT } { Some(score.flagged_plus(weight).0) } else { score.plus(weight).ok() }
}

impl Score for () {
    const ZERO: Self = ();
    const SUMS: usize = 0;
    const MAXIMISES: bool = true;
    const IS_TOTAL: bool = true;
    const NUMBER: Option<Number> = None;
    const RESERVED: Option<Self> = None;
    const RESERVED_IS_WORST: bool = false;

    #[inline]
    fn plus(self, (): ()) -> Fallible {
        Ok(())
    }

    #[inline]
    fn flagged_plus(self, (): ()) -> ((), bool) {
        ((), false)
    }

    #[inline]
    fn beats(self, (): ()) -> bool {
        false
    }

    #[inline]
    fn ties(self, (): ()) -> bool {
        true
    }

    fn innermost(self) {}

    #[inline]
    fn or_better(self, (): ()) {}

    #[inline]
    fn covers(self, (): ()) -> Fallible<bool> {
        Ok(true)
    }

    #[inline]
    fn is_reserved(self) -> bool {
        false
    }

    fn is_boundless(self) -> bool {
        false
    }

    #[inline]
    fn integer_value(self) -> Option<i64> {
        Some(0)
    }

    #[inline]
    fn from_integer_value(_: i64) -> Option<()> {
        Some(())
    }

    #[inline]
    fn value(self) -> Option<f64> {
        Some(0.0)
    }

    fn from_value(_: f64) {}
}

/// The order `Inner`, then a sum of `W` that is maximised if `MAX`, else minimised.
#[derive(Clone, Copy)]
pub struct Then<Inner, W, const MAX: bool> {
    pub inner: Inner,
    pub sum: W,
}

impl<Inner: Score, W: Weight, const MAX: bool> Then<Inner, W, MAX> {
    /// The worst sum; but that of an unsigned maximum is zero, which is too common to reserve.
    const RESERVED_SUM: Option<W> = match primitive::<W>() {
        Some(Primitive { nan: Some(nan), .. }) => Some(nan),
        Some(Primitive { kind: Number::Signed, bounds, .. }) if MAX => Some(bounds.0),
        Some(number) => Some(number.bounds.1),
        None => None,
    };
}

impl<Inner: Score, W: Weight, const MAX: bool> Score for Then<Inner, W, MAX> {
    const ZERO: Self = Self { inner: Inner::ZERO, sum: W::ZERO };
    const SUMS: usize = Inner::SUMS + 1;
    const MAXIMISES: bool = MAX;
    const IS_BOTTLENECK: bool = Inner::SUMS == 0 && bottleneck::<W>().is_some();
    const IS_TOTAL: bool = Inner::IS_TOTAL && number::<W>().is_some();
    const NUMBER: Option<Number> = if Inner::SUMS == 0 { number::<W>() } else { Inner::NUMBER };
    const RESERVED: Option<Self> = match (Inner::RESERVED, Self::RESERVED_SUM) {
        (Some(inner), _) => Some(Self { inner, sum: W::ZERO }),
        (None, Some(sum)) if Inner::SUMS == 0 => Some(Self { inner: Inner::ZERO, sum }),
        _ => None,
    };
    const RESERVED_IS_WORST: bool = match number::<W>() {
        _ if Inner::SUMS > 0 => Inner::RESERVED_IS_WORST,
        Some(Number::Signed) => true,
        Some(Number::Unsigned) => !MAX,
        Some(Number::Float) | None => false,
    };

    #[inline]
    fn plus(self, weight: Self) -> Fallible<Self> {
        let inner = self.inner.plus(weight.inner)?;
        let sum = weight.sum.checked_add(self.sum).ok_or(Fault::Overflow)?;
        if sum.partial_cmp(&sum).is_some() { Ok(Self { inner, sum }) } else { Err(Fault::NotANumber) }
    }

    #[inline]
    fn flagged_plus(self, weight: Self) -> (Self, bool) {
        let (inner, inner_failed) = self.inner.flagged_plus(weight.inner);
        let (sum, failed) = flagged_add(weight.sum, self.sum);
        (Self { inner, sum }, inner_failed | failed)
    }

    #[inline]
    fn beats(self, other: Self) -> bool {
        let better = if MAX { self.sum > other.sum } else { self.sum < other.sum };
        self.inner.beats(other.inner) | (self.inner.ties(other.inner) & better)
    }

    #[inline]
    fn ties(self, other: Self) -> bool {
        self.inner.ties(other.inner) & (self.sum == other.sum)
    }

    #[inline]
    fn innermost(self) -> Self {
        if Inner::SUMS == 0 { self } else { Self { inner: self.inner.innermost(), sum: W::ZERO } }
    }

    #[inline]
    fn or_better(self, other: Self) -> Self {
        if Inner::SUMS > 0 {
            return std::hint::select_unpredictable(other.beats(self), other, self);
        }
        let (lesser, greater) = extremes(self.sum, other.sum);
        Self { inner: self.inner, sum: if MAX { greater } else { lesser } }
    }

    #[inline]
    fn covers(self, other: Self) -> Fallible<bool> {
        if !Self::IS_TOTAL && self.sum.partial_cmp(&other.sum).is_none() {
            return Err(Fault::NotANumber);
        }
        Ok(self.inner.covers(other.inner)? & if MAX { self.sum >= other.sum } else { self.sum <= other.sum })
    }

    #[inline]
    fn is_reserved(self) -> bool {
        match Self::RESERVED_SUM {
            _ if Inner::SUMS > 0 => self.inner.is_reserved(),
            Some(_) if const { matches!(number::<W>(), Some(Number::Float)) } => {
                self.sum.partial_cmp(&self.sum).is_none()
            }
            Some(reserved) => self.sum == reserved,
            None => false,
        }
    }

    fn is_boundless(self) -> bool {
        let best = if MAX { f64::INFINITY } else { f64::NEG_INFINITY };
        self.inner.is_boundless()
            || const { matches!(number::<W>(), Some(Number::Float)) } && to_real(self.sum) == Some(best)
    }

    #[inline]
    fn integer_value(self) -> Option<i64> {
        let sum = i64::try_from(to_integer(&self.sum).filter(|_| Inner::SUMS == 0)?).ok()?;
        if MAX { Some(sum) } else { sum.checked_neg() }
    }

    #[inline]
    fn from_integer_value(integer_value: i64) -> Option<Self> {
        let integer_value = i128::from(integer_value);
        Some(Self {
            inner: Inner::ZERO,
            sum: from_integer(if MAX { integer_value } else { -integer_value })?,
        })
    }

    #[inline]
    fn value(self) -> Option<f64> {
        if Inner::SUMS > 0 {
            self.inner.value()
        } else {
            to_real(self.sum).map(|sum| if MAX { sum } else { -sum })
        }
    }

    #[inline(always)]
    fn bottleneck_value(self) -> Option<f64> {
        (const { bottleneck::<W>() }?.value)(self.sum)
    }

    fn from_bottleneck_value(value: f64) -> Option<Self> {
        Some(Self { inner: Inner::ZERO, sum: (bottleneck::<W>()?.from_value)(value)? })
    }

    fn from_value(value: f64) -> Self {
        let mut sum = W::ZERO;
        change_float(&mut sum, |zero| if MAX { value } else { zero - value });
        Self { inner: Inner::ZERO, sum }
    }
}
