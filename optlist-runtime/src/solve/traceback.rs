//! Walks the trace from the winners back to the origin, which spells their lists head first.

use super::Want;
use super::sweep::Sweep;
use crate::error::{Fallible, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::optima::weaver::Weaver;
use crate::table::{Cell, Table, Winners};

/// A cell packed so that keys compare in one step, and every edge leads to a lesser key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Key(u128);

/// A layer past every graph's, for the fork that leads to each group of winners, and for those groups.
const WINNERS: usize = usize::MAX;

impl Key {
    const ALL: Self = Self(u128::MAX);

    #[inline(always)]
    fn new(Node { layer, place }: Node, slot: u32) -> Self {
        Self((layer as u128) << 64 | u128::from((place as u64) << 32 | u64::from(slot)))
    }

    #[inline(always)]
    fn cell(self) -> Cell {
        Cell { node: Node::at((self.0 >> 64) as usize, (self.0 >> 32) as u32 as usize), slot: self.0 as u32 }
    }

    /// `None` at the origin, where lists end.
    fn target(self) -> Option<Self> {
        (self.cell().node != Node::ORIGIN).then_some(self)
    }
}

const STEPS_BETWEEN_COASTS: usize = 32;

type Way<X> = (Option<X>, Key);

pub fn trace<G: Graph, T: Table<G>>(
    sweep: &mut Sweep<'_, G, T>,
    root: Node,
    winners: &[Winners<T::Score>],
    meter: &mut Meter<'_>,
) -> Fallible<Dag<G::Element>> {
    index(sweep.graph.registers())?;
    let most_ways = if sweep.want == Want::OneList { 1 } else { usize::MAX };
    let (mut ways, group_key) = (Vec::new(), |group: u32| Key::new(Node::at(WINNERS, 0), !group));
    Weaver::weave(Key::ALL, meter, |key, weaver, meter| {
        let Cell { node, slot } = key.cell();
        if key == Key::ALL {
            (0..index(winners.len())?).try_for_each(|group| weaver.arc([], Some(group_key(group)), meter))
        } else if node.layer == WINNERS {
            let mut slots = winners[!slot as usize].slots.iter().take(most_ways);
            slots.try_for_each(|&slot| weaver.arc([], Key::new(root, slot).target(), meter))
        } else {
            sweep.rewind(node.layer, meter)?;
            expand(sweep, key, weaver, &mut ways, meter)
        }
    })
}

/// Adds the cell's arcs. Where there is one way, and no other path can join it, it is followed on.
fn expand<G: Graph, T: Table<G>>(
    sweep: &mut Sweep<'_, G, T>,
    start: Key,
    weaver: &mut Weaver<G::Element, Key>,
    ways: &mut Vec<Way<G::Element>>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let untraced = Key(Key::new(Node::at(sweep.first_layer, 0), 0).0 - 1);
    let floor = weaver.next_key().map_or(untraced, |&waiting| waiting.max(untraced));
    let (mut key, mut steps) = (start, 8);
    while (key == start || key > floor) && ways.is_empty() {
        steps = meter.allowance().min(steps * 2);
        if steps > 1024 {
            // A run this long may well go on to the origin, and one allocation is cheaper than many.
            weaver.expect(key.cell().node.layer + steps, meter)?;
        }
        let walk = Walk {
            from: key,
            floor,
            steps,
            first_number: sweep.first_number,
            forks: sweep.want == Want::Lists,
        };
        key = follow(sweep.graph, &mut sweep.table, walk, weaver.run(steps, meter)?, ways, meter)?;
        meter.spend(steps)?;
    }
    if key == start {
        return ways.drain(..).try_for_each(|(element, key)| weaver.arc(element, key.target(), meter));
    }
    ways.clear();
    weaver.arc([], key.target(), meter)
}

struct Walk {
    from: Key,
    floor: Key,
    steps: usize,
    first_number: usize,
    /// Whether to heed any way but the first.
    forks: bool,
}

/// Adds to `run` while each cell has one way, and gives the cell it stopped at. If that has
/// several, they are left in `ways`.
#[inline(never)]
fn follow<G: Graph, T: Table<G>>(
    graph: &G,
    table: &mut T,
    walk: Walk,
    run: &mut Vec<G::Element>,
    ways: &mut Vec<Way<G::Element>>,
    meter: &mut Meter<'_>,
) -> Fallible<Key> {
    let Cell { node, slot } = walk.from.cell();
    let layers = (node.layer - walk.floor.cell().node.layer).saturating_sub(1).min(walk.steps - 1);
    let reached = table.coast(graph, node, graph.number(node) - walk.first_number, layers, run);
    let (mut key, coasted) = (Key::new(reached, slot), node.layer - reached.layer);
    for _ in 0..(walk.steps - coasted).min(STEPS_BETWEEN_COASTS) {
        let (cell, mut first) = (key.cell(), None);
        table.ways(
            graph,
            cell,
            graph.number(cell.node) - walk.first_number,
            meter,
            #[inline(always)]
            |Edge { from, element }, slot| match first {
                None => first = Some((element, Key::new(from, slot))),
                Some(_) if walk.forks => ways.push((element, Key::new(from, slot))),
                Some(_) => {}
            },
        )?;
        let (element, next) = first.expect("a live cell came by some edge");
        if !ways.is_empty() {
            ways.insert(0, (element, next));
            break;
        }
        if let Some(element) = element {
            run.push(element);
        }
        key = next;
        if key <= walk.floor {
            break;
        }
    }
    Ok(key)
}
