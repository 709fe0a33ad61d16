//! A stored graph as a generator: the winners of a pass, `among`, `generate` and `paths`.

use super::links::{Link, Links};
use super::{Edge, Graph, Node};
use crate::error::Fallible;
use crate::meter::{Meter, bytes_of};
use crate::optima::dag::Dag;

pub struct Network<X> {
    links: Links<X>,
    register_of: Vec<u32>,
    registers: usize,
}

impl<X: Copy> Network<X> {
    pub fn new(dag: &Dag<X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        Self::of_links(Links::of_dag(dag, meter)?, meter)
    }

    /// Going from the root, a layer holds a register from its last use back to itself.
    pub fn of_links(links: Links<X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        const UNUSED: u32 = u32::MAX;
        let (mut register_of, mut free) = (Vec::new(), Vec::new());
        meter.pad(&mut register_of, links.layers() + 1, UNUSED)?;
        let mut count = 2;
        (register_of[0], register_of[links.layers()]) = (0, 1);
        for layer in (1..links.layers() + 1).rev() {
            meter.push(&mut free, register_of[layer])?;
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

impl<X: Copy> Graph for Network<X> {
    type Element = X;

    const HAS_FEW_EDGES: bool = true;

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
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<X>) -> Fallible) -> Fallible {
        for &(from, element) in self.links(node.layer) {
            visit(Edge { from: Node::at(from as usize, 0), element })?;
        }
        Ok(())
    }
}
