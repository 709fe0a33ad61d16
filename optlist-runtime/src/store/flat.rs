//! A generator and its stage as plain numbers: for each edge, what it adds to each sum and its weight.
//!
//! Code that reads a spec this way is compiled once for all specs with the same elements and score.

use crate::error::{Fallible, Fault, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::sums::Sums;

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
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Move<W>, &[i64])> {
        let sums = self.sums;
        self.all[..self.len]
            .iter()
            .enumerate()
            .map(move |(number, &edge)| (edge, &self.addends[number * sums..][..sums]))
    }

    #[cold]
    fn grow(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let len = index(2 * self.all.len() + 4)? as usize;
        meter.pad(&mut self.all, len, Move { register: 0, weight: Score::ZERO })?;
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
        read_moves(self.0, self.1, node, moves, meter)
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
    node: Node,
    moves: &mut Moves<St::Score>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let (mut len, sums) = (0, moves.sums);
    graph.edges(
        node,
        #[inline(always)]
        |Edge { from, element }| {
            meter.spend(1)?;
            if element.is_some_and(|element| !stage.admits(element)) {
                return Ok(());
            }
            if len == moves.all.len() {
                moves.grow(meter)?;
            }
            let register = if G::REPEATS && from == node { OWN_NODE } else { graph.register(from) as u32 };
            moves.all[len] = Move { register, weight: (graph, stage).weigh(element) };
            len += 1;
            (graph, stage).read_addends(element, &mut moves.addends[(len - 1) * sums..][..sums])
        },
    )?;
    moves.len = len;
    Ok(())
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
