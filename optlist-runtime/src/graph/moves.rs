//! The moves of `paths` that are known so far, between nodes that are numbered as they are met.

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

/// Targets lie apart from elements, which most walks over the graph never read.
pub struct Moves<X> {
    targets: Vec<u32>,
    /// One for each move from the first that has an element. A move to the goal repeats the one before.
    elements: Vec<X>,
    /// For each node met, where its moves lie once they are known.
    spans: Vec<(u32, u32)>,
    /// Whether moves were dropped, so that some nodes met may be out of reach.
    pub is_filtered: bool,
}

impl<X: Copy> Moves<X> {
    /// The start is met, and no more is known.
    pub fn new(meter: &mut Meter<'_>) -> Fallible<Self> {
        Ok(Self {
            targets: meter.copy(&[FIRST_OWN])?,
            elements: Vec::new(),
            spans: meter.copy(&[(0, 1), (1, 1), UNKNOWN])?,
            is_filtered: false,
        })
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.targets) + bytes_of(&self.elements) + bytes_of(&self.spans)
    }

    #[inline(always)]
    pub fn nodes_met(&self) -> usize {
        self.spans.len()
    }

    /// Where each move leads.
    #[inline(always)]
    pub fn targets(&self) -> &[u32] {
        &self.targets
    }

    pub fn elements(&self) -> &[X] {
        &self.elements
    }

    #[inline]
    pub fn get(&self, number: u32) -> Move<X> {
        let (to, place) = (self.targets[number as usize], (number as usize).wrapping_sub(self.bare()));
        Move { to, element: self.elements.get(place).copied().filter(|_| to != GOAL) }
    }

    /// How many moves come before the first that has an element.
    #[inline(always)]
    fn bare(&self) -> usize {
        self.targets.len() - self.elements.len()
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

    #[inline(always)]
    pub fn for_each(&self, node: u32, mut visit: impl FnMut(Move<X>) -> Fallible) -> Fallible {
        let mut numbers = self.numbers(node);
        let Some(elements) = self.elements.get((numbers.start as usize).wrapping_sub(self.bare())..) else {
            return numbers.try_for_each(|number| visit(self.get(number)));
        };
        for (&to, &element) in self.targets[numbers.start as usize..numbers.end as usize].iter().zip(elements)
        {
            visit(Move { to, element: (to != GOAL).then_some(element) })?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn add(&mut self, element: X, to: u32, meter: &mut Meter<'_>) -> Fallible {
        if to as usize == self.spans.len() {
            meter.push(&mut self.spans, UNKNOWN)?;
        }
        meter.push(&mut self.elements, element)?;
        meter.push(&mut self.targets, to)
    }

    pub fn add_end(&mut self, meter: &mut Meter<'_>) -> Fallible {
        match self.elements.last() {
            Some(&filler) => self.add(filler, GOAL, meter),
            None => meter.push(&mut self.targets, GOAL),
        }
    }

    /// The node has the moves from the number `first` on.
    #[inline(always)]
    pub fn end_node(&mut self, node: u32, first: usize) -> Fallible {
        self.spans[node as usize] = (first as u32, index(self.targets.len())?);
        Ok(())
    }

    /// Drops the moves whose elements are not admitted.
    pub fn retain(&mut self, admits: &dyn Fn(X) -> bool, meter: &mut Meter<'_>) -> Fallible {
        if self.elements.is_empty() {
            return Ok(());
        }
        let mut kept = Self { is_filtered: true, ..Self::new(meter)? };
        meter.pad(&mut kept.spans, self.spans.len(), UNKNOWN)?;
        for node in (FIRST_OWN..self.spans.len() as u32).filter(|&node| self.is_known(node)) {
            let first = kept.targets.len();
            self.for_each(node, |Move { to, element }| match element {
                None => kept.add_end(meter),
                Some(element) if admits(element) => kept.add(element, to, meter),
                Some(_) => Ok(()),
            })?;
            kept.end_node(node, first)?;
            meter.spend(1 + self.numbers(node).len())?;
        }
        meter.release(std::mem::replace(self, kept).bytes());
        Ok(())
    }
}
