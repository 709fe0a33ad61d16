//! Offers a batch of neighbouring states across one edge.
//!
//! The step is opaque, so it runs on every live state. But it often moves neighbours alike: all by
//! one distance, or all to one state. Such a run is taken whole.

use super::runs::{followers, run_end};
use super::span::VACANT;
use crate::error::{Fallible, Fault};
use crate::stage::score::Score;
use crate::table::kernel::{Backend, GROUP, Lane, Outcome};
use crate::table::log::Offer;

/// Merits and weights stay inside this, so their sum needs no check and is never vacant.
pub const LARGEST: u64 = <i64 as Lane>::LARGEST as u64;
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

impl Frame {
    #[inline(always)]
    fn offer(&self, from: usize, to: usize, tie: bool) -> Offer {
        let slot = |first: i64, place: usize| (first - self.slot_zero) as usize + place;
        Offer::new(slot(self.first_source, from), slot(self.first_target, to), tie)
    }

    #[inline(never)]
    fn log(&self, (from, to): (usize, usize), outcomes: &[Outcome], offers: &mut Vec<Offer>) {
        for (group, &Outcome { took, tied }) in outcomes.iter().enumerate() {
            let offer = |lane: usize, tie: bool| {
                self.offer(from + group * GROUP + lane, to + group * GROUP + lane, tie)
            };
            if took == u8::MAX {
                offers.extend_from_slice(&std::array::from_fn::<_, GROUP, _>(|lane| offer(lane, false)));
                continue;
            }
            let mut lanes = took | tied;
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                offers.push(offer(lane, tied >> lane & 1 == 1));
                lanes &= lanes - 1;
            }
        }
    }
}

#[inline(always)]
fn fits<W: Score>(merit: i64) -> bool {
    (merit.wrapping_add_unsigned(LARGEST) as u64 <= 2 * LARGEST) & W::from_merit(merit).is_some()
}

/// Gives how many states were offered, and the state outside `targets` that stopped the rest.
///
/// All it reads comes as an argument, so that the compiler lifts what is constant out of its loops.
#[inline(never)]
pub fn relax<W: Score, St, X: Copy>(
    stage: &St,
    element: X,
    step: impl Fn(&St, i64, X) -> Move + Copy,
    frame: &Frame,
    sources: &[i64],
    targets: &mut [i64],
    offers: &mut Vec<Offer>,
) -> Fallible<(usize, Option<i64>)> {
    let state_at = |from: usize| frame.first_source + from as i64;
    let step_at = |from: usize| step(stage, state_at(from), element);
    let (mut next, mut last_state, mut streak) = (0, frame.first_target, 0);
    while let Some(&merit) = sources.get(next) {
        let from = next;
        next += 1;
        let Some((state, weight)) = (if merit == VACANT { None } else { step_at(from)? }) else { continue };
        let to = usize::try_from(state.wrapping_sub(frame.first_target) as u64).unwrap_or(usize::MAX);
        let Some(held) = targets.get_mut(to) else { return Ok((from, Some(state))) };
        if merit + weight >= *held {
            offers.push(frame.offer(from, to, merit + weight == *held));
            *held = Some(merit + weight).filter(|&merit| fits::<W>(merit)).ok_or(Fault::Unsuited)?;
        }
        streak = if state == last_state + 1 { streak + 1 } else { 0 };
        if state == last_state {
            let losing = *held - weight - 1;
            // The first half is negative for a vacancy, and the second for an offer that does not lose.
            let objection = |merit: i64| (merit + LARGEST as i64) | losing.wrapping_sub(merit);
            let follows = |other: usize| step_at(other) == Ok(Some((state, weight)));
            next = run_end(sources, next, objection, follows);
        } else if streak == 3 {
            let end = sources.len().min(next + LONGEST_RUN.min(targets.len() - to - 1));
            let vacant = (next..end.min(frame.full_from)).find(|&other| sources[other] == VACANT);
            let (leader, most) = (state_at(from), vacant.unwrap_or(end) - next);
            let len = frame.backend.vectorise(
                #[inline(always)]
                move || followers(leader, most, move |state| step(stage, state, element)),
            );
            let shifted = &mut targets[to + 1..][..len];
            shift::<W>(frame, (next, to + 1), &sources[next..][..len], shifted, weight, offers)?;
            (next, streak) = (next + len, 0);
        }
        last_state = state;
    }
    Ok((sources.len(), None))
}

/// Offers a run whose first places are `start`.
#[inline(never)]
fn shift<W: Score>(
    frame: &Frame,
    start: (usize, usize),
    sources: &[i64],
    targets: &mut [i64],
    weight: i64,
    offers: &mut Vec<Offer>,
) -> Fallible {
    let lost = i64::losses(frame.backend, targets, sources, weight);
    let (sources, targets) = (&sources[lost..], &mut targets[lost..]);
    if targets.is_empty() {
        return Ok(());
    }
    let outcomes = &mut [Outcome::default(); LONGEST_RUN / GROUP][..targets.len().div_ceil(GROUP)];
    i64::relax(frame.backend, targets, sources, weight, outcomes);
    frame.log((start.0 + lost, start.1 + lost), outcomes, offers);
    let all_fit = frame.backend.vectorise(
        #[inline(always)]
        || targets.iter().fold(true, |all, &merit| all & fits::<W>(merit)),
    );
    if all_fit { Ok(()) } else { Err(Fault::Unsuited) }
}
