//! A pass as stored numbers: for each edge, its value and what it adds to each limited sum.
//!
//! Opaque filters are left out, which only lets more lists through. All that reads a stored graph is compiled
//! once for every spec.

use crate::fault::{Fallible, Reason};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::primitive::gcd;
use crate::stage::{Stage, limit::SumLimit};
use std::ops::Range;

/// Totals stay within this, so that a sum or a difference of two cannot overflow.
pub const FAR: i64 = 1 << 61;

#[derive(Clone, Copy)]
pub struct Link {
    pub from: u32,
    /// Twice its number among the edges of its node, and one more if it has an element.
    label: u32,
    /// Finite, or infinitely bad.
    pub value: f64,
    addends: (u32, u32),
}

impl Link {
    pub fn edge(&self) -> usize {
        self.label as usize / 2
    }

    pub fn has_element(&self) -> bool {
        self.label % 2 == 1
    }
}

#[derive(Clone, Copy)]
pub struct Addend {
    pub sum: u32,
    pub amount: i64,
}

/// The integers from `low` to `high`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub low: i64,
    pub high: i64,
}

impl Span {
    pub const ALL: Self = Self { low: -FAR, high: FAR };
    pub const NONE: Self = Self { low: FAR, high: -FAR };
    pub const ZERO: Self = Self { low: 0, high: 0 };

    pub fn within_reach((low, high): (i128, i128)) -> Self {
        let near = |end: i128| end.clamp((-FAR).into(), FAR.into()) as i64;
        Self { low: near(low), high: near(high) }
    }

