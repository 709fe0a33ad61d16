//! A stored graph as a generator: the winners of a pass, `among` and `generate`.

use super::{Edge, Graph, Node};
use crate::error::{Fallible, index};
use crate::meter::{Meter, bytes_of};
use crate::optima::dag::Dag;

/// One node to a layer.
pub struct Network<X> {
    /// Layer `l` has `links[bounds[l - 1]..bounds[l]]`.
    bounds: Vec<u32>,
    links: Vec<(u32, Option<X>)>,
    register_of: Vec<u32>,
    registers: usize,
}

impl<X: Copy> Network<X> {
    pub fn new(dag: &Dag<X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut network =
            Self { bounds: Vec::new(), links: Vec::new(), register_of: Vec::new(), registers: 1 };
        meter.push(&mut network.bounds, 0)?;
        let (mut layer_of, mut heads) = (Vec::new(), Vec::new());
        meter.pad(&mut layer_of, dag.forks(), 0)?;
        for fork in (0..dag.forks()).rev() {
            for arc in dag.arcs(fork) {
                let mut from = dag.target(arc).map_or(0, |target| layer_of[target]);
                let run = dag.run(arc);
                for &element in run.iter().skip(1).rev() {
                    from = network.add_layer(&[(from, Some(element))], meter)?;
                }
                meter.push(&mut heads, (from, run.first().copied()))?;
            }
            layer_of[fork] = network.add_layer(&heads, meter)?;
            heads.clear();
        }
        meter.free(layer_of);
        network.assign_registers(meter)?;
        Ok(network)
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.bounds) + bytes_of(&self.links) + bytes_of(&self.register_of)
    }

    fn add_layer(&mut self, links: &[(u32, Option<X>)], meter: &mut Meter<'_>) -> Fallible<u32> {
        meter.spend(1 + links.len())?;
        meter.reserve(&mut self.links, links.len())?;
        self.links.extend_from_slice(links);
        meter.push(&mut self.bounds, index(self.links.len())?)?;
        index(self.layers())
    }

    #[inline]
    pub fn links(&self, layer: usize) -> &[(u32, Option<X>)] {
        &self.links[self.bounds[layer - 1] as usize..self.bounds[layer] as usize]
    }

    /// Going from the root, a layer holds a register from its last use back to itself.
    fn assign_registers(&mut self, meter: &mut Meter<'_>) -> Fallible {
        const UNUSED: u32 = u32::MAX;
        let (mut register_of, mut free) = (Vec::new(), Vec::new());
        meter.pad(&mut register_of, self.layers() + 1, UNUSED)?;
        let mut count = 2;
        (register_of[0], register_of[self.layers()]) = (0, 1);
        for layer in (1..=self.layers()).rev() {
            meter.push(&mut free, register_of[layer])?;
            for &(from, _) in self.links(layer) {
                if register_of[from as usize] == UNUSED {
                    register_of[from as usize] = free.pop().unwrap_or(count);
                    count = count.max(register_of[from as usize] + 1);
                }
                meter.spend(1)?;
            }
        }
        meter.free(free);
        (self.register_of, self.registers) = (register_of, count as usize);
        Ok(())
    }
}

impl<X: Copy> Graph for Network<X> {
    type Element = X;

    fn layers(&self) -> usize {
        self.bounds.len() - 1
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
