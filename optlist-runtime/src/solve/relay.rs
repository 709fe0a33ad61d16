//! The winners of one pass as the generator of the next, under `scoreOf`.

use crate::stage::Stage;

use super::solved::{Outcome, Solved};
use super::stream::Stream;

use crate::fault::{Fallible, Fault};
use crate::graph::network::Network;
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::want::Want;

/// Stored winners are far faster, as only they are visited. Streamed ones need no room for each layer.
pub enum Relay<G: Graph, St: Stage<G::Element>> {
    Stored(Network<G::Element>),
    Streamed(Stream<G, St>),
}

impl<G: Graph, St: Stage<G::Element>> Relay<G, St> {
    /// Runs the pass by `solve`, and gives its winners with their report, if there are any.
    pub fn new<'l>(
        (mut graph, mut stage): (G, St),
        solve: impl Fn(&mut G, &mut St, Want, &mut Meter<'l>) -> Outcome<G, St>,
        meter: &mut Meter<'l>,
    ) -> Fallible<Option<(Self, St::Report)>> {
        if graph.can_go_back() && !meter.tuning().streams {
            let held = meter.held();
            match solve(&mut graph, &mut stage, Want::Lists, meter)
                .and_then(|solved| Self::store(solved, &stage, meter))
            {
                Err(Fault::Memory) => meter.settle(held),
                stored => return stored,
            }
            graph.reset();
        }
        let Some(&best) = solve(&mut graph, &mut stage, Want::Score, meter)?.scores.first() else {
            return Ok(None);
        };
        let report = stage.report(best);
        Ok(Stream::new(graph, stage, best).map(Self::Streamed).zip(report))
    }

    /// Leaves half of the memory for the next pass.
    fn store(
        Solved { scores, dag, .. }: Solved<G::Element, St::Score>,
        stage: &St,
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<(Self, St::Report)>> {
        let network = Network::of_dag(dag, meter)?;
        if network.bytes() > meter.memory_limit() / 2 {
            return Err(Fault::Memory);
        }
        meter.settle(network.bytes());
        Ok(scores.first().and_then(|&best| stage.report(best)).map(|report| (Self::Stored(network), report)))
    }
}

/// A stream knows only its open layer. So an edge from an earlier node gives that node's register, in the
/// guise of a place in layer 0.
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
        match self {
            Self::Stored(network) => network.edges(node, visit),
            Self::Streamed(stream) => {
                stream.layer.links(node.place).iter().try_for_each(|&(from, element)| {
                    visit(Edge { from: Node::at(0, from as usize), element })
                })
            }
        }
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
