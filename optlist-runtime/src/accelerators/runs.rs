//! Runs of neighbouring labels that an edge takes to neighbouring slots, to one slot, or past the last.
//!
//! A counter moves its states side by side, and a reset gathers them. Each such run is a loop over arrays with no
//! search. It stops at the first label that breaks the pattern or fails, and leaves that to the core.
//!
//! Each loop is a function of its own, so that what it writes is known not to alias what the closures read.

use crate::slots::{cold, fingerprint};
use crate::stage::score::Score;
use crate::stage::{Stage, WHOLE};
use crate::table::back_pointers::Pointer;
use crate::table::best::Run;
use crate::table::building::{Building, Found};
use crate::table::labels::{Label, LabelOf};
use crate::want::Want;
use std::hash::Hash;
use std::hint::select_unpredictable;
use std::mem::needs_drop;

/// Gives how many of the sources it dealt with.
pub fn follow<X: Copy, St: Stage<X>>(
    stage: &St,
    Run { element, known, first, mut found }: Run<X, St::Score>,
    sources: &[LabelOf<St, X>],
    (node, slot): (&mut Building<'_, St::State, St::Score>, &mut usize),
) -> usize {
    if const { needs_drop::<St::State>() || !St::Score::IS_TOTAL } {
        return 0;
    }
    let extend = move |source: &LabelOf<St, X>| {
        let (state, weight) = stage.step::<WHOLE>(&source.state, element, Some(known)).ok()??;
        let (score, has_failed) = source.score.flagged_plus(weight);
        // A float sum that fails is NaN, which each loop notices for less.
        (St::Score::IS_ONE_FLOAT || !has_failed).then_some(Label { state, score })
    };
    let (labels, firsts, wants_ties) =
        (&mut node.labels.list, &mut node.pointers.firsts, node.want == Want::Lists);
    let mut done = 0;
    loop {
        let (rest, pointer, next) = (&sources[done..], first.after(done), *slot + 1);
        let (passed, is_tie) = match found {
            Found::Next => {
                shift(extend, rest, &mut labels[next..], &mut firsts[next..], (pointer, wants_ties))
            }
            Found::Same => {
                gather(extend, rest, &mut labels[*slot], &mut firsts[*slot], (pointer, wants_ties))
            }
            Found::Beyond => {
                (append(extend, rest, labels, &mut firsts[next..], (pointer, &mut node.fingerprints)), false)
            }
            Found::Elsewhere => (0, false),
        };
        done += passed;
        *slot += if found == Found::Same { 0 } else { passed };
        match (is_tie, found, done) {
            (true, ..) if wants_ties => node.pointers.ties.push((*slot as u32, first.after(done - 1))),
            (true, ..) => {}
            // A new label may be the first that the edge gathers to.
            (false, Found::Beyond, 0) => found = Found::Same,
            (false, ..) => return done,
        }
    }
}

/// Gives how many sources it took, and whether it stopped because the last was a tie.
#[inline(never)]
fn shift<S: Eq, W: Score>(
    extend: impl Fn(&Label<S, W>) -> Option<Label<S, W>>,
    sources: &[Label<S, W>],
    labels: &mut [Label<S, W>],
    firsts: &mut [Pointer],
    (first, wants_ties): (Pointer, bool),
) -> (usize, bool) {
    let len = sources.len().min(labels.len()).min(firsts.len());
    for from in 0..len {
        let held = &mut labels[from];
        let Some(Label { score, .. }) = extend(&sources[from]).filter(|label| label.state == held.state)
        else {
            return (from, false);
        };
        if held.score.beats(score) {
            continue;
        }
        if score.beats(held.score) {
            (held.score, firsts[from]) = (score, first.after(from));
        } else if !score.ties(held.score) {
            return (from, false);
        } else if wants_ties {
            return (from + 1, true);
        }
    }
    (len, false)
}

/// Gives the same as [`shift`].
#[inline(never)]
fn gather<S: Eq, W: Score>(
    extend: impl Fn(&Label<S, W>) -> Option<Label<S, W>>,
    sources: &[Label<S, W>],
    held: &mut Label<S, W>,
    pointer: &mut Pointer,
    (first, wants_ties): (Pointer, bool),
) -> (usize, bool) {
    let (mut best, mut best_pointer, mut from, mut is_tie) = (held.score, *pointer, 0, false);
    // The first step stands before the loop, so that all that the steps share is read once.
    let mut candidate = sources.first().and_then(&extend);
    while let Some(Label { score, .. }) = candidate.filter(|label| label.state == held.state) {
        let is_better = score.beats(best);
        if (W::IS_ONE_FLOAT || wants_ties) && !is_better & !best.beats(score) {
            cold();
            is_tie = score.ties(best);
            from += usize::from(is_tie);
            break;
        }
        best_pointer = select_unpredictable(is_better, first.after(from), best_pointer);
        (best, from) = (select_unpredictable(is_better, score, best), from + 1);
        candidate = sources.get(from).and_then(&extend);
    }
    (held.score, *pointer) = (best, best_pointer);
    (from, is_tie)
}

#[inline(never)]
fn append<S: Hash, W: Score>(
    extend: impl Fn(&Label<S, W>) -> Option<Label<S, W>>,
    sources: &[Label<S, W>],
    labels: &mut Vec<Label<S, W>>,
    firsts: &mut [Pointer],
    (first, fingerprints): (Pointer, &mut (u64, u64)),
) -> usize {
    let (mut list, (mut least, mut greatest), mut from) = (std::mem::take(labels), *fingerprints, 0);
    for (source, pointer) in sources.iter().zip(firsts) {
        let Some(label) =
            extend(source).filter(|label| label.score.ties(label.score) && list.len() < list.capacity())
        else {
            break;
        };
        match fingerprint(&label.state) {
            print if print > greatest => greatest = print,
            print if print < least => least = print,
            _ => break,
        }
        list.push(label);
        (*pointer, from) = (first.after(from), from + 1);
    }
    (*labels, *fingerprints) = (list, (least, greatest));
    from
}
