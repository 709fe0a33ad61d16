//! The k best lists, by Huang and Chiang's lazy algorithm ("Better k-best parsing", 2005).
//!
//! A node's next list is a first list of some arc, or a neighbour of a list already found, with the next
//! list of one of its two nodes. Only the nodes on the lists given, and their rivals, are ever opened.

use super::forest::{Arc, Forest};
use super::inside::{Best, Solved};
use crate::best_first::BestFirst;
use crate::fault::{Fallible, Fault, index};
use crate::meter::Meter;
use crate::optima::packed::{EMPTY, Goal, spell};
use crate::stage::score::Score;
use std::collections::BinaryHeap;

/// An arc's element, with a rank among the lists of each of its nodes.
type Derivation<X, S> = BestFirst<S, (Option<X>, [Goal<u32>; 2])>;

/// Invariant: the candidates hold the neighbours of each list found but the last.
struct Ranking<X, S> {
    found: Vec<Derivation<X, S>>,
    candidates: BinaryHeap<Derivation<X, S>>,
    is_complete: bool,
}

pub struct KBest<G: Forest, S: Score, F: Fn(G::Element) -> S> {
    solved: Solved<G, Best<F>>,
    /// For each node that has been opened, one more than the place of its ranking.
    places: Vec<u32>,
    rankings: Vec<Ranking<G::Element, S>>,
    goals: Vec<Goal<u32>>,
}

impl<G: Forest, S: Score, F: Fn(G::Element) -> S> KBest<G, S, F> {
    pub fn new(solved: Solved<G, Best<F>>, meter: &mut Meter<'_>) -> Fallible<Self> {
        let places = meter.filled(solved.inside.values.len(), 0)?;
        Ok(Self { solved, places, rankings: Vec::new(), goals: Vec::new() })
    }

    /// The root's list of this rank, counting from 0, with its score.
    pub fn list(
        &mut self,
        rank: usize,
        is_mirrored: bool,
        meter: &mut Meter<'_>,
    ) -> Fallible<Option<(S, Vec<G::Element>)>> {
        let root = (self.solved.inside.root(), index(rank)?);
        self.reach(root, meter)?;
        let Some(score) = self.score(root).flatten() else { return Ok(None) };
        let list = spell(root, is_mirrored, meter, |(node, rank), meter| {
            let place = self.ranking(node, meter)?;
            Ok(self.rankings[place].found[rank as usize].1)
        })?;
        Ok(Some((score, list)))
    }

    /// The score of a node's list of some rank, or that there is no such list, if either is known yet.
    fn score(&self, (node, rank): Goal<u32>) -> Option<Option<S>> {
        if rank == 0 || node == EMPTY {
            return Some(self.solved.inside.values[node as usize].filter(|_| rank == 0));
        }
        let ranking = &self.rankings[self.places[node as usize].checked_sub(1)? as usize];
        let score = ranking.found.get(rank as usize).map(|derivation| derivation.0);
        (score.is_some() || ranking.is_complete).then_some(score)
    }

    /// The place of a node's ranking, which has at least its first list.
    fn ranking(&mut self, node: u32, meter: &mut Meter<'_>) -> Fallible<usize> {
        if self.places[node as usize] == 0 {
            let (Solved { forest, inside }, mut firsts) = (&mut self.solved, Vec::new());
            forest.each_arc(node, meter, |element, left, right, meter| {
                let Some(score) = inside.of_arc(Arc::new(element, left, right))? else { return Ok(()) };
                meter.push(&mut firsts, BestFirst(score, (element, [(left, 0), (right, 0)])))
            })?;
            meter.charge(size_of::<Derivation<G::Element, S>>())?;
            meter.registers += 2;
            let mut candidates = BinaryHeap::from(firsts);
            let found = vec![candidates.pop().ok_or(Fault::Impure)?];
            meter.push(&mut self.rankings, Ranking { found, candidates, is_complete: false })?;
            self.places[node as usize] = self.rankings.len() as u32;
        }
        Ok(self.places[node as usize] as usize - 1)
    }

    /// Works until the goal's score is known.
    fn reach(&mut self, goal: Goal<u32>, meter: &mut Meter<'_>) -> Fallible {
        meter.push(&mut self.goals, goal)?;
        while let Some(&goal) = self.goals.last() {
            meter.spend(1)?;
            if self.score(goal).is_some() {
                self.goals.pop();
                continue;
            }
            let place = self.ranking(goal.0, meter)?;
            let found = &self.rankings[place].found;
            let BestFirst(_, (element, [left, right])) = found[found.len() - 1];
            // The left rank moves only while the right is 0, so that each pair of ranks is reached once.
            let both = [[left, (right.0, right.1 + 1)], [(left.0, left.1 + 1), right]];
            let neighbours = &both[..if right.1 == 0 { 2 } else { 1 }];
            if let Some(&unknown) = neighbours.iter().flatten().find(|&&part| self.score(part).is_none()) {
                meter.push(&mut self.goals, unknown)?;
                continue;
            }
            for &parts in neighbours {
                let [Some(left), Some(right)] = parts.map(|part| self.score(part).flatten()) else {
                    continue;
                };
                let score = left.plus(right)?.plus(element.map_or(S::ZERO, &self.solved.inside.algebra.0))?;
                meter.push_heap(&mut self.rankings[place].candidates, BestFirst(score, (element, parts)))?;
            }
            let ranking = &mut self.rankings[place];
            match ranking.candidates.pop() {
                Some(next) => meter.push(&mut ranking.found, next)?,
                None => ranking.is_complete = true,
            }
        }
        Ok(())
    }
}
