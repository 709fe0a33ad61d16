//! Turns `paths` into an acyclic graph that holds every walk that a pass could want. The tables then
//! solve that as they would any other.
//!
//! Walks with no cycle need only be put in order. Others are searched over nodes and states: all of
//! them if an `always` ends every walk, or else the best first.

mod bellman;
mod dijkstra;
mod fenced;
mod places;
mod product;
mod quest;
mod rivals;
mod scout;
mod space;
mod terrain;
mod tolls;
mod web;

use super::fused::Fused;
use super::guided::is_integral;
use super::solved::Solved;
use crate::bound::cutoff::{CutOff, Prospect, loosen};
use crate::bound::share::Share;
use crate::error::{Fallible, Fault};
use crate::graph::atlas::Atlas;
use crate::graph::links::Links;
use crate::graph::{Edge, Graph, Node};
use crate::input::Direction;
use crate::meter::Meter;
use crate::stage::filter::Trend;
use crate::stage::score::Score;
use crate::want::Want;
use fenced::Fenced;
use product::Product;
use quest::{Gains, Quest};
use terrain::{Course, Terrain};
use tolls::Tolls;
use web::Trimmed;

/// A graph this small is charted before any fold runs, so that none sees a walk that reaches no end.
const SMALL_GRAPH: usize = 1 << 12;

/// The first cut-off lies this part of the bound below it.
const FIRST_GAP: f64 = 1.0 / 512.0;

/// Does nothing to a graph that has no cycles, or that is unrolled already.
pub fn run<G: Graph, St: Fused<G::Element>>(
    graph: &mut G,
    stage: &mut St,
    (want, is_pareto): (Want, bool),
    meter: &mut Meter<'_>,
) -> Fallible {
    unroll(graph, stage, (want, is_pareto), |unrolling, meter| unrolling.exactly(meter), meter)
}

/// The same, and meanwhile keeps in `best` the best walk that it can find, in case a limit is met.
pub fn run_scouting<G: Graph, St: Fused<G::Element>>(
    graph: &mut G,
    stage: &mut St,
    best: &mut Solved<G::Element, St::Score>,
    meter: &mut Meter<'_>,
) -> Fallible {
    unroll(graph, stage, (Want::OneList, false), |unrolling, meter| unrolling.scouting(best, meter), meter)?;
    meter.charge(best.dag.bytes())
}

fn unroll<G: Graph, St: Fused<G::Element>>(
    graph: &mut G,
    stage: &mut St,
    (want, is_pareto): (Want, bool),
    work: impl FnOnce(&mut Unrolling<'_, '_, G::Element, St>, &mut Meter<'_>) -> Fallible<Links<G::Element>>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let search = |atlas: &mut Atlas<'_, G::Element>, direction: Direction, meter: &mut Meter<'_>| {
        let Some(start) = stage.start() else { return Ok(Links::no_lists()) };
        let quest = Quest { want, is_pareto, has_always: St::HAS_ALWAYS, is_in_fold_order: true };
        let mut unrolling =
            Unrolling { atlas, stage, start, quest, is_forward: direction == Direction::LeftToRight };
        work(&mut unrolling, meter)
    };
    graph.unroll(search, meter)
}

struct Unrolling<'u, 'e, X, St: Fused<X>> {
    atlas: &'u mut Atlas<'e, X>,
    stage: &'u mut St,
    start: St::State,
    quest: Quest,
    /// Whether the folds run from the start of a walk.
    is_forward: bool,
}

impl<X: Copy, St: Fused<X>> Unrolling<'_, '_, X, St> {
    fn exactly(&mut self, meter: &mut Meter<'_>) -> Fallible<Links<X>> {
        self.blindly(meter)?.map_or_else(|| self.by_chart(meter), Ok)
    }

