//! Finds the best of the edges into a node.

use crate::fault::Fallible;
use crate::graph::{Graph, Node};
use crate::stage::Stage;

use crate::stage::score::Score;
use crate::table::Patch;
use std::hint::select_unpredictable;
use std::ops::Range;

/// The most edges of one node that are merged between two looks at the limits.
pub const BATCH: usize = 1024;

/// With no filter, every node that an edge comes from has a score, so `is_live` is never read.
#[derive(Clone, Copy)]
pub struct Register<W> {
    pub score: W,
    pub is_live: bool,
}

impl<W: Score> Register<W> {
    pub const DEAD: Self = Self { score: W::ZERO, is_live: false };
}

/// What an edge adds, unless no list takes it.
#[inline(always)]
pub fn weight<X: Copy, St: Stage<X>>(
    stage: &St,
    source: Register<St::Score>,
    element: Option<X>,
) -> Option<St::Score> {
    match element {
        _ if St::FILTERS && !source.is_live => None,
        Some(element) if !stage.admits(element) => None,
        Some(element) => Some(stage.weigh(element)),
        None => Some(Score::ZERO),
    }
}

#[inline(always)]
fn merge_few<G: Graph, St: Stage<G::Element>>(
    (graph, stage): (&G, &St),
    node: Node,
    registers: &mut [Register<St::Score>],
) -> Fallible<u8> {
    let (mut best, mut bits) = (St::Score::ZERO, 0_u32);
    graph.numbered_edges(
        node,
        #[inline(always)]
        |number, edge| {
            let source = registers[graph.register(edge.from)];
            let Some(weight) = weight(stage, source, edge.element) else { return Ok(()) };
            let candidate = if edge.element.is_some() { source.score.plus(weight)? } else { source.score };
            let is_first = if St::FILTERS { bits == 0 } else { number == 0 };
            candidate.comparable(if is_first { candidate } else { best })?;
            let (better, worse) = (is_first || candidate.beats(best), !is_first && best.beats(candidate));
            best = select_unpredictable(better, candidate, best);
            bits = bits & u32::from(better).wrapping_sub(1) | u32::from(!worse) << number;
            Ok(())
        },
    )?;
    registers[graph.register(node)] = Register { score: best, is_live: bits != 0 };
    Ok(bits as u8)
}

/// Fills a patch. A function of its own, so that its slices are known not to alias.
#[inline(never)]
pub fn fill_few<G: Graph, St: Stage<G::Element>>(
    graph: &G,
    stage: &St,
    patch: Patch,
    registers: &mut [Register<St::Score>],
    best_edges: &mut [u8],
) -> Fallible {
    // Layers of two nodes are spelt out, on a copy of the registers that can stay in the processor's own.
    if const { matches!(G::WIDTH, Some(2)) }
        && patch.layers.start > 1
        && let Ok(mut copy) = <[Register<St::Score>; 3]>::try_from(&*registers)
    {
        for (layer, bits) in patch.layers.zip(best_edges.as_chunks_mut().0) {
            *bits = [
                merge_few((graph, stage), Node::at(layer, 0), &mut copy)?,
                merge_few((graph, stage), Node::at(layer, 1), &mut copy)?,
            ];
        }
        registers.copy_from_slice(&copy);
        return Ok(());
    }
    let mut done = 0;
    for layer in patch.layers {
        for place in G::WIDTH.map_or(patch.places.clone(), |width| 0..width) {
            best_edges[done] = merge_few((graph, stage), Node::at(layer, place), registers)?;
            done += 1;
        }
    }
    Ok(())
}

/// The best of a node's edges so far.
#[derive(Clone, Copy)]
pub struct Lead<W> {
    pub best: Register<W>,
    pub position: usize,
}

impl<W: Score> Lead<W> {
    /// Whether the score of [`NONE`](Self::NONE) beats no other.
    const BEATS_NOTHING: bool = W::IS_ONE_FLOAT || W::RESERVED_IS_WORST && W::SUMS == 1;
    pub const NONE: Self = Self {
        best: Register {
            score: if let Some(reserved) = W::RESERVED { reserved } else { W::ZERO },
            is_live: false,
        },
        position: 0,
    };
}

/// Goes on through some of a node's edges. Gives how many `ties` it wrote, all of them since the lead
/// last changed.
#[inline(never)]
pub fn merge_many<G: Graph, St: Stage<G::Element>>(
    graph: &G,
    stage: &St,
    (node, positions): (Node, Range<usize>),
    lead: &mut Lead<St::Score>,
    registers: &[Register<St::Score>],
    ties: &mut [u32],
) -> Fallible<usize> {
    let (Lead { best: Register { score: mut best, mut is_live }, position: mut leader }, mut tied) =
        (*lead, 0);
    graph.edges_at(
        node,
        positions,
        #[inline(always)]
        |position, edge| {
            let source = registers[graph.register(edge.from)];
            let Some(weight) = weight(stage, source, edge.element) else { return Ok(()) };
            // A float sum that fails is NaN, which nothing beats.
            let (candidate, failed) = source.score.flagged_plus(weight);
            if best.beats(candidate)
                && (Lead::<St::Score>::BEATS_NOTHING || is_live)
                && (St::Score::IS_ONE_FLOAT || !failed)
            {
                return Ok(());
            }
            let candidate = source.score.plus(weight)?;
            if is_live && best.ties(candidate) {
                (ties[tied], tied) = (position as u32, tied + 1);
                return Ok(());
            }
            candidate.comparable(if is_live { best } else { candidate })?;
            (best, leader, is_live, tied) = (candidate, position, true, 0);
            Ok(())
        },
    )?;
    *lead = Lead { best: Register { score: best, is_live }, position: leader };
    Ok(tied)
}
