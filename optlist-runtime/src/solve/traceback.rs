//! Walks the trace from the winners back to the origin, which spells their lists head first.

use super::sweep::Sweep;
use crate::error::Fallible;
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::optima::weaver::Weaver;
use crate::table::{Cell, Table, Winners};
use std::cmp::Reverse;

/// In the order that the weaver needs: every arc leads to a lesser key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Cell(Cell),
    Group(Reverse<usize>),
    All,
}

impl Key {
    fn of(cell: Cell) -> Option<Self> {
        (cell.node != Node::ORIGIN).then_some(Self::Cell(cell))
    }
}

type Way<X> = (Edge<X>, u32);

pub fn trace<G: Graph, T: Table<G>>(
    sweep: &mut Sweep<'_, G, T>,
    root: Node,
    winners: &[Winners<T::Score>],
    meter: &mut Meter<'_>,
) -> Fallible<Dag<G::Element>> {
    let mut other_ways = Vec::new();
    Weaver::weave(Key::All, meter, |key, weaver, meter| match key {
        Key::All => {
            (0..winners.len()).try_for_each(|group| weaver.arc([], Some(Key::Group(Reverse(group))), meter))
        }
        Key::Group(Reverse(group)) => {
            let mut slots = winners[group].slots.iter();
            slots.try_for_each(|&slot| weaver.arc([], Key::of(Cell { node: root, slot }), meter))
        }
        Key::Cell(cell) => {
            sweep.rewind(cell.node.layer, meter)?;
            expand(sweep, cell, weaver, &mut other_ways, meter)
        }
    })
}

/// Adds the cell's arcs. Where there is one way, and no other path can join it, it is followed on.
fn expand<G: Graph, T: Table<G>>(
    sweep: &mut Sweep<'_, G, T>,
    start: Cell,
    weaver: &mut Weaver<G::Element, Key>,
    other_ways: &mut Vec<Way<G::Element>>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let untraced = Cell { node: Node::at(sweep.first_layer - 1, usize::MAX), slot: u32::MAX };
    let floor = match weaver.next_key() {
        Some(&Key::Cell(waiting)) => waiting.max(untraced),
        _ => untraced,
    };
    let mut cell = start;
    loop {
        let (mut first_way, traced) = (None, sweep.traced(cell.node));
        sweep.table.ways(
            sweep.graph,
            cell,
            traced,
            meter,
            #[inline(always)]
            |edge, slot| match first_way {
                None => first_way = Some((edge, slot)),
                Some(_) => other_ways.push((edge, slot)),
            },
        )?;
        let (edge, slot) = first_way.expect("a live cell came by some edge");
        if !other_ways.is_empty() {
            if cell != start {
                other_ways.clear();
                return weaver.arc([], Key::of(cell), meter);
            }
            return [(edge, slot)].into_iter().chain(other_ways.drain(..)).try_for_each(|(edge, slot)| {
                weaver.arc(edge.element, Key::of(Cell { node: edge.from, slot }), meter)
            });
        }
        if let Some(element) = edge.element {
            weaver.push(element, meter)?;
        }
        cell = Cell { node: edge.from, slot };
        if cell <= floor {
            return weaver.arc([], Key::of(cell), meter);
        }
        meter.spend(1)?;
    }
}
