//! Puts the states that one edge leads to into a node's entries.

use crate::bound::sieve::AnySieve;
use crate::error::Fallible;
use crate::meter::Meter;
use crate::slots::{Index, hash};
use crate::stage::Stage;
use crate::stage::crossing::Crossing;
use crate::stage::score::Score;
use crate::store::keyed::{Entries, EntriesOf, EntryOf};
use crate::store::log::{Log, Offer};
use std::hash::Hash;
use std::hint::select_unpredictable;
use std::mem;

struct Bid<S, W> {
    state: S,
    score: W,
    from: u32,
}

impl<S: Clone + Eq + Hash, W: Score> Bid<S, W> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn place(
        self,
        entries: &mut Entries<S, W>,
        sieve: &mut AnySieve<'_, S, W>,
        index: &mut Index<'_>,
        log: &mut Log,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        if sieve.as_mut().is_some_and(|sieve| !sieve.keeps(&self.state, self.score)) {
            return Ok(());
        }
        let list = &mut entries.list[..];
        let to = index.find(hash(&self.state), list.len(), |slot| list[slot].state == self.state);
        let Some(held) = list.get_mut(to) else {
            log.founders.push(self.from);
            return entries.push(self.state, self.score, meter);
        };
        held.score.comparable(self.score)?;
        if !held.score.beats(self.score) {
            let tie = mem::replace(&mut held.score, self.score).ties(self.score);
            log.offers.push(Offer::new(self.from as usize, to, tie));
        }
        Ok(())
    }
}

/// Neighbouring states often lead to the same state, so only the best of each such run is looked up.
#[inline(always)]
pub fn place_all<X: Copy, St: Stage<X>>(
    crossing: &mut Crossing<'_, X, St>,
    (first_slot, batch): (u32, &[EntryOf<St, X>]),
    entries: &mut EntriesOf<St, X>,
    sieve: &mut AnySieve<'_, St::State, St::Score>,
    mut index: Index<'_>,
    log: &mut Log,
    meter: &mut Meter<'_>,
) -> Fallible {
    let mut sources = (first_slot..).zip(batch);
    let mut best = loop {
        let Some((from, entry)) = sources.next() else { return Ok(()) };
        if let Some((state, score)) = crossing.extend(&entry.state, entry.score)? {
            break Bid { state, score, from };
        }
    };
    for (from, entry) in sources {
        let Some((state, score)) = crossing.extend(&entry.state, entry.score)? else { continue };
        if state == best.state && !score.ties(best.score) {
            score.comparable(best.score)?;
            let better = score.beats(best.score);
            best.score = select_unpredictable(better, score, best.score);
            best.from = select_unpredictable(better, from, best.from);
        } else {
            mem::replace(&mut best, Bid { state, score, from })
                .place(entries, sieve, &mut index, log, meter)?;
        }
    }
    best.place(entries, sieve, &mut index, log, meter)
}
