//! The nodes of `paths`, numbered as they are met, and the moves from those that were asked about.

use super::numbering::Numbering;
use crate::fault::{Fallible, index};
use crate::meter::{Meter, bytes_of};
use std::hash::Hash;
use std::ops::Range;

/// Two nodes of our own: one leads to the start, and every end leads to the other.
pub const SOURCE: u32 = 0;
pub const GOAL: u32 = 1;
pub const FIRST_OWN: u32 = 2;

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
}

impl<X: Copy> Moves<X> {
    pub fn len(&self) -> usize {
        self.targets.len()
    }

    #[inline]
    pub fn get(&self, number: usize) -> Move<X> {
        let (to, place) =
            (self.targets[number], number.wrapping_sub(self.targets.len() - self.elements.len()));
        Move { to, element: self.elements.get(place).copied().filter(|_| to != GOAL) }
    }

    #[inline(always)]
    pub fn add(&mut self, element: X, to: u32, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.elements, element)?;
        meter.push(&mut self.targets, to)
    }

    pub fn add_end(&mut self, meter: &mut Meter<'_>) -> Fallible {
        match self.elements.last() {
            Some(&filler) => self.add(filler, GOAL, meter),
            None => meter.push(&mut self.targets, GOAL),
        }
    }
}

pub type Admits<'a, X> = &'a dyn Fn(X) -> bool;

/// The user's graph, with the type of its nodes hidden.
pub trait Explore<X> {
    fn add_moves(
        &mut self,
        node: u32,
        admits: Admits<'_, X>,
        moves: &mut Moves<X>,
        meter: &mut Meter<'_>,
    ) -> Fallible;

    fn nodes_met(&self) -> usize;

    fn bytes(&self) -> usize;
}

pub struct Explorer<N, Next, IsEnd> {
    nodes: Numbering<N>,
    next: Next,
    is_end: IsEnd,
}

impl<N: Clone + Eq + Hash, Next, IsEnd> Explorer<N, Next, IsEnd> {
    pub fn new(start: N, next: Next, is_end: IsEnd, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut nodes = Numbering::new();
        nodes.number(start, meter).map(|_| Self { nodes, next, is_end })
    }
}

impl<X: Copy, N, Onward, Next, IsEnd> Explore<X> for Explorer<N, Next, IsEnd>
where
    N: Clone + Eq + Hash,
    Onward: IntoIterator<Item = (X, N)>,
    Next: Fn(&N) -> Onward,
    IsEnd: Fn(&N) -> bool,
{
    fn add_moves(
        &mut self,
        node: u32,
        admits: Admits<'_, X>,
        moves: &mut Moves<X>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let node = &self.nodes.nodes()[(node - FIRST_OWN) as usize];
        if (self.is_end)(node) {
            moves.add_end(meter)?;
        }
        for (element, to) in (self.next)(node) {
            if admits(element) {
                let to = FIRST_OWN + self.nodes.number(to, meter)?;
                moves.add(element, to, meter)?;
            }
            meter.spend(1)?;
        }
        meter.spend(1)
    }

    fn nodes_met(&self) -> usize {
        FIRST_OWN as usize + self.nodes.nodes().len()
    }

    fn bytes(&self) -> usize {
        self.nodes.bytes()
    }
}

pub struct ExploredGraph<'e, X> {
    explorer: &'e mut dyn Explore<X>,
    moves: Moves<X>,
    /// Where each node's moves lie, once they are known.
    spans: Vec<(u32, u32)>,
    /// The moves of every node below this are known.
    explored: u32,
}

const UNKNOWN: (u32, u32) = (u32::MAX, u32::MAX);

impl<'e, X: Copy> ExploredGraph<'e, X> {
    pub fn new(explorer: &'e mut dyn Explore<X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        let moves = Moves { targets: meter.copy(&[FIRST_OWN])?, elements: Vec::new() };
        Ok(Self { explorer, moves, spans: meter.copy(&[(0, 1), (1, 1), UNKNOWN])?, explored: FIRST_OWN })
    }

    pub fn bytes(&self) -> usize {
        self.explorer.bytes()
            + bytes_of(&self.moves.targets)
            + bytes_of(&self.moves.elements)
            + bytes_of(&self.spans)
    }

    #[inline]
    pub fn get(&self, number: u32) -> Move<X> {
        self.moves.get(number as usize)
    }

    /// Visits the moves that are known from a node.
    #[inline(always)]
    pub fn for_each_move(&self, node: u32, mut visit: impl FnMut(Move<X>) -> Fallible) -> Fallible {
        let (Moves { targets, elements }, moves) = (&self.moves, self.known_moves(node));
        let (moves, bare) = (moves.start as usize..moves.end as usize, targets.len() - elements.len());
        if moves.start < bare {
            return moves.into_iter().try_for_each(|number| visit(self.moves.get(number)));
        }
        for (&to, &element) in targets[moves.clone()].iter().zip(&elements[moves.start - bare..]) {
            visit(Move { to, element: (to != GOAL).then_some(element) })?;
        }
        Ok(())
    }

    /// Where each move leads.
    #[inline(always)]
    pub fn targets(&self) -> &[u32] {
        &self.moves.targets
    }

    pub fn nodes_met(&self) -> usize {
        self.spans.len()
    }

    /// The numbers of the node's moves, or none if the user has not been asked.
    #[inline(always)]
    pub fn known_moves(&self, node: u32) -> Range<u32> {
        let (first, end) = self.spans[node as usize];
        if (first, end) == UNKNOWN { 0..0 } else { first..end }
    }

    /// The numbers of the node's moves. The user is asked once for each node.
    #[inline]
    pub fn moves_from(
        &mut self,
        node: u32,
        admits: Admits<'_, X>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Range<u32>> {
        if self.spans[node as usize] == UNKNOWN {
            // The graph outlives a search whose work is spent, so it must not be left half changed.
            meter.note_live(self.spans.len());
            meter.without_work_limit(|meter| {
                let first = self.moves.targets.len() as u32;
                self.explorer.add_moves(node, admits, &mut self.moves, meter)?;
                self.spans[node as usize] = (first, index(self.moves.targets.len())?);
                (self.spans.len()..self.explorer.nodes_met())
                    .try_for_each(|_| meter.push(&mut self.spans, UNKNOWN))
            })?;
        }
        let (first, end) = self.spans[node as usize];
        Ok(first..end)
    }

    /// Learns the moves of the first so many nodes met, and says whether there is no other node.
    pub fn explore(&mut self, nodes: usize, admits: Admits<'_, X>, meter: &mut Meter<'_>) -> Fallible<bool> {
        while (self.explored as usize) < self.spans.len().min(nodes) {
            let moves = self.moves_from(self.explored, admits, meter)?;
            self.explored += 1;
            meter.spend(2 + moves.len())?;
        }
        Ok(self.explored as usize == self.spans.len())
    }
}
