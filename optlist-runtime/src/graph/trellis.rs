//! `trellis`: layer `t` holds the nodes that `t` moves reach, and one last layer joins those that are ends.
//!
//! The graph is found by calling `next`, and only one *stretch* of its layers is held at a time. The nodes that each
//! stretch starts from are kept, so that it can be found again.

use super::explored::ExploredGraph;
use super::links::Links;
use super::{Edge, Graph, Node};
use crate::fault::{Fallible, Fault, index};
use crate::input::{Direction, Input};
use crate::interned::Interned;
use crate::meter::{Meter, bytes_of};
use crate::stage::State;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

/// A stretch may always be this large, if the memory limit has room for several.
const SMALL_STRETCH: usize = 8 << 20;

/// A graph whose walks make one move at each step.
pub trait Stepped: Graph {
    type Node: State;
    type Moves: Iterator<Item = (Self::Element, Self::Node)>;

    fn steps(&self) -> usize;

    fn start(&self) -> &Self::Node;

    /// Gives the moves of any node at this step.
    fn moves(&self, step: usize) -> impl Fn(&Self::Node) -> Self::Moves;

    fn is_end(&self, node: &Self::Node) -> bool;

    /// Finds the layers, if that is still to do. Until then, only the methods of this trait mean anything.
    fn explore(&mut self, meter: &mut Meter<'_>) -> Fallible;
}

pub struct Trellis<X, I, N, Next, IsEnd> {
    items: I,
    start: N,
    next: Next,
    is_end: IsEnd,
    /// How many nodes come before each layer, from layer 1, and last how many there are.
    starts: Vec<usize>,
    widest: usize,
    /// Each stretch's first layer, and the nodes of the layer before it.
    checkpoints: Vec<(usize, Vec<N>)>,
    /// Shared, so that a visitor may ask for another stretch.
    stretch: RefCell<Rc<Stretch<X>>>,
}

struct Stretch<X> {
    layers: Range<usize>,
    /// Its `n`th node has `edges[bounds[n]..bounds[n + 1]]`, each from a place in the layer before.
    bounds: Vec<u32>,
    edges: Vec<(u32, Option<X>)>,
}

impl<X: Copy> Stretch<X> {
    fn starting_at(layer: usize) -> Self {
        Self { layers: layer..layer, bounds: vec![0], edges: Vec::new() }
    }

