//! Has a priced chart swept under ever looser cut-offs.

use super::chart::Chart;
use super::corridor::Corridor;
use super::course::{Course, Judge};
use super::cutoff::{CutOff, Prospect, loosen};
use super::lessons::{Hindsight, Lesson, learn};
use super::outlook::Outlook;
use super::pricing::{Arithmetic, Pricing, margin, rungs};
use super::reorder::largest_first;
use super::share::{LANES_PER_LINK, LANES_PER_STATE, Share};
use crate::error::Fallible;
use crate::meter::Meter;

/// Sweeps a course, and gives the worth of the last list wanted if it found as many.
pub type Sweeper<'s> = &'s mut dyn FnMut(&mut Course<'_>, &mut Meter<'_>) -> Fallible<Option<f64>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    AsGiven,
    LargestFirst,
}

pub struct Search<'c> {
    chart: &'c Chart,
    arithmetic: Arithmetic,
    pricing: Pricing,
    prospect: Prospect,
    share: Share,
}

impl<'c> Search<'c> {
    pub fn new(
        chart: &'c Chart,
        arithmetic: Arithmetic,
        mut share: Share,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (pricing, forcing) = (Pricing::seek(chart, arithmetic, &mut share, meter)?, meter.tuning().bound);
        let Pricing { bound, margin, .. } = pricing;
        let (is_ranked, rungs) =
            (arithmetic != Arithmetic::Unknown && bound.is_finite(), rungs(&pricing, meter)?);
        let prospect = Prospect {
            bound: if is_ranked { bound } else { f64::NEG_INFINITY },
            floor: if chart.has_infinite_worth { f64::NEG_INFINITY } else { -chart.magnitude - margin },
            first_gap: match forcing.and_then(|forcing| forcing.first_gap) {
                _ if !is_ranked => 0.0,
                Some(gap) => gap,
                // At the best prices, about one link for each sum that binds loses nothing.
                None => {
                    rungs.iter().take(chart.tallies.len().min(8) + 5).next_back().unwrap_or(&0.0)
                        + 2.0 * margin
                }
            },
            is_integral: arithmetic == Arithmetic::Integer,
            trivial_cells: if forcing.is_some() {
                1
            } else {
                128 + chart.size() * LANES_PER_LINK / LANES_PER_STATE
            },
            rungs,
        };
        Ok(Self { chart, arithmetic, pricing, prospect, share })
    }

    /// Returns after a sweep that lost nothing. Unsuited if the share runs out first.
    pub fn run(&mut self, order: Order, sweep: Sweeper<'_>, meter: &mut Meter<'_>) -> Fallible {
        let Self { chart, arithmetic, pricing, prospect, share } = self;
        let (is_forced, prices) = (meter.tuning().bound.is_some(), &pricing.prices[..]);
        let (mut lessons, mut last, scouted) = (Vec::new(), None, meter.pruned.1);
        let trial = &mut |cut_off: &mut CutOff, patience: u64, meter: &mut Meter<'_>| {
            meter.charge(lessons.len() * (size_of::<Lesson>() + size_of_val(prices)))?;
            if let Some((corridor, samples, wanted, cells)) = last.take() {
                let share = &mut Share::of(if is_forced { u64::MAX } else { cells * LANES_PER_STATE / 3 });
                learn(
                    &mut lessons,
                    (&corridor, &samples),
                    (prices, wanted, pricing.bound - wanted),
                    share,
                    meter,
                )?;
            }
            let mut corridor = Corridor::new(chart, &pricing.hopes, cut_off, meter)?;
            if order == Order::LargestFirst {
                corridor = largest_first(corridor, chart, meter)?;
            }
            let outlook = Outlook::new(&corridor.chart, (prices, pricing.margin), meter)?;
            let hindsight =
                Hindsight::new(&lessons, &corridor, &|prices| margin(chart, prices, *arithmetic), meter)?;
            let (closed, wanted, before) = (cut_off.dropped, cut_off.least, meter.fresh_cells);
            let judge = Judge::new(&outlook, hindsight, cut_off, corridor.chart.root(), is_forced);
            let mut course = Course { whole: chart, corridor: &corridor, outlook: &outlook, patience, judge };
            let worth = sweep(&mut course, meter);
            let Judge { cut_off, samples, stranded, .. } = course.judge;
            meter.pruned = (closed, scouted + stranded + cut_off.dropped - closed);
            last = wanted.is_finite().then_some((corridor, samples, wanted, meter.fresh_cells - before));
            worth
        };
        loosen(prospect, (share, chart.size() * LANES_PER_LINK), trial, meter)
            .inspect_err(|_| meter.pruned = (0, 0))
    }

    /// Once the lists wanted are known to take only these links and be worth so much, one sweep finds them.
    pub fn confine(&mut self, links: &[u32], worth: f64, meter: &mut Meter<'_>) -> Fallible {
        let (chart, hopes) = (self.chart, &mut self.pricing.hopes);
        hopes.fill(f64::NEG_INFINITY);
        meter.each(links, |&link| hopes[link as usize] = f64::INFINITY)?;
        // A corridor merges away a node that has one link and no element, so no list shows that link.
        meter.each((1..chart.nodes()).map(|node| chart.links_into(node)), |links| {
            if !hopes[links.clone()].contains(&f64::INFINITY) {
                links
                    .filter(|&link| !chart.links[link].has_element())
                    .for_each(|link| hopes[link] = f64::INFINITY);
            }
        })?;
        self.prospect.first_gap = self.prospect.bound - worth + self.pricing.margin;
        self.share = Share::ENDLESS;
        Ok(())
    }
}
