//! `permutations`: layer `n` holds the subsets of `n` items that some live list has used.

use super::{Edge, Graph, Node};
use crate::error::{Fallible, index};
use crate::meter::Meter;
use crate::table::slots::{Slots, hash};
use std::mem;

pub struct Permutations<X> {
    items: Vec<X>,
    /// The opened layers, from layer 1.
    layers: Vec<Layer>,
    /// The last opened layer's subsets, as bit sets of `words()` words each.
    subsets: Vec<u64>,
    widest: usize,
}

struct Layer {
    first_number: usize,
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
        Self { items, layers: Vec::new(), subsets, widest: 1 }
    }

    fn words(&self) -> usize {
        self.items.len().div_ceil(64)
    }

    /// Replaces the subsets by those one item larger, and lists the links into each.
    fn grow_subsets(
        &mut self,
        extends: impl Fn(usize, X) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<Vec<(u32, Link)>> {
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
                let mut unused = !subset[word] & u64::MAX >> (64 * (word + 1)).saturating_sub(items);
                while unused != 0 {
                    let (item, bit) =
                        (word * 64 + unused.trailing_zeros() as usize, unused & unused.wrapping_neg());
                    unused ^= bit;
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
        Ok(links)
    }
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

    fn number(&self, node: Node) -> usize {
        self.layers[node.layer - 1].first_number + node.place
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

    fn open(&mut self, layer: usize, extends: impl Fn(usize, X) -> bool, meter: &mut Meter<'_>) -> Fallible {
        if layer <= self.layers.len() {
            return Ok(());
        }
        let found = self.grow_subsets(extends, meter)?;
        let width = self.subsets.len() / self.words();
        let (bounds, links) = crate::sort::into_buckets(&found, width, meter)?;
        meter.free(found);
        let first_number = self.layers.last().map_or(0, |last| last.first_number + last.bounds.len() - 1);
        self.widest = self.widest.max(width);
        meter.push(&mut self.layers, Layer { first_number, bounds, links })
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
