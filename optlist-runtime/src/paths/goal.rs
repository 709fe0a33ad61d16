//! Finds a finite part of a space that holds every walk that a pass could want.

use super::bellman;
use super::dijkstra::{self, Keep};
use super::search_graph::{SearchGraph, Trimmed};
use super::space::{Space, Step, Within};
use crate::fault::{Fallible, Fault, Reason};
use crate::meter::Meter;
use crate::stage::score::Score;
use crate::want::Want;
use crate::weight::Number;

/// What is known of the weights of the steps that candidates take.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gains {
    Never,
    OnlyInOuterSums,
    Maybe,
}

#[derive(Clone, Copy)]
pub struct Goal {
    pub want: Want,
    pub is_pareto: bool,
    pub has_always: bool,
    /// Whether the search meets the elements of a walk in the order that the folds do.
    pub is_in_fold_order: bool,
}

impl Goal {
    /// Nothing improves a least sum of an unsigned type.
    pub fn gains_by_type<W: Score>(self) -> Gains {
        match W::NUMBER {
            Some(Number::Unsigned) if W::RESERVED_IS_WORST && W::SUMS == 1 => Gains::Never,
            Some(Number::Unsigned) if W::RESERVED_IS_WORST && !self.is_pareto => Gains::OnlyInOuterSums,
            _ => Gains::Maybe,
        }
    }

    /// The fault is what the weight leads to among cycles that nothing ends.
    pub fn gains_of<W: Score>(self, weight: W) -> Fallible<Gains> {
        W::ZERO.plus(weight)?.comparable(W::ZERO)?;
        let gains = if self.is_pareto { !W::ZERO.covers(weight)? } else { weight.innermost().beats(W::ZERO) };
        match (gains || W::SUMS == 0, weight.beats(W::ZERO)) {
            (true, _) => Err(Fault::Cycle),
            (false, true) => Ok(Gains::OnlyInOuterSums),
            (false, false) => Ok(Gains::Never),
        }
    }

    /// The result has a cycle if the walks wanted are endless.
    pub fn walks<W: Score>(
        self,
        space: &mut dyn Space<W>,
        gains: Gains,
        meter: &mut Meter<'_>,
    ) -> Fallible<Trimmed> {
        if gains != Gains::Maybe {
            return self.best_walks(space, gains, meter);
        }
        let mut doubts = Vec::new();
        let inspect = |step: Step<W>, meter: &mut Meter<'_>| match self.gains_of(step.weight) {
            Err(fault) if !self.has_always => Err(fault),
            Err(fault) if W::SUMS > 0 => meter.push(&mut doubts, (step.to, fault)),
            _ => Ok(()),
        };
        let whole = SearchGraph::whole(space, inspect, meter)?.trim(meter)?;
        if !whole.has_cycle || W::SUMS == 0 {
            return Ok(whole);
        }
        if let Some(&(_, fault)) = doubts.iter().find(|&&(place, _)| whole.is_live[place as usize]) {
            return Err(fault);
        }
        let is_kept = meter.copy(&whole.is_live)?;
        meter.release(whole.bytes());
        drop(whole);
        let gains = if W::SUMS == 1 { Gains::Never } else { Gains::OnlyInOuterSums };
        self.best_walks(&mut Within { space, is_kept: &is_kept }, gains, meter)
    }

    fn best_walks<W: Score>(
        self,
        space: &mut dyn Space<W>,
        gains: Gains,
        meter: &mut Meter<'_>,
    ) -> Fallible<Trimmed> {
        // Floats added in another order round in another way.
        if W::NUMBER == Some(Number::Float) && !self.is_in_fold_order {
            return Err(Reason::RoundingHidesTies.into());
        }
        let with_ties = self.want == Want::Lists;
        let keep = match self.want {
            _ if self.is_pareto => Keep::Undominated { with_ties },
            _ if const { W::SUMS > 1 } && gains == Gains::OnlyInOuterSums => {
                return break_ties(space, with_ties, meter);
            }
            Want::Score | Want::OneList => Keep::First(1),
            Want::Lists => Keep::Best,
            Want::Top(_) if dijkstra::search(space, Keep::Best, meter)?.walks.has_cycle => {
                return Err(Fault::Cycle);
            }
            Want::Top(most) => Keep::First(most),
        };
        Ok(dijkstra::search(space, keep, meter)?.walks)
    }
}

/// The table breaks the ties of the innermost sum, unless they are endless.
fn break_ties<W: Score>(
    space: &mut dyn Space<W>,
    with_ties: bool,
    meter: &mut Meter<'_>,
) -> Fallible<Trimmed> {
    let tied = dijkstra::search(space, Keep::BestInnermost, meter)?;
    if !tied.walks.has_cycle {
        return Ok(tied.walks);
    }
    let (mut is_kept, places) = (Vec::new(), tied.live_places().max().map_or(0, |last| last as usize + 1));
    meter.pad(&mut is_kept, places, false)?;
    meter.each(tied.live_places(), |place| is_kept[place as usize] = true)?;
    bellman::search(&mut Within { space, is_kept: &is_kept }, places, with_ties, meter)
}
