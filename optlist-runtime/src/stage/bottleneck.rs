//! The parts that a bottleneck is rewritten into: a weight whose "sum" is the worst of its terms, and a filter
//! on each weight.

use super::State;
use super::rule::Rule;
use crate::fault::Fallible;
use crate::weight::Weight;
use std::cmp::Ordering;

/// The worst of some weights, in an order where worse is greater. With `MAX`, the least weight is the worst.
///
/// Its addition keeps order but not strict gaps. So a pass over it finds the best score and one list that has
/// it, but not every such list.
#[derive(Clone, Copy, PartialEq)]
pub enum Peak<W, const MAX: bool> {
    Empty,
    At(W),
    /// Two of the weights did not compare.
    Unordered,
}

impl<W, const MAX: bool> Peak<W, MAX> {
    pub fn weight(self) -> Option<W> {
        if let Self::At(weight) = self { Some(weight) } else { None }
    }
}

impl<W: PartialOrd, const MAX: bool> PartialOrd for Peak<W, MAX> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::At(own), Self::At(other)) if MAX => other.partial_cmp(own),
            (Self::At(own), Self::At(other)) => own.partial_cmp(other),
            (Self::Unordered, _) | (_, Self::Unordered) => None,
            _ => Some(matches!(self, Self::At(_)).cmp(&matches!(other, Self::At(_)))),
        }
    }
}

#[diagnostic::do_not_recommend]
impl<W: Weight, const MAX: bool> Weight for Peak<W, MAX> {
    const ZERO: Self = Self::Empty;

    #[inline(always)]
    fn checked_add(self, other: Self) -> Option<Self> {
        Some(self.partial_cmp(&other).map_or(Self::Unordered, |order| if order.is_lt() { other } else { self }))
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
