//! The generators that make one independent choice in each layer.

use super::{Edge, Graph, Node};
use crate::element::Mark;
use crate::fault::Fallible;
use crate::input::{Direction, Input};
use std::ops::Range;

pub trait Options {
    type Element: Copy;

    const ARE_FEW: bool = false;

    fn len(&self) -> usize;

    /// Visits what position `index` may add to a list; `None` adds nothing.
    fn each(&self, index: usize, visit: impl FnMut(Option<Self::Element>) -> Fallible) -> Fallible;

    /// How many options position `index` has, unless that is at most two.
    #[inline(always)]
    fn count(&self, _index: usize) -> Option<usize> {
        None
    }

    /// Needed only beside [`count`](Self::count).
    #[inline(always)]
    fn some(&self, _index: usize, _options: Range<usize>) -> impl Iterator<Item = Self::Element> {
        std::iter::empty()
    }
}

pub struct Chain<O> {
    pub options: O,
    pub direction: Direction,
}

impl<O: Options> Graph for Chain<O> {
    type Element = O::Element;

    const HAS_FEW_EDGES: bool = O::ARE_FEW;
    const IS_CHAIN: bool = true;

    #[inline(always)]
    fn layers(&self) -> usize {
        self.options.len()
    }

    #[inline(always)]
    fn register(&self, _: Node) -> usize {
        0
    }

    #[inline(always)]
    fn registers(&self) -> usize {
        1
    }

    #[inline(always)]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<O::Element>) -> Fallible) -> Fallible {
        let from = Node::at(node.layer - 1, 0);
        self.options.each(
            self.direction.index(from.layer, self.options.len()),
            #[inline(always)]
            |element| visit(Edge { from, element }),
        )
    }

    #[inline(always)]
    fn positions(&self, node: Node) -> usize {
        self.options.count(self.direction.index(node.layer - 1, self.options.len())).unwrap_or(2)
    }

    #[inline(always)]
    fn edges_at(
        &self,
        node: Node,
        positions: Range<usize>,
        mut visit: impl FnMut(usize, Edge<O::Element>) -> Fallible,
    ) -> Fallible {
        let (from, index) =
            (Node::at(node.layer - 1, 0), self.direction.index(node.layer - 1, self.options.len()));
        if self.options.count(index).is_none() {
            return self.numbered_edges(
                node,
                #[inline(always)]
                |number, edge| if positions.contains(&number) { visit(number, edge) } else { Ok(()) },
            );
        }
        for (position, element) in (positions.start..).zip(self.options.some(index, positions)) {
            visit(position, Edge::extend(element, from))?;
        }
        Ok(())
    }
}

pub struct Subsequences<I>(pub I);

impl<I: Input<Item: Copy>> Options for Subsequences<I> {
    type Element = I::Item;

    const ARE_FEW: bool = true;

    #[inline(always)]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn each(&self, index: usize, mut visit: impl FnMut(Option<I::Item>) -> Fallible) -> Fallible {
        visit(None)?;
        visit(Some(self.0.at(index)))
    }
}

pub struct Marking<I>(pub I);

impl<I: Input<Item: Copy>> Options for Marking<I> {
    type Element = Mark<I::Item>;

    const ARE_FEW: bool = true;

    #[inline(always)]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn each(&self, index: usize, mut visit: impl FnMut(Option<Self::Element>) -> Fallible) -> Fallible {
        let item = self.0.at(index);
        visit(Some(Mark::Left(item)))?;
        visit(Some(Mark::Right(item)))
    }
}

pub struct Labelling<I, L> {
    pub items: I,
    pub labels: Vec<L>,
}

impl<I: Input<Item: Copy>, L: Copy> Options for Labelling<I, L> {
    type Element = (I::Item, L);

    fn len(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    fn each(&self, index: usize, mut visit: impl FnMut(Option<Self::Element>) -> Fallible) -> Fallible {
        let item = self.items.at(index);
        for &label in &self.labels {
            visit(Some((item, label)))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn count(&self, _: usize) -> Option<usize> {
        Some(self.labels.len())
    }

    #[inline(always)]
    fn some(&self, index: usize, options: Range<usize>) -> impl Iterator<Item = Self::Element> {
        let item = self.items.at(index);
        self.labels[options].iter().map(move |&label| (item, label))
    }
}

pub struct Choices<X> {
    items: Vec<X>,
    /// Group `i` is `items[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<usize>,
}

impl<X> Choices<X> {
    pub fn new(items: Vec<X>, bounds: Vec<usize>) -> Self {
        // One empty group leaves no candidate, so no fold may see the others.
        let impossible = bounds.windows(2).any(|group| group[0] == group[1]);
        Self { items, bounds: if impossible { vec![0, 0] } else { bounds } }
    }
}

impl<X: Copy> Options for Choices<X> {
    type Element = X;

    fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline(always)]
    fn each(&self, index: usize, mut visit: impl FnMut(Option<X>) -> Fallible) -> Fallible {
        for &item in &self.items[self.bounds[index]..self.bounds[index + 1]] {
            visit(Some(item))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn count(&self, index: usize) -> Option<usize> {
        Some(self.bounds[index + 1] - self.bounds[index])
    }

    #[inline(always)]
    fn some(&self, index: usize, options: Range<usize>) -> impl Iterator<Item = X> {
        self.items[self.bounds[index]..][options].iter().copied()
    }
}

/// As many positions as numbers, and any of the numbers in each.
pub struct Picks(pub u32);

impl Options for Picks {
    type Element = u32;

    fn len(&self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    fn each(&self, _: usize, mut visit: impl FnMut(Option<u32>) -> Fallible) -> Fallible {
        (0..self.0).try_for_each(|pick| visit(Some(pick)))
    }

    fn count(&self, _: usize) -> Option<usize> {
        Some(self.len())
    }

    fn some(&self, _: usize, options: Range<usize>) -> impl Iterator<Item = u32> {
        options.start as u32..options.end as u32
    }
}
