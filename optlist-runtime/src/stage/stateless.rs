//! A stage with no state, and so no filter: every list extends.

use super::Stage;
use crate::error::Fallible;

pub struct Stateless<'s, X, St: Stage<X>> {
    pub stage: &'s St,
    pub only_state: St::State,
}

impl<X, St: Stage<X>> Stateless<'_, X, St> {
    #[inline(always)]
    pub fn extend(&self, score: St::Score, element: Option<X>) -> Fallible<St::Score> {
        Ok(self.stage.extend(&self.only_state, score, element)?.map_or(score, |(_, sum)| sum))
    }
}
