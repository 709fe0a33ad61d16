//! The bids for one state of a node, and which of them to keep.

use crate::error::Fallible;
use crate::meter::Meter;
use crate::sort;
use crate::stage::score::Score;

/// Which of the lists that share a state can still matter.
#[derive(Clone, Copy)]
pub enum Keep {
    /// The best `k`, each in a slot of its own.
    Top(usize),
    /// Those that nothing dominates; equal scores share a slot.
    Undominated,
}

#[derive(Clone, Copy)]
pub struct Bid<W> {
    pub score: W,
    pub edge: u32,
    pub from: u32,
}

#[derive(Clone)]
pub struct Shortlist<W> {
    bids: Vec<Bid<W>>,
    /// Under `Top(k)`, a score that `k` bids already reach.
    bar: Option<W>,
}

impl<W: Score> Shortlist<W> {
    pub const EMPTY: Self = Self { bids: Vec::new(), bar: None };

    pub fn clear(&mut self) {
        self.bids.clear();
        self.bar = None;
    }

    /// Says whether the bid cleared the bar.
    #[inline(always)]
    pub fn offer(&mut self, bid: Bid<W>, keep: Keep, meter: &mut Meter<'_>) -> Fallible<bool> {
        bid.score.comparable(self.bar.unwrap_or(bid.score))?;
        if self.bar.is_some_and(|bar| !bid.score.beats(bar)) {
            return Ok(false);
        }
        meter.push(&mut self.bids, bid)?;
        // Sorting at twice `k` keeps the cost of a bid small, however large `k` is.
        if let Keep::Top(k) = keep
            && (self.bids.len() / 2 >= k || self.bids.len() == k && self.bar.is_none())
        {
            self.sort(meter)?;
            self.bids.truncate(k);
            self.bar = self.bids.last().map(|last| last.score);
        }
        meter.spend(1).map(|()| true)
    }

    /// Empties the list into a visit of the bids to keep, best first, saying whether each ties the last.
    #[inline]
    pub fn drain(
        &mut self,
        keep: Keep,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Bid<W>, bool, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        self.sort(meter)?;
        if let Keep::Top(k) = keep {
            self.bar = None;
            return self
                .bids
                .drain(..)
                .take(k)
                .try_for_each(|bid| visit(bid, false, meter).and_then(|()| meter.spend(1)));
        }
        let (bids, mut kept) = (&mut self.bids, 0);
        for next in 0..bids.len() {
            // With two sums, the last score kept is the best so far in the second.
            let (bid, rivals) = (bids[next], &bids[if W::SUMS == 2 { kept.max(1) - 1 } else { 0 }..kept]);
            meter.spend(1 + rivals.len() / 8)?;
            if rivals.last().is_some_and(|last| last.score.ties(bid.score)) {
                visit(bid, true, meter)?;
            } else if !is_covered(bid.score, rivals)? {
                bids[kept] = bid;
                kept += 1;
                visit(bid, false, meter)?;
            }
        }
        bids.clear();
        Ok(())
    }

    /// The bids come in a few sorted runs, which a stable sort only has to merge.
    fn sort(&mut self, meter: &mut Meter<'_>) -> Fallible {
        if const { W::IS_TOTAL } {
            return sort::by(&mut self.bids, &|a, b| a.score.best_first(b.score), meter);
        }
        sort::by_partial(
            &mut self.bids,
            &|a, b| a.score.comparable(b.score).ok().map(|()| a.score.best_first(b.score)),
            meter,
        )
    }
}

#[inline]
fn is_covered<W: Score>(score: W, rivals: &[Bid<W>]) -> Fallible<bool> {
    rivals
        .iter()
        .rev()
        .map(|rival| rival.score.covers(score))
        .find(|covers| *covers != Ok(false))
        .unwrap_or(Ok(false))
}
