//! A course as a sieve for any stage, over the generator's own graph.

use super::course::Course;
use super::sieve::{Guide, Sieve};
use crate::graph::Node;
use crate::stage::score::Score;
use crate::stage::sums::Sums;
use std::marker::PhantomData;
use std::ops::Range;

/// The part that does not depend on the stage.
struct Position<'p, 'c> {
    course: &'p mut Course<'c>,
    is_stop: bool,
    links: Range<usize>,
    totals: Vec<i64>,
}

impl Position<'_, '_> {
    fn enter(&mut self, node: Node) -> bool {
        let number = self.course.whole.number(node);
        let stop = self.course.corridor.nodes.binary_search(&(number as u32));
        self.links = self.course.whole.links_into(number);
        self.is_stop = stop.map(|stop| self.course.judge.enter(stop)).is_ok();
        self.is_stop
    }

    fn takes(&mut self, edge: usize) -> bool {
        let Course { whole, corridor, .. } = &*self.course;
        while !self.links.is_empty() && whole.links[self.links.start].edge() < edge {
            self.links.start += 1;
        }
        let link = self.links.clone().next();
        link.is_some_and(|link| whole.links[link].edge() == edge && corridor.is_open[link])
    }

    /// A stage may stand a limit in for the totals past it, though no list has that total.
    fn clamp_totals(&mut self) {
        for (total, tally) in self.totals.iter_mut().zip(&self.course.corridor.chart.tallies) {
            *total = (*total).clamp(tally.reach.low, tally.reach.high);
        }
    }

    fn keeps(&mut self, worth: f64) -> bool {
        self.clamp_totals();
        let judge = &mut self.course.judge;
        !self.is_stop || judge.is_viable(&self.totals) && judge.is_hopeful(worth, &self.totals)
    }
}

pub struct Gate<'g, 'c, X, St> {
    stage: &'g St,
    position: Position<'g, 'c>,
    /// Whether the chart's worths bound the stage's weights.
    is_ranked: bool,
    element: PhantomData<X>,
}

impl<'g, 'c, X, St> Gate<'g, 'c, X, St> {
    pub fn new(stage: &'g St, course: &'g mut Course<'c>) -> Self {
        let totals = vec![0; course.whole.tallies.len()];
        Self {
            stage,
            position: Position { course, is_stop: false, links: 0..0, totals },
            is_ranked: false,
            element: PhantomData,
        }
    }

    pub fn ranking(self, is_ranked: bool) -> Self {
        Self { is_ranked, ..self }
    }
}

impl<X, St: Sums<X>> Sieve<St::State, St::Score> for Gate<'_, '_, X, St> {
    fn enter(&mut self, node: Node) -> bool {
        self.position.enter(node)
    }

    fn takes(&mut self, edge: usize) -> bool {
        self.position.takes(edge)
    }

    fn keeps(&mut self, state: &St::State, score: St::Score) -> bool {
        self.stage.read_sums(state, &mut self.position.totals).is_none()
            || self.position.keeps(score.worth().unwrap_or(0.0))
    }
}

impl<X, St: Sums<X>> Guide<St::State, St::Score> for Gate<'_, '_, X, St> {
    fn hope(&mut self, state: &St::State, score: St::Score) -> f64 {
        let Self { stage, position, is_ranked, .. } = self;
        match score.worth().zip(stage.read_sums(state, &mut position.totals)) {
            Some((worth, ())) if *is_ranked => {
                position.clamp_totals();
                position.course.judge.hope(worth, &position.totals)
            }
            _ => f64::INFINITY,
        }
    }
}
