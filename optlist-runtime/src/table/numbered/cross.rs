//! Takes a row of states across one edge.
//!
//! The step is opaque, so it runs on every live state. But it often moves neighbours alike: all by
//! one distance, or all to one state. Comparing with that guess then stands in for a search.

use super::habit::Habit;
use super::ordinal::Ordinals;
use crate::error::Fallible;
use crate::stage::crossing::Crossing;
use crate::stage::score::Score;
use crate::store::kernel::Backend;
use crate::store::maybe::{MaybeScore, live_prefix, unflagged};
use crate::store::numbering::Numbering;
use std::hint::select_unpredictable;
use std::mem::needs_drop;

/// A shorter shift is not worth a vector loop.
const LONG: usize = 24;

/// Some cells of a source row, and the whole row that they lead to.
pub struct Rows<'r, M> {
    pub first: usize,
    pub sources: &'r [M],
    pub targets: &'r mut [M],
}

/// One by one, for a few states. It stops at the first move that is not the usual one.
#[inline(always)]
pub fn by_habit<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    crossing: &mut Crossing<'_, X, St>,
    (states, habit): (&[St::State], &Habit),
    Rows { first, sources, targets }: Rows<'_, M>,
) -> Fallible<usize> {
    let states = &states[..targets.len()];
    for (done, (source, state)) in sources.iter().zip(&states[first..]).enumerate() {
        let Some(score) = source.get() else { continue };
        let Some((state, score)) = crossing.extend(state, score)? else { continue };
        let to = habit.guess(first + done);
        if states.get(to) != Some(&state) {
            return Ok(done);
        }
        targets[to].offer(score)?;
    }
    Ok(sources.len())
}

/// How far a crossing got.
pub struct Crossed<S> {
    pub done: usize,
    /// The state that stopped it, having no number yet.
    pub stranger: Option<S>,
}

/// A state that passed, and the best score of those that lead where it does.
struct Leader<S, W> {
    from: usize,
    target: S,
    score: W,
}

/// In runs of neighbours. Each thing that it writes is an argument of its own, so that the compiler
/// lifts what is constant out of its loops.
#[inline(never)]
pub fn in_runs<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    stage: &St,
    (element, backend): (X, Backend),
    known: &mut Option<St::Score>,
    numbering: &Numbering<St::State>,
    habit: &mut Habit,
    (first, sources): (usize, &[M]),
    targets: &mut [M],
) -> Fallible<Crossed<St::State>> {
    let all = &numbering.states[..targets.len()];
    let states = &all[first..][..sources.len()];
    let (mut next, mut distance, mut runs) = (0, usize::MAX / 2, 0);
    'search: while next < sources.len() {
        next += 1;
        let Some(score) = sources[next - 1].get() else { continue };
        let Some((target, weight)) = stage.step(&states[next - 1], element, *known)? else { continue };
        let (step, mut leader) =
            ((stage, element, weight), Leader { from: next - 1, target, score: score.plus(weight)? });
        *known = Some(weight);
        loop {
            let follower = gather(step, (states, sources), &mut leader)?;
            next = follower.as_ref().map_or(sources.len(), |follower| follower.from);
            let (from, leads_to) = (first + leader.from, |&to: &usize| all.get(to) == Some(&leader.target));
            let shifted = Some(from.wrapping_add(distance)).filter(leads_to);
            let guess = shifted.or_else(|| Some(habit.guess(from)).filter(leads_to));
            let Some(to) = guess.or_else(|| numbering.find(&leader.target, St::ordinal)) else {
                return Ok(Crossed { done: leader.from, stranger: Some(leader.target) });
            };
            targets[to].offer(leader.score)?;
            habit.note(from, to);
            habit.widen(first + next - 1, to);
            (distance, runs) = (to.wrapping_sub(from), runs + usize::from(shifted.is_none()));
            let Some(follower) = follower else { break 'search };
            let onward = to + (next - leader.from);
            if all.get(onward) != Some(&follower.target) {
                leader = follower;
                continue;
            }
            let len = (sources.len() - next).min(all.len() - onward);
            let (rest, expected) = ((&states[next..][..len], &sources[next..][..len]), &all[onward..][..len]);
            next += match habit.is_one_shift && runs == 1 && len >= LONG {
                true => shift_in_blocks(step, backend, rest, expected, &mut targets[onward..][..len]),
                false => shift(stage, (element, weight), rest, expected, &mut targets[onward..][..len]),
            }?
            // Only an impure step can differ from what it did just now.
            .max(1);
            habit.widen(first + next - 1, (first + next - 1).wrapping_add(distance));
            break;
        }
    }
    habit.is_one_shift = runs <= 1;
    Ok(Crossed { done: sources.len(), stranger: None })
}

