//! A stored graph as a generator: the winners of a pass, `among`, `generate` and `paths`.

use super::links::{Link, Links};
use super::{Edge, Graph, Node};
use crate::fault::Fallible;
use crate::meter::{Meter, bytes_of};
use crate::optima::dag::Dag;

/// `NARROW` says that no layer has more than [`MOST_LINKS`](super::links::MOST_LINKS).
pub struct Network<X, const NARROW: bool = true> {
    links: Links<X>,
    register_of: Vec<u32>,
    registers: usize,
}

impl<X: Copy, const NARROW: bool> Network<X, NARROW> {
    pub fn new(dag: &Dag<X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        Self::of_links(Links::of_dag(dag, meter)?, meter)
    }

    /// Going from the root, a layer holds a register from its last use back to itself.
    pub fn of_links(links: Links<X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        const UNUSED: u32 = u32::MAX;
        /// For a layer that no other comes from.
        const SCRAP: u32 = 1;
        let (mut register_of, mut free) = (Vec::new(), Vec::new());
        meter.pad(&mut register_of, links.layers() + 1, UNUSED)?;
        let mut count = 3;
        (register_of[0], register_of[links.layers()]) = (0, 2);
        for layer in (1..links.layers() + 1).rev() {
            match register_of[layer] {
                UNUSED => register_of[layer] = SCRAP,
                register => meter.push(&mut free, register)?,
            }
            for &(from, _) in links.of(layer) {
                if register_of[from as usize] == UNUSED {
                    register_of[from as usize] = free.pop().unwrap_or(count);
                    count = count.max(register_of[from as usize] + 1);
                }
            }
            meter.spend(1)?;
        }
        meter.free(free);
        Ok(Self { links, register_of, registers: count as usize })
    }

    pub fn bytes(&self) -> usize {
        self.links.bytes() + bytes_of(&self.register_of)
    }

    #[inline]
    pub fn links(&self, layer: usize) -> &[Link<X>] {
        self.links.of(layer)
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
        self.links(node.layer).len()
    }

    #[inline(always)]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<X>) -> Fallible) -> Fallible {
        for &(from, element) in self.links(node.layer) {
            visit(Edge { from: Node::at(from as usize, 0), element })?;
        }
        Ok(())
    }
}