    /// Searches from the start, where that can stop before the graph does. The search takes turns
    /// with charting, and gives way if the chart is done first.
    fn blindly(&mut self, meter: &mut Meter<'_>) -> Fallible<Option<Links<X>>> {
        let gains = self.quest.gains_by_type::<St::Score>();
        if gains == Gains::Maybe && !St::HAS_ALWAYS {
            return Ok(None);
        }
        let any_order_will_do = self.has_only_rising_sums(meter)?;
        if !any_order_will_do && !self.is_forward {
            return Ok(None);
        }
        let visits_nodes_once = St::FOLDS == 0 && !matches!(self.quest.want, Want::Top(_));
        let (quest, others) =
            (Quest { is_in_fold_order: self.is_forward, ..self.quest }, meter.held() - self.atlas.bytes());
        let mut effort = if meter.tuning().bound.is_some() { 1 } else { SMALL_GRAPH };
        let mut is_charted = !any_order_will_do && self.explore(SMALL_GRAPH, meter)?;
        while !is_charted {
            let course = Course::Blind { patience: if visits_nodes_once { usize::MAX } else { effort } };
            let fault = match self.search(course, (quest, gains), meter) {
                Ok(links) => return links.mirrored_if(!self.is_forward, meter).map(Some),
                Err(fault @ (Fault::Unsuited | Fault::Overflow)) => fault,
                Err(fault) => return Err(fault),
            };
            meter.settle(others + self.atlas.bytes());
            effort = effort.saturating_mul(4);
            // A sum may have overflowed on a walk that reaches no end, which only a chart can tell.
            is_charted = self.explore(effort, meter)?;
            if !is_charted && fault == Fault::Overflow {
                return Err(fault);
            }
        }
        Ok(None)
    }

    fn by_chart(&mut self, meter: &mut Meter<'_>) -> Fallible<Links<X>> {
        let chart = terrain::chart(self.atlas, &|element| self.stage.admits(element), meter)?;
        if !chart.has_cycle {
            return chart.links(self.atlas, meter)?.mirrored_if(!self.is_forward, meter);
        }
        let mut elements = Vec::new();
        let mut live_elements = chart.live_ways().filter_map(|way| self.atlas.get(way.by).element);
        live_elements
            .try_for_each(|element| meter.push(&mut elements, element).and_then(|()| meter.spend(1)))?;
        drop(live_elements);
        self.stage.survey(&AnyOf(Some(&elements)), meter)?;
        let gains = self.gains_among(&elements, meter)?;
        meter.free(elements);
        let held = meter.held();
        match self.tolls(&chart, gains, meter) {
            Ok(tolls) => return self.search_under_cut_offs((&chart, &tolls), gains, meter),
            Err(Fault::Unsuited) => meter.settle(held),
            Err(fault) => return Err(fault),
        }
        self.search(self.course_over(&chart), (self.quest, gains), meter)
    }

    fn tolls(&self, chart: &Trimmed, gains: Gains, meter: &mut Meter<'_>) -> Fallible<Tolls> {
        let mut limits = Vec::new();
        self.stage.add_limits(&mut limits);
        if limits.is_empty() || St::Score::NUMBER.is_none() || gains == Gains::Maybe || self.quest.is_pareto {
            return Err(Fault::Unsuited);
        }
        let read = |by: u32, addends: &mut [i64]| {
            addends.fill(0);
            let Some(element) = self.atlas.get(by).element else { return Some(0.0) };
            self.stage.read_addends(element, addends)?;
            if St::HAS_HOPE { self.stage.hope(element).worth().map(|worth| 0.0 - worth) } else { Some(0.0) }
        };
        Tolls::new((chart, self.is_forward), &read, &limits, meter)
    }

