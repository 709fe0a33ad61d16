//! What the edges in one position have done so far. Where a state went before, it mostly goes again.

use crate::error::Fallible;
use crate::meter::Meter;
use std::ops::Range;

/// A table with no more states than this steps them one by one.
pub const FEW: usize = 16;
/// Edges this many positions apart share a habit.
const MOST_HABITS: usize = 1024;
const GUESSES: usize = 256;

pub struct Habit {
    /// Where each state last went, by the low bits of its number.
    guesses: [u32; GUESSES],
    /// The least and the greatest number reached, and distance moved.
    targets: (i32, i32),
    distances: (i32, i32),
    /// Whether the last crossing moved all states by one distance.
    pub is_one_shift: bool,
}

impl Habit {
    const NONE: Self = Self {
        guesses: [u32::MAX; GUESSES],
        targets: (i32::MAX, i32::MIN),
        distances: (i32::MAX, i32::MIN),
        is_one_shift: false,
    };

    #[inline(always)]
    pub fn guess(&self, from: usize) -> usize {
        self.guesses[from % GUESSES] as usize
    }

    #[inline(always)]
    pub fn note(&mut self, from: usize, to: usize) {
        self.guesses[from % GUESSES] = to as u32;
        self.widen(from, to);
    }

    /// Every move must be covered: by a guess, or by lying between two that were given here.
    #[inline(always)]
    pub fn widen(&mut self, from: usize, to: usize) {
        let widen = |(least, most): (i32, i32), value: i32| (least.min(value), most.max(value));
        self.targets = widen(self.targets, to as i32);
        self.distances = widen(self.distances, to as i32 - from as i32);
    }

    /// The numbers that may have gone to `to`.
    #[inline(always)]
    pub fn sources(&self, to: usize) -> Range<usize> {
        if !(self.targets.0..=self.targets.1).contains(&(to as i32)) {
            return 0..0;
        }
        let back = |distance: i32| to.saturating_add_signed(-(distance as isize));
        back(self.distances.1)..back(self.distances.0) + 1
    }
}

#[derive(Default)]
pub struct Habits(Vec<Habit>);

impl Habits {
    #[inline(always)]
    pub fn of(&mut self, edge: usize, meter: &mut Meter<'_>) -> Fallible<&mut Habit> {
        if edge % MOST_HABITS >= self.0.len() {
            self.grow(edge % MOST_HABITS, meter)?;
        }
        Ok(&mut self.0[edge % MOST_HABITS])
    }

    #[cold]
    fn grow(&mut self, last: usize, meter: &mut Meter<'_>) -> Fallible {
        (self.0.len()..=last).try_for_each(|_| meter.push(&mut self.0, Habit::NONE))
    }

    #[inline(always)]
    pub fn sources(&self, edge: usize, to: usize) -> Range<usize> {
        self.0.get(edge % MOST_HABITS).map_or(0..0, |habit| habit.sources(to))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}
