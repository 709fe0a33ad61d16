//! The rules of Morihata's "Solving Maximum Weighted-sum Problems for Free" (METR 2009-20), and three more.

use super::ir::{Carried, Constraint, MaxIr, Order, Pass, Source, Test};
use crate::spec::{Every, Filter, Measure, Objective, SumOverLists, Weights};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Sum = 1,
    MapSum,
    AccumSum,
    Always,
    MergeConstraints,
    AbsorbConstraint,
    FuseObjectives,
    Generator,
    Bottleneck,
    Ratio,
    Total,
}

/// Rule 1: `maxBySum = maxIR (+) ≤`. Adding one element to two sums keeps their order.
pub fn sum(objective: &Objective) -> Option<MaxIr<'_>> {
    matches!(objective.weights, Weights::Elements).then(|| ordered_by(objective))
}

/// Rule 2: `maxByMapSum f = maxIR (λx r. f x + r) ≤`.
pub fn map_sum(objective: &Objective) -> Option<MaxIr<'_>> {
    matches!(objective.weights, Weights::Map(_)).then(|| ordered_by(objective))
}

/// Rule 3: `maxByAccumSum f e` folds (state, sum). Only lists with equal states gain equal weights,
/// so the state is a key, and states are compared only at the finish.
pub fn accum_sum(objective: &Objective) -> MaxIr<'_> {
    ordered_by(objective)
}

/// Rules 1 to 3 hold for the `min` twins, and with slice order in place of sums.
fn ordered_by(objective: &Objective) -> MaxIr<'_> {
    let order = if objective.is_lexico() { Order::Lexico(objective) } else { Order::Sums(vec![objective]) };
    MaxIr::new(Constraint::default(), order)
}

pub fn constraint(filter: &Filter) -> Constraint<'_> {
    Constraint { tests: vec![Test { filter, drops_failures: false }], ..Constraint::default() }
}

/// Rule 4: `always p f e = constraint p f e ∘ maxIR`, where the `maxIR` drops a tail as soon as `p`
/// fails. Dropping it is what remembers the failure when the fold comes back into range.
pub fn always(filter: &Filter) -> Constraint<'_> {
    Constraint { tests: vec![Test { filter, drops_failures: true }], ..Constraint::default() }
}

/// `every p = always id (λx _. p x) true`, by rule 4. Each tail that is kept has the state `true`, so
/// none is needed.
pub fn every(every: &Every) -> Constraint<'_> {
    Constraint { everies: vec![every], ..Constraint::default() }
}

/// Rule 5: `constraint ∘ constraint` is one `constraint` on the pair of folds.
pub fn merge_constraints<'s>(mut inner: Constraint<'s>, outer: Constraint<'s>) -> Constraint<'s> {
    inner.everies.extend(outer.everies);
    inner.tests.extend(outer.tests);
    inner
}

/// Rule 6: `maxIR ∘ constraint`. Lists with equal filter state share a fate, so the state joins the key.
pub fn absorb_constraint<'s>(
    inner: Constraint<'s>,
    MaxIr { everies, tests, carried, order }: MaxIr<'s>,
) -> MaxIr<'s> {
    MaxIr::new(merge_constraints(inner, Constraint { everies, tests, carried }), order)
}

/// Rule 7: `maxIR ∘ maxIR` is one fold of both; the inner order decides, and the outer breaks ties.
pub fn fuse_objectives<'s>(inner: MaxIr<'s>, outer: &MaxIr<'s>) -> MaxIr<'s> {
    let order = Order::Sums([inner.objectives(), outer.objectives()].concat());
    MaxIr { order, ..inner }
}

/// Rule 7 pays only when it adds no state and costs no fast table. Otherwise a second pass, over
/// the winners alone, is cheaper, unless the point is to keep no lists, or the winners may be endless.
pub fn fusion_pays(inner: &MaxIr<'_>, outer: &MaxIr<'_>, keeps_lists: bool, has_cycles: bool) -> bool {
    let both_sums = matches!((&inner.order, &outer.order), (Order::Sums(_), Order::Sums(_)));
    let is_cheap = outer.states() == 0 && (inner.states() == 0 || !keeps_lists && !inner.key_is_all_sums());
    both_sums && (is_cheap || has_cycles)
}

/// Rule 8: `maxIR ∘ generator` is the generator's own recursion over tables of maximals: a union
/// merges two, and an extension steps one. The winners of a pass are a generator too.
pub fn generator<'s>(max_ir: MaxIr<'s>, earlier: &[Pass<'s>]) -> Pass<'s> {
    Pass {
        source: if last_with_winners(earlier).is_none() { Source::Generator } else { Source::Winners },
        max_ir,
    }
}

/// The number of the last pass that leaves lists, as one that finds a bottleneck does not.
pub fn last_with_winners(passes: &[Pass<'_>]) -> Option<usize> {
    passes.iter().rposition(|pass| !matches!(pass.max_ir.order, Order::Bottleneck(_))).map(|index| index + 1)
}

/// Rule 9: `minByMapMax f = every (λx. f x ≤ t)`, where `t` is the score of `maxIR (λx r. max (f x) r) ≥` over the
/// lists that are not empty. `max` keeps order but merges gaps, so that `maxIR` has the right score and too few lists.
pub fn bottleneck(objective: &Objective) -> Option<MaxIr<'_>> {
    matches!(objective.measure, Measure::Bottleneck)
        .then(|| MaxIr::new(Constraint::default(), Order::Bottleneck(objective)))
}

/// The other half of rule 9: the filter, round those that were inside the bottleneck. As `t` is now fixed, the
/// stages outside may fuse with it.
pub fn within_bottleneck<'s>(found: &MaxIr<'s>) -> Option<Constraint<'s>> {
    let Order::Bottleneck(objective) = found.order else { return None };
    let (everies, tests) = (found.everies.clone(), found.tests.clone());
    let bottlenecks = [&found.carried.bottlenecks[..], &[objective]].concat();
    Some(Constraint {
        carried: Carried { everies: everies.len(), tests: tests.len(), bottlenecks },
        everies,
        tests,
    })
}

/// Rule 10, Dinkelbach's: `maxByRatio f g = maxByMapSum (λx. f x − r · g x)` over the lists whose `g` adds up to
/// more than 0, where `r` is the one number at which that maximum is 0.
pub fn ratio(objective: &Objective) -> Option<MaxIr<'_>> {
    matches!(objective.measure, Measure::Ratio(_))
        .then(|| MaxIr::new(Constraint::default(), Order::Ratio(objective)))
}

/// Rule 11: `total ∘ weighted f` is a `maxIR` with + in place of max. A product distributes over a sum, so lists
/// with equal keys may be added up before they grow.
pub fn total<'s>(inner: Constraint<'s>, sum: &'s SumOverLists) -> MaxIr<'s> {
    MaxIr::new(inner, Order::Total(sum))
}
