//! What a sum may be made of.

/// A quantity that objectives can add up: any primitive number, or a type of yours.
///
/// `sumOf` adds weights too, but its sum is a state, so it takes no floats.
///
/// Addition must keep order, ties and strict gaps alike: if `a < b` then `a + c < b + c`. That law
/// is what lets a losing tail be dropped. Two sums that do not compare are
/// [`Error::NotANumber`](crate::Error::NotANumber). Implement `Ord` too, to allow stages outside the objective.
///
/// ```
/// use optlist::{Weight, optimize};
///
/// #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
/// struct Cents(i64);
///
/// impl Weight for Cents {
///     const ZERO: Self = Cents(0);
///
///     fn checked_add(self, other: Self) -> Option<Self> {
///         self.0.checked_add(other.0).map(Cents)
///     }
/// }
///
/// assert_eq!(optimize!(maxSum(segs([Cents(5), Cents(-9), Cents(7)])))?, Some(Cents(7)));
/// # Ok::<(), optlist::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `Weight`: it has no sum, or its sum is not monotonic",
    note = "use a primitive number, or implement `optlist::Weight` for a type of your own"
)]
pub trait Weight: Copy + PartialOrd {
    /// The sum of no weights.
    ///
    /// ```
    /// assert_eq!(<u8 as optlist::Weight>::ZERO, 0);
    /// ```
    const ZERO: Self;

    /// The sum, or `None` if it overflows.
    ///
    /// ```
    /// assert_eq!(optlist::Weight::checked_add(200_u8, 100), None);
    /// ```
    fn checked_add(self, other: Self) -> Option<Self>;

    #[doc(hidden)]
    const __PRIMITIVE: Option<Primitive<Self>> = None;

    #[doc(hidden)]
    const __BOTTLENECK: Option<Bottleneck<Self>> = None;

    #[doc(hidden)]
    #[inline]
    fn __flagged_add(self, other: Self, _: Sealed) -> (Self, bool) {
        self.checked_add(other).map_or((self, true), |sum| (sum, sum.partial_cmp(&sum).is_none()))
    }

    #[doc(hidden)]
    #[inline]
    fn __extremes(self, other: Self, _: Sealed) -> (Self, Self) {
        if other < self { (other, self) } else { (self, other) }
    }
}

/// Keeps a method of a public trait to this crate, as no other can name it.
pub struct Sealed;

/// What the tables know of a built-in number.
#[derive(Clone, Copy)]
pub struct Primitive<W> {
    pub kind: Number,
    /// The least value and the greatest, which for a float are its infinities.
    pub bounds: (W, W),
    pub nan: Option<W>,
}

