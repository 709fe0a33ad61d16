//! A round as a pruner for any stage, over the generator's own graph.

use super::attainable::Attainable;
use super::round::Round;
use crate::graph::Node;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::table::pruner::{Guide, Pruner};
use std::marker::PhantomData;
use std::ops::Range;

/// The part that does not depend on the stage.
struct Position<'p, 'c> {
    round: &'p mut Round<'c>,
    attainable: Option<&'p Attainable>,
    /// The node's number in the whole graph.
    number: usize,
    is_stop: bool,
    links: Range<usize>,
    totals: Vec<i64>,
}

impl Position<'_, '_> {
    fn enter(&mut self, node: Node) -> bool {
        let number = self.round.whole.number(node);
        let stop = self.round.reduced.nodes.binary_search(&(number as u32));
        (self.number, self.links) = (number, self.round.whole.links_into(number));
        self.is_stop = stop.map(|stop| self.round.judge.enter(stop)).is_ok();
        self.is_stop
    }

    fn takes(&mut self, edge: usize) -> bool {
        let Round { whole, reduced, .. } = &*self.round;
        while !self.links.is_empty() && whole.links[self.links.start].edge() < edge {
            self.links.start += 1;
        }
        let link = self.links.clone().next();
        link.is_some_and(|link| whole.links[link].edge() == edge && reduced.is_open[link])
    }

    /// A stage may stand a limit in for the totals past it, though no list has that total.
    fn clamp_totals(&mut self) {
        for (total, resource) in self.totals.iter_mut().zip(&self.round.reduced.stored.resources) {
            *total = (*total).clamp(resource.reach.low, resource.reach.high);
        }
    }

    fn keeps(&mut self, value: f64) -> bool {
        if self.attainable.is_some_and(|attainable| !attainable.holds(self.number, &self.totals)) {
            return false;
        }
        self.clamp_totals();
        let judge = &mut self.round.judge;
        !self.is_stop || judge.is_viable(&self.totals) && judge.is_promising(value, &self.totals)
    }
}

pub struct BoundPruner<'g, 'c, X, St> {
    stage: &'g St,
    position: Position<'g, 'c>,
    /// Whether the stored graph's values bound the stage's weights.
    is_ranked: bool,
    element: PhantomData<X>,
}

impl<'g, 'c, X, St> BoundPruner<'g, 'c, X, St> {
    pub fn new(stage: &'g St, round: &'g mut Round<'c>) -> Self {
        let totals = vec![0; round.whole.resources.len()];
        Self {
            stage,
            position: Position { round, attainable: None, number: 0, is_stop: false, links: 0..0, totals },
            is_ranked: false,
            element: PhantomData,
        }
    }

    pub(super) fn within(mut self, attainable: Option<&'g Attainable>) -> Self {
        self.position.attainable = attainable;
        self
    }

    pub fn ranking(self, is_ranked: bool) -> Self {
        Self { is_ranked, ..self }
    }
}

impl<X, St: Stage<X>> Pruner<St::State, St::Score> for BoundPruner<'_, '_, X, St> {
    fn enter(&mut self, node: Node) -> bool {
        self.position.enter(node)
    }

    fn takes(&mut self, edge: usize) -> bool {
        self.position.takes(edge)
    }

    fn keeps(&mut self, state: &St::State, score: St::Score) -> bool {
        self.stage.read_totals(state, &mut self.position.totals).is_none()
            || self.position.keeps(score.value().unwrap_or(0.0))
    }
}

impl<X, St: Stage<X>> Guide<St::State, St::Score> for BoundPruner<'_, '_, X, St> {
    fn dual_bound(&mut self, state: &St::State, score: St::Score) -> f64 {
        let Self { stage, position, is_ranked, .. } = self;
        match score.value().zip(stage.read_totals(state, &mut position.totals)) {
            Some((value, ())) if *is_ranked => {
                position.clamp_totals();
                position.round.judge.dual_bound(value, &position.totals)
            }
            _ => f64::INFINITY,
        }
    }
}
