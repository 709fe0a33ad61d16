//! Dijkstra's search, for a space in which no step improves a score.
//!
//! Scores come off the heap best first. One that its place keeps becomes a label, and is passed on.
//! The search graph that results is over labels, not places.

use super::dominance::Rivals;
use super::search_graph::{SearchGraph, Trimmed};
use super::space::Space;
use crate::best_first::BestFirst;
use crate::fault::{Fallible, index};
use crate::graph::moves::{GOAL, SOURCE};
use crate::meter::Meter;
use crate::stage::score::Score;
use std::collections::BinaryHeap;

/// Which of the walks to a place are kept.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    First(usize),
    Best,
    /// The best by the innermost sum, the others being ignored.
    BestInnermost,
    Undominated {
        with_ties: bool,
    },
}

pub struct Found<W> {
    pub walks: Trimmed,
    labels: Vec<Label<W>>,
}

impl<W> Found<W> {
    pub fn live_places(&self) -> impl Iterator<Item = u32> {
        self.labels
            .iter()
            .zip(&self.walks.is_live)
            .filter(|&(_, &is_live)| is_live)
            .map(|(label, _)| label.place)
    }
}

const NO_LABEL: u32 = u32::MAX;
/// Set beside the move of a candidate whose weight was rounded away.
const ABSORBED: u32 = 1 << 31;

#[derive(Clone, Copy)]
struct Label<W> {
    score: W,
    place: u32,
    /// The label that the place had before, and how many it has with this one.
    earlier: u32,
    count: u32,
}

#[derive(Clone, Copy)]
struct Place<W> {
    /// Means nothing until the place has had a candidate.
    best_candidate: W,
    has_candidate: bool,
    latest: u32,
}

/// The last step of a walk.
#[derive(Clone, Copy)]
struct Arrival {
    place: u32,
    from: u32,
    by: u32,
}

type Candidate<W> = BestFirst<W, Arrival>;

enum Verdict {
    Dropped,
    Joins(u32),
    Kept,
}

struct Dijkstra<W> {
    keep: Keep,
    heap: BinaryHeap<Candidate<W>>,
    places: Vec<Place<W>>,
    labels: Vec<Label<W>>,
    rivals: Rivals<W>,
}

pub fn search<W: Score>(space: &mut dyn Space<W>, keep: Keep, meter: &mut Meter<'_>) -> Fallible<Found<W>> {
    let ends = [SOURCE, GOAL].map(|place| Label { score: W::ZERO, place, earlier: NO_LABEL, count: 0 });
    let rivals = match keep {
        Keep::First(most) => Rivals::new(most.max(1), true),
        Keep::Best | Keep::BestInnermost | Keep::Undominated { .. } => Rivals::new(1, false),
    };
    let mut search =
        Dijkstra { keep, rivals, heap: BinaryHeap::new(), places: Vec::new(), labels: meter.copy(&ends)? };
    search.meet(GOAL, meter)?;
    let (mut graph, mut steps, mut next) = (SearchGraph::default(), Vec::new(), Some(SOURCE));
    while let Some(from) = next {
        let Label { score, place, .. } = search.labels[from as usize];
        space.steps_past((place, &|group| search.rivals.latest(group)), &mut steps, meter)?;
        for step in &steps {
            let weight = if keep == Keep::BestInnermost { step.weight.innermost() } else { step.weight };
            let sum = score.plus(weight)?;
            if space.admits(step.to, sum) {
                let by = step.by | if score.absorbs(weight, sum) { ABSORBED } else { 0 };
                search.candidate(BestFirst(sum, Arrival { place: step.to, from, by }), meter)?;
            }
        }
        next = search.next_label(space, &mut graph, meter)?;
    }
    meter.count_cells(search.labels.len());
    search.rivals.free(meter);
    meter.free(steps);
    meter.free(search.places);
    meter.free(search.heap.into_vec());
    Ok(Found { walks: graph.trim(meter)?, labels: search.labels })
}

impl<W: Score> Dijkstra<W> {
    #[inline]
    fn meet(&mut self, place: u32, meter: &mut Meter<'_>) -> Fallible<&mut Place<W>> {
        meter.entry(
            &mut self.places,
            place as usize,
            Place { best_candidate: W::ZERO, has_candidate: false, latest: NO_LABEL },
        )
    }

    /// Where a place keeps one score, a candidate that has already lost stays off the heap.
    #[inline]
    fn candidate(
        &mut self,
        candidate @ BestFirst(score, arrival): Candidate<W>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let (keep, place) = (self.keep, self.meet(arrival.place, meter)?);
        let has_lost = match keep {
            Keep::First(1) => !score.beats(place.best_candidate),
            Keep::Best | Keep::BestInnermost => place.best_candidate.beats(score),
            Keep::First(_) | Keep::Undominated { .. } => false,
        };
        if place.has_candidate {
            score.comparable(place.best_candidate)?;
            if has_lost {
                return Ok(());
            }
        }
        (place.best_candidate, place.has_candidate) = (score, true);
        meter.push_heap(&mut self.heap, candidate)
    }

