//! The parts that a bottleneck is rewritten into: a weight whose "sum" is the worst of its terms, and a filter
//! on each weight.

use super::State;
use super::rule::Rule;
use crate::fault::Fallible;
use crate::primitive::{change_float, from_integer, to_integer, to_real};
use crate::weight::{Bottleneck, Number, Weight, number, primitive};
use std::cmp::Ordering;

/// The worst of some weights, in an order where worse is greater. With `MAX`, the least weight is the worst.
///
/// Its addition keeps order but not strict gaps. So a pass over it finds the best score and one list that has
/// it, but not every such list.
#[derive(Clone, Copy)]
pub struct Peak<W, const MAX: bool> {
    weight: W,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Kind {
    Empty,
    Weight,
    /// Two of the weights did not compare.
    Unordered,
}

impl<W: Weight, const MAX: bool> Peak<W, MAX> {
    const IS_FLOAT: bool = matches!(number::<W>(), Some(Number::Float));

    /// A built-in type's best value can stand for no weights, so its peaks compare as plain numbers.
    const BEST: Option<W> = match primitive::<W>() {
        Some(number) => Some(if MAX { number.bounds.1 } else { number.bounds.0 }),
        None => None,
    };

    #[inline(always)]
    pub fn at(weight: W) -> Self {
        Self { weight, kind: Kind::Weight }
    }

    #[inline(always)]
    fn value(self) -> Option<f64> {
        let value = match to_integer(&self.weight) {
            Some(whole) => {
                i64::try_from(whole).ok().filter(|whole| whole.unsigned_abs() >> f64::MANTISSA_DIGITS == 0)?
                    as f64
            }
            None if !Self::IS_FLOAT => return None,
            None => to_real(self.weight).filter(|real| real.is_finite())?,
        };
        Some(if MAX { value } else { -value })
    }

    fn from_value(value: f64) -> Option<Self> {
        let (value, mut float) = (if MAX { value } else { 0.0 - value }, W::ZERO);
        change_float(&mut float, |_| value);
        if Self::IS_FLOAT { Some(float) } else { from_integer(value as i128) }.map(Self::at)
    }

    /// That of a list that is not empty.
    pub fn weight(self) -> W {
        self.weight
    }
}

impl<W: Weight, const MAX: bool> PartialEq for Peak<W, MAX> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        if const { Self::BEST.is_some() } {
            return self.weight == other.weight;
        }
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl<W: Weight, const MAX: bool> PartialOrd for Peak<W, MAX> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self.kind, other.kind) {
            (Kind::Weight, Kind::Weight) if MAX => other.weight.partial_cmp(&self.weight),
            (Kind::Weight, Kind::Weight) => self.weight.partial_cmp(&other.weight),
            (Kind::Unordered, _) | (_, Kind::Unordered) => None,
            (own, other) => own.partial_cmp(&other),
        }
    }

    /// Going by way of an `Ordering` would branch.
    #[inline(always)]
    fn lt(&self, other: &Self) -> bool {
        if const { Self::BEST.is_none() } {
            return self.partial_cmp(other) == Some(Ordering::Less);
        }
        if MAX { other.weight < self.weight } else { self.weight < other.weight }
    }

    #[inline(always)]
    fn le(&self, other: &Self) -> bool {
        self.lt(other) | self.eq(other)
    }
}

#[diagnostic::do_not_recommend]
impl<W: Weight, const MAX: bool> Weight for Peak<W, MAX> {
    const ZERO: Self = match Self::BEST {
        Some(weight) => Self { weight, kind: Kind::Weight },
        None => Self { weight: W::ZERO, kind: Kind::Empty },
    };

    const __BOTTLENECK: Option<Bottleneck<Self>> = match primitive::<W>() {
        Some(_) => Some(Bottleneck { value: Self::value, from_value: Self::from_value }),
        None => None,
    };

    #[inline(always)]
    fn checked_add(self, other: Self) -> Option<Self> {
        if const { Self::BEST.is_some() } {
            let is_nan = other.weight.partial_cmp(&other.weight).is_none();
            return Some(Self::at(if (self < other) | is_nan { other.weight } else { self.weight }));
        }
        Some(match self.partial_cmp(&other) {
            Some(Ordering::Less) => other,
            Some(_) => self,
            None => Self { kind: Kind::Unordered, ..self },
        })
    }
}

/// Keeps the lists whose every weight passes a test. The step gives `None` for a weight that does not.
pub struct Within<S, F> {
    pub start: S,
    pub step: F,
}

impl<S, F> Within<S, F> {
    /// If not, it takes edges out of the graph, as `every` does.
    const STATEFUL: bool = size_of::<S>() > 0;
}

impl<X, S: State, F: Fn(S, X) -> Option<S>> Rule<X> for Within<S, F> {
    type State = S;

    const FOLDS: usize = Self::STATEFUL as usize;
    const IS_ALWAYS: bool = Self::STATEFUL;

    fn start(&self) -> Option<S> {
        Some(self.start.clone())
    }

    #[inline(always)]
    fn admits(&self, element: X) -> bool {
        Self::STATEFUL || (self.step)(self.start.clone(), element).is_some()
    }

    #[inline(always)]
    fn step(&self, state: &S, element: X) -> Fallible<Option<S>> {
        Ok(if Self::STATEFUL { (self.step)(state.clone(), element) } else { Some(state.clone()) })
    }

    #[inline(always)]
    fn totals(&self) -> Option<usize> {
        (!Self::STATEFUL).then_some(0)
    }
}
