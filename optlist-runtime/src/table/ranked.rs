//! Keeps several scores for each state: the best k for `top`, or the undominated ones for `pareto`.
//!
//! The labels of one state lie together, best first.

use super::Winners;
use super::back_pointers::Pointer;
use super::building::Building;
use super::labels::{Label, Labels};
use super::shortlist::{Candidate, Keep, Shortlist};
use super::sparse::Merge;
use crate::fault::{Fallible, index};
use crate::meter::Meter;
use crate::stage::Stage;
use crate::stage::relaxation::Relaxation;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::want::Want;
use std::hash::Hash;

pub struct Ranked<S, W> {
    keep: Keep,
    /// The distinct states of the node being built, and the candidates for each.
    states: Labels<S, W>,
    shortlists: Vec<Shortlist<W, Pointer>>,
}

impl<S: Clone + Hash, W: Score> Ranked<S, W> {
    pub fn new(want: Want) -> Self {
        let keep = if let Want::Top(k) = want { Keep::Top(k) } else { Keep::Undominated };
        Self { keep, states: Labels::EMPTY, shortlists: Vec::new() }
    }
}

impl<X: Copy, S: Clone + Eq + Hash, W: Score, St: Stage<X, State = S, Score = W>> Merge<X, St>
    for Ranked<S, W>
{
    const KIND: TableKind = TableKind::Ranked;
    const HAS_ONE_LABEL: bool = false;

    #[inline(never)]
    fn relax(
        &mut self,
        stage: &St,
        element: Option<X>,
        (mut next, sources): (Pointer, &[Label<S, W>]),
        node: &mut Building<'_, S, W>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let mut relaxation = Relaxation { stage, element, known: None };
        for mut labels in sources.chunk_by(|a, b| a.state == b.state) {
            let first = next;
            next = next.after(labels.len());
            meter.spend(1)?;
            let Some((state, weight)) = relaxation.from(&labels[0].state)? else { continue };
            if let Some(pruner) = &mut node.pruner {
                // An overflow is left for the candidate to report.
                let keeps = |label: &&Label<S, W>| {
                    label.score.plus(weight).map_or(true, |score| pruner.keeps(&state, score))
                };
                labels = &labels[..labels.iter().take_while(keeps).count()];
                if labels.is_empty() {
                    continue;
                }
            }
            let group = self.states.find_or_add(state, Score::ZERO, &mut node.finder, meter)?;
            if group == self.shortlists.len() {
                meter.push(&mut self.shortlists, Shortlist::EMPTY)?;
                meter.registers += 1;
            }
            // The labels are best first, so none after a failure can make the list.
            for (rank, label) in labels.iter().enumerate() {
                let candidate = Candidate { score: label.score.plus(weight)?, origin: first.after(rank) };
                if !self.shortlists[group].add(candidate, self.keep, meter)? {
                    break;
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self, node: &mut Building<'_, S, W>, meter: &mut Meter<'_>) -> Fallible {
        let Building { labels, pointers, want, .. } = node;
        for (group, shortlist) in self.states.list.iter().zip(&mut self.shortlists) {
            shortlist.drain(self.keep, meter, |Candidate { score, origin }, is_tie, meter| {
                let count = labels.list.len();
                pointers.make_room((count, 1), meter)?;
                if !is_tie {
                    pointers.firsts[count] = origin;
                    meter.reserve(&mut labels.list, 1)?;
                    labels.push(group.state.clone(), score, meter)?;
                } else if *want == Want::Lists {
                    pointers.ties.push((index(count - 1)?, origin));
                }
                Ok(())
            })?;
        }
        self.states.clear(meter);
        Ok(())
    }

    fn winners(
        &self,
        passing: impl Iterator<Item = (u32, W)>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Winners<W>> {
        let (mut shortlist, mut winners) = (Shortlist::EMPTY, Winners::default());
        for (slot, score) in passing {
            shortlist.add(Candidate { score, origin: slot }, self.keep, meter)?;
            meter.spend(1)?;
        }
        shortlist.drain(self.keep, meter, |Candidate { score, origin }, is_tie, meter| {
            if !is_tie {
                winners.add_score(score, meter)?;
            }
            winners.add_slot(origin, meter)
        })?;
        Ok(winners)
    }
}
