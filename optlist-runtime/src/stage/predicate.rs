//! What a filter asks of a state: a function, a section or a range.

use crate::primitive::to_integer;
use std::ops::{Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

/// Both ends are included. `i128::MIN` and `i128::MAX` stand for no bound.
pub type Interval = (i128, i128);

#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a predicate on a state of type `{S}`",
    label = "expected a function of `&{S}`, a section such as `<= 7`, or a range of `{S}` such as `2..=5`"
)]
pub trait Predicate<S> {
    fn holds(&self, state: &S) -> bool;

    /// The states that pass, if they are integers in one interval.
    #[inline]
    fn interval(&self) -> Option<Interval> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl<S, F: Fn(&S) -> bool> Predicate<S> for F {
    #[inline]
    fn holds(&self, state: &S) -> bool {
        self(state)
    }
}

#[inline]
fn interval<S>(low: Bound<&S>, high: Bound<&S>) -> Option<Interval> {
    let end = |bound: Bound<&S>, inward: i128, open: i128| match bound {
        Bound::Included(end) => to_integer(end).filter(|&end| end != open),
        Bound::Excluded(end) => to_integer(end)?.checked_add(inward),
        Bound::Unbounded => Some(open),
    };
    Some((end(low, 1, i128::MIN)?, end(high, -1, i128::MAX)?))
}

macro_rules! ranges {
    ($($range:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<S: PartialOrd> Predicate<S> for $range {
            #[inline]
            fn holds(&self, state: &S) -> bool {
                RangeBounds::<S>::contains(self, state)
            }

            #[inline]
            fn interval(&self) -> Option<Interval> {
                interval::<S>(self.start_bound(), self.end_bound())
            }
        }

        #[diagnostic::do_not_recommend]
        impl<S: PartialOrd> Predicate<S> for &$range {
            #[inline]
            fn holds(&self, state: &S) -> bool {
                (**self).holds(state)
            }

            #[inline]
            fn interval(&self) -> Option<Interval> {
                Predicate::<S>::interval(*self)
            }
        }
    )*};
}

ranges!(Range<S>, RangeInclusive<S>, RangeFrom<S>, RangeTo<S>, RangeToInclusive<S>, RangeFull);

macro_rules! sections {
    ($($name:ident: $bound:ident, $op:tt, |$end:ident| $interval:expr;)*) => {$(
        #[doc = concat!("The section `", stringify!($op), " value`.")]
        pub struct $name<S>(pub S);

        #[diagnostic::do_not_recommend]
        impl<S: $bound> Predicate<S> for $name<S> {
            #[inline]
            fn holds(&self, state: &S) -> bool {
                *state $op self.0
            }

            #[inline]
            fn interval(&self) -> Option<Interval> {
                let $end = &self.0;
                $interval
            }
        }
    )*};
}

sections! {
    Below: PartialOrd, <, |end| interval(Bound::Unbounded, Bound::Excluded(end));
    AtMost: PartialOrd, <=, |end| interval(Bound::Unbounded, Bound::Included(end));
    Above: PartialOrd, >, |end| interval(Bound::Excluded(end), Bound::Unbounded);
    AtLeast: PartialOrd, >=, |end| interval(Bound::Included(end), Bound::Unbounded);
    Equal: PartialEq, ==, |end| interval(Bound::Included(end), Bound::Included(end));
    Unequal: PartialEq, !=, |_end| None;
}
