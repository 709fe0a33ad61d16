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
use crate::store::maybe::{MaybeScore, unflagged};
use crate::store::numbering::Numbering;
use std::hint::select_unpredictable;

/// A shorter shift is not worth a vector loop.
const LONG: usize = 24;

/// Some cells of a source row, and the whole row that they lead to.
pub struct Rows<'r, M> {
    pub first: usize,
    pub sources: &'r [M],
    pub targets: &'r mut [M],
}

/// What the moves so far foretell of the next. It does not depend on how a row is cut into batches.
#[derive(Clone, Copy, Default)]
enum Course {
    #[default]
    Unknown,
    /// One move, by this distance to this target, which may start either kind of run.
    Open(usize, usize),
    Shift(usize),
    Gather(usize),
}

/// A crossing that is under way.
pub struct Progress<W> {
    /// The sources that are done.
    pub done: usize,
    /// The moves that no neighbour foretold.
    pub surprises: usize,
    known: Option<W>,
    course: Course,
}

impl<W> Progress<W> {
    #[inline(always)]
    pub fn new(done: usize, known: Option<W>) -> Self {
        Self { done, surprises: 0, known, course: Course::Unknown }
    }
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

/// In runs of neighbours. It stops at a state that has no number yet, and gives that state. All it
/// reads comes as an argument, so that the compiler lifts what is constant out of its loops.
#[inline(never)]
pub fn in_runs<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    (stage, element, progress): (&St, X, &mut Progress<St::Score>),
    (numbering, habit, backend): (&Numbering<St::State>, &mut Habit, Backend),
    (first, sources): (usize, &[M]),
    targets: &mut [M],
) -> Fallible<Option<St::State>> {
    let all = &numbering.states[..targets.len()];
    let (states, mut next) = (&all[first..][..sources.len()], progress.done);
    while let Some(source) = sources.get(next) {
        let from = first + next;
        next += 1;
        let Some(score) = source.get() else { continue };
        let Some((state, weight)) = stage.step(&states[next - 1], element, progress.known)? else { continue };
        progress.known = Some(weight);
        let leads_to = |to: usize| all.get(to) == Some(&state);
        let to;
        (to, progress.course) = match progress.course {
            Course::Open(_, to) | Course::Gather(to) if leads_to(to) => (to, Course::Gather(to)),
            Course::Open(by, _) | Course::Shift(by) if leads_to(from.wrapping_add(by)) => {
                (from.wrapping_add(by), Course::Shift(by))
            }
            _ => {
                let guess = Some(habit.guess(from)).filter(|&to| leads_to(to));
                let Some(to) = guess.or_else(|| numbering.find(&state, St::ordinal)) else {
                    progress.done = next - 1;
                    return Ok(Some(state));
                };
                progress.surprises += 1;
                (to, Course::Open(to.wrapping_sub(from), to))
            }
        };
        habit.note(from, to);
        let (step, mut best) = ((stage, element, weight), score.plus(weight)?);
        match progress.course {
            Course::Gather(_) => {
                let passed = gather(step, (&states[next..], &sources[next..]), &state, &mut best)?;
                habit.widen(from + passed, to);
                next += passed;
            }
            Course::Shift(_) => {
                let len = (sources.len() - next).min(all.len() - to - 1);
                let rest = (&states[next..][..len], &sources[next..][..len]);
                let (expected, onward) = (&all[to + 1..][..len], &mut targets[to + 1..][..len]);
                let is_whole = habit.is_one_shift
                    && progress.surprises == 1
                    && len >= LONG
                    && backend.if_vectorised(
                        #[inline(always)]
                        || shift_whole(step, rest, expected, onward),
                    ) == Some(true);
                let passed = if is_whole { len } else { shift(step, rest, expected, onward)? };
                habit.widen(from + passed, to + passed);
                next += passed;
            }
            Course::Unknown | Course::Open(..) => {}
        }
        targets[to].offer(best)?;
    }
    progress.done = next;
    Ok(None)
}

/// Improves `best` for as long as the states that pass lead to `target`. Gives how many it went past.
#[inline(always)]
fn gather<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    (stage, element, known): (&St, X, St::Score),
    (states, sources): (&[St::State], &[M]),
    target: &St::State,
    best: &mut St::Score,
) -> Fallible<usize> {
    for (passed, (state, source)) in states.iter().zip(sources).enumerate() {
        let Some(score) = source.get() else { continue };
        let Some((state, weight)) = stage.step(state, element, Some(known))? else { continue };
        if state != *target {
            return Ok(passed);
        }
        let score = score.plus(weight)?;
        score.comparable(*best)?;
        *best = select_unpredictable(score.beats(*best), score, *best);
    }
    Ok(sources.len())
}

/// Offers each source to the target beside it, for as long as that is where its state leads.
#[inline(always)]
fn shift<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    (stage, element, known): (&St, X, St::Score),
    (states, sources): (&[St::State], &[M]),
    expected: &[St::State],
    targets: &mut [M],
) -> Fallible<usize> {
    for (passed, ((state, source), (expected, target))) in
        states.iter().zip(sources).zip(expected.iter().zip(targets)).enumerate()
    {
        let Some(score) = source.get() else { continue };
        let Some((state, weight)) = stage.step(state, element, Some(known))? else { continue };
        if state != *expected {
            return Ok(passed);
        }
        target.offer(score.plus(weight)?)?;
    }
    Ok(sources.len())
}

/// The same with no way out, so that a simple step is vectorised. Says whether all went as expected.
/// If not, it has made only true offers, and making one twice does no harm.
#[inline(always)]
fn shift_whole<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    (stage, element, known): (&St, X, St::Score),
    (states, sources): (&[St::State], &[M]),
    expected: &[St::State],
    targets: &mut [M],
) -> bool {
    let mut strays = false;
    for ((state, &source), (expected, target)) in states.iter().zip(sources).zip(expected.iter().zip(targets))
    {
        let step = if source.is_live() { stage.step(state, element, Some(known)) } else { Ok(None) };
        let ((offer, failed), strayed) = match step {
            Ok(Some((state, weight))) if state == *expected => (source.plus(weight), false),
            Ok(None) => ((M::VACANT, false), false),
            _ => ((M::VACANT, false), true),
        };
        let clashed;
        (*target, clashed) = target.better(if failed { M::VACANT } else { offer });
        strays |= failed | strayed | clashed;
    }
    !strays
}

/// An edge with no element leaves each state where it is.
#[inline(always)]
pub fn carry<M: MaybeScore>(Rows { first, sources, targets }: Rows<'_, M>, is_first_edge: bool) -> Fallible {
    let targets = &mut targets[first..][..sources.len()];
    if is_first_edge {
        targets.copy_from_slice(sources);
        return Ok(());
    }
    unflagged(targets.iter_mut().zip(sources).fold(false, |flag, (target, &source)| {
        let clashed;
        (*target, clashed) = target.better(source);
        flag | clashed
    }))
}
