//! Where each edge of a node leads from each live state.

use super::trace::{MOST_EDGES, MOST_STATES, Ties, Way};
use crate::error::{Fallible, Fault};
use crate::meter::{Meter, bytes_of};
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::table::slots::{Slots, hash};
use std::hash::Hash;
use std::hint::select_unpredictable;

/// One bit for each state's number.
pub type StateSet = [u64; MOST_STATES / 64];
/// Indexed by a state's number, which needs no check.
pub type ByState<T> = [T; MOST_STATES];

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
pub struct Bundle<S> {
    /// The states on which the step fails.
    failing: Vec<S>,
    /// The first wire into each state that no earlier edge reaches.
    founding: Vec<Wire<S>>,
    /// The other wires, by their target.
    joining: Vec<Vec<Wire<S>>>,
}

pub struct Wiring<S> {
    /// Every state met, by its number.
    pub states: Vec<S>,
    slots: Slots,
    pub bundles: Vec<Bundle<S>>,
    bundle_bytes: usize,
    pub sources: StateSet,
    pub targets: StateSet,
}

impl<S: Clone + Eq + Hash> Wiring<S> {
    pub fn new(start: &S, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (states, slots, bundles, sources, targets) = Default::default();
        let mut wiring = Self { states, slots, bundles, bundle_bytes: 0, sources, targets };
        wiring.number(start, meter).map(|_| wiring)
    }

    pub fn restart(&mut self, sources: StateSet, meter: &mut Meter<'_>) {
        self.bundles.clear();
        meter.release(std::mem::take(&mut self.bundle_bytes));
        (self.sources, self.targets) = (sources, StateSet::default());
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
                bundle.founding.push(wire);
            } else if let Some(group) = group_of[usize::from(to)] {
                bundle.joining[usize::from(group)].push(wire);
            } else {
                group_of[usize::from(to)] = Some(bundle.joining.len() as u8);
                bundle.joining.push(vec![wire]);
            }
        }
        let bytes = bundle.joining.iter().chain([&bundle.founding]).map(bytes_of).sum::<usize>()
            + bytes_of(&bundle.failing);
        self.bundle_bytes += bytes;
        meter.charge(bytes)?;
        meter.push(&mut self.bundles, bundle)
    }

    fn number(&mut self, state: &S, meter: &mut Meter<'_>) -> Fallible<u8> {
        let states = &mut self.states;
        self.slots.make_room(states.len(), 1, |number| hash(&states[number]), meter)?;
        let number = self.slots.index().find(hash(state), states.len(), |number| states[number] == *state);
        if number == states.len() {
            meter.push(states, state.clone())?;
        }
        number.try_into().map_err(|_| Fault::Unsuited)
    }
}

impl<S: Eq> Bundle<S> {
    /// Sends the scores along the wires. Unsuited if the step no longer does what they say.
    #[inline(always)]
    pub fn offer<X: Copy, St: Stage<X, State = S>>(
        &self,
        (stage, element): (&St, Option<X>),
        sources: &ByState<St::Score>,
        (targets, ways, ties): (&mut ByState<St::Score>, &mut ByState<Way>, &mut Ties),
        mut before_step: impl FnMut() -> Fallible,
    ) -> Fallible {
        for state in &self.failing {
            before_step()?;
            if stage.cross(state, element)?.is_some() {
                return Err(Fault::Unsuited);
            }
        }
        for wire in &self.founding {
            before_step()?;
            (targets[usize::from(wire.to)], ways[usize::from(wire.to)]) =
                (wire.carry(stage, element, sources)?, wire.way);
        }
        for wires in &self.joining {
            let to = wires.first().map_or(0, |wire| usize::from(wire.to));
            let (mut best, mut best_way) = (targets[to], ways[to]);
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
            (targets[to], ways[to]) = (best, best_way);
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
        let Some((_, weight)) =
            stage.cross(&self.source, element)?.filter(|(state, _)| *state == self.target)
        else {
            return Err(Fault::Unsuited);
        };
        let score = sources[usize::from(self.way.from())];
        let Some(sum) = score.plus(weight) else { return Err(score.fault(weight)) };
        Ok(sum)
    }
}
