//! `forEach`: one filter on a sum for each key.

use super::State;
use super::limit::{SumLimit, Test};
use super::predicate::Predicate;
use super::rule::Rule;
use super::totals::{Packing, Totals};
use crate::fault::{Fallible, Fault};
use crate::limits::CancelToken;
use crate::primitive::{from_integer, to_integer};
use crate::weight::Weight;

const KEYS_PER_CHECK: usize = 256;

pub struct ForEach<K, W, F, P, const EVERY_TAIL: bool> {
    tests: Vec<(K, Test<P, EVERY_TAIL>)>,
    addend: F,
    packing: Packing<W>,
    /// Whether the sums are integers, each under a section or a range.
    are_limited: bool,
    /// One step calls the user for each key, so it heeds a cancellation by itself.
    cancel: Option<CancelToken>,
}

impl<K, W: Weight, F, P: Predicate<W>, const EVERY_TAIL: bool> ForEach<K, W, F, P, EVERY_TAIL> {
    pub fn new(tests: Vec<(K, Test<P, EVERY_TAIL>)>, addend: F, cancel: Option<CancelToken>) -> Self {
        let are_limited = from_integer::<W>(0).is_some()
            && tests.iter().all(|(_, test)| test.predicate.interval().is_some());
        Self { packing: Packing::new(tests.len()), tests, addend, are_limited, cancel }
    }
}

#[inline(always)]
fn heed(cancel: &Option<CancelToken>, key: usize) -> Fallible {
    let is_cancelled =
        key.is_multiple_of(KEYS_PER_CHECK) && cancel.as_ref().is_some_and(CancelToken::is_cancelled);
    if is_cancelled { Err(Fault::Cancelled) } else { Ok(()) }
}

impl<X: Copy, K: Copy, W, F, P, const EVERY_TAIL: bool> Rule<X> for ForEach<K, W, F, P, EVERY_TAIL>
where
    W: Weight + State,
    F: Fn(K, X) -> W,
    P: Predicate<W>,
{
    type State = Totals<W>;

    const IS_ALWAYS: bool = EVERY_TAIL;
    const MAY_HAVE_TOTALS: bool = true;

    fn start(&self) -> Option<Totals<W>> {
        let holds = !EVERY_TAIL || self.tests.iter().all(|(_, test)| test.predicate.holds(&W::ZERO));
        holds.then(|| self.packing.zeros())
    }

    #[inline]
    fn step(&self, state: &Totals<W>, element: X) -> Fallible<Option<Totals<W>>> {
        let mut totals = state.clone();
        for (index, (key, test)) in self.tests.iter().enumerate() {
            heed(&self.cancel, index)?;
            let addend = (self.addend)(*key, element);
            if addend == W::ZERO {
                continue;
            }
            let Some(sum) = addend.checked_add(self.packing.get(&totals, index)) else {
                return test.excuse_overflow(Some(addend)).map(|()| None);
            };
            let Some(sum) = test.settle(sum) else { return Ok(None) };
            self.packing.set(&mut totals, index, sum);
        }
        Ok(Some(self.packing.tidy(totals)))
    }

    fn accepts(&self, totals: &Totals<W>) -> bool {
        let holds = |index: usize| self.tests[index].1.predicate.holds(&self.packing.get(totals, index));
        EVERY_TAIL || (0..self.tests.len()).all(holds)
    }

    #[inline(always)]
    fn totals(&self) -> Option<usize> {
        self.are_limited.then_some(self.tests.len())
    }

    fn begin_survey(&mut self, repeats: bool) -> bool {
        let is_needed = self.are_limited && Test::<P, EVERY_TAIL>::needs_survey::<W>(repeats);
        is_needed.then(|| self.tests.iter_mut().for_each(|(_, test)| test.begin_survey())).is_some()
    }

    /// A run that is cancelled meanwhile never uses the trends.
    fn observe(&mut self, element: X) {
        let tests = self.tests.iter_mut().enumerate();
        for (_, (key, test)) in tests.take_while(|(index, _)| heed(&self.cancel, *index).is_ok()) {
            test.observe(&(self.addend)(*key, element));
        }
    }

    fn add_limits(&self, limits: &mut Vec<SumLimit>) {
        limits.reserve(self.tests.len());
        limits.extend(self.tests.iter().filter_map(|(_, test)| test.limit(0)));
    }

    #[inline]
    fn read_totals(&self, state: &Totals<W>, totals: &mut [i64]) -> Option<()> {
        for (index, total) in totals.iter_mut().enumerate() {
            *total = to_integer(&self.packing.get(state, index))?.try_into().ok()?;
        }
        Some(())
    }

    #[inline]
    fn read_addends(&self, element: X, addends: &mut [i64]) -> Option<()> {
        for (index, (addend, (key, _))) in addends.iter_mut().zip(&self.tests).enumerate() {
            heed(&self.cancel, index).ok()?;
            *addend = to_integer(&(self.addend)(*key, element))?.try_into().ok()?;
        }
        Some(())
    }

    #[inline(always)]
    fn dominates(&self, state: &Totals<W>, other: &Totals<W>) -> bool {
        self.tests.iter().enumerate().all(|(index, (_, test))| {
            let [sum, other] = [state, other].map(|totals| self.packing.get(totals, index));
            sum == other || test.is_safer(&sum, &other)
        })
    }
}
