//! The backward pass of forward-backward. A cell's *flow* is the chance that a list drawn by weight passes it,
//! and the cell shares that among its arcs by their masses. Flows are chances, so plain floats hold them.

use super::Swept;
use super::trace::{Arcs, Trace};
use crate::fault::{Fallible, Fault};
use crate::input::Direction;
use crate::meter::Meter;
use crate::wide::Wide;

/// Takes `weighted`'s state if the trace keeps it, an element, and a flow above 0.
pub type Visit<'v, X, S> = &'v mut dyn FnMut(Option<&S>, X, f64, &mut Meter<'_>) -> Fallible;

impl<X: Copy, S> Swept<'_, Wide, Trace<X, S>> {
    /// The total, unless no list has any weight.
    pub(super) fn positive_total(&self) -> Fallible<Option<Wide>> {
        let total = self.total()?;
        if total.is_finite() { Ok((!total.is_zero()).then_some(total)) } else { Err(Fault::Overflow) }
    }

    /// Visits the flow along each edge that has an element, and gives the total. The elements of a `labelling` come in
    /// order, whichever the direction of the folds.
    pub fn flow(
        &mut self,
        direction: Direction,
        visit: Visit<'_, X, S>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Wide> {
        let Some(total) = self.positive_total()? else { return Ok(Wide::ZERO) };
        // Going back, a register holds the flows of the same node that it held the sums of.
        let (mut registers, mut here) = (meter.filled(self.registers, Vec::new())?, Vec::new());
        for (slot, sum) in self.ends() {
            *meter.entry(&mut registers[self.root_register], slot as usize, 0.0)? = sum.share_of(total);
        }
        let mut layer = self.root.layer;
        while layer > 0 {
            let trace = self.record_of(layer, meter)?;
            for node in (0..trace.nodes()).rev() {
                through(trace, (node, direction), (&mut registers, &mut here), visit, meter)?;
            }
            layer = self.table.traced().first_layer - 1;
        }
        Ok(total)
    }
}

/// Moves a node's flows to its sources. An edge from the node to itself comes last and leads to later slots, so
/// in reverse order each flow is whole before it is shared.
fn through<X: Copy, S>(
    trace: &Trace<X, S>,
    (node, direction): (usize, Direction),
    (registers, here): (&mut [Vec<f64>], &mut Vec<f64>),
    visit: Visit<'_, X, S>,
    meter: &mut Meter<'_>,
) -> Fallible {
    let (traced, sums) = trace.node(node);
    here.clear();
    std::mem::swap(here, &mut registers[traced.register]);
    if here.is_empty() {
        return meter.spend(1);
    }
    meter.pad(here, sums.len(), 0.0)?;
    let mut edges = trace.edges(node);
    let has_loop = trace.edges(node).next_back().is_some_and(|(edge, ..)| edge.from == traced.node);
    let goes_back = has_loop || direction == Direction::LeftToRight;
    while let Some((edge, register, numbers)) = if goes_back { edges.next_back() } else { edges.next() } {
        let mut along = 0.0;
        for number in numbers.rev() {
            let (arcs, masses) = trace.arcs(number);
            let flow = if edge.from == traced.node {
                share_within(arcs, (masses, sums), here)
            } else {
                let (sources, first) = (&mut registers[register], arcs.from as usize);
                if sources.len() < first + masses.len() {
                    meter.pad(sources, (first + masses.len()).next_multiple_of(8), 0.0)?;
                }
                share(arcs, (masses, sums), here, &mut sources[first..])
            };
            match (trace.state(number), edge.element) {
                (Some(state), Some(element)) if flow > 0.0 => visit(Some(state), element, flow, meter)?,
                _ => along += flow,
            }
            meter.spend(1 + masses.len() / 4)?;
        }
        if let Some(element) = edge.element.filter(|_| along > 0.0) {
            visit(None, element, along, meter)?;
        }
    }
    Ok(())
}

/// A cell that has flow has a sum above zero.
#[inline(always)]
fn portion(flow: f64, mass: Wide, sum: Wide) -> f64 {
    if flow > 0.0 { flow * mass.share_of(sum) } else { 0.0 }
}

/// Gives the flow along all the arcs. A function of its own, so that this sum stays in a register.
#[inline(never)]
fn share(arcs: Arcs, (masses, sums): (&[Wide], &[Wide]), flows: &[f64], sources: &mut [f64]) -> f64 {
    let (to, mut along) = (arcs.to as usize, 0.0);
    let mut send = |source: &mut f64, flow: f64| (*source, along) = (*source + flow, along + flow);
    let arcs_in = sources.iter_mut().zip(masses);
    if arcs.gather {
        if flows[to] > 0.0 {
            let share = sums[to].sharing(flows[to]);
            arcs_in.for_each(|(source, &mass)| send(source, share(mass)));
        }
    } else {
        let targets = flows[to..].iter().zip(&sums[to..]);
        arcs_in
            .zip(targets)
            .for_each(|((source, &mass), (&flow, &sum))| send(source, portion(flow, mass, sum)));
    }
    along
}

/// The same, for arcs between the cells of one node.
fn share_within(arcs: Arcs, (masses, sums): (&[Wide], &[Wide]), flows: &mut [f64]) -> f64 {
    let send = |(arc, &mass): (usize, &Wide)| {
        let to = arcs.to as usize + if arcs.gather { 0 } else { arc };
        let flow = portion(flows[to], mass, sums[to]);
        flows[arcs.from as usize + arc] += flow;
        flow
    };
    masses.iter().enumerate().rev().map(send).sum()
}
