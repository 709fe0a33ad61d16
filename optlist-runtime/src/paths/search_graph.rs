//! The steps that a search has kept, each filed under the place that it enters.

use super::space::{Space, Step};
use crate::fault::{Fallible, Fault, index};
use crate::graph::links::Links;
use crate::graph::moves::{GOAL, SOURCE};
use crate::meter::{Meter, bytes_of};
use std::iter::successors;

const NO_EDGE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct InEdge {
    pub from: u32,
    pub by: u32,
    /// The edge into the same place that was added before this one.
    earlier: u32,
}

/// Invariant: the source leads to every place that an edge comes from.
#[derive(Default)]
pub struct SearchGraph {
    latest: Vec<u32>,
    predecessors: Vec<InEdge>,
    /// The edges whose weight is not zero, yet was rounded away. They are in order.
    absorbed: Vec<u32>,
}

/// A search graph, and which of its places are live: on some walk from the source to the goal.
pub struct Trimmed {
    pub graph: SearchGraph,
    pub is_live: Vec<bool>,
    pub has_cycle: bool,
    /// The live places. Without a cycle, each comes after all that lead to it.
    order: Vec<u32>,
}

impl SearchGraph {
    /// Every step that the source leads to.
    pub fn whole<W: Copy>(
        space: &mut dyn Space<W>,
        mut inspect: impl FnMut(Step<W>, &mut Meter<'_>) -> Fallible,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut graph, mut steps, mut met, mut done) =
            (Self::default(), Vec::new(), meter.copy(&[SOURCE])?, 0);
        while let Some(&place) = met.get(done) {
            space.steps(place, &mut steps, meter)?;
            for &step in &steps {
                inspect(step, meter)?;
                if step.to != GOAL && graph.edges_into(step.to).next().is_none() {
                    meter.push(&mut met, step.to)?;
                }
                graph.add(place, step.by, step.to, meter)?;
            }
            done += 1;
            meter.note_live(met.len());
        }
        meter.free(met);
        meter.free(steps);
        Ok(graph)
    }

    #[inline]
    pub fn add(&mut self, from: u32, by: u32, to: u32, meter: &mut Meter<'_>) -> Fallible {
        let latest = meter.entry(&mut self.latest, to as usize, NO_EDGE)?;
        let earlier = std::mem::replace(latest, index(self.predecessors.len())?);
        meter.push(&mut self.predecessors, InEdge { from, by, earlier })
    }

    #[inline]
    pub fn edges_into(&self, place: u32) -> impl Iterator<Item = InEdge> {
        let edge = |number: u32| self.predecessors.get(number as usize).copied();
        successors(self.latest.get(place as usize).copied().and_then(edge), move |later| edge(later.earlier))
    }

    /// Says that the last edge added has a weight, which its sum is too large to show.
    pub fn note_absorbed(&mut self, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.absorbed, self.predecessors.len() as u32 - 1)
    }

    /// A cycle that is free only by rounding is left out.
    pub fn trim(self, meter: &mut Meter<'_>) -> Fallible<Trimmed> {
        let trimmed = self.search_back(meter)?;
        if !trimmed.has_cycle || trimmed.graph.absorbed.is_empty() {
            return Ok(trimmed);
        }
        let graph = trimmed.graph.with_fewest_absorbed(meter)?;
        meter.release(trimmed.bytes());
        graph.search_back(meter)
    }

    /// The edges of the walks that reach each place with the fewest absorbed steps. No cycle of them has any.
    fn with_fewest_absorbed(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut graph = Self::default();
        let mut steps = meter.filled(self.predecessors.len(), (SOURCE, 0_u32))?;
        let mut fewest = meter.filled(self.latest.len(), u32::MAX)?;
        for (to, &latest) in (0..).zip(&self.latest) {
            let numbers =
                successors(Some(latest), |&edge| Some(self.predecessors.get(edge as usize)?.earlier));
            meter.each(numbers.take_while(|&edge| edge != NO_EDGE), |edge| steps[edge as usize].0 = to)?;
        }
        meter.each(&self.absorbed, |&edge| steps[edge as usize].1 = 1)?;
        fewest[SOURCE as usize] = 0;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            meter.each(self.predecessors.iter().zip(&steps), |(edge, &(to, absorbed))| {
                let count = fewest[edge.from as usize].saturating_add(absorbed);
                has_changed |= count < fewest[to as usize];
                fewest[to as usize] = count.min(fewest[to as usize]);
            })?;
        }
        for (edge, &(to, absorbed)) in self.predecessors.iter().zip(&steps) {
            if to == GOAL || fewest[edge.from as usize].saturating_add(absorbed) == fewest[to as usize] {
                graph.add(edge.from, edge.by, to, meter)?;
            }
        }
        meter.free(steps);
        meter.free(fewest);
        Ok(graph)
    }

    /// Searches depth first, back from the goal.
    fn search_back(mut self, meter: &mut Meter<'_>) -> Fallible<Trimmed> {
        meter.pad(&mut self.latest, GOAL as usize + 1, NO_EDGE)?;
        let (mut order, mut has_cycle) = (Vec::new(), false);
        let mut is_live = meter.filled(self.latest.len(), false)?;
        let mut is_open = meter.filled(self.latest.len(), false)?;
        let mut open = meter.copy(&[(GOAL, self.latest[GOAL as usize])])?;
        is_live[GOAL as usize] = true;
        while let Some((place, next_edge)) = open.last_mut() {
            meter.spend(1)?;
            let Some(&InEdge { from, earlier, .. }) = self.predecessors.get(*next_edge as usize) else {
                is_open[*place as usize] = false;
                meter.push(&mut order, *place)?;
                open.pop();
                continue;
            };
            *next_edge = earlier;
            has_cycle |= is_open[from as usize];
            if !is_live[from as usize] {
                (is_live[from as usize], is_open[from as usize]) = (true, true);
                meter.push(&mut open, (from, self.latest[from as usize]))?;
            }
        }
        meter.free(open);
        meter.free(is_open);
        Ok(Trimmed { graph: self, is_live, has_cycle, order })
    }
}

impl Trimmed {
    pub fn bytes(&self) -> usize {
        bytes_of(&self.graph.latest)
            + bytes_of(&self.graph.predecessors)
            + bytes_of(&self.is_live)
            + bytes_of(&self.order)
    }

    pub fn live_edges(&self) -> impl Iterator<Item = InEdge> {
        self.order.iter().flat_map(|&place| self.graph.edges_into(place))
    }

    /// The walks, with the step that enters the goal at the head of each.
    pub fn links(&self, meter: &mut Meter<'_>) -> Fallible<Links> {
        if self.has_cycle {
            return Err(Fault::Cycle);
        }
        if !self.is_live[SOURCE as usize] {
            return Ok(Links::no_lists());
        }
        let mut links = Links::with_room(self.order.len(), self.order.len(), meter)?;
        let (mut layer_of, mut heads) = (meter.filled(self.is_live.len(), 0)?, Vec::new());
        for &place in self.order.iter().filter(|&&place| place != SOURCE) {
            for edge in self.graph.edges_into(place) {
                meter.push(&mut heads, (layer_of[edge.from as usize], edge.by))?;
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
