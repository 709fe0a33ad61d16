//! The atlas, as a search sees it from one end or the other.

use super::space::{Space, Step};
use super::web::{Trimmed, Web};
use crate::error::{Fallible, Fault};
use crate::graph::atlas::{Admits, Atlas, FIRST_OWN, GOAL, SOURCE};
use crate::meter::Meter;

pub enum Course<'c> {
    /// From the start, into the unknown. It gives up after so many visits to nodes.
    Blind { patience: usize },
    /// From the start, over the live part of the whole graph.
    Forward(&'c Trimmed),
    /// From the ends, so that the atlas's goal is the source.
    Backward(&'c Trimmed),
}

pub struct Terrain<'t, 'e, X> {
    pub atlas: &'t mut Atlas<'e, X>,
    pub admits: Admits<'t, X>,
    pub course: Course<'t>,
}

/// The whole graph, which must be finite.
pub fn chart<X: Copy>(
    atlas: &mut Atlas<'_, X>,
    admits: Admits<'_, X>,
    meter: &mut Meter<'_>,
) -> Fallible<Trimmed> {
    let mut terrain = Terrain { atlas, admits, course: Course::Blind { patience: usize::MAX } };
    Web::whole(&mut terrain, |_, _| Ok(()), meter)?.trim(meter)
}

/// A step's weight is its element.
impl<X: Copy> Space<Option<X>> for Terrain<'_, '_, X> {
    #[inline(never)]
    fn steps(&mut self, node: u32, steps: &mut Vec<Step<Option<X>>>, meter: &mut Meter<'_>) -> Fallible {
        steps.clear();
        let is_live = match &mut self.course {
            Course::Blind { patience } => {
                *patience = patience.checked_sub(1).ok_or(Fault::Unsuited)?;
                None
            }
            Course::Forward(chart) => Some(&chart.is_live),
            Course::Backward(chart) => {
                for way in chart.web.ways_into(from_other_end(node)) {
                    let weight = self.atlas.get(way.by).element;
                    meter.push(steps, Step { to: from_other_end(way.from), by: way.by, weight })?;
                }
                return meter.spend(1 + steps.len());
            }
        };
        for by in self.atlas.moves_from(node, self.admits, meter)? {
            let next = self.atlas.get(by);
            if is_live.is_none_or(|is_live| is_live[next.to as usize]) {
                meter.push(steps, Step { to: next.to, by, weight: next.element })?;
            }
        }
        meter.spend(1 + steps.len())
    }
}

#[inline]
pub fn from_other_end(node: u32) -> u32 {
    if node < FIRST_OWN { SOURCE + GOAL - node } else { node }
}
