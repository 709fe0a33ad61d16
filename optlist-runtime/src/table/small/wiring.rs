//! Where each edge of a node leads from each live state.

use super::trace::{Ties, Way};
use crate::error::{Fallible, Fault};
use crate::graph::{Graph, Node};
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::table::slots::Slots;
use std::hash::Hash;
use std::hint::select_unpredictable;

pub const MOST_STATES: usize = 256;
const MOST_EDGES: usize = 128;

/// One bit for each state's number.
pub type StateSet = [u64; MOST_STATES / 64];
/// Indexed by a state's number, which needs no check.
pub type ByState<T> = [T; MOST_STATES];
/// A node's scores, the winners of its contests, and their ties.
type Outputs<'o, W> = (&'o mut ByState<W>, &'o mut [Way], &'o mut Ties);

pub fn members(set: StateSet) -> impl Iterator<Item = u8> {
    (0..=u8::MAX).filter(move |&number| set[usize::from(number) / 64] >> (number % 64) & 1 == 1)
}

struct Wire<S> {
    source: S,
    target: S,
    way: Way,
    to: u8,
}

/// One edge's wires, sorted by what they do so that each kind has a plain loop.
struct Bundle<S> {
    /// The states on which the step fails.
    failing: Vec<S>,
    /// The first wire into each state that no earlier edge reaches.
    founding: Vec<Wire<S>>,
    /// The other wires, by their target.
    joining: Vec<Challenge<S>>,
}

/// One edge's wires into a state that an earlier wire reaches.
struct Challenge<S> {
    wires: Vec<Wire<S>>,
    to: u8,
    contest: usize,
    /// The founding wire, if no earlier edge has challenged it.
    founder: Option<Way>,
}

pub struct Wiring<S> {
    /// Every state met, by its number.
    pub states: Vec<S>,
    slots: Slots,
    bundles: Vec<Bundle<S>>,
    bundle_bytes: usize,
    /// For each state reached, its only wire or its contest.
    pub routes: Box<ByState<Way>>,
    pub contests: usize,
    pub sources: StateSet,
    pub targets: StateSet,
}

impl<S: Clone + Eq + Hash> Wiring<S> {
    pub fn new(start: &S, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (states, slots, bundles, sources, targets) = Default::default();
        let routes = Box::new([Way::default(); MOST_STATES]);
        let mut wiring =
            Self { states, slots, bundles, bundle_bytes: 0, routes, contests: 0, sources, targets };
        wiring.number(start, meter).map(|_| wiring)
    }

    pub fn restart(&mut self, sources: StateSet, meter: &mut Meter<'_>) {
        self.bundles.clear();
        meter.release(std::mem::take(&mut self.bundle_bytes));
        (self.sources, self.targets, self.contests) = (sources, StateSet::default(), 0);
    }

    pub fn add_edge<X: Copy>(
        &mut self,
        stage: &impl Stage<X, State = S>,
        element: Option<X>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if self.bundles.len() == MOST_EDGES {
            return Err(Fault::Unsuited);
        }
        let mut bundle = Bundle { failing: Vec::new(), founding: Vec::new(), joining: Vec::new() };
        let mut group_of: ByState<Option<u8>> = [None; MOST_STATES];
        for from in members(self.sources) {
            meter.spend(1)?;
            let source = self.states[usize::from(from)].clone();
            let Some((target, _)) = stage.cross(&source, element)? else {
                bundle.failing.push(source);
                continue;
            };
            let to = self.number(&target, meter)?;
            let wire = Wire { source, target, way: Way::new(self.bundles.len(), from), to };
            let (word, bit) = (&mut self.targets[usize::from(to) / 64], 1 << (to % 64));
            if *word & bit == 0 {
                *word |= bit;
                self.routes[usize::from(to)] = wire.way;
                bundle.founding.push(wire);
            } else if let Some(group) = group_of[usize::from(to)] {
                bundle.joining[usize::from(group)].wires.push(wire);
            } else {
                group_of[usize::from(to)] = Some(bundle.joining.len() as u8);
                bundle.joining.push(self.challenge(wire));
            }
        }
        let bytes = bundle
            .joining
            .iter()
            .map(|challenge| &challenge.wires)
            .chain([&bundle.founding])
            .map(bytes_of)
            .sum::<usize>()
            + bytes_of(&bundle.failing);
        self.bundle_bytes += bytes;
        meter.charge(bytes)?;
        meter.push(&mut self.bundles, bundle)
    }

