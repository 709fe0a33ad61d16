//! Walks the trace from the winners back to the origin. It sees only cells and counts of elements, so it is compiled once.

use super::sweep::{Fill, Sweep};
use crate::fault::{Fallible, Fault, index};
use crate::graph::Node;
use crate::meter::Meter;
use crate::optima::builder::DagBuilder;
use crate::optima::dag::Outline;
use crate::stats::TableKind;
use crate::table::{Cell, Few};
use crate::want::Want;

/// The first stretch of a walk is this long, and each next one twice the last.
const FIRST_STEPS: usize = 32;

/// A cell packed so that keys compare in one step, and every edge leads to a lesser key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u128);

/// A layer past every graph's, for the fork that leads to each group of winners, and for those groups.
const WINNERS: usize = usize::MAX;

impl Key {
    const ALL: Self = Self(u128::MAX);

    #[inline(always)]
    pub fn new(Node { layer, place }: Node, slot: u32) -> Self {
        Self((layer as u128) << 64 | u128::from((place as u64) << 32 | u64::from(slot)))
    }

    #[inline(always)]
    pub fn cell(self) -> Cell {
        Cell { node: Node::at((self.0 >> 64) as usize, (self.0 >> 32) as u32 as usize), slot: self.0 as u32 }
    }

    /// `None` at the origin, where lists end.
    fn target(self) -> Option<Self> {
        (self.cell().node != Node::ORIGIN).then_some(self)
    }
}

/// How far to go back from a cell, while there is one way.
pub struct Walk {
    pub from: Key,
    /// No other path can join it above this.
    pub floor: Key,
    pub steps: usize,
    /// Whether to heed any way but the first.
    pub forks: bool,
}

impl Walk {
    /// How many layers it may go straight through.
    pub fn layers(&self) -> usize {
        (self.from.cell().node.layer - self.floor.cell().node.layer).saturating_sub(1).min(self.steps - 1)
    }
}

/// Where a walk stopped.
pub struct Stop {
    pub key: Key,
    /// How many elements have been spelt in all.
    pub spelt: usize,
    /// How many ways lead into the cell, if it is a fork; or else none.
    pub ways: usize,
}

pub struct Root {
    pub node: Node,
    /// Each slot that wins, after the rank of its score.
    pub winners: Few<(u32, u32)>,
    pub registers: usize,
    pub table: TableKind,
}

/// A table that spells the elements which it passes, whatever their type.
pub trait Retrace {
    fn table(&mut self) -> &mut dyn Fill;

    /// Keeps the winning scores, once it is filled.
    fn finish(&mut self, meter: &mut Meter<'_>) -> Fallible<Option<Root>>;

    fn follow(&mut self, walk: &Walk, meter: &mut Meter<'_>) -> Fallible<Stop>;

    /// Takes one of the ways into the fork where the last walk stopped.
    fn take(&mut self, way: usize, meter: &mut Meter<'_>) -> Fallible<Stop>;
}

pub fn sweep_and_trace(table: &mut dyn Retrace, want: Want, meter: &mut Meter<'_>) -> Fallible<Outline> {
    let sweep = Sweep::over(table.table(), want, meter)?;
    let Some(root) = table.finish(meter)?.filter(|_| want != Want::Score) else {
        return Ok(Outline::empty());
    };
    index(root.registers)?;
    // A fused pass might have to fill what this one has pruned.
    let is_dense = meter.pruned == (0, 0) && root.table != TableKind::Frontier;
    let room = meter.room_for_ties.filter(|_| is_dense);
    let room = room.map_or(usize::MAX, |room| room.saturating_add(root.node.layer.saturating_mul(4)));
    let first_traced = table.table().traced().first_layer;
    Traceback { sweep, table, first_traced, forks: want != Want::OneList, room }.run(
        root.node,
        &root.winners,
        meter,
    )
}

struct Traceback<'t> {
    sweep: Sweep,
    table: &'t mut dyn Retrace,
    first_traced: usize,
    forks: bool,
    /// How many more cells may be expanded.
    room: usize,
}

impl Traceback<'_> {
    /// Each rank of winners is one arc of the first fork.
    fn run(mut self, root: Node, winners: &[(u32, u32)], meter: &mut Meter<'_>) -> Fallible<Outline> {
        let rank_key = |rank: u32| Key::new(Node::at(WINNERS, 0), !rank);
        DagBuilder::build(Key::ALL, meter, |key, builder, meter| match (key.cell(), winners) {
            (_, &[(_, slot)]) if key == Key::ALL => builder.arc([], Key::new(root, slot).target(), meter),
            _ if key == Key::ALL => {
                let ranks = winners.last().map_or(0, |&(rank, _)| rank + 1);
                (0..ranks).try_for_each(|rank| builder.arc([], Some(rank_key(rank)), meter))
            }
            (Cell { node: Node { layer: WINNERS, .. }, slot }, _) => {
                let own = winners[winners.partition_point(|&(rank, _)| rank < !slot)..].iter();
                let own = own.take_while(|&&(rank, _)| rank == !slot);
                own.take(if self.forks { usize::MAX } else { 1 })
                    .try_for_each(|&(_, slot)| builder.arc([], Key::new(root, slot).target(), meter))
            }
            _ => self.expand(key, builder, meter),
        })
    }

    /// Adds the cell's arcs. Where there is one way, and no other path can join it, it is followed on.
    fn expand(&mut self, start: Key, builder: &mut DagBuilder<(), Key>, meter: &mut Meter<'_>) -> Fallible {
        let Self { sweep, table, first_traced, forks, room } = self;
        *room = room.checked_sub(1).ok_or(Fault::Crowded)?;
        if start.cell().node.layer < *first_traced {
            sweep.rewind(table.table(), start.cell().node.layer, meter)?;
            *first_traced = table.table().traced().first_layer;
        }
        let untraced = Key(Key::new(Node::at(*first_traced, 0), 0).0 - 1);
        let floor = builder.next_key().map_or(untraced, |&waiting| waiting.max(untraced));
        let mut walk = Walk { from: start, floor, steps: FIRST_STEPS / 2, forks: *forks };
        let stop = loop {
            walk.steps = meter.allowance().min(walk.steps * 2);
            let stop = table.follow(&walk, meter)?;
            meter.spend(walk.steps.min(1 + walk.from.cell().node.layer - stop.key.cell().node.layer))?;
            if stop.ways > 0 || stop.key <= floor {
                break stop;
            }
            walk.from = stop.key;
        };
        if stop.key != start {
            return builder.arc_ending_at(stop.spelt, stop.key.target(), meter);
        }
        (0..stop.ways).try_for_each(|way| {
            let Stop { key, spelt, .. } = table.take(way, meter)?;
            builder.arc_ending_at(spelt, key.target(), meter)
        })
    }
}
