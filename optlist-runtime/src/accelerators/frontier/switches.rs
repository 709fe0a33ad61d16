//! A knapsack as a base list and switches that each change one choice in it.

use crate::fault::Fallible;
use crate::graph::chain::Options;
use std::cmp::Ordering;
use std::ops::{Add, Neg};

/// A pair of sums: `weight` has an upper limit, and `value` is maximised.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Load {
    pub weight: i64,
    pub value: i64,
}

impl Load {
    /// By value for each unit of weight. Both weights must be at least zero.
    #[inline]
    pub fn cmp_rate(self, other: Self) -> Ordering {
        let cross = |a: Self, b: Self| i128::from(a.value) * i128::from(b.weight);
        cross(self, other).cmp(&cross(other, self))
    }

    /// How much more this is worth than its weight at `rate`, times the rate's weight.
    #[inline(always)]
    pub fn surplus(self, rate: Self) -> i128 {
        i128::from(self.value) * i128::from(rate.weight) - i128::from(self.weight) * i128::from(rate.value)
    }
}

impl Add for Load {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { weight: self.weight + other.weight, value: self.value + other.value }
    }
}

impl Neg for Load {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self { weight: -self.weight, value: -self.value }
    }
}

/// One of the two edges of a layer of the generator: twice the layers before, plus 0 or 1.
pub type Choice = u32;

#[derive(Clone, Copy)]
pub struct Switch {
    /// The choice in the base list. The other is `base ^ 1`.
    pub base: Choice,
    /// What making the other choice adds; `None` if no optimum makes it.
    pub change: Option<Load>,
}

/// A generator with one layer for each switch, whose elements are the choices made.
pub struct Switches<'a> {
    pub switches: &'a [Switch],
    /// Whether to put the base choices in the lists too, or only the others.
    pub spell_base: bool,
}

impl Options for Switches<'_> {
    type Element = Choice;

    fn len(&self) -> usize {
        self.switches.len()
    }

    #[inline(always)]
    fn each(&self, index: usize, mut visit: impl FnMut(Option<Choice>) -> Fallible) -> Fallible {
        let Switch { base, change } = self.switches[index];
        visit(self.spell_base.then_some(base))?;
        if change.is_some() { visit(Some(base ^ 1)) } else { Ok(()) }
    }
}
