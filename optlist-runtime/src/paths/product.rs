//! The space in which a place is a node and the state of the folds there.

use super::places::Places;
use super::space::{Rival, Space, Step};
use crate::fault::Fallible;
use crate::graph::moves::{FIRST_OWN, GOAL, SOURCE};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::stage::{Stage, WHOLE};
use crate::weight::Number;

pub struct Product<'p, X, St: Stage<X>> {
    view: &'p mut dyn Space<Option<X>>,
    stage: &'p St,
    start: &'p St::State,
    /// Unused where there is only one state, and a place is its node.
    places: Places<St::State>,
    moves: Vec<Step<Option<X>>>,
    may_dominate: bool,
}

impl<'p, X, St: Stage<X>> Product<'p, X, St> {
    pub fn new(view: &'p mut dyn Space<Option<X>>, stage: &'p St, start: &'p St::State) -> Self {
        let may_dominate = St::LESS_IS_BETTER || stage.limits().iter().any(|limit| limit.low < limit.high);
        Self { view, stage, start, places: Places::new(), moves: Vec::new(), may_dominate }
    }

    /// The node and the state of a place that is not an end, where the stage has states.
    pub fn at(&self, place: u32) -> (u32, &St::State) {
        self.places.get(place - FIRST_OWN)
    }
}

impl<X: Copy, St: Stage<X>> Space<St::Score> for Product<'_, X, St> {
    fn steps(&mut self, place: u32, steps: &mut Vec<Step<St::Score>>, meter: &mut Meter<'_>) -> Fallible {
        self.steps_past((place, &|_| None), steps, meter)
    }

    fn steps_past(
        &mut self,
        (place, rival): (u32, Rival<'_>),
        steps: &mut Vec<Step<St::Score>>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (node, state) = if St::FOLDS == 0 || place == SOURCE {
            (place, self.start.clone())
        } else {
            let (node, state) = self.places.get(place - FIRST_OWN);
            (node, state.clone())
        };
        self.view.steps(node, &mut self.moves, meter)?;
        steps.clear();
        meter.reserve(steps, self.moves.len())?;
        for &Step { to, by, weight: element } in &self.moves {
            let stepped = match element {
                Some(element) => self.stage.step::<WHOLE>(&state, element, None)?,
                None => {
                    (to != GOAL || self.stage.accepts::<WHOLE>(&state)).then(|| (state.clone(), Score::ZERO))
                }
            };
            let Some((state, weight)) = stepped else { continue };
            let is_plain = St::FOLDS == 0 || to == GOAL;
            // A float weight may be rounded away.
            if const { matches!(St::Score::NUMBER, Some(Number::Signed | Number::Unsigned)) }
                && !is_plain
                && St::Score::ZERO.beats(weight.innermost())
                && rival(to).is_some_and(|rival| self.stage.dominates(self.at(rival).1, &state))
            {
                continue;
            }
            let to = if is_plain { to } else { FIRST_OWN + self.places.number(to, state, meter)? };
            steps.push(Step { to, by, weight });
        }
        Ok(())
    }

    fn group(&self, place: u32) -> Option<u32> {
        place.checked_sub(FIRST_OWN).filter(|_| self.may_dominate).map(|own| self.places.get(own).0)
    }

    fn dominates(&self, place: u32, other: u32) -> bool {
        self.stage.dominates(self.places.get(place - FIRST_OWN).1, self.places.get(other - FIRST_OWN).1)
    }
}
