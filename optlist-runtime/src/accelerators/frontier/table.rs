//! The table for one sum maximised under a limit on another: the loads that nothing dominates and
//! no bound rules out, by rising weight. Both tests drop only what is strictly worse, so ties stay.

use super::completion::Completion;
use super::switches::{Choice, Load, Switch, Switches};
use super::trace::{KEPT_BASE, KEPT_SWITCH, STEPS, Stretch, Trace, USED_BASE, USED_SWITCH};
use crate::fault::{Fallible, Reason, index};
use crate::graph::chain::Chain;
use crate::graph::{Edge, Graph};
use crate::meter::{Meter, bytes_of};
use crate::stats::TableKind;
use crate::table::traced::Traced;
use crate::table::{Cell, Patch, Table, Winners};
use std::hint::select_unpredictable;
use std::mem;

/// Weights and values, and any sum of them, must stay below this in size.
pub const LARGEST: i64 = 1 << 60;
/// Ends each list of loads, and is heavier than any of them with any switch.
const SENTINEL: Load = Load { weight: LARGEST * 6, value: 0 };

pub struct Loads {
    loads: Vec<Load>,
    /// The capacity, and the best value of a list known to fit.
    goal: Load,
    steps_left: u64,
}

pub struct Frontier {
    current: Loads,
    building: Vec<Load>,
    base: Load,
    /// The price of weight at the break item.
    rate: Load,
    completions: Vec<Completion>,
    trace: Trace,
}

impl Frontier {
    /// Refuses once its budget of steps is spent.
    pub fn new(
        switches: &[Switch],
        (base, goal): (Load, Load),
        budget: u64,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let mut rate = super::greedy::NO_VALUE;
        meter.each(switches, |switch| {
            rate = switch
                .change
                .filter(|change| change.weight > 0 && change.cmp_rate(rate).is_ge())
                .unwrap_or(rate);
        })?;
        Ok(Self {
            current: Loads { loads: vec![base, SENTINEL], goal, steps_left: budget },
            building: Vec::new(),
            base,
            rate,
            completions: Completion::after_each(switches, meter)?,
            trace: Trace::default(),
        })
    }

    fn merge(&mut self, change: Load, completion: Completion, meter: &mut Meter<'_>) -> Fallible {
        let Loads { loads, goal, steps_left } = &mut self.current;
        let count = loads.len() - 1;
        index(count * 2)?;
        *steps_left = steps_left.checked_sub(count as u64 * 2).ok_or(Reason::OverBudget)?;
        let (mut bases, mut switches, mut kept, mut top) = (0, 0, 0, i64::MIN);
        while bases + switches < count * 2 {
            if self.building.len() <= kept + STEPS {
                meter.pad(&mut self.building, kept + 8 * STEPS, SENTINEL)?;
            }
            let (loads, building) = (&loads[..], &mut self.building[..]);
            let mut stretch = Stretch {
                bases: bases as u32,
                switches: switches as u32,
                kept: kept as u32,
                steps: [0; STEPS],
            };
            for step in &mut stretch.steps {
                if bases + switches == count * 2 {
                    break;
                }
                let (without, with) = (loads[bases], loads[switches] + change);
                let (use_base, use_switch) = (without.weight <= with.weight, with.weight <= without.weight);
                let base_value = select_unpredictable(use_base, without.value, i64::MIN);
                let switch_value = select_unpredictable(use_switch, with.value, i64::MIN);
                let load =
                    Load { weight: without.weight.min(with.weight), value: base_value.max(switch_value) };
                let keep = (load.value >= top) & completion.may_reach(load, *goal);
                top = top.max(load.value);
                building[kept] = load;
                *step = (u8::from(use_base) * USED_BASE)
                    | (u8::from(use_switch) * USED_SWITCH)
                    | (u8::from(keep & (base_value == load.value)) * KEPT_BASE)
                    | (u8::from(keep & (switch_value == load.value)) * KEPT_SWITCH);
                bases += usize::from(use_base);
                switches += usize::from(use_switch);
                kept += usize::from(keep);
            }
            meter.push(&mut self.trace.stretches, stretch)?;
            meter.spend(STEPS / 4)?;
        }
        self.building.truncate(kept);
        let fitting = &self.building[..self.building.partition_point(|load| load.weight <= goal.weight)];
        goal.value = fitting.last().map_or(goal.value, |load| load.value.max(goal.value));
        meter.push(&mut self.building, SENTINEL)?;
        mem::swap(loads, &mut self.building);
        Ok(())
    }
}

impl<'a> Table<Chain<Switches<'a>>> for Frontier {
    type Score = i64;
    type Registers = Loads;

    fn kind(&self) -> TableKind {
        TableKind::Frontier
    }

    fn widen(&mut self, _: usize, _: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    fn fill(&mut self, graph: &Chain<Switches<'a>>, patch: Patch, meter: &mut Meter<'_>) -> Fallible<usize> {
        let node = patch.node();
        self.trace.begin_node(meter)?;
        let bound_allows = |&change: &Load| (self.base + change + -self.current.goal).surplus(self.rate) >= 0;
        let Some(change) = graph.options.switches[node.layer - 1].change.filter(bound_allows) else {
            return Ok(0);
        };
        self.merge(change, self.completions[node.layer - 1], meter)?;
        Ok(self.current.loads.len() - 1)
    }

    fn winners(&self, _: usize, meter: &mut Meter<'_>) -> Fallible<Winners<i64>> {
        let Loads { loads, goal, .. } = &self.current;
        let mut winners = Winners::default();
        winners.add_score(goal.value, meter)?;
        for (slot, load) in (0..).zip(loads) {
            if load.weight <= goal.weight && load.value == goal.value {
                winners.add_slot(slot, meter)?;
            }
            meter.spend(1)?;
        }
        Ok(winners)
    }

    fn predecessors(
        &mut self,
        graph: &Chain<Switches<'a>>,
        cell: Cell,
        traced: &Traced,
        _: &mut Meter<'_>,
        mut visit: impl FnMut(Edge<Choice>, u32),
    ) -> Fallible {
        let sources = self.trace.sources(traced.number::<Chain<Switches<'a>>>(cell.node), cell.slot);
        graph.numbered_edges(cell.node, |number, edge| {
            if let Some(slot) = sources[number] {
                visit(edge, slot);
            }
            Ok(())
        })
    }

    fn save(&self, meter: &mut Meter<'_>) -> Fallible<Self::Registers> {
        Ok(Loads { loads: meter.copy(&self.current.loads)?, ..self.current })
    }

    fn restore(&mut self, registers: Self::Registers, meter: &mut Meter<'_>) -> Fallible {
        meter.release(Table::<Chain<Switches<'a>>>::register_bytes(self));
        self.current = registers;
        Ok(())
    }

    fn register_bytes(&self) -> usize {
        bytes_of(&self.current.loads)
    }

    fn trace_bytes(&self) -> usize {
        self.trace.bytes()
    }

    fn forget(&mut self, _: &mut Meter<'_>) -> Fallible {
        self.trace.clear();
        Ok(())
    }
}
