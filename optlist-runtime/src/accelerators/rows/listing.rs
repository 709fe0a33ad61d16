//! The edges into some nodes, as numbers.

use super::model::OWN_NODE;
use crate::fault::{Fallible, Fault, index};
use crate::graph::Node;
use crate::meter::Meter;
use crate::table::Patch;
use std::ops::Range;

/// No node is begun after so many edges, nor are more listed between two looks at the limits.
pub const BATCH: usize = 256;
/// A node with few edges is listed whole, whatever the budget.
const FEW_EDGES: usize = 8;

pub trait ListEdges {
    /// Goes on through so many positions. The lists have room for them.
    fn list_some(&mut self, nodes: (&mut Nodes, usize), edges: &mut Edges, meter: &mut Meter<'_>)
    -> Fallible;
}

/// The nodes of a patch that are still to list.
pub struct Nodes {
    pub next: Node,
    /// How far that one is listed.
    pub position: usize,
    places: Range<usize>,
    end_layer: usize,
}

impl Nodes {
    pub fn of(patch: Patch) -> Self {
        Self { next: patch.node(), position: 0, places: patch.places, end_layer: patch.layers.end }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.next.layer == self.end_layer
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        let Node { layer, place } = self.next;
        self.position = 0;
        self.next = if place + 1 < self.places.end {
            Node::at(layer, place + 1)
        } else {
            Node::at(layer + 1, self.places.start)
        };
    }
}

#[derive(Clone, Copy, Default)]
pub struct Listed {
    pub register: u32,
    pub position: u32,
    pub is_from_origin: bool,
}

#[derive(Clone, Copy)]
pub struct ListedNode {
    pub register: u32,
    /// Whether its lists gain no more elements.
    pub is_complete: bool,
    /// Where its edges end.
    pub end: u32,
}

/// The edges that the stage admits.
#[derive(Default)]
pub struct Edges {
    pub nodes: Vec<ListedNode>,
    /// Both are kept longer than they need be, so that filling them makes no call.
    pub listed: Vec<Listed>,
    pub addends: Vec<i64>,
    pub len: usize,
    pub sums: usize,
}

impl Edges {
    pub fn new(sums: usize) -> Self {
        Self { sums, ..Self::default() }
    }

    /// Lists one or more of the nodes, in place of those before.
    #[inline]
    pub fn list(&mut self, model: &mut dyn ListEdges, nodes: &mut Nodes, meter: &mut Meter<'_>) -> Fallible {
        self.nodes.clear();
        self.len = 0;
        loop {
            let (before, budget) = (self.len, meter.allowance().min(BATCH));
            if self.listed.len() < before + budget + FEW_EDGES {
                self.grow(before + budget + FEW_EDGES, meter)?;
            }
            model.list_some((nodes, budget), self, meter)?;
            meter.spend(if nodes.is_empty() { 1 + self.len - before } else { budget })?;
            if nodes.position == 0 {
                return Ok(());
            }
        }
    }

    #[inline]
    pub fn list_one(&mut self, model: &mut dyn ListEdges, node: Node, meter: &mut Meter<'_>) -> Fallible {
        let patch = Patch { layers: node.layer..node.layer + 1, places: node.place..node.place + 1 };
        self.list(model, &mut Nodes::of(patch), meter)
    }

    /// Only its last edge may come from a node itself.
    #[inline(always)]
    pub fn has_loop(&self) -> bool {
        self.listed[..self.len].last().is_some_and(|edge| edge.register == OWN_NODE)
    }

    /// The only node listed.
    #[inline(always)]
    pub fn node(&self) -> ListedNode {
        self.nodes[0]
    }

    #[inline(always)]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Listed, &[i64])> {
        self.listed[..self.len]
            .iter()
            .enumerate()
            .map(|(number, &edge)| (edge, &self.addends[number * self.sums..][..self.sums]))
    }

    #[cold]
    fn grow(&mut self, len: usize, meter: &mut Meter<'_>) -> Fallible {
        meter.pad(&mut self.listed, index(len)? as usize, Listed::default())?;
        meter.pad(&mut self.addends, len.checked_mul(self.sums).ok_or(Fault::TooLarge)?, 0)
    }
}
