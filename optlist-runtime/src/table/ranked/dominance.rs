//! Dominance between states that are all sums, where one sum has a limit on one side.
//!
//! With the other sums equal, a total further from that limit passes wherever a nearer one does. So
//! the nearer one matters only if its score would still make the cut.

use super::shortlist::{Bid, Keep, Shortlist};
use crate::error::Fallible;
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::sums::SumLimit;

pub const MOST_SUMS: usize = 4;

/// The other sums, then the nearness to the limit.
pub type Position = [i64; MOST_SUMS];

#[derive(Clone, Copy)]
pub struct Dominance {
    pub fold: usize,
    limit_is_upper: bool,
}

impl Dominance {
    /// Along the sum with the largest one-sided limit, which has the most totals to lose.
    pub fn along_longest(limits: &[SumLimit]) -> Option<Self> {
        let is_one_sided = |limit: &SumLimit| (limit.low == i128::MIN) != (limit.high == i128::MAX);
        let one_sided = limits.iter().enumerate().filter(|(_, limit)| is_one_sided(limit));
        let (fold, limit) =
            one_sided.max_by_key(|(_, limit)| limit.size()).filter(|_| limits.len() <= MOST_SUMS)?;
        Some(Self { fold, limit_is_upper: limit.low == i128::MIN })
    }

    #[inline]
    pub fn position(&self, mut sums: [i64; MOST_SUMS]) -> Position {
        sums.swap(self.fold, MOST_SUMS - 1);
        if !self.limit_is_upper {
            sums[MOST_SUMS - 1] = !sums[MOST_SUMS - 1];
        }
        sums
    }
}

/// The best scores among the safer states: as many as it takes to shut a score out.
pub struct Cut<W> {
    best: Option<W>,
    top: Shortlist<W>,
    others: Position,
}

impl<W: Score> Cut<W> {
    pub fn new() -> Self {
        Self { best: None, top: Shortlist::EMPTY, others: Position::default() }
    }

    pub fn clear(&mut self) {
        self.best = None;
        self.top.clear();
    }

    /// Positions must come in ascending order.
    #[inline]
    pub fn move_to(&mut self, mut position: Position) {
        position[MOST_SUMS - 1] = 0;
        if std::mem::replace(&mut self.others, position) != position {
            self.clear();
        }
    }

    /// `top` may keep any of some tied lists; the other objectives must keep them all.
    #[inline]
    pub fn admit(&mut self, score: W, keep: Keep, meter: &mut Meter<'_>) -> Fallible<bool> {
        if let Keep::Top(_) = keep {
            return self.top.offer(Bid { score, edge: 0, from: 0 }, keep, meter);
        }
        let best = self.best.get_or_insert(score);
        score.comparable(*best)?;
        if score.beats(*best) {
            *best = score;
        }
        Ok(score.ties(*best))
    }
}
