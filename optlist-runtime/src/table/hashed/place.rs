//! Puts the states that one edge leads to into a node's entries.

use crate::error::Fallible;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::table::keyed::{Entries, EntriesOf, EntryOf, cross};
use crate::table::log::{Log, Offer};
use crate::table::slots::{Index, hash};
use std::hash::Hash;
use std::hint::select_unpredictable;
use std::mem;

struct Bid<S, W> {
    state: S,
    score: W,
    from: u32,
}

impl<S: Clone + Eq + Hash, W: Score> Bid<S, W> {
    #[inline(always)]
    fn place(
        self,
        entries: &mut Entries<S, W>,
        index: &mut Index<'_>,
        log: &mut Log,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let list = &mut entries.list[..];
        let to = index.find(hash(&self.state), list.len(), |slot| list[slot].state == self.state);
        let Some(held) = list.get_mut(to) else {
            log.founders.push(self.from);
            return entries.push(self.state, self.score, meter);
        };
        challenge(&mut held.score, self.score, self.from as usize, to, &mut log.offers);
        Ok(())
    }
}

/// Neighbouring states often lead to the same state, so only the best of each such run is looked up.
#[inline(always)]
pub fn place_all<X: Copy, St: Stage<X>>(
    stage: &St,
    element: Option<X>,
    (first_slot, batch): (u32, &[EntryOf<St, X>]),
    entries: &mut EntriesOf<St, X>,
    mut index: Index<'_>,
    log: &mut Log,
    meter: &mut Meter<'_>,
) -> Fallible {
    let mut sources = (first_slot..).zip(batch);
    let mut best = loop {
        let Some((from, entry)) = sources.next() else { return Ok(()) };
        if let Some((state, score)) = cross(stage, entry, element)? {
            break Bid { state, score, from };
        }
    };
    for (from, entry) in sources {
        let Some((state, score)) = cross(stage, entry, element)? else { continue };
        if state == best.state && !score.ties(best.score) {
            let better = score.beats(best.score);
            best.score = select_unpredictable(better, score, best.score);
            best.from = select_unpredictable(better, from, best.from);
        } else {
            mem::replace(&mut best, Bid { state, score, from }).place(entries, &mut index, log, meter)?;
        }
    }
    best.place(entries, &mut index, log, meter)
}

/// Node after node often has the same states in the same order. While this one repeats `expected`,
/// whose states are distinct, nothing needs looking up, and only the scores are written.
///
/// Gives how many sources were placed, and how many entries they made.
#[inline(never)]
pub fn place_as_expected<X: Copy, St: Stage<X>>(
    stage: &St,
    element: X,
    sources: &[EntryOf<St, X>],
    expected: &mut [EntryOf<St, X>],
    founders: &mut [u32],
    offers: &mut Vec<Offer>,
) -> Fallible<(usize, usize)> {
    let (founders, mut len) = (&mut founders[..expected.len()], 0);
    for (from, entry) in sources.iter().enumerate() {
        let Some((state, score)) = cross(stage, entry, Some(element))? else { continue };
        if let Some(next) = expected.get_mut(len).filter(|next| next.state == state) {
            (next.score, founders[len]) = (score, from as u32);
            len += 1;
        } else if let Some(last) = expected[..len].last_mut().filter(|last| last.state == state) {
            challenge(&mut last.score, score, from, len - 1, offers);
        } else {
            return Ok((from, len));
        }
    }
    Ok((sources.len(), len))
}

#[inline(always)]
fn challenge<W: Score>(held: &mut W, score: W, from: usize, to: usize, offers: &mut Vec<Offer>) {
    if !held.beats(score) {
        offers.push(Offer::new(from, to, mem::replace(held, score).ties(score)));
    }
}
