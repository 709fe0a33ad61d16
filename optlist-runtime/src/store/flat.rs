//! A generator and its stage as plain numbers: for each edge, what it adds to each sum and its weight.
//!
//! Code that reads a spec this way is compiled once for all specs with the same elements and score.

use crate::error::{Fallible, Fault, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::sums::Sums;
use std::ops::Range;

/// The register of an edge that comes from its own node.
pub const OWN_NODE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Move<W> {
    pub register: u32,
    pub weight: W,
}

/// The edges into one node.
pub struct Moves<W> {
    /// Both are kept longer than they need be, so that filling them makes no call.
    all: Vec<Move<W>>,
    addends: Vec<i64>,
    len: usize,
    sums: usize,
}

impl<W: Score> Moves<W> {
    pub fn new(sums: usize) -> Self {
        Self { all: Vec::new(), addends: Vec::new(), len: 0, sums }
    }

    #[inline(always)]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Move<W>, &[i64])> + DoubleEndedIterator {
        self.among(0..self.len)
    }

    #[inline(always)]
    pub fn among(
        &self,
        numbers: Range<usize>,
    ) -> impl ExactSizeIterator<Item = (Move<W>, &[i64])> + DoubleEndedIterator {
        let (sums, addends) = (self.sums, &self.addends[numbers.start * self.sums..]);
        self.all[numbers]
            .iter()
            .enumerate()
            .map(move |(number, &edge)| (edge, &addends[number * sums..][..sums]))
    }

    #[cold]
    fn grow(&mut self, len: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.pad(&mut self.all, index(len)? as usize, Move { register: 0, weight: Score::ZERO })?;
        meter.pad(&mut self.addends, len.checked_mul(self.sums).ok_or(Fault::TooLarge)?, 0)
    }
}

/// Edges that the stage does not admit are left out.
pub trait Source<X, W> {
    fn layers(&self) -> usize;

    fn width(&self, layer: usize) -> usize;

    fn register(&self, node: Node) -> usize;

    fn registers(&self) -> usize;

    fn edges(&self, node: Node, visit: &mut dyn FnMut(Edge<X>) -> Fallible) -> Fallible;

    fn read_moves(&self, node: Node, moves: &mut Moves<W>, meter: &mut Meter<'_>) -> Fallible;

    /// Writes what an edge adds to each sum. Unsuited if that does not fit.
    fn read_addends(&self, element: Option<X>, addends: &mut [i64]) -> Fallible;

    fn weigh(&self, element: Option<X>) -> W;
}

/// The graph must have opened all its layers, and the stage must weigh alone.
impl<G: Graph, St: Sums<G::Element>> Source<G::Element, St::Score> for (&G, &St) {
    fn layers(&self) -> usize {
        self.0.layers()
    }

    fn width(&self, layer: usize) -> usize {
        self.0.width(layer)
    }

    fn register(&self, node: Node) -> usize {
        self.0.register(node)
    }

    fn registers(&self) -> usize {
        self.0.registers()
    }

    fn edges(&self, node: Node, visit: &mut dyn FnMut(Edge<G::Element>) -> Fallible) -> Fallible {
        self.0.edges(
            node,
            |edge| if edge.element.is_none_or(|x| self.1.admits(x)) { visit(edge) } else { Ok(()) },
        )
    }

    fn read_moves(&self, node: Node, moves: &mut Moves<St::Score>, meter: &mut Meter<'_>) -> Fallible {
        let (positions, mut done) = (self.0.positions(node), 0);
        if moves.all.len() < positions {
            moves.grow(positions, meter)?;
        }
        moves.len = 0;
        while done < positions {
            let (batch, Moves { all, addends, len, sums }) =
                (done..positions.min(done + meter.allowance()), &mut *moves);
            *len += read_moves(
                self.0,
                self.1,
                (node, batch.clone(), *sums),
                &mut all[*len..],
                &mut addends[*len * *sums..],
            )?;
            meter.spend(batch.len())?;
            done = batch.end;
        }
        Ok(())
    }

    #[inline(always)]
    fn read_addends(&self, element: Option<G::Element>, addends: &mut [i64]) -> Fallible {
        let Some(element) = element else {
            addends.fill(0);
            return Ok(());
        };
        self.1.read_addends(element, addends).ok_or(Fault::Unsuited)
    }

    #[inline(always)]
    fn weigh(&self, element: Option<G::Element>) -> St::Score {
        match element {
            Some(element) => self.1.weigh(element),
            None => Score::ZERO,
        }
    }
}

/// A function of its own, so that its arguments are known not to alias.
#[inline(never)]
fn read_moves<G: Graph, St: Sums<G::Element>>(
    graph: &G,
    stage: &St,
    (node, positions, sums): (Node, Range<usize>, usize),
    moves: &mut [Move<St::Score>],
    addends: &mut [i64],
) -> Fallible<usize> {
    let mut len = 0;
    graph.edges_at(
        node,
        positions,
        #[inline(always)]
        |_, Edge { from, element }| {
            if element.is_some_and(|element| !stage.admits(element)) {
                return Ok(());
            }
            let register = if G::REPEATS && from == node { OWN_NODE } else { graph.register(from) as u32 };
            moves[len] = Move { register, weight: (graph, stage).weigh(element) };
            len += 1;
            (graph, stage).read_addends(element, &mut addends[(len - 1) * sums..][..sums])
        },
    )?;
    Ok(len)
}

pub struct Flat<'f, X, W>(pub &'f dyn Source<X, W>);

impl<X: Copy, W> Graph for Flat<'_, X, W> {
    type Element = X;

    const WIDTH: Option<usize> = None;

    fn layers(&self) -> usize {
        self.0.layers()
    }

    fn width(&self, layer: usize) -> usize {
        self.0.width(layer)
    }

    fn register(&self, node: Node) -> usize {
        self.0.register(node)
    }

    fn registers(&self) -> usize {
        self.0.registers()
    }

    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<X>) -> Fallible) -> Fallible {
        self.0.edges(node, &mut visit)
    }
}
