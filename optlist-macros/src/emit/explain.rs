//! `explain!`: the plan that `optimize!` emits, in words.

use crate::generators::Shape;
use crate::plan::{Keeps, Planned, Table, plan};
use crate::rewrite::Step;
use crate::rewrite::ir::{MaxIr, Order, Test};
use crate::rewrite::rules::Rule;
use crate::spec::{
    Invocation, Measure, Objective, Output, PromiseKind, Query, Spec, SumOverLists, Weighted, Weights,
};
use crate::verdicts::Verdict;
use proc_macro2::TokenStream;
use quote::ToTokens;

pub fn explain(invocation: &Invocation) -> TokenStream {
    let spec = &invocation.spec;
    let plan = plan(spec);
    let mut lines = vec!["derivation".to_owned()];
    lines.extend(plan.steps.iter().map(step));
    let mut source = spec.generator.name.to_string();
    for (number, planned) in (1..).zip(&plan.passes) {
        lines.extend(pass((number, &source), planned, spec));
        if !matches!(planned.pass.max_ir.order, Order::Bottleneck(_)) {
            source = format!("the winners of pass {number}");
        }
    }
    lines.push(format!("result: {}\n", result(spec)));
    lines.join("\n").into_token_stream()
}

fn step(Step { rule, subject }: &Step) -> String {
    let effect = match rule {
        Rule::Sum => "becomes a maxIR that compares the elements",
        Rule::MapSum => "becomes a maxIR that compares the mapped elements",
        Rule::AccumSum => "becomes a maxIR that compares lists with equal states",
        Rule::Always => "becomes a constraint that drops a list as soon as it fails",
        Rule::MergeConstraints => "merges with the constraint inside it",
        Rule::AbsorbConstraint => "takes the state of the constraint inside it into its key",
        Rule::FuseObjectives => "fuses with the maxIR inside it, and breaks its ties",
        Rule::Bottleneck => "becomes a maxIR that finds the bottleneck, and then a filter on each weight",
        Rule::Ratio => "becomes a maxIR of the sum of f - r * g, run again until r is the best ratio",
        Rule::Total => "becomes a maxIR that adds where it would compare",
        Rule::Generator => return format!("  rule 8: the maxIR moves into the recursion of {subject}"),
    };
    format!("  rule {}: {subject} {effect}", *rule as u8)
}

fn pass((number, source): (usize, &str), planned: &Planned<'_>, spec: &Spec) -> Vec<String> {
    let folds = if spec.left_to_right { "first to last" } else { "last to first" };
    let mut lines = vec![
        format!("pass {number} over {source}, folding from {folds}"),
        format!("  state: {}", state(&planned.pass.max_ir)),
        format!("  score: {}", score(&planned.pass.max_ir)),
    ];
    let bottlenecks = planned.pass.max_ir.carried.bottlenecks.iter();
    lines.extend(bottlenecks.map(|found| format!("  filter: no weight is worse than the score of {found}")));
    let tables = planned.tables.iter().map(|&table| format!("{}{}", name(table), conditions(table)));
    lines.push(match planned.is_walk() {
        true => "  table: none; the winners' graph is compared in slice order".to_owned(),
        false => format!("  table: {}", tables.collect::<Vec<_>>().join("\n         else ")),
    });
    if planned.ranks && matches!(spec.output, Output::Anytime { .. }) {
        lines.push(format!("  search: {}", search(planned, spec)));
    } else if planned.deepens {
        lines.push(
            "  search: the table, under a ceiling on the weights that rises until a list passes".to_owned(),
        );
    }
    lines.extend(
        planned.obstacles.iter().map(|(table, obstacle)| format!("  no {}: {obstacle}", name(*table))),
    );
    lines.extend(planned.verdicts.iter().map(verdict));
    for Test { filter, .. } in planned.pass.max_ir.tests.iter().filter(|test| test.monotone().is_some()) {
        let verdict = planned.against_dominance.as_ref().map_or_else(
            || "used, if its state is an integer".to_owned(),
            |obstacle| format!("left unused: {obstacle}"),
        );
        lines.push(format!(
            "  lessIsBetter is derived for {filter}, whose fold keeps order, and is {verdict}"
        ));
    }
    if planned.is_proved {
        lines.push(
            "  search: if the totals are too many for a row, ever wider beams in turns with the table"
                .to_owned(),
        );
    }
    if !planned.if_crowded.is_empty() {
        lines.push(
            "  if those winners are too many to store: fused into the pass before, by rule 7".to_owned(),
        );
    }
    if planned.keeps == Keeps::Relay {
        lines.push(
            "  winners: stored if they fit the memory limit; else found again beside the next pass"
                .to_owned(),
        );
    }
    lines
}

