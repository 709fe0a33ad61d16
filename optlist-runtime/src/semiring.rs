//! What a sum over all lists may be made of.

/// Numbers of your own for `total` to add and multiply: counts modulo a prime, polynomials, and the like.
///
/// Both operations must be associative and commutative, `times` must distribute over `plus`, and anything
/// times `zero()` must be `zero()`. Give `None` for a result that does not fit, which becomes
/// [`Error::Overflow`](crate::Error::Overflow). The primitive integers implement it, as does `BigUint` under
/// the `num-bigint` feature.
///
/// ```
/// use optlist::{Semiring, optimize};
///
/// #[derive(Clone, Copy, Debug, PartialEq)]
/// struct LastDigit(u8);
///
/// impl Semiring for LastDigit {
///     fn zero() -> Self { Self(0) }
///     fn one() -> Self { Self(1) }
///     fn plus(&self, other: &Self) -> Option<Self> { Some(Self((self.0 + other.0) % 10)) }
///     fn times(&self, other: &Self) -> Option<Self> { Some(Self(self.0 * other.0 % 10)) }
/// }
///
/// // 2 to the power of 1,000 ends in a 6.
/// assert_eq!(optimize!(total(weighted(|_| LastDigit(1), subsequences(0..1000))))?, LastDigit(6));
/// # Ok::<(), optlist::Error>(())
/// ```
pub trait Semiring: Clone {
    /// The total of no lists.
    ///
    /// ```
    /// assert_eq!(<u8 as optlist::Semiring>::zero(), 0);
    /// ```
    fn zero() -> Self;

    /// The weight of the empty list.
    ///
    /// ```
    /// assert_eq!(<u8 as optlist::Semiring>::one(), 1);
    /// ```
    fn one() -> Self;

    /// The sum, or `None` if it overflows.
    ///
    /// ```
    /// assert_eq!(optlist::Semiring::plus(&200_u8, &100), None);
    /// ```
    fn plus(&self, other: &Self) -> Option<Self>;

    /// The product, or `None` if it overflows.
    ///
    /// ```
    /// assert_eq!(optlist::Semiring::times(&20_u8, &10), Some(200));
    /// ```
    fn times(&self, other: &Self) -> Option<Self>;

    #[doc(hidden)]
    const __WIDE: Option<crate::wide::AsWide<Self>> = None;

    #[doc(hidden)]
    fn __heap_bytes(&self) -> usize {
        0
    }
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Semiring for $ty {
            #[inline]
            fn zero() -> Self {
                0
            }

            #[inline]
            fn one() -> Self {
                1
            }

            #[inline]
            fn plus(&self, other: &Self) -> Option<Self> {
                self.checked_add(*other)
            }

            #[inline]
            fn times(&self, other: &Self) -> Option<Self> {
                self.checked_mul(*other)
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

#[cfg(feature = "num-bigint")]
#[diagnostic::do_not_recommend]
impl Semiring for num_bigint::BigUint {
    fn zero() -> Self {
        Self::ZERO
    }

    fn one() -> Self {
        Self::from(1_u8)
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        Some(self + other)
    }

    fn times(&self, other: &Self) -> Option<Self> {
        Some(self * other)
    }

    fn __heap_bytes(&self) -> usize {
        self.bits() as usize / 8
    }
}
