//! Backward sampling: from each cell, a walk takes an arc with a chance in proportion to its mass.
//!
//! All the walks go back together, latest node first, so each stretch of the trace is made only once.

use super::Swept;
use super::trace::Trace;
use crate::fault::{Fallible, Fault};
use crate::graph::Node;
use crate::meter::Meter;
use crate::table::Few;
use crate::wide::Wide;
use std::collections::BinaryHeap;

/// A source of random numbers.
#[diagnostic::on_unimplemented(
    message = "`samples` cannot draw from `{Self}`",
    note = "pass `&mut rng`, where `rng` is a `rand::Rng` of rand 0.10, and turn on optlist's `rand` feature"
)]
pub trait Uniform {
    /// From 0 up to 1, but not 1.
    fn uniform(&mut self) -> f64;
}

#[cfg(feature = "rand")]
#[diagnostic::do_not_recommend]
impl<R: rand::Rng + ?Sized> Uniform for R {
    fn uniform(&mut self) -> f64 {
        (self.next_u64() >> 11) as f64 / (1_u64 << 53) as f64
    }
}

/// Where a walk stands, and the number of its list.
type Walk = (Node, u32, usize);

/// A walk that is choosing among the arcs of its cell.
struct Choice<X> {
    slot: u32,
    list: usize,
    /// What is left of its random number. It takes the arc that uses this up or, after rounding, the last.
    rest: f64,
    arc: Option<(Node, u32, Option<X>)>,
}

impl<X: Copy, S> Swept<'_, Wide, Trace<X, S>> {
    /// So many lists, each from the root to the origin; or none, if no list has any weight.
    pub fn draw(
        mut self,
        count: usize,
        uniform: &mut dyn FnMut() -> f64,
        meter: &mut Meter<'_>,
    ) -> Fallible<Vec<Vec<X>>> {
        let (mut lists, mut choices) = (Vec::new(), Vec::new());
        let Some(total) = self.positive_total()? else { return Ok(lists) };
        meter.pad(&mut lists, count, Vec::new())?;
        meter.reserve(&mut choices, count)?;
        let mut walks = self.starts((count, total), uniform, meter)?;
        while let Some(&(node, ..)) = walks.peek().filter(|walk| walk.0 != Node::ORIGIN) {
            while let Some(&(_, slot, list)) = walks.peek().filter(|walk| walk.0 == node) {
                choices.push(Choice { slot, list, rest: uniform(), arc: None });
                walks.pop();
                meter.spend(1)?;
            }
            choose(self.record_of(node.layer, meter)?, node, &mut choices, meter)?;
            for Choice { list, arc, .. } in choices.drain(..) {
                let (from, slot, element) = arc.ok_or(Fault::Impure)?;
                element.map_or(Ok(()), |element| meter.push(&mut lists[list], element))?;
                walks.push((from, slot, list));
            }
        }
        Ok(lists)
    }

    fn starts(
        &self,
        (count, total): (usize, Wide),
        uniform: &mut dyn FnMut() -> f64,
        meter: &mut Meter<'_>,
    ) -> Fallible<BinaryHeap<Walk>> {
        let (mut ends, mut walks, mut so_far) = (Few::new(), Vec::new(), 0.0);
        for (slot, sum) in self.ends().filter(|(_, sum)| !sum.is_zero()) {
            so_far += sum.share_of(total);
            meter.push_few(&mut ends, (so_far, slot))?;
        }
        meter.reserve(&mut walks, count)?;
        meter.each(0..count, |list| {
            let drawn = uniform() * so_far;
            let end = ends.partition_point(|&(up_to, _)| up_to <= drawn).min(ends.len() - 1);
            walks.push((self.root, ends[end].1, list));
        })?;
        Ok(walks.into())
    }
}

/// The choices are in descending order of slot.
fn choose<X: Copy, S>(
    trace: &Trace<X, S>,
    node: Node,
    choices: &mut [Choice<X>],
    meter: &mut Meter<'_>,
) -> Fallible {
    // Only an impure function can leave a cell that has mass with no arc.
    let node = trace.find(node).ok_or(Fault::Impure)?;
    let (_, sums) = trace.node(node);
    for (edge, _, numbers) in trace.edges(node) {
        for (arcs, masses) in numbers.map(|number| trace.arcs(number)) {
            let end = arcs.to + if arcs.gather { 1 } else { masses.len() as u32 };
            let first = choices.partition_point(|choice| choice.slot >= end);
            for choice in choices[first..].iter_mut().take_while(|choice| choice.slot >= arcs.to) {
                let own = (choice.slot - arcs.to) as usize;
                let into = if arcs.gather { 0..masses.len() } else { own..own + 1 };
                meter.spend(into.len())?;
                for arc in into.filter(|&arc| !masses[arc].is_zero()) {
                    if choice.rest < 0.0 {
                        break;
                    }
                    choice.rest -= masses[arc].share_of(sums[choice.slot as usize]);
                    choice.arc = Some((edge.from, arcs.from + arc as u32, edge.element));
                }
            }
            meter.spend(1)?;
        }
    }
    Ok(())
}
