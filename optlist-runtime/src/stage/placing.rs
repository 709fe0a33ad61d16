//! An order as a choice of any item for each place, where the state says which are still unplaced.
//!
//! A whole layer of `permutations` is then one node, whose states can be compared with one another.

use super::promises::Promises;
use super::score::Score;
use super::sums::{SumLimit, Sums};
use super::{Stage, Step};
use crate::error::Fallible;
use crate::graph::Graph;
use crate::meter::Meter;
use std::cell::Cell;
use std::hash::{Hash, Hasher};

/// A set of items, by their positions.
pub trait Bits: Clone + AsRef<[u64]> + AsMut<[u64]> {}

impl<B: Clone + AsRef<[u64]> + AsMut<[u64]>> Bits for B {}

#[derive(Clone)]
pub struct Unplaced<B> {
    items: B,
    /// Their hopes together. Its rounding depends on the order so far, so it tells no states apart.
    hope: f64,
}

impl<B: Bits> Unplaced<B> {
    #[inline(always)]
    fn holds(&self, item: usize) -> bool {
        self.items.as_ref()[item / 64] >> (item % 64) & 1 == 1
    }

    #[inline(always)]
    fn find(&self, mut test: impl FnMut(usize) -> bool) -> Option<usize> {
        for (word, &bits) in self.items.as_ref().iter().enumerate() {
            let mut rest = bits;
            while rest != 0 {
                let item = word * 64 + rest.trailing_zeros() as usize;
                if test(item) {
                    return Some(item);
                }
                rest &= rest - 1;
            }
        }
        None
    }
}

impl<B: Bits> PartialEq for Unplaced<B> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.items.as_ref().iter().zip(other.items.as_ref()).all(|(own, other)| own == other)
    }
}

impl<B: Bits> Eq for Unplaced<B> {}

impl<B: Bits> Hash for Unplaced<B> {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.items.as_ref().iter().for_each(|&word| hasher.write_u64(word));
    }
}

pub struct Placing<'s, X, St, B> {
    inner: &'s St,
    items: &'s [X],
    /// The worth of each item at best, or zero where that is unknown.
    hopes: Vec<f64>,
    has_hopes: bool,
    all: Unplaced<B>,
    /// The item that last could not be placed in time. It mostly fails the next state too.
    urgent: Cell<usize>,
}

impl<'s, X: Copy, St: Promises<X>, B: Bits> Placing<'s, X, St, B> {
    /// `none` is an empty set with room for the items.
    pub fn new(inner: &'s St, items: &'s [X], none: B, meter: &mut Meter<'_>) -> Fallible<Self> {
        let (mut all, mut hopes) = (Unplaced { items: none, hope: 0.0 }, Vec::new());
        meter.pad(&mut hopes, items.len(), 0.0)?;
        meter.expect_slow_work();
        meter.each(items.iter().enumerate(), |(position, &item)| {
            all.items.as_mut()[position / 64] |= 1 << (position % 64);
            if St::HAS_HOPE && inner.admits(item) {
                hopes[position] = inner.hope(item).worth().unwrap_or(f64::NAN);
            }
        })?;
        let magnitude: f64 = hopes.iter().map(|hope| hope.abs()).sum();
        all.hope = hopes.iter().sum::<f64>() + St::Score::rounding(items.len(), magnitude);
        let has_hopes = St::HAS_HOPE && all.hope.is_finite();
        Ok(Self { inner, items, hopes, has_hopes, all, urgent: Cell::new(0) })
    }

    #[inline(always)]
    fn strands_an_item(&self, state: &St::State, unplaced: &Unplaced<B>, placed: usize) -> bool {
        let fails = |item: usize| item != placed && !self.inner.may_yet_take(state, self.items[item]);
        unplaced.holds(self.urgent.get()) && fails(self.urgent.get())
            || unplaced.find(fails).inspect(|&item| self.urgent.set(item)).is_some()
    }
}

impl<X: Copy, St: Promises<X>, B: Bits> Stage<u32> for Placing<'_, X, St, B> {
    type State = (Unplaced<B>, St::State);
    type Score = St::Score;
    type Report = St::Report;

    const FOLDS: usize = St::FOLDS + 1;
    const FILTERS: bool = true;
    const HAS_ALWAYS: bool = true;
    const WEIGHS_ALONE: bool = St::WEIGHS_ALONE;

    fn start(&self) -> Option<Self::State> {
        Some((self.all.clone(), self.inner.start()?))
    }

    #[inline(always)]
    fn admits(&self, item: u32) -> bool {
        self.inner.admits(self.items[item as usize])
    }

    #[inline(always)]
    fn weigh(&self, item: u32) -> St::Score {
        self.inner.weigh(self.items[item as usize])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step(&self, (unplaced, state): &Self::State, item: u32, known: Option<St::Score>) -> Step<Self, u32> {
        let item = item as usize;
        if !unplaced.holds(item) {
            return Ok(None);
        }
        let Some((state, weight)) = self.inner.step(state, self.items[item], known)? else { return Ok(None) };
        if St::LOOKS_AHEAD && self.strands_an_item(&state, unplaced, item) {
            return Ok(None);
        }
        let mut rest = Unplaced { items: unplaced.items.clone(), hope: unplaced.hope - self.hopes[item] };
        rest.items.as_mut()[item / 64] ^= 1 << (item % 64);
        Ok(Some(((rest, state), weight)))
    }

    fn accepts(&self, (_, state): &Self::State) -> bool {
        self.inner.accepts(state)
    }

    fn report(&self, score: St::Score) -> Option<St::Report> {
        self.inner.report(score)
    }
}

/// Every order has the same totals, so no bound is made of them.
impl<X: Copy, St: Promises<X>, B: Bits> Sums<u32> for Placing<'_, X, St, B> {
    fn survey<G: Graph<Element = u32>>(&mut self, _: &G, _: &mut Meter<'_>) -> Fallible {
        Ok(())
    }

    fn add_limits(&self, _: &mut Vec<SumLimit>) -> bool {
        false
    }

    fn read_sums(&self, _: &Self::State, _: &mut [i64]) -> Option<()> {
        Some(())
    }

    fn read_addends(&self, _: u32, _: &mut [i64]) -> Option<()> {
        Some(())
    }
}

impl<X: Copy, St: Promises<X>, B: Bits> Promises<u32> for Placing<'_, X, St, B> {
    const HAS_HOPE: bool = St::HAS_HOPE;
    const LESS_IS_BETTER: bool = St::LESS_IS_BETTER;
    const LOOKS_AHEAD: bool = St::LOOKS_AHEAD;
    const KNOWS_THE_REST: bool = true;

    fn hope(&self, item: u32) -> St::Score {
        self.inner.hope(self.items[item as usize])
    }

    #[inline(always)]
    fn hope_of_the_rest(&self, (unplaced, _): &Self::State) -> Option<f64> {
        self.has_hopes.then_some(unplaced.hope)
    }

    #[inline(always)]
    fn hash_key(&self, (unplaced, state): &Self::State, hasher: &mut impl Hasher) {
        unplaced.hash(hasher);
        self.inner.hash_key(state, hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &Self::State, other: &Self::State) -> bool {
        self.inner.dominates(&state.1, &other.1) && state.0 == other.0
    }

    fn may_yet_take(&self, _: &Self::State, _: u32) -> bool {
        true
    }
}
