//! A pass as numbers. This is all of the method that is compiled for each spec: the user's closures list a
//! node's edges with their addends, and take a key across an edge.

use super::listing::{BATCH, Edges, ListEdges, Listed, ListedNode, Nodes};
use crate::fault::{Fallible, Reason};
use crate::graph::{Edge, Graph, Node};
use crate::interned::Interned;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::{KEY, Stage};
use crate::table::traced::Traced;

/// Keys that do not come back are better hashed at each node.
pub const MOST_KEYS: usize = 1 << 18;

/// The register of an edge that comes from its own node.
pub const OWN_NODE: u32 = u32::MAX;

/// An edge, which stands for its element until the lists are spelt.
#[derive(Clone, Copy)]
pub struct EdgeId {
    pub node: Node,
    pub position: u32,
}

/// A graph without its elements. It must have opened all its layers.
pub trait Shape {
    fn layers(&self) -> usize;

    fn width(&self, layer: usize) -> usize;

    fn register(&self, node: Node) -> usize;

    fn registers(&self) -> usize;

    fn positions(&self, node: Node) -> usize;

    fn edge(&self, edge: EdgeId) -> Option<Edge<EdgeId>>;

    fn fixed_width(&self) -> Option<usize>;

    fn is_grid(&self) -> bool;
}

impl<G: Graph> Shape for &G {
    fn layers(&self) -> usize {
        G::layers(self)
    }

    fn width(&self, layer: usize) -> usize {
        G::width(self, layer)
    }

    fn register(&self, node: Node) -> usize {
        G::register(self, node)
    }

    fn registers(&self) -> usize {
        G::registers(self)
    }

    fn positions(&self, node: Node) -> usize {
        G::positions(self, node)
    }

    fn fixed_width(&self) -> Option<usize> {
        G::WIDTH
    }

    fn is_grid(&self) -> bool {
        G::is_grid(self)
    }

    fn edge(&self, id: EdgeId) -> Option<Edge<EdgeId>> {
        edge_at(*self, id).map(|Edge { from, element }| Edge { from, element: element.map(|_| id) })
    }
}

#[inline(never)]
pub fn edge_at<G: Graph>(graph: &G, EdgeId { node, position }: EdgeId) -> Option<Edge<G::Element>> {
    let mut found = None;
    let listed = graph.edges_at(node, position as usize..position as usize + 1, |_, edge| {
        found = Some(edge);
        Ok(())
    });
    listed.ok().and(found)
}

/// A shape as a graph of one type for all specs.
#[derive(Clone, Copy)]
pub struct Erased<'s>(pub &'s dyn Shape);

impl Erased<'_> {
    /// The node's number in a trace of scores, which begins with the registers.
    pub fn archived(&self, node: Node, traced: &Traced) -> usize {
        if node.layer < traced.first_layer {
            self.register(node)
        } else {
            self.registers() + traced.number::<Self>(node)
        }
    }
}

impl Graph for Erased<'_> {
    type Element = EdgeId;

    const WIDTH: Option<usize> = None;

    fn layers(&self) -> usize {
        self.0.layers()
    }

    fn fixed_width(&self) -> Option<usize> {
        self.0.fixed_width()
    }

    fn is_grid(&self) -> bool {
        self.0.is_grid()
    }

    fn width(&self, layer: usize) -> usize {
        self.0.width(layer)
    }

    fn register(&self, node: Node) -> usize {
        self.0.register(node)
    }

    fn registers(&self) -> usize {
        self.0.registers()
    }

    fn edges(&self, node: Node, visit: impl FnMut(Edge<EdgeId>) -> Fallible) -> Fallible {
        (0..self.0.positions(node) as u32)
            .filter_map(|position| self.0.edge(EdgeId { node, position }))
            .try_for_each(visit)
    }
}

/// Keys are numbered, and the start's is 0. An edge is named by its number among those last listed.
pub trait Model<S>: ListEdges {
    /// The weight of each edge, unless there are keys to step.
    fn weights(&self) -> Option<&[S]>;

    fn step(&mut self, edge: usize, key: u32, meter: &mut Meter<'_>) -> Fallible<Option<(u32, S)>>;

    fn accepts(&self, key: u32) -> bool;
}

/// How the scores `W` are handed to the rows.
pub trait Conversion<W> {
    type Score: Score;

    /// `None` if the weight does not fit.
    fn to_rows(weight: W) -> Option<Self::Score>;

    fn from_rows(score: Self::Score) -> Option<W>;
}

/// An edge's element, and its weight from the first key that passed.
type Weighed<X, W> = (Option<X>, Option<W>);

/// `KEYED` is set unless the totals are the whole state.
pub struct Lister<'p, G: Graph, St: Stage<G::Element>, C: Conversion<St::Score>, const KEYED: bool> {
    graph: &'p G,
    stage: &'p St,
    keys: Interned<St::State>,
    weights: Vec<C::Score>,

