//! Walks the trace from the winners back to the origin, which spells their lists head first.

use super::solved::Solved;
use super::sweep::Sweep;
use crate::error::{Fallible, Fault, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::optima::weaver::Weaver;
use crate::store::traced::Traced;
use crate::table::{Cell, Table};
use crate::want::Want;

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

/// Sweeps the graph with the table, and spells the lists that win.
pub fn best_lists<G: Graph, T: Table<G>>(
    graph: &mut G,
    table: T,
    want: Want,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, T::Score>> {
    let mut sweep = Sweep::filled(graph, table, want, meter)?;
    let table = sweep.table.kind();
    let Some(root) = sweep.graph.root() else { return Ok(Solved::nothing(table)) };
    let winners = sweep.table.winners(sweep.graph.register(root), meter)?;
    let (scores, groups): (_, Vec<Vec<u32>>) =
        winners.into_iter().map(|group| (group.score, group.slots)).unzip();
    if want == Want::Score {
        return Ok(Solved { scores, dag: Dag::empty(), table });
    }
    index(sweep.graph.registers())?;
    trace(&mut sweep, (root, &groups), want != Want::OneList, meter).map(|dag| Solved { scores, dag, table })
}

/// A finished sweep, whatever its graph and table. The walk over it is then compiled once.
trait Retrace<X> {
    /// Makes the trace cover `layer`, and gives the first layer that it covers.
    fn rewind(&mut self, layer: usize, meter: &mut Meter<'_>) -> Fallible<usize>;

    fn follow(
        &mut self,
        walk: Walk,
        run: &mut Vec<X>,
        ways: &mut Vec<Way<X>>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Key>;
}

impl<G: Graph, T: Table<G>> Retrace<G::Element> for Sweep<'_, G, T> {
    fn rewind(&mut self, layer: usize, meter: &mut Meter<'_>) -> Fallible<usize> {
        Sweep::rewind(self, layer, meter).map(|()| self.traced.first_layer)
    }

    fn follow(
        &mut self,
        walk: Walk,
        run: &mut Vec<G::Element>,
        ways: &mut Vec<Way<G::Element>>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Key> {
        follow(self.graph, (&mut self.table, &self.traced), walk, run, ways, meter)
    }
}

fn trace<X: Copy>(
    sweep: &mut dyn Retrace<X>,
    (root, winners): (Node, &[Vec<u32>]),
    forks: bool,
    meter: &mut Meter<'_>,
) -> Fallible<Dag<X>> {
    let most_ways = if forks { usize::MAX } else { 1 };
    let (mut ways, group_key) = (Vec::new(), |group: u32| Key::new(Node::at(WINNERS, 0), !group));
    Weaver::weave(Key::ALL, meter, |key, weaver, meter| {
        let Cell { node, slot } = key.cell();
        if key == Key::ALL {
            (0..index(winners.len())?).try_for_each(|group| weaver.arc([], Some(group_key(group)), meter))
        } else if node.layer == WINNERS {
            let mut slots = winners[!slot as usize].iter().take(most_ways);
            slots.try_for_each(|&slot| weaver.arc([], Key::new(root, slot).target(), meter))
        } else {
            expand(sweep, (key, forks), weaver, &mut ways, meter)
        }
    })
}

/// Adds the cell's arcs. Where there is one way, and no other path can join it, it is followed on.
fn expand<X: Copy>(
    sweep: &mut dyn Retrace<X>,
    (start, forks): (Key, bool),
    weaver: &mut Weaver<X, Key>,
    ways: &mut Vec<Way<X>>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let untraced = Key(Key::new(Node::at(sweep.rewind(start.cell().node.layer, meter)?, 0), 0).0 - 1);
    let floor = weaver.next_key().map_or(untraced, |&waiting| waiting.max(untraced));
    let (mut key, mut steps) = (start, 8);
    while (key == start || key > floor) && ways.is_empty() {
        steps = meter.allowance().min(steps * 2);
        if steps > 1024 {
            // A run this long may well go on to the origin, and one allocation is cheaper than many.
            weaver.expect(key.cell().node.layer + steps, meter)?;
        }
        key =
            sweep.follow(Walk { from: key, floor, steps, forks }, weaver.run(steps, meter)?, ways, meter)?;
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
    /// Whether to heed any way but the first.
    forks: bool,
}

/// Adds to `run` while each cell has one way, and gives the cell it stopped at. If that has
/// several, they are left in `ways`.
#[inline(never)]
fn follow<G: Graph, T: Table<G>>(
    graph: &G,
    (table, traced): (&mut T, &Traced),
    walk: Walk,
    run: &mut Vec<G::Element>,
    ways: &mut Vec<Way<G::Element>>,
    meter: &mut Meter<'_>,
) -> Fallible<Key> {
    let Cell { node, slot } = walk.from.cell();
    let layers = (node.layer - walk.floor.cell().node.layer).saturating_sub(1).min(walk.steps - 1);
    let reached = table.coast(graph, node, traced, layers, run);
    let (mut key, coasted) = (Key::new(reached, slot), node.layer - reached.layer);
    for _ in 0..(walk.steps - coasted).min(STEPS_BETWEEN_COASTS) {
        let (cell, mut first) = (key.cell(), None);
        table.ways(
            graph,
            cell,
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
        let (element, next) = first.ok_or(Fault::Unsuited)?;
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
