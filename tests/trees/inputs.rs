//! Small seeded inputs, full of ties, for each generator.

use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::RangeInclusive;

#[derive(Debug)]
pub struct Case {
    seed: u64,
    /// They differ, so that equal joins lie in the same place.
    pub items: Vec<usize>,
    pub parents: Vec<Option<usize>>,
    pub labels: Vec<u8>,
    /// Each node's rules, as their children. Some nodes have none.
    grammar: Vec<Vec<Vec<usize>>>,
    pub limit: i32,
}

pub fn cases() -> impl Iterator<Item = Case> {
    (0..120).map(|seed| {
        let rng = &mut StdRng::seed_from_u64(seed);
        let mut vertices: Vec<usize> = (0..rng.random_range(0..=6)).collect();
        vertices.shuffle(rng);
        let mut parents = vec![None; vertices.len()];
        for (place, &vertex) in vertices.iter().enumerate().skip(1) {
            parents[vertex] = rng.random_bool(0.8).then(|| vertices[rng.random_range(0..place)]);
        }
        let labels = (0..[0, 1, 2, 2, 2, 3, 3][rng.random_range(0..7)]).collect();
        let grammar = std::iter::repeat_with(|| grammar(rng)).find(|grammar| trees(grammar) < 400.0).unwrap();
        Case {
            seed,
            items: (0..rng.random_range(0..=7)).collect(),
            parents,
            labels,
            grammar,
            limit: rng.random_range(-2..=7),
        }
    })
}

fn grammar(rng: &mut StdRng) -> Vec<Vec<Vec<usize>>> {
    let rule = |node: usize, rng: &mut StdRng| {
        let children = if node == 0 { 0 } else { rng.random_range(0..=4) };
        (0..children).map(|_| rng.random_range(0..node)).collect()
    };
    (0..4)
        .map(|node| (0..[0, 1, 1, 2, 2, 2, 3, 3][rng.random_range(0..8)]).map(|_| rule(node, rng)).collect())
        .collect()
}

fn trees(grammar: &[Vec<Vec<usize>>]) -> f64 {
    let mut counts: Vec<f64> = Vec::new();
    for rules in grammar {
        counts.push(rules.iter().map(|rule| rule.iter().map(|&child| counts[child]).product::<f64>()).sum());
    }
    counts[grammar.len() - 1]
}

impl Case {
    pub fn rules(&self, &node: &usize) -> Vec<((usize, usize), Vec<usize>)> {
        self.grammar[node]
            .iter()
            .enumerate()
            .map(|(rule, children)| ((node, rule), children.clone()))
            .collect()
    }

    /// An arbitrary function of an element. Each `salt` gives another.
    pub fn draw(&self, salt: u8, element: impl Hash, range: RangeInclusive<i32>) -> i32 {
        let mut hasher = DefaultHasher::new();
        (self.seed, salt, element).hash(&mut hasher);
        *range.start() + (hasher.finish() % range.count() as u64) as i32
    }
}

/// Runs `agree!` on each case and each generator. The stages are written in a row, innermost first.
macro_rules! for_each_generator {
    ($check:ident, |$case:ident| $($spec:tt)+) => {
        for $case in crate::inputs::cases() {
            with_trees!([bracketings(&$case.items)] [$check, $case,] $($spec)+);
            with_trees!([treeLabelling(&$case.parents, $case.labels.clone())] [$check, $case,] $($spec)+);
            with_trees!([derivations(3, |node| $case.rules(node))] [$check, $case,] $($spec)+);
        }
    };
}

/// Nests a row of stages round a generator.
macro_rules! with_trees {
    ([$($inner:tt)+] [$($head:tt)+]) => { agree!($($head)+ $($inner)+) };
    ([$($inner:tt)+] $head:tt $form:ident($($arguments:tt)+) $($rest:tt)*) => {
        with_trees!([$form($($arguments)+, $($inner)+)] $head $($rest)*)
    };
    ([$($inner:tt)+] $head:tt $form:ident() $($rest:tt)*) => {
        with_trees!([$form($($inner)+)] $head $($rest)*)
    };
}
