//! Spells the lists that win, head first. This is all of the traceback that is compiled for each table.

use super::solved::Solved;
use super::sweep::{Fill, Filling, Sweep};
use super::traceback::{Key, Retrace, Stop, Traceback, Walk};
use crate::fault::{Fallible, Fault, index};
use crate::graph::{Edge, Graph};
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::stats::TableKind;
use crate::table::{Cell, Table, Winners};
use crate::want::Want;

const STEPS_BETWEEN_RUNS: usize = 32;
/// A run this long may well go on to the origin, and one allocation is cheaper than many.
const LONG_RUN: usize = 1024;

/// Sweeps the graph with the table, and spells the lists that win.
pub fn best_lists<G: Graph, T: Table<G>>(
    graph: &mut G,
    table: T,
    want: Want,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, T::Score>> {
    let mut speller = Speller { filling: Filling::new(graph, table), elements: Vec::new(), ways: Vec::new() };
    let sweep = Sweep::over(&mut speller.filling, want, meter)?;
    let (Filling { graph, table, .. }, kind) = (&speller.filling, speller.filling.table.kind());
    let Some(root) = graph.root() else { return Ok(Solved::nothing(kind)) };
    let Winners { scores, slots } = table.winners(graph.register(root), meter)?;
    if want == Want::Score {
        return Ok(Solved { scores, dag: Dag::empty(), table: kind });
    }
    index(graph.registers())?;
    // A fused pass might have to fill what this one has pruned.
    let is_dense = meter.pruned == (0, 0) && kind != TableKind::Frontier;
    let room = meter.room_for_ties.filter(|_| is_dense);
    let room = room.map_or(usize::MAX, |room| room.saturating_add(root.layer.saturating_mul(4)));
    let traceback = Traceback { sweep, table: &mut speller, forks: want != Want::OneList, room };
    let outline = traceback.run(root, &slots, meter)?;
    meter.trim(&mut speller.elements);
    Ok(Solved { scores, dag: outline.spelt_by(speller.elements), table: kind })
}

struct Speller<'g, G: Graph, T: Table<G>> {
    filling: Filling<'g, G, T>,
    elements: Vec<G::Element>,
    /// Those into the fork where the last walk stopped.
    ways: Vec<(Option<G::Element>, Key)>,
}

impl<G: Graph, T: Table<G>> Retrace for Speller<'_, G, T> {
    fn table(&mut self) -> &mut dyn Fill {
        &mut self.filling
    }

    fn first_traced(&self) -> usize {
        self.filling.traced.first_layer
    }

    fn follow(&mut self, walk: &Walk, meter: &mut Meter<'_>) -> Fallible<Stop> {
        let Self { filling: Filling { graph, table, traced, .. }, elements, ways } = self;
        let Cell { node, slot } = walk.from.cell();
        let is_long = walk.steps > LONG_RUN
            && elements.len() > node.layer / 256
            && node.layer < meter.spare() / 16 / size_of::<G::Element>().max(1);
        meter.reserve(elements, walk.steps + if is_long { node.layer } else { 0 })?;
        let layers = (node.layer - walk.floor.cell().node.layer).saturating_sub(1).min(walk.steps - 1);
        let reached = table.follow_straight(graph, node, traced, layers, elements);
        let (mut key, skipped) = (Key::new(reached, slot), node.layer - reached.layer);
        ways.clear();
        for _ in 0..(walk.steps - skipped).min(STEPS_BETWEEN_RUNS) {
            let mut first = None;
            table.predecessors(
                graph,
                key.cell(),
                traced,
                meter,
                #[inline(always)]
                |Edge { from, element }, slot| match first {
                    None => first = Some((element, Key::new(from, slot))),
                    Some(_) if walk.forks => ways.push((element, Key::new(from, slot))),
                    Some(_) => {}
                },
            )?;
            // Only an impure step can leave a live cell with no way in.
            let (element, next) = first.ok_or(Fault::Impure)?;
            if !ways.is_empty() {
                ways.insert(0, (element, next));
                break;
            }
            if let Some(element) = element {
                elements.push(element);
            }
            key = next;
            if key <= walk.floor {
                break;
            }
        }
        Ok(Stop { key, spelt: elements.len(), ways: ways.len() })
    }

    fn take(&mut self, way: usize, meter: &mut Meter<'_>) -> Fallible<Stop> {
        let (element, key) = self.ways[way];
        element.map_or(Ok(()), |element| meter.push(&mut self.elements, element))?;
        Ok(Stop { key, spelt: self.elements.len(), ways: 0 })
    }
}
