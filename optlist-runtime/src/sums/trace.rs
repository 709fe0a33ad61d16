//! What each arc brought to its cell: its *mass*, which is its source's sum times its factor.
//!
//! A mass over its cell's sum is the chance that a list drawn by weight came that way, given that it passes the
//! cell. So going back takes no step, calls no factor and scales nothing.

use crate::fault::{Fallible, index};
use crate::graph::{Edge, Node};
use crate::meter::Meter;
use crate::table::labels::estimate_heap_bytes;
use crate::wide::Wide;
use std::hash::Hash;
use std::mem::needs_drop;
use std::ops::Range;

/// Enough that a short input makes about one allocation for each list.
const LEAST_GROWTH: usize = 16;

/// Where some arcs lead. They come from neighbouring slots, starting at `from`.
#[derive(Clone, Copy)]
pub struct Arcs {
    pub from: u32,
    pub to: u32,
    /// Whether they all lead to `to`, and not to the neighbouring slots from there.
    pub gather: bool,
}

/// What a table tells as it fills a node, from the inside out: masses, the arcs that had them, their edge, and
/// the node. `S` is `weighted`'s state and `T` the sum. `()` keeps none of it.
pub trait Record<X, S, T> {
    const KEEPS: bool = false;

    /// Whether an arc with this mass need not be told.
    #[inline(always)]
    fn leaves_out(_mass: &T) -> bool {
        true
    }

    /// Whether arcs from different states must be told apart.
    #[inline(always)]
    fn keeps_states(&self) -> bool {
        false
    }

