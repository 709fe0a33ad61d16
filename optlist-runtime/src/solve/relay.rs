//! The winners of one pass as the generator of the next, under `scoreOf`.

use super::fused::Fused;
use super::plan::{self, Plan};
use super::solved::Solved;
use super::stream::Stream;
use super::unroll;
use crate::error::{Fallible, Fault};
use crate::graph::network::Network;
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::stage::Stage;
use crate::want::Want;

/// Stored winners are far faster, as only they are visited. Streamed ones need no room for each layer.
pub enum Relay<G: Graph, St: Stage<G::Element>> {
    Stored(Network<G::Element>),
    Streamed(Stream<G, St>),
}

impl<G: Graph, St: Fused<G::Element>> Relay<G, St> {
    /// Runs the pass, and gives its winners with their report, if there are any.
    pub fn new(
        plan: &impl Plan<G>,
        mut graph: G,
        mut stage: St,
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<(Self, St::Report)>> {
        // The next pass needs every winner, even where this one is asked only for its score.
        unroll::run(&mut graph, &mut stage, (Want::Lists, false), meter)?;
        if graph.can_go_back() && !meter.tuning().streams {
            let held = meter.held();
            match Self::store(plan, &mut graph, &mut stage, meter) {
                Err(Fault::Memory) => meter.settle(held),
                stored => return stored,
            }
            graph.reset();
        }
        let scores = plan::run::<G, St, _, false>(plan, &mut graph, &mut stage, Want::Score, meter)?.scores;
        let Some(&best) = scores.first() else { return Ok(None) };
        let report = stage.report(best);
        Ok(Stream::new(graph, stage, best).map(Self::Streamed).zip(report))
    }

    /// Leaves half of the memory for the next pass.
    fn store(
        plan: &impl Plan<G>,
        graph: &mut G,
        stage: &mut St,
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<(Self, St::Report)>> {
        let Solved { scores, dag, .. } =
            plan::run::<G, St, _, false>(plan, graph, stage, Want::Lists, meter)?;
        let network = Network::new(&dag, meter)?;
        if network.bytes() > meter.memory_limit() / 2 {
            return Err(Fault::Memory);
        }
        meter.settle(network.bytes());
        Ok(scores.first().and_then(|&best| stage.report(best)).map(|report| (Self::Stored(network), report)))
    }
}

/// A stream knows only its open layer. It names an earlier node by its home, as a place in layer 0.
impl<G: Graph, St: Stage<G::Element>> Graph for Relay<G, St> {
    type Element = G::Element;

    const DISCOVERS: bool = true;
    const WIDTH: Option<usize> = None;

    fn layers(&self) -> usize {
        match self {
            Self::Stored(network) => network.layers(),
            Self::Streamed(stream) => stream.graph.layers() + 1,
        }
    }

    fn width(&self, _: usize) -> usize {
        if let Self::Streamed(stream) = self { stream.layer.nodes.len() } else { 1 }
    }

    #[inline]
    fn register(&self, node: Node) -> usize {
        match self {
            Self::Stored(network) => network.register(node),
            Self::Streamed(_) if node.layer == 0 => node.place,
            Self::Streamed(stream) => stream.layer.nodes[node.place].0 as usize,
        }
    }

    fn registers(&self) -> usize {
        match self {
            Self::Stored(network) => network.registers(),
            Self::Streamed(stream) => stream.layer.homes,
        }
    }

    #[inline]
    fn edges(&self, node: Node, mut visit: impl FnMut(Edge<G::Element>) -> Fallible) -> Fallible {
        let (links, is_stored) = match self {
            Self::Stored(network) => (network.links(node.layer), true),
            Self::Streamed(stream) => (stream.layer.links(node.place), false),
        };
        links.iter().try_for_each(|&(from, element)| {
            let from = if is_stored { Node::at(from as usize, 0) } else { Node::at(0, from as usize) };
            visit(Edge { from, element })
        })
    }

    #[inline]
    fn open(
        &mut self,
        layer: usize,
        _: impl Fn(usize, (G::Element, usize)) -> bool,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if let Self::Streamed(stream) = self { stream.open(layer, meter) } else { Ok(()) }
    }

    fn reset(&mut self) {
        if let Self::Streamed(stream) = self {
            stream.reset();
        }
    }

    fn can_go_back(&self) -> bool {
        matches!(self, Self::Stored(_))
    }

    fn elements(&self, visit: impl FnMut(G::Element) -> Fallible) -> Fallible {
        match self {
            Self::Stored(network) => network.elements(visit),
            Self::Streamed(stream) => stream.graph.elements(visit),
        }
    }
}
