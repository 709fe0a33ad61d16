//! A pass's winners without storing them, for a `scoreOf` that is short of memory.
//!
//! The pass runs again beside the next one. Each of its cells is a node, whose edges are the ways
//! that gave the cell its score, and a last node joins the cells that win. The paths from there are
//! the winners. Other nodes are dead ends, but they too are tails of candidates that pass.

use crate::fault::{Fallible, index};
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::sort;
use crate::stage::relaxation::{Relaxation, extends};
use crate::stage::score::Score;
use crate::stage::{Stage, WHOLE};
use crate::table::finder::Finder;
use crate::table::labels::{Labels, LabelsOf};

/// An edge, from the node that has this *home*, which is its register in the next pass.
pub type Link<X> = (u32, Option<X>);
type ScoredLink<W, X> = (W, Link<X>);

pub struct Stream<G: Graph, St: Stage<G::Element>> {
    pub graph: G,
    stage: St,
    start: St::State,
    best: St::Score,
    cells: Cells<G::Element, St>,
    pub layer: Layer<G::Element>,
}

/// The cells that later ones may come from.
struct Cells<X, St: Stage<X>> {
    registers: Vec<LabelsOf<St, X>>,
    homes: Vec<Vec<u32>>,
    building: LabelsOf<St, X>,
    finder: Finder,
    candidates: Vec<(usize, ScoredLink<St::Score, X>)>,
}

/// The open layer.
pub struct Layer<X> {
    /// Each node's home, and where its links end.
    pub nodes: Vec<(u32, u32)>,
    links: Vec<Link<X>>,
    /// Counts the homes ever used. The origin has the first.
    pub homes: usize,
    vacated: Vec<u32>,
}

impl<X, St: Stage<X>> Cells<X, St> {
    fn new() -> Self {
        let (registers, homes, finder, candidates) = Default::default();
        Self { registers, homes, building: Labels::EMPTY, finder, candidates }
    }
}

impl<X> Layer<X> {
    fn new() -> Self {
        Self { nodes: Vec::new(), links: Vec::new(), homes: 1, vacated: Vec::new() }
    }

    pub fn links(&self, place: usize) -> &[Link<X>] {
        let start = place.checked_sub(1).map_or(0, |before| self.nodes[before].1);
        &self.links[start as usize..self.nodes[place].1 as usize]
    }

    /// Makes a node of the links since the last one, and gives its home.
    fn end_node(&mut self, meter: &mut Meter<'_>) -> Fallible<u32> {
        let home = self.vacated.pop().map_or_else(|| index(self.homes), Ok)?;
        self.homes = self.homes.max(home as usize + 1);
        meter.push(&mut self.nodes, (home, index(self.links.len())?)).map(|()| home)
    }
}

impl<G: Graph, St: Stage<G::Element>> Stream<G, St> {
    /// `best` is the score that the pass has found already.
    pub fn new(graph: G, stage: St, best: St::Score) -> Option<Self> {
        Some(Self { graph, start: stage.start()?, stage, best, cells: Cells::new(), layer: Layer::new() })
    }

    pub fn reset(&mut self) {
        (self.cells, self.layer) = (Cells::new(), Layer::new());
        self.graph.reset();
    }

    /// Layers come in order, and the first starts afresh.
    pub fn open(&mut self, layer: usize, meter: &mut Meter<'_>) -> Fallible {
        if layer == 1 {
            self.reset();
            self.widen(meter)?;
        }
        self.layer.nodes.clear();
        self.layer.links.clear();
        if layer > self.graph.layers() {
            return self.join_winners(meter);
        }
        let Self { graph, stage, cells, .. } = self;
        graph.open(
            layer,
            |register, copies| {
                extends(stage, cells.registers[register].list.iter().map(|label| &label.state), copies)
            },
            meter,
        )?;
        self.widen(meter)?;
        (0..self.graph.width(layer)).try_for_each(|place| {
            self.gather_offers(Node::at(layer, place), meter)?;
            self.add_cells(self.graph.register(Node::at(layer, place)), meter)
        })
    }

    fn widen(&mut self, meter: &mut Meter<'_>) -> Fallible {
        Labels::widen(&mut self.cells.registers, &self.start, self.graph.registers(), meter)?;
        if self.cells.homes.is_empty() {
            meter.push(&mut self.cells.homes, vec![0])?;
        }
        meter.pad(&mut self.cells.homes, self.graph.registers(), Vec::new())
    }

    fn gather_offers(&mut self, node: Node, meter: &mut Meter<'_>) -> Fallible {
        let Cells { registers, homes, building, finder, candidates } = &mut self.cells;
        building.clear(meter);
        finder.clear();
        candidates.clear();
        self.graph.edges(node, |edge| {
            let Some(mut relaxation) = Relaxation::new(&self.stage, edge.element) else { return Ok(()) };
            let source = self.graph.register(edge.from);
            for (entry, &home) in registers[source].list.iter().zip(&homes[source]) {
                meter.spend(1)?;
                let Some((state, score)) = relaxation.extend(&entry.state, entry.score)? else {
                    continue;
                };
                let slot = building.find_or_add(state, score, finder, meter)?;
                let held = &mut building.list[slot].score;
                if !held.beats(score) {
                    *held = score;
                    meter.push(candidates, (slot, (score, (home, edge.element))))?;
                }
            }
            Ok(())
        })
    }

    fn add_cells(&mut self, register: usize, meter: &mut Meter<'_>) -> Fallible {
        let (Cells { registers, homes, building, candidates, .. }, layer) =
            (&mut self.cells, &mut self.layer);
        candidates.retain(|&(slot, (score, _))| score.ties(building.list[slot].score));
        sort::by_key(candidates, meter)?;
        let (homes, replaced) = (&mut homes[register], registers[register].list.len());
        for predecessors in candidates.chunk_by(|a, b| a.0 == b.0) {
            predecessors.iter().try_for_each(|&(_, (_, link))| meter.push(&mut layer.links, link))?;
            let home = layer.end_node(meter)?;
            meter.push(homes, home)?;
        }
        // The old cells keep their homes until every new one has read them.
        homes.drain(..replaced).try_for_each(|home| meter.push(&mut layer.vacated, home))?;
        building.move_to(&mut registers[register], true, meter)
    }

    fn join_winners(&mut self, meter: &mut Meter<'_>) -> Fallible {
        if let Some(root) = self.graph.root().map(|root| self.graph.register(root)) {
            for (entry, &home) in self.cells.registers[root].list.iter().zip(&self.cells.homes[root]) {
                meter.spend(1)?;
                if entry.score.ties(self.best) && self.stage.accepts::<WHOLE>(&entry.state) {
                    meter.push(&mut self.layer.links, (home, None))?;
                }
            }
        }
        self.layer.end_node(meter).map(drop)
    }
}
