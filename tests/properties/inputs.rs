//! Random inputs, and functions that take the elements of any generator.

use optlist::{Block, Builder, Edit, Left, Mark, Right, Set};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use std::ops::RangeInclusive;

pub fn seeds(count: u64) -> impl Iterator<Item = StdRng> {
    (0..count).map(StdRng::seed_from_u64)
}

pub fn numbers(rng: &mut StdRng, longest: usize, values: RangeInclusive<i64>) -> Vec<i64> {
    (0..rng.random_range(0..=longest)).map(|_| rng.random_range(values.clone())).collect()
}

pub fn small_numbers(rng: &mut StdRng, longest: usize) -> Vec<i64> {
    let least = rng.random_range(-3..=0);
    let most = least + rng.random_range(0..=5);
    numbers(rng, longest, least..=most)
}

/// Each is an element to put in front of an earlier set, or two earlier sets to unite.
pub type Recipes = Vec<(Option<i64>, usize, usize)>;

pub fn recipes(rng: &mut StdRng) -> Recipes {
    let recipe = |made: usize| {
        let element = rng.random_bool(0.5).then(|| rng.random_range(-2..=2));
        (element, rng.random_range(made.saturating_sub(3)..made), rng.random_range(0..made))
    };
    (2..12).map(recipe).collect()
}

pub fn build(g: &Builder<i64>, recipes: &Recipes) -> Set {
    let mut sets = vec![g.empty(), g.nil()];
    for &(element, near, any) in recipes {
        sets.push(element.map_or_else(|| g.union(sets[near], sets[any]), |x| g.extend(x, sets[near])));
    }
    sets[sets.len() - 1]
}

pub trait Valued: Copy {
    fn value(self) -> i64;
}

impl Valued for i64 {
    fn value(self) -> i64 {
        self
    }
}

impl Valued for &i64 {
    fn value(self) -> i64 {
        *self
    }
}

impl Valued for Mark<&i64> {
    fn value(self) -> i64 {
        match self {
            Left(x) => *x,
            Right(x) => x % 2,
        }
    }
}

impl Valued for (&i64, i64) {
    fn value(self) -> i64 {
        self.0 * self.1 % 4
    }
}

impl Valued for Block<'_, i64> {
    fn value(self) -> i64 {
        self[0] - self[self.len() - 1] + (self.range().end % 2) as i64
    }
}

impl Valued for Edit<&i64> {
    fn value(self) -> i64 {
        match self {
            Edit::Pair(x, y) => i64::from(x == y),
            Edit::Delete(x) => *x,
            Edit::Insert(y) => -y % 2,
        }
    }
}

pub fn value(x: impl Valued) -> i64 {
    x.value()
}

/// Never negative.
pub fn size(x: impl Valued) -> i64 {
    x.value().abs()
}

pub fn parity(x: impl Valued) -> i64 {
    x.value().rem_euclid(2)
}

/// Depends on the order, and comes back into any range it leaves.
pub fn churn(x: impl Valued, state: i64) -> i64 {
    (state * 2 + x.value()).rem_euclid(5) - 1
}

/// The weight depends on the element before.
pub fn rise(previous: i64, x: impl Valued) -> (i64, i64) {
    (x.value(), (x.value() - previous).clamp(-1, 2))
}
