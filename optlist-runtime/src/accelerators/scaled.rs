//! The scaled forward-backward algorithm (Rabiner, Proceedings of the IEEE 77(2), 1989), for float sums over a chain.
//!
//! A node's sums are plain floats that share one power of two. Only they are kept, and the way back steps them again.
//! That is two steps for each edge and cell. Invariant: no sum or factor is so small that a product could underflow.
//! Where one would be, it gives way to the table of wide exponents.

use crate::fault::{Fallible, Fault, Reason};
use crate::graph::{Graph, Node};
use crate::input::Direction;
use crate::meter::Meter;
use crate::stage::{Stage, WHOLE};
use crate::sums::flow::Visit;
use crate::sums::weighting::Weighting;
use crate::table::finder::{Finder, NO_SLOT, guess};
use crate::table::labels::{Label, Labels};
use crate::wide::{Wide, power_of_two};

/// A node is scaled when its greatest sum leaves this range.
const UNSCALED: std::ops::Range<f64> = power_of_two(-64)..power_of_two(64);
const LEAST_SUM: f64 = power_of_two(-400);

type State<X, St, W> = (<St as Stage<X>>::State, <W as Weighting<X>>::State);
type Cell<X, St, W> = Label<State<X, St, W>, f64>;
/// A state, and the factor of the step to it.
type Stepped<X, St, W> = (State<X, St, W>, f64);
/// A node's cells, their rates, and their index.
type Targets<'t, S> = (&'t [Label<S, f64>], &'t [f64], &'t mut Finder);

/// Neighbouring cells that an edge takes to one state, and what they bring.
struct Run<S> {
    count: usize,
    state: S,
    mass: f64,
}

/// Where a run starts.
#[derive(Clone, Copy)]
struct Source<X> {
    /// Its edge's place among those of the layer.
    edge: usize,
    slot: usize,
    element: Option<X>,
}

pub struct Scaled<'s, G: Graph, St: Stage<G::Element>, W: Weighting<G::Element>> {
    graph: &'s G,
    stage: &'s St,
    weighting: &'s W,
    /// Every node's cells, or only the last one's.
    cells: Labels<State<G::Element, St, W>, f64>,
    /// For each node that is kept, where its cells start and what they were multiplied by.
    nodes: Vec<(usize, f64)>,
    /// The product of those multipliers' inverses.
    unit: Wide,
}

