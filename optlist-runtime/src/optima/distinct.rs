//! Merges equal lists, by the subset construction.

use super::builder::DagBuilder;
use super::dag::Dag;
use crate::fault::Fallible;
use crate::meter::Meter;
use foldhash::fast::FixedState;
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::hash::Hash;

/// A place on an arc: before the element at `position`, or at the arc's end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Spot {
    arc: usize,
    position: usize,
}

impl<X: Copy + Eq + Hash> Dag<X> {
    /// A key is every spot that one prefix leads to. Its least spot only moves forward, which
    /// gives the builder its order.
    pub fn distinct(&self, meter: &mut Meter<'_>) -> Fallible<Self> {
        let start = |arc: usize| Spot { arc, position: self.span(arc).start };
        let root: Vec<Spot> = self.arcs(0).map(start).collect();
        DagBuilder::build(Reverse(root), meter, |Reverse(mut spots), builder, meter| {
            let mut entered = HashSet::with_hasher(FixedState::default());
            let mut group_of = HashMap::with_hasher(FixedState::default());
            let mut groups: Vec<(X, Vec<Spot>)> = Vec::new();
            let mut may_end = false;
            spots.reverse();
            while let Some(Spot { arc, position }) = spots.pop() {
                if position < self.span(arc).end {
                    let element = self.elements[position];
                    let group = *group_of.entry(element).or_insert(groups.len());
                    if group == groups.len() {
                        groups.push((element, Vec::new()));
                    }
                    groups[group].1.push(Spot { arc, position: position + 1 });
                } else if let Some(fork) = self.target(arc) {
                    if entered.insert(fork) {
                        spots.extend(self.arcs(fork).rev().map(start));
                    }
                } else {
                    may_end = true;
                }
            }
            if may_end {
                builder.arc([], None, meter)?;
            }
            groups.into_iter().try_for_each(|(element, mut spots)| {
                spots.sort_unstable();
                builder.arc([element], Some(Reverse(spots)), meter)
            })
        })
    }
}
