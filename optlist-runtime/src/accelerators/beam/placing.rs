//! An order as a choice of any item for each place, where the state says which are still unplaced.
//!
//! A whole layer of `permutations` is then one node, whose states can be compared with one another.

use crate::fault::Fallible;
use crate::stage::score::Score;
use crate::stage::{Part, Stage, Step, WHOLE};

use crate::meter::Meter;
use std::cell::Cell;
use std::hash::{Hash, Hasher};

/// A set of items, by their positions.
pub trait Bits: Clone + AsRef<[u64]> + AsMut<[u64]> {}

impl<B: Clone + AsRef<[u64]> + AsMut<[u64]>> Bits for B {}

#[derive(Clone)]
pub struct Unplaced<B> {
    items: B,
    /// Their dual bounds together. Its rounding depends on the order so far, so it tells no states apart.
    dual_bound: f64,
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
    /// The value of each item at best, or zero where that is unknown.
    dual_bounds: Vec<f64>,
    has_bounds: bool,
    all: Unplaced<B>,
    /// The item that last could not be placed in time. It mostly fails the next state too.
    urgent: Cell<usize>,
}

impl<'s, X: Copy, St: Stage<X>, B: Bits> Placing<'s, X, St, B> {
    /// `none` is an empty set with room for the items.
    pub fn new(inner: &'s St, items: &'s [X], none: B, meter: &mut Meter<'_>) -> Fallible<Self> {
        let mut all = Unplaced { items: none, dual_bound: 0.0 };
        let mut dual_bounds = meter.filled(items.len(), 0.0)?;
        meter.expect_slow_work();
        meter.each(items.iter().enumerate(), |(position, &item)| {
            all.items.as_mut()[position / 64] |= 1 << (position % 64);
            if St::HAS_BEST_CASE && inner.admits(item) {
                dual_bounds[position] = inner.best_case(item).value().unwrap_or(f64::NAN);
            }
        })?;
        let magnitude: f64 = dual_bounds.iter().map(|dual_bound| dual_bound.abs()).sum();
        all.dual_bound = dual_bounds.iter().sum::<f64>() + St::Score::rounding(items.len(), magnitude);
        let has_bounds = St::HAS_BEST_CASE && all.dual_bound.is_finite();
        Ok(Self { inner, items, dual_bounds, has_bounds, all, urgent: Cell::new(0) })
    }

    #[inline(always)]
    fn strands_an_item(&self, state: &St::State, unplaced: &Unplaced<B>, placed: usize) -> bool {
        let fails = |item: usize| item != placed && !self.inner.may_yet_take(state, self.items[item]);
        unplaced.holds(self.urgent.get()) && fails(self.urgent.get())
            || unplaced.find(fails).inspect(|&item| self.urgent.set(item)).is_some()
    }
}

/// Every order has the same totals, so they count as part of the key, and no bound is made of them.
impl<X: Copy, St: Stage<X>, B: Bits> Stage<u32> for Placing<'_, X, St, B> {
    type State = (Unplaced<B>, St::State);
    type Score = St::Score;
    type Report = St::Report;

    const FOLDS: usize = St::FOLDS + 1;
    const FILTERS: bool = true;
    const HAS_ALWAYS: bool = true;
    const WEIGHS_ALONE: bool = St::WEIGHS_ALONE;
    const HAS_BEST_CASE: bool = St::HAS_BEST_CASE;
    const LESS_IS_BETTER: bool = St::LESS_IS_BETTER;
    const LOOKS_AHEAD: bool = St::LOOKS_AHEAD;
    const KNOWS_THE_REST: bool = true;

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
    fn step<const PART: Part>(
        &self,
        (unplaced, state): &Self::State,
        item: u32,
        known: Option<St::Score>,
    ) -> Step<Self, u32> {
        let item = item as usize;
        if !unplaced.holds(item) {
            return Ok(None);
        }
        let Some((state, weight)) = self.inner.step::<WHOLE>(state, self.items[item], known)? else {
            return Ok(None);
        };
        if St::LOOKS_AHEAD && self.strands_an_item(&state, unplaced, item) {
            return Ok(None);
        }
        let mut rest = Unplaced {
            items: unplaced.items.clone(),
            dual_bound: unplaced.dual_bound - self.dual_bounds[item],
        };
        rest.items.as_mut()[item / 64] ^= 1 << (item % 64);
        Ok(Some(((rest, state), weight)))
    }

    fn accepts<const PART: Part>(&self, (_, state): &Self::State) -> bool {
        self.inner.accepts::<WHOLE>(state)
    }

    fn report(&self, score: St::Score) -> Option<St::Report> {
        self.inner.report(score)
    }

    fn best_case(&self, item: u32) -> St::Score {
        self.inner.best_case(self.items[item as usize])
    }

    #[inline(always)]
    fn completion_bound(&self, (unplaced, _): &Self::State) -> Option<f64> {
        self.has_bounds.then_some(unplaced.dual_bound)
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
}
