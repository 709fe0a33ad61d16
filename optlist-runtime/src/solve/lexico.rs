//! The lexicographic objectives, as a pass over the winners' graph.
//!
//! Each element has one best continuation, found from the end back, so a position in the graph
//! names a whole tail. Tails are compared only as far as they differ, and long comparisons are
//! remembered.

use crate::error::{Fallible, Fault, index};
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::optima::weaver::Weaver;
use crate::stage::State;
use crate::table::keyed::estimate_heap_bytes;
use foldhash::fast::FixedState;
use std::cmp::{Ordering, Reverse};
use std::collections::HashMap;
use std::rc::Rc;

/// The position of a tail's first element, or [`EMPTY`].
type Tail = u32;

const EMPTY: Tail = u32::MAX;
/// A comparison shorter than this is cheaper to repeat than to remember.
const SHORT: usize = 4;

/// How a lexicographic objective chooses.
#[derive(Clone, Copy)]
pub struct Preference {
    /// `Greater` to maximise.
    pub better: Ordering,
    /// Whether lists with equal keys are equal, so that one stands for all.
    pub keep_one: bool,
}

struct Tails<K> {
    keys: Vec<K>,
    rests: Vec<Tail>,
    known: HashMap<(Tail, Tail), Ordering, FixedState>,
}

impl<K: PartialOrd> Tails<K> {
    fn compare(&mut self, left: Tail, right: Tail, meter: &mut Meter<'_>) -> Fallible<Ordering> {
        let (mut a, mut b, mut steps) = (left, right, 0);
        let order = loop {
            if a == b || a == EMPTY || b == EMPTY {
                break (a != EMPTY).cmp(&(b != EMPTY));
            }
            let heads = self.keys[a as usize].partial_cmp(&self.keys[b as usize]).ok_or(Fault::NotANumber)?;
            if heads.is_ne() {
                break heads;
            }
            if let Some(&order) = self.known.get(&(a.min(b), a.max(b))) {
                break if a < b { order } else { order.reverse() };
            }
            (a, b, steps) = (self.rests[a as usize], self.rests[b as usize], steps + 1);
            meter.spend(1)?;
        };
        if steps >= SHORT {
            meter.charge(3 * size_of::<(Tail, Tail, Ordering)>())?;
            self.known.insert(
                (left.min(right), left.max(right)),
                if left < right { order } else { order.reverse() },
            );
        }
        Ok(order)
    }
}

/// The lists whose keys are best in slice order.
pub fn best<X: Copy, K: PartialOrd>(
    dag: &Dag<X>,
    key: impl Fn(X) -> K,
    preference: Preference,
    meter: &mut Meter<'_>,
) -> Fallible<Dag<X>> {
    let held = meter.held();
    let mut tails = Tails { keys: Vec::new(), rests: Vec::new(), known: HashMap::default() };
    meter.reserve(&mut tails.keys, dag.elements().len())?;
    meter.reserve(&mut tails.rests, dag.elements().len())?;
    meter.expect_slow_work();
    for (next, &element) in (1..).zip(dag.elements()) {
        let key = key(element);
        key.partial_cmp(&key).ok_or(Fault::NotANumber)?;
        tails.keys.push(key);
        tails.rests.push(next);
        meter.spend(1)?;
    }
    let (mut best_tails, mut is_best) = (Vec::new(), Vec::new());
    meter.pad(&mut best_tails, dag.forks(), EMPTY)?;
    meter.pad(&mut is_best, dag.arcs(dag.forks() - 1).end, false)?;
    for fork in (0..dag.forks()).rev() {
        let mut leader = dag.arcs(fork).start;
        for arc in dag.arcs(fork) {
            let mut tail = dag.target(arc).map_or(EMPTY, |target| best_tails[target]);
            if let Some(last) = dag.span(arc).last() {
                (tails.rests[last], tail) = (tail, dag.span(arc).start as Tail);
            }
            let order = if arc == leader {
                preference.better
            } else {
                tails.compare(tail, best_tails[fork], meter)?
            };
            if order == preference.better {
                is_best[leader..arc].fill(false);
                (leader, best_tails[fork]) = (arc, tail);
            }
            is_best[arc] = order == preference.better || order.is_eq() && !preference.keep_one;
            meter.spend(1)?;
        }
    }
    let winners = dag.restrict(|fork| dag.arcs(fork).filter(|&arc| is_best[arc]), meter)?;
    meter.settle(held + winners.bytes());
    Ok(winners)
}

/// Each element is paired with the position of its key.
type Annotated<X> = Dag<(X, u32)>;

/// Runs `step` along every list from its head, splitting forks where states differ.
pub fn annotate<X: Copy, S: State, K>(
    dag: &Dag<X>,
    start: S,
    step: impl Fn(S, X) -> (S, K),
    meter: &mut Meter<'_>,
) -> Fallible<(Annotated<X>, Vec<K>)> {
    let (start, mut keys) = (Rc::new(start), Vec::new());
    let mut numbers = HashMap::with_hasher(FixedState::default());
    let mut states = vec![start];
    meter.expect_slow_work();
    let annotated = Weaver::weave(Reverse((0, 0)), meter, |Reverse((fork, number)), weaver, meter| {
        for arc in dag.arcs(fork) {
            let mut state = S::clone(&states[number]);
            for &element in dag.run(arc) {
                let key;
                (state, key) = step(state, element);
                weaver.push((element, index(keys.len())?), meter)?;
                meter.push(&mut keys, key)?;
                meter.spend(1)?;
            }
            let (bytes, state) = (size_of::<S>() + estimate_heap_bytes(&state) + 64, Rc::new(state));
            let number = *numbers.entry(Rc::clone(&state)).or_insert(states.len());
            if number == states.len() {
                meter.charge(bytes)?;
                meter.heap_states += 1;
                states.push(state);
            }
            weaver.arc([], dag.target(arc).map(|target| Reverse((target, number))), meter)?;
        }
        Ok(())
    })?;
    Ok((annotated, keys))
}
