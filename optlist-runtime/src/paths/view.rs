//! The explored graph, as a search sees it from one end or the other.

use super::search_graph::{SearchGraph, Trimmed};
use super::space::{Space, Step};
use crate::fault::{Fallible, Reason};
use crate::graph::explored::{Admits, ExploredGraph};
use crate::graph::moves::{FIRST_OWN, GOAL, SOURCE};
use crate::meter::Meter;

#[derive(Clone, Copy)]
pub enum Scope<'c> {
    /// From the start, into the unknown. It gives up after so many visits to nodes.
    Blind { budget: usize },
    /// From the start, over the live part of the whole graph.
    Forward(&'c Trimmed),
    /// From the ends, so that the explored graph's goal is the source.
    Backward(&'c Trimmed),
}

pub struct View<'t, 'e, X> {
    pub explored: &'t mut ExploredGraph<'e, X>,
    pub admits: Admits<'t, X>,
    pub scope: Scope<'t>,
}

/// The whole graph, which must be finite.
pub fn whole<X: Copy>(
    explored: &mut ExploredGraph<'_, X>,
    admits: Admits<'_, X>,
    meter: &mut Meter<'_>,
) -> Fallible<Trimmed> {
    let mut view = View { explored, admits, scope: Scope::Blind { budget: usize::MAX } };
    SearchGraph::whole(&mut view, |_, _| Ok(()), meter)?.trim(meter)
}

/// A step's weight is its element.
impl<X: Copy> Space<Option<X>> for View<'_, '_, X> {
    #[inline(never)]
    fn steps(&mut self, node: u32, steps: &mut Vec<Step<Option<X>>>, meter: &mut Meter<'_>) -> Fallible {
        steps.clear();
        let is_live = match &mut self.scope {
            Scope::Blind { budget } => {
                *budget = budget.checked_sub(1).ok_or(Reason::OverBudget)?;
                None
            }
            Scope::Forward(whole) => Some(&whole.is_live),
            Scope::Backward(whole) => {
                for edge in whole.graph.edges_into(from_other_end(node)) {
                    let weight = self.explored.moves.get(edge.by).element;
                    meter.push(steps, Step { to: from_other_end(edge.from), by: edge.by, weight })?;
                }
                return meter.spend(1 + steps.len());
            }
        };
        for by in self.explored.moves_from(node, self.admits, meter)? {
            let next = self.explored.moves.get(by);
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
