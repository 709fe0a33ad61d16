//! The table for a pass with no state: one score for each node, and a mark of the edges that gave it.

use super::{Cell, Patch, Table, Winners, best_of};
use crate::error::{Fallible, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::store::traced::Traced;
use crate::weight::Number;
use std::hint::select_unpredictable;
use std::ops::Range;

/// Set beside a leader that has ties.
const TIED: u32 = 1 << 31;
/// The most edges of one node that are merged between two looks at the limits.
const BATCH: usize = 1024;

/// With no filter, every node that an edge comes from has a score, so `is_live` is never read.
#[derive(Clone, Copy)]
pub struct Register<W> {
    score: W,
    is_live: bool,
}

pub struct OneCell<'s, X, St: Stage<X>> {
    stage: &'s St,
    registers: Vec<Register<St::Score>>,
    /// Where edges are few, bit `e` of a node's byte says that edge `e` is best.
    best_edges: Vec<u8>,
    /// Where they are many, each node has the position of its first best edge, and the rest as `(node, position)`.
    leaders: Vec<u32>,
    ties: Vec<(usize, u32)>,
    batch_ties: Option<Box<[u32; BATCH]>>,
}

impl<'s, X, St: Stage<X>> OneCell<'s, X, St> {
    pub fn new(stage: &'s St) -> Self {
        let (registers, best_edges, leaders, ties) = Default::default();
        Self { stage, registers, best_edges, leaders, ties, batch_ties: None }
    }
}

/// What an edge adds, unless no list takes it.
#[inline(always)]
fn weight<X: Copy, St: Stage<X>>(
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
            let offer = if edge.element.is_some() { source.score.plus(weight)? } else { source.score };
            let is_first = if St::FILTERS { bits == 0 } else { number == 0 };
            offer.comparable(if is_first { offer } else { best })?;
            let (better, worse) = (is_first || offer.beats(best), !is_first && best.beats(offer));
            best = select_unpredictable(better, offer, best);
            bits = bits & u32::from(better).wrapping_sub(1) | u32::from(!worse) << number;
            Ok(())
        },
    )?;
    registers[graph.register(node)] = Register { score: best, is_live: bits != 0 };
    Ok(bits as u8)
}

