//! Drops a walk if a better one has reached its node in a state that dominates its own.

use super::space::Space;
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::stage::score::Score;

/// Only so many of a node's latest labels are tried, for each that it takes to shut a walk out.
const MOST_TRIED: usize = 256;

/// Labels must come best first.
pub struct Rivals<W> {
    /// By group, each label's place and score.
    labels: Vec<Vec<(u32, W)>>,
    /// How many rivals shut a walk out, and whether they may only tie it.
    needed: usize,
    may_tie: bool,
}

impl<W: Score> Rivals<W> {
    pub fn new(needed: usize, may_tie: bool) -> Self {
        Self { labels: Vec::new(), needed, may_tie }
    }

    pub fn shut_out(
        &self,
        space: &dyn Space<W>,
        (place, score): (u32, W),
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        let Some(labels) = space.group(place).and_then(|group| self.labels.get(group as usize)) else {
            return Ok(false);
        };
        let mut needed = self.needed;
        for &(rival, own) in labels.iter().rev().take(MOST_TRIED.saturating_mul(needed)) {
            meter.spend(1)?;
            needed -= usize::from((self.may_tie || own.beats(score)) && space.dominates(rival, place));
            if needed == 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The place of a group's latest label, if one rival is enough.
    pub fn latest(&self, group: u32) -> Option<u32> {
        self.labels.get(group as usize)?.last().filter(|_| self.needed == 1).map(|&(place, _)| place)
    }

    pub fn add(&mut self, space: &dyn Space<W>, (place, score): (u32, W), meter: &mut Meter<'_>) -> Fallible {
        let Some(group) = space.group(place) else { return Ok(()) };
        meter.pad(&mut self.labels, group as usize + 1, Vec::new())?;
        let labels = &mut self.labels[group as usize];
        // An older label that this one dominates could shut out no more than what ties this one.
        while labels.pop_if(|older| self.needed == 1 && space.dominates(place, older.0)).is_some() {}
        meter.push(labels, (place, score))
    }

    pub fn free(mut self, meter: &mut Meter<'_>) {
        self.labels.drain(..).for_each(|labels| meter.free(labels));
        meter.free(self.labels);
    }
}
