//! Spells the lists that win, head first. This is all of the traceback that is compiled for each table.

use super::solved::Solved;
use super::sweep::{Fill, Filling};
use super::traceback::{Key, Retrace, Root, Stop, Walk, sweep_and_trace};
use crate::fault::{Fallible, Fault};
use crate::graph::{Edge, Graph};
use crate::meter::Meter;

use crate::table::{Cell, Few, Table, Winners};
use crate::want::Want;

const STEPS_BETWEEN_RUNS: usize = 32;

/// Sweeps the graph with the table, and spells the lists that win.
pub fn best_lists<G: Graph, T: Table<G>>(
    graph: &mut G,
    table: T,
    want: Want,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, T::Score>> {
    let mut speller = Speller {
        filling: Filling::new(graph, table),
        elements: Vec::new(),
        ways: Vec::new(),
        scores: Few::new(),
    };
    let (table, outline) = (speller.filling.table.kind(), sweep_and_trace(&mut speller, want, meter)?);
    meter.trim(&mut speller.elements);
    Ok(Solved { scores: speller.scores, dag: outline.spelt_by(speller.elements), table })
}

struct Speller<'g, G: Graph, T: Table<G>> {
    filling: Filling<'g, G, T>,
    elements: Vec<G::Element>,
    /// Those into the fork where the last walk stopped.
    ways: Vec<(Option<G::Element>, Key)>,
    scores: Few<T::Score>,
}

impl<G: Graph, T: Table<G>> Retrace for Speller<'_, G, T> {
    fn table(&mut self) -> &mut dyn Fill {
        &mut self.filling
    }

    fn finish(&mut self, meter: &mut Meter<'_>) -> Fallible<Option<Root>> {
        let Filling { graph, table, .. } = &self.filling;
        let Some(node) = graph.root() else { return Ok(None) };
        let Winners { scores, slots } = table.winners(graph.register(node), meter)?;
        self.scores = scores;
        Ok(Some(Root { node, winners: slots, registers: graph.registers(), table: table.kind() }))
    }

    fn follow(&mut self, walk: &Walk, meter: &mut Meter<'_>) -> Fallible<Stop> {
        let Self { filling: Filling { graph, table, traced, .. }, elements, ways, .. } = self;
        let Cell { node, slot } = walk.from.cell();
        meter.reserve(elements, walk.steps)?;
        let reached = table.follow_straight(graph, node, traced, walk.layers(), elements);
        let (mut key, skipped) = (Key::new(reached, slot), node.layer - reached.layer);
        for _ in 0..(walk.steps - skipped).min(STEPS_BETWEEN_RUNS) {
            let room = ways.capacity();
            ways.clear();
            table.predecessors(
                graph,
                key.cell(),
                traced,
                meter,
                #[inline(always)]
                |Edge { from, element }, slot| ways.push((element, Key::new(from, slot))),
            )?;
            if ways.capacity() > room {
                meter.charge((ways.capacity() - room) * size_of::<(Option<G::Element>, Key)>())?;
            }
            // Only an impure step can leave a live cell with no way in.
            let &(element, next) = ways.first().ok_or(Fault::Impure)?;
            if walk.forks && ways.len() > 1 {
                return Ok(Stop { key, spelt: elements.len(), ways: ways.len() });
            }
            if let Some(element) = element {
                elements.push(element);
            }
            key = next;
            if key <= walk.floor {
                break;
            }
        }
        Ok(Stop { key, spelt: elements.len(), ways: 0 })
    }

    fn take(&mut self, way: usize, meter: &mut Meter<'_>) -> Fallible<Stop> {
        let (element, key) = self.ways[way];
        element.map_or(Ok(()), |element| meter.push(&mut self.elements, element))?;
        Ok(Stop { key, spelt: self.elements.len(), ways: 0 })
    }
}