fn search(planned: &Planned<'_>, spec: &Spec) -> &'static str {
    match planned.pass.max_ir.order {
        Order::Bottleneck(_) if spec.generator.properties.shape == Shape::Cyclic => "the best walks first",
        Order::Bottleneck(_) => "ever wider beams, in turns with the table under a rising ceiling",
        _ if planned.is_placed => "ever wider beams, in turns with small changes to the best order",
        _ => "ever wider beams, in turns with the table",
    }
}

fn verdict(Verdict { promise, obstacle }: &Verdict<'_>) -> String {
    let effect = match promise.kind {
        PromiseKind::AtBest => "bounds what a list can still gain",
        PromiseKind::LessIsBetter => "drops a list that has a greater amount and a worse score than another",
        PromiseKind::LookAhead => "drops an order that can no longer place some item",
        PromiseKind::LongerFailsToo => "tries no block that holds one that failed",
        PromiseKind::CutCostsAtMost => "drops a cut that has fallen too far behind a later one",
        PromiseKind::Monge => "finds each best cut by a search, if the weights are finite",
    };
    match obstacle {
        Some(obstacle) => format!("  promise {} is left unused: {obstacle}", promise.name),
        None => format!("  promise {} is used: it {effect}", promise.name),
    }
}

fn state(max_ir: &MaxIr<'_>) -> String {
    let of_test = |test: &Test<'_>| match test.filter.keys {
        Some(_) => format!("the sums of {}", test.filter),
        None => format!("the {} of {}", if test.is_sum() { "sum" } else { "fold" }, test.filter),
    };
    let parts: Vec<String> = (max_ir.tests.iter().map(of_test))
        .chain(max_ir.stateful().map(|objective| format!("the state of {objective}")))
        .chain(max_ir.stateful_factors().map(|weighted| format!("the state of {weighted}")))
        .chain(max_ir.has_flag().then(|| "whether the list has a score, unless all that pass do".to_owned()))
        .collect();
    if parts.is_empty() { "none".to_owned() } else { parts.join("\n         and ") }
}

fn score(max_ir: &MaxIr<'_>) -> String {
    let describe = |objective: &&Objective| {
        let best = if objective.maximise { "greatest" } else { "least" };
        let order = match &objective.measure {
            Measure::Lexico => "list",
            Measure::Bottleneck if objective.maximise => "minimum",
            Measure::Bottleneck => "maximum",
            Measure::Sum | Measure::Ratio(_) => "sum",
        };
        match (&objective.weights, &objective.measure) {
            (Weights::Elements, _) => format!("the {best} {order} of the elements"),
            (Weights::Map(above), Measure::Ratio(below)) => {
                format!("the {best} sum of {above} over that of {below}")
            }
            (Weights::Map(weight), _) => format!("the {best} {order} of {weight}"),
            (Weights::Accum { step, .. }, _) => format!("the {best} {order} of the weights from {step}"),
        }
    };
    let parts: Vec<String> = max_ir.objectives().iter().map(describe).collect();
    match max_ir.order {
        Order::Total(SumOverLists { weighted: Some(Weighted { factor, .. }), .. }) => {
            format!("the sum, over the lists, of the product of the factors from {factor}")
        }
        Order::Total(_) => "the number of lists".to_owned(),
        _ if parts.is_empty() => "none, so every list that passes is kept".to_owned(),
        Order::Pareto(_) => parts.join("\n         against "),
        _ => parts.join("\n         then "),
    }
}

fn name(table: Table) -> &'static str {
    match table {
        Table::OneCell => "one cell",
        Table::Wavefront => "tiled table",
        Table::Frontier => "frontier",
        Table::Lagrangian(_) => "hashed table under a Lagrangian bound",
        Table::Refuting => "none",
        Table::Rows(_) => "vector row",
        Table::KBest => "hashed table and a k-best search",
        Table::Hashed => "hashed table",
        Table::Numbered => "numbered table",
        Table::TokenPassing => "hashed table of nodes and states, with no graph",
        Table::Thinned => "hashed table with dominance",
        Table::Promised => "hashed table under a cut-off",
        Table::Ranked => "ranked table",
    }
}

fn conditions(table: Table) -> &'static str {
    match table {
        Table::OneCell => ", if no node has two states",
        Table::Wavefront => ", if the states are few; a least sum of unsigned weights prunes it to a band",
        Table::Frontier => ", if the limited sum is an integer, rounding hides no tie, and the bound prunes",
        Table::Lagrangian(_) => ", if that prunes enough",
        Table::Refuting => ", if no list can meet some limit on a sum",
        Table::Rows(false) => ", if the live totals fill it",
        Table::Rows(true) => " of the sums for each of the other states, if the live totals fill it",
        Table::KBest => ", if every node's scores fit in memory",
        Table::Numbered => ", while there are at most 64 states in all",
        Table::Hashed | Table::TokenPassing => "",
        Table::Thinned => ", at as many nodes as repay it",
        Table::Promised => ", which a narrow beam finds first",
        Table::Ranked => ", which hashes each state and keeps several scores for it",
    }
}

fn result(spec: &Spec) -> String {
    match &spec.output {
        Output::Optima if spec.is_pareto() => "every list that nothing dominates".to_owned(),
        Output::Optima => "every list that is left".to_owned(),
        Output::Score => "the score alone; the last pass keeps no trace".to_owned(),
        Output::Anytime { .. } => "the best list found within the limits, and a bound".to_owned(),
        Output::Sum(sum) => match &sum.query {
            Query::Total => "the total; the last pass keeps no trace".to_owned(),
            Query::Marginals => "the mean count of each element, by a sweep back over the trace".to_owned(),
            Query::MarginalsBy { key } => {
                format!("the mean count of each {key}, by a sweep back over the trace")
            }
            Query::Samples { k, .. } => format!("{k} lists, each drawn by a walk back over the trace"),
        },
        Output::Top { k, .. } => format!("the best {k} lists"),
    }
}