    /// The most steps that a node takes.
    pub fn steps(&self) -> usize {
        self.bundles.len() * self.states.len()
    }

    /// Sends the scores along the wires. Unsuited if the node's steps no longer do what they say.
    #[inline(always)]
    pub fn send<G: Graph, St: Stage<G::Element, State = S>>(
        &self,
        (graph, node, stage): (&G, Node, &St),
        sources: &ByState<St::Score>,
        (targets, winners, ties): Outputs<'_, St::Score>,
        mut before_step: impl FnMut() -> Fallible,
    ) -> Fallible {
        let mut bundles = self.bundles.iter();
        graph.edges(
            node,
            #[inline(always)]
            |edge| {
                let bundle = bundles.next().ok_or(Fault::Unsuited)?;
                bundle.offer((stage, edge.element), sources, (targets, winners, ties), &mut before_step)
            },
        )?;
        bundles.next().map_or(Ok(()), |_| Err(Fault::Unsuited))
    }

    /// The same, with a look at the limits before each step.
    #[cold]
    #[inline(never)]
    pub fn send_slowly<G: Graph, St: Stage<G::Element, State = S>>(
        &self,
        step: (&G, Node, &St),
        sources: &ByState<St::Score>,
        outputs: Outputs<'_, St::Score>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        self.send(step, sources, outputs, || meter.spend(1))
    }

    fn challenge(&mut self, wire: Wire<S>) -> Challenge<S> {
        let route = &mut self.routes[usize::from(wire.to)];
        let (contest, founder) =
            route.referent().map_or((self.contests, Some(*route)), |contest| (contest, None));
        *route = Way::reference(contest);
        self.contests += usize::from(founder.is_some());
        Challenge { to: wire.to, wires: vec![wire], contest, founder }
    }

    fn number(&mut self, state: &S, meter: &mut Meter<'_>) -> Fallible<u8> {
        let states = &mut self.states;
        let number = self.slots.find(state, states.len(), |number| &states[number], meter)?;
        if number == states.len() {
            meter.push(states, state.clone())?;
        }
        number.try_into().map_err(|_| Fault::Unsuited)
    }
}

impl<S: Eq> Bundle<S> {
    #[inline(always)]
    fn offer<X: Copy, St: Stage<X, State = S>>(
        &self,
        (stage, element): (&St, Option<X>),
        sources: &ByState<St::Score>,
        (targets, winners, ties): Outputs<'_, St::Score>,
        before_step: &mut impl FnMut() -> Fallible,
    ) -> Fallible {
        for state in &self.failing {
            before_step()?;
            if stage.cross(state, element)?.is_some() {
                return Err(Fault::Unsuited);
            }
        }
        for wire in &self.founding {
            before_step()?;
            targets[usize::from(wire.to)] = wire.carry(stage, element, sources)?;
        }
        for Challenge { wires, to, contest, founder } in &self.joining {
            let (held, winner) = (&mut targets[usize::from(*to)], &mut winners[*contest]);
            let (mut best, mut best_way) = (*held, founder.unwrap_or(*winner));
            for wire in wires {
                before_step()?;
                let score = wire.carry(stage, element, sources)?;
                if score.ties(best) {
                    best_way = ties.link(best_way, wire.way);
                } else {
                    best_way = select_unpredictable(score.beats(best), wire.way, best_way);
                    best = select_unpredictable(score.beats(best), score, best);
                }
            }
            (*held, *winner) = (best, best_way);
        }
        Ok(())
    }
}

impl<S: Eq> Wire<S> {
    #[inline(always)]
    fn carry<X, St: Stage<X, State = S>>(
        &self,
        stage: &St,
        element: Option<X>,
        sources: &ByState<St::Score>,
    ) -> Fallible<St::Score> {
        match stage.extend(&self.source, sources[usize::from(self.way.from())], element)? {
            Some((state, score)) if state == self.target => Ok(score),
            _ => Err(Fault::Unsuited),
        }
    }
}
