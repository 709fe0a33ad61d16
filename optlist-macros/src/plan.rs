//! Names the methods that each pass's form allows, so that a spec compiles no others. The runtime's `strategy`
//! chooses among them, once it has the data.

use crate::generators::{Offers, Shape};
use crate::rewrite::ir::{MaxIr, Order, Pass, Source, Test};
use crate::rewrite::{self, Step};
use crate::spec::{Comparison, Generator, Output, Predicate, Promise, PromiseKind, Spec};
use crate::verdicts::{Verdict, against_dominance, verdicts};

pub struct Plan<'s> {
    pub steps: Vec<Step>,
    pub passes: Vec<Planned<'s>>,
}

pub struct Planned<'s> {
    pub pass: Pass<'s>,
    /// Fastest first. The last suits any data.
    pub tables: Vec<Table>,
    /// If the pass only breaks the ties of the one before: the tables for running both as one.
    pub if_crowded: Vec<Table>,
    /// The pass is `top`'s or `anytime`'s.
    pub ranks: bool,
    /// The pass is `top`'s, and may want more than one list.
    pub wants_losers: bool,
    /// The generator's orders are made one choice at a time, with the unplaced items in the state.
    pub is_placed: bool,
    /// The pass seeks a bottleneck under a ceiling that rises, which leaves most subsets unvisited.
    pub deepens: bool,
    pub keeps: Keeps,
    /// Each faster table, with what kept it out.
    pub obstacles: Vec<(Table, String)>,
    /// Why dominance is derived from no closure that keeps order.
    pub against_dominance: Option<String>,
    /// Beams take turns with the tables, where the totals are many.
    pub is_proved: bool,
    pub verdicts: Vec<Verdict<'s>>,
}

/// What is needed from a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keeps {
    Lists,
    /// Only the next pass needs the winners, so they need not be stored.
    Relay,
    Score,
}

/// Each is named as the runtime names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    OneCell,
    Numbered,
    Wavefront,
    Frontier,
    /// With whether the state has a key beside its totals.
    Lagrangian(bool),
    Refuting,
    Rows(bool),
    KBest,
    TokenPassing,
    Hashed,
    Thinned,
    Promised,
    Ranked,
}

impl Planned<'_> {
    /// A lexicographic pass walks the winners' graph, and needs no table.
    pub fn is_walk(&self) -> bool {
        self.tables.is_empty()
    }

    /// Whether every list that ties on the pass's first sum may matter.
    pub fn needs_ties(&self) -> bool {
        !self.ranks && self.keeps != Keeps::Score || self.pass.max_ir.objectives().len() > 1
    }

    pub fn uses(&self, promise: &Promise) -> bool {
        self.verdicts
            .iter()
            .any(|verdict| std::ptr::eq(verdict.promise, promise) && verdict.obstacle.is_none())
    }
}

pub fn plan(spec: &Spec) -> Plan<'_> {
    let derivation = rewrite::derive(spec);
    let count = derivation.passes.len();
    let passes = (1..).zip(derivation.passes).map(|(number, pass)| choose(pass, number == count, spec));
    let mut passes: Vec<Planned<'_>> = passes.collect();
    if matches!(spec.output, Output::Score) {
        // Slice order always leaves a list, so it cannot change a score. But it needs stored lists.
        let is_walk = |planned: &&mut Planned<'_>| planned.is_walk();
        let needed = passes.iter_mut().rev().skip_while(is_walk).take_while(|planned| !is_walk(planned));
        for (later, planned) in needed.enumerate() {
            // These sweep their source more than once, so it is stored; and a ratio's winners always are.
            let repeats = matches!(planned.pass.max_ir.order, Order::Bottleneck(_) | Order::Ratio(_));
            planned.keeps = match later {
                0 => Keeps::Score,
                _ if repeats => Keeps::Lists,
                _ => Keeps::Relay,
            };
            if repeats {
                break;
            }
        }
    }
    if let [first, second, ..] = &mut passes[..] {
        second.if_crowded = if_crowded(first, second, &spec.generator);
    }
    Plan { steps: derivation.steps, passes }
}

