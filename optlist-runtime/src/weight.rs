//! What a sum may be made of.

/// A quantity that objectives can add up: any primitive number, or a type of yours.
///
/// `sumOf` adds weights too, but its sum is a state, so it takes no floats.
///
/// Addition must keep order, ties and strict gaps alike: if `a < b` then `a + c < b + c`. That law
/// is what lets a losing tail be dropped. Implement `Ord` too, to allow stages outside the objective.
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
}

macro_rules! weights {
    ($zero:literal, $add:expr, $($ty:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl Weight for $ty {
            const ZERO: Self = $zero;

            #[inline]
            fn checked_add(self, other: Self) -> Option<Self> {
                $add(self, other)
            }
        }
    )*};
}

weights!(0, Self::checked_add, i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
weights!(0.0, |left, right| Some(left + right), f32 f64);

/// A weight `W`, or a reference to one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a weight: it has no sum, or its sum is not monotonic",
    label = "this needs weights that are numbers",
    note = "`bool`, `char` and `String` have no sum to compare: map them to numbers, as in `|x| i32::from(x)` or `|x| x.len()`",
    note = "`Wrapping` and `Saturating` sums can turn a better list into a worse or equal one: use the integer inside, `|x| x.0`, whose overflow is reported",
    note = "for a tuple of scores, nest one objective for each: an outer one breaks the ties of an inner one",
    note = "for any other type, pick out a number with `maxByMapSum(|x| …, spec)`, or implement `optlist::Weight`"
)]
pub trait Summand<W> {
    fn weight(self) -> W;
}

#[diagnostic::do_not_recommend]
impl<W: Weight> Summand<W> for W {
    #[inline(always)]
    fn weight(self) -> W {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<W: Weight> Summand<W> for &W {
    #[inline(always)]
    fn weight(self) -> W {
        *self
    }
}

#[diagnostic::do_not_recommend]
impl<W: Weight> Summand<W> for &&W {
    #[inline(always)]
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
