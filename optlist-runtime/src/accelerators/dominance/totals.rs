//! Dominance between states that are all totals, where one total has a limit on one side.
//!
//! With the others equal, a total further from that limit passes wherever a nearer one does. So the nearer one
//! matters only if its score would still make the cut. A node costs one sort, of labels that come in sorted runs.

use crate::fault::Fallible;
use crate::graph::{Graph, Node};
use crate::meter::Meter;
use crate::solve::pass::Pass;
use crate::solve::solved::Outcome;
use crate::sort;
use crate::stage::Stage;
use crate::stage::limit::SumLimit;
use crate::stage::score::Score;
use crate::table::Budget;
use crate::table::labels::Label;
use crate::table::pruner::{AnyPruner, Pruner};
use crate::table::shortlist::{Candidate, Keep, Shortlist};
use crate::want::Want;

const MOST_SUMS: usize = 4;

/// The other totals, then the nearness to the limit.
type Position = [i64; MOST_SUMS];

#[derive(Clone, Copy)]
pub struct Dominance {
    pub sum: usize,
    limit_is_upper: bool,
}

impl Dominance {
    /// Along the sum with the largest one-sided limit, which has the most totals to lose.
    pub fn along_longest(limits: &[SumLimit]) -> Option<Self> {
        let is_one_sided = |limit: &SumLimit| (limit.low == i128::MIN) != (limit.high == i128::MAX);
        let one_sided = limits.iter().enumerate().filter(|(_, limit)| is_one_sided(limit));
        let (sum, limit) =
            one_sided.max_by_key(|(_, limit)| limit.size()).filter(|_| limits.len() <= MOST_SUMS)?;
        Some(Self { sum, limit_is_upper: limit.low == i128::MIN })
    }

    #[inline]
    fn position(self, mut totals: [i64; MOST_SUMS]) -> Position {
        totals.swap(self.sum, MOST_SUMS - 1);
        if !self.limit_is_upper {
            totals[MOST_SUMS - 1] = !totals[MOST_SUMS - 1];
        }
        totals
    }
}

/// Solves a pass on the sparse table, with this dominance after whatever `inner` prunes.
pub fn solve<G: Graph, St: Stage<G::Element>, const TOP: bool>(
    pass: &mut Pass<'_, '_, G, St, TOP>,
    (dominance, budget): (Dominance, Budget),
    inner: AnyPruner<'_, St::State, St::Score>,
) -> Outcome<G, St> {
    let (stage, inner) = (pass.stage, inner.map(|inner| inner as _));
    let read = |state: &St::State, totals: &mut [i64]| stage.read_totals(state, totals);
    pass.sparse(
        budget,
        Some(&mut Undominated::<_, _, _, TOP> { dominance, read, inner, want: pass.want, order: Vec::new() }),
    )
}

struct Undominated<'p, S, W, Read, const TOP: bool> {
    dominance: Dominance,
    read: Read,
    inner: AnyPruner<'p, S, W>,
    want: Want,
    order: Vec<(Position, u32)>,
}

impl<S, W: Score, Read: Fn(&S, &mut [i64]) -> Option<()>, const TOP: bool> Pruner<S, W>
    for Undominated<'_, S, W, Read, TOP>
{
    fn enter(&mut self, node: Node) -> bool {
        if let Some(inner) = &mut self.inner {
            inner.enter(node);
        }
        true
    }

    fn takes(&mut self, edge: usize) -> bool {
        self.inner.as_mut().is_none_or(|inner| inner.takes(edge))
    }

    fn keeps(&mut self, state: &S, score: W) -> bool {
        self.inner.as_mut().is_none_or(|inner| inner.keeps(state, score))
    }

    fn thin(&mut self, labels: &[Label<S, W>], kept: &mut Vec<u32>, meter: &mut Meter<'_>) -> Fallible<bool> {
        if labels.len() < 2 {
            return Ok(false);
        }
        self.order.clear();
        meter.reserve(&mut self.order, labels.len())?;
        meter.reserve(kept, labels.len())?;
        for (slot, label) in (0..).zip(labels) {
            let mut totals = [0; MOST_SUMS];
            let Some(()) = (self.read)(&label.state, &mut totals) else { return Ok(false) };
            self.order.push((self.dominance.position(totals), slot));
            meter.spend(1)?;
        }
        sort_by_position(&mut self.order, meter)?;
        let mut cut = Cut { want: self.want, best: None, top: Shortlist::EMPTY };
        for peers in self.order.chunk_by(|a, b| a.0[..MOST_SUMS - 1] == b.0[..MOST_SUMS - 1]) {
            cut.clear();
            for &(_, slot) in peers {
                kept.extend(cut.admits::<TOP>(labels[slot as usize].score, meter)?.then_some(slot));
            }
        }
        cut.top.free(meter);
        Ok(true)
    }
}

/// Not generic, so that no spec compiles a sort.
#[inline(never)]
fn sort_by_position(order: &mut [(Position, u32)], meter: &mut Meter<'_>) -> Fallible {
    sort::by_key(order, meter)
}

/// The best scores among the safer states: as many as it takes to shut a score out.
struct Cut<W> {
    want: Want,
    best: Option<W>,
    top: Shortlist<W, ()>,
}

impl<W: Score> Cut<W> {
    fn clear(&mut self) {
        self.best = None;
        self.top.clear();
    }

    #[inline]
    fn admits<const TOP: bool>(&mut self, score: W, meter: &mut Meter<'_>) -> Fallible<bool> {
        if const { TOP }
            && let Want::Top(k) = self.want
        {
            return self.top.add(Candidate { score, origin: () }, Keep::Top(k), meter);
        }
        score.comparable(self.best.unwrap_or(score))?;
        if self.best.is_none_or(|best| score.beats(best)) {
            self.best = Some(score);
            return Ok(true);
        }
        Ok(self.want == Want::Lists && self.best.is_some_and(|best| score.ties(best)))
    }
}
