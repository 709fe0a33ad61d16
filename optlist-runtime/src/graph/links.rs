//! The edges of a stored graph, in layers of one node each. They know elements by number, so they are compiled once.

use crate::fault::{Fallible, index};
use crate::meter::{Meter, bytes_of};
use crate::optima::dag::Outline;

/// An earlier layer, and the number of the element that is put in front of its lists.
pub type Link = (u32, u32);
pub const NO_ELEMENT: u32 = u32::MAX;

/// So few that a table can mark a node's best links in one byte.
pub const MOST_LINKS: usize = 8;

/// Layer 0 is the empty list alone, and the last layer is the root.
///
/// Invariant: every layer lies on a path between those two, unless the root has no link.
pub struct Links {
    /// Layer `l` has `links[bounds[l - 1]..bounds[l]]`.
    bounds: Vec<u32>,
    links: Vec<Link>,
}

impl Links {
    pub fn with_room(layers: usize, links: usize, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut fresh = Self { bounds: Vec::new(), links: Vec::new() };
        meter.reserve(&mut fresh.bounds, layers + 1)?;
        meter.reserve(&mut fresh.links, links)?;
        fresh.bounds.push(0);
        Ok(fresh)
    }

    pub fn no_lists() -> Self {
        Self { bounds: vec![0, 0], links: Vec::new() }
    }

    pub fn of_dag(dag: &Outline, meter: &mut Meter<'_>) -> Fallible<Self> {
        let arcs = 0..dag.arcs(dag.forks() - 1).end;
        let inner_layers: usize = arcs.clone().map(|arc| dag.span(arc).len().saturating_sub(1)).sum();
        let mut links = Self::with_room(dag.forks() + inner_layers, arcs.len() + inner_layers, meter)?;
        let (mut layer_of, mut heads) = (meter.filled(dag.forks(), 0)?, Vec::new());
        for fork in (0..dag.forks()).rev() {
            for arc in dag.arcs(fork) {
                let mut from = dag.target(arc).map_or(0, |target| layer_of[target]);
                for element in dag.span(arc).skip(1).rev() {
                    from = links.add(&[(from, element as u32)], meter)?;
                }
                meter.push(
                    &mut heads,
                    (from, dag.span(arc).next().map_or(NO_ELEMENT, |first| first as u32)),
                )?;
            }
            layer_of[fork] = links.add(&heads, meter)?;
            heads.clear();
        }
        meter.free(layer_of);
        meter.free(heads);
        Ok(links)
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.bounds) + bytes_of(&self.links)
    }

    #[inline]
    pub fn layers(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn of(&self, layer: usize) -> &[Link] {
        &self.links[self.bounds[layer - 1] as usize..self.bounds[layer] as usize]
    }

    /// Gives a new layer that is the union of the links. Too many are spread over a chain of layers.
    #[inline]
    pub fn add(&mut self, links: &[Link], meter: &mut Meter<'_>) -> Fallible<u32> {
        let (first, rest) = links.split_at(links.len().min(MOST_LINKS));
        let mut layer = self.add_whole(first.iter().copied(), meter)?;
        for more in rest.chunks(MOST_LINKS - 1) {
            meter.push(&mut self.links, (layer, NO_ELEMENT))?;
            layer = self.add_whole(more.iter().copied(), meter)?;
        }
        Ok(layer)
    }

    /// The same, in one layer however many they are.
    #[inline(always)]
    pub fn add_whole(
        &mut self,
        links: impl ExactSizeIterator<Item = Link>,
        meter: &mut Meter<'_>,
    ) -> Fallible<u32> {
        meter.spend(1 + links.len())?;
        meter.reserve(&mut self.links, links.len())?;
        self.links.extend(links);
        meter.push(&mut self.bounds, index(self.links.len())?)?;
        index(self.layers())
    }

    pub fn renumber(&mut self, number: &mut dyn FnMut(u32) -> Fallible<u32>) -> Fallible {
        self.links.iter_mut().try_for_each(|(_, element)| number(*element).map(|number| *element = number))
    }

    /// Each layer's register, and how many there are. Going from the root, a layer holds one from its last use back
    /// to itself.
    pub fn registers(&self, meter: &mut Meter<'_>) -> Fallible<(Vec<u32>, usize)> {
        const UNUSED: u32 = u32::MAX;
        /// For a layer that no other comes from.
        const SCRAP: u32 = 1;
        let (mut register_of, mut free, mut count) =
            (meter.filled(self.layers() + 1, UNUSED)?, Vec::new(), 3);
        (register_of[0], register_of[self.layers()]) = (0, 2);
        for layer in (1..self.layers() + 1).rev() {
            match register_of[layer] {
                UNUSED => register_of[layer] = SCRAP,
                register => meter.push(&mut free, register)?,
            }
            for &(from, _) in self.of(layer) {
                if register_of[from as usize] == UNUSED {
                    register_of[from as usize] = free.pop().unwrap_or(count);
                    count = count.max(register_of[from as usize] + 1);
                }
            }
            meter.spend(1)?;
        }
        meter.free(free);
        Ok((register_of, count as usize))
    }

    /// Turns every list round.
    pub fn mirrored_if(self, needed: bool, meter: &mut Meter<'_>) -> Fallible<Self> {
        if !needed {
            return Ok(self);
        }
        let mirrored = self.transposed(meter)?;
        meter.release(self.bytes());
        drop(self);
        if mirrored.bounds.is_sorted_by(|start, end| (end - start) as usize <= MOST_LINKS) {
            return Ok(mirrored);
        }
        let narrowed = mirrored.narrowed(meter);
        meter.release(mirrored.bytes());
        narrowed
    }

    /// A counting sort of the links by where they come from. A layer may get any number.
    fn transposed(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let last = self.layers();
        let Self { mut bounds, mut links } = Self::with_room(last, self.links.len(), meter)?;
        meter.pad(&mut bounds, last + 1, 0)?;
        meter.pad(&mut links, self.links.len(), (0, NO_ELEMENT))?;
        meter.each(&self.links, |&(from, _)| bounds[last - from as usize] += 1)?;
        let mut total = 0;
        meter.each(&mut bounds, |bound| total += std::mem::replace(bound, total))?;
        meter.each(1..last + 1, |layer| {
            for &(from, element) in self.of(layer) {
                let end = &mut bounds[last - from as usize];
                links[*end as usize] = ((last - layer) as u32, element);
                *end += 1;
            }
        })?;
        Ok(Self { bounds, links })
    }

    fn narrowed(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let more = self.links.len() / (MOST_LINKS - 1);
        let mut narrowed = Self::with_room(self.layers() + more, self.links.len() + more, meter)?;
        let (mut layer_of, mut heads) = (meter.filled(self.layers() + 1, 0)?, Vec::new());
        for layer in 1..=self.layers() {
            meter.reserve(&mut heads, self.of(layer).len())?;
            heads.extend(self.of(layer).iter().map(|&(from, element)| (layer_of[from as usize], element)));
            layer_of[layer] = narrowed.add(&heads, meter)?;
            heads.clear();
        }
        meter.free(layer_of);
        meter.free(heads);
        Ok(narrowed)
    }
}
