//! The stage inside all others.

use super::{Stage, Step};

/// It carries the report of the passes before, or `None` if they left no list.
pub struct Base<R>(pub Option<R>);

impl<X, R: Copy> Stage<X> for Base<R> {
    type State = ();
    type Score = ();
    type Report = R;

    const FOLDS: usize = 0;
    const FILTERS: bool = false;
    const HAS_ALWAYS: bool = false;
    const WEIGHS_ALONE: bool = true;

    fn start(&self) -> Option<()> {
        self.0.map(|_| ())
    }

    #[inline(always)]
    fn admits(&self, _: X) -> bool {
        true
    }

    #[inline(always)]
    fn weigh(&self, _: X) {}

    #[inline(always)]
    fn step(&self, (): &(), _: X, _: Option<()>) -> Step<Self, X> {
        Ok(Some(((), ())))
    }

    fn accepts(&self, (): &()) -> bool {
        true
    }

    fn report(&self, (): ()) -> Option<R> {
        self.0
    }
}
