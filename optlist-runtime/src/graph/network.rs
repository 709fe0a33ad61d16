//! A stored graph as a generator: the winners of a pass, `among`, `generate` and `paths`.

use super::links::Links;
use super::{Edge, Graph, Node};
use crate::fault::Fallible;
use crate::meter::{Meter, bytes_of};
use crate::optima::dag::Dag;

/// `NARROW` says that no layer has more than [`MOST_LINKS`](super::links::MOST_LINKS).
pub struct Network<X, const NARROW: bool = true> {
    links: Links,
    elements: Vec<X>,
    register_of: Vec<u32>,
    registers: usize,
}

impl<X: Copy, const NARROW: bool> Network<X, NARROW> {
    pub fn new(links: Links, elements: Vec<X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (register_of, registers) = links.registers(meter)?;
        Ok(Self { links, elements, register_of, registers })
    }

    pub fn of_dag(dag: Dag<X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (outline, elements) = dag.into_parts();
        Self::new(Links::of_dag(&outline, meter)?, elements, meter)
    }

    pub fn bytes(&self) -> usize {
        self.links.bytes() + bytes_of(&self.elements) + bytes_of(&self.register_of)
    }
}

impl<X: Copy, const NARROW: bool> Graph for Network<X, NARROW> {
    type Element = X;

    const HAS_FEW_EDGES: bool = NARROW;

    fn layers(&self) -> usize {
        self.links.layers()
    }

    #[inline(always)]
    fn register(&self, node: Node) -> usize {
        self.register_of[node.layer] as usize
    }

    fn registers(&self) -> usize {
        self.registers
    }

    #[inline(always)]
    fn positions(&self, node: Node) -> usize {
        self.links.of(node.layer).len()
    }

    #[inline(always)]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<X>) -> Fallible) -> Fallible {
        for &(from, element) in self.links.of(node.layer) {
            let element = self.elements.get(element as usize).copied();
            visit(Edge { from: Node::at(from as usize, 0), element })?;
        }
        Ok(())
    }
}
