//! What `weighted` may give for an element, and the numbers in which each kind is summed.

use crate::fault::{Fallible, Fault};
use crate::primitive::to_real;
use crate::semiring::Semiring;
use crate::wide::{Wide, plain};

/// A factor given by its natural logarithm. `Log(f64::NEG_INFINITY)` is 0.
///
/// ```
/// use optlist::{Log, optimize};
///
/// // Each of the 8 lists weighs e to the power of -3,000, which no `f64` can hold.
/// let Log(total) = optimize!(total(weighted(|_| Log(-1000.0), marking(0..3))))?;
/// assert!((total - (8_f64.ln() - 3000.0)).abs() < 1e-9);
/// # Ok::<(), optlist::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Log(pub f64);

/// A factor of `total`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a factor: it has no sum and product",
    label = "this needs factors that are numbers",
    note = "use a primitive number or an `optlist::Log`, or implement `optlist::Semiring` for a type of your own",
    note = "to rule an element out, write `every(test, spec)`"
)]
pub trait Factor {
    /// What sums and products are worked out in.
    type Sum: Semiring;
    /// What `total` gives: the factor's own type, less any reference.
    type Total;

    const MAY_OVERFLOW: bool = true;

    fn into_sum(self) -> Fallible<Self::Sum>;

    /// Its product with a sum, where that needs no conversion.
    #[inline(always)]
    fn scale_quickly(&self, _sum: &Self::Sum) -> Option<Self::Sum> {
        None
    }

    /// Itself as a float that is zero, or far from both ends of the range. `None` of any other factor.
    #[inline(always)]
    fn plain(&self) -> Option<f64> {
        None
    }

    fn total(sum: Self::Sum) -> Self::Total;
}

/// A factor of `marginals` and `samples`, which divide by the total.
#[diagnostic::on_unimplemented(
    message = "lists cannot be drawn by factors of type `{Self}`",
    label = "this needs factors that are `f64`, `f32` or `optlist::Log`",
    note = "convert an integer, as in `|x| f64::from(x)`; only `total` takes integers and other semirings"
)]
pub trait Chance: Factor<Sum = Wide> {}

#[diagnostic::do_not_recommend]
impl<S: Semiring> Factor for S {
    type Sum = S;
    type Total = S;

    #[inline]
    fn into_sum(self) -> Fallible<S> {
        Ok(self)
    }

    fn total(sum: S) -> S {
        sum
    }
}

#[inline]
fn from_float(factor: f64) -> Fallible<Wide> {
    Wide::new(factor).ok_or_else(|| if factor.is_finite() { Fault::Negative } else { Fault::NotANumber })
}

macro_rules! chances {
    ($($ty:ty: |$factor:pat_param| $into_sum:expr, |$sum:ident| $total:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Factor for $ty {
            type Sum = Wide;
            type Total = Self;

            const MAY_OVERFLOW: bool = false;

            #[inline]
            fn into_sum(self) -> Fallible<Wide> {
                let $factor = self;
                $into_sum
            }

            #[inline(always)]
            fn scale_quickly(&self, sum: &Wide) -> Option<Wide> {
                sum.scaled(to_real(*self)?)
            }

            #[inline(always)]
            fn plain(&self) -> Option<f64> {
                to_real(*self).map_or_else(|| (*self).into_sum().ok()?.plain(), plain)
            }

            fn total($sum: Wide) -> Self {
                $total
            }
        }

        #[diagnostic::do_not_recommend]
        impl Chance for $ty {}

        #[diagnostic::do_not_recommend]
        impl Chance for &$ty {}
    )*};
}

chances! {
    f64: |factor| from_float(factor), |sum| sum.to_f64();
    f32: |factor| from_float(factor.into()), |sum| sum.to_f64() as f32;
    Log: |Log(ln)| Wide::from_ln(ln).ok_or(Fault::NotANumber), |sum| Log(sum.ln());
}

macro_rules! references {
    ($($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Factor for &$ty {
            type Sum = <$ty as Factor>::Sum;
            type Total = $ty;

            const MAY_OVERFLOW: bool = <$ty>::MAY_OVERFLOW;

            #[inline]
            fn into_sum(self) -> Fallible<Self::Sum> {
                (*self).into_sum()
            }

            #[inline(always)]
            fn scale_quickly(&self, sum: &Self::Sum) -> Option<Self::Sum> {
                (**self).scale_quickly(sum)
            }

            #[inline(always)]
            fn plain(&self) -> Option<f64> {
                (**self).plain()
            }

            fn total(sum: Self::Sum) -> $ty {
                <$ty>::total(sum)
            }
        }
    )*};
}

references!(f64 f32 Log i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
