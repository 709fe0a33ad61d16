//! Rule 6: a filter joins the stage inside it, and its state joins that stage's.

use super::limit::SumLimit;
use super::{Part, Stage, Step};
use crate::fault::Fallible;
use std::hash::{Hash, Hasher};

/// One filter. Each item is its own part of the [`Stage`]'s item of that name.
pub trait Rule<X> {
    type State: Clone + Eq + Hash;

    const FOLDS: usize = 1;
    const IS_ALWAYS: bool = false;
    const MAY_HAVE_TOTALS: bool = false;
    const LESS_IS_BETTER: bool = false;
    const LOOKS_AHEAD: bool = false;

    fn start(&self) -> Option<Self::State>;

    #[inline(always)]
    fn admits(&self, _element: X) -> bool {
        true
    }

    fn step(&self, state: &Self::State, element: X) -> Fallible<Option<Self::State>>;

    fn accepts(&self, _state: &Self::State) -> bool {
        true
    }

    /// The number of totals that its state is, or `None` if its state is part of the key.
    #[inline(always)]
    fn totals(&self) -> Option<usize> {
        Some(0)
    }

    fn begin_survey(&mut self, _repeats: bool) -> bool {
        false
    }

    fn observe(&mut self, _element: X) {}

    /// These three are called only if its state is totals.
    fn add_limits(&self, _limits: &mut Vec<SumLimit>) {}

    #[inline(always)]
    fn read_totals(&self, _state: &Self::State, _totals: &mut [i64]) -> Option<()> {
        Some(())
    }

    #[inline(always)]
    fn read_addends(&self, _element: X, _addends: &mut [i64]) -> Option<()> {
        Some(())
    }

    #[inline(always)]
    fn hash_key(&self, state: &Self::State, hasher: &mut impl Hasher) {
        state.hash(hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &Self::State, other: &Self::State) -> bool {
        state == other
    }

    #[inline(always)]
    fn may_yet_take(&self, _state: &Self::State, _item: X) -> bool {
        true
    }
}

/// What a filter adds to the report. `()` is nothing.
pub trait Note {
    type After<Earlier: Copy>: Copy;

    fn after<Earlier: Copy>(&self, earlier: Earlier) -> Self::After<Earlier>;
}

impl Note for () {
    type After<Earlier: Copy> = Earlier;

    fn after<Earlier: Copy>(&self, earlier: Earlier) -> Earlier {
        earlier
    }
}

/// The score of a bottleneck that has become a filter.
pub struct Scored<W>(pub W);

impl<W: Copy> Note for Scored<W> {
    type After<Earlier: Copy> = (Earlier, W);

    fn after<Earlier: Copy>(&self, earlier: Earlier) -> (Earlier, W) {
        (earlier, self.0)
    }
}

pub struct Filtered<Inner, R, N = ()> {
    pub inner: Inner,
    pub rule: R,
    pub note: N,
}

impl<Inner, R> Filtered<Inner, R> {
    pub fn new(inner: Inner, rule: R) -> Self {
        Self { inner, rule, note: () }
    }
}

impl<X: Copy, Inner: Stage<X>, R: Rule<X>, N: Note> Stage<X> for Filtered<Inner, R, N> {
    type State = (R::State, Inner::State);
    type Score = Inner::Score;
    type Report = N::After<Inner::Report>;

    const FOLDS: usize = Inner::FOLDS + R::FOLDS;
    const FILTERS: bool = true;
    const HAS_ALWAYS: bool = Inner::HAS_ALWAYS || R::IS_ALWAYS;
    const MAY_HAVE_TOTALS: bool = Inner::MAY_HAVE_TOTALS || R::MAY_HAVE_TOTALS;
    const WEIGHS_ALONE: bool = Inner::WEIGHS_ALONE;
    const HAS_BEST_CASE: bool = Inner::HAS_BEST_CASE;
    const LESS_IS_BETTER: bool = Inner::LESS_IS_BETTER || R::LESS_IS_BETTER;
    const LOOKS_AHEAD: bool = Inner::LOOKS_AHEAD || R::LOOKS_AHEAD;

    fn start(&self) -> Option<Self::State> {
        let inner = self.inner.start()?;
        Some((self.rule.start()?, inner))
    }

    #[inline(always)]
    fn admits(&self, element: X) -> bool {
        self.inner.admits(element) && self.rule.admits(element)
    }

    #[inline(always)]
    fn weigh(&self, element: X) -> Self::Score {
        self.inner.weigh(element)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<const PART: Part>(
        &self,
        state: &Self::State,
        element: X,
        known: Option<Self::Score>,
    ) -> Step<Self, X> {
        let Some((inner, weight)) = self.inner.step::<PART>(&state.1, element, known)? else {
            return Ok(None);
        };
        if !PART && self.rule.totals().is_some() {
            return Ok(Some(((state.0.clone(), inner), weight)));
        }
        let Some(own) = self.rule.step(&state.0, element)? else { return Ok(None) };
        Ok(Some(((own, inner), weight)))
    }

    fn accepts<const PART: Part>(&self, (own, inner): &Self::State) -> bool {
        self.inner.accepts::<PART>(inner) && (!PART && self.rule.totals().is_some() || self.rule.accepts(own))
    }

    fn report(&self, score: Self::Score) -> Option<Self::Report> {
        self.inner.report(score).map(|earlier| self.note.after(earlier))
    }

    fn negate_floats(&mut self) {
        self.inner.negate_floats();
    }

    fn begin_survey(&mut self, repeats: bool) -> bool {
        self.inner.begin_survey(repeats) | self.rule.begin_survey(repeats)
    }

    #[inline]
    fn observe(&mut self, element: X) {
        self.inner.observe(element);
        self.rule.observe(element);
    }

    fn add_limits(&self, limits: &mut Vec<SumLimit>) -> bool {
        let is_totals = self.rule.totals().is_some();
        if const { R::MAY_HAVE_TOTALS } && is_totals {
            self.rule.add_limits(limits);
        }
        self.inner.add_limits(limits) && is_totals
    }

    #[inline(always)]
    fn read_totals(&self, (own, inner): &Self::State, mut totals: &mut [i64]) -> Option<()> {
        if let Some(count) = self.rule.totals() {
            self.rule.read_totals(own, totals.split_off_mut(..count)?)?;
        }
        self.inner.read_totals(inner, totals)
    }

    #[inline(always)]
    fn read_addends(&self, element: X, mut addends: &mut [i64]) -> Option<()> {
        if let Some(count) = self.rule.totals() {
            self.rule.read_addends(element, addends.split_off_mut(..count)?)?;
        }
        self.inner.read_addends(element, addends)
    }

    #[inline(always)]
    fn best_case(&self, element: X) -> Self::Score {
        self.inner.best_case(element)
    }

    #[inline(always)]
    fn hash_key(&self, (own, inner): &Self::State, hasher: &mut impl Hasher) {
        self.inner.hash_key(inner, hasher);
        self.rule.hash_key(own, hasher);
    }

    #[inline(always)]
    fn dominates(&self, state: &Self::State, other: &Self::State) -> bool {
        self.rule.dominates(&state.0, &other.0) && self.inner.dominates(&state.1, &other.1)
    }

    #[inline(always)]
    fn may_yet_take(&self, (own, inner): &Self::State, item: X) -> bool {
        self.inner.may_yet_take(inner, item) && self.rule.may_yet_take(own, item)
    }
}
