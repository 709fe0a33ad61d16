//! The edges of a stored graph, in layers of one node each.

use crate::fault::{Fallible, index};
use crate::meter::{Meter, bytes_of};
use crate::optima::dag::Dag;

/// An earlier layer, and what is put in front of its lists.
pub type Link<X> = (u32, Option<X>);

/// So few that a table can mark a node's best links in one byte.
pub const MOST_LINKS: usize = 8;

/// Layer 0 is the empty list alone, and the last layer is the root.
///
/// Invariant: every layer lies on a path between those two, unless the root has no link.
pub struct Links<X> {
    /// Layer `l` has `links[bounds[l - 1]..bounds[l]]`.
    bounds: Vec<u32>,
    links: Vec<Link<X>>,
}

impl<X: Copy> Links<X> {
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

    pub fn of_dag(dag: &Dag<X>, meter: &mut Meter<'_>) -> Fallible<Self> {
        let arcs = 0..dag.arcs(dag.forks() - 1).end;
        let inner_layers: usize = arcs.clone().map(|arc| dag.span(arc).len().saturating_sub(1)).sum();
        let mut links = Self::with_room(dag.forks() + inner_layers, arcs.len() + inner_layers, meter)?;
        let (mut layer_of, mut heads) = (Vec::new(), Vec::new());
        meter.pad(&mut layer_of, dag.forks(), 0)?;
        for fork in (0..dag.forks()).rev() {
            for arc in dag.arcs(fork) {
                let mut from = dag.target(arc).map_or(0, |target| layer_of[target]);
                let run = dag.run(arc);
                for &element in run.iter().skip(1).rev() {
                    from = links.add(&[(from, Some(element))], meter)?;
                }
                meter.push(&mut heads, (from, run.first().copied()))?;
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
    pub fn of(&self, layer: usize) -> &[Link<X>] {
        &self.links[self.bounds[layer - 1] as usize..self.bounds[layer] as usize]
    }

    /// Gives a new layer that is the union of the links. Too many are spread over a chain of layers.
    #[inline]
    pub fn add(&mut self, links: &[Link<X>], meter: &mut Meter<'_>) -> Fallible<u32> {
        let (first, rest) = links.split_at(links.len().min(MOST_LINKS));
        let mut layer = self.add_whole(first.iter().copied(), meter)?;
        for more in rest.chunks(MOST_LINKS - 1) {
            meter.push(&mut self.links, (layer, None))?;
            layer = self.add_whole(more.iter().copied(), meter)?;
        }
        Ok(layer)
    }

    /// The same, in one layer however many they are.
    #[inline(always)]
    pub fn add_whole(
        &mut self,
        links: impl ExactSizeIterator<Item = Link<X>>,
        meter: &mut Meter<'_>,
    ) -> Fallible<u32> {
        meter.spend(1 + links.len())?;
        meter.reserve(&mut self.links, links.len())?;
        self.links.extend(links);
        meter.push(&mut self.bounds, index(self.links.len())?)?;
        index(self.layers())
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
        meter.pad(&mut links, self.links.len(), (0, None))?;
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
        let (mut layer_of, mut heads) = (Vec::new(), Vec::new());
        meter.pad(&mut layer_of, self.layers() + 1, 0)?;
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
