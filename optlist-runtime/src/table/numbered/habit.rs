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
    /// Among few states, a bit for each number that has gone to each.
    comes_from: [u16; FEW],
    pub pattern: Pattern,
    /// Counts the shifts in a row that were too short, or uneven, to check apart. It wraps round, to try again.
    pub short_shifts: u8,
}

/// What the last crossing was mostly made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pattern {
    /// All states moved by one distance.
    OneShift,
    /// Long runs of states went to one target each.
    Gathers,
    Other,
}

impl Habit {
    const NONE: Self = Self {
        guesses: [u32::MAX; GUESSES],
        targets: (i32::MAX, i32::MIN),
        distances: (i32::MAX, i32::MIN),
        comes_from: [0; FEW],
        pattern: Pattern::Other,
        short_shifts: 0,
    };

    #[inline]
    pub fn guess(&self, from: usize) -> usize {
        self.guesses[from % GUESSES] as usize
    }

    #[inline]
    pub fn note(&mut self, from: usize, to: usize) {
        self.guesses[from % GUESSES] = to as u32;
        self.comes_from[to % FEW] |= 1 << (from % FEW);
        self.widen(from, to);
    }

    /// Every move must be covered: by a guess, or by lying between two that were given here.
    #[inline]
    pub fn widen(&mut self, from: usize, to: usize) {
        let widen = |(least, most): (i32, i32), value: i32| (least.min(value), most.max(value));
        self.targets = widen(self.targets, to as i32);
        self.distances = widen(self.distances, to as i32 - from as i32);
    }

    /// The target of all moves so far, if they have had only one.
    #[inline]
    pub fn only_target(&self) -> Option<usize> {
        (self.targets.0 == self.targets.1).then_some(self.targets.0 as usize)
    }

    /// Covers the moves to that target from the numbers between these.
    #[inline]
    pub fn widen_to_only_target(&mut self, first: usize, last: usize) {
        self.comes_from[self.targets.0 as usize % FEW] = u16::MAX;
        self.distances = (
            self.distances.0.min(self.targets.0 - last as i32),
            self.distances.1.max(self.targets.0 - first as i32),
        );
    }

    /// The numbers that may have gone to `to`.
    #[inline]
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
    #[inline]
    pub fn of(&mut self, edge: usize, meter: &mut Meter<'_>) -> Fallible<&mut Habit> {
        if edge % MOST_HABITS >= self.0.len() {
            self.grow(edge % MOST_HABITS, meter)?;
        }
        Ok(&mut self.0[edge % MOST_HABITS])
    }

    #[inline]
    pub fn known(&mut self) -> &mut [Habit] {
        &mut self.0
    }

    #[cold]
    fn grow(&mut self, last: usize, meter: &mut Meter<'_>) -> Fallible {
        (self.0.len()..=last).try_for_each(|_| meter.push(&mut self.0, Habit::NONE))
    }

    #[inline]
    pub fn sources(&self, edge: usize, to: usize) -> Range<usize> {
        self.0.get(edge % MOST_HABITS).map_or(0..0, |habit| habit.sources(to))
    }

    /// The edge and the number that lead to `to`, if no others ever have.
    pub fn only_way(&self, to: usize) -> Option<(u8, u8)> {
        let mut edges =
            self.0.iter().map(|habit| habit.comes_from[to]).enumerate().filter(|&(_, sources)| sources != 0);
        let (edge, sources) = edges.next().filter(|way| way.1.is_power_of_two() && edges.next().is_none())?;
        Some((edge.try_into().ok().filter(|_| self.0.len() < MOST_HABITS)?, sources.trailing_zeros() as u8))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}
