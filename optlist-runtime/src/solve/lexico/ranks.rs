//! A sorted set of tails in which any two members compare in one step.
//!
//! It is a search tree, ordered by a tail's head and then by its rest, which is a member already. A
//! node's label spells its path from the root, so labels are in the order of their tails.

use crate::fault::{Fallible, Fault};
use crate::meter::Meter;
use std::cmp::Ordering;
use std::num::NonZeroU32;

/// The position of a tail's first element.
pub type Tail = u32;

/// Compares the keys of two tails' first elements.
pub type Heads<'h> = dyn Fn(Tail, Tail) -> Option<Ordering> + 'h;

/// Names a node, counting from 1. Equal tails have one rank.
pub type Rank = NonZeroU32;

const ROOT_LABEL: u64 = 1 << 63;
/// A subtree is rebuilt when one child has more of it than this. So 2³¹ nodes lie at most 61 deep,
/// and their labels fit.
const MOST_TENTHS: u64 = 7;

struct Node {
    head: Tail,
    rest: Option<Rank>,
    children: [Option<Rank>; 2],
    size: u32,
    label: u64,
}

#[derive(Default)]
pub struct Ranks {
    nodes: Vec<Node>,
    root: Option<Rank>,
    /// The nodes above the latest one, each with the side that leads to it.
    path: Vec<(Rank, usize)>,
    in_order: Vec<Rank>,
}

fn child_label(parent: u64, side: usize) -> u64 {
    let step = 1 << (parent.trailing_zeros() - 1);
    if side == 0 { parent - step } else { parent + step }
}

impl Ranks {
    /// `None` is the empty tail, which is least.
    pub fn compare(&self, a: Option<Rank>, b: Option<Rank>) -> Ordering {
        let label = |rank: Option<Rank>| rank.map_or(0, |rank| self.node(rank).label);
        label(a).cmp(&label(b))
    }

    pub fn find_or_add(
        &mut self,
        head: Tail,
        rest: Option<Rank>,
        heads: &Heads<'_>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Rank> {
        self.path.clear();
        let (mut next, mut label) = (self.root, ROOT_LABEL);
        while let Some(rank) = next {
            let node = self.node(rank);
            let order =
                heads(head, node.head).ok_or(Fault::NotANumber)?.then_with(|| self.compare(rest, node.rest));
            if order.is_eq() {
                return Ok(rank);
            }
            let side = usize::from(order.is_gt());
            (next, label) = (node.children[side], child_label(label, side));
            meter.push(&mut self.path, (rank, side))?;
            meter.spend(1)?;
        }
        meter.push(&mut self.nodes, Node { head, rest, children: [None; 2], size: 1, label })?;
        let added = Rank::new(self.nodes.len() as u32).ok_or(Fault::TooLarge)?;
        self.hang(self.path.len(), Some(added));
        self.balance_path(meter).map(|()| added)
    }

    pub fn free(self, meter: &mut Meter<'_>) {
        meter.free(self.nodes);
        meter.free(self.path);
        meter.free(self.in_order);
    }

    fn node(&self, rank: Rank) -> &Node {
        &self.nodes[rank.get() as usize - 1]
    }

    fn node_mut(&mut self, rank: Rank) -> &mut Node {
        &mut self.nodes[rank.get() as usize - 1]
    }

    /// Puts `subtree` at this depth of the path.
    fn hang(&mut self, depth: usize, subtree: Option<Rank>) {
        match self.path[..depth].last() {
            Some(&(parent, side)) => self.node_mut(parent).children[side] = subtree,
            None => self.root = subtree,
        }
    }

    /// Counts the new node in each subtree above it, and rebuilds the largest that it tips over.
    fn balance_path(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let (mut below, mut lopsided) = (1, None);
        for depth in (0..self.path.len()).rev() {
            let node = self.node_mut(self.path[depth].0);
            node.size += 1;
            if below * 10 > u64::from(node.size) * MOST_TENTHS {
                lopsided = Some(depth);
            }
            below = node.size.into();
        }
        let Some(depth) = lopsided else { return Ok(()) };
        let top = self.path[depth].0;
        self.in_order.clear();
        self.list(Some(top), meter)?;
        let rebuilt = self.build(0..self.in_order.len(), self.node(top).label, meter)?;
        self.hang(depth, Some(rebuilt));
        Ok(())
    }

    fn list(&mut self, mut subtree: Option<Rank>, meter: &mut Meter<'_>) -> Fallible {
        while let Some(rank) = subtree {
            let [left, right] = self.node(rank).children;
            self.list(left, meter)?;
            meter.push(&mut self.in_order, rank)?;
            meter.spend(1)?;
            subtree = right;
        }
        Ok(())
    }

    /// `places` must not be empty.
    fn build(&mut self, places: std::ops::Range<usize>, label: u64, meter: &mut Meter<'_>) -> Fallible<Rank> {
        let (middle, mut children) = (places.start + places.len() / 2, [None; 2]);
        for (side, half) in [places.start..middle, middle + 1..places.end].into_iter().enumerate() {
            if !half.is_empty() {
                children[side] = Some(self.build(half, child_label(label, side), meter)?);
            }
        }
        let rank = self.in_order[middle];
        let node = self.node_mut(rank);
        (node.children, node.size, node.label) = (children, places.len() as u32, label);
        meter.spend(1).map(|()| rank)
    }
}
