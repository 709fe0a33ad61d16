//! `multisets`: a layer for each item, whose node `c` holds the lists with at most `c + 1` copies of it.

use super::{Edge, Graph, Node};
use crate::fault::{Fallible, Reason, index};
use crate::input::Direction;
use crate::meter::Meter;

#[derive(Clone, Copy)]
pub enum Copies {
    UpTo(u32),
    /// The limits end the copies before `most` does, so one node that comes from itself holds them all.
    Any,
}

pub struct Multisets<X> {
    /// Each item with its most copies, in the order that folds meet them.
    items: Vec<(X, usize)>,
    opened: Vec<Copies>,
}

impl<X> Multisets<X> {
    pub fn new(mut items: Vec<(X, usize)>, direction: Direction) -> Self {
        if direction == Direction::RightToLeft {
            items.reverse();
        }
        Self { items, opened: Vec::new() }
    }
}

impl<X: Copy> Graph for Multisets<X> {
    type Element = X;

    const DISCOVERS: bool = true;
    const WIDTH: Option<usize> = None;
    const HAS_FEW_EDGES: bool = true;
    const REPEATS: bool = true;

    fn layers(&self) -> usize {
        self.items.len()
    }

    #[inline]
    fn width(&self, layer: usize) -> usize {
        match layer.checked_sub(1).map(|item| self.opened[item]) {
            Some(Copies::UpTo(most)) => most.max(1) as usize,
            Some(Copies::Any) | None => 1,
        }
    }

    #[inline]
    fn register(&self, node: Node) -> usize {
        if node.place + 1 == self.width(node.layer) { node.layer % 2 } else { 2 }
    }

    fn registers(&self) -> usize {
        3
    }

    #[inline(always)]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<X>) -> Fallible) -> Fallible {
        let without = Node::at(node.layer - 1, self.width(node.layer - 1) - 1);
        visit(Edge::same(without))?;
        let fewer = match self.opened[node.layer - 1] {
            Copies::UpTo(0) => return Ok(()),
            Copies::UpTo(_) => node.place.checked_sub(1).map_or(without, |place| Node::at(node.layer, place)),
            Copies::Any => node,
        };
        visit(Edge::extend(self.items[node.layer - 1].0, fewer))
    }

    /// Doubles the copies until no list can take them, so `most` may be far larger than what passes.
    fn open(
        &mut self,
        layer: usize,
        extends: impl Fn(usize, (X, usize)) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if layer <= self.opened.len() {
            return Ok(());
        }
        let ((item, most), mut tried) = (self.items[layer - 1], 2);
        while tried < most && extends((layer - 1) % 2, (item, tried)) {
            meter.spend(tried)?;
            tried = 2 * index(tried)? as usize;
        }
        meter.push(&mut self.opened, Copies::UpTo(index(if tried < most { tried - 1 } else { most })?))
    }

    fn open_all(
        &mut self,
        mut copies: impl FnMut(X, usize) -> Option<Copies>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        self.opened.clear();
        for &(item, most) in &self.items {
            let copies = if most == 0 { Some(Copies::UpTo(0)) } else { copies(item, most) };
            meter.push(&mut self.opened, copies.ok_or(Reason::ManyCopies)?)?;
            meter.spend(1)?;
        }
        Ok(())
    }

    fn reset(&mut self) {
        self.opened.clear();
    }

    fn elements(&self, mut visit: impl FnMut(X) -> Fallible) -> Fallible {
        self.items.iter().filter(|(_, most)| *most > 0).try_for_each(|&(item, _)| visit(item))
    }
}
