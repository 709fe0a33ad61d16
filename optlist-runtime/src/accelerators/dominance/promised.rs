//! Drops the states that `lessIsBetter` shows to be worse than another of their node.

use crate::accelerators::ranking::{self, Entry};
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::slots::Fingerprint;
use crate::stage::Stage;
use crate::stage::score::Score;
use crate::table::labels::LabelOf;
use std::hash::Hasher;

/// One amount leaves one rival. Several may leave many, and only so many of the latest are tried.
const MOST_RIVALS: usize = 48;

/// So few are quicker to compare in pairs than to sort.
const FEW_LABELS: usize = 32;

pub struct Dominated {
    /// If so, only a strictly better score shuts a state out.
    keeps_ties: bool,
    order: Vec<Entry>,
    rivals: Vec<u32>,
}

impl Dominated {
    pub fn new(keeps_ties: bool) -> Self {
        Self { keeps_ties, order: Vec::new(), rivals: Vec::new() }
    }

    /// Lists the slots of the other entries.
    pub fn leave_out<X, St: Stage<X>>(
        &mut self,
        (stage, labels): (&St, &[LabelOf<St, X>]),
        kept: &mut Vec<u32>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let Self { keeps_ties, order, rivals } = self;
        if labels.len() <= FEW_LABELS {
            let outdoes = |slot: u32, other: u32| {
                let (label, other) = (&labels[slot as usize], &labels[other as usize]);
                (label.score.beats(other.score) | (!*keeps_ties & label.score.ties(other.score)))
                    && stage.dominates(&label.state, &other.state)
            };
            for slot in 0..labels.len() as u32 {
                if !kept.iter().any(|&rival| outdoes(rival, slot)) {
                    kept.retain(|&rival| !outdoes(slot, rival));
                    kept.push(slot);
                }
            }
            return meter.spend(labels.len() * (1 + kept.len()));
        }
        order.clear();
        meter.reserve(order, labels.len())?;
        meter.reserve(rivals, labels.len())?;
        meter.each((0..).zip(labels), |(slot, entry)| {
            let mut key = Fingerprint::default();
            stage.hash_key(&entry.state, &mut key);
            order.push(Entry::new(key.finish(), entry.score, slot));
        })?;
        let score = |slot: u32| labels[slot as usize].score;
        ranking::by_key_and_score(order, score, meter)?;
        let dominates = |slot: u32, other: u32| {
            stage.dominates(&labels[slot as usize].state, &labels[other as usize].state)
        };
        for group in order.chunk_by(|a, b| a.key == b.key) {
            rivals.clear();
            for peers in group.chunk_by(|a, b| *keeps_ties && score(a.slot).ties(score(b.slot))) {
                let first = kept.len();
                for &Entry { slot, .. } in peers {
                    if !rivals.iter().rev().take(MOST_RIVALS).any(|&rival| dominates(rival, slot)) {
                        kept.push(slot);
                    }
                    meter.spend(1 + rivals.len().min(MOST_RIVALS))?;
                }
                for &slot in &kept[first..] {
                    while rivals.pop_if(|rival| dominates(slot, *rival)).is_some() {}
                    if !rivals.last().is_some_and(|&rival| dominates(rival, slot)) {
                        rivals.push(slot);
                    }
                }
            }
        }
        Ok(())
    }
}