/// Improves the leader's score for as long as the states after it lead where it does. Gives the first
/// that leads elsewhere.
#[inline(always)]
fn gather<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    (stage, element, known): (&St, X, St::Score),
    (states, sources): (&[St::State], &[M]),
    leader: &mut Leader<St::State, St::Score>,
) -> Fallible<Option<Leader<St::State, St::Score>>> {
    for from in leader.from + 1..sources.len() {
        let Some(score) = sources[from].get() else { continue };
        let Some((target, weight)) = stage.step(&states[from], element, Some(known))? else { continue };
        let score = score.plus(weight)?;
        if target != leader.target {
            return Ok(Some(Leader { from, target, score }));
        }
        score.comparable(leader.score)?;
        leader.score = select_unpredictable(score.beats(leader.score), score, leader.score);
    }
    Ok(None)
}

/// Offers each source to the target beside it, for as long as that is where its state leads.
#[inline(never)]
fn shift<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    stage: &St,
    (element, known): (X, St::Score),
    (states, sources): (&[St::State], &[M]),
    expected: &[St::State],
    targets: &mut [M],
) -> Fallible<usize> {
    let (states, sources, expected) =
        (&states[..targets.len()], &sources[..targets.len()], &expected[..targets.len()]);
    for (passed, target) in targets.iter_mut().enumerate() {
        let Some(score) = sources[passed].get() else { continue };
        let Some((state, weight)) = stage.step(&states[passed], element, Some(known))? else { continue };
        if state != expected[passed] {
            return Ok(passed);
        }
        target.offer(score.plus(weight)?)?;
    }
    Ok(sources.len())
}

/// The same for a shift that is likely to last, with a vector loop over each long stretch of live cells.
#[inline(never)]
fn shift_in_blocks<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    (stage, element, known): (&St, X, St::Score),
    backend: Backend,
    (states, sources): (&[St::State], &[M]),
    expected: &[St::State],
    targets: &mut [M],
) -> Fallible<usize> {
    let mut done = 0;
    while done < sources.len() {
        let (rest, expected, targets) =
            ((&states[done..], &sources[done..]), &expected[done..], &mut targets[done..]);
        let whole = backend.try_write(
            targets,
            #[inline(always)]
            move |targets| {
                let live = live_prefix(rest.1);
                (live >= LONG).then(
                    #[inline(always)]
                    || {
                        shift_whole((stage, element, known), rest, expected, &mut targets[..live])
                            .then_some(live)
                    },
                )
            },
        );
        let len = match whole {
            Some(Some(Some(live))) => {
                done += live;
                continue;
            }
            Some(None) => targets.len().min(LONG.max(done / 4)),
            _ => targets.len(),
        };
        let passed = shift(stage, (element, known), rest, expected, &mut targets[..len])?;
        done += passed;
        if passed < len {
            break;
        }
    }
    Ok(done)
}

/// A shift of live cells with no way out, so that a simple step is vectorised. Says whether all went as
/// expected. If not, it has made only true offers, and making one twice does no harm.
#[inline(always)]
fn shift_whole<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    (stage, element, known): (&St, X, St::Score),
    (states, sources): (&[St::State], &[M]),
    expected: &[St::State],
    targets: &mut [M],
) -> bool {
    let (states, sources, expected) =
        (&states[..targets.len()], &sources[..targets.len()], &expected[..targets.len()]);
    let mut strays = false;
    for (place, target) in targets.iter_mut().enumerate() {
        // What is read before the step need not wait on it.
        let (source, copy) = (sources[place], (!needs_drop::<St::State>()).then(|| expected[place].clone()));
        let ((offer, failed), strayed) = match stage.step(&states[place], element, Some(known)) {
            Ok(Some((state, weight))) if state == *copy.as_ref().unwrap_or(&expected[place]) => {
                (source.live_plus(weight), false)
            }
            Ok(None) => ((M::VACANT, false), false),
            _ => ((M::VACANT, false), true),
        };
        let clashed;
        // An offer that failed is found again one by one, and that ends the sweep.
        (*target, clashed) = target.better(offer);
        strays |= failed | strayed | clashed;
    }
    !strays
}

/// An edge with no element leaves each state where it is.
#[inline(always)]
pub fn carry<M: MaybeScore>(Rows { first, sources, targets }: Rows<'_, M>) -> Fallible {
    unflagged(targets[first..].iter_mut().zip(sources).fold(false, |flag, (target, &source)| {
        let clashed;
        (*target, clashed) = target.better(source);
        flag | clashed
    }))
}