    /// A counting sort of the moves by the places that they lead to.
    fn add_layer(&mut self, moves: &[Transition<X>], width: usize, meter: &mut Meter<'_>) -> Fallible {
        let (first, mut end) = (self.bounds.len(), self.edges.len() as u32);
        index(self.edges.len() + moves.len())?;
        meter.pad(&mut self.bounds, first + width, 0)?;
        meter.pad(&mut self.edges, end as usize + moves.len(), (0, None))?;
        let bounds = &mut self.bounds[first..];
        moves.iter().for_each(|next| bounds[next.to as usize] += 1);
        bounds.iter_mut().for_each(|bound| end += std::mem::replace(bound, end));
        for &Transition { from, to, element } in moves {
            self.edges[bounds[to as usize] as usize] = (from, element);
            bounds[to as usize] += 1;
        }
        self.layers.end += 1;
        meter.spend(1 + moves.len() / 16)
    }
}

type IsDone<'d, X> = &'d mut dyn FnMut(&Stretch<X>, usize, &mut Meter<'_>) -> Fallible<bool>;

struct Transition<X> {
    from: u32,
    to: u32,
    element: Option<X>,
}

impl<X: Copy, I, N, Moves, Next, IsEnd> Trellis<X, I, N, Next, IsEnd>
where
    I: Input<Item: Copy>,
    N: State,
    Moves: IntoIterator<Item = (X, N)>,
    Next: Fn(&N, I::Item) -> Moves,
    IsEnd: Fn(&N) -> bool,
{
    pub fn new(items: I, start: N, next: Next, is_end: IsEnd) -> Self {
        let (starts, checkpoints, stretch) =
            (Vec::new(), Vec::new(), Rc::new(Stretch::starting_at(0)).into());
        Self { items, start, next, is_end, starts, widest: 1, checkpoints, stretch }
    }

    /// Finds layers from `nodes` until `is_done`, which is told the width of each. Gives the last layer's nodes too.
    fn find_stretch(
        &self,
        (layer, nodes): &(usize, Vec<N>),
        is_done: IsDone<'_, X>,
        meter: &mut Meter<'_>,
    ) -> Fallible<(Stretch<X>, Vec<N>)> {
        let (mut stretch, mut nodes) = (Stretch::starting_at(*layer), meter.copy(nodes)?);
        let (mut reached, mut moves) = (Interned::new(), Vec::new());
        loop {
            let step = stretch.layers.end - 1;
            for (from, node) in (0..).zip(&nodes) {
                if step < self.steps() {
                    for (element, node) in self.moves(step)(node) {
                        let to = reached.number(node, meter)?;
                        meter.push(&mut moves, Transition { from, to, element: Some(element) })?;
                        meter.spend(1)?;
                    }
                } else if self.is_end(node) {
                    meter.push(&mut moves, Transition { from, to: 0, element: None })?;
                }
                meter.spend(1)?;
            }
            let width = if step < self.steps() { reached.len() } else { 1 };
            stretch.add_layer(&moves, width, meter)?;
            moves.clear();
            reached.move_to(&mut nodes, meter);
            if is_done(&stretch, width, meter)? || step == self.steps() {
                meter.release(reached.bytes() + bytes_of(&moves));
                return Ok((stretch, nodes));
            }
        }
    }

    /// It was charged for when it was first found.
    #[cold]
    fn find_again(&self, layer: usize) -> Fallible<Rc<Stretch<X>>> {
        let next = self.checkpoints.partition_point(|&(first, _)| first <= layer);
        let end = self.checkpoints.get(next).map_or(usize::MAX, |&(first, _)| first);
        self.stretch.replace(Rc::new(Stretch::starting_at(0)));
        let is_done = &mut |stretch: &Stretch<X>, width: usize, _: &mut Meter<'_>| {
            let is_same = width == self.width(stretch.layers.end - 1);
            if is_same { Ok(stretch.layers.end == end) } else { Err(Fault::Impure) }
        };
        let found =
            Meter::unlimited(|meter| Ok(self.find_stretch(&self.checkpoints[next - 1], is_done, meter)));
        let stretch = Rc::new(found?.0);
        self.stretch.replace(Rc::clone(&stretch));
        Ok(stretch)
    }

    /// The stretch that holds a node, and where the node's edges lie in it.
    #[inline]
    fn locate(&self, node: Node) -> Fallible<(Rc<Stretch<X>>, Range<usize>)> {
        let held = Some(Rc::clone(&self.stretch.borrow())).filter(|held| held.layers.contains(&node.layer));
        let stretch = held.map_or_else(|| self.find_again(node.layer), Ok)?;
        let edges = self.span(&stretch, node);
        Ok((stretch, edges))
    }

    #[inline(always)]
    fn span(&self, stretch: &Stretch<X>, node: Node) -> Range<usize> {
        let number = self.starts[node.layer - 1] - self.starts[stretch.layers.start - 1] + node.place;
        stretch.bounds[number] as usize..stretch.bounds[number + 1] as usize
    }
}

impl<X: Copy, I, N, Moves, Next, IsEnd> Stepped for Trellis<X, I, N, Next, IsEnd>
where
    I: Input<Item: Copy>,
    N: State,
    Moves: IntoIterator<Item = (X, N)>,
    Next: Fn(&N, I::Item) -> Moves,
    IsEnd: Fn(&N) -> bool,
{
    type Node = N;
    type Moves = Moves::IntoIter;

    #[inline(always)]
    fn steps(&self) -> usize {
        self.items.len()
    }

    fn start(&self) -> &N {
        &self.start
    }

    #[inline(always)]
    fn moves(&self, step: usize) -> impl Fn(&N) -> Moves::IntoIter {
        let item = self.items.at(step);
        #[inline(always)]
        move |node| (self.next)(node, item).into_iter()
    }

    fn is_end(&self, node: &N) -> bool {
        (self.is_end)(node)
    }

    /// A stretch is as large as the checkpoints together, so that both grow as the root of the input.
    fn explore(&mut self, meter: &mut Meter<'_>) -> Fallible {
        if !self.starts.is_empty() {
            return Ok(());
        }
        let least = meter.tuning().trace_bytes.unwrap_or(SMALL_STRETCH.min(meter.memory_limit() / 16));
        let (mut starts, mut from) = (meter.copy(&[0])?, (1, vec![self.start.clone()]));
        let (mut widest, mut saved, mut largest) = (1, 0, 0);
        self.checkpoints.clear();
        while from.0 <= self.layers() {
            self.stretch.replace(Rc::new(Stretch::starting_at(0)));
            meter.release(largest);
            let is_done = &mut |stretch: &Stretch<X>, width: usize, meter: &mut Meter<'_>| {
                let nodes = starts[starts.len() - 1] + width;
                widest = widest.max(width);
                meter.note_live(width);
                meter.push(&mut starts, nodes)?;
                Ok(size_of_val(&stretch.bounds[..]) + size_of_val(&stretch.edges[..]) > least.max(saved))
            };
            let (stretch, nodes) = self.find_stretch(&from, is_done, meter)?;
            let bytes = bytes_of(&stretch.bounds) + bytes_of(&stretch.edges);
            meter.charge(largest.saturating_sub(bytes))?;
            (largest, saved) = (largest.max(bytes), saved + bytes_of(&nodes));
            meter.push(&mut self.checkpoints, std::mem::replace(&mut from, (stretch.layers.end, nodes)))?;
            self.stretch.replace(Rc::new(stretch));
        }
        (self.starts, self.widest) = (starts, widest);
        Ok(())
    }
}

