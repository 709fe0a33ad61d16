//! A set of lists as a shared graph.

use crate::meter::bytes_of;
use std::ops::Range;

/// Each path from fork 0 to the end is one list. An arc carries a whole run of elements, so a
/// single list costs little more than a `Vec`.
///
/// Invariants: arcs lead to later forks, every fork is reached, and only fork 0 may have no arc.
#[derive(Clone)]
pub struct Dag<X> {
    /// For each fork after fork 0.
    pub(super) first_arcs: Vec<u32>,
    pub(super) arcs: Vec<Arc>,
    /// The runs, in the order of their arcs.
    pub(super) elements: Vec<X>,
}

/// A graph without its elements, so that work on it is compiled once.
pub type Outline = Dag<()>;

impl Outline {
    pub fn spelt_by<X>(self, elements: Vec<X>) -> Dag<X> {
        Dag { first_arcs: self.first_arcs, arcs: self.arcs, elements }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub run_end: u32,
    pub target: u32,
}

pub(super) const END: u32 = u32::MAX;

impl<X> Dag<X> {
    pub fn empty() -> Self {
        Self { first_arcs: Vec::new(), arcs: Vec::new(), elements: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.arcs.is_empty()
    }

    /// Whether it holds more than one list.
    pub fn has_forks(&self) -> bool {
        self.arcs.len() > self.forks()
    }

    pub fn forks(&self) -> usize {
        self.first_arcs.len() + 1
    }

    #[inline]
    pub fn arcs(&self, fork: usize) -> Range<usize> {
        let start = fork.checked_sub(1).map_or(0, |later| self.first_arcs[later] as usize);
        start..self.first_arcs.get(fork).map_or(self.arcs.len(), |&next| next as usize)
    }

    /// The fork that `arc` leads to, or `None` where lists end.
    #[inline]
    pub fn target(&self, arc: usize) -> Option<usize> {
        let target = self.arcs[arc].target;
        (target != END).then_some(target as usize)
    }

    /// Where the arc's run lies in [`elements`](Self::elements).
    #[inline]
    pub fn span(&self, arc: usize) -> Range<usize> {
        let start = arc.checked_sub(1).map_or(0, |before| self.arcs[before].run_end);
        start as usize..self.arcs[arc].run_end as usize
    }

    #[inline]
    pub fn run(&self, arc: usize) -> &[X] {
        &self.elements[self.span(arc)]
    }

    pub fn elements(&self) -> &[X] {
        &self.elements
    }

    pub fn into_parts(self) -> (Outline, Vec<X>) {
        let Self { first_arcs, arcs, elements } = self;
        (Dag { first_arcs, arcs, elements: Vec::new() }, elements)
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.first_arcs) + bytes_of(&self.arcs) + bytes_of(&self.elements)
    }

    /// Folds the graph from the end back, and gives each fork's value. `None` stands for the end.
    pub fn measure<T: Copy>(&self, zero: T, add: impl Fn(T, Option<T>) -> T) -> Vec<T> {
        let mut values = vec![zero; self.forks()];
        for fork in (0..self.forks()).rev() {
            let targets = self.arcs(fork).map(|arc| self.target(arc).map(|target| values[target]));
            values[fork] = targets.fold(zero, &add);
        }
        values
    }
}