    #[inline(always)]
    pub fn holds(self, total: i64) -> bool {
        (self.low <= total) & (total <= self.high)
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn width(self) -> u64 {
        (self.high - self.low).max(0) as u64
    }

    pub fn meet(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn plus(self, amount: i64) -> Self {
        if self.is_empty() { Self::NONE } else { Self { low: self.low + amount, high: self.high + amount } }
    }
}

/// One limited sum.
#[derive(Clone, Copy)]
pub struct Resource {
    /// The totals that pass.
    pub limit: Span,
    /// The totals that a tail may have, and not have failed.
    pub tails: Span,
    /// The negative addends together, and the positive.
    pub reach: Span,
    /// How many addends are not zero, and their greatest common divisor.
    pub addends: u32,
    pub unit: u64,
}

/// Node 0 is the origin, and the last node is the root.
pub struct StoredGraph {
    pub resources: Vec<Resource>,
    pub links: Vec<Link>,
    addends: Vec<Addend>,
    /// Node `n` has `links[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<u32>,
    /// The first node of each layer.
    layers: Vec<u32>,
    /// The finite values together, ignoring signs.
    pub magnitude: f64,
    pub has_infinite_value: bool,
    /// Whether every link comes from the node before.
    pub is_chain: bool,
    /// How many more nodes, links and addends it may take.
    room: usize,
}

impl StoredGraph {
    /// The graph must have opened all its layers. Refuses if it outgrows `room`, or has numbers that
    /// no bound can be made of.
    pub fn read<G: Graph, St: Stage<G::Element>>(
        (graph, stage): (&G, &St),
        value: impl Fn(G::Element) -> f64,
        (limits, room): (&[SumLimit], usize),
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut stored, mut addends) = (Self::new(limits, room), vec![0; limits.len()]);
        let nodes =
            (1..=graph.layers()).take(room).map(|layer| graph.width(layer)).fold(0, usize::saturating_add);
        stored.expect(nodes, meter)?;
        for layer in 1..=graph.layers() {
            meter.push(&mut stored.layers, stored.bounds.len() as u32 - 1)?;
            for place in 0..graph.width(layer) {
                graph.numbered_edges(Node::at(layer, place), |number, Edge { from, element }| {
                    let load = match element {
                        None => None,
                        Some(element) if !stage.admits(element) => return stored.take_room(1, meter),
                        Some(element) => {
                            stage.read_addends(element, &mut addends).ok_or(Reason::LargeNumbers)?;
                            Some((value(element), &addends[..]))
                        }
                    };
                    stored.add_link(from, number, load, meter)
                })?;
                stored.end_node(meter)?;
            }
        }
        if graph.root().is_some() && graph.layers() > 0 { Ok(stored) } else { Err(Reason::SmallInput.into()) }
    }

    fn new(limits: &[SumLimit], room: usize) -> Self {
        let resource = |limit: &SumLimit| Resource {
            limit: Span::within_reach((limit.low, limit.high)),
            tails: Span::within_reach(limit.tails()),
            reach: Span::ZERO,
            addends: 0,
            unit: 0,
        };
        Self::blank(limits.iter().map(resource).collect(), room)
    }

    /// A stored graph with the same limits and no links.
    pub fn emptied(&self) -> Self {
        let resource = |resource: &Resource| Resource { reach: Span::ZERO, addends: 0, ..*resource };
        Self::blank(self.resources.iter().map(resource).collect(), usize::MAX)
    }

    fn blank(resources: Vec<Resource>, room: usize) -> Self {
        Self {
            resources,
            links: Vec::new(),
            addends: Vec::new(),
            bounds: vec![0, 0],
            layers: vec![0],
            magnitude: 0.0,
            has_infinite_value: false,
            is_chain: true,
            room: room.min(u32::MAX as usize / 2),
        }
    }

    /// Most graphs have at least two links and an addend to a node.
    fn expect(&mut self, nodes: usize, meter: &mut Meter<'_>) -> Fallible {
        if nodes > self.room / 3 {
            return Err(Reason::TooLargeToStore.into());
        }
        meter.expect_slow_work();
        meter.reserve(&mut self.bounds, nodes)?;
        meter.reserve(&mut self.links, 2 * nodes)?;
        meter.reserve(&mut self.addends, nodes)
    }

    #[inline]
    pub fn end_node(&mut self, meter: &mut Meter<'_>) -> Fallible {
        self.take_room(1, meter)?;
        meter.push(&mut self.bounds, self.links.len() as u32)
    }

    #[inline]
    fn take_room(&mut self, room: usize, meter: &mut Meter<'_>) -> Fallible {
        self.room = self.room.checked_sub(room).ok_or(Reason::TooLargeToStore)?;
        meter.spend(room)
    }

    fn add_link(
        &mut self,
        from: Node,
        edge: usize,
        load: Option<(f64, &[i64])>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let ((value, amounts), first) = (load.unwrap_or((0.0, &[])), self.addends.len());
        let fails_alone = |(resource, amount): (&Resource, &i64)| {
            resource.tails.width() < FAR as u64 && amount.unsigned_abs() > resource.tails.width()
        };
        if self.resources.iter().zip(amounts).any(fails_alone) {
            return self.take_room(1, meter);
        }
        for (sum, (resource, &amount)) in (0..).zip(self.resources.iter_mut().zip(amounts)) {
            if amount != 0 {
                resource.count(amount)?;
                meter.push(&mut self.addends, Addend { sum, amount })?;
            }
        }
        self.end_link(
            (self.number(from) as u32, 2 * edge as u32 + u32::from(load.is_some())),
            value,
            first,
            meter,
        )
    }

    /// Adds a link of another stored graph, whose number there becomes its edge.
    pub fn copy_link(&mut self, other: &Self, number: usize, from: u32, meter: &mut Meter<'_>) -> Fallible {
        let (link, first) = (&other.links[number], self.addends.len());
        for &addend in other.addends(link) {
            self.resources[addend.sum as usize].count(addend.amount)?;
            meter.push(&mut self.addends, addend)?;
        }
        self.end_link((from, 2 * number as u32 + link.label % 2), link.value, first, meter)
    }

    #[inline(always)]
    fn end_link(
        &mut self,
        (from, label): (u32, u32),
        value: f64,
        first: usize,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if value.is_finite() {
            self.magnitude += value.abs();
        } else if value == f64::NEG_INFINITY {
            self.has_infinite_value = true;
        } else {
            return Err(Reason::NotFinite.into());
        }
        self.take_room(1 + self.addends.len() - first, meter)?;
        self.is_chain &= from as usize == self.root();
        meter.push(
            &mut self.links,
            Link { from, label, value, addends: (first as u32, self.addends.len() as u32) },
        )
    }

    #[inline]
    pub fn nodes(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn root(&self) -> usize {
        self.nodes() - 1
    }

    pub fn typical_value(&self) -> f64 {
        self.magnitude / self.links.len().max(1) as f64
    }

    /// The links and addends, which is what one walk costs.
    pub fn size(&self) -> u64 {
        (self.links.len() + self.addends.len() / 2) as u64
    }

    #[inline]
    pub fn number(&self, node: Node) -> usize {
        self.layers[node.layer] as usize + node.place
    }

    /// The node that a link leads to.
    pub fn target(&self, link: u32) -> Node {
        let number = self.bounds.partition_point(|&first| first <= link) - 1;
        let layer = self.layers.partition_point(|&first| first as usize <= number) - 1;
        Node::at(layer, number - self.layers[layer] as usize)
    }

    #[inline(always)]
    pub fn links_into(&self, node: usize) -> Range<usize> {
        self.bounds[node] as usize..self.bounds[node + 1] as usize
    }

    /// Those that are not zero, in the order of their sums.
    #[inline(always)]
    pub fn addends(&self, link: &Link) -> &[Addend] {
        &self.addends[link.addends.0 as usize..link.addends.1 as usize]
    }
}

impl Resource {
    fn count(&mut self, amount: i64) -> Fallible {
        let end = if amount < 0 { &mut self.reach.low } else { &mut self.reach.high };
        *end = end
            .checked_add(amount)
            .filter(|end| end.unsigned_abs() < FAR as u64 / 4)
            .ok_or(Reason::LargeNumbers)?;
        self.addends += 1;
        self.unit = gcd(self.unit, amount.unsigned_abs());
        Ok(())
    }

    /// The most totals that a table can meet.
    pub fn totals(&self) -> u64 {
        self.tails.meet(self.reach).width() / self.unit.max(1) + 1
    }
}
