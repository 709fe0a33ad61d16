//! Numbers the nodes that a trace covers, in the order that they were filled.

use crate::fault::Fallible;
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use std::ops::Range;

pub struct Traced {
    pub first_layer: usize,
    fixed_width: Option<usize>,
    /// Without that, the number that each layer's place 0 would have. It may wrap round.
    starts: Vec<usize>,
    nodes: usize,
}

impl Traced {
    #[inline]
    pub fn new(fixed_width: Option<usize>) -> Self {
        Self { first_layer: 1, fixed_width, starts: Vec::new(), nodes: 0 }
    }

    pub fn restart(&mut self, first_layer: usize) {
        (self.first_layer, self.nodes) = (first_layer, 0);
        self.starts.clear();
    }

    #[inline]
    pub fn add_layer(&mut self, places: &Range<usize>, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.starts, self.nodes.wrapping_sub(places.start))?;
        self.nodes = self.nodes.wrapping_add(places.len());
        Ok(())
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..])
    }

    /// The node must be in the trace.
    #[inline]
    pub fn number<G: Graph>(&self, node: Node) -> usize {
        let layers = node.layer - self.first_layer;
        G::WIDTH
            .or(self.fixed_width)
            .map_or_else(|| self.starts[layers], |width| layers * width)
            .wrapping_add(node.place)
    }
}
