//! `permutations`: layer `n` holds the subsets of `n` items that some live list has used.

use super::{Edge, Graph, Node};
use crate::fault::{Fallible, Fault, index};
use crate::meter::Meter;
use crate::slots::{Slots, fingerprint};
use crate::sort;
use std::mem;
use std::ops::Range;

/// The subset itself, and its share of the scores and the trace.
const LEAST_BYTES_PER_SUBSET: usize = 16;

pub struct Permutations<X> {
    items: Vec<X>,
    /// The opened layers, from layer 1.
    layers: Vec<Layer>,
    /// The last opened layer's subsets, as bit sets of `words()` words each.
    subsets: Vec<u64>,
    /// No subset has been ruled out yet, and the subsets are single words in ascending order.
    is_complete: bool,
    widest: usize,
    /// `choose[k][63 - n]` is `C(n, k)`, so that the zeros above a member of a set index it.
    /// It has a row for each complete layer.
    choose: Vec<[u64; 64]>,
}

enum Layer {
    /// Every subset of its size, in ascending order. The place of `c₁ < c₂ < …` among them is
    /// `C(c₁, 1) + C(c₂, 2) + …`, so no link need be stored.
    Complete(Vec<u64>),
    /// The node at place `p` has `links[bounds[p]..bounds[p + 1]]`.
    Linked { bounds: Vec<u32>, links: Vec<Removal> },
}

