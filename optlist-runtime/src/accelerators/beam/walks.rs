//! Finds walks for `anytime` while the graph is still being unrolled, which may never finish.
//!
//! Beams from the start take turns with the exact search, and each turn is longer than the last.

use crate::accelerators::ranking::{self, Entry};
use crate::fault::{Fallible, Fault, index};
use crate::graph::links::Links;
use crate::graph::moves::{GOAL, SOURCE};
use crate::meter::Meter;
use crate::paths::product::Product;
use crate::paths::space::{Space, Step};
use crate::paths::view::{Scope, View};
use crate::paths::{Shortcut, Unrolling};
use crate::solve::solved::Solved;
use crate::stage::score::Score;
use crate::stage::{Stage, WHOLE};
use std::iter::successors;

/// Enough to explore a small graph, so that no fold sees a walk of it that reaches no end.
const FIRST_TURN: u64 = 1 << 16;

impl<X: Copy, St: Stage<X>> Unrolling<'_, '_, X, St> {
    /// Unrolls the graph, and keeps in `best` the best walk that was met on the edge.
    pub fn with_beams<'l>(
        &mut self,
        shortcut: Shortcut<'l, X, St>,
        best: &mut Solved<X, St::Score>,
        meter: &mut Meter<'l>,
    ) -> Fallible<Links> {
        let (others, mut turn, mut width) = (meter.held() - self.explored.bytes(), FIRST_TURN, Some(1_usize));
        meter.count_work();
        loop {
            match meter.with_work_limit(turn, |meter| self.exactly(shortcut, meter)) {
                Err(Fault::Spent) => {}
                outcome => return outcome,
            }
            let outcome = meter.with_work_limit(turn, |meter| {
                while let Some(most) = width {
                    meter.settle(others + self.explored.bytes() + best.dag.bytes());
                    width = self.run_beam(most, best, meter)?.then(|| most.saturating_mul(2));
                }
                Ok(())
            });
            match outcome {
                Ok(()) => {}
                // In an endless graph, a beam that is too narrow may pass every end by.
                Err(Fault::Spent) => width = width.map(|most| most.saturating_mul(2)),
                // Only the exact search can tell whether such a walk reaches an end.
                Err(Fault::Overflow | Fault::NotANumber) => width = None,
                Err(fault) => return Err(fault),
            }
            meter.settle(others + self.explored.bytes() + best.dag.bytes());
            turn = turn.saturating_mul(4);
        }
    }

    /// Says whether a wider beam could find more.
    fn run_beam(
        &mut self,
        width: usize,
        best: &mut Solved<X, St::Score>,
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        let can_fold = self.is_forward || self.has_only_rising_sums();
        meter.begin_sweep(0)?;
        let (stage, scope) = (&*self.stage, Scope::Blind { budget: usize::MAX });
        let admits = |element| stage.admits(element);
        let mut view = View { explored: self.explored, admits: Some(&admits), scope };
        let mut beam = Beam { trail: Vec::new(), arrivals: Vec::new(), has_dropped: false };
        let outcome = if can_fold {
            beam.run(&mut Product::new(&mut view, stage, &self.start), width, meter)
        } else {
            beam.run(&mut Unfolded { view: &mut view, stage, moves: Vec::new() }, width, meter)
        };
        // An endless graph ends a beam only by its work limit.
        if outcome.is_err_and(|fault| fault != Fault::Spent) {
            return outcome.map(|()| false);
        }
        meter.without_work_limit(|meter| {
            let order = best_first(&beam.arrivals, meter)?;
            let mut list = Vec::new();
            for entry in order.iter().take(if can_fold { 1 } else { width }) {
                let (_, last) = beam.arrivals[entry.slot as usize];
                list.clear();
                for element in beam.moves_back_from(last).filter_map(|by| self.explored.moves.get(by).element)
                {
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
            let Some((next, weight)) = self.stage.step::<WHOLE>(&state, element, None)? else {
                return Ok(());
            };
            (state, score) = (next, score.plus(weight)?);
        }
        if self.stage.accepts::<WHOLE>(&state) && best.scores.first().is_none_or(|&best| score.beats(best)) {
            *best = Solved::of_list(score, list.iter().copied(), meter)?;
            let as_score = |value: f64| if St::Score::MAXIMISES { value } else { 0.0 - value };
            meter.announce(score.value().map(as_score), St::Score::NEVER_GAINS.then_some(0.0));
        }
        Ok(())
    }
}

/// Goes on from the best few walks of each length. It enters no place twice, so cycles do not hold it.
struct Beam<W> {
    /// For each step kept, the one before it and its move.
    trail: Vec<(u32, u32)>,
    /// The steps into the goal, each after its score.
    arrivals: Vec<(W, u32)>,
    has_dropped: bool,
}

const NO_STEP: u32 = u32::MAX;

impl<W: Score> Beam<W> {
    fn run(&mut self, space: &mut dyn Space<W>, width: usize, meter: &mut Meter<'_>) -> Fallible {
        let mut level = meter.copy(&[(SOURCE, W::ZERO, NO_STEP)])?;
        let (mut steps, mut candidates, mut is_entered) = (Vec::new(), Vec::new(), Vec::new());
        while !level.is_empty() {
            for (place, score, last) in level.drain(..) {
                space.steps(place, &mut steps, meter)?;
                for &Step { to, by, weight } in &steps {
                    if to == GOAL {
                        meter.push(&mut self.arrivals, (score, last))?;
                    } else {
                        meter.push(&mut candidates, (score.plus(weight)?, (to, last, by)))?;
                    }
                }
            }
            let order = best_first(&candidates, meter)?;
            for entry in &order {
                let (score, (to, last, by)) = candidates[entry.slot as usize];
                let is_entered = meter.entry(&mut is_entered, to as usize, false)?;
                self.has_dropped |= !*is_entered && level.len() == width;
                if !*is_entered && level.len() < width {
                    *is_entered = true;
                    meter.push(&mut level, (to, score, index(self.trail.len())?))?;
                    meter.push(&mut self.trail, (last, by))?;
                }
                meter.spend(1)?;
            }
            candidates.clear();
            meter.free(order);
        }
        Ok(())
    }

    fn moves_back_from(&self, last: u32) -> impl Iterator<Item = u32> {
        let step = |number: u32| self.trail.get(number as usize);
        successors(step(last), move |&&(before, _)| step(before)).map(|&(_, by)| by)
    }
}

fn best_first<W: Score, T>(scored: &[(W, T)], meter: &mut Meter<'_>) -> Fallible<Vec<Entry>> {
    let mut order = meter.with_capacity(index(scored.len())? as usize)?;
    order.extend((0..).zip(scored).map(|(slot, &(score, _))| Entry::new(0, score, slot)));
    ranking::by_key_and_score(&mut order, |slot| scored[slot as usize].0, meter).map(|()| order)
}

/// The graph alone, for folds that start from the far end and so cannot run until a walk is whole.
struct Unfolded<'u, X, St> {
    view: &'u mut dyn Space<Option<X>>,
    stage: &'u St,
    moves: Vec<Step<Option<X>>>,
}

impl<X: Copy, St: Stage<X>> Space<St::Score> for Unfolded<'_, X, St> {
    fn steps(&mut self, node: u32, steps: &mut Vec<Step<St::Score>>, meter: &mut Meter<'_>) -> Fallible {
        self.view.steps(node, &mut self.moves, meter)?;
        steps.clear();
        self.moves.iter().try_for_each(|&Step { to, by, weight: element }| {
            let weight =
                element.filter(|_| St::WEIGHS_ALONE).map_or(Score::ZERO, |element| self.stage.weigh(element));
            meter.push(steps, Step { to, by, weight })
        })
    }
}