fn choose<'s>(pass: Pass<'s>, is_last: bool, spec: &Spec) -> Planned<'s> {
    let ranks = is_last && spec.output.ranking().is_some();
    let (max_ir, mut tables, mut obstacles) = (&pass.max_ir, Vec::new(), Vec::new());
    let generator = (pass.source == Source::Generator).then_some(&spec.generator);
    let verdicts = verdicts(&pass, ranks, spec);
    let wants_losers = ranks && spec.output.wants_losers();
    let against_dominance = against_dominance(&pass, ranks, spec);
    let is_derived = against_dominance.is_none() && max_ir.tests.iter().any(|test| test.monotone().is_some());
    let promised =
        || verdicts.iter().filter(|verdict| verdict.prunes_states()).map(|verdict| verdict.promise);
    let (is_promised, is_anytime) =
        (promised().next().is_some(), ranks && matches!(spec.output, Output::Anytime { .. }));
    let needs_cut_off = promised().any(|promise| promise.kind != PromiseKind::LessIsBetter);
    // A filter that has a promise may well rule out most subsets.
    let is_filter_promised = max_ir.tests.iter().any(|test| {
        promised().any(|promise| test.filter.promises.iter().any(|own| std::ptr::eq(own, promise)))
    });
    let is_orders = generator.is_some_and(|generator| generator.properties.offers == Offers::Orders);
    let is_bottleneck = matches!(max_ir.order, Order::Bottleneck(_));
    let is_placed = is_orders && (needs_cut_off || is_filter_promised || is_anytime && !is_bottleneck);
    let passes_tokens = generator.is_some_and(|generator| generator.properties.shape == Shape::Stepped)
        && !wants_losers
        && !is_promised
        && !is_derived;
    match max_ir.order {
        Order::Lexico(_) => {}
        Order::Pareto(_) => tables.push(Table::Ranked),
        Order::Total(_) => {
            match generator.filter(|_| max_ir.states() > 0).map(|generator| against_rows(max_ir, generator)) {
                Some(Some(obstacle)) => obstacles.push((Table::Rows(false), obstacle)),
                Some(None) => tables.push(Table::Rows(is_keyed(max_ir))),
                None => {}
            }
            tables.push(Table::Hashed);
        }
        _ if is_placed => tables.push(Table::Promised),
        Order::Sums(_) | Order::Bottleneck(_) | Order::Ratio(_) => {
            if generator.is_some_and(|generator| generator.properties.shape == Shape::Grid) {
                tables.push(Table::Wavefront);
            }
            // A subset often fixes the state, as it does the time that its jobs take.
            if max_ir.states() == 0 && !passes_tokens || is_orders {
                tables.push(Table::OneCell);
            }
            if let Some(generator) = generator.filter(|_| max_ir.states() > 0) {
                let is_keyed = is_keyed(max_ir);
                let against_rows = against_rows(max_ir, generator);
                match against_rows.clone().or_else(|| against_frontier(max_ir, generator)) {
                    Some(obstacle) => obstacles.push((Table::Frontier, obstacle)),
                    None => tables.push(Table::Frontier),
                }
                match against_rows {
                    Some(obstacle) => obstacles.push((Table::Rows(is_keyed), obstacle)),
                    None => {
                        tables.extend((generator.properties.shape != Shape::Grid).then_some(
                            if is_bottleneck { Table::Refuting } else { Table::Lagrangian(is_keyed) },
                        ));
                        tables.push(Table::Rows(is_keyed));
                    }
                }
            }
            let is_automaton = generator
                .is_some_and(|generator| matches!(generator.properties.shape, Shape::Binary | Shape::Linear))
                && max_ir.states() > 0
                && !max_ir.tests.iter().any(may_be_limit);
            tables.extend((is_automaton && !wants_losers).then_some(Table::Numbered));
            tables.extend((wants_losers && !is_promised).then_some(Table::KBest));
            tables.push(match () {
                () if needs_cut_off => Table::Promised,
                () if is_promised || is_derived => Table::Thinned,
                () if passes_tokens => Table::TokenPassing,
                () => Table::Hashed,
            });
        }
    }
    let wants_one =
        is_last && (matches!(spec.output, Output::Score) || ranks && !wants_losers && !is_anytime);
    Planned {
        deepens: is_bottleneck && is_orders && max_ir.objectives()[0].has_state(),
        is_proved: wants_one
            && matches!(max_ir.objectives(), [only] if only.is_sum())
            && matches!(tables.first(), Some(Table::Lagrangian(_))),
        against_dominance,
        pass,
        tables,
        if_crowded: Vec::new(),
        ranks,
        wants_losers,
        is_placed,
        keeps: Keeps::Lists,
        obstacles,
        verdicts,
    }
}

