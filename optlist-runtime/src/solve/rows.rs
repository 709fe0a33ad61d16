//! Solves a pass whose states are all sums. It starts sparse, since few totals are often live, and
//! starts again with a vector row once they would fill one.

use super::copies::Reachable;
use super::fused::Fused;
use super::pass::Pass;
use super::runners_up;
use super::solved::{Outcome, Solved};
use super::traceback::best_lists;
use crate::error::{Fallible, Fault};
use crate::graph::multisets::Copies;
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::sums::SumLimit;
use crate::stats::TableKind;
use crate::store::flat::{Flat, Source};
use crate::store::kernel::{Backend, Lane};
use crate::store::maybe::Bare;
use crate::table::Patience;
use crate::table::row::layout::{Layout, MOST_CELLS};
use crate::table::row::marked::Marked;
use crate::table::row::scored::Scored;
use crate::table::row::survey::Survey;
use crate::want::Want;
use crate::weight::Number;

/// What a state of a sparse table costs, in lanes of a vector row.
const LANES_PER_HASHED_STATE: usize = 32;
const LANES_PER_RANKED_STATE: usize = 256;
/// A shorter row keeps its scores, and is not worth a survey or a sparse start.
const SHORT_ROW: usize = 256;
const LONG_ROW: u128 = 1 << 16;
/// With so few cells and edges, numbered states take less work for each node.
const TINY_ROW: (usize, usize) = (16, 4);
/// With more edges into a node, marks take more room than scores.
const MOST_MARKED_EDGES: usize = 24;

struct Row {
    layout: Layout,
    survey: Option<Survey>,
    edges: usize,
}

pub fn solve<G: Graph, St: Fused<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
) -> Outcome<G, St> {
    let (tuning, limits) = (pass.meter.tuning(), pass.stage.only_limits().ok_or(Fault::Unsuited)?);
    let row = pass.attempt(|pass| {
        open_all(pass, &limits, true)?;
        Row::plan(&Flat(&(&*pass.graph, pass.stage)), &limits, pass.meter)
    })?;
    pass.graph.reset();
    let totals =
        limits.iter().fold(1_u128, |totals, limit| totals.saturating_mul(limit.size().saturating_add(1)));
    let is_long = totals.min(row.as_ref().map_or(u128::MAX, |row| row.layout.cost() as u128)) > LONG_ROW;
    if const { St::Score::SUMS == 1 }
        && (tuning.forces(TableKind::Ranked) || tuning.table.is_none() && is_long)
        && pass.dominance().is_some()
    {
        let patience = row
            .as_ref()
            .filter(|_| tuning.table.is_none())
            .map_or(Patience::ENDLESS, |row| row.patience(LANES_PER_RANKED_STATE));
        if let Some(solved) = pass.attempt(|pass| pass.ranked(patience))? {
            return Ok(solved);
        }
    }
    let row = row.filter(|_| tuning.allows(TableKind::VectorRow)).ok_or(Fault::Unsuited)?;
    if !tuning.forces(TableKind::VectorRow) {
        if row.layout.cells <= TINY_ROW.0 && row.edges <= TINY_ROW.1 && !G::REPEATS {
            return Err(Fault::Unsuited);
        }
        if row.layout.cells > SHORT_ROW
            && let Some(solved) = pass.attempt(|pass| pass.sparse(row.patience(LANES_PER_HASHED_STATE)))?
        {
            return Ok(solved);
        }
    }
    open_all(pass, &limits, true)?;
    row.sweep::<_, _, TOP>(&(&*pass.graph, pass.stage), pass.want, pass.meter)
}

/// The limits on the sums leave room for only so many copies of an element. `loops` allows one edge from a
/// node to itself in their place.
pub fn open_all<G: Graph, St: Fused<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    limits: &[SumLimit],
    loops: bool,
) -> Fallible {
    if const { !G::REPEATS } {
        return Ok(());
    }
    let (stage, mut totals, mut addends) = (pass.stage, Reachable::new(limits), vec![0; limits.len()]);
    let copies = |element: G::Element, most: usize| match stage.admits(element) {
        false => Some(Copies::UpTo(0)),
        true => stage.read_addends(element, &mut addends).and_then(|()| totals.add(&addends, most, loops)),
    };
    pass.graph.open_all(copies, pass.meter)
}

