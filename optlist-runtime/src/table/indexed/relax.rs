//! Offers a batch of neighbouring states across one edge.
//!
//! The step is opaque, so it runs on every live state. But it often moves neighbours alike: all by
//! one distance, or all to one state. Such a run is found by the step alone, and then taken whole.

use super::span::VACANT;
use crate::error::{Fallible, Fault};
use crate::stage::score::Score;
use crate::table::kernel::{Backend, GROUP, Lane, Outcome};
use crate::table::log::Offer;

/// Merits and weights stay inside this, so their sum needs no check and is never vacant.
pub const LARGEST: u64 = (1 << 61) - 1;
/// The most states in one run of the vector kernel.
const LONGEST_RUN: usize = 1024;

/// Where a state goes, and what it gains; `None` if it fails.
pub type Move = Fallible<Option<(i64, i64)>>;

pub struct Frame {
    pub first_source: i64,
    pub first_target: i64,
    /// No source from this place on is vacant.
    pub full_from: usize,
    /// The state whose slot is 0.
    pub slot_zero: i64,
    pub backend: Backend,
}

/// Gives how many states were offered, and the state outside `targets` that stopped the rest.
///
/// All it reads comes as an argument, so that the compiler lifts what is constant out of its loops.
#[inline(never)]
pub fn relax<W: Score, St, X: Copy>(
    stage: &St,
    element: X,
    step: impl Fn(&St, i64, X) -> Move,
    frame: &Frame,
    sources: &[i64],
    targets: &mut [i64],
    offers: &mut Vec<Offer>,
) -> Fallible<(usize, Option<i64>)> {
    let step = |from: usize| step(stage, frame.first_source + from as i64, element);
    let mut note = |from: usize, to: usize, tie: bool, merit: i64| {
        let slot = |first: i64, place: usize| (first - frame.slot_zero) as usize + place;
        offers.push(Offer::new(slot(frame.first_source, from), slot(frame.first_target, to), tie));
        if merit.unsigned_abs() <= LARGEST && W::from_merit(merit).is_some() {
            Ok(())
        } else {
            Err(Fault::Unsuited)
        }
    };
    let (mut next, mut last_state, mut streak) = (0, frame.first_target, 0);
    while let Some(&merit) = sources.get(next) {
        let from = next;
        next += 1;
        let Some((state, weight)) = (if merit == VACANT { None } else { step(from)? }) else { continue };
        let to = usize::try_from(state.wrapping_sub(frame.first_target) as u64).unwrap_or(usize::MAX);
        let Some(held) = targets.get_mut(to) else { return Ok((from, Some(state))) };
        if merit + weight >= *held {
            note(from, to, merit + weight == *held, merit + weight)?;
            *held = merit + weight;
        }
        streak = if state == last_state + 1 { streak + 1 } else { 0 };
        if state == last_state {
            let losing = *held - weight - 1;
            let follows = |other: usize| step(other) == Ok(Some((state, weight)));
            next = run_end(sources, next, |merit| vacancy(merit) | losing.wrapping_sub(merit), follows);
        } else if streak == 3 {
            let end = sources.len().min(next + LONGEST_RUN.min(targets.len() - to - 1));
            let follows = |other: usize| step(other) == Ok(Some((state + (other - from) as i64, weight)));
            let vacant = (next..end.min(frame.full_from)).find(|&other| sources[other] == VACANT);
            let len = run_end(&sources[..vacant.unwrap_or(end)], next, |_| 0, follows) - next;
            let shifted = &mut targets[to + 1..][..len];
            shift(frame.backend, shifted, &sources[next..][..len], weight, |place, tie, merit| {
                note(next + place, to + 1 + place, tie, merit)
            })?;
            (next, streak) = (next + len, 0);
        }
        last_state = state;
    }
    Ok((sources.len(), None))
}

/// Negative only for `VACANT`, the one merit whose top two bits differ.
#[inline(always)]
fn vacancy(merit: i64) -> i64 {
    merit ^ merit << 1
}

/// The first place from `start` whose merit has a negative `objection`, or that does not follow.
/// Objections are signs, as any processor can gather those for a group with no branch.
#[inline(always)]
fn run_end(
    merits: &[i64],
    mut start: usize,
    objection: impl Fn(i64) -> i64,
    follows: impl Fn(usize) -> bool,
) -> usize {
    while let Some(group) = merits[start..].first_chunk::<GROUP>()
        && group.iter().fold(0, |signs, &merit| signs | objection(merit)) >= 0
        && (0..GROUP).all(|lane| follows(start + lane))
    {
        start += GROUP;
    }
    (start..merits.len())
        .find(|&place| objection(merits[place]) < 0 || !follows(place))
        .unwrap_or(merits.len())
}

#[inline(always)]
fn shift(
    backend: Backend,
    targets: &mut [i64],
    sources: &[i64],
    weight: i64,
    mut note: impl FnMut(usize, bool, i64) -> Fallible,
) -> Fallible {
    let outcomes = &mut [Outcome::default(); LONGEST_RUN / GROUP][..targets.len().div_ceil(GROUP)];
    i64::relax(backend, targets, sources, weight, outcomes);
    if Outcome::all_lost(outcomes) {
        return Ok(());
    }
    for (group, &Outcome { took, tied }) in outcomes.iter().enumerate() {
        let mut lanes = took | tied;
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            note(group * GROUP + lane, tied >> lane & 1 == 1, targets[group * GROUP + lane])?;
            lanes &= lanes - 1;
        }
    }
    Ok(())
}