impl Layer {
    fn width(&self) -> usize {
        match self {
            Self::Complete(subsets) => subsets.len(),
            Self::Linked { bounds, .. } => bounds.len() - 1,
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Removal {
    from: u32,
    item: u32,
}

impl<X: Copy> Permutations<X> {
    pub fn new(items: Vec<X>) -> Self {
        let subsets = vec![0; items.len().div_ceil(64)];
        Self {
            is_complete: items.len() < 64,
            items,
            layers: Vec::new(),
            subsets,
            widest: 1,
            choose: vec![[1; 64]],
        }
    }

    pub fn items(&self) -> &[X] {
        &self.items
    }

    /// The part of all the subsets of its size that the last opened layer holds.
    pub fn part_reached(&self) -> f64 {
        let (count, width) = (self.items.len(), self.layers.last().map_or(1, Layer::width));
        (0..self.layers.len())
            .fold(width as f64, |part, size| part * (size + 1) as f64 / (count - size) as f64)
    }

    fn words(&self) -> usize {
        self.items.len().div_ceil(64)
    }

    fn all_extend(&self, extends: impl Fn(usize, X) -> bool, meter: &mut Meter<'_>) -> Fallible<bool> {
        for (place, &subset) in self.subsets.iter().enumerate() {
            let register = self.register(Node::at(self.layers.len(), place));
            for item in members(!subset & ((1 << self.items.len()) - 1), self.items.len() - self.layers.len())
            {
                if self.items.get(item).is_some_and(|&item| !extends(register, item)) {
                    return Ok(false);
                }
            }
            meter.spend(self.items.len() - self.layers.len())?;
        }
        Ok(true)
    }

    /// Replaces the subsets by all those of `size` items.
    fn list_subsets(&mut self, size: usize, meter: &mut Meter<'_>) -> Fallible<Layer> {
        let mut row = [0; 64];
        (0..63).rev().for_each(|above| row[above] = row[above + 1] + self.choose[size - 1][above + 1]);
        meter.push(&mut self.choose, row)?;
        let width = usize::try_from(row[63 - self.items.len()]).map_err(|_| Fault::TooLarge)?;
        let mut subset = (1_u64 << size) - 1;
        self.subsets.clear();
        meter.reserve(&mut self.subsets, index(width)? as usize)?;
        meter.each(0..width, |_| {
            self.subsets.push(subset);
            let carried = subset + (1 << subset.trailing_zeros());
            subset = carried | (subset ^ carried) >> 2 >> subset.trailing_zeros();
        })?;
        meter.copy(&self.subsets).map(Layer::Complete)
    }

    /// Replaces the subsets by those one item larger, and lists the links into each.
    fn grow_subsets(
        &mut self,
        extends: &dyn Fn(usize, X) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<(Vec<u32>, Vec<Removal>)> {
        let (words, items) = (self.words(), index(self.items.len())? as usize);
        let mut smaller = mem::take(&mut self.subsets);
        let (mut slots, mut links, mut count) = (Slots::default(), Vec::new(), 0);
        for (from, subset) in smaller.chunks_exact_mut(words).enumerate() {
            let register = self.register(Node::at(self.layers.len(), from));
            meter.spend(words)?;
            meter.reserve(&mut links, items)?;
            let known = |subsets: &Vec<u64>, place: usize| hash_words(&subsets[place * words..][..words]);
            slots.make_room((count, items), |place| known(&self.subsets, place), meter)?;
            for word in 0..words {
                let absent = !subset[word] & u64::MAX >> (64 * (word + 1)).saturating_sub(items);
                for place in members(absent, absent.count_ones() as usize) {
                    let (item, bit) = (word * 64 + place, 1 << place);
                    meter.spend(words)?;
                    if extends(register, self.items[item]) {
                        subset[word] ^= bit;
                        let same = |place: usize| {
                            subset.iter().zip(&self.subsets[place * words..]).all(|(a, b)| a == b)
                        };
                        let place = slots.index().find(hash_words(subset), count, same);
                        if place == count {
                            meter.extend(&mut self.subsets, subset)?;
                            count += 1;
                        }
                        subset[word] ^= bit;
                        links.push((place as u32, Removal { from: from as u32, item: item as u32 }));
                    }
                }
            }
        }
        meter.release(slots.bytes());
        meter.free(smaller);
        let sorted = sort::into_buckets(&links, count, meter);
        meter.free(links);
        sorted
    }
}

/// The places of the `count` bits that are set, highest first. Some processors find a lowest bit far sooner.
#[inline(always)]
fn members(word: u64, count: usize) -> impl Iterator<Item = usize> {
    let mut reversed = word.reverse_bits();
    (0..count).map(move |_| {
        let place = !reversed.trailing_zeros() as usize % 64;
        reversed &= reversed.wrapping_sub(1);
        place
    })
}

#[inline]
fn hash_words(words: &[u64]) -> u64 {
    words.iter().fold(0, |earlier, &word| fingerprint(&(earlier, word)))
}

impl<X: Copy> Graph for Permutations<X> {
    type Element = X;

    const DISCOVERS: bool = true;
    const WIDTH: Option<usize> = None;

    fn may_have_empty_list(&self) -> bool {
        self.items.is_empty()
    }

    fn layers(&self) -> usize {
        self.items.len()
    }

    fn width(&self, layer: usize) -> usize {
        self.layers[layer - 1].width()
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
        self.numbered_edges(
            node,
            #[inline(always)]
            |_, edge| visit(edge),
        )
    }

    #[inline(always)]
    fn numbered_edges(&self, node: Node, visit: impl FnMut(usize, Edge<X>) -> Fallible) -> Fallible {
        self.edges_at(node, 0..usize::MAX, visit)
    }

    #[inline(always)]
    fn edges_at(
        &self,
        node: Node,
        positions: Range<usize>,
        mut visit: impl FnMut(usize, Edge<X>) -> Fallible,
    ) -> Fallible {
        let items = &self.items[..];
        let edge = |item: usize, from: usize| Edge::extend(items[item], Node::at(node.layer - 1, from));
        match &self.layers[node.layer - 1] {
            Layer::Complete(subsets) => {
                let (mut from, mut members) = (node.place as u64, subsets[node.place].reverse_bits());
                for (position, choose) in self.choose[..=node.layer].windows(2).rev().enumerate() {
                    let above = members.trailing_zeros() as usize % 64;
                    from -= choose[1][above];
                    if positions.contains(&position) {
                        visit(position, edge(63 - above, from as usize))?;
                    }
                    (from, members) = (from + choose[0][above], members & members.wrapping_sub(1));
                }
            }
            Layer::Linked { bounds, links } => {
                let links = &links[bounds[node.place] as usize..bounds[node.place + 1] as usize];
                for (position, link) in links.iter().enumerate().take(positions.end).skip(positions.start) {
                    visit(position, edge(link.item as usize, link.from as usize))?;
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn positions(&self, node: Node) -> usize {
        match &self.layers[node.layer - 1] {
            Layer::Complete(_) => node.layer,
            Layer::Linked { bounds, .. } => (bounds[node.place + 1] - bounds[node.place]) as usize,
        }
    }

    fn open(
        &mut self,
        layer: usize,
        extends: impl Fn(usize, (X, usize)) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let extends = |register, item| extends(register, (item, 1));
        if layer <= self.layers.len() {
            return Ok(());
        }
        self.is_complete = self.is_complete && self.all_extend(extends, meter)?;
        let opened = if self.is_complete {
            self.list_subsets(layer, meter)?
        } else {
            self.grow_subsets(&extends, meter).map(|(bounds, links)| Layer::Linked { bounds, links })?
        };
        self.widest = self.widest.max(opened.width());
        meter.push(&mut self.layers, opened)
    }

    fn reset(&mut self) {
        *self = Self::new(mem::take(&mut self.items));
    }

    fn fits_unpruned(&self, bytes: usize) -> bool {
        let count = self.items.len();
        count < 64 && (LEAST_BYTES_PER_SUBSET as u128) << count <= bytes as u128
    }

    fn elements(&self, visit: impl FnMut(X) -> Fallible) -> Fallible {
        self.items.iter().copied().try_for_each(visit)
    }
}
