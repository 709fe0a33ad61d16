//! Takes a long row of states across one edge.
//!
//! The step is opaque, so it runs on every live state. But it often moves neighbours alike: all by
//! one distance, or all to one state. Comparing with that guess then stands in for a search.
//!
//! Each kind of run has a function of its own, which steps one state before its loop. That shows the
//! compiler what all the steps share.

use super::habit::{Habit, Pattern};
use super::ordinal::Ordinals;
use super::spans::Span;
use crate::error::Fallible;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::store::kernel::Backend;
use crate::store::maybe::{MaybeScore, live_prefix, relax_all, unflagged};
use crate::store::numbering::Numbering;
use std::hint::select_unpredictable;
use std::mem::needs_drop;
use std::ops::Range;

/// A shorter run is not worth a loop of its own, and a shorter shift not worth a vector loop.
const SHORT: usize = 6;
const LONG: usize = 16;

/// How far a crossing got.
pub struct Crossed<S> {
    pub done: usize,
    /// The state that stopped it, having no number yet.
    pub stranger: Option<S>,
}

/// Some neighbouring states that lead to one target.
pub struct Run<S, W> {
    /// The first that passed, and where the run ends.
    from: usize,
    pub end: usize,
    pub target: S,
    pub score: W,
    /// Holds all that make the score.
    best_ones: Range<usize>,
    weight: W,
}

