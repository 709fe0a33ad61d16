//! `paths`: a graph that may have cycles. It has no list until it is unrolled into one that has none.

use super::explored::{Explore, ExploredGraph};
use super::links::Links;
use super::moves::Moves;
use super::network::Network;
use super::{Edge, Graph, Node};
use crate::fault::Fallible;
use crate::input::Direction;
use crate::meter::Meter;

pub struct Paths<X, E> {
    /// Absent once unrolled for the last time.
    explorer: Option<(E, Moves<X>)>,
    unrolls_again: bool,
    direction: Direction,
    network: Network<X>,
}

impl<X: Copy, E> Paths<X, E> {
    pub fn new(explorer: E, direction: Direction, meter: &mut Meter<'_>) -> Fallible<Self> {
        Ok(Self {
            explorer: Some((explorer, Moves::new(meter)?)),
            unrolls_again: false,
            direction,
            network: Network::new(Links::no_lists(), Vec::new(), meter)?,
        })
    }
}

impl<X: Copy, E: Explore<X>> Graph for Paths<X, E> {
    type Element = X;

    const HAS_FEW_EDGES: bool = Network::<X>::HAS_FEW_EDGES;

    fn unroll<'l>(
        &mut self,
        search: impl FnOnce(&mut ExploredGraph<'_, X>, Direction, &mut Meter<'l>) -> Fallible<Links>,
        meter: &mut Meter<'l>,
    ) -> Fallible {
        let Some((mut explorer, mut moves)) = self.explorer.take() else { return Ok(()) };
        let mut explored = ExploredGraph::new(&mut explorer, &mut moves);
        let held = meter.held().saturating_sub(explored.bytes() + self.network.bytes());
        let mut links = search(&mut explored, self.direction, meter)?;
        meter.settle(held + links.bytes() + if self.unrolls_again { explored.bytes() } else { 0 });
        let elements = moves.spell(&mut links, meter)?;
        self.explorer = std::mem::take(&mut self.unrolls_again).then_some((explorer, moves));
        self.network = Network::new(links, elements, meter)?;
        Ok(())
    }

    fn unroll_twice(&mut self) {
        self.unrolls_again = true;
    }

    fn may_have_empty_list(&self) -> bool {
        self.explorer.is_some() || self.network.may_have_empty_list()
    }

    /// What a stage learns from them must hold in the next pass too, if there is one.
    fn elements(&self, visit: impl FnMut(X) -> Fallible) -> Fallible {
        match &self.explorer {
            Some((_, moves)) => moves.elements.iter().copied().try_for_each(visit),
            None => self.network.elements(visit),
        }
    }

    fn layers(&self) -> usize {
        self.network.layers()
    }

    #[inline(always)]
    fn register(&self, node: Node) -> usize {
        self.network.register(node)
    }

    fn registers(&self) -> usize {
        self.network.registers()
    }

    #[inline(always)]
    fn edges(&self, node: Node, visit: impl FnMut(Edge<X>) -> Fallible) -> Fallible {
        self.network.edges(node, visit)
    }
}