/// How the worst of some built-in numbers turns into a finite float to maximise, if one holds it exactly, and back.
#[derive(Clone, Copy)]
pub struct Bottleneck<W> {
    pub value: fn(W) -> Option<f64>,
    pub from_value: fn(f64) -> Option<W>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Number {
    Signed,
    Unsigned,
    Float,
}

/// The sum, and whether it overflowed or is NaN. It has no branch, so a loop of these is vectorised.
#[inline]
pub fn flagged_add<W: Weight>(left: W, right: W) -> (W, bool) {
    left.__flagged_add(right, Sealed)
}

/// The lesser and the greater, passing over a NaN. Unlike a choice by comparing, it is never compiled
/// to a masked store, which is slow.
#[inline]
pub fn extremes<W: Weight>(left: W, right: W) -> (W, W) {
    left.__extremes(right, Sealed)
}

pub const fn primitive<W: Weight>() -> Option<Primitive<W>> {
    W::__PRIMITIVE
}

pub const fn bottleneck<W: Weight>() -> Option<Bottleneck<W>> {
    W::__BOTTLENECK
}

pub const fn number<W: Weight>() -> Option<Number> {
    match W::__PRIMITIVE {
        Some(primitive) => Some(primitive.kind),
        None => None,
    }
}

macro_rules! weights {
    ($kind:ident: $($ty:ty)*, $zero:literal, $bounds:expr, $nan:expr, $add:expr, |$left:ident, $right:ident| $flagged:expr) => {$(
        #[diagnostic::do_not_recommend]
        impl Weight for $ty {
            const ZERO: Self = $zero;
            const __PRIMITIVE: Option<Primitive<Self>> = Some(Primitive { kind: Number::$kind, bounds: $bounds, nan: $nan });

            #[inline]
            fn checked_add(self, other: Self) -> Option<Self> {
                $add(self, other)
            }

            #[inline]
            fn __flagged_add(self, $right: Self, _: Sealed) -> (Self, bool) {
                let $left = self;
                $flagged
            }

            #[inline]
            fn __extremes(self, other: Self, _: Sealed) -> (Self, Self) {
                (self.min(other), self.max(other))
            }
        }
    )*};
}

weights!(Signed: i8 i16 i32 i64 i128 isize, 0, (Self::MIN, Self::MAX), None, Self::checked_add, |left, right| {
    let sum = left.wrapping_add(right);
    (sum, (left ^ sum) & (right ^ sum) < 0)
});
weights!(Unsigned: u8 u16 u32 u64 u128 usize, 0, (0, Self::MAX), None, Self::checked_add, |left, right| {
    (left.wrapping_add(right), left > !right)
});
weights!(Float: f32 f64, 0.0, (Self::NEG_INFINITY, Self::INFINITY), Some(Self::NAN), |left, right| Some(left + right), |left, right| {
    (left + right, (left + right).is_nan())
});

/// A weight `W`, or a reference to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a weight: it has no sum, or its sum is not monotonic",
    label = "this needs weights that are numbers",
    note = "`bool`, `char` and `String` have no sum to compare: map them to numbers, as in `|x| i32::from(x)` or `|x| x.len()`",
    note = "`Wrapping` and `Saturating` sums can turn a better list into a worse or equal one: use the integer inside, `|x| x.0`, whose overflow is reported",
    note = "for a tuple of scores, nest one objective for each: an outer one breaks the ties of an inner one",
    note = "for an array under `sumOf`, limit each of its sums: `forEach(0..n, |k| always(<= limits[k], sumOf(|x| x[k])), spec)`",
    note = "for any other type, pick out a number with `maxByMapSum(|x| …, spec)`, or implement `optlist::Weight`"
)]
pub trait Summand<W> {
    fn weight(self) -> W;
}

#[diagnostic::do_not_recommend]
impl<W: Weight> Summand<W> for W {
    #[inline]
    fn weight(self) -> W {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<W: Weight> Summand<W> for &W {
    #[inline]
    fn weight(self) -> W {
        *self
    }
}

#[diagnostic::do_not_recommend]
impl<W: Weight> Summand<W> for &&W {
    #[inline]
    fn weight(self) -> W {
        **self
    }
}

/// Has no implementor. It gives every type a second, failing way to be a `Summand`, so that the
/// compiler does not take a refused type for the sum's, and then refuse all that uses the sum.
pub trait Decoy {}

pub enum NoWeight {}

#[diagnostic::do_not_recommend]
impl<T: Decoy> Summand<NoWeight> for T {
    fn weight(self) -> NoWeight {
        unreachable!("nothing implements `Decoy`")
    }
}

/// A weight whose ties can be trusted.
#[diagnostic::on_unimplemented(
    message = "no stage can go outside an objective that sums `{Self}`: float rounding loses ties",
    label = "this stage would choose among the ties of the objective inside it",
    note = "scale the weights to integers, as in `|x| (x * 1000.0).round() as i64`",
    note = "a weight of your own, or a generic one, shows that it is exact by implementing `Ord`"
)]
pub trait Exact {}

#[diagnostic::do_not_recommend]
impl<W: Ord> Exact for W {}
