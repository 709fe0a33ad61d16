//! The lexicographic objective whose keys depend on a state.

use super::{Preference, best};
use crate::fault::{Fallible, index};
use crate::interned::Interned;
use crate::meter::Meter;
use crate::optima::builder::DagBuilder;
use crate::optima::dag::Dag;
use crate::stage::State;
use crate::table::labels::estimate_heap_bytes;
use std::cmp::Reverse;
use std::mem::needs_drop;

/// The lists whose keys are best in slice order, where `step` runs from the tail or from the head.
pub fn best_accumulated<X: Copy, S: State, K: PartialOrd>(
    dag: Dag<X>,
    (start, step): (S, impl Fn(S, X) -> (S, K)),
    folds_from_tail: bool,
    preference: Preference,
    meter: &mut Meter<'_>,
) -> Fallible<Dag<X>> {
    let (mut keys, mut states) = (Vec::new(), Vec::new());
    // A state can be measured and a key cannot, so the state stands in for a key that may own memory.
    let note = |state: S, element: X, meter: &mut Meter<'_>| {
        let number = index(keys.len() + states.len())?;
        if needs_drop::<K>() {
            meter.charge(if needs_drop::<S>() { estimate_heap_bytes(&state) } else { 0 })?;
            meter.push(&mut states, state.clone())?;
            return Ok((step(state, element).0, number));
        }
        let (state, key) = step(state, element);
        meter.push(&mut keys, key).map(|()| (state, number))
    };
    let annotated = annotate(dag.reversed_if(folds_from_tail, meter)?, start, note, meter)?;
    let annotated = annotated.reversed_if(folds_from_tail, meter)?;
    let winners = if const { needs_drop::<K>() } {
        let key = |(element, number): (X, u32)| step(states[number as usize].clone(), element).1;
        best(&annotated, key, preference, meter)
    } else {
        best(&annotated, |(_, number)| &keys[number as usize], preference, meter)
    };
    winners?.filter_map(|(element, _)| Some(element), meter)
}

/// Runs `step` along every list from its head, splitting forks where states differ. Each element
/// is paired with the number that `step` gave it.
fn annotate<X: Copy, S: State>(
    dag: Dag<X>,
    start: S,
    mut step: impl FnMut(S, X, &mut Meter<'_>) -> Fallible<(S, u32)>,
    meter: &mut Meter<'_>,
) -> Fallible<Dag<(X, u32)>> {
    let mut states = Interned::new();
    states.number(start, meter)?;
    let leads_to_element = leads_to_element(&dag, meter)?;
    meter.expect_slow_work();
    let annotated = DagBuilder::build(Reverse((0, 0)), meter, |Reverse((fork, number)), builder, meter| {
        for arc in dag.arcs(fork) {
            let mut state = states.get(number).clone();
            for &element in dag.run(arc) {
                let note;
                (state, note) = step(state, element, meter)?;
                builder.push((element, note), meter)?;
                meter.spend(1)?;
            }
            // Past a list's last element, all states are alike.
            let Some(target) = dag.target(arc).filter(|&target| leads_to_element[target]) else {
                builder.arc([], dag.target(arc).map(|target| Reverse((target, 0))), meter)?;
                continue;
            };
            let number = states.number(state, meter)?;
            builder.arc([], Some(Reverse((target, number))), meter)?;
        }
        Ok(())
    })?;
    meter.release(states.bytes() + dag.bytes());
    meter.free(leads_to_element);
    Ok(annotated)
}

fn leads_to_element<X>(dag: &Dag<X>, meter: &mut Meter<'_>) -> Fallible<Vec<bool>> {
    let mut leads = meter.filled(dag.forks(), false)?;
    for fork in (0..dag.forks()).rev() {
        meter.each(dag.arcs(fork), |arc| {
            leads[fork] |= !dag.run(arc).is_empty() || dag.target(arc).is_some_and(|target| leads[target]);
        })?;
    }
    Ok(leads)
}
