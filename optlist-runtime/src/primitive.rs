//! Recognises primitive numbers in generic code. The optimiser decides every test here.

use castaway::cast;
use std::ops::Rem;

/// Expands `$body` once for each integer type as large as `$generic`, with `$int` naming it.
macro_rules! for_each_integer {
    ($generic:ty, $int:ident => $body:block) => {
        for_each_integer!($generic, $int => $body,
            i64 i32 usize u32 u64 isize u8 i8 u16 i16 i128 u128)
    };
    ($generic:ty, $int:ident => $body:block, $($ty:ty)*) => {
        $(if const { size_of::<$generic>() == size_of::<$ty>() } {
            type $int = $ty;
            $body
        })*
    };
}

#[inline]
pub fn fit<T>(value: impl TryInto<T>) -> Option<T> {
    value.try_into().ok()
}

/// The value, if `T` is an integer type and it fits.
#[inline]
pub fn to_integer<T>(value: &T) -> Option<i128> {
    for_each_integer!(T, Int => {
        if let Ok(&value) = cast!(value, &Int) {
            return fit(value);
        }
    });
    None
}

/// The value as a `T`, if that is an integer type and it fits.
#[inline]
pub fn from_integer<T>(value: i128) -> Option<T> {
    let mut result: Option<T> = None;
    for_each_integer!(T, Int => {
        if let Ok(slot) = cast!(&mut result, &mut Option<Int>) {
            *slot = fit(value);
            return result;
        }
    });
    result
}

/// The sum, if `T` is an integer type and it fits.
#[inline]
pub fn add_integers<T>(left: &T, mut right: T) -> Option<T> {
    for_each_integer!(T, Int => {
        if let (Ok(left), Ok(sum)) = (cast!(left, &Int), cast!(&mut right, &mut Int)) {
            *sum = left.checked_add(*sum)?;
            return Some(right);
        }
    });
    None
}

/// Whether `Addend + Sum` is the built-in addition of integers, and not a user's `Add`.
pub fn adds_as_integers<Addend, Sum>() -> bool {
    // A cast cannot see through a reference's lifetime.
    from_integer::<Sum>(0).is_some()
        && [typeid::of::<Sum>(), typeid::of::<&Sum>()].contains(&typeid::of::<Addend>())
}

/// Calls `change` on the value, if `T` is a float type.
#[inline]
pub fn change_float<T>(value: &mut T, change: impl FnOnce(f64) -> f64) {
    if let Ok(value) = cast!(&mut *value, &mut f64) {
        *value = change(*value);
    } else if let Ok(value) = cast!(value, &mut f32) {
        *value = change(f64::from(*value)) as f32;
    }
}

/// Does nothing unless `T` is a float type. It takes one instruction, and no branch.
#[inline(always)]
pub fn negate_float_if<T>(negates: bool, value: &mut T) {
    if let Ok(value) = cast!(&mut *value, &mut f64) {
        *value = f64::from_bits(value.to_bits() ^ u64::from(negates) << 63);
    } else if let Ok(value) = cast!(value, &mut f32) {
        *value = f32::from_bits(value.to_bits() ^ u32::from(negates) << 31);
    }
}

/// The value, if `T` is a primitive number. A large integer is rounded.
#[inline]
pub fn to_real<T: Copy>(mut value: T) -> Option<f64> {
    let mut real = cast!(&value, &u128)
        .map_or_else(|_| to_integer(&value).map(|whole| whole as f64), |&whole| Some(whole as f64));
    change_float(&mut value, |float| *real.insert(float));
    real
}

/// The greatest common divisor. Once a run of them has reached 1, each more takes one comparison.
#[inline]
pub fn gcd<N: Copy + PartialEq + From<u8> + Rem<Output = N>>(mut divisor: N, mut rest: N) -> N {
    while divisor != 1.into() && rest != 0.into() {
        (divisor, rest) = (rest, divisor % rest);
    }
    divisor
}

/// The relative error of one rounding, if `T` is a float type.
#[inline]
pub fn epsilon<T>() -> f64 {
    if size_of::<T>() == size_of::<f32>() { f32::EPSILON.into() } else { f64::EPSILON }
}
