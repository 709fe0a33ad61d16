//! Extended-range floats, after Fukushima's X-numbers: an `f64` times a power of 2⁵¹².
//!
//! No product of chances underflows, so nothing has to be scaled. The exponent changes so seldom that most
//! sums and products are one float operation and a well-predicted branch, with no logarithm.

use crate::semiring::Semiring;
use crate::slots::cold;
use std::f64::consts::LN_2;
use std::hint::select_unpredictable;
use std::ops::{Add, Mul};

pub const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

const RADIX: f64 = power_of_two(512);
const LN_RADIX: f64 = 512.0 * LN_2;
const LOW: f64 = power_of_two(-256);
const HIGH: f64 = power_of_two(256);

/// A number that is not negative. Unless it is zero, its mantissa lies in `LOW..HIGH`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wide {
    mantissa: f64,
    /// A whole number, or minus infinity for zero. It is a float so that any finite logarithm fits.
    exponent: f64,
}

impl Wide {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: f64::NEG_INFINITY };
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0.0 };

    /// `None` if the number is negative, infinite or NaN.
    #[inline]
    pub fn new(number: f64) -> Option<Self> {
        if is_mantissa(number) {
            return Some(Self { mantissa: number, exponent: 0.0 });
        }
        if number == 0.0 {
            return Some(Self::ZERO);
        }
        (0.0..f64::INFINITY).contains(&number).then(|| Self::normalised(number, 0.0))
    }

    /// `None` if the logarithm is NaN or plus infinity.
    #[inline]
    pub fn from_ln(ln: f64) -> Option<Self> {
        if ln.abs() < LN_RADIX / 4.0 {
            Some(Self { mantissa: ln.exp(), exponent: 0.0 })
        } else if ln.is_finite() {
            let rest = ln % LN_RADIX;
            Some(Self::normalised(rest.exp(), ((ln - rest) / LN_RADIX).round()))
        } else {
            (ln < 0.0).then_some(Self::ZERO)
        }
    }

    /// The number as a plain float, if it is zero or needs no exponent.
    #[inline(always)]
    pub fn plain(self) -> Option<f64> {
        (self.exponent == 0.0 || self.is_zero()).then_some(self.mantissa)
    }

    /// The product, if that keeps the exponent. Only a finite factor above zero can.
    #[inline(always)]
    pub fn scaled(self, factor: f64) -> Option<Self> {
        let mantissa = self.mantissa * factor;
        is_mantissa(mantissa).then_some(Self { mantissa, ..self })
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// False only after products of factors whose logarithms are near `f64::MAX`.
    pub fn is_finite(self) -> bool {
        self.exponent < f64::INFINITY
    }

    pub fn ln(self) -> f64 {
        self.mantissa.ln() + self.exponent * LN_RADIX
    }

    /// The nearest float, which may be 0 or infinite.
    #[inline]
    pub fn to_f64(self) -> f64 {
        if self.is_zero() {
            return 0.0;
        }
        let step = if self.exponent > 0.0 { RADIX } else { 1.0 / RADIX };
        (0..self.exponent.abs().min(3.0) as u32).fold(self.mantissa, |number, _| number * step)
    }

    /// `self / whole`, where `whole` is not zero.
    #[inline]
    pub fn share_of(self, whole: Self) -> f64 {
        let mantissa = self.mantissa / whole.mantissa;
        if self.exponent == whole.exponent {
            mantissa
        } else {
            Self { mantissa, exponent: self.exponent - whole.exponent }.to_f64()
        }
    }

    /// Gives each part of this number its share of `amount`, with one division for them all.
    #[inline(always)]
    pub fn sharing(self, amount: f64) -> impl Fn(Self) -> f64 {
        let rate = amount / self.mantissa;
        move |part| {
            if part.exponent == self.exponent && rate.is_normal() {
                part.mantissa * rate
            } else {
                amount * part.share_of(self)
            }
        }
    }

    /// `self + source * factor` with no branch, so that a loop of these is vectorised.
    #[inline(always)]
    pub fn plus_product(self, source: Self, factor: Self) -> Self {
        let product = source.product(factor);
        let exponent = if product.exponent > self.exponent { product.exponent } else { self.exponent };
        let aligned = |part: Self| {
            let lower = select_unpredictable(part.exponent + 1.0 == exponent, 1.0 / RADIX, 0.0);
            part.mantissa * select_unpredictable(part.exponent == exponent, 1.0, lower)
        };
        Self { mantissa: aligned(self) + aligned(product), exponent }.carried()
    }

    /// The same for `self * factor`.
    #[inline(always)]
    pub fn product(self, factor: Self) -> Self {
        let mantissa = self.mantissa * factor.mantissa;
        let exponent =
            select_unpredictable(mantissa == 0.0, f64::NEG_INFINITY, self.exponent + factor.exponent);
        let (scale, borrowed) = (
            select_unpredictable(mantissa < LOW, RADIX, 1.0),
            select_unpredictable(mantissa < LOW, 1.0, 0.0),
        );
        Self { mantissa: mantissa * scale, exponent: exponent - borrowed }.carried()
    }

    #[inline(always)]
    fn carried(self) -> Self {
        let is_high = self.mantissa >= HIGH;
        let (scale, carry) =
            (select_unpredictable(is_high, 1.0 / RADIX, 1.0), select_unpredictable(is_high, 1.0, 0.0));
        Self { mantissa: self.mantissa * scale, exponent: self.exponent + carry }
    }

    /// It is inlined so that a loop round it is known to write no memory.
    #[cold]
    #[inline]
    fn normalised(mut mantissa: f64, mut exponent: f64) -> Self {
        if mantissa == 0.0 || exponent == f64::NEG_INFINITY {
            return Self::ZERO;
        }
        while mantissa < LOW {
            (mantissa, exponent) = (mantissa * RADIX, exponent - 1.0);
        }
        while mantissa >= HIGH {
            (mantissa, exponent) = (mantissa / RADIX, exponent + 1.0);
        }
        Self { mantissa, exponent }
    }
}

