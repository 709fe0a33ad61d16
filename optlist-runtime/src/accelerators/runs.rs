//! Runs of neighbouring labels that an edge takes to neighbouring slots, past the last, or all to one.
//!
//! A counter moves its states side by side, and a state that is the last element gathers them. Each such run is a
//! loop over arrays with no search. It stops at the first label that breaks the pattern or fails, and leaves that to
//! the core.
//!
//! Each loop is a function of its own, so that what it writes is known not to alias what the closures read.

use crate::slots::{cold, fingerprint};
use crate::stage::score::{Score, add_unless_overflowing};
use crate::stage::{Stage, WHOLE};
use crate::table::back_pointers::{BackPointers, Pointer};
use crate::table::best::{Gathered, Run, Runs};
use crate::table::building::Building;
use crate::table::finder::Found;
use crate::table::labels::{Label, LabelOf};
use crate::want::Want;
use std::hash::Hash;
use std::hint::select_unpredictable;
use std::mem::needs_drop;

pub fn hooks<X: Copy, St: Stage<X>>() -> Runs<X, St> {
    Runs { follow, gather }
}

/// Gives how many of the sources it dealt with.
fn follow<X: Copy, St: Stage<X>>(
    stage: &St,
    Run { element, known, first, found, slot }: Run<X, St::Score>,
    sources: &[LabelOf<St, X>],
    node: &mut Building<'_, St::State, St::Score>,
) -> usize {
    if const { needs_drop::<St::State>() || !St::Score::IS_TOTAL } {
        return 0;
    }
    let extend = move |source: &LabelOf<St, X>| {
        let (state, weight) = stage.step::<WHOLE>(&source.state, element, Some(known)).ok()??;
        Some(Label { state, score: add_unless_overflowing(source.score, weight)? })
    };
    let (labels, firsts) = (&mut node.labels.list, &mut node.pointers.firsts[slot + 1..]);
    if found == Found::Beyond {
        return append(extend, sources, labels, firsts, (first, &mut node.finder.fingerprints));
    }
    let (labels, wants_ties, mut done) = (&mut labels[slot + 1..], node.want == Want::Lists, 0);
    loop {
        let (ties, changed) =
            ((first.after(done), wants_ties), (&mut node.pointers.changed, slot + 1 + done));
        let (passed, is_tie) =
            shift(extend, &sources[done..], &mut labels[done..], &mut firsts[done..], ties, changed);
        done += passed;
        if !is_tie {
            return done;
        }
        node.pointers.ties.push(((slot + done) as u32, first.after(done - 1)));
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
    (changed, first_slot): (&mut Vec<u32>, usize),
) -> (usize, bool) {
    let len = sources.len().min(labels.len()).min(firsts.len());
    let (sources, labels, mut from) = (&sources[..len], &mut labels[..len], 0);
    loop {
        // Most lose, so they have a loop of their own that writes nothing.
        let score = loop {
            match sources.get(from).and_then(&extend).filter(|label| label.state == labels[from].state) {
                Some(label) if labels[from].score.beats(label.score) => from += 1,
                Some(label) => break label.score,
                None => return (from, false),
            }
        };
        if score.beats(labels[from].score) {
            BackPointers::note_change(changed, firsts[from], first_slot + from);
            (labels[from].score, firsts[from]) = (score, first.after(from));
        } else if !score.ties(labels[from].score) {
            return (from, false);
        } else if wants_ties {
            return (from + 1, true);
        }
        from += 1;
    }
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

/// Takes the first sources for as long as they go to one state, so that only their best is looked up. It stops at one
/// that fails, faults or needs a pointer of its own as a tie.
fn gather<X: Copy, St: Stage<X>>(
    stage: &St,
    element: X,
    sources: &[LabelOf<St, X>],
    wants_ties: bool,
) -> Option<Gathered<LabelOf<St, X>>> {
    // The first step stands before the loop, so that all that the steps share is read once.
    let (state, known) = stage.step::<WHOLE>(&sources[0].state, element, None).ok()??;
    let (mut score, mut leader, mut count) = (sources[0].score.plus(known).ok()?, 0, 1);
    while let Some(source) = sources.get(count)
        && let Ok(Some((other, weight))) = stage.step::<WHOLE>(&source.state, element, Some(known))
        && other == state
        && let Some(rival) = add_unless_overflowing(source.score, weight)
    {
        let is_better = rival.beats(score);
        if !is_better & !score.beats(rival) {
            cold();
            if wants_ties || !rival.ties(score) {
                break;
            }
        }
        leader = select_unpredictable(is_better, count, leader);
        (score, count) = (select_unpredictable(is_better, rival, score), count + 1);
    }
    Some(Gathered { best: Label { state, score }, leader, count })
}