    /// They are these sums, each times any factor.
    #[inline(always)]
    fn masses(&mut self, _sums: &[T], _factor: Option<&T>, _meter: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    #[inline(always)]
    fn end_arcs(&mut self, _arcs: Arcs, _source: &S, _meter: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    /// `register` is that of the edge's source.
    #[inline(always)]
    fn end_edge(&mut self, _edge: Edge<X>, _register: usize, _meter: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    #[inline(always)]
    fn end_node(&mut self, _node: (Node, usize), _sums: &[T], _meter: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    fn bytes(&self) -> usize {
        0
    }

    fn clear(&mut self, _meter: &mut Meter<'_>) {}
}

impl<X, S, T> Record<X, S, T> for () {}

/// An entry, and where its parts end in the next list down.
#[derive(Clone, Copy)]
struct Owner<T> {
    entry: T,
    end: u32,
}

fn parts<T>(owners: &[Owner<T>], number: usize) -> Range<usize> {
    number.checked_sub(1).map_or(0, |before| owners[before].end as usize)..owners[number].end as usize
}

fn told<T>(owners: &[Owner<T>]) -> usize {
    owners.last().map_or(0, |last| last.end as usize)
}

#[derive(Clone, Copy)]
pub struct TracedNode {
    pub node: Node,
    pub register: usize,
    sums: (u32, u32),
}

/// Invariant: it holds no arcs, edge or node that has no mass.
pub struct Trace<X, S> {
    nodes: Vec<Owner<TracedNode>>,
    edges: Vec<Owner<(Edge<X>, u32)>>,
    arcs: Vec<Owner<Arcs>>,
    masses: Vec<Wide>,
    sums: Vec<Wide>,
    /// One for each entry of `arcs`, if they are wanted.
    states: Option<Vec<S>>,
    heap_bytes: usize,
}

impl<X: Copy, S> Trace<X, S> {
    pub fn new(keeps_states: bool) -> Self {
        let (nodes, edges, arcs, masses, sums) = Default::default();
        Self { nodes, edges, arcs, masses, sums, states: keeps_states.then(Vec::new), heap_bytes: 0 }
    }

    pub fn nodes(&self) -> usize {
        self.nodes.len()
    }

    pub fn find(&self, node: Node) -> Option<usize> {
        self.nodes.binary_search_by_key(&node, |traced| traced.entry.node).ok()
    }

    /// A node, with the sum of each of its slots.
    pub fn node(&self, number: usize) -> (TracedNode, &[Wide]) {
        let traced = self.nodes[number].entry;
        (traced, &self.sums[traced.sums.0 as usize..traced.sums.1 as usize])
    }

    /// A node's edges, each with its source's register and the numbers of its arcs.
    pub fn edges(&self, node: usize) -> impl DoubleEndedIterator<Item = (Edge<X>, usize, Range<usize>)> {
        parts(&self.nodes, node).map(|number| {
            let (edge, register) = self.edges[number].entry;
            (edge, register as usize, parts(&self.edges, number))
        })
    }

    pub fn arcs(&self, number: usize) -> (Arcs, &[Wide]) {
        (self.arcs[number].entry, &self.masses[parts(&self.arcs, number)])
    }

    pub fn state(&self, arcs: usize) -> Option<&S> {
        self.states.as_ref().map(|states| &states[arcs])
    }
}

impl<X: Copy, S: Clone + Hash> Record<X, S, Wide> for Trace<X, S> {
    const KEEPS: bool = true;

    #[inline(always)]
    fn leaves_out(mass: &Wide) -> bool {
        mass.is_zero()
    }

    #[inline(always)]
    fn keeps_states(&self) -> bool {
        self.states.is_some()
    }

    #[inline(always)]
    fn masses(&mut self, sums: &[Wide], factor: Option<&Wide>, meter: &mut Meter<'_>) -> Fallible {
        meter.reserve(&mut self.masses, sums.len().max(LEAST_GROWTH))?;
        match factor {
            Some(&factor) => self.masses.extend(sums.iter().map(|&sum| sum * factor)),
            None => self.masses.extend_from_slice(sums),
        }
        Ok(())
    }

    #[inline(always)]
    fn end_arcs(&mut self, entry: Arcs, source: &S, meter: &mut Meter<'_>) -> Fallible {
        let bytes = if needs_drop::<S>() && self.keeps_states() { estimate_heap_bytes(source) } else { 0 };
        let first = told(&self.arcs);
        if self.masses[first..].iter().all(|mass| mass.is_zero()) {
            self.masses.truncate(first);
            return Ok(());
        }
        if let Some(states) = &mut self.states {
            meter.charge(bytes)?;
            self.heap_bytes += bytes;
            push(states, source.clone(), meter)?;
        }
        push(&mut self.arcs, Owner { entry, end: index(self.masses.len())? }, meter)
    }

    #[inline(always)]
    fn end_edge(&mut self, edge: Edge<X>, register: usize, meter: &mut Meter<'_>) -> Fallible {
        if told(&self.edges) == self.arcs.len() {
            return Ok(());
        }
        push(&mut self.edges, Owner { entry: (edge, index(register)?), end: self.arcs.len() as u32 }, meter)
    }

    #[inline]
    fn end_node(
        &mut self,
        (node, register): (Node, usize),
        sums: &[Wide],
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if told(&self.nodes) == self.edges.len() {
            return Ok(());
        }
        let first = self.sums.len() as u32;
        meter.reserve(&mut self.sums, sums.len().max(LEAST_GROWTH))?;
        self.sums.extend_from_slice(sums);
        let entry = TracedNode { node, register, sums: (first, index(self.sums.len())?) };
        push(&mut self.nodes, Owner { entry, end: self.edges.len() as u32 }, meter)
    }

    #[inline]
    fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.edges[..])
            + size_of_val(&self.arcs[..])
            + size_of_val(&self.masses[..])
            + size_of_val(&self.sums[..])
            + self.states.as_deref().map_or(0, size_of_val)
            + self.heap_bytes
    }

    fn clear(&mut self, meter: &mut Meter<'_>) {
        meter.release(std::mem::take(&mut self.heap_bytes));
        self.nodes.clear();
        self.edges.clear();
        self.arcs.clear();
        self.masses.clear();
        self.sums.clear();
        self.states.iter_mut().for_each(Vec::clear);
    }
}

#[inline(always)]
fn push<T>(items: &mut Vec<T>, item: T, meter: &mut Meter<'_>) -> Fallible {
    while items.len() == items.capacity() {
        meter.reserve(items, LEAST_GROWTH)?;
    }
    items.push(item);
    Ok(())
}