    elements: Vec<Weighed<G::Element, St::Score>>,
}

impl<'p, G: Graph, St: Stage<G::Element>, C: Conversion<St::Score>, const KEYED: bool>
    Lister<'p, G, St, C, KEYED>
{
    pub fn new(graph: &'p G, (stage, start): (&'p St, &St::State), meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut keys = Interned::new();
        if const { KEYED } {
            keys.number(start.clone(), meter)?;
        }
        Ok(Self { graph, stage, keys, weights: Vec::new(), elements: Vec::new() })
    }

    /// A function of its own, so that its arguments are known not to alias.
    #[inline(never)]
    fn list(
        (graph, stage): (&G, &St),
        (nodes, mut budget): (&mut Nodes, usize),
        edges: &mut Edges,
        weights: &mut [C::Score],
        elements: &mut [Weighed<G::Element, St::Score>],
    ) -> Fallible {
        let (listed, addends, sums, mut count) =
            (&mut edges.listed[..], &mut edges.addends[..], edges.sums, edges.len);
        while budget > 0 && !nodes.is_empty() {
            let (node, all) = (nodes.next, graph.positions(nodes.next));
            let positions = nodes.position..all.min(nodes.position + budget);
            (budget, nodes.position) = (budget - positions.len().max(1), positions.end);
            graph.edges_at(
                node,
                if G::HAS_FEW_EDGES { 0..usize::MAX } else { positions },
                #[inline(always)]
                |position, Edge { from, element }| {
                    let (addends, mut weight) = (&mut addends[count * sums..][..sums], Score::ZERO);
                    match element {
                        None if sums == 1 => addends[0] = 0,
                        None => addends.fill(0),
                        Some(element) if !stage.admits(element) => return Ok(()),
                        Some(element) => {
                            stage.read_addends(element, addends).ok_or(Reason::LargeNumbers)?;
                            if const { !KEYED } {
                                weight = C::to_rows(stage.weigh(element)).ok_or(Reason::LargeNumbers)?;
                            }
                        }
                    }
                    if const { KEYED } {
                        elements[count] = (element, None);
                    } else {
                        weights[count] = weight;
                    }
                    let register =
                        if G::REPEATS && from == node { OWN_NODE } else { graph.register(from) as u32 };
                    listed[count] =
                        Listed { register, position: position as u32, is_from_origin: from == Node::ORIGIN };
                    count += 1;
                    Ok(())
                },
            )?;
            if G::HAS_FEW_EDGES || nodes.position == all {
                let (register, is_complete) = (graph.register(node) as u32, graph.is_complete(node));
                edges.nodes.push(ListedNode { register, is_complete, end: count as u32 });
                nodes.advance();
                if count >= BATCH {
                    break;
                }
            }
        }
        edges.len = count;
        Ok(())
    }
}

impl<G: Graph, St: Stage<G::Element>, C: Conversion<St::Score>, const KEYED: bool> ListEdges
    for Lister<'_, G, St, C, KEYED>
{
    fn list_some(
        &mut self,
        nodes: (&mut Nodes, usize),
        edges: &mut Edges,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if const { KEYED } && self.elements.len() < edges.listed.len() {
            meter.pad(&mut self.elements, edges.listed.len(), (None, None))?;
        } else if const { !KEYED } && self.weights.len() < edges.listed.len() {
            meter.pad(&mut self.weights, edges.listed.len(), Score::ZERO)?;
        }
        Self::list((self.graph, self.stage), nodes, edges, &mut self.weights, &mut self.elements)
    }
}

impl<G: Graph, St: Stage<G::Element>, C: Conversion<St::Score>, const KEYED: bool> Model<C::Score>
    for Lister<'_, G, St, C, KEYED>
{
    fn weights(&self) -> Option<&[C::Score]> {
        (!KEYED).then_some(&self.weights)
    }

    fn step(&mut self, edge: usize, key: u32, meter: &mut Meter<'_>) -> Fallible<Option<(u32, C::Score)>> {
        if const { !KEYED } {
            return Ok(Some((key, self.weights[edge])));
        }
        let (Some(element), known) = &mut self.elements[edge] else {
            return Ok(Some((key, Score::ZERO)));
        };
        meter.spend(1)?;
        let Some((state, weight)) = self.stage.step::<KEY>(self.keys.get(key), *element, *known)? else {
            return Ok(None);
        };
        *known = Some(weight);
        Reason::ManyStates.unless(self.keys.len() < MOST_KEYS)?;
        Ok(Some((self.keys.number(state, meter)?, C::to_rows(weight).ok_or(Reason::LargeNumbers)?)))
    }

    fn accepts(&self, key: u32) -> bool {
        !KEYED || self.stage.accepts::<KEY>(self.keys.get(key))
    }
}