    fn search_under_cut_offs(
        &mut self,
        (chart, tolls): (&Trimmed, &Tolls),
        gains: Gains,
        meter: &mut Meter<'_>,
    ) -> Fallible<Links<X>> {
        let (stage, mut limits, mut links) = (&*self.stage, Vec::new(), Links::no_lists());
        stage.add_limits(&mut limits);
        let wanted = if let Want::Top(k) = self.quest.want { k } else { 1 };
        let rounding = St::Score::rounding(chart.is_live.len(), 1.0);
        let trial = &mut |cut_off: &mut CutOff, _: u64, meter: &mut Meter<'_>| {
            let course = if self.is_forward { Course::Forward(chart) } else { Course::Backward(chart) };
            let mut terrain = Terrain { atlas: self.atlas, admits: &|element| stage.admits(element), course };
            let (product, totals) = (Product::new(&mut terrain, stage, &self.start), vec![0; limits.len()]);
            let mut fenced = Fenced { product, stage, tolls, cut_off, rounding, totals, arrivals: 0 };
            let walks = self.quest.walks(&mut fenced, gains, meter)?;
            let has_enough = fenced.arrivals >= wanted;
            links = walks.links(self.atlas, meter)?;
            meter.pruned.1 = cut_off.dropped;
            Ok(has_enough.then_some(cut_off.least))
        };
        let bound = -tolls.least_cost();
        let first_gap = if bound.is_finite() { bound.abs() * FIRST_GAP } else { 0.0 };
        let prospect = Prospect { first_gap, ..Prospect::from(bound, is_integral::<St::Score>()) };
        loosen(&prospect, (&mut { Share::ENDLESS }, 0), trial, meter).map(|()| links)
    }

    fn course_over<'c>(&self, chart: &'c Trimmed) -> Course<'c> {
        if self.is_forward { Course::Forward(chart) } else { Course::Backward(chart) }
    }

    fn explore(&mut self, nodes: usize, meter: &mut Meter<'_>) -> Fallible<bool> {
        self.atlas.explore(nodes, &|element| self.stage.admits(element), meter)
    }

    fn search(
        &mut self,
        course: Course<'_>,
        (quest, gains): (Quest, Gains),
        meter: &mut Meter<'_>,
    ) -> Fallible<Links<X>> {
        let stage = &*self.stage;
        let mut terrain = Terrain { atlas: self.atlas, admits: &|element| stage.admits(element), course };
        let walks = quest.walks(&mut Product::new(&mut terrain, stage, &self.start), gains, meter)?;
        walks.links(self.atlas, meter)
    }

    /// Such sums pass or fail a walk alike from either end, and call only functions of the element.
    fn has_only_rising_sums(&mut self, meter: &mut Meter<'_>) -> Fallible<bool> {
        match self.stage.survey(&AnyOf(None), meter) {
            Ok(()) | Err(Fault::Unsuited) => {}
            Err(fault) => return Err(fault),
        }
        let limits = self.stage.only_limits();
        Ok(limits.is_some_and(|limits| limits.iter().all(|limit| limit.trend == Trend::Rising)))
    }

    fn gains_among(&self, elements: &[X], meter: &mut Meter<'_>) -> Fallible<Gains> {
        let by_type = self.quest.gains_by_type::<St::Score>();
        if !St::HAS_HOPE || by_type == Gains::Never {
            return Ok(by_type);
        }
        elements.iter().try_fold(Gains::Never, |gains, &element| {
            meter.spend(1)?;
            match self.quest.gains_of(self.stage.hope(element)) {
                Err(_) if St::HAS_ALWAYS || !St::WEIGHS_ALONE => Ok(Gains::Maybe),
                own => own.map(|own| gains.max(own)),
            }
        })
    }
}

/// Shows a survey which elements there are, or that they are not known.
struct AnyOf<'a, X>(Option<&'a [X]>);

impl<X: Copy> Graph for AnyOf<'_, X> {
    type Element = X;

    fn layers(&self) -> usize {
        1
    }

    fn register(&self, _: Node) -> usize {
        0
    }

    fn registers(&self) -> usize {
        1
    }

    fn edges(&self, _: Node, mut visit: impl FnMut(Edge<X>) -> Fallible) -> Fallible {
        self.0
            .ok_or(Fault::Unsuited)?
            .iter()
            .try_for_each(|&element| visit(Edge::extend(element, Node::ORIGIN)))
    }
}
