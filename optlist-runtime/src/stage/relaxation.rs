//! Edge relaxation: takes many states across one edge, and does once what does not depend on the state.

use super::score::{Score, add};
use super::{Stage, Step, WHOLE};

pub struct Relaxation<'s, X, St: Stage<X>> {
    pub stage: &'s St,
    pub element: Option<X>,
    /// The weight from the first state that passed. An edge that no state passes is never weighed.
    pub known: Option<St::Score>,
}

impl<'s, X: Copy, St: Stage<X>> Relaxation<'s, X, St> {
    /// `None` if no list may take the edge.
    #[inline(always)]
    pub fn new(stage: &'s St, element: Option<X>) -> Option<Self> {
        match element {
            Some(element) if !stage.admits(element) => None,
            _ => Some(Self { stage, element, known: None }),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn from(&mut self, state: &St::State) -> Step<St, X> {
        let Some(element) = self.element else { return Ok(Some((state.clone(), Score::ZERO))) };
        let Some((state, weight)) = self.stage.step::<WHOLE>(state, element, self.known)? else {
            return Ok(None);
        };
        self.known = Some(weight);
        Ok(Some((state, weight)))
    }

    /// The same, for a list that has `score` so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn extend(&mut self, state: &St::State, score: St::Score) -> Step<St, X> {
        let Some((state, weight)) = self.from(state)? else { return Ok(None) };
        Ok(Some((state, add(score, weight)?)))
    }
}

/// False only if `times` copies of `element` in a row fail from each of the states.
#[inline]
pub fn extends<'a, X: Copy, St: Stage<X, State: 'a>>(
    stage: &St,
    mut states: impl Iterator<Item = &'a St::State>,
    (element, times): (X, usize),
) -> bool {
    let Some(mut relaxation) = Relaxation::new(stage, Some(element)) else { return false };
    !St::FILTERS
        || states.any(|state| {
            let mut step = relaxation.from(state);
            for _ in 1..times {
                let Ok(Some((state, _))) = step else { break };
                step = relaxation.from(&state);
            }
            !matches!(step, Ok(None))
        })
}