/// These run only when the winners are too many to store, so they are the fewest that serve.
fn if_crowded(first: &Planned<'_>, second: &Planned<'_>, generator: &Generator) -> Vec<Table> {
    let (inner, outer) = (&first.pass.max_ir, &second.pass.max_ir);
    let breaks_ties = matches!((&inner.order, &outer.order), (Order::Sums(inner), Order::Sums(outer))
        if !inner.is_empty() && outer.len() == 1);
    let is_bare = outer.tests.is_empty() && outer.everies.is_empty();
    if !breaks_ties
        || !is_bare
        || first.is_placed
        || first.keeps != Keeps::Lists
        || second.keeps != Keeps::Lists
    {
        return Vec::new();
    }
    match generator.properties.shape {
        Shape::Grid => vec![Table::Wavefront, Table::Hashed],
        Shape::Stepped => vec![Table::TokenPassing],
        _ => vec![Table::Hashed],
    }
}

/// Whether the state has a key beside its totals.
fn is_keyed(max_ir: &MaxIr<'_>) -> bool {
    max_ir.tests.iter().filter(|test| may_be_limit(test)).count() < max_ir.states()
}

/// A predicate that is only named may turn out to be a range.
fn may_be_limit(test: &Test<'_>) -> bool {
    test.is_sum() && (test.is_interval() || matches!(test.filter.predicate, Predicate::Named(_)))
}

fn against_rows(max_ir: &MaxIr<'_>, generator: &Generator) -> Option<String> {
    if !max_ir.tests.iter().any(may_be_limit) {
        return Some(match max_ir.tests.iter().find(|test| test.is_sum()).or(max_ir.tests.first()) {
            None => "no filter limits a sum".to_owned(),
            Some(test) if !test.is_sum() => {
                format!("the fold `{}` is not sumOf, length or |x, r| r + E", test.filter.fold)
            }
            Some(test) => format!(
                "`{}` is not written as a range, or a section other than !=",
                test.filter.predicate.code()
            ),
        });
    }
    (generator.properties.shape == Shape::Discovered)
        .then(|| format!("the nodes of {} are found only as lists reach them", generator.name))
}

fn against_frontier(max_ir: &MaxIr<'_>, generator: &Generator) -> Option<String> {
    if !max_ir.key_is_all_sums() {
        return Some("the state is not only sums under sections or ranges".to_owned());
    }
    let [test] = &max_ir.tests[..] else { return Some("more than one sum has a limit".to_owned()) };
    if test.filter.keys.is_some() {
        return Some("forEach limits a sum for each key".to_owned());
    }
    if max_ir.objectives().iter().all(|objective| objective.is_bottleneck()) {
        return Some("no sum is maximised or minimised".to_owned());
    }
    if let Predicate::Section { comparison: Comparison::Equal, .. } = test.filter.predicate {
        return Some("under ==, no total dominates another".to_owned());
    }
    (generator.properties.shape != Shape::Binary)
        .then(|| format!("{} is not one choice of two for each item", generator.name))
}
