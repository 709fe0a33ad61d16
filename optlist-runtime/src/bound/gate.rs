//! An outlook and a cut-off, as a sieve for any stage.

use super::chart::Chart;
use super::corridor::Corridor;
use super::cutoff::CutOff;
use super::outlook::Outlook;
use super::sieve::Sieve;
use crate::graph::Node;
use crate::stage::score::Score;
use crate::stage::sums::Sums;
use std::marker::PhantomData;
use std::ops::Range;

/// All that one sweep is pruned by.
pub struct Course<'c> {
    pub chart: &'c Chart,
    pub corridor: Corridor,
    pub outlook: Outlook,
    pub cut_off: &'c mut CutOff,
    /// The most cells to fill.
    pub patience: u64,
    /// The states dropped for their sums alone.
    pub stranded: u64,
}

/// A course, part of the way through the generator's own graph.
struct Position<'p, 'c> {
    course: &'p mut Course<'c>,
    stop: Option<usize>,
    links: Range<usize>,
    totals: Vec<i64>,
}

impl Position<'_, '_> {
    fn enter(&mut self, node: Node) -> bool {
        let number = self.course.chart.number(node);
        self.links = self.course.chart.links_into(number);
        self.stop = self.course.corridor.nodes.binary_search(&(number as u32)).ok();
        self.stop.is_some()
    }

    fn takes(&mut self, edge: usize) -> bool {
        let Course { chart, corridor, .. } = &*self.course;
        while !self.links.is_empty() && (chart.links[self.links.start].edge as usize) < edge {
            self.links.start += 1;
        }
        let link = self.links.clone().next();
        link.is_some_and(|link| chart.links[link].edge as usize == edge && corridor.is_open[link])
    }

    /// A whole list is kept whatever it is worth, as it shows how far the cut-off need ever fall.
    fn keeps(&mut self, worth: f64) -> bool {
        // A stage may stand a limit in for the totals past it, though no list has that total.
        for (total, tally) in self.totals.iter_mut().zip(&self.course.chart.tallies) {
            *total = (*total).clamp(tally.reach.low, tally.reach.high);
        }
        let (Some(stop), Course { corridor, outlook, cut_off, stranded, .. }) =
            (self.stop, &mut *self.course)
        else {
            return true;
        };
        if !outlook
            .forecasts(stop)
            .iter()
            .zip(&self.totals)
            .all(|(forecast, &total)| forecast.viable.holds(total))
        {
            *stranded += 1;
            return false;
        }
        stop == corridor.root() || cut_off.admits(outlook.hope(stop, worth, |sum| self.totals[sum]))
    }
}

pub struct Gate<'g, 'c, X, St> {
    stage: &'g St,
    position: Position<'g, 'c>,
    element: PhantomData<X>,
}

impl<'g, 'c, X, St> Gate<'g, 'c, X, St> {
    pub fn new(stage: &'g St, course: &'g mut Course<'c>) -> Self {
        let totals = vec![0; course.chart.tallies.len()];
        Self { stage, position: Position { course, stop: None, links: 0..0, totals }, element: PhantomData }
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
