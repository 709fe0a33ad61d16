//! An exact bound on what the switches still to come can add.

use super::greedy::NO_VALUE;
use super::switches::{Load, Switch};
use crate::fault::Fallible;
use crate::meter::Meter;
use std::hint::select_unpredictable;

/// Law: no addition has a better rate than any removal. So at any price between the two, no set of
/// switches gains more value than the price of the weight it gains.
#[derive(Clone, Copy)]
pub struct Completion {
    best_addition: Load,
    cheapest_removal: Load,
    /// All the additions' value, and all the removals' weight.
    best_case: Load,
}

impl Completion {
    const NOTHING: Self = Self {
        best_addition: NO_VALUE,
        cheapest_removal: Load { weight: 0, value: 1 },
        best_case: Load { weight: 0, value: 0 },
    };

    /// The completion bound after each switch.
    pub fn after_each(switches: &[Switch], meter: &mut Meter<'_>) -> Fallible<Vec<Self>> {
        let (mut completions, mut completion) = (Vec::new(), Self::NOTHING);
        meter.pad(&mut completions, switches.len(), completion)?;
        meter.each(completions.iter_mut().zip(switches).rev(), |(after, switch)| {
            *after = completion;
            completion = switch.change.map_or(completion, |change| completion.with(change));
        })?;
        Ok(completions)
    }

    fn with(mut self, change: Load) -> Self {
        if change.weight > 0 {
            self.best_case.value += change.value;
            self.best_addition = std::cmp::max_by(self.best_addition, change, |a, b| a.cmp_rate(*b));
        } else if change.weight < 0 {
            self.best_case.weight += change.weight;
            self.cheapest_removal = std::cmp::min_by(self.cheapest_removal, -change, |a, b| a.cmp_rate(*b));
        }
        self
    }

    /// False only if `load` cannot end up within the goal's weight and worth its value.
    #[inline(always)]
    pub fn may_reach(&self, load: Load, goal: Load) -> bool {
        let excess = load + -goal;
        let rate = select_unpredictable(excess.weight <= 0, self.best_addition, self.cheapest_removal);
        let dual_bound = excess + self.best_case;
        (excess.surplus(rate) >= 0) & (dual_bound.weight <= 0) & (dual_bound.value >= 0)
    }
}
