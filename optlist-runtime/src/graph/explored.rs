//! Asks the user for the moves of `paths`, once for each node.

use super::moves::{FIRST_OWN, GOAL, Moves, SOURCE};
use super::numbering::{Numbering, UNMET};
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::primitive::to_integer;
use std::hash::Hash;
use std::ops::Range;

/// The test of each element, unless all pass.
pub type Admits<'a, X> = Option<&'a dyn Fn(X) -> bool>;

/// The user's graph, with the type of its nodes hidden.
pub trait Explore<X> {
    /// Learns the moves of these nodes, as far as they have been met, and moves the range on.
    fn learn(
        &mut self,
        nodes: &mut Range<u32>,
        admits: Admits<'_, X>,
        moves: &mut Moves<X>,
        meter: &mut Meter<'_>,
    ) -> Fallible;

    /// Puts the nodes met in order, if they are integers that every move raises, or every move lowers.
    fn order(&self, order: &mut Vec<u32>) -> bool;

    fn bytes(&self) -> usize;
}

pub struct Explorer<N, Next, IsEnd> {
    nodes: Numbering<N>,
    next: Next,
    is_end: IsEnd,
    /// Whether every move so far led to a greater integer, and whether to a lesser one.
    rises: bool,
    falls: bool,
}

impl<N: Clone + Eq + Hash, Next, IsEnd> Explorer<N, Next, IsEnd> {
    pub fn new(start: N, next: Next, is_end: IsEnd, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut nodes = Numbering::new();
        nodes.number(start, meter).map(|_| Self { nodes, next, is_end, rises: true, falls: true })
    }
}

impl<X: Copy, N, Onward, Next, IsEnd> Explore<X> for Explorer<N, Next, IsEnd>
where
    N: Clone + Eq + Hash,
    Onward: IntoIterator<Item = (X, N)>,
    Next: Fn(&N) -> Onward,
    IsEnd: Fn(&N) -> bool,
{
    fn learn(
        &mut self,
        nodes: &mut Range<u32>,
        admits: Admits<'_, X>,
        moves: &mut Moves<X>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        while (nodes.start as usize) < moves.adjacency.nodes()
            && let Some(number) = nodes.next()
        {
            if moves.adjacency.is_known(number) {
                continue;
            }
            meter.note_live(moves.adjacency.nodes());
            // The graph outlives a search whose work is spent, so it must not be left half changed.
            meter.without_work_limit(
                #[inline(always)]
                |meter| {
                    let (node, first) =
                        (&self.nodes.nodes()[(number - FIRST_OWN) as usize], moves.adjacency.targets.len());
                    let from = to_integer(node);
                    if (self.is_end)(node) {
                        moves.add_end(meter)?;
                    }
                    for (element, to) in (self.next)(node) {
                        if admits.is_none_or(|admits| admits(element)) {
                            if let (Some(from), Some(to)) = (from, to_integer(&to)) {
                                (self.rises, self.falls) =
                                    (self.rises & (from < to), self.falls & (to < from));
                            }
                            moves.add(element, FIRST_OWN + self.nodes.number(to, meter)?, meter)?;
                        }
                        meter.spend(2)?;
                    }
                    moves.adjacency.end_node(number, first)?;
                    meter.spend(3)
                },
            )?;
        }
        Ok(())
    }

    fn order(&self, order: &mut Vec<u32>) -> bool {
        let Some(numbers) = self.nodes.by_value().filter(|_| self.rises || self.falls) else { return false };
        order.push(SOURCE);
        order.extend(numbers.iter().filter(|&&number| number != UNMET).map(|number| FIRST_OWN + number));
        if !self.rises {
            order[1..].reverse();
        }
        order.push(GOAL);
        true
    }

    fn bytes(&self) -> usize {
        self.nodes.bytes()
    }
}

pub struct ExploredGraph<'e, X> {
    explorer: &'e mut dyn Explore<X>,
    pub moves: &'e mut Moves<X>,
    /// The moves of every node below this are known.
    explored: u32,
}

impl<'e, X: Copy> ExploredGraph<'e, X> {
    pub fn new(explorer: &'e mut dyn Explore<X>, moves: &'e mut Moves<X>) -> Self {
        Self { explorer, moves, explored: FIRST_OWN }
    }

    pub fn bytes(&self) -> usize {
        self.explorer.bytes() + self.moves.bytes()
    }

    /// The nodes met, each before all that its moves lead to, if that can be told without a search.
    pub fn evident_order(&self, meter: &mut Meter<'_>) -> Fallible<Option<Vec<u32>>> {
        let mut order = meter.with_capacity(self.moves.adjacency.nodes())?;
        if !self.moves.is_filtered && self.explorer.order(&mut order) {
            return Ok(Some(order));
        }
        meter.free(order);
        Ok(None)
    }

    /// The numbers of the node's moves.
    #[inline]
    pub fn moves_from(
        &mut self,
        node: u32,
        admits: Admits<'_, X>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Range<u32>> {
        if !self.moves.adjacency.is_known(node) {
            self.explorer.learn(&mut (node..node + 1), admits, self.moves, meter)?;
        }
        Ok(self.moves.adjacency.numbers(node))
    }

    /// Learns the moves of the first so many nodes met, and says whether there is no other node.
    pub fn explore(&mut self, nodes: usize, admits: Admits<'_, X>, meter: &mut Meter<'_>) -> Fallible<bool> {
        let mut nodes = self.explored..u32::try_from(nodes).unwrap_or(u32::MAX);
        let outcome = self.explorer.learn(&mut nodes, admits, self.moves, meter);
        self.explored = nodes.start;
        outcome.map(|()| self.explored as usize == self.moves.adjacency.nodes())
    }
}
