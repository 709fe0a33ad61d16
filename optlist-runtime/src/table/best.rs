//! Keeps the best score of each state. This is the inner loop of a dynamic programme.

use super::back_pointers::Pointer;
use super::labels::{Label, LabelOf};
use super::sparse::{Building, Merge};
use super::{Winners, best_of};
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::slots::{cold, fingerprint};
use crate::stage::Stage;
use crate::stage::relaxation::Relaxation;
use crate::stage::score::Score;
use crate::stats::TableKind;
use crate::want::Want;
use std::hash::Hash;

pub struct Best;

impl<S: Clone + Eq + Hash, W: Score> Merge<S, W> for Best {
    const KIND: TableKind = TableKind::Hashed;
    const HAS_ONE_LABEL: bool = true;

    #[inline(always)]
    fn relax<X: Copy, St: Stage<X, State = S, Score = W>>(
        &mut self,
        relaxation: &mut Relaxation<'_, X, St>,
        (first, sources): (Pointer, &[Label<S, W>]),
        node: &mut Building<'_, S, W>,
        meter: &mut Meter<'_>,
    ) -> Fallible {
        let mut done = 0;
        while done < sources.len() {
            let batch = &sources[done..sources.len().min(done + meter.allowance())];
            let sizes = (node.labels.list.len(), batch.len());
            meter.reserve(&mut node.labels.list, batch.len())?;
            node.pointers.make_room(sizes, meter)?;
            node.slots.make_room(sizes, |slot| fingerprint(&node.labels.list[slot].state), meter)?;
            relaxation.known = relax(
                relaxation.stage,
                (relaxation.element, relaxation.known),
                first.after(done),
                batch,
                node,
                meter,
            )?;
            meter.spend(batch.len())?;
            done += batch.len();
        }
        Ok(())
    }

    fn winners(
        &self,
        passing: &mut dyn Iterator<Item = (u32, W)>,
        meter: &mut Meter<'_>,
    ) -> Fallible<Winners<W>> {
        best_of(passing, meter)
    }
}

/// The node must have room for every source. A function of its own, so that its arguments are known not to alias.
#[inline(never)]
fn relax<X: Copy, St: Stage<X>>(
    stage: &St,
    (element, known): (Option<X>, Option<St::Score>),
    first: Pointer,
    sources: &[LabelOf<St, X>],
    Building { labels, slots, pointers, pruner, want }: &mut Building<'_, St::State, St::Score>,
    meter: &mut Meter<'_>,
) -> Fallible<Option<St::Score>> {
    let (mut relaxation, mut index) = (Relaxation { stage, element, known }, slots.index());
    for (from, source) in sources.iter().enumerate() {
        let Some((state, score)) = relaxation.extend(&source.state, source.score)? else { continue };
        if let Some(pruner) = pruner {
            cold();
            if !pruner.keeps(&state.clone(), score) {
                continue;
            }
        }
        let list = &mut labels.list[..];
        let slot = index.find(fingerprint(&state), list.len(), |slot| list[slot].state == state);
        let Some(held) = list.get_mut(slot) else {
            pointers.firsts[slot] = first.after(from);
            labels.push(state, score, meter)?;
            continue;
        };
        held.score.comparable(score)?;
        if held.score.beats(score) {
            continue;
        }
        if score.beats(held.score) {
            (held.score, pointers.firsts[slot]) = (score, first.after(from));
        } else if *want == Want::Lists {
            pointers.ties.push((slot as u32, first.after(from)));
        }
    }
    Ok(relaxation.known)
}