impl<X: Copy, I, N, Moves, Next, IsEnd> Graph for Trellis<X, I, N, Next, IsEnd>
where
    I: Input<Item: Copy>,
    N: State,
    Moves: IntoIterator<Item = (X, N)>,
    Next: Fn(&N, I::Item) -> Moves,
    IsEnd: Fn(&N) -> bool,
{
    type Element = X;

    const WIDTH: Option<usize> = None;

    fn unroll<'l>(
        &mut self,
        _: impl FnOnce(&mut ExploredGraph<'_, X>, Direction, &mut Meter<'l>) -> Fallible<Links>,
        meter: &mut Meter<'l>,
    ) -> Fallible {
        self.explore(meter)
    }

    fn may_have_empty_list(&self) -> bool {
        self.steps() == 0
    }

    fn layers(&self) -> usize {
        self.steps() + 1
    }

    #[inline]
    fn width(&self, layer: usize) -> usize {
        layer.checked_sub(1).map_or(1, |before| self.starts[layer] - self.starts[before])
    }

    #[inline(always)]
    fn register(&self, node: Node) -> usize {
        node.place * 2 + node.layer % 2
    }

    fn registers(&self) -> usize {
        self.widest * 2
    }

    #[inline(always)]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<X>) -> Fallible) -> Fallible {
        self.edges_at(node, 0..usize::MAX, |_, edge| visit(edge))
    }

    #[inline]
    fn positions(&self, node: Node) -> usize {
        let held = Some(self.stretch.borrow()).filter(|held| held.layers.contains(&node.layer));
        held.map(|held| self.span(&held, node).len())
            .unwrap_or_else(|| self.locate(node).map_or(0, |(_, edges)| edges.len()))
    }

    #[inline(always)]
    fn edges_at(
        &self,
        node: Node,
        positions: Range<usize>,
        mut visit: impl FnMut(usize, Edge<X>) -> Fallible,
    ) -> Fallible {
        let (stretch, edges) = self.locate(node)?;
        for (position, &(from, element)) in
            stretch.edges[edges].iter().enumerate().take(positions.end).skip(positions.start)
        {
            visit(position, Edge { from: Node::at(node.layer - 1, from as usize), element })?;
        }
        Ok(())
    }
}
