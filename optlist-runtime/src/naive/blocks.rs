//! Tests the promises about blocks, on all that the generator and each `every` so far allow. Other
//! filters do not count, as the solver relies on blocks of lists that those would drop.

use super::candidates::{Aim, Candidates};
use super::filters::Admitting;
use super::objectives::Summing;
use crate::element::Block;
use crate::fault::Fallible;
use crate::meter::Meter;
use crate::weight::Weight;
use std::collections::BTreeMap;

/// A value for each block, by its start and its end.
type ByEnds<V> = BTreeMap<(usize, usize), V>;

impl<'a, T, R> Candidates<'_, Block<'a, T>, R> {
    pub fn note_blocks(mut self) -> Self {
        let blocks = self.all.iter().flatten().flat_map(|candidate| &candidate.list);
        let mut distinct = ByEnds::new();
        distinct.extend(blocks.map(|&block| (ends(block), block)));
        self.blocks = distinct.into_values().collect();
        self
    }

    fn check_blocks<V>(
        self,
        value: impl Fn(Block<'a, T>) -> V,
        check: impl FnOnce(&ByEnds<V>, &mut Meter<'_>) -> Fallible,
    ) -> Self {
        let blocks = self.blocks.clone();
        self.then(|all, _, meter| {
            let mut values = ByEnds::new();
            meter.each(blocks, |block| values.extend([(ends(block), value(block))]))?;
            check(&values, meter).map(|()| all)
        })
    }
}

fn ends<T>(block: Block<'_, T>) -> (usize, usize) {
    (block.range().start, block.range().end)
}

/// Requires `holds` of each block and each block within it.
fn require_of_nested<V: Copy>(
    promise: &'static str,
    values: &ByEnds<V>,
    meter: &mut Meter<'_>,
    holds: impl Fn([usize; 4], V, V) -> bool,
) -> Fallible {
    for (&(a, d), &outer) in values {
        for (&(b, c), &inner) in values.range((a, 0)..(d, 0)) {
            meter.spend(1)?;
            meter.require(promise, c > d || holds([a, b, c, d], outer, inner))?;
        }
    }
    Ok(())
}

impl<'a, T, R, P: Fn(Block<'a, T>) -> bool> Admitting<'_, Block<'a, T>, R, P> {
    pub fn longer_fails_too(self) -> Self {
        let Self(candidates, test) = self;
        let check = |passes: &ByEnds<bool>, meter: &mut Meter<'_>| {
            require_of_nested("longerFailsToo", passes, meter, |_, outer, inner| inner || !outer)
        };
        Self(candidates.check_blocks(&test, check), test)
    }
}

impl<T, R, W: Weight> Summing<'_, '_, Block<'_, T>, R, (), W> {
    fn check_weights(mut self, check: impl FnOnce(&ByEnds<W>, &mut Meter<'_>) -> Fallible) -> Self {
        self.candidates = self.candidates.check_blocks(|block| (self.step)((), block).1, check);
        self
    }

    pub fn cut_costs_at_most(self, &most: &W) -> Self {
        let aim = self.aim;
        self.check_weights(|weights, meter| {
            require_of_nested("cutCostsAtMost", weights, meter, |[a, b, c, d], whole, first| {
                let second = weights.get(&(c, d)).filter(|_| a == b);
                second.is_none_or(|&second| match aim {
                    Aim::Min => !aim.clearly_prefers(&[whole, most], &[first, second]),
                    Aim::Max => !aim.clearly_prefers(&[whole], &[first, second, most]),
                })
            })
        })
    }

    pub fn monge(self) -> Self {
        let aim = self.aim;
        self.check_weights(|weights, meter| {
            require_of_nested("monge", weights, meter, |[a, b, c, d], outer, inner| {
                let crossing = weights.get(&(a, c)).zip(weights.get(&(b, d)));
                crossing.is_none_or(|(&left, &right)| !aim.clearly_prefers(&[outer, inner], &[left, right]))
            })
        })
    }
}
