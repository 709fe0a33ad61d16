//! What a search walks over. It hides the stage, so that a search is compiled once for each kind of score.

use crate::fault::Fallible;
use crate::meter::Meter;

#[derive(Clone, Copy)]
pub struct Step<W> {
    pub to: u32,
    /// The number of the explored graph's move.
    pub by: u32,
    pub weight: W,
}

/// For a group, a place in it that a walk has reached already.
pub type Rival<'r> = &'r dyn Fn(u32) -> Option<u32>;

/// Numbered places, with walks from the `SOURCE` to the `GOAL`. No step enters the one or leaves the other.
pub trait Space<W> {
    /// Replaces `steps` with those from `place`.
    fn steps(&mut self, place: u32, steps: &mut Vec<Step<W>>, meter: &mut Meter<'_>) -> Fallible;

    /// The same, for a search that is best first. It may leave out a step that worsens the innermost sum, and whose
    /// place would be dominated by the `rival` of its group.
    fn steps_past(
        &mut self,
        (place, _rival): (u32, Rival<'_>),
        steps: &mut Vec<Step<W>>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        self.steps(place, steps, meter)
    }

    /// Whether a walk that reaches the place with this score may still matter.
    fn admits(&mut self, _place: u32, _score: W) -> bool {
        true
    }

    /// A number shared by the places that may dominate this one, if any may.
    fn group(&self, _place: u32) -> Option<u32> {
        None
    }

    /// Whether every walk on from `other` goes on from `place` too, with the same weights.
    fn dominates(&self, place: u32, other: u32) -> bool {
        place == other
    }
}

/// Some of the places of another space.
pub struct Within<'s, W> {
    pub space: &'s mut dyn Space<W>,
    pub is_kept: &'s [bool],
}

impl<W> Space<W> for Within<'_, W> {
    fn steps(&mut self, place: u32, steps: &mut Vec<Step<W>>, meter: &mut Meter<'_>) -> Fallible {
        self.space.steps(place, steps, meter)?;
        steps.retain(|step| self.is_kept.get(step.to as usize) == Some(&true));
        Ok(())
    }

    fn group(&self, place: u32) -> Option<u32> {
        self.space.group(place)
    }

    fn dominates(&self, place: u32, other: u32) -> bool {
        self.space.dominates(place, other)
    }
}