impl Row {
    fn plan<X: Copy, W: Score>(
        graph: &Flat<'_, X, W>,
        limits: &[SumLimit],
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (most_cells, edges) = (MOST_CELLS / graph.registers(), typical_edges(graph, meter)?);
        let tails: Vec<(i128, i128)> = limits.iter().map(SumLimit::tails).collect();
        if let Some(layout) = Layout::new(limits, &tails, most_cells.min(SHORT_ROW))
            .filter(|_| meter.tuning().marks != Some(true))
        {
            return Ok(Self { layout, survey: None, edges });
        }
        let survey = Survey::new(graph, limits, meter)?;
        let layout = Layout::new(limits, &survey.ranges, most_cells).ok_or(Fault::Unsuited)?;
        Ok(Self { layout, survey: Some(survey), edges })
    }

    /// A sparse table may cost as much as a row at one node, and half as much in all.
    fn patience(&self, lanes_per_state: usize) -> Patience {
        let live_states = self.layout.cost() / lanes_per_state;
        Patience {
            live_states,
            cells: self
                .survey
                .as_ref()
                .map_or(0, |survey| survey.nodes.saturating_mul(live_states as u64) / 2),
        }
    }

    fn sweep<X: Copy, W: Score, const TOP: bool>(
        &self,
        source: &dyn Source<X, W>,
        want: Want,
        meter: &mut Meter<'_>,
    ) -> Fallible<Solved<X, W>> {
        let (tuning, graph, layout) = (meter.tuning(), &mut Flat(source), &self.layout);
        let (backend, largest) = (
            Backend::under(tuning),
            self.survey.as_ref().map_or(f64::INFINITY, |survey| survey.largest_weight),
        );
        let marks = tuning.marks.unwrap_or(layout.cells > SHORT_ROW && self.edges <= MOST_MARKED_EDGES)
            && !matches!(want, Want::Top(_));
        if const { W::SUMS == 1 && matches!(W::NUMBER, Some(Number::Float)) } {
            if const { size_of::<W>() == size_of::<f32>() } {
                if marks && largest < f32::LARGEST.into() {
                    return best_lists(graph, Marked::<W, f32>::new(layout, backend), want, meter);
                }
            } else if marks && largest < f64::LARGEST {
                return best_lists(graph, Marked::<W, f64>::new(layout, backend), want, meter);
            }
        } else if const { W::SUMS <= 1 && W::IS_TOTAL } && marks {
            if largest < i32::LARGEST.into() && !tuning.wide_lanes {
                return best_lists(graph, Marked::<W, i32>::new(layout, backend), want, meter);
            }
            // The margin is for the rounding in `largest`.
            if largest < 0.99 * i64::LARGEST as f64 {
                return best_lists(graph, Marked::<W, i64>::new(layout, backend), want, meter);
            }
        }
        if const { W::RESERVED.is_some() } {
            runners_up::or_best_lists::<_, _, TOP>(
                graph,
                Scored::<Bare<W>>::new(layout, backend),
                want,
                meter,
            )
        } else {
            runners_up::or_best_lists::<_, _, TOP>(
                graph,
                Scored::<Option<W>>::new(layout, backend),
                want,
                meter,
            )
        }
    }
}

/// The most edges into the first node of the middle layer, or of the last.
fn typical_edges(graph: &impl Graph, meter: &mut Meter<'_>) -> Fallible<usize> {
    let mut most = 0;
    for layer in
        [graph.layers() / 2, graph.layers()].into_iter().filter(|&layer| layer > 0 && graph.width(layer) > 0)
    {
        graph.numbered_edges(Node::at(layer, 0), |number, _| {
            most = most.max(number + 1);
            meter.spend(1)
        })?;
    }
    Ok(most)
}
