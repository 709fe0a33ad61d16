//! Drops dominated labels from as many nodes as repay it.
//!
//! A node that loses few labels doubles the number of nodes that are passed over, and one that loses many halves it.
//! So a promise that prunes little costs little.

use super::promised::Dominated;
use crate::fault::Fallible;
use crate::graph::Node;
use crate::meter::Meter;
use crate::stage::Stage;
use crate::table::labels::LabelOf;
use crate::table::pruner::Pruner;
use std::marker::PhantomData;

/// A node with more labels is sorted to be thinned, and may lose its runs. It must then shrink further to repay that.
const FEW_LABELS: usize = 64;
const SHRINKAGE: (usize, usize) = (2, 8);
/// A node is thinned in any case if the one before has grown so many times over since the last that was.
const MOST_GROWTH: usize = 32;

pub struct Thinning<'t, X, St: Stage<X>> {
    stage: &'t St,
    dominated: Dominated,
    /// How many nodes to pass over, and how many of those are left.
    gap: usize,
    to_pass: usize,
    last_kept: usize,
    /// The latest node entered, and each at which thinning began or ended. A sweep from a checkpoint repeats them.
    latest: Node,
    switches: Vec<Node>,
    is_repeat: bool,
    element: PhantomData<X>,
}

impl<'t, X, St: Stage<X>> Thinning<'t, X, St> {
    pub fn new(stage: &'t St, keeps_ties: bool) -> Self {
        let (dominated, latest, switches) = (Dominated::new(keeps_ties), Node::ORIGIN, Vec::new());
        Self {
            stage,
            dominated,
            gap: 0,
            to_pass: 0,
            last_kept: 1,
            latest,
            switches,
            is_repeat: false,
            element: PhantomData,
        }
    }
}

impl<X, St: Stage<X>> Pruner<St::State, St::Score> for Thinning<'_, X, St> {
    fn enter(&mut self, node: Node) -> bool {
        self.is_repeat = node <= self.latest;
        if self.is_repeat {
            return self.switches.partition_point(|&switch| switch <= node) % 2 == 1;
        }
        let thins = self.to_pass == 0;
        if thins != (self.switches.len() % 2 == 1) {
            self.switches.push(node);
        }
        self.latest = node;
        thins
    }

    fn judges_each(&self) -> bool {
        false
    }

    fn keeps(&mut self, _: &St::State, _: St::Score) -> bool {
        true
    }

    fn pass_over(&mut self, labels: usize) {
        if !self.is_repeat {
            self.to_pass = if labels / MOST_GROWTH > self.last_kept { 0 } else { self.to_pass - 1 };
        }
    }

    fn thin(
        &mut self,
        labels: &[LabelOf<St, X>],
        kept: &mut Vec<u32>,
        meter: &mut Meter<'_>,
    ) -> Fallible<bool> {
        meter.reserve(kept, labels.len())?;
        self.dominated.leave_out((self.stage, labels), kept, meter)?;
        let shrinkage = if labels.len() <= FEW_LABELS { SHRINKAGE.0 } else { SHRINKAGE.1 };
        if !self.is_repeat && labels.len() > 1 {
            self.gap = if kept.len() * shrinkage <= labels.len() {
                self.gap / 2
            } else {
                self.gap.saturating_mul(2) | 1
            };
            (self.to_pass, self.last_kept) = (self.gap, kept.len());
        }
        // Labels that all stay are better left in their order.
        Ok(kept.len() < labels.len())
    }
}
