//! Adds `every` to a pass: its test, then the stage.

use super::chain::Run;
use super::refused::or_refused;
use crate::graph::Graph;
use crate::stage::Stage;
use crate::stage::every::Every;
use crate::stage::rule::Filtered;

#[must_use]
pub struct Admitting<'l, G, St, P>(pub(crate) Run<'l, G, St>, pub(crate) P);

or_refused!(Admitting<'l, G, St, P>);

impl<'l, X, G: Graph<Element = X>, St> Run<'l, G, St> {
    pub fn admitting<P>(self, test: P) -> Admitting<'l, G, St, P>
    where
        P: Fn(X) -> bool,
    {
        Admitting(self, test)
    }
}

impl<'l, G: Graph, St: Stage<G::Element>, P: Fn(G::Element) -> bool> Admitting<'l, G, St, P> {
    pub fn every(self) -> Run<'l, G, impl Stage<G::Element, Report = St::Report>> {
        let Self(run, test) = self;
        run.wrap(|inner| Filtered::new(inner, Every(test)))
    }
}
