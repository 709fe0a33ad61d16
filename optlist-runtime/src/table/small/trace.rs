//! The small table's trace. A state that one wire leads to always came that way, so a node records
//! only the winners of its contests: the states that several wires lead to.

use crate::error::{Fallible, index};
use crate::meter::Meter;

/// An edge and the slot it comes from; or, with the top bit, a reference to more.
#[derive(Clone, Copy, Default)]
pub struct Way(u32);

const REFERENCE: u32 = 1 << 31;

impl Way {
    #[inline(always)]
    pub fn new(edge: usize, from: u8) -> Self {
        Self((edge as u32) << 8 | u32::from(from))
    }

    /// Among routes it names a contest, and among winners a tie.
    #[inline(always)]
    pub fn reference(place: usize) -> Self {
        Self(REFERENCE | place as u32)
    }

    #[inline(always)]
    pub fn referent(self) -> Option<usize> {
        self.0.checked_sub(REFERENCE).map(|place| place as usize)
    }

    #[inline(always)]
    pub fn from(self) -> u8 {
        self.0 as u8
    }
}

#[derive(Clone, Copy, Default)]
struct Tie {
    way: Way,
    earlier: Way,
}

#[derive(Default)]
pub struct Ties {
    /// Longer than `len`, so that the loop that links ties makes no call.
    all: Vec<Tie>,
    len: usize,
}

impl Ties {
    #[inline(always)]
    pub fn reserve(&mut self, more: usize, meter: &mut Meter<'_>) -> Fallible {
        if self.all.len() >= self.len + more {
            return Ok(());
        }
        meter.pad(&mut self.all, index(self.len + 2 * more)? as usize, Tie::default())
    }

    #[inline(always)]
    pub fn link(&mut self, earlier: Way, way: Way) -> Way {
        self.all[self.len] = Tie { way, earlier };
        self.len += 1;
        Way::reference(self.len - 1)
    }
}

/// Consecutive nodes that share a wiring.
struct Era {
    first_node: usize,
    first_route: usize,
    first_winner: usize,
    contests: usize,
}

#[derive(Default)]
pub struct Trace {
    nodes: usize,
    eras: Vec<Era>,
    /// For each era, how each state is reached.
    routes: Vec<Way>,
    winners: Vec<Way>,
    ties: Ties,
}

impl Trace {
    pub fn is_empty(&self) -> bool {
        self.eras.is_empty()
    }

    pub fn begin_era(&mut self, routes: &[Way], contests: usize, meter: &mut Meter<'_>) -> Fallible {
        let (first_node, first_route, first_winner) = (self.nodes, self.routes.len(), self.winners.len());
        meter.push(&mut self.eras, Era { first_node, first_route, first_winner, contests })?;
        meter.extend(&mut self.routes, routes)
    }

    /// Makes room for the winners of `most` nodes, and keeps as many as `fill` says it filled.
    #[inline(always)]
    pub fn add_nodes(
        &mut self,
        most: usize,
        meter: &mut Meter<'_>,
        fill: impl FnOnce(&mut [Way], &mut Ties, &mut Meter<'_>) -> Fallible<usize>,
    ) -> Fallible<usize> {
        let (first, contests) = (self.winners.len(), self.eras.last().map_or(0, |era| era.contests));
        meter.pad(&mut self.winners, first + most * contests, Way::default())?;
        let filled = fill(&mut self.winners[first..], &mut self.ties, meter)?;
        self.winners.truncate(first + filled * contests);
        self.nodes += filled;
        Ok(filled)
    }

    /// Visits each `(edge, slot)` that gave the slot its score, the last first. Nodes are asked about
    /// in falling order.
    #[inline(always)]
    pub fn ways(&mut self, traced: usize, slot: u32, mut visit: impl FnMut(u32, u32)) {
        while self.eras.pop_if(|era| era.first_node > traced).is_some() {}
        let era = self.eras.last().expect("the first era starts at the first node");
        let mut visit = |way: Way| visit(way.0 >> 8, way.from().into());
        let route = self.routes[era.first_route + slot as usize];
        let Some(contest) = route.referent() else { return visit(route) };
        let mut rest = self.winners[era.first_winner + (traced - era.first_node) * era.contests + contest];
        while let Some(tie) = rest.referent() {
            let Tie { way, earlier } = self.ties.all[tie];
            visit(way);
            rest = earlier;
        }
        visit(rest);
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.eras[..])
            + size_of_val(&self.routes[..])
            + size_of_val(&self.winners[..])
            + self.ties.len * size_of::<Tie>()
    }

    pub fn clear(&mut self) {
        (self.nodes, self.ties.len) = (0, 0);
        self.eras.clear();
        self.routes.clear();
        self.winners.clear();
    }
}
