//! Walks the trace from the winners back to the origin, which spells their lists head first.

use super::solved::Solved;
use super::sweep::{Fill, Filling, Sweep};
use crate::fault::{Fallible, Fault, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::optima::builder::DagBuilder;
use crate::optima::dag::Dag;
use crate::stats::TableKind;
use crate::table::traced::Traced;
use crate::table::{Cell, Table, Winners};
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

const STEPS_BETWEEN_RUNS: usize = 32;

type Predecessor<X> = (Option<X>, Key);

/// Sweeps the graph with the table, and spells the lists that win.
pub fn best_lists<G: Graph, T: Table<G>>(
    graph: &mut G,
    table: T,
    want: Want,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, T::Score>> {
    solve(&mut Filling::new(graph, table), want, meter)
}

fn solve<X: Copy, W>(
    table: &mut dyn Finish<X, W>,
    want: Want,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<X, W>> {
    let sweep = Sweep::over(table, want, meter)?;
    let kind = table.kind();
    let Some((root, registers)) = table.root() else { return Ok(Solved::nothing(kind)) };
    let Winners { scores, slots } = table.winners(root, meter)?;
    if want == Want::Score {
        return Ok(Solved { scores, dag: Dag::empty(), table: kind });
    }
    index(registers)?;
    // A fused pass might have to fill what this one has pruned.
    let is_dense = meter.pruned == (0, 0) && kind != TableKind::Frontier;
    let room = meter
        .room_for_ties
        .filter(|_| is_dense)
        .map_or(usize::MAX, |room| room.saturating_add(root.layer.saturating_mul(4)));
    let dag = trace(&mut Back { sweep, table, room }, (root, &slots), want != Want::OneList, meter)?;
    Ok(Solved { scores, dag, table: kind })
}

/// A table on its graph, whatever their types. The walk over it is then compiled once.
trait Retrace<X>: Fill {
    fn first_traced(&self) -> usize;

    fn follow(
        &mut self,
        walk: Walk,
        run: &mut Vec<X>,
        predecessors: &mut Vec<Predecessor<X>>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Key>;
}

trait Finish<X, W>: Retrace<X> {
    fn kind(&self) -> TableKind;

    /// With the number of registers.
    fn root(&self) -> Option<(Node, usize)>;

    fn winners(&self, root: Node, meter: &mut Meter<'_>) -> Fallible<Winners<W>>;
}

struct Back<'t, X> {
    sweep: Sweep,
    table: &'t mut dyn Retrace<X>,
    /// How many more cells may be expanded.
    room: usize,
}

impl<G: Graph, T: Table<G>> Finish<G::Element, T::Score> for Filling<'_, G, T> {
    fn kind(&self) -> TableKind {
        self.table.kind()
    }

    fn root(&self) -> Option<(Node, usize)> {
        Some((self.graph.root()?, self.graph.registers()))
    }

    fn winners(&self, root: Node, meter: &mut Meter<'_>) -> Fallible<Winners<T::Score>> {
        self.table.winners(self.graph.register(root), meter)
    }
}

impl<G: Graph, T: Table<G>> Retrace<G::Element> for Filling<'_, G, T> {
    fn first_traced(&self) -> usize {
        self.traced.first_layer
    }

    fn follow(
        &mut self,
        walk: Walk,
        run: &mut Vec<G::Element>,
        predecessors: &mut Vec<Predecessor<G::Element>>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Key> {
        follow(self.graph, (&mut self.table, &self.traced), walk, run, predecessors, meter)
    }
}

fn trace<X: Copy>(
    back: &mut Back<'_, X>,
    (root, winners): (Node, &[(u32, u32)]),
    forks: bool,
    meter: &mut Meter<'_>,
) -> Fallible<Dag<X>> {
    let (mut predecessors, rank_key) = (Vec::new(), |rank: u32| Key::new(Node::at(WINNERS, 0), !rank));
    let first = match *winners {
        [(_, slot)] if root != Node::ORIGIN => Key::new(root, slot),
        _ => Key::ALL,
    };
    // Each rank is one arc of the first fork.
    DagBuilder::build(Key::ALL, meter, |key, builder, meter| {
        let Cell { node, slot } = key.cell();
        if key == Key::ALL && first != Key::ALL {
            builder.arc([], Some(first), meter)
        } else if key == Key::ALL {
            let ranks = winners.last().map_or(0, |&(rank, _)| rank + 1);
            (0..ranks).try_for_each(|rank| builder.arc([], Some(rank_key(rank)), meter))
        } else if node.layer == WINNERS {
            let own = winners[winners.partition_point(|&(rank, _)| rank < !slot)..].iter();
            let mut own =
                own.take_while(|&&(rank, _)| rank == !slot).take(if forks { usize::MAX } else { 1 });
            own.try_for_each(|&(_, slot)| builder.arc([], Key::new(root, slot).target(), meter))
        } else {
            expand(back, (key, forks), builder, &mut predecessors, meter)
        }
    })
}

/// Adds the cell's arcs. Where there is one way, and no other path can join it, it is followed on.
fn expand<X: Copy>(
    Back { sweep, table, room }: &mut Back<'_, X>,
    (start, forks): (Key, bool),
    builder: &mut DagBuilder<X, Key>,
    predecessors: &mut Vec<Predecessor<X>>,
    meter: &mut Meter<'_>,
) -> Fallible {
    *room = room.checked_sub(1).ok_or(Fault::Crowded)?;
    if start.cell().node.layer < table.first_traced() {
        sweep.rewind(*table, start.cell().node.layer, meter)?;
    }
    let untraced = Key(Key::new(Node::at(table.first_traced(), 0), 0).0 - 1);
    let floor = builder.next_key().map_or(untraced, |&waiting| waiting.max(untraced));
    let (mut key, mut steps) = (start, 8);
    while (key == start || key > floor) && predecessors.is_empty() {
        steps = meter.allowance().min(steps * 2);
        if steps > 1024 {
            // A run this long may well go on to the origin, and one allocation is cheaper than many.
            builder.expect(key.cell().node.layer + steps, meter)?;
        }
        key = table.follow(
            Walk { from: key, floor, steps, forks },
            builder.run(steps, meter)?,
            predecessors,
            meter,
        )?;
        meter.spend(steps)?;
    }
    if key == start {
        return predecessors
            .drain(..)
            .try_for_each(|(element, key)| builder.arc(element, key.target(), meter));
    }
    predecessors.clear();
    builder.arc([], key.target(), meter)
}

struct Walk {
    from: Key,
    floor: Key,
    steps: usize,
    /// Whether to heed any way but the first.
    forks: bool,
}

/// Adds to `run` while each cell has one way, and gives the cell it stopped at. If that has
/// several, they are left in `predecessors`.
#[inline(never)]
fn follow<G: Graph, T: Table<G>>(
    graph: &G,
    (table, traced): (&mut T, &Traced),
    walk: Walk,
    run: &mut Vec<G::Element>,
    predecessors: &mut Vec<Predecessor<G::Element>>,
    meter: &mut Meter<'_>,
) -> Fallible<Key> {
    let Cell { node, slot } = walk.from.cell();
    let layers = (node.layer - walk.floor.cell().node.layer).saturating_sub(1).min(walk.steps - 1);
    let reached = table.follow_straight(graph, node, traced, layers, run);
    let (mut key, skipped) = (Key::new(reached, slot), node.layer - reached.layer);
    for _ in 0..(walk.steps - skipped).min(STEPS_BETWEEN_RUNS) {
        let (cell, mut first) = (key.cell(), None);
        table.predecessors(
            graph,
            cell,
            traced,
            meter,
            #[inline(always)]
            |Edge { from, element }, slot| match first {
                None => first = Some((element, Key::new(from, slot))),
                Some(_) if walk.forks => predecessors.push((element, Key::new(from, slot))),
                Some(_) => {}
            },
        )?;
        // Only an impure step can leave a live cell with no way in.
        let (element, next) = first.ok_or(Fault::Impure)?;
        if !predecessors.is_empty() {
            predecessors.insert(0, (element, next));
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