impl<'s, X: Copy, G: Graph<Element = X>, St: Stage<X>, W: Weighting<X>> Scaled<'s, G, St, W> {
    /// Sweeps forward. The graph must be a chain, and the sums [`Wide`].
    pub fn sweep(
        (graph, stage, weighting): (&'s G, &'s St, &'s W),
        (start, goes_back): (St::State, bool),
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (cells, nodes) = (Labels::EMPTY, meter.copy(&[(0, 1.0)])?);
        let mut table = Self { graph, stage, weighting, cells, nodes, unit: Wide::ONE };
        let (mut next, mut finder, room) = (Labels::EMPTY, Finder::default(), meter.spare() / 4);
        table.cells.find_or_add((start, weighting.start()), 1.0, &mut finder, meter)?;
        meter.begin_sweep(graph.layers())?;
        for layer in 1..=graph.layers() {
            next.clear(meter);
            finder.clear();
            table.forward(layer, table.last_cells(), &mut next, &mut finder, meter)?;
            let multiplier = scale(&mut next.list)?;
            if multiplier != 1.0 {
                table.unit = table.unit * Wide::new(1.0 / multiplier).ok_or(Reason::NotFinite)?;
            }
            meter.finish_layers(layer, next.list.len(), next.list.len());
            if goes_back {
                meter.push(&mut table.nodes, (table.cells.list.len(), multiplier))?;
                table.cells.append(&next, meter)?;
                Reason::ShortOfMemory.unless(table.cells.bytes() <= room)?;
            } else {
                std::mem::swap(&mut table.cells, &mut next);
            }
        }
        meter.report();
        Ok(table)
    }

    fn last_cells(&self) -> &[Cell<X, St, W>] {
        &self.cells.list[self.nodes[self.nodes.len() - 1].0..]
    }

    /// Gives the total, after visiting the flow along each edge if the sweep was told that it would go back. Cells
    /// with different states of `weighted` are visited apart if it `keeps_states`.
    pub fn flow(
        &self,
        (direction, keeps_states): (Direction, bool),
        visit: Visit<'_, X, W::State>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Wide> {
        let passes = |cell: &Cell<X, St, W>| self.stage.accepts::<WHOLE>(&cell.state.0);
        let total: f64 = self.last_cells().iter().filter(|cell| passes(cell)).map(|cell| cell.score).sum();
        // A cell's rate is its flow over its sum.
        let (mut rates, mut earlier, mut factors, mut flows) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let (mut targets, mut finder) = (self.last_cells(), Finder::default());
        meter.reserve(&mut rates, targets.len())?;
        rates.extend(targets.iter().map(|cell| if passes(cell) { 1.0 / total } else { 0.0 }));
        for layer in (1..self.nodes.len()).rev().take_while(|_| total > 0.0) {
            let ((start, _), (end, multiplier)) = (self.nodes[layer - 1], self.nodes[layer]);
            let sources = &self.cells.list[start..end];
            for (rate, cell) in rates.iter_mut().zip(targets) {
                *rate = if cell.score > 0.0 { *rate * multiplier } else { 0.0 };
            }
            earlier.clear();
            meter.pad(&mut earlier, sources.len(), 0.0)?;
            meter.pad(&mut factors, sources.len(), 0.0)?;
            finder.clear_for_any();
            let (longest, node) =
                (if keeps_states { 1 } else { usize::MAX }, (targets, &rates[..], &mut finder));
            self.backward((layer, sources, longest), node, &mut factors, &mut earlier, &mut flows, meter)?;
            if direction == Direction::LeftToRight {
                flows.reverse();
            }
            for (Source { slot, element, .. }, flow) in flows.drain(..) {
                if let Some(element) = element.filter(|_| flow > 0.0) {
                    visit(keeps_states.then_some(&sources[slot].state.1), element, flow, meter)?;
                }
            }
            std::mem::swap(&mut rates, &mut earlier);
            targets = sources;
        }
        Ok(self.unit * Wide::new(total).ok_or(Reason::NotFinite)?)
    }

    #[inline(never)]
    fn forward(
        &self,
        layer: usize,
        sources: &[Cell<X, St, W>],
        next: &mut Labels<State<X, St, W>, f64>,
        finder: &mut Finder,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let mut slot = NO_SLOT;
        self.runs::<false>(
            (layer, sources, usize::MAX),
            &mut [],
            meter,
            #[inline(always)]
            |_, Run { state, mass, .. }, _, meter| {
                if guess(&next.list, &state, &mut slot).is_none() {
                    slot = next.find_or_add(state, 0.0, finder, meter)?;
                }
                next.list[slot].score += mass;
                Ok(())
            },
        )
    }

    /// A function of its own, so that its arguments are known not to alias.
    #[inline(never)]
    fn backward(
        &self,
        sources @ (.., longest): (usize, &[Cell<X, St, W>], usize),
        (targets, rates, finder): Targets<'_, State<X, St, W>>,
        factors: &mut [f64],
        earlier: &mut [f64],
        flows: &mut Vec<(Source<X>, f64)>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let mut slot = NO_SLOT;
        self.runs::<true>(
            sources,
            factors,
            meter,
            #[inline(always)]
            |source, Run { state, mass, count }, factors, meter| {
                if guess(targets, &state, &mut slot).is_none() {
                    (slot, _) = finder.find(targets, &state, meter)?;
                }
                let rate = *rates.get(slot).ok_or(Fault::Impure)?;
                for (earlier, factor) in earlier[source.slot..].iter_mut().zip(&factors[..count]) {
                    *earlier += factor * rate;
                }
                match flows.last_mut() {
                    Some((last, flow)) if last.edge == source.edge && longest > 1 => *flow += mass * rate,
                    _ => meter.push(flows, (source, mass * rate))?,
                }
                Ok(())
            },
        )
    }

    /// Visits the runs of each edge into a layer, with their first slots and, if it `KEEPS` them, their factors.
    #[inline(always)]
    fn runs<const KEEPS: bool>(
        &self,
        (layer, sources, longest): (usize, &[Cell<X, St, W>], usize),
        factors: &mut [f64],
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Source<X>, Run<State<X, St, W>>, &[f64], &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        let mut edges = 0;
        self.graph.edges(
            Node::at(layer, 0),
            #[inline(always)]
            |edge| {
                let (mut from, mut known) = (0, None);
                let is_admitted = edge.element.is_none_or(|element| self.stage.admits(element));
                while is_admitted && from < sources.len() {
                    let rest = &sources[from..][..(sources.len() - from).min(meter.allowance()).min(longest)];
                    let run = match edge.element {
                        Some(element) => self.gather::<KEEPS>((element, &mut known), rest, factors)?,
                        None => {
                            factors.iter_mut().take(1).for_each(|factor| *factor = 1.0);
                            Some(Run { count: 1, state: rest[0].state.clone(), mass: rest[0].score })
                        }
                    };
                    let count = run.as_ref().map_or(1, |run| run.count);
                    let source = Source { edge: edges, slot: from, element: edge.element };
                    run.map_or(Ok(()), |run| visit(source, run, factors, meter))?;
                    from += count;
                    meter.spend(count)?;
                }
                edges += 1;
                meter.spend(1)
            },
        )
    }

    /// The run that starts at the first source, unless that fails.
    #[inline(always)]
    fn gather<const KEEPS: bool>(
        &self,
        (element, known): (X, &mut Option<f64>),
        sources: &[Cell<X, St, W>],
        factors: &mut [f64],
    ) -> Fallible<Option<Run<State<X, St, W>>>> {
        // The first step stands before the loop, so that all that the steps share is read once.
        let Some((state, factor)) = self.step(&sources[0].state, element, known)? else { return Ok(None) };
        let (mut mass, mut count) = (sources[0].score * factor, 1);
        let factors = &mut factors[..if KEEPS { sources.len() } else { 0 }];
        if KEEPS {
            factors[0] = factor;
        }
        while count < sources.len()
            && let Some((other, factor)) = self.step(&sources[count].state, element, known)?
            && other == state
        {
            if KEEPS {
                factors[count] = factor;
            }
            (mass, count) = (mass + sources[count].score * factor, count + 1);
        }
        Ok(Some(Run { count, state, mass }))
    }

    /// The factor is `known` after the first step of an edge, if it needs no state.
    #[inline(always)]
    fn step(
        &self,
        (filters, own): &State<X, St, W>,
        element: X,
        known: &mut Option<f64>,
    ) -> Fallible<Option<Stepped<X, St, W>>> {
        let Some((filters, _)) = self.stage.step::<WHOLE>(filters, element, None)? else { return Ok(None) };
        if let Some(factor) = known.filter(|_| !W::STATEFUL) {
            return Ok(Some(((filters, own.clone()), factor)));
        }
        let (own, factor) = self.weighting.plain_step(own, element).ok_or(Reason::FarApart)?;
        *known = Some(factor);
        Ok(Some(((filters, own), factor)))
    }
}

/// Brings the greatest sum near 1 by a power of two, which rounds nothing, and gives that power.
#[inline]
fn scale<S>(cells: &mut [Label<S, f64>]) -> Fallible<f64> {
    let (mut least, mut greatest, mut multiplier) = (f64::INFINITY, 0.0, 1.0);
    for sum in cells.iter().map(|cell| cell.score).filter(|&sum| sum > 0.0) {
        (least, greatest) =
            (if sum < least { sum } else { least }, if sum > greatest { sum } else { greatest });
    }
    if greatest > 0.0 && !UNSCALED.contains(&greatest) {
        multiplier = 1.0 / f64::from_bits(greatest.to_bits() >> 52 << 52);
        cells.iter_mut().for_each(|cell| cell.score *= multiplier);
    }
    Reason::FarApart.unless(least * multiplier >= LEAST_SUM).map(|()| multiplier)
}
