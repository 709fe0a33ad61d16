//! Chooses each pass's table from its shape. The runtime then checks that the data suits it.

use crate::rewrite::ir::{MaxIr, Order, Pass, Source};
use crate::rewrite::{self, Step};
use crate::spec::{Comparison, Output, Predicate, Spec};

pub struct Plan<'s> {
    pub steps: Vec<Step>,
    pub passes: Vec<Planned<'s>>,
}

pub struct Planned<'s> {
    pub pass: Pass<'s>,
    pub table: Table,
    /// The pass is `top`'s, so `table` serves a k of 1, and the ranked table any other.
    pub ranks: bool,
    pub keeps: Keeps,
    /// The runtime first tries the pass as a small state machine.
    pub may_be_small: bool,
    /// Each faster table, with what kept it out.
    pub obstacles: Vec<(Table, String)>,
}

/// What is needed from a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keeps {
    Lists,
    /// Only the next pass needs the winners, so they need not be stored.
    Relay,
    Score,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    OneCell,
    Tiled,
    Frontier,
    VectorRow,
    Indexed,
    Hashed,
    Ranked,
    /// A lexicographic pass walks the winners' graph, and needs no table.
    Walk,
}

pub fn plan(spec: &Spec) -> Plan<'_> {
    let derivation = rewrite::derive(spec);
    let count = derivation.passes.len();
    let passes = (1..).zip(derivation.passes).map(|(number, pass)| choose(pass, number == count, spec));
    let mut passes: Vec<Planned<'_>> = passes.collect();
    if matches!(spec.output, Output::Score) {
        // Slice order always leaves a list, so it cannot change a score. But it needs stored lists.
        let is_walk = |planned: &&mut Planned<'_>| planned.table == Table::Walk;
        let needed = passes.iter_mut().rev().skip_while(is_walk).take_while(|planned| !is_walk(planned));
        for (later, planned) in needed.enumerate() {
            planned.keeps = if later == 0 { Keeps::Score } else { Keeps::Relay };
        }
    }
    Plan { steps: derivation.steps, passes }
}

fn choose<'s>(pass: Pass<'s>, is_last: bool, spec: &Spec) -> Planned<'s> {
    let mut obstacles = Vec::new();
    let table = match pass.max_ir.order {
        Order::Lexico(_) => Table::Walk,
        Order::Pareto(_) => Table::Ranked,
        Order::Sums(_) if pass.max_ir.states() == 0 => {
            let is_grid = pass.source == Source::Generator && spec.generator.name == "alignments";
            if is_grid { Table::Tiled } else { Table::OneCell }
        }
        Order::Sums(_) if pass.source == Source::Winners => Table::Hashed,
        Order::Sums(_) => {
            let (max_ir, generator) = (&pass.max_ir, spec.generator.name.to_string());
            let against_row = against_row(max_ir, &generator);
            let fastest_first = [
                (Table::Frontier, against_row.clone().or_else(|| against_frontier(max_ir, &generator))),
                (Table::VectorRow, against_row),
                (Table::Indexed, against_indexed(max_ir)),
            ];
            let mut tables = fastest_first.into_iter();
            let first_clear = tables.find_map(|(table, obstacle)| {
                let clear = obstacle.is_none().then_some(table);
                obstacles.extend(obstacle.map(|obstacle| (table, obstacle)));
                clear
            });
            first_clear.unwrap_or(Table::Hashed)
        }
    };
    let is_chain =
        ["subsequences", "marking", "labelling", "choices"].iter().any(|name| spec.generator.name == name);
    let may_be_small =
        is_chain && pass.source == Source::Generator && matches!(table, Table::Indexed | Table::Hashed);
    let ranks = is_last && matches!(spec.output, Output::Top { .. });
    Planned { pass, table, ranks, keeps: Keeps::Lists, may_be_small, obstacles }
}

fn against_row(max_ir: &MaxIr<'_>, generator: &str) -> Option<String> {
    if let Some(objective) = max_ir.objectives().iter().find(|objective| objective.has_state()) {
        return Some(format!("the weights of {} depend on a state", objective.name));
    }
    if let Some(test) = max_ir.tests.iter().find(|test| !test.is_sum()) {
        return Some(format!("the fold `{}` is not sumOf, length or |x, r| r + E", test.filter.fold));
    }
    if let Some(test) = max_ir.tests.iter().find(|test| !test.is_interval()) {
        return Some(format!(
            "`{}` is not written as a range, or a section other than !=",
            test.filter.predicate.code()
        ));
    }
    (generator == "permutations").then(|| "permutations has a table for every subset".to_owned())
}

fn against_frontier(max_ir: &MaxIr<'_>, generator: &str) -> Option<String> {
    let [test] = &max_ir.tests[..] else { return Some("more than one sum has a limit".to_owned()) };
    if max_ir.objectives().is_empty() {
        return Some("no sum is maximised or minimised".to_owned());
    }
    if let Predicate::Section { comparison: Comparison::Equal, .. } = test.filter.predicate {
        return Some("under ==, no total dominates another".to_owned());
    }
    let is_binary = generator == "subsequences" || generator == "marking";
    (!is_binary).then(|| format!("its bound is for subsequences and marking, not {generator}"))
}

fn against_indexed(max_ir: &MaxIr<'_>) -> Option<String> {
    if max_ir.states() > 1 {
        return Some(format!("the state has {} parts, and an index needs one integer", max_ir.states()));
    }
    (max_ir.objectives().len() > 1).then(|| "the score is more than one sum".to_owned())
}
