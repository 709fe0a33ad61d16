//! The moves of `paths` that are known so far, between nodes that are numbered as they are met.

use super::links::{Links, NO_ELEMENT};
use crate::fault::{Fallible, index};
use crate::meter::{Meter, bytes_of};
use std::ops::Range;

/// Two nodes of our own: one leads to the start, and every end leads to the other.
pub const SOURCE: u32 = 0;
pub const GOAL: u32 = 1;
pub const FIRST_OWN: u32 = 2;

const UNKNOWN: (u32, u32) = (u32::MAX, u32::MAX);

/// Only a move from the source or to the goal has no element.
#[derive(Clone, Copy)]
pub struct Move<X> {
    pub to: u32,
    pub element: Option<X>,
}

/// The moves without their elements, which most walks over the graph never read.
pub struct Adjacency {
    /// Where each move leads.
    pub targets: Vec<u32>,
    /// For each node met, where its moves lie once they are known.
    spans: Vec<(u32, u32)>,
}

impl Adjacency {
    /// The start is met, and no more is known of so many nodes.
    fn new(nodes: usize, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut spans = meter.copy(&[(0, 1), (1, 1)])?;
        meter.pad(&mut spans, nodes, UNKNOWN)?;
        Ok(Self { targets: meter.copy(&[FIRST_OWN])?, spans })
    }

    /// How many have been met.
    #[inline(always)]
    pub fn nodes(&self) -> usize {
        self.spans.len()
    }

    #[inline(always)]
    pub fn is_known(&self, node: u32) -> bool {
        self.spans[node as usize] != UNKNOWN
    }

    /// The numbers of the node's moves, or none if they are not known.
    #[inline(always)]
    pub fn numbers(&self, node: u32) -> Range<u32> {
        let (first, end) = self.spans[node as usize];
        if first == UNKNOWN.0 { 0..0 } else { first..end }
    }

    /// The node has the moves from the number `first` on.
    #[inline(always)]
    pub fn end_node(&mut self, node: u32, first: usize) -> Fallible {
        self.spans[node as usize] = (first as u32, index(self.targets.len())?);
        Ok(())
    }
}

pub struct Moves<X> {
    pub adjacency: Adjacency,
    /// One for each move from the first that has an element. A move to the goal repeats the one before.
    pub elements: Vec<X>,
    /// Whether moves were dropped, so that some nodes met may be out of reach.
    pub is_filtered: bool,
}

impl<X: Copy> Moves<X> {
    pub fn new(meter: &mut Meter<'_>) -> Fallible<Self> {
        Ok(Self {
            adjacency: Adjacency::new(FIRST_OWN as usize + 1, meter)?,
            elements: Vec::new(),
            is_filtered: false,
        })
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.adjacency.targets) + bytes_of(&self.adjacency.spans) + bytes_of(&self.elements)
    }

    /// Gives the elements of links that hold the numbers of moves, and has the links number those.
    pub fn spell(&self, links: &mut Links, meter: &mut Meter<'_>) -> Fallible<Vec<X>> {
        let mut elements = Vec::new();
        links.renumber(&mut |by| match (by != NO_ELEMENT).then(|| self.get(by).element) {
            Some(Some(element)) => {
                meter.push(&mut elements, element)?;
                meter.spend(1).and(index(elements.len() - 1))
            }
            _ => Ok(NO_ELEMENT),
        })?;
        Ok(elements)
    }

    #[inline]
    pub fn get(&self, number: u32) -> Move<X> {
        let (to, place) =
            (self.adjacency.targets[number as usize], (number as usize).wrapping_sub(self.bare()));
        Move { to, element: self.elements.get(place).copied().filter(|_| to != GOAL) }
    }

    /// How many moves come before the first that has an element.
    #[inline(always)]
    fn bare(&self) -> usize {
        self.adjacency.targets.len() - self.elements.len()
    }

    #[inline(always)]
    pub fn for_each(&self, node: u32, mut visit: impl FnMut(Move<X>) -> Fallible) -> Fallible {
        let mut numbers = self.adjacency.numbers(node);
        let Some(elements) = self.elements.get((numbers.start as usize).wrapping_sub(self.bare())..) else {
            return numbers.try_for_each(|number| visit(self.get(number)));
        };
        for (&to, &element) in
            self.adjacency.targets[numbers.start as usize..numbers.end as usize].iter().zip(elements)
        {
            visit(Move { to, element: (to != GOAL).then_some(element) })?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn add(&mut self, element: X, to: u32, meter: &mut Meter<'_>) -> Fallible {
        if to as usize == self.adjacency.spans.len() {
            meter.push(&mut self.adjacency.spans, UNKNOWN)?;
        }
        meter.push(&mut self.elements, element)?;
        meter.push(&mut self.adjacency.targets, to)
    }

    pub fn add_end(&mut self, meter: &mut Meter<'_>) -> Fallible {
        match self.elements.last() {
            Some(&filler) => self.add(filler, GOAL, meter),
            None => meter.push(&mut self.adjacency.targets, GOAL),
        }
    }

    /// Drops the moves whose elements are not admitted.
    pub fn retain(&mut self, admits: &dyn Fn(X) -> bool, meter: &mut Meter<'_>) -> Fallible {
        if self.elements.is_empty() {
            return Ok(());
        }
        let adjacency = Adjacency::new(self.adjacency.spans.len(), meter)?;
        let mut kept = Self { adjacency, elements: Vec::new(), is_filtered: true };
        for node in
            (FIRST_OWN..self.adjacency.spans.len() as u32).filter(|&node| self.adjacency.is_known(node))
        {
            let first = kept.adjacency.targets.len();
            self.for_each(node, |Move { to, element }| match element {
                None => kept.add_end(meter),
                Some(element) if admits(element) => kept.add(element, to, meter),
                Some(_) => Ok(()),
            })?;
            kept.adjacency.end_node(node, first)?;
            meter.spend(1 + self.adjacency.numbers(node).len())?;
        }
        meter.release(std::mem::replace(self, kept).bytes());
        Ok(())
    }
}
