//! `every`: it takes edges out of the graph, and so needs no state.

use super::rule::Rule;
use crate::fault::Fallible;

pub struct Every<P>(pub P);

impl<X, P: Fn(X) -> bool> Rule<X> for Every<P> {
    type State = ();

    const FOLDS: usize = 0;

    fn start(&self) -> Option<()> {
        Some(())
    }

    #[inline(always)]
    fn admits(&self, element: X) -> bool {
        self.0(element)
    }

    #[inline(always)]
    fn step(&self, (): &(), _: X) -> Fallible<Option<()>> {
        Ok(Some(()))
    }
}
