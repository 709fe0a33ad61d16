//! A pruner that adds to a guide what needs a whole node in view: dominance, and a limit on its width.

use crate::accelerators::cutoff::CutOff;
use crate::accelerators::dominance::promised::Dominated;
use crate::accelerators::ranking::{self, Entry, descending};
use crate::fault::Fallible;
use crate::graph::Node;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::table::labels::LabelOf;
use crate::table::pruner::{Guide, Pruner};

/// Many candidates turn out to share a state, so this many widths of them are let in.
const OFFERS_PER_PLACE: usize = 4;

/// Guides a sweep that has no stored graph, by what the stage alone knows of the rest of a list.
pub struct Unaided<'u, X, St> {
    pub stage: &'u St,
    pub cut_off: &'u mut CutOff,
    pub element: std::marker::PhantomData<X>,
}

impl<X, St: Stage<X>> Pruner<St::State, St::Score> for Unaided<'_, X, St> {
    fn keeps(&mut self, state: &St::State, score: St::Score) -> bool {
        let dual_bound = self.dual_bound(state, score);
        self.cut_off.admits(dual_bound)
    }
}

impl<X, St: Stage<X>> Guide<St::State, St::Score> for Unaided<'_, X, St> {
    fn dual_bound(&mut self, state: &St::State, score: St::Score) -> f64 {
        let rest = self.stage.completion_bound(state).or(St::Score::NEVER_GAINS.then_some(0.0));
        score.value().zip(rest).map_or(f64::INFINITY, |(value, rest)| value + rest)
    }
}

/// The most promising candidates to a node so far.
struct Narrows {
    width: usize,
    ranks: Vec<f64>,
    bar: Option<f64>,
    /// No list that did not fit has a greater value.
    best_dropped: Option<f64>,
}

impl Narrows {
    fn drop_one(&mut self, dual_bound: f64) {
        self.best_dropped = Some(self.best_dropped.map_or(dual_bound, |best| best.max(dual_bound)));
    }

    fn admits(&mut self, rank: f64, dual_bound: f64) -> bool {
        if self.bar.is_some_and(|bar| rank <= bar) {
            self.drop_one(dual_bound);
            return false;
        }
        if self.ranks.len() < self.ranks.capacity() {
            self.ranks.push(rank);
        } else {
            let half = self.ranks.len() / 2;
            self.bar = Some(*self.ranks.select_nth_unstable_by(half, |a, b| b.total_cmp(a)).1);
            self.ranks.truncate(half);
        }
        true
    }
}

pub struct Beam<'b, X, St: Stage<X>> {
    stage: &'b St,
    guide: &'b mut dyn Guide<St::State, St::Score>,
    dominated: Option<Dominated>,
    narrows: Option<Narrows>,
    /// Whole lists are all kept, as it is not yet known which of them pass.
    last_layer: usize,
    is_narrowing: bool,
    order: Vec<Entry>,
}

impl<'b, X, St: Stage<X>> Beam<'b, X, St> {
    pub fn new(
        (stage, guide): (&'b St, &'b mut dyn Guide<St::State, St::Score>),
        (width, last_layer): (Option<usize>, usize),
        keeps_ties: bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let mut narrows =
            width.map(|width| Narrows { width, ranks: Vec::new(), bar: None, best_dropped: None });
        if let Some(Narrows { width, ranks, .. }) = &mut narrows {
            meter.reserve(ranks, width.saturating_mul(2 * OFFERS_PER_PLACE))?;
        }
        let dominated = St::LESS_IS_BETTER.then(|| Dominated::new(keeps_ties));
        Ok(Self { stage, guide, dominated, narrows, last_layer, is_narrowing: false, order: Vec::new() })
    }

    /// No list that the width shut out has a greater value. `None` if there was none.
    pub fn best_dropped(&self) -> Option<f64> {
        self.narrows.as_ref()?.best_dropped
    }

    /// A state's place in the beam, and its dual bound. Where that is unknown, its value so far stands in.
    fn rank(guide: &mut dyn Guide<St::State, St::Score>, state: &St::State, score: St::Score) -> (f64, f64) {
        let dual_bound = guide.dual_bound(state, score);
        if dual_bound < f64::INFINITY {
            (dual_bound, dual_bound)
        } else {
            (score.value().unwrap_or(0.0), f64::INFINITY)
        }
    }
}

impl<X, St: Stage<X>> Pruner<St::State, St::Score> for Beam<'_, X, St> {
    fn enter(&mut self, node: Node) -> bool {
        let sifts = self.guide.enter(node);
        self.is_narrowing = sifts && node.layer < self.last_layer;
        if let Some(narrows) = &mut self.narrows {
            narrows.ranks.clear();
            narrows.bar = None;
        }
        sifts
    }

    fn takes(&mut self, edge: usize) -> bool {
        self.guide.takes(edge)
    }

    fn keeps(&mut self, state: &St::State, score: St::Score) -> bool {
        self.guide.keeps(state, score)
            && self.narrows.as_mut().filter(|_| self.is_narrowing && St::Score::NUMBER.is_some()).is_none_or(
                |narrows| {
                    let (rank, dual_bound) = Self::rank(self.guide, state, score);
                    narrows.admits(rank, dual_bound)
                },
            )
    }

    fn thin(
        &mut self,
        labels: &[LabelOf<St, X>],
        kept: &mut Vec<u32>,
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        let narrows =
            self.narrows.as_mut().filter(|narrows| self.is_narrowing && labels.len() > narrows.width);
        if labels.len() < 2 || narrows.is_none() && self.dominated.is_none() {
            return Ok(false);
        }
        meter.reserve(kept, labels.len())?;
        match &mut self.dominated {
            Some(dominated) => dominated.leave_out((self.stage, labels), kept, meter)?,
            None => kept.extend(0..labels.len() as u32),
        }
        if let Some(narrows) = narrows.filter(|narrows| kept.len() > narrows.width) {
            let mut rank = |slot: u32| {
                let entry = &labels[slot as usize];
                Self::rank(self.guide, &entry.state, entry.score)
            };
            self.order.clear();
            meter.reserve(&mut self.order, kept.len())?;
            let mut knows_every_bound = true;
            meter.each(kept.drain(..), |slot| {
                let (rank, dual_bound) = rank(slot);
                knows_every_bound &= dual_bound < f64::INFINITY;
                self.order.push(Entry::new(descending(rank), labels[slot as usize].score, slot));
            })?;
            if const { St::Score::NUMBER.is_some() } {
                ranking::select_by_key(&mut self.order, narrows.width, meter)?;
            } else {
                ranking::by_key_and_score(&mut self.order, |slot| labels[slot as usize].score, meter)?;
            }
            let (best, rest) = self.order.split_at(narrows.width);
            kept.extend(best.iter().map(|entry| entry.slot));
            // A state that was ranked by its value so far may yet overtake the first one dropped.
            narrows.drop_one(if knows_every_bound { rank(rest[0].slot).1 } else { f64::INFINITY });
        }
        Ok(kept.len() < labels.len())
    }
}
