//! The intermediate form that the rules work on.

use super::sums;
use crate::spec::{Comparison, Every, Filter, Fold, Objective, Predicate, SumOverLists, Weighted};

pub enum Term<'s> {
    Constraint(Constraint<'s>),
    MaxIr(MaxIr<'s>),
}

/// `constraint` on the tuple of some folds, among the lists of admitted elements. Both are innermost first.
#[derive(Default)]
pub struct Constraint<'s> {
    pub everies: Vec<&'s Every>,
    pub tests: Vec<Test<'s>>,
    pub carried: Carried<'s>,
}

/// What a pass takes over from one that found a bottleneck. It lies inside the pass's own stages.
#[derive(Clone, Default)]
pub struct Carried<'s> {
    /// How many of the pass's first `everies`, and of its first `tests`.
    pub everies: usize,
    pub tests: usize,
    /// Each is now a filter on the weights.
    pub bottlenecks: Vec<&'s Objective>,
}

/// One fold of a `constraint`, with its predicate.
#[derive(Clone, Copy)]
pub struct Test<'s> {
    pub filter: &'s Filter,
    /// A tail is dropped as soon as it fails.
    pub drops_failures: bool,
}

/// Keeps the maximals under `order` among lists with equal keys; then filters by `tests`, and
/// maximises across keys. The key is the states of the tests and of the objectives.
pub struct MaxIr<'s> {
    pub everies: Vec<&'s Every>,
    pub tests: Vec<Test<'s>>,
    pub carried: Carried<'s>,
    pub order: Order<'s>,
}

pub enum Order<'s> {
    /// The first sum decides, and each later one breaks ties. With none, all lists tie.
    Sums(Vec<&'s Objective>),
    Pareto(Vec<&'s Objective>),
    Lexico(&'s Objective),
    /// By the worst weight. It finds the score, and leaves the lists to the next pass.
    Bottleneck(&'s Objective),
    /// By the sum of `f - r * g`, for one `r` after another.
    Ratio(&'s Objective),
    /// None: the weights of lists with equal keys are added.
    Total(&'s SumOverLists),
}

/// A `maxIR` run as the recursion of its source.
pub struct Pass<'s> {
    pub source: Source,
    pub max_ir: MaxIr<'s>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Generator,
    /// The graph of the lists that the pass before left.
    Winners,
}

impl Constraint<'_> {
    pub fn is_empty(&self) -> bool {
        self.everies.is_empty() && self.tests.is_empty() && self.carried.bottlenecks.is_empty()
    }
}

impl Test<'_> {
    pub fn is_sum(&self) -> bool {
        match &self.filter.fold {
            Fold::Step { step, .. } => sums::recognise(step).is_some(),
            Fold::Length(_) | Fold::SumOf(..) => true,
        }
    }

    pub fn is_interval(&self) -> bool {
        match self.filter.predicate {
            Predicate::Section { comparison, .. } => comparison != Comparison::Unequal,
            Predicate::Range(_) => true,
            Predicate::Named(_) | Predicate::Closure(_) => false,
        }
    }
}

impl<'s> MaxIr<'s> {
    pub fn new(Constraint { everies, tests, carried }: Constraint<'s>, order: Order<'s>) -> Self {
        Self { everies, tests, carried, order }
    }

    pub fn objectives(&self) -> &[&'s Objective] {
        match &self.order {
            Order::Sums(objectives) | Order::Pareto(objectives) => objectives,
            Order::Lexico(objective) | Order::Bottleneck(objective) | Order::Ratio(objective) => {
                std::slice::from_ref(objective)
            }
            Order::Total(_) => &[],
        }
    }

    /// How many states make up the key.
    pub fn states(&self) -> usize {
        self.tests.len() + self.stateful().count() + usize::from(self.stateful_factors().is_some())
    }

    pub fn stateful(&self) -> impl Iterator<Item = &'s Objective> {
        self.carried
            .bottlenecks
            .iter()
            .chain(self.objectives())
            .copied()
            .filter(|objective| objective.has_state())
    }

    pub fn stateful_factors(&self) -> Option<&'s Weighted> {
        let Order::Total(sum) = self.order else { return None };
        sum.weighted.as_ref().filter(|weighted| weighted.start.is_some())
    }

    /// Whether the key also says if a list has a bottleneck or a ratio at all. The runtime drops that if it can.
    pub fn has_flag(&self) -> bool {
        matches!(self.order, Order::Bottleneck(_) | Order::Ratio(_)) || !self.carried.bottlenecks.is_empty()
    }

    pub fn key_is_all_sums(&self) -> bool {
        self.states() == self.tests.len() && self.tests.iter().all(|test| test.is_sum() && test.is_interval())
    }
}
