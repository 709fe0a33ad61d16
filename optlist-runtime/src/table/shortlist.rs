//! The candidates for one state of a node, and which of them to keep.

use crate::fault::Fallible;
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
pub struct Candidate<W, O> {
    pub score: W,
    pub origin: O,
}

#[derive(Clone)]
pub struct Shortlist<W, O> {
    candidates: Vec<Candidate<W, O>>,
    /// Under `Top(k)`, a score that `k` candidates already reach.
    bar: Option<W>,
}

impl<W: Score, O: Copy> Shortlist<W, O> {
    pub const EMPTY: Self = Self { candidates: Vec::new(), bar: None };

    pub fn clear(&mut self) {
        self.candidates.clear();
        self.bar = None;
    }

    pub fn free(self, meter: &mut Meter<'_>) {
        meter.free(self.candidates);
    }

    /// Says whether the candidate cleared the bar.
    #[inline(always)]
    pub fn add(&mut self, candidate: Candidate<W, O>, keep: Keep, meter: &mut Meter<'_>) -> Fallible<bool> {
        candidate.score.comparable(self.bar.unwrap_or(candidate.score))?;
        if self.bar.is_some_and(|bar| !candidate.score.beats(bar)) {
            return Ok(false);
        }
        meter.push(&mut self.candidates, candidate)?;
        // Sorting at twice `k` keeps the cost of a candidate small, however large `k` is.
        if let Keep::Top(k) = keep
            && (self.candidates.len() / 2 >= k || self.candidates.len() == k && self.bar.is_none())
        {
            self.sort(meter)?;
            self.candidates.truncate(k);
            self.bar = self.candidates.last().map(|last| last.score);
        }
        meter.spend(1).map(|()| true)
    }

    /// Empties the list into a visit of the candidates to keep, best first, saying whether each ties the last.
    #[inline]
    pub fn drain(
        &mut self,
        keep: Keep,
        meter: &mut Meter<'_>,
        mut visit: impl FnMut(Candidate<W, O>, bool, &mut Meter<'_>) -> Fallible,
    ) -> Fallible {
        self.sort(meter)?;
        if let Keep::Top(k) = keep {
            self.bar = None;
            return self
                .candidates
                .drain(..)
                .take(k)
                .try_for_each(|candidate| visit(candidate, false, meter).and_then(|()| meter.spend(1)));
        }
        let (candidates, mut kept) = (&mut self.candidates, 0);
        for next in 0..candidates.len() {
            // With two sums, the last score kept is the best so far in the second.
            let (candidate, rivals) =
                (candidates[next], &candidates[if W::SUMS == 2 { kept.max(1) - 1 } else { 0 }..kept]);
            meter.spend(1 + rivals.len() / 8)?;
            if rivals.last().is_some_and(|last| last.score.ties(candidate.score)) {
                visit(candidate, true, meter)?;
            } else if !is_covered(candidate.score, rivals)? {
                candidates[kept] = candidate;
                kept += 1;
                visit(candidate, false, meter)?;
            }
        }
        candidates.clear();
        Ok(())
    }

    /// The candidates come in a few sorted runs, which a stable sort only has to merge.
    fn sort(&mut self, meter: &mut Meter<'_>) -> Fallible {
        sort::by_partial(
            &mut self.candidates,
            W::IS_TOTAL,
            &|a, b| a.score.comparable(b.score).ok().map(|()| a.score.best_first(b.score)),
            meter,
        )
    }
}

#[inline]
fn is_covered<W: Score, O>(score: W, rivals: &[Candidate<W, O>]) -> Fallible<bool> {
    rivals
        .iter()
        .rev()
        .map(|rival| rival.score.covers(score))
        .find(|covers| *covers != Ok(false))
        .unwrap_or(Ok(false))
}
