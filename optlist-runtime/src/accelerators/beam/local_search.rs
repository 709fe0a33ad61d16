//! Improves an order for `anytime` by small changes, which mends what a beam chose too greedily.
//!
//! It is iterated local search: random changes are kept unless they lose, and where none has won for
//! long, the best order so far is shaken.

use crate::fault::Fallible;
use crate::graph::chain::{Chain, Picks};
use crate::meter::Meter;
use crate::solve::pass::Pass;
use crate::solve::plan::Improving;
use crate::solve::solved::Solved;
use crate::stage::{Stage, WHOLE};

use crate::stage::score::Score;
use foldhash::quality::FixedState;
use std::hash::BuildHasher;
use std::ops::Range;

/// Half of the changes span no more places than this.
const NEARBY: usize = 8;
const CHANGES_PER_SHAKE: usize = 3;

/// Takes so many steps in search of an order that betters the one known. It may have found one though it fails.
pub fn improve<St: Stage<u32>, const TOP: bool>(
    (known, better): Improving<'_, u32, St::Score>,
    steps: u64,
    pass: &mut Pass<'_, '_, Chain<Picks>, St, TOP>,
) -> Fallible {
    let (items, meter) = (pass.graph.options.0, &mut *pass.meter);
    // A step that looks ahead tests half the items, where most of a beam's steps fail at once.
    let steps = if St::LOOKS_AHEAD { steps / (1 + u64::from(items) / 2) } else { steps };
    let mut walker = Walker::new(pass.stage, (pass.start.clone(), items as usize), steps, meter)?;
    let mut starts = vec![Vec::from_iter(0..items), Vec::from_iter((0..items).rev())];
    if !known.dag.is_empty() {
        starts.push(known.dag.first_of_branch(0, meter)?.into_iter().rev().collect());
    }
    let outcome = walker.climb_from(&starts, meter);
    if let Some((score, order)) = walker.best {
        *better = Meter::unlimited(|meter| Solved::of_list(score, order.into_iter().rev(), meter));
    }
    outcome
}

struct Walker<'s, St: Stage<u32>> {
    stage: &'s St,
    /// In the order of the folds.
    order: Vec<u32>,
    /// The state and the score before each place, and at the end.
    trail: Vec<(St::State, St::Score)>,
    spare_trail: Vec<(St::State, St::Score)>,
    best: Option<(St::Score, Vec<u32>)>,
    steps_left: u64,
    draws: u64,
}

impl<'s, St: Stage<u32>> Walker<'s, St> {
    fn new(
        stage: &'s St,
        (start, items): (St::State, usize),
        steps: u64,
        meter: &mut Meter<'_>,
    ) -> Fallible<Self> {
        let (mut trail, mut spare_trail) = (Vec::new(), Vec::new());
        // A few orders, and two trails of states that each have a bit for every item.
        meter.charge(items.saturating_mul(32 + items / 4))?;
        meter.pad(&mut trail, items + 1, (start, St::Score::ZERO))?;
        meter.reserve(&mut spare_trail, items)?;
        Ok(Self {
            stage,
            order: Vec::new(),
            trail,
            spare_trail,
            best: None,
            steps_left: steps,
            draws: steps << 20,
        })
    }

    fn climb_from(&mut self, starts: &[Vec<u32>], meter: &mut Meter<'_>) -> Fallible {
        starts.iter().try_for_each(|start| self.jump_to(start.clone(), meter))?;
        let items = self.trail.len() - 1;
        for shakes in std::iter::once(0).chain(std::iter::repeat(CHANGES_PER_SHAKE)) {
            let Some((_, best)) = self.best.clone().filter(|_| self.steps_left > 0 && items > 1) else {
                break;
            };
            self.jump_to(best, meter)?;
            (0..shakes).try_for_each(|_| self.try_change(true, meter).map(drop))?;
            let mut failures = 0;
            while failures < items.saturating_mul(2 * items) && self.steps_left > 0 {
                failures = if self.try_change(false, meter)? { 0 } else { failures + 1 };
            }
        }
        Ok(())
    }

    fn jump_to(&mut self, order: Vec<u32>, meter: &mut Meter<'_>) -> Fallible {
        self.order = order;
        self.refold(0..self.order.len(), true, meter).map(drop)
    }

    fn draw(&mut self, below: usize) -> usize {
        self.draws += 1;
        (FixedState::default().hash_one(self.draws) % below as u64) as usize
    }

    /// Moves one item, swaps two or reverses a stretch. Says whether the score is now better.
    fn try_change(&mut self, may_lose: bool, meter: &mut Meter<'_>) -> Fallible<bool> {
        let (items, before) = (self.order.len(), self.trail[self.order.len()].1);
        let longest = if self.draw(2) == 0 { items.min(NEARBY) } else { items };
        let (len, kind) = (2 + self.draw(longest - 1), self.draw(4));
        let first = self.draw(items - len + 1);
        let change = |stretch: &mut [u32], kind: usize| match kind {
            0 => stretch.rotate_left(1),
            1 => stretch.rotate_right(1),
            2 => stretch.swap(0, len - 1),
            _ => stretch.reverse(),
        };
        change(&mut self.order[first..first + len], kind);
        if !self.refold(first..first + len, may_lose, meter)? {
            change(&mut self.order[first..first + len], if kind < 2 { 1 - kind } else { kind });
        }
        Ok(self.trail[items].1.beats(before))
    }

    /// Folds the order again from where it has changed, and says whether the trail now follows it. A sum
    /// that overflows only rules the order out.
    fn refold(&mut self, changed: Range<usize>, may_lose: bool, meter: &mut Meter<'_>) -> Fallible<bool> {
        let Self { stage, order, trail, spare_trail, steps_left, .. } = self;
        spare_trail.clear();
        for (place, &item) in (changed.start..).zip(&order[changed.start..]) {
            *steps_left = steps_left.saturating_sub(1);
            meter.spend(1)?;
            let (state, score) = spare_trail.last().unwrap_or(&trail[changed.start]);
            let step = if stage.admits(item) { stage.step::<WHOLE>(state, item, None) } else { Ok(None) };
            let Ok(Some((state, weight))) = step else { return Ok(false) };
            let (Ok(score), (old_state, old_score)) = (score.plus(weight), &trail[place + 1]) else {
                return Ok(false);
            };
            // From the same state, the rest weighs the same.
            let is_decided = place + 1 == order.len() || place + 1 >= changed.end && state == *old_state;
            if is_decided && !may_lose && old_score.beats(score) {
                return Ok(false);
            }
            spare_trail.push((state, score));
        }
        let Some(&(_, score)) = spare_trail.last().filter(|(state, _)| stage.accepts::<WHOLE>(state)) else {
            return Ok(false);
        };
        trail.truncate(changed.start + 1);
        trail.append(spare_trail);
        if self.best.as_ref().is_none_or(|(best, _)| score.beats(*best)) {
            self.best = Some((score, order.clone()));
        }
        Ok(true)
    }
}
