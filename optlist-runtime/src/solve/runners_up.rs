//! Finds the k best lists in a table that holds only the best score of each cell.
//!
//! The next best way into a cell is an edge not yet used, or a used one after the next best way into
//! its source. So only cells along the lists already found are ever looked at. This is the recursive
//! enumeration of Jiménez and Marzal ("Computing the K Shortest Paths", WAE 1999).

use super::solved::Solved;
use super::sweep::{Filling, Sweep};
use super::traceback::best_lists;
use crate::error::{Fallible, Fault, index};
use crate::graph::{Edge, Graph, Node};
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::optima::weaver::Weaver;
use crate::slots::Slots;
use crate::sort;
use crate::stage::score::Score;
use crate::table::{Cell, KeepsScores, Offer};
use crate::want::Want;
use std::ops::Range;

/// Solves for any `want`. `TOP` must be set if that may be [`Want::Top`].
pub fn or_best_lists<G: Graph, T: KeepsScores<G, Score: Score>, const TOP: bool>(
    graph: &mut G,
    table: T,
    want: Want,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, T::Score>> {
    if const { TOP }
        && let Want::Top(k) = want
    {
        // This keeps every score of the sweep, and only the best were seen to compare.
        return match T::Score::IS_TOTAL.then(|| top(graph, table, k, meter)) {
            None | Some(Err(Fault::Memory)) => Err(Fault::Unsuited),
            Some(outcome) => outcome,
        };
    }
    best_lists(graph, table, want, meter)
}

fn top<G: Graph, T: KeepsScores<G, Score: Score>>(
    graph: &mut G,
    table: T,
    k: usize,
    meter: &mut Meter<'_>,
) -> Fallible<Solved<G::Element, T::Score>> {
    let mut filling = Filling::new(graph, table);
    Sweep::over(&mut filling, Want::Top(k), meter)?;
    let Filling { graph, mut table, traced, .. } = filling;
    let (Some(root), kind, mut offers) = (graph.root(), table.kind(), Vec::new()) else {
        return Ok(Solved::nothing(table.kind()));
    };
    for (slot, source_score) in table.passing(graph.register(root)) {
        meter.push(&mut offers, Offer { edge: Edge::same(root), slot, source_score, weight: Score::ZERO })?;
    }
    let ask =
        &mut |cell, offers: &mut _, meter: &mut Meter<'_>| table.offers(graph, cell, &traced, meter, offers);
    let search = Search {
        k,
        ask,
        asked: offers,
        cells: Vec::new(),
        slots: Slots::default(),
        spots: Vec::new(),
        offers: Vec::new(),
    };
    search.run(meter).map(|(scores, dag)| Solved { scores, dag, table: kind })
}

/// An offer after the list of this rank into its source.
#[derive(Clone, Copy)]
struct Way<W> {
    score: W,
    offer: u32,
    rank: u32,
}

/// A cell that has been looked at. Its best way is its first offer, and needs no record.
struct Spot<W> {
    offers: Range<u32>,
    /// The ways after the best, best first.
    found: Vec<Way<W>>,
    /// A heap, with the best way on top.
    waiting: Vec<Way<W>>,
    is_spent: bool,
}

type Ask<'a, X, W> = &'a mut dyn FnMut(Cell, &mut Vec<Offer<X, W>>, &mut Meter<'_>) -> Fallible;

struct Search<'a, X, W> {
    k: usize,
    ask: Ask<'a, X, W>,
    asked: Vec<Offer<X, W>>,
    /// The cell of each spot but the first, which joins the cells that pass.
    cells: Vec<(usize, usize, u32)>,
    slots: Slots,
    spots: Vec<Spot<W>>,
    /// Each spot's best k offers, best first, with the spots that they come from once those are known.
    offers: Vec<(Offer<X, W>, u32)>,
}

fn total<X, W: Score>(offer: &Offer<X, W>) -> W {
    offer.source_score.flagged_plus(offer.weight).0
}

impl<X: Copy, W: Score> Search<'_, X, W> {
    fn run(mut self, meter: &mut Meter<'_>) -> Fallible<(Vec<W>, Dag<X>)> {
        self.add_spot(meter)?;
        let (mut scores, mut pending) = (Vec::new(), Vec::new());
        while scores.len() < self.k
            && let Some(way) = self.way(0, scores.len())
        {
            meter.push(&mut scores, way.score)?;
            if scores.len() < self.k {
                self.find_next(&mut pending, meter)?;
            }
        }
        let dag = Weaver::weave((), meter, |(), weaver, meter| {
            for rank in 0..scores.len() {
                let mut next = self.way(0, rank);
                while let Some(Way { offer, rank, .. }) = next {
                    self.offers[offer as usize]
                        .0
                        .edge
                        .element
                        .map_or(Ok(()), |element| weaver.push(element, meter))?;
                    next = self.source(offer, meter)?.and_then(|source| self.way(source, rank as usize));
                }
                weaver.arc([], None, meter)?;
            }
            Ok(())
        })?;
        Ok((scores, dag))
    }

    #[inline]
    fn way(&self, spot: usize, rank: usize) -> Option<Way<W>> {
        let Spot { offers, found, .. } = &self.spots[spot];
        match rank.checked_sub(1) {
            None => offers.clone().next().map(|offer| self.first_way(offer)),
            Some(later) => found.get(later).copied(),
        }
    }

    fn first_way(&self, offer: u32) -> Way<W> {
        Way { score: total(&self.offers[offer as usize].0), offer, rank: 0 }
    }

    /// Makes a spot of the offers last asked for.
    fn add_spot(&mut self, meter: &mut Meter<'_>) -> Fallible {
        let order = |a: &Offer<X, W>, b: &Offer<X, W>| total(a).best_first(total(b));
        sort::best_few(&mut self.asked, self.k, &order, meter)?;
        let first = self.offers.len() as u32;
        self.asked.drain(..).try_for_each(|offer| meter.push(&mut self.offers, (offer, 0)))?;
        meter.push(
            &mut self.spots,
            Spot {
                offers: first..index(self.offers.len())?,
                found: Vec::new(),
                waiting: Vec::new(),
                is_spent: false,
            },
        )
    }

    /// The spot that an offer comes from, or `None` at the origin.
    #[inline]
    fn source(&mut self, offer: u32, meter: &mut Meter<'_>) -> Fallible<Option<usize>> {
        meter.spend(1)?;
        let (Offer { edge: Edge { from: node, .. }, slot, .. }, known) = self.offers[offer as usize];
        if known > 0 || node == Node::ORIGIN {
            return Ok((known > 0).then_some(known as usize));
        }
        let cell = (node.layer, node.place, slot);
        let place = self.slots.find(&cell, self.cells.len(), |place| &self.cells[place], meter)?;
        if place == self.cells.len() {
            meter.push(&mut self.cells, cell)?;
            (self.ask)(Cell { node, slot }, &mut self.asked, meter)?;
            self.add_spot(meter)?;
        }
        self.offers[offer as usize].1 = index(place + 1)?;
        Ok(Some(place + 1))
    }

    /// Finds one more way into the first spot, if there is one.
    fn find_next(&mut self, pending: &mut Vec<usize>, meter: &mut Meter<'_>) -> Fallible {
        meter.push(pending, 0)?;
        while let Some(&spot) = pending.last() {
            let Way { offer, rank, .. } =
                self.way(spot, self.spots[spot].found.len()).ok_or(Fault::Unsuited)?;
            let source = self.source(offer, meter)?;
            let onward = source.and_then(|source| self.way(source, rank as usize + 1));
            if let Some(source) = source.filter(|&source| onward.is_none() && !self.spots[source].is_spent) {
                meter.push(pending, source)?;
                continue;
            }
            let weight = self.offers[offer as usize].0.weight;
            let onward = onward
                .map(|way| way.score.plus(weight).map(|score| Way { score, offer, rank: rank + 1 }))
                .transpose()?;
            let unused =
                (rank == 0 && offer + 1 < self.spots[spot].offers.end).then(|| self.first_way(offer + 1));
            let Spot { found, waiting, is_spent, .. } = &mut self.spots[spot];
            onward.into_iter().chain(unused).try_for_each(|way| push(waiting, way, meter))?;
            match pop(waiting) {
                Some(way) => meter.push(found, way)?,
                None => *is_spent = true,
            }
            pending.pop();
        }
        Ok(())
    }
}

fn push<W: Score>(heap: &mut Vec<Way<W>>, way: Way<W>, meter: &mut Meter<'_>) -> Fallible {
    meter.push(heap, way)?;
    let mut place = heap.len() - 1;
    while place > 0 && way.score.beats(heap[(place - 1) / 2].score) {
        heap.swap(place, (place - 1) / 2);
        place = (place - 1) / 2;
    }
    Ok(())
}

fn pop<W: Score>(heap: &mut Vec<Way<W>>) -> Option<Way<W>> {
    let (best, mut place) = ((!heap.is_empty()).then(|| heap.swap_remove(0)), 0);
    loop {
        let children = (2 * place + 1..heap.len()).take(2);
        let better = children
            .fold(place, |best, child| if heap[child].score.beats(heap[best].score) { child } else { best });
        if better == place {
            return best;
        }
        heap.swap(place, better);
        place = better;
    }
}
