//! Finds the value of a bottleneck, by ordinary passes under a ceiling on the weights.
//!
//! A pass that finds a list under any ceiling has found the optimum. One that finds none proves that no list is
//! better than the least weight that it turned away. So iterative deepening, as in IDA*, raises the ceiling from
//! nothing, and visits few of the nodes of a graph that is found as lists reach it.

use crate::fault::{Fallible, Fault};
use crate::meter::Meter;
use crate::optima::dag::Dag;
use crate::weight::Weight;
use std::cell::{Cell, RefCell};
use std::cmp::Ordering;

/// Rather than raise the ceiling past more weights than this at once, it is taken away.
const LONGEST_STRIDE: usize = 1 << 12;
/// Under `anytime`, deepening gets so many units of work for each of a beam's.
const DEEPENING_SHARE: u64 = 2;

#[derive(Clone, Copy)]
enum Height<P> {
    Open,
    AtMost(P),
    Below(P),
}

/// The test of each weight `P`, which the search changes between passes. A worse weight is greater.
pub struct Ceiling<P> {
    height: Cell<Height<P>>,
    /// The least weights turned away, in ascending order, and how many are wanted.
    rejected: RefCell<Vec<P>>,
    stride: Cell<usize>,
    tests: Cell<u64>,
}

impl<P: Weight> Ceiling<P> {
    pub fn open() -> Self {
        Self {
            height: Cell::new(Height::Open),
            rejected: RefCell::default(),
            stride: Cell::new(0),
            tests: Cell::new(0),
        }
    }

    #[inline(always)]
    pub fn is_open(&self) -> bool {
        matches!(self.height.get(), Height::Open)
    }

    /// A NaN passes, for the objective to report.
    #[inline]
    pub fn admits(&self, weight: P) -> bool {
        self.tests.set(self.tests.get() + 1);
        match self.height.get() {
            Height::AtMost(most) if most < weight => {
                self.reject(weight);
                false
            }
            Height::Below(above) => weight.partial_cmp(&above).is_none_or(Ordering::is_lt),
            Height::AtMost(_) | Height::Open => true,
        }
    }

    #[inline(never)]
    fn reject(&self, weight: P) {
        let mut least = self.rejected.borrow_mut();
        if least.len() < self.stride.get() || least.last().is_some_and(|&last| weight < last) {
            let place = least.partition_point(|&known| known < weight);
            if least.get(place) != Some(&weight) {
                least.insert(place, weight);
                least.truncate(self.stride.get());
            }
        }
    }

    fn set(&self, height: Height<P>, stride: usize) {
        self.height.set(height);
        self.stride.set(stride);
        self.tests.set(0);
        self.rejected.borrow_mut().clear();
    }
}

/// A bottleneck, and a list that has it if one was wanted.
pub type Best<X, P> = Option<(P, Dag<X>)>;

/// The passes that a search may run. Each gives back all its memory but that of its list.
pub trait Passes<X, P> {
    fn exact(&mut self, meter: &mut Meter<'_>) -> Fallible<Best<X, P>>;
}

/// The same, for `anytime`.
pub trait Beams<X, P>: Passes<X, P> {
    /// Says too whether the beam dropped any list.
    fn beam(&mut self, width: usize, meter: &mut Meter<'_>) -> Fallible<(Best<X, P>, bool)>;

    fn as_number(&self, weight: P) -> Option<f64>;
}

pub struct Search<'c, X, P> {
    ceiling: &'c Ceiling<P>,
    deepens: bool,
    next: Height<P>,
    /// How many weights the next failure raises the ceiling by. It is tuned so that the work about doubles.
    stride: usize,
    last_tests: u64,
    /// No list is better than this.
    pub bound: Option<P>,
    pub best: Best<X, P>,
}

impl<'c, X, P: Weight> Search<'c, X, P> {
    pub fn new(ceiling: &'c Ceiling<P>, deepens: bool) -> Self {
        let next = if deepens { Height::AtMost(P::ZERO) } else { Height::Open };
        Self { ceiling, deepens, next, stride: 1, last_tests: 0, bound: None, best: None }
    }

    /// Returns once the best is proven. After a fault, it may be called again to go on.
    pub fn deepen(&mut self, passes: &mut dyn Passes<X, P>, meter: &mut Meter<'_>) -> Fallible {
        while !self.is_proven() {
            self.ceiling.set(self.next, self.stride);
            if let Some(found) = passes.exact(meter)? {
                self.keep(found, meter);
                break;
            }
            let rejected = self.ceiling.rejected.borrow();
            let Some((&least, &greatest)) = rejected.first().zip(rejected.last()) else { break };
            let tests = self.ceiling.tests.get();
            self.stride = match tests / std::mem::replace(&mut self.last_tests, tests).max(1) {
                ..2 => self.stride * 2,
                2..4 => self.stride,
                4.. => self.stride.div_ceil(2),
            };
            self.bound = Some(least);
            self.next = if self.stride > LONGEST_STRIDE { Height::Open } else { Height::AtMost(greatest) };
        }
        Ok(())
    }

    fn is_proven(&self) -> bool {
        self.best.as_ref().zip(self.bound).is_some_and(|((best, _), bound)| *best <= bound)
    }

    fn keep(&mut self, found: (P, Dag<X>), meter: &mut Meter<'_>) {
        if let Some((_, replaced)) = self.best.replace(found) {
            meter.release(replaced.bytes());
        }
    }

    /// Ever wider beams seek a list that betters the best so far, in turns with deepening. A limit is no error.
    pub fn anytime(&mut self, passes: &mut dyn Beams<X, P>, meter: &mut Meter<'_>) -> Fallible {
        meter.count_work();
        let outcome = match self.widen(passes, meter) {
            Err(Fault::Memory | Fault::TooLarge) if self.deepens => self.deepen(passes, meter),
            outcome => outcome,
        };
        match outcome {
            Ok(()) if meter.is_cut_short => {}
            Ok(()) => self.bound = self.best.as_ref().map(|&(best, _)| best),
            Err(fault) if fault.is_limit() => meter.is_cut_short = true,
            Err(fault) => return Err(fault),
        }
        self.announce(passes, meter);
        Ok(())
    }

    fn widen(&mut self, passes: &mut dyn Beams<X, P>, meter: &mut Meter<'_>) -> Fallible {
        let (mut width, mut has_tables) = (1_usize, true);
        loop {
            let (before, height) = (meter.work(), self.best.as_ref().map(|&(best, _)| Height::Below(best)));
            self.ceiling.set(height.unwrap_or(Height::Open), 0);
            let (found, has_dropped) = passes.beam(width, meter)?;
            found.into_iter().for_each(|found| self.keep(found, meter));
            if !has_dropped || self.is_proven() {
                return Ok(());
            }
            self.announce(passes, meter);
            let work = (meter.work() - before).saturating_mul(DEEPENING_SHARE);
            match has_tables.then(|| meter.with_work_limit(work, |meter| self.deepen(passes, meter))) {
                None | Some(Err(Fault::Spent)) => self.announce(passes, meter),
                Some(Err(Fault::Memory | Fault::TooLarge)) => has_tables = false,
                Some(outcome) => return outcome,
            }
            width = width.saturating_mul(2);
        }
    }

    fn announce(&self, passes: &dyn Beams<X, P>, meter: &mut Meter<'_>) {
        let [score, bound] = [self.best.as_ref().map(|&(best, _)| best), self.bound];
        meter.announce(
            score.and_then(|score| passes.as_number(score)),
            bound.and_then(|bound| passes.as_number(bound)),
        );
    }
}
