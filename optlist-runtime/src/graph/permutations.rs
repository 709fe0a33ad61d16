//! `permutations`: layer `n` holds the subsets of `n` items that some live list has used.

use super::{Edge, Graph, Node};
use crate::error::{Fallible, Fault, index};
use crate::meter::Meter;
use crate::slots::{Slots, hash};
use crate::sort;
use std::mem;

pub struct Permutations<X> {
    items: Vec<X>,
    /// The opened layers, from layer 1.
    layers: Vec<Layer>,
    /// The last opened layer's subsets, as bit sets of `words()` words each.
    subsets: Vec<u64>,
    /// No subset has been ruled out yet, and the subsets are single words in ascending order.
    is_complete: bool,
    widest: usize,
}

struct Layer {
    /// The node at place `p` has `links[bounds[p]..bounds[p + 1]]`.
    bounds: Vec<u32>,
    links: Vec<Link>,
}

#[derive(Clone, Copy, Default)]
struct Link {
    from: u32,
    item: u32,
}

impl<X: Copy> Permutations<X> {
    pub fn new(items: Vec<X>) -> Self {
        let subsets = vec![0; items.len().div_ceil(64)];
        Self { is_complete: items.len() < 64, items, layers: Vec::new(), subsets, widest: 1 }
    }

    pub fn items(&self) -> &[X] {
        &self.items
    }

    fn words(&self) -> usize {
        self.items.len().div_ceil(64)
    }

    fn all_extend(&self, extends: impl Fn(usize, X) -> bool, meter: &mut Meter<'_>) -> Fallible<bool> {
        for (place, &subset) in self.subsets.iter().enumerate() {
            let register = self.register(Node::at(self.layers.len(), place));
            for item in members(!subset & ((1 << self.items.len()) - 1)) {
                meter.spend(1)?;
                if !extends(register, self.items[item]) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Replaces the subsets by all those of `size` items. The place of `c₁ < c₂ < …` among them is
    /// `C(c₁, 1) + C(c₂, 2) + …`, so no link needs a search.
    fn list_subsets(&mut self, size: usize, meter: &mut Meter<'_>) -> Fallible<(Vec<u32>, Vec<Link>)> {
        let width = usize::try_from(CHOOSE[self.items.len()][size]).map_err(|_| Fault::TooLarge)?;
        let (mut bounds, mut links, mut subset) = (Vec::new(), Vec::new(), (1_u64 << size) - 1);
        meter.reserve(&mut links, width.saturating_mul(size))?;
        index(width * size)?;
        self.subsets.clear();
        for place in 0..width {
            meter.push(&mut self.subsets, subset)?;
            meter.push(&mut bounds, links.len() as u32)?;
            let mut from = place as u64;
            for (rank, item) in (1..=size).rev().zip(members(subset)) {
                from -= CHOOSE[item][rank];
                links.push(Link { from: from as u32, item: item as u32 });
                from += CHOOSE[item][rank - 1];
            }
            let carried = subset + (1 << subset.trailing_zeros());
            subset = carried | (subset ^ carried) >> 2 >> subset.trailing_zeros();
            meter.spend(size)?;
        }
        meter.push(&mut bounds, links.len() as u32)?;
        Ok((bounds, links))
    }

    /// Replaces the subsets by those one item larger, and lists the links into each.
    fn grow_subsets(
        &mut self,
        extends: impl Fn(usize, X) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<(Vec<u32>, Vec<Link>)> {
        let (words, items) = (self.words(), index(self.items.len())? as usize);
        let mut smaller = mem::take(&mut self.subsets);
        let (mut slots, mut links, mut count) = (Slots::default(), Vec::new(), 0);
        for (from, subset) in smaller.chunks_exact_mut(words).enumerate() {
            let register = self.register(Node::at(self.layers.len(), from));
            meter.spend(words)?;
            meter.reserve(&mut links, items)?;
            let known = |subsets: &Vec<u64>, place: usize| hash_words(&subsets[place * words..][..words]);
            slots.make_room(count, items, |place| known(&self.subsets, place), meter)?;
            for word in 0..words {
                for place in members(!subset[word] & u64::MAX >> (64 * (word + 1)).saturating_sub(items)) {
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
                        links.push((place as u32, Link { from: from as u32, item: item as u32 }));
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

/// Pascal's triangle.
static CHOOSE: [[u64; 64]; 64] = {
    let (mut rows, mut cell) = ([[0; 64]; 64], 0);
    while cell < 64 * 64 {
        let (n, k) = (cell / 64, cell % 64);
        rows[n][k] = if k == 0 {
            1
        } else if n == 0 {
            0
        } else {
            rows[n - 1][k - 1] + rows[n - 1][k]
        };
        cell += 1;
    }
    rows
};

/// The places of the bits that are set, highest first.
#[inline]
fn members(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        word.checked_ilog2().inspect(|place| word ^= 1 << place).map(|place| place as usize)
    })
}

#[inline]
fn hash_words(words: &[u64]) -> u64 {
    words.iter().fold(0, |sum, word| hash(&(sum ^ word)))
}

impl<X: Copy> Graph for Permutations<X> {
    type Element = X;

    const DISCOVERS: bool = true;
    const WIDTH: Option<usize> = None;

    fn layers(&self) -> usize {
        self.items.len()
    }

    fn width(&self, layer: usize) -> usize {
        self.layers[layer - 1].bounds.len() - 1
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
        let Layer { bounds, links, .. } = &self.layers[node.layer - 1];
        for link in &links[bounds[node.place] as usize..bounds[node.place + 1] as usize] {
            let from = Node::at(node.layer - 1, link.from as usize);
            visit(Edge::extend(self.items[link.item as usize], from))?;
        }
        Ok(())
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
        let (bounds, links) = if self.is_complete {
            self.list_subsets(layer, meter)?
        } else {
            self.grow_subsets(extends, meter)?
        };
        self.widest = self.widest.max(bounds.len() - 1);
        meter.push(&mut self.layers, Layer { bounds, links })
    }

    fn reset(&mut self) {
        *self = Self::new(mem::take(&mut self.items));
    }

    fn fits_unpruned(&self, bytes: usize) -> bool {
        let count = self.items.len();
        count < 64 && ((count * size_of::<Link>() / 2) as u128) << count <= bytes as u128
    }

    fn elements(&self, visit: impl FnMut(X) -> Fallible) -> Fallible {
        self.items.iter().copied().try_for_each(visit)
    }
}
