//! Finds walks for `anytime` while the graph is still being unrolled, which may never finish.
//!
//! Beams from the start take turns with the exact search, and each turn is longer than the last.

use super::Unrolling;
use super::product::Product;
use super::space::{Space, Step};
use super::terrain::{Course, Terrain};
use crate::bound::dominated::sort_by_key_and_score;
use crate::error::{Fallible, Fault, index};
use crate::graph::atlas::{GOAL, SOURCE};
use crate::graph::links::Links;
use crate::meter::Meter;
use crate::optima::weaver::Weaver;
use crate::solve::fused::Fused;
use crate::solve::solved::Solved;
use crate::stage::Stage;
use crate::stage::score::Score;
use std::iter::successors;

/// Enough to chart a small graph, so that no fold sees a walk of it that reaches no end.
const FIRST_TURN: u64 = 1 << 16;

impl<X: Copy, St: Fused<X>> Unrolling<'_, '_, X, St> {
    /// Unrolls the graph, and keeps in `best` the best walk that was met on the way.
    pub(super) fn scouting(
        &mut self,
        best: &mut Solved<X, St::Score>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Links<X>> {
        let (others, mut turn, mut width) = (meter.held() - self.atlas.bytes(), FIRST_TURN, Some(1_usize));
        meter.count_work();
        loop {
            match meter.rationed(turn, |meter| self.exactly(meter)) {
                Err(Fault::Spent) => {}
                outcome => return outcome,
            }
            let outcome = meter.rationed(turn, |meter| {
                while let Some(most) = width {
                    meter.settle(others + self.atlas.bytes() + best.dag.bytes());
                    width = self.scout(most, best, meter)?.then(|| most.saturating_mul(2));
                }
                Ok(())
            });
            match outcome {
                Ok(()) | Err(Fault::Spent) => {}
                // Only the exact search can tell whether such a walk reaches an end.
                Err(Fault::Overflow | Fault::NotANumber) => width = None,
                Err(fault) => return Err(fault),
            }
            meter.settle(others + self.atlas.bytes() + best.dag.bytes());
            turn = turn.saturating_mul(4);
        }
    }

    /// Says whether a wider beam could find more.
    fn scout(
        &mut self,
        width: usize,
        best: &mut Solved<X, St::Score>,
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        let can_fold = self.is_forward || self.has_only_rising_sums(meter)?;
        meter.begin_sweep(0)?;
        let (stage, course) = (&*self.stage, Course::Blind { patience: usize::MAX });
        let mut terrain = Terrain { atlas: self.atlas, admits: &|element| stage.admits(element), course };
        let mut beam = Beam { trail: Vec::new(), arrivals: Vec::new(), has_dropped: false };
        let outcome = if can_fold {
            beam.run(&mut Product::new(&mut terrain, stage, &self.start), width, meter)
        } else {
            beam.run(&mut Unfolded { terrain: &mut terrain, stage, moves: Vec::new() }, width, meter)
        };
        // An endless graph ends a beam only by its ration.
        if outcome.is_err_and(|fault| fault != Fault::Spent) {
            return outcome.map(|()| false);
        }
        meter.unrationed(|meter| {
            sort_by_key_and_score(&mut beam.arrivals, meter)?;
            let mut list = Vec::new();
            for &(_, _, last) in beam.arrivals.iter().take(if can_fold { 1 } else { width }) {
                list.clear();
                for element in beam.moves_back_from(last).filter_map(|by| self.atlas.get(by).element) {
                    meter.push(&mut list, element)?;
                }
                if !self.is_forward {
                    list.reverse();
                }
                self.consider(&list, best, meter)?;
            }
            Ok(())
        })?;
        outcome.map(|()| beam.has_dropped)
    }

    /// The folds meet the head of `list` last.
    fn consider(&self, list: &[X], best: &mut Solved<X, St::Score>, meter: &mut Meter<'_>) -> Fallible {
        let (mut state, mut score) = (self.start.clone(), St::Score::ZERO);
        for &element in list.iter().rev() {
            meter.spend(1)?;
            let Some((next, weight)) = self.stage.step(&state, element, None)? else { return Ok(()) };
            (state, score) = (next, score.plus(weight)?);
        }
        if self.stage.accepts(&state) && best.scores.first().is_none_or(|&best| score.beats(best)) {
            let dag =
                Weaver::weave((), meter, |(), weaver, meter| weaver.arc(list.iter().copied(), None, meter))?;
            (best.scores, best.dag) = (vec![score], dag);
            let as_score = |worth: f64| if St::Score::MAXIMISES { worth } else { 0.0 - worth };
            meter.announce(score.worth().map(as_score), St::Score::NEVER_GAINS.then_some(0.0));
        }
        Ok(())
    }
}

/// Goes on from the best few walks of each length. It enters no place twice, so cycles do not hold it.
struct Beam<W> {
    /// For each step kept, the one before it and its move.
    trail: Vec<(u32, u32)>,
    /// The steps into the goal, each with its score, under a key that is always 0.
    arrivals: Vec<(u64, W, u32)>,
    has_dropped: bool,
}

const NO_STEP: u32 = u32::MAX;

impl<W: Score> Beam<W> {
    fn run(&mut self, space: &mut dyn Space<W>, width: usize, meter: &mut Meter<'_>) -> Fallible {
        let mut level = meter.copy(&[(SOURCE, W::ZERO, NO_STEP)])?;
        let (mut steps, mut offers, mut order, mut is_entered) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        while !level.is_empty() {
            for (place, score, last) in level.drain(..) {
                space.steps(place, &mut steps, meter)?;
                for &Step { to, by, weight } in &steps {
                    if to == GOAL {
                        meter.push(&mut self.arrivals, (0, score, last))?;
                    } else {
                        meter.push(&mut order, (0, score.plus(weight)?, index(offers.len())?))?;
                        meter.push(&mut offers, (to, last, by))?;
                    }
                }
            }
            sort_by_key_and_score(&mut order, meter)?;
            for (_, score, offer) in order.drain(..) {
                let (to, last, by) = offers[offer as usize];
                let is_entered = meter.entry(&mut is_entered, to as usize, false)?;
                self.has_dropped |= !*is_entered && level.len() == width;
                if !*is_entered && level.len() < width {
                    *is_entered = true;
                    meter.push(&mut level, (to, score, index(self.trail.len())?))?;
                    meter.push(&mut self.trail, (last, by))?;
                }
                meter.spend(1)?;
            }
            offers.clear();
        }
        Ok(())
    }

    fn moves_back_from(&self, last: u32) -> impl Iterator<Item = u32> {
        let step = |number: u32| self.trail.get(number as usize);
        successors(step(last), move |&&(before, _)| step(before)).map(|&(_, by)| by)
    }
}

/// The graph alone, for folds that start from the far end and so cannot run until a walk is whole.
struct Unfolded<'u, X, St> {
    terrain: &'u mut dyn Space<Option<X>>,
    stage: &'u St,
    moves: Vec<Step<Option<X>>>,
}

impl<X: Copy, St: Stage<X>> Space<St::Score> for Unfolded<'_, X, St> {
    fn steps(&mut self, node: u32, steps: &mut Vec<Step<St::Score>>, meter: &mut Meter<'_>) -> Fallible {
        self.terrain.steps(node, &mut self.moves, meter)?;
        steps.clear();
        self.moves.iter().try_for_each(|&Step { to, by, weight: element }| {
            let weight =
                element.filter(|_| St::WEIGHS_ALONE).map_or(Score::ZERO, |element| self.stage.weigh(element));
            meter.push(steps, Step { to, by, weight })
        })
    }
}