    /// Takes candidates until one makes a label to go on from. The labels of the goal are one in the search graph.
    #[inline]
    fn next_label(
        &mut self,
        space: &dyn Space<W>,
        graph: &mut SearchGraph,
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<u32>> {
        while let Some(BestFirst(score, Arrival { place, from, by })) =
            self.heap.pop().filter(|next| !self.is_over(next.0))
        {
            self.heap.peek().map_or(Ok(()), |next| next.0.comparable(score))?;
            meter.spend(1)?;
            let (label, is_new) = match self.judge((place, score), meter)? {
                Verdict::Dropped => continue,
                Verdict::Joins(label) => (label, false),
                Verdict::Kept if self.is_outdone(space, (place, score), meter)? => continue,
                Verdict::Kept => (self.add_label((place, score), meter)?, true),
            };
            graph.add(from, by & !ABSORBED, if place == GOAL { GOAL } else { label }, meter)?;
            if by & ABSORBED != 0 {
                graph.note_absorbed(meter)?;
            }
            if is_new && place != GOAL {
                return Ok(Some(label));
            }
        }
        Ok(None)
    }

    /// If not, the candidate becomes a rival of later ones. A front keeps walks that lose on its first sum.
    #[inline]
    fn is_outdone(
        &mut self,
        space: &dyn Space<W>,
        (place, score): (u32, W),
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        if matches!(self.keep, Keep::Undominated { .. }) || space.group(place).is_none() {
            return Ok(false);
        }
        Ok(self.rivals.shut_out(space, (place, score), meter)?
            || self.rivals.add(space, (place, score), meter).map(|()| false)?)
    }

    /// The labels of a place with their numbers, latest first.
    #[inline]
    fn labels_of(&self, place: u32) -> impl Iterator<Item = (u32, &Label<W>)> {
        let numbered = |number: u32| Some((number, self.labels.get(number as usize)?));
        std::iter::successors(numbered(self.places[place as usize].latest), move |(_, label)| {
            numbered(label.earlier)
        })
    }

    #[inline]
    fn latest(&self, place: u32) -> Option<&Label<W>> {
        self.labels.get(self.places[place as usize].latest as usize)
    }

    #[inline]
    fn count(&self, place: u32) -> usize {
        self.latest(place).map_or(0, |label| label.count as usize)
    }

    /// Whether the goal can keep nothing as bad as `score`.
    #[inline]
    fn is_over(&self, score: W) -> bool {
        match self.keep {
            Keep::First(most) => self.count(GOAL) >= most,
            Keep::Best | Keep::BestInnermost => self.latest(GOAL).is_some_and(|best| best.score.beats(score)),
            Keep::Undominated { .. } => false,
        }
    }

    #[inline]
    fn judge(&self, (place, score): (u32, W), meter: &mut Meter<'_>) -> Fallible<Verdict> {
        Ok(match self.keep {
            Keep::First(most) if self.count(place) < most => Verdict::Kept,
            Keep::First(_) => Verdict::Dropped,
            Keep::Best | Keep::BestInnermost => match self.places[place as usize] {
                Place { latest: NO_LABEL, .. } => Verdict::Kept,
                Place { best_candidate, latest, .. } if best_candidate.ties(score) => Verdict::Joins(latest),
                _ => Verdict::Dropped,
            },
            Keep::Undominated { with_ties } => self.judge_by_dominance((place, score), with_ties, meter)?,
        })
    }

    /// No later candidate can dominate a label. What the goal dominates now, it will still dominate.
    fn judge_by_dominance(
        &self,
        (place, score): (u32, W),
        with_ties: bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<Verdict> {
        for (number, label) in self.labels_of(place).chain(self.labels_of(GOAL)) {
            if with_ties && label.score.ties(score) {
                if label.place == place {
                    return Ok(Verdict::Joins(number));
                }
            } else if label.score.covers(score)? {
                return Ok(Verdict::Dropped);
            }
            meter.spend(1)?;
        }
        Ok(Verdict::Kept)
    }

    #[inline]
    fn add_label(&mut self, (place, score): (u32, W), meter: &mut Meter<'_>) -> Fallible<u32> {
        let (number, count) = (index(self.labels.len())?, self.count(place) as u32 + 1);
        let earlier = std::mem::replace(&mut self.places[place as usize].latest, number);
        meter.push(&mut self.labels, Label { score, place, earlier, count })?;
        meter.note_live(self.labels.len());
        Ok(number)
    }
}
