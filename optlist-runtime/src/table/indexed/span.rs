//! The merits of a range of integer states.

use crate::error::Fallible;
use crate::meter::Meter;
use crate::table::kernel::Lane;

pub const VACANT: i64 = <i64 as Lane>::VACANT;
/// The table gives up when fewer than one cell in this many is live.
const SPARSEST: usize = 16;

#[derive(Clone, Default)]
pub struct Span {
    /// The state of the first merit.
    pub least: i64,
    pub merits: Vec<i64>,
    /// No state from this one on is vacant.
    pub full_from: i64,
}

impl Span {
    pub fn live(&self) -> impl Iterator<Item = (i64, i64)> {
        (self.least..).zip(self.merits.iter().copied()).filter(|&(_, merit)| merit != VACANT)
    }

    /// Whether `cells` would be mostly vacant, with no more live states than are here.
    pub fn is_lost_in(&self, cells: usize, slack: usize) -> bool {
        cells > slack && cells / SPARSEST > self.live().count()
    }

    pub fn blank(&mut self, like: &Self, meter: &mut Meter<'_>) -> Fallible {
        (self.least, self.full_from) = (like.least, i64::MAX);
        self.merits.clear();
        meter.pad(&mut self.merits, like.merits.len(), VACANT)
    }

    pub fn copy(&mut self, source: &Self, meter: &mut Meter<'_>) -> Fallible {
        (self.least, self.full_from) = (source.least, source.full_from);
        self.merits.clear();
        meter.extend(&mut self.merits, &source.merits)
    }

    /// How many more cells it would take to hold a state outside the span.
    pub fn distance_to(&self, state: i64) -> usize {
        let gap = usize::try_from(state.abs_diff(self.least)).unwrap_or(usize::MAX);
        if state < self.least { gap } else { (gap - self.merits.len()).saturating_add(1) }
    }

    /// Grows to hold `state`, and half as far again, as its neighbours tend to follow.
    pub fn cover(&mut self, state: i64, meter: &mut Meter<'_>) -> Fallible {
        let (len, missing) = (self.merits.len(), self.distance_to(state));
        let added = missing + len / 2;
        self.full_from = i64::MAX;
        meter.pad(&mut self.merits, len + added, VACANT)?;
        if state < self.least {
            self.merits.rotate_right(added);
            self.least -= added as i64;
        }
        Ok(())
    }

    pub fn place_of_full(&self) -> usize {
        usize::try_from(self.full_from.saturating_sub(self.least).max(0)).unwrap_or(usize::MAX)
    }

    pub fn trim(&mut self) {
        let is_live = |&merit: &i64| merit != VACANT;
        self.merits.truncate(self.merits.iter().rposition(is_live).map_or(0, |last| last + 1));
        let first = self.merits.iter().position(is_live).unwrap_or(0);
        self.merits.drain(..first);
        self.least += first as i64;
        let unsure = &self.merits[..self.place_of_full().min(self.merits.len())];
        self.full_from =
            self.least + unsure.iter().rposition(|&merit| merit == VACANT).map_or(0, |last| last as i64 + 1);
    }
}
