//! The walks of a graph that has no cycle. Its nodes need only be put in order.

use crate::fault::{Fallible, Fault};
use crate::graph::explored::ExploredGraph;
use crate::graph::links::Links;
use crate::graph::moves::{Adjacency, GOAL, Move, Moves, SOURCE};
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::Score;

/// The nodes met so far, each before all that its moves lead to.
pub struct Topological(Vec<u32>);

impl Topological {
    /// `None` if the moves known so far make a cycle.
    pub fn of<X: Copy>(graph: &ExploredGraph<'_, X>, meter: &mut Meter<'_>) -> Fallible<Option<Self>> {
        match graph.evident_order(meter)? {
            Some(order) => Ok(Some(Self(order))),
            None => Self::by_kahn(&graph.moves.adjacency, meter),
        }
    }

    fn by_kahn(graph: &Adjacency, meter: &mut Meter<'_>) -> Fallible<Option<Self>> {
        let nodes = graph.nodes();
        let (mut waiting, mut order) = (meter.filled(nodes, 0_u32)?, meter.with_capacity(nodes)?);
        for targets in graph.targets.chunks(1024) {
            targets.iter().for_each(|&to| waiting[to as usize] += 1);
            meter.spend(targets.len() / 16)?;
        }
        order.extend([SOURCE, GOAL].into_iter().filter(|&node| waiting[node as usize] == 0));
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            let moves = graph.numbers(node);
            meter.spend(1 + moves.len() / 16)?;
            for &to in &graph.targets[moves.start as usize..moves.end as usize] {
                waiting[to as usize] -= 1;
                if waiting[to as usize] == 0 {
                    order.push(to);
                }
            }
            done += 1;
        }
        meter.free(waiting);
        if order.len() < nodes {
            meter.free(order);
            return Ok(None);
        }
        Ok(Some(Self(order)))
    }

    pub fn free(self, meter: &mut Meter<'_>) {
        meter.free(self.0);
    }

    /// The walks that pass only these nodes, by moves that are kept, each with its first move at the head.
    pub fn links(
        &self,
        graph: &Adjacency,
        keeps: Option<&dyn Fn(u32, u32) -> bool>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Links> {
        const DEAD: u32 = u32::MAX;
        let (mut links, mut heads) = (Links::with_room(0, 0, meter)?, Vec::new());
        let mut layer_of = meter.filled(graph.nodes(), DEAD)?;
        layer_of[GOAL as usize] = 0;
        for &node in self.0.iter().rev() {
            let moves = graph.numbers(node);
            meter.spend(1 + moves.len() / 16)?;
            for by in moves {
                let layer = layer_of[graph.targets[by as usize] as usize];
                if layer != DEAD && keeps.is_none_or(|keeps| keeps(node, by)) {
                    meter.push(&mut heads, (layer, by))?;
                }
            }
            if !heads.is_empty() {
                layer_of[node as usize] = links.add(&heads, meter)?;
                heads.clear();
            }
        }
        let is_dead = layer_of[SOURCE as usize] == DEAD;
        meter.free(layer_of);
        meter.free(heads);
        Ok(if is_dead { Links::no_lists() } else { links })
    }

    /// The same for only the best walks, under a stage that has no state. Sums are added in the order of the folds.
    /// `None` if a sum fails or is boundless, which the tables must then judge.
    pub fn best_links<X: Copy, St: Stage<X>>(
        &self,
        graph: &Moves<X>,
        (stage, is_forward): (&St, bool),
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<Links>> {
        // For each node, the best score of a fold that reaches it.
        let (held, mut best) = (meter.held(), Vec::new());
        // Gives the node that a fold comes from, and the one that it goes to.
        let ends = |from: u32, to: u32| {
            if is_forward { (from as usize, to as usize) } else { (to as usize, from as usize) }
        };
        meter.pad(&mut best, self.0.len(), None)?;
        best[ends(SOURCE, GOAL).0] = Some(St::Score::ZERO);
        let relaxed = (0..self.0.len()).try_for_each(|done| {
            let node = self.0[if is_forward { done } else { self.0.len() - 1 - done }];
            let mut own = best[node as usize];
            if !is_forward {
                graph.for_each(
                    node,
                    #[inline(always)]
                    |Move { to, element }| offer(stage, &mut own, best[to as usize], element),
                )?;
                best[node as usize] = own;
            } else if own.is_some() {
                graph.for_each(
                    node,
                    #[inline(always)]
                    |Move { to, element }| offer(stage, &mut best[to as usize], own, element),
                )?;
            }
            meter.spend(1 + graph.adjacency.numbers(node).len())
        });
        match relaxed {
            Err(Fault::Overflow | Fault::NotANumber) => {
                meter.settle(held);
                return Ok(None);
            }
            relaxed => relaxed?,
        }
        let is_tight = |from: u32, Move { to, element }: Move<X>| {
            let (source, target) = ends(from, to);
            best[source].zip(best[target]).is_some_and(|(source, target)| {
                extend(stage, source, element).is_ok_and(|score| score.ties(target))
            })
        };
        // Only the nodes that tight moves reach from the start are of use.
        let (mut is_wanted, mut wanted) = (meter.filled(self.0.len(), false)?, Vec::new());
        is_wanted[SOURCE as usize] = true;
        for &node in &self.0 {
            if is_wanted[node as usize] {
                meter.push(&mut wanted, node)?;
                graph.for_each(
                    node,
                    #[inline(always)]
                    |next| {
                        is_wanted[next.to as usize] |= is_tight(node, next);
                        Ok(())
                    },
                )?;
                meter.spend(1 + graph.adjacency.numbers(node).len())?;
            }
        }
        Self(wanted).links(&graph.adjacency, Some(&|from, by| is_tight(from, graph.get(by))), meter).map(Some)
    }
}

#[inline(always)]
fn extend<X: Copy, St: Stage<X>>(stage: &St, score: St::Score, element: Option<X>) -> Fallible<St::Score> {
    element.map_or(Ok(score), |element| score.plus(stage.weigh(element)))
}

/// Keeps the better of what is held and what the move brings from its source.
#[inline(always)]
fn offer<X: Copy, St: Stage<X>>(
    stage: &St,
    held: &mut Option<St::Score>,
    source: Option<St::Score>,
    element: Option<X>,
) -> Fallible {
    let Some(source) = source else { return Ok(()) };
    let score = extend(stage, source, element)?;
    let rival = held.unwrap_or(score);
    score.comparable(rival)?;
    *held = Some(std::hint::select_unpredictable(score.beats(rival), score, rival));
    if score.is_boundless() { Err(Fault::Overflow) } else { Ok(()) }
}
