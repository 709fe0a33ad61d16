//! Turns `paths` into an acyclic graph that holds every walk that a pass could want. The tables then
//! solve that as they would any other.
//!
//! Walks with no cycle need only be put in order. Others are searched over nodes and states: all of
//! them if an `always` ends every walk, or else the best first.

mod acyclic;
mod bellman;
mod dijkstra;
mod dominance;
pub mod goal;
mod places;
pub mod product;
pub mod search_graph;
pub mod space;
pub mod view;

use crate::fault::{Fallible, Fault};
use crate::graph::Graph;
use crate::graph::explored::ExploredGraph;
use crate::graph::links::Links;
use crate::graph::moves::GOAL;
use crate::input::Direction;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::want::Want;
use acyclic::Topological;
use goal::{Gains, Goal};
use product::Product;
use search_graph::Trimmed;
use view::{Scope, View};

/// A graph this small is explored before any fold runs, so that none sees a walk that reaches no end.
const SMALL_GRAPH: usize = 1 << 12;

/// A node of a graph with no cycle is far cheaper than one of a search, so it is given this many for each.
const ACYCLIC_SHARE: usize = 128;

/// A quicker search of a whole graph that has cycles, which may refuse.
pub type Shortcut<'l, X, St> =
    fn(&mut Unrolling<'_, '_, X, St>, &Trimmed, Gains, &mut Meter<'l>) -> Fallible<Links>;

/// Does nothing to a graph that has no cycles, or that is unrolled already.
pub fn unroll<'l, G: Graph, St: Stage<G::Element>>(
    graph: &mut G,
    stage: &mut St,
    (want, is_pareto): (Want, bool),
    work: impl FnOnce(&mut Unrolling<'_, '_, G::Element, St>, &mut Meter<'l>) -> Fallible<Links>,
    meter: &mut Meter<'l>,
) -> Fallible {
    let search =
        |explored: &mut ExploredGraph<'_, G::Element>, direction: Direction, meter: &mut Meter<'l>| {
            let Some(start) = stage.start() else { return Ok(Links::no_lists()) };
            if const { St::FILTERS } {
                explored.moves.retain(&|element| stage.admits(element), meter)?;
            }
            let goal = Goal { want, is_pareto, has_always: St::HAS_ALWAYS, is_in_fold_order: true };
            let mut unrolling =
                Unrolling { explored, stage, start, goal, is_forward: direction == Direction::LeftToRight };
            work(&mut unrolling, meter)
        };
    graph.unroll(search, meter)
}

pub struct Unrolling<'u, 'e, X, St: Stage<X>> {
    pub explored: &'u mut ExploredGraph<'e, X>,
    pub stage: &'u mut St,
    pub start: St::State,
    pub goal: Goal,
    /// Whether the folds run from the start of a walk.
    pub is_forward: bool,
}

impl<X: Copy, St: Stage<X>> Unrolling<'_, '_, X, St> {
    pub fn exactly<'l>(&mut self, shortcut: Shortcut<'l, X, St>, meter: &mut Meter<'l>) -> Fallible<Links> {
        self.blindly(meter)?.map_or_else(|| self.over_whole_graph(shortcut, meter), Ok)
    }

    /// Searches from the start, where that can stop before the graph does. The search takes turns
    /// with exploring, and gives way if that is done first.
    fn blindly(&mut self, meter: &mut Meter<'_>) -> Fallible<Option<Links>> {
        let gains = self.goal.gains_by_type::<St::Score>();
        if gains == Gains::Maybe && !St::HAS_ALWAYS {
            return Ok(None);
        }
        let any_order_will_do = self.has_only_rising_sums();
        if !any_order_will_do && !self.is_forward {
            return Ok(None);
        }
        let visits_nodes_once = St::FOLDS == 0 && !matches!(self.goal.want, Want::Top(_));
        let (goal, others) =
            (Goal { is_in_fold_order: self.is_forward, ..self.goal }, meter.held() - self.explored.bytes());
        let mut effort = if meter.tuning().bound.is_some() { 1 } else { SMALL_GRAPH };
        let (mut may_be_acyclic, mut lookout) = (visits_nodes_once, effort * 4);
        let mut is_explored = !any_order_will_do && self.explore(SMALL_GRAPH, meter)?;
        while !is_explored {
            let scope = Scope::Blind {
                budget: if may_be_acyclic || !visits_nodes_once { effort } else { usize::MAX },
            };
            let fault = match self.search(scope, (goal, gains), meter) {
                Ok(links) => return links.mirrored_if(!self.is_forward, meter).map(Some),
                Err(fault @ (Fault::Refused(_) | Fault::Overflow)) => fault,
                Err(fault) => return Err(fault),
            };
            meter.settle(others + self.explored.bytes());
            effort = effort.saturating_mul(4);
            // A sum may have overflowed on a walk that reaches no end, which only the whole graph can tell.
            if visits_nodes_once && fault != Fault::Overflow {
                (is_explored, may_be_acyclic) =
                    self.explore_acyclic(&mut lookout, effort.saturating_mul(ACYCLIC_SHARE), meter)?;
                continue;
            }
            is_explored = self.explore(effort, meter)?;
            if !is_explored && fault == Fault::Overflow {
                return Err(fault);
            }
        }
        Ok(None)
    }

    /// Explores while the graph has no cycle, and has not gone far past its first end. Says whether it is all explored, and
    /// whether to go on later. `lookout` is the number of nodes at which to look next.
    fn explore_acyclic(
        &mut self,
        lookout: &mut usize,
        nodes: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible<(bool, bool)> {
        while *lookout <= nodes {
            let had_end = self.explored.moves.adjacency.targets.contains(&GOAL);
            if self.explore(*lookout, meter)? {
                return Ok((true, false));
            }
            if had_end || self.explored.bytes() > meter.spare() / 8 {
                return Ok((false, false));
            }
            // Most graphs with cycles show one early.
            if *lookout <= 4 * SMALL_GRAPH {
                let Some(order) = Topological::of(self.explored, meter)? else { return Ok((false, false)) };
                order.free(meter);
            }
            *lookout *= 2;
        }
        Ok((false, true))
    }

    /// `None` if the graph has a cycle.
    fn in_order(&mut self, meter: &mut Meter<'_>) -> Fallible<Option<Links>> {
        self.explore(usize::MAX, meter)?;
        let (explored, held) = (&*self.explored.moves, meter.held());
        let Some(order) = Topological::of(self.explored, meter)? else { return Ok(None) };
        meter.count_cells(explored.adjacency.nodes());
        let wants_best = !self.goal.is_pareto && !matches!(self.goal.want, Want::Top(_));
        let best = match const { St::FOLDS == 0 && St::Score::SUMS > 0 } && wants_best {
            true => order.best_links(explored, (&*self.stage, self.is_forward), meter)?,
            false => None,
        };
        let links = best.map_or_else(|| order.links(&explored.adjacency, None, meter), Ok)?;
        meter.settle(held + links.bytes());
        links.mirrored_if(self.is_forward, meter).map(Some)
    }

    fn over_whole_graph<'l>(
        &mut self,
        shortcut: Shortcut<'l, X, St>,
        meter: &mut Meter<'l>,
    ) -> Fallible<Links> {
        if let Some(links) = self.in_order(meter)? {
            return Ok(links);
        }
        let whole = view::whole(self.explored, Some(&|element| self.stage.admits(element)), meter)?;
        if !whole.has_cycle {
            return whole.links(meter)?.mirrored_if(!self.is_forward, meter);
        }
        let (gains, held) = (self.survey(&whole, meter)?, meter.held());
        match shortcut(self, &whole, gains, meter) {
            Err(Fault::Refused(_)) => meter.settle(held),
            outcome => return outcome,
        }
        self.search(self.scope_over(&whole), (self.goal, gains), meter)
    }

    pub fn scope_over<'c>(&self, whole: &'c Trimmed) -> Scope<'c> {
        if self.is_forward { Scope::Forward(whole) } else { Scope::Backward(whole) }
    }

    fn explore(&mut self, nodes: usize, meter: &mut Meter<'_>) -> Fallible<bool> {
        let admits = |element| self.stage.admits(element);
        self.explored.explore(nodes, St::FILTERS.then_some(&admits), meter)
    }

    fn search(
        &mut self,
        scope: Scope<'_>,
        (goal, gains): (Goal, Gains),
        meter: &mut Meter<'_>,
    ) -> Fallible<Links> {
        let stage = &*self.stage;
        let admits = |element| stage.admits(element);
        let mut view = View { explored: self.explored, admits: Some(&admits), scope };
        let walks = goal.walks(&mut Product::new(&mut view, stage, &self.start), gains, meter)?;
        walks.links(meter)
    }

    /// Such sums pass or fail a walk alike from either end, and call only functions of the element.
    pub fn has_only_rising_sums(&self) -> bool {
        self.stage.only_limits().is_some_and(|limits| limits.iter().all(|limit| !limit.trend.may_fall))
    }

    /// Shows the stage the element of every live step, and finds whether any improves the score.
    fn survey(&mut self, whole: &Trimmed, meter: &mut Meter<'_>) -> Fallible<Gains> {
        let (by_type, observes) = (self.goal.gains_by_type::<St::Score>(), self.stage.begin_survey(false));
        let weighs = St::HAS_BEST_CASE && by_type != Gains::Never;
        let mut gains = if weighs { Gains::Never } else { by_type };
        for element in whole
            .live_edges()
            .filter_map(|edge| self.explored.moves.get(edge.by).element)
            .take_while(|_| observes || weighs)
        {
            meter.spend(1)?;
            if observes {
                self.stage.observe(element);
            }
            if weighs {
                gains = match self.goal.gains_of(self.stage.best_case(element)) {
                    Err(_) if St::HAS_ALWAYS || !St::WEIGHS_ALONE => Gains::Maybe,
                    own => gains.max(own?),
                };
            }
        }
        Ok(gains)
    }
}
