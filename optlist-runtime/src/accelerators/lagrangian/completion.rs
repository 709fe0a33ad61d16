//! What is still to come at each stop of a reduced graph, found by walking back from the root with no state.

use super::multipliers::{penalised, refund};
use super::stored::{Span, StoredGraph};
use crate::fault::{Fallible, Reason};
use crate::meter::Meter;

const MOST_FORECASTS: usize = 1 << 23;

/// For one sum at one stop.
#[derive(Clone, Copy)]
pub struct Forecast {
    /// What it can still gain.
    pub gain: Span,
    /// From any other total, every way on fails.
    pub viable: Span,
    /// From these totals no way on fails, so they are as good as one another.
    pub safe: Span,
}

pub struct Completion {
    /// The best penalised value to come, with the margin for rounding.
    to_come: Vec<f64>,
    forecasts: Vec<Forecast>,
    sums: usize,
    /// Each sum that has a multiplier, with that and its limit.
    penalised: Vec<(usize, f64, Span)>,
}

impl Completion {
    /// Refuses if the forecasts would be too many.
    pub fn size(stored: &StoredGraph) -> Fallible<usize> {
        stored
            .nodes()
            .checked_mul(stored.resources.len())
            .filter(|&len| len <= MOST_FORECASTS)
            .ok_or(Reason::TooLargeToStore.into())
    }

    pub fn new(
        stored: &StoredGraph,
        (multipliers, margin): (&[f64], f64),
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (root, sums) = (stored.root(), multipliers.len());
        let (mut to_come, mut forecasts) = (Vec::new(), Vec::new());
        let len = Self::size(stored)?;
        meter.pad(&mut to_come, root + 1, f64::NEG_INFINITY)?;
        meter.pad(&mut forecasts, len, Forecast { gain: Span::NONE, viable: Span::NONE, safe: Span::ALL })?;
        to_come[root] = margin;
        for (last, resource) in forecasts[root * sums..].iter_mut().zip(&stored.resources) {
            *last = Forecast { gain: Span::ZERO, viable: resource.limit, safe: resource.limit };
        }
        for stop in (0..=root).rev() {
            let (earlier, here) = forecasts.split_at_mut(stop * sums);
            for (here, resource) in here.iter_mut().zip(&stored.resources) {
                let possible = resource.tails.meet(resource.reach);
                (here.viable, here.safe) = (here.viable.meet(possible), here.safe.meet(possible));
            }
            for link in &stored.links[stored.links_into(stop)] {
                let from = link.from as usize;
                to_come[from] = to_come[from].max(to_come[stop] + penalised(stored, link, multipliers));
                let mut addends = stored.addends(link);
                for (sum, (before, here)) in (0..).zip(earlier[from * sums..][..sums].iter_mut().zip(&*here))
                {
                    let own = addends.first().filter(|addend| addend.sum == sum);
                    let amount = own.map_or(0, |addend| addend.amount);
                    addends = &addends[usize::from(own.is_some())..];
                    before.gain = before.gain.hull(here.gain.plus(amount));
                    before.viable = before.viable.hull(here.viable.plus(-amount));
                    before.safe = before.safe.meet(here.safe.plus(-amount));
                }
                meter.spend(1 + sums / 4)?;
            }
        }
        let penalised = (0..sums).map(|sum| (sum, multipliers[sum], stored.resources[sum].limit));
        Ok(Self {
            to_come,
            forecasts,
            sums,
            penalised: penalised.filter(|&(_, multiplier, _)| multiplier != 0.0).collect(),
        })
    }

    #[inline]
    pub fn forecasts(&self, stop: usize) -> &[Forecast] {
        &self.forecasts[stop * self.sums..][..self.sums]
    }

    /// The rest of a list has its penalised value, plus the penalties that were taken off. To pass, it must add no more
    /// than the limits leave room for, which caps those penalties.
    #[inline(always)]
    pub fn dual_bound(&self, stop: usize, value: f64, totals: &[i64]) -> f64 {
        let forecasts = self.forecasts(stop);
        value
            + self.penalised.iter().fold(self.to_come[stop], |dual_bound, &(sum, multiplier, limit)| {
                let room = Span { low: limit.low - totals[sum], high: limit.high - totals[sum] };
                dual_bound + refund(multiplier, room.meet(forecasts[sum].gain))
            })
    }
}
