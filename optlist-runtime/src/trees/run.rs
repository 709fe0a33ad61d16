//! The start of a chain, and what one call hands to the next. It is laid out as that of the lists is.

use super::bracketings::Bracketings;
use super::derivations::Derivations;
use super::forest::Forest;
use super::labelling::{self, Labelling, Parent};
use crate::advice::{Generator, Task};
use crate::element::Element;
use crate::error::Error;
use crate::fault::Fallible;
use crate::input::{Direction, collect};
use crate::limits::Limits;
use crate::meter::Meter;
use crate::run::refused::or_refused;
use crate::stage::State;
use crate::stats::TableKind;

/// A forest `G` under the stages so far, whose scores `R` nest to the left: `(((), a), b)`.
#[must_use]
pub struct Run<'l, G, R> {
    pub(super) meter: Meter<'l>,
    /// May be `None` when no list is left.
    pub(super) state: Fallible<Option<(G, R)>>,
    pub(super) is_mirrored: bool,
}

impl<'l, G, R> Run<'l, G, R> {
    /// Applies a stage, unless the run has failed or has no list left.
    pub(super) fn then<H, Q>(
        self,
        stage: impl FnOnce(G, R, &mut Meter<'l>) -> Fallible<Option<(H, Q)>>,
    ) -> Run<'l, H, Q> {
        let Self { mut meter, state, is_mirrored } = self;
        let state = state
            .and_then(|state| state.map_or(Ok(None), |(forest, report)| stage(forest, report, &mut meter)));
        Run { meter, state, is_mirrored }
    }

    pub(super) fn finish<T>(
        mut self,
        work: impl FnOnce(Option<(G, R)>, &mut Meter<'l>) -> Fallible<T>,
    ) -> Result<T, Error> {
        self.state
            .and_then(|state| work(state, &mut self.meter))
            .inspect(|_| self.meter.finish(TableKind::Forest))
            .map_err(|fault| self.meter.explain(fault))
    }
}

#[must_use]
pub struct Start<'l>(Meter<'l>);

/// No stage over trees has a state, so the direction changes nothing.
pub fn start<'l>(_: Direction, limits: &Limits<'l>) -> Start<'l> {
    Start(Meter::new(limits))
}

/// A generator that has its inputs.
#[must_use]
pub struct Fresh<'l, G>(Run<'l, G, ()>);

or_refused!(Fresh<'l, G>);

impl<'l, G: Forest> Fresh<'l, G> {
    pub fn candidates(self) -> Run<'l, G, ()> {
        self.0
    }
}

impl<'l> Start<'l> {
    fn forest<G>(
        self,
        is_mirrored: bool,
        make: impl FnOnce(&mut Meter<'l>) -> Fallible<Option<G>>,
    ) -> Fresh<'l, G> {
        let Self(mut meter) = self;
        meter.situation.begin(Task::Trees);
        let state = make(&mut meter).map(|forest| forest.zip(Some(())));
        Fresh(Run { meter, state, is_mirrored })
    }

    pub fn bracketings<T>(self, items: &[T]) -> Fresh<'l, Bracketings<'_, T>> {
        self.forest(true, |_| Bracketings::new(items))
    }

    pub fn tree_labelling<L>(
        self,
        parents: impl Iterator<Item: Parent>,
        labels: impl Iterator<Item = L>,
    ) -> Fresh<'l, Labelling<L>> {
        self.forest(false, |meter| {
            Labelling::new(&labelling::read(parents, meter)?, collect(labels, meter)?, meter)
        })
    }

    pub fn derivations<X, N, F, Rules, Children>(
        mut self,
        start: N,
        rules: F,
    ) -> Fresh<'l, Derivations<X, N, F>>
    where
        X: Element,
        N: State,
        F: Fn(&N) -> Rules,
        Rules: IntoIterator<Item = (X, Children)>,
        Children: IntoIterator<Item = N>,
    {
        self.0.situation.generator = Generator::Derivations;
        self.forest(false, |meter| Derivations::new(start, rules, meter).map(Some))
    }
}