/// The number of the edge, and where to list its runs.
type Log<'l, 'm> = (usize, &'l mut Vec<Span>, &'l mut Meter<'m>);

/// The sources are known to be tame from the slot `tame_from` on.
#[inline(never)]
pub fn cross<X: Copy, St: Ordinals<X>, M: MaybeScore<Score = St::Score>>(
    stage: &St,
    (element, backend): (X, Backend),
    known: &mut Option<St::Score>,
    numbering: &Numbering<St::State>,
    (habit, mut log): (&mut Habit, Option<Log<'_, '_>>),
    ((first, sources), tame_from): ((usize, &[M]), usize),
    targets: &mut [M],
) -> Fallible<Crossed<St::State>> {
    let all = &numbering.states[..targets.len()];
    let (states, pattern) = (&all[first..][..sources.len()], habit.pattern);
    let (mut next, mut last, mut distance) = (0, usize::MAX, usize::MAX / 2);
    let (mut surprises, mut gathered) = (0, 0);
    while next < sources.len() {
        let run = if pattern == Pattern::Gathers {
            let Some(run) = gather::<true, _, _, _>(stage, (element, *known), states, sources, next)? else {
                break;
            };
            gathered += run.end - run.from - 1;
            run
        } else {
            next += 1;
            let Some(score) = sources[next - 1].get() else { continue };
            let Some((target, weight)) = stage.step(&states[next - 1], element, *known)? else { continue };
            Run {
                from: next - 1,
                end: next,
                target,
                score: score.plus(weight)?,
                best_ones: next - 1..next,
                weight,
            }
        };
        let (from, leads_to) = (first + run.from, |to: usize| all.get(to) == Some(&run.target));
        let is_shift = leads_to(from.wrapping_add(distance));
        let to = if is_shift {
            from.wrapping_add(distance)
        } else if leads_to(last) {
            gathered += 1;
            last
        } else {
            let guess = Some(habit.guess(from)).filter(|&to| leads_to(to));
            let Some(to) = guess.or_else(|| numbering.find(&run.target, St::ordinal)) else {
                return Ok(Crossed { done: run.from, stranger: Some(run.target) });
            };
            surprises += 1;
            to
        };
        targets[to].offer(run.score)?;
        habit.note(from, to);
        (*known, next, last, distance) = (Some(run.weight), run.end, to, to.wrapping_sub(from));
        if pattern == Pattern::Gathers {
            habit.widen(first + next - 1, to);
        } else if is_shift || pattern == Pattern::OneShift {
            let len = (sources.len() - run.from).min(all.len() - to);
            let (states, sources, expected) =
                (&states[run.from..][..len], &sources[run.from..][..len], &all[to..][..len]);
            let (step, targets) = ((element, run.weight), &mut targets[to..][..len]);
            let passed = if habit.short_shifts >= 3 {
                habit.short_shifts = habit.short_shifts.wrapping_add(1);
                shift(stage, step, states, sources, expected, targets)?
            } else {
                let likely = if pattern == Pattern::OneShift && surprises == 1 { len } else { 0 };
                let tame_from = tame_from.saturating_sub(from);
                let passed =
                    followers(stage, (step, likely, backend), states, (sources, tame_from), expected);
                habit.short_shifts = if passed < SHORT { habit.short_shifts + 1 } else { 0 };
                relax(
                    backend,
                    &mut targets[1..passed],
                    (&sources[1..], tame_from.saturating_sub(1)),
                    run.weight,
                )
                .map(|()| passed)?
            };
            habit.widen(from + passed - 1, to + passed - 1);
            next = run.from + passed;
        }
        if let Some((edge, spans, meter)) = &mut log {
            let gathers = pattern == Pattern::Gathers;
            let moves = if gathers { run.best_ones } else { run.from..next };
            meter.push(
                spans,
                Span { edge: *edge, from: first + moves.start, to, len: moves.len(), gathers },
            )?;
        }
    }
    habit.pattern = match surprises {
        _ if gathered >= SHORT * surprises.max(1) => Pattern::Gathers,
        0 => pattern,
        1 => Pattern::OneShift,
        _ => Pattern::Other,
    };
    Ok(Crossed { done: sources.len(), stranger: None })
}

/// The first state from `start` that passes, with those after it that lead where it does. Unless it
/// `LOCATES` them, any of those may be the best ones.
#[inline(never)]
pub fn gather<const LOCATES: bool, X: Copy, St: Stage<X>, M: MaybeScore<Score = St::Score>>(
    stage: &St,
    (element, known): (X, Option<St::Score>),
    states: &[St::State],
    sources: &[M],
    start: usize,
) -> Fallible<Option<Run<St::State, St::Score>>> {
    let states = &states[..sources.len()];
    for from in start..sources.len() {
        let Some(score) = sources[from].get() else { continue };
        let Some((target, weight)) = stage.step(&states[from], element, known)? else { continue };
        let (mut best, mut end) = (score.plus(weight)?, from + 1);
        let (mut first_best, mut last_best) = (from, from);
        while end < sources.len() {
            if let Some(score) = sources[end].get()
                && let Some((state, weight)) = stage.step(&states[end], element, Some(weight))?
            {
                if state != target {
                    break;
                }
                let score = score.plus(weight)?;
                score.comparable(best)?;
                first_best = select_unpredictable(score.beats(best), end, first_best);
                last_best = select_unpredictable(best.beats(score), last_best, end);
                best = select_unpredictable(score.beats(best), score, best);
            }
            end += 1;
        }
        let best_ones = if LOCATES { first_best..last_best + 1 } else { from..end };
        return Ok(Some(Run { from, end, target, score: best, best_ones, weight }));
    }
    Ok(None)
}

/// Offers each source after the first to the target beside it, for as long as that is where its state
/// leads. Gives how many it went past, with the first.
#[inline(never)]
fn shift<X: Copy, St: Stage<X>, M: MaybeScore<Score = St::Score>>(
    stage: &St,
    (element, known): (X, St::Score),
    states: &[St::State],
    sources: &[M],
    expected: &[St::State],
    targets: &mut [M],
) -> Fallible<usize> {
    let (states, sources, expected) =
        (&states[..targets.len()], &sources[..targets.len()], &expected[..targets.len()]);
    stage.step(&states[0], element, Some(known))?;
    for place in 1..targets.len() {
        let Some(score) = sources[place].get() else { continue };
        let Some((state, weight)) = stage.step(&states[place], element, Some(known))? else { continue };
        if state != expected[place] {
            return Ok(place);
        }
        targets[place].offer(score.plus(weight)?)?;
    }
    Ok(targets.len())
}

/// How many states, with the first, lead to the one beside them in `expected` at this very weight. The
/// `likely` ones are checked with no way out, so that a simple step is vectorised.
#[inline(never)]
fn followers<X: Copy, St: Stage<X>, M: MaybeScore<Score = St::Score>>(
    stage: &St,
    ((element, weight), mut likely, backend): ((X, St::Score), usize, Backend),
    states: &[St::State],
    (sources, tame_from): (&[M], usize),
    expected: &[St::State],
) -> usize {
    let (states, expected) = (&states[..sources.len()], &expected[..sources.len()]);
    let follows = (
        #[inline(always)]
        move |state: &St::State, expected: &St::State| {
            // What is read before the step need not wait on it.
            let copy = (!needs_drop::<St::State>()).then(|| expected.clone());
            matches!(stage.step(state, element, Some(weight)), Ok(Some((state, own)))
                if (state == *copy.as_ref().unwrap_or(expected)) & (St::WEIGHS_ALONE || own.ties(weight)))
        },
    )
        .0;
    let mut count = 1;
    loop {
        if count + LONG <= likely {
            let checked = backend.try_write::<(), _>(
                &mut [],
                #[inline(always)]
                move |_| {
                    let unknown = tame_from.clamp(count, likely);
                    let live = count + live_prefix(&sources[count..unknown]);
                    let (end, mut strays) = (if live == unknown { likely } else { live }, 0_usize);
                    follows(&states[0], &expected[0]);
                    for (state, expected) in states[count..end].iter().zip(&expected[count..end]) {
                        strays += usize::from(!follows(state, expected));
                    }
                    (strays == 0).then_some(end)
                },
            );
            (count, likely) = checked.flatten().map_or((count, 0), |end| (end, likely));
        }
        let end = if count + 2 * LONG <= likely { count + LONG } else { sources.len() };
        follows(&states[0], &expected[0]);
        let rest = sources[count..end].iter().zip(states[count..end].iter().zip(&expected[count..end]));
        for (source, (state, expected)) in rest {
            if source.is_live() && !follows(state, expected) {
                return count;
            }
            count += 1;
        }
        if end == sources.len() {
            return count;
        }
    }
}

#[inline(never)]
fn relax<M: MaybeScore>(
    backend: Backend,
    targets: &mut [M],
    sources: (&[M], usize),
    weight: M::Score,
) -> Fallible {
    unflagged(backend.write(
        targets,
        #[inline(always)]
        move |targets| relax_all(targets, sources, weight),
    ))
}
