//! The steps that a search has kept, each filed under the place that it enters.

use super::space::{Space, Step};
use crate::error::{Fallible, Fault, index};
use crate::graph::atlas::{Atlas, GOAL, SOURCE};
use crate::graph::links::Links;
use crate::meter::{Meter, bytes_of};
use std::iter::successors;

const NO_WAY: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Way {
    pub from: u32,
    pub by: u32,
    /// The way into the same place that was added before this one.
    earlier: u32,
}

/// Invariant: the source leads to every place that a way comes from.
#[derive(Default)]
pub struct Web {
    latest: Vec<u32>,
    ways: Vec<Way>,
}

/// A web, and which of its places are live: on some walk from the source to the goal.
pub struct Trimmed {
    pub web: Web,
    pub is_live: Vec<bool>,
    pub has_cycle: bool,
    /// The live places. Without a cycle, each comes after all that lead to it.
    order: Vec<u32>,
}

impl Web {
    /// Every step that the source leads to.
    pub fn whole<W: Copy>(
        space: &mut dyn Space<W>,
        mut inspect: impl FnMut(Step<W>, &mut Meter<'_>) -> Fallible,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut web, mut steps, mut met, mut done) =
            (Self::default(), Vec::new(), meter.copy(&[SOURCE])?, 0);
        while let Some(&place) = met.get(done) {
            space.steps(place, &mut steps, meter)?;
            for &step in &steps {
                inspect(step, meter)?;
                if step.to != GOAL && web.ways_into(step.to).next().is_none() {
                    meter.push(&mut met, step.to)?;
                }
                web.add(place, step.by, step.to, meter)?;
            }
            done += 1;
        }
        meter.free(met);
        meter.free(steps);
        Ok(web)
    }

    #[inline]
    pub fn add(&mut self, from: u32, by: u32, to: u32, meter: &mut Meter<'_>) -> Fallible {
        let latest = meter.entry(&mut self.latest, to as usize, NO_WAY)?;
        let earlier = std::mem::replace(latest, index(self.ways.len())?);
        meter.push(&mut self.ways, Way { from, by, earlier })
    }

    #[inline]
    pub fn ways_into(&self, place: u32) -> impl Iterator<Item = Way> {
        let way = |number: u32| self.ways.get(number as usize).copied();
        successors(self.latest.get(place as usize).copied().and_then(way), move |later| way(later.earlier))
    }

    /// Searches depth first, back from the goal.
    pub fn trim(mut self, meter: &mut Meter<'_>) -> Fallible<Trimmed> {
        meter.pad(&mut self.latest, GOAL as usize + 1, NO_WAY)?;
        let (mut is_live, mut is_open, mut order, mut has_cycle) =
            (Vec::new(), Vec::new(), Vec::new(), false);
        meter.pad(&mut is_live, self.latest.len(), false)?;
        meter.pad(&mut is_open, self.latest.len(), false)?;
        let mut open = meter.copy(&[(GOAL, self.latest[GOAL as usize])])?;
        is_live[GOAL as usize] = true;
        while let Some((place, next_way)) = open.last_mut() {
            meter.spend(1)?;
            let Some(&Way { from, earlier, .. }) = self.ways.get(*next_way as usize) else {
                is_open[*place as usize] = false;
                meter.push(&mut order, *place)?;
                open.pop();
                continue;
            };
            *next_way = earlier;
            has_cycle |= is_open[from as usize];
            if !is_live[from as usize] {
                (is_live[from as usize], is_open[from as usize]) = (true, true);
                meter.push(&mut open, (from, self.latest[from as usize]))?;
            }
        }
        meter.free(open);
        meter.free(is_open);
        Ok(Trimmed { web: self, is_live, has_cycle, order })
    }
}

impl Trimmed {
    pub fn bytes(&self) -> usize {
        bytes_of(&self.web.latest)
            + bytes_of(&self.web.ways)
            + bytes_of(&self.is_live)
            + bytes_of(&self.order)
    }

    pub fn live_ways(&self) -> impl Iterator<Item = Way> {
        self.order.iter().flat_map(|&place| self.web.ways_into(place))
    }

    /// The walks, with the step that enters the goal at the head of each.
    pub fn links<X: Copy>(&self, atlas: &Atlas<'_, X>, meter: &mut Meter<'_>) -> Fallible<Links<X>> {
        if self.has_cycle {
            return Err(Fault::Cycle);
        }
        if !self.is_live[SOURCE as usize] {
            return Ok(Links::no_lists());
        }
        let mut links = Links::with_room(self.order.len(), self.order.len(), meter)?;
        let (mut layer_of, mut heads) = (Vec::new(), Vec::new());
        meter.pad(&mut layer_of, self.is_live.len(), 0)?;
        for &place in self.order.iter().filter(|&&place| place != SOURCE) {
            for way in self.web.ways_into(place) {
                meter.push(&mut heads, (layer_of[way.from as usize], atlas.get(way.by).element))?;
            }
            heads.reverse();
            layer_of[place as usize] = links.add(&heads, meter)?;
            heads.clear();
        }
        meter.free(layer_of);
        meter.free(heads);
        Ok(links)
    }
}