/// The same as [`Wide::plain`], for a float of any sign.
#[inline(always)]
pub fn plain(number: f64) -> Option<f64> {
    if !is_mantissa(number) {
        cold();
        return (number == 0.0).then_some(0.0);
    }
    Some(number)
}

/// Shows generic code that its sums are [`Wide`].
pub struct AsWide<T> {
    pub shared: fn(&[T]) -> &[Wide],
    pub unique: fn(&mut [T]) -> &mut [Wide],
}

/// One comparison, as the bits of positive floats are in the floats' order.
#[inline]
fn is_mantissa(number: f64) -> bool {
    number.to_bits().wrapping_sub(LOW.to_bits()) < HIGH.to_bits() - LOW.to_bits()
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (mantissa, exponent) = if self.exponent == other.exponent {
            (self.mantissa + other.mantissa, self.exponent)
        } else {
            let (great, small) = if self.exponent > other.exponent { (self, other) } else { (other, self) };
            if great.exponent - small.exponent > 1.0 {
                return great;
            }
            (great.mantissa + small.mantissa / RADIX, great.exponent)
        };
        if mantissa < HIGH { Self { mantissa, exponent } } else { Self::normalised(mantissa, exponent) }
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (mantissa, exponent) = (self.mantissa * other.mantissa, self.exponent + other.exponent);
        if is_mantissa(mantissa) {
            Self { mantissa, exponent }
        } else if mantissa == 0.0 {
            Self::ZERO
        } else {
            Self::normalised(mantissa, exponent)
        }
    }
}

#[diagnostic::do_not_recommend]
impl Semiring for Wide {
    const __WIDE: Option<AsWide<Self>> = Some(AsWide { shared: |sums| sums, unique: |sums| sums });

    #[inline]
    fn zero() -> Self {
        Self::ZERO
    }

    #[inline]
    fn one() -> Self {
        Self::ONE
    }

    #[inline]
    fn plus(&self, other: &Self) -> Option<Self> {
        Some(*self + *other)
    }

    #[inline]
    fn times(&self, other: &Self) -> Option<Self> {
        Some(*self * *other)
    }
}

#[cfg(test)]
mod tests {
    use super::Wide;

    const FLOATS: [f64; 9] = [0.0, 5e-324, 1e-300, 1e-78, 1e-77, 0.3, 1e77, 2e77, f64::MAX];

    #[test]
    fn arithmetic_is_that_of_floats_within_their_range() {
        for (a, b) in FLOATS.into_iter().flat_map(|a| FLOATS.map(|b| (a, b))) {
            let (wide_a, wide_b) = (Wide::new(a).unwrap(), Wide::new(b).unwrap());
            assert_eq!(((wide_a + wide_b).to_f64(), (wide_a * wide_b).to_f64()), (a + b, a * b), "{a} {b}");
            for held in FLOATS.map(|held| Wide::new(held).unwrap()) {
                assert_eq!(held.plus_product(wide_a, wide_b), held + wide_a * wide_b, "{held:?} {a} {b}");
            }
        }
    }

    #[test]
    fn logarithms_of_any_size_come_back() {
        for ln in [-1e300, -1e9, -745.5, -177.5, -1.0, 0.0, 200.0, 1e5, 1e300] {
            assert!((Wide::from_ln(ln).unwrap().ln() - ln).abs() <= 1e-14 * ln.abs(), "{ln}");
        }
        assert_eq!(Wide::from_ln(f64::NEG_INFINITY), Some(Wide::ZERO));
        assert_eq!([f64::NAN, f64::INFINITY].map(Wide::from_ln), [None, None]);
    }
}
