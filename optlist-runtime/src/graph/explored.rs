//! The nodes of `paths`, numbered as they are met, and the moves from those that were asked about.

use crate::fault::{Fallible, index};
use crate::interned::Interned;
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

pub type Admits<'a, X> = &'a dyn Fn(X) -> bool;

/// The user's graph, with the type of its nodes hidden.
pub trait Explore<X> {
    fn add_moves(
        &mut self,
        node: u32,
        admits: Admits<'_, X>,
        moves: &mut Vec<Move<X>>,
        meter: &mut Meter<'_>,
    ) -> Fallible;

    fn nodes_met(&self) -> usize;

    fn bytes(&self) -> usize;
}

pub struct Explorer<N, Next, IsEnd> {
    nodes: Interned<N>,
    next: Next,
    is_end: IsEnd,
}

impl<N: Eq + Hash, Next, IsEnd> Explorer<N, Next, IsEnd> {
    pub fn new(start: N, next: Next, is_end: IsEnd, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut nodes = Interned::new();
        nodes.number(start, meter).map(|_| Self { nodes, next, is_end })
    }
}

impl<X: Copy, N, Moves, Next, IsEnd> Explore<X> for Explorer<N, Next, IsEnd>
where
    N: Eq + Hash,
    Moves: IntoIterator<Item = (X, N)>,
    Next: Fn(&N) -> Moves,
    IsEnd: Fn(&N) -> bool,
{
    fn add_moves(
        &mut self,
        node: u32,
        admits: Admits<'_, X>,
        moves: &mut Vec<Move<X>>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let node = self.nodes.get(node - FIRST_OWN);
        if (self.is_end)(node) {
            meter.push(moves, Move { to: GOAL, element: None })?;
        }
        for (element, to) in (self.next)(node) {
            if admits(element) {
                let to = FIRST_OWN + self.nodes.number(to, meter)?;
                meter.push(moves, Move { to, element: Some(element) })?;
            }
            meter.spend(1)?;
        }
        meter.spend(1)
    }

    fn nodes_met(&self) -> usize {
        FIRST_OWN as usize + self.nodes.len()
    }

    fn bytes(&self) -> usize {
        self.nodes.bytes()
    }
}

pub struct ExploredGraph<'e, X> {
    explorer: &'e mut dyn Explore<X>,
    moves: Vec<Move<X>>,
    /// Where each node's moves lie, once they are known.
    spans: Vec<(u32, u32)>,
    /// The moves of every node below this are known.
    explored: u32,
}

const UNKNOWN: (u32, u32) = (u32::MAX, u32::MAX);

impl<'e, X: Copy> ExploredGraph<'e, X> {
    pub fn new(explorer: &'e mut dyn Explore<X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        let moves = meter.copy(&[Move { to: FIRST_OWN, element: None }])?;
        Ok(Self { explorer, moves, spans: meter.copy(&[(0, 1), (1, 1), UNKNOWN])?, explored: FIRST_OWN })
    }

    pub fn bytes(&self) -> usize {
        self.explorer.bytes() + bytes_of(&self.moves) + bytes_of(&self.spans)
    }

    #[inline]
    pub fn get(&self, number: u32) -> Move<X> {
        self.moves[number as usize]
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
            // An atlas outlives a search whose ration is spent, so it must not be left half changed.
            meter.note_live(self.spans.len());
            meter.without_work_limit(|meter| {
                let first = self.moves.len() as u32;
                self.explorer.add_moves(node, admits, &mut self.moves, meter)?;
                self.spans[node as usize] = (first, index(self.moves.len())?);
                meter.pad(&mut self.spans, self.explorer.nodes_met(), UNKNOWN)
            })?;
        }
        let (first, end) = self.spans[node as usize];
        Ok(first..end)
    }

    /// Learns the moves of the first so many nodes met, and says whether there is no other node.
    pub fn explore(&mut self, nodes: usize, admits: Admits<'_, X>, meter: &mut Meter<'_>) -> Fallible<bool> {
        while (self.explored as usize) < self.spans.len().min(nodes) {
            self.moves_from(self.explored, admits, meter)?;
            self.explored += 1;
        }
        Ok(self.explored as usize == self.spans.len())
    }
}