/// Fills a patch. A function of its own, so that its slices are known not to alias.
#[inline(never)]
fn fill_few<G: Graph, St: Stage<G::Element>>(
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
struct Lead<W> {
    best: Register<W>,
    position: usize,
}

impl<W: Score> Lead<W> {
    const IS_FLOAT: bool = W::SUMS == 1 && matches!(W::NUMBER, Some(Number::Float));
    /// Whether the score of [`NONE`](Self::NONE) beats no other.
    const BEATS_NOTHING: bool = Self::IS_FLOAT || W::RESERVED_IS_WORST && W::SUMS == 1;
    const NONE: Self = Self {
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
fn merge_many<G: Graph, St: Stage<G::Element>>(
    graph: &G,
    stage: &St,
    (node, positions): (Node, Range<usize>),
    lead: &mut Lead<St::Score>,
    registers: &[Register<St::Score>],
    ties: &mut [u32; BATCH],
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
            let (offer, failed) = source.score.flagged_plus(weight);
            if best.beats(offer)
                && (Lead::<St::Score>::BEATS_NOTHING || is_live)
                && (Lead::<St::Score>::IS_FLOAT || !failed)
            {
                return Ok(());
            }
            let offer = source.score.plus(weight)?;
            if is_live && best.ties(offer) {
                (ties[tied % BATCH], tied) = (position as u32, tied + 1);
                return Ok(());
            }
            offer.comparable(if is_live { best } else { offer })?;
            (best, leader, is_live, tied) = (offer, position, true, 0);
            Ok(())
        },
    )?;
    *lead = Lead { best: Register { score: best, is_live }, position: leader };
    Ok(tied)
}

impl<G: Graph, St: Stage<G::Element>> Table<G> for OneCell<'_, G::Element, St> {
    type Score = St::Score;
    type Registers = Vec<Register<St::Score>>;

    const PATCH: usize = 4096;

    fn kind(&self) -> TableKind {
        TableKind::OneCell
    }

    fn widen(&mut self, registers: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.pad(&mut self.registers, registers, Register { score: Score::ZERO, is_live: true })
    }

    fn fill(&mut self, graph: &G, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let Self { stage, registers, best_edges, leaders, ties, batch_ties } = self;
        let nodes = patch.layers.len() * patch.places.len();
        if G::HAS_FEW_EDGES {
            let first = best_edges.len();
            meter.pad(best_edges, first + nodes, 0)?;
            return fill_few(graph, *stage, patch, registers, &mut best_edges[first..]).map(|()| nodes);
        }
        meter.reserve(leaders, nodes)?;
        let batch_ties = batch_ties.get_or_insert_with(|| Box::new([0; BATCH]));
        for layer in patch.layers {
            for node in patch.places.clone().map(|place| Node::at(layer, place)) {
                let (positions, old_ties) = (index(graph.positions(node))? as usize, ties.len());
                let (mut lead, mut done) = (Lead::NONE, 0);
                while done < positions {
                    let batch = done..positions.min(done + BATCH.min(meter.allowance()));
                    let tied =
                        merge_many(graph, *stage, (node, batch.clone()), &mut lead, registers, batch_ties)?;
                    if lead.position >= done {
                        ties.truncate(old_ties);
                    }
                    batch_ties[..tied]
                        .iter()
                        .try_for_each(|&position| meter.push(ties, (leaders.len(), position)))?;
                    meter.spend(batch.len())?;
                    done = batch.end;
                }
                registers[graph.register(node)] = lead.best;
                leaders.push(lead.position as u32 | if ties.len() > old_ties { TIED } else { 0 });
            }
        }
        Ok(nodes)
    }

    fn extends(&self, register: usize, (element, _): (G::Element, usize)) -> bool {
        !St::FILTERS || self.registers[register].is_live && self.stage.admits(element)
    }

    fn winners(&self, register: usize, meter: &mut Meter<'_>) -> Fallible<Vec<Winners<St::Score>>> {
        let Register { score, is_live } = self.registers[register];
        best_of(&mut is_live.then_some((0, score)).into_iter(), meter)
    }

    #[inline(always)]
    fn ways(
        &mut self,
        graph: &G,
        cell: Cell,
        traced: &Traced,
        _: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<G::Element>, u32),
    ) -> Fallible {
        let traced = traced.number::<G>(cell.node);
        if G::HAS_FEW_EDGES {
            let bits = self.best_edges[traced];
            return graph.numbered_edges(
                cell.node,
                #[inline(always)]
                |number, edge| {
                    if bits >> number & 1 != 0 {
                        visit(edge, 0);
                    }
                    Ok(())
                },
            );
        }
        let (leader, mut ties) = (self.leaders[traced], &self.ties[..0]);
        if leader & TIED != 0 {
            ties = &self.ties[self.ties.partition_point(|tie| tie.0 < traced)
                ..self.ties.partition_point(|tie| tie.0 <= traced)];
        }
        let mut wanted = leader & !TIED;
        let positions = wanted as usize..ties.last().map_or(wanted, |tie| tie.1) as usize + 1;
        graph.edges_at(cell.node, positions, |position, edge| {
            if position == wanted as usize {
                wanted = ties.split_off_first().map_or(0, |tie| tie.1);
                visit(edge, 0);
            }
            Ok(())
        })
    }

    #[inline]
    fn coast(
        &self,
        graph: &G,
        node: Node,
        traced: &Traced,
        layers: usize,
        run: &mut Vec<G::Element>,
    ) -> Node {
        if G::WIDTH != Some(2) {
            return node;
        }
        let (_, layers_before) = self.best_edges[..=traced.number::<G>(node)].as_rchunks();
        let straight = layers_before.iter().rev().take(layers).take_while(|&&[_, bits]| bits == 1);
        graph.follow_first_edges(node, straight.count(), run)
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        meter.copy(&self.registers)
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.free(std::mem::replace(&mut self.registers, registers));
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        bytes_of(&self.registers)
    }

    #[inline]
    fn trace_bytes(&self) -> usize {
        self.best_edges.len() + size_of_val(&self.leaders[..]) + size_of_val(&self.ties[..])
    }

    #[inline]
    fn forget(&mut self, _: &mut Meter<'_>) -> Fallible {
        self.best_edges.clear();
        self.leaders.clear();
        self.ties.clear();
        Ok(())
    }
}
