//! A set of trees as a shared packed forest: a graph whose arcs each lead to two nodes.
//!
//! The work is done on the [`Shape`], which knows elements only by number, so it is compiled once.

mod count;
mod dot;
mod lists;

pub use lists::{Goal, Odometer, spell};

use super::dag::Dag;
use crate::fault::{Fallible, index};
use crate::meter::{Meter, bytes_of};

/// The node of the empty list. It has no arc.
pub const EMPTY: u32 = 0;
const NO_ELEMENT: u32 = u32::MAX;

/// A list of a node is an arc's element, then a list of its left node, then a list of its right node.
///
/// Invariant: arcs lead to lesser nodes, and the last node is the root. In a result, the root also reaches
/// every node, and every node has a list.
#[derive(Clone)]
pub struct Shape {
    /// Node `n` has `arcs[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    arcs: Vec<Arc>,
    /// Whether each list is turned round once it is spelt, which puts a tree's root last.
    pub is_mirrored: bool,
}

#[derive(Clone, Copy)]
struct Arc {
    element: u32,
    left: u32,
    right: u32,
}

#[derive(Clone)]
pub struct Packed<X> {
    pub shape: Shape,
    pub(super) elements: Vec<X>,
}

impl Shape {
    #[inline]
    pub fn root(&self) -> u32 {
        self.bounds.len() as u32 - 2
    }

    #[inline]
    fn arcs(&self, node: u32) -> &[Arc] {
        &self.arcs[self.bounds[node as usize] as usize..self.bounds[node as usize + 1] as usize]
    }

    /// Puts in order the nodes of a forest that was built from its root down, with arcs that still lead to
    /// another forest's nodes. `places` says which node to be built each of those was, counting from 1.
    pub fn turn_over(&mut self, places: &mut [u32], meter: &mut Meter<'_>) -> Fallible {
        let (root, arcs) = (self.root(), self.arcs.len() as u32);
        places[EMPTY as usize] = root + 1;
        let renumber = |node: u32| root + 1 - places[node as usize];
        meter
            .each(&mut self.arcs, |arc| (arc.left, arc.right) = (renumber(arc.left), renumber(arc.right)))?;
        self.arcs.reverse();
        self.bounds[1..].reverse();
        meter.each(&mut self.bounds[1..], |bound| *bound = arcs - *bound)
    }
}

impl<X: Copy> Packed<X> {
    /// The empty list alone.
    pub fn new() -> Self {
        Self {
            shape: Shape { bounds: vec![0, 0], arcs: Vec::new(), is_mirrored: false },
            elements: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.shape.bounds) + bytes_of(&self.shape.arcs) + bytes_of(&self.elements)
    }

    /// Adds an arc to the node that is being built.
    #[inline]
    pub fn add_arc(&mut self, element: Option<X>, left: u32, right: u32, meter: &mut Meter<'_>) -> Fallible {
        let mut arc = Arc { element: NO_ELEMENT, left, right };
        if let Some(element) = element {
            arc.element = index(self.elements.len())?;
            meter.push(&mut self.elements, element)?;
        }
        meter.push(&mut self.shape.arcs, arc)
    }

    /// Ends that node, and gives its number.
    #[inline]
    pub fn end_node(&mut self, meter: &mut Meter<'_>) -> Fallible<u32> {
        meter.push(&mut self.shape.bounds, index(self.shape.arcs.len())?)?;
        index(self.shape.bounds.len() - 2)
    }

    /// Each arc's element, left node and right node.
    #[inline]
    pub fn arcs(&self, node: u32) -> impl ExactSizeIterator<Item = (Option<X>, u32, u32)> {
        let element = |arc: &Arc| self.elements.get(arc.element as usize).copied();
        self.shape.arcs(node).iter().map(move |arc| (element(arc), arc.left, arc.right))
    }

    /// The elements with these numbers.
    pub(super) fn list(&self, numbers: Vec<u32>) -> Vec<X> {
        let mut list = Vec::with_capacity(numbers.len());
        for &number in &numbers {
            list.push(self.elements[number as usize]);
        }
        list
    }

    pub(super) fn to_dag(&self, meter: &mut Meter<'_>) -> Fallible<Dag<X>> {
        self.shape.to_dag(meter)?.filter_map(|number| Some(self.elements[number as usize]), meter)
    }
}
