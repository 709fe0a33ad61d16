//! All that one sweep is pruned by, and what it learns on the way.

use super::chart::Chart;
use super::corridor::Corridor;
use super::cutoff::CutOff;
use super::lessons::{Hindsight, Samples};
use super::outlook::Outlook;
use super::pricing::Pricing;
use crate::error::Fallible;
use crate::meter::Meter;

pub struct Course<'c> {
    pub whole: &'c Chart,
    pub corridor: &'c Corridor,
    pub outlook: &'c Outlook,
    /// The most cells to fill.
    pub patience: u64,
    pub judge: Judge<'c>,
}

impl Course<'_> {
    /// Has a course swept that neither learns nor gives up.
    pub fn plain<T>(
        (whole, pricing): (&Chart, &Pricing),
        cut_off: &mut CutOff,
        sweep: &mut dyn FnMut(&mut Course<'_>, &mut Meter<'_>) -> Fallible<T>,
        meter: &mut Meter<'_>,
    ) -> Fallible<T> {
        let corridor = &Corridor::new(whole, &pricing.hopes, cut_off, meter)?;
        let outlook = &Outlook::new(&corridor.chart, (&pricing.prices, pricing.margin), meter)?;
        let hindsight = Hindsight::new(&[], corridor, &|_| pricing.margin, meter)?;
        let judge = Judge::new(outlook, hindsight, cut_off, corridor.chart.root(), false);
        sweep(&mut Course { whole, corridor, outlook, patience: u64::MAX, judge }, meter)
    }
}

/// Weighs the hope of each state against the cut-off.
pub struct Judge<'j> {
    outlook: &'j Outlook,
    hindsight: Hindsight,
    pub cut_off: &'j mut CutOff,
    pub samples: Samples,
    /// The states dropped for their sums alone.
    pub stranded: u64,
    stop: usize,
    root: usize,
    /// Once set, the sweep is only going back from checkpoints, which must teach nothing.
    has_finished: bool,
}

impl<'j> Judge<'j> {
    pub fn new(
        outlook: &'j Outlook,
        hindsight: Hindsight,
        cut_off: &'j mut CutOff,
        root: usize,
        is_forced: bool,
    ) -> Self {
        Self {
            outlook,
            hindsight,
            cut_off,
            samples: Samples::new(is_forced),
            stranded: 0,
            stop: 0,
            root,
            has_finished: false,
        }
    }

    pub fn enter(&mut self, stop: usize) {
        self.stop = stop;
        self.has_finished |= stop == self.root;
    }

    /// A state whose totals are not all viable has no way on that passes.
    pub fn is_viable(&mut self, totals: &[i64]) -> bool {
        let forecasts = self.outlook.forecasts(self.stop);
        let is_viable = forecasts.iter().zip(totals).all(|(forecast, &total)| forecast.viable.holds(total));
        self.stranded += u64::from(!is_viable);
        is_viable
    }

    #[inline]
    pub fn hope(&self, worth: f64, totals: &[i64]) -> f64 {
        self.outlook.hope(self.stop, worth, totals)
    }

    /// A whole list is kept whatever it is worth, as it shows how far the cut-off need ever fall.
    #[inline]
    pub fn is_hopeful(&mut self, worth: f64, totals: &[i64]) -> bool {
        if self.stop == self.root {
            return true;
        }
        let is_hopeful = self.cut_off.admits(self.hope(worth, totals))
            && self.cut_off.admits(worth + self.hindsight.to_come(self.stop, totals));
        if is_hopeful && !self.has_finished {
            self.samples.offer(self.stop, worth, totals);
        }
        is_hopeful
    }
}
