//! `optimize!`: the plan, as calls that the compiler inlines into one loop for each pass.

use super::chain::Chain;
use crate::plan::{Keeps, Planned, Table, plan};
use crate::rewrite::ir::Test;
use crate::spec::{Invocation, Objective, Output, Spec};
use proc_macro2::{Span, TokenStream};

pub fn optimize(invocation: &Invocation) -> TokenStream {
    let spec = &invocation.spec;
    let direction = if spec.left_to_right { "LeftToRight" } else { "RightToLeft" };
    let mut chain = Chain::start(invocation, "run", &[direction]);
    let copies_input = spec.generator.name == "permutations" || spec.generator.name == "alignments";
    chain.generator(&spec.generator, !copies_input);
    let mut has_lists = false;
    for planned in &plan(spec).passes {
        if has_lists && planned.table != Table::Walk {
            chain.call("again", Span::call_site(), &[]);
        }
        pass(&mut chain, planned, spec);
        has_lists = planned.keeps != Keeps::Relay;
    }
    let method = match (&spec.output, spec.is_pareto()) {
        (Output::Optima, false) => "optima",
        (Output::Optima, true) => "front",
        (Output::Score, false) => "score",
        (Output::Score, true) => "front_score",
        (Output::Top { .. }, _) => "top",
    };
    chain.finish(method, &[], spec)
}

fn pass(chain: &mut Chain, planned: &Planned<'_>, spec: &Spec) {
    let (here, max_ir) = (Span::call_site(), &planned.pass.max_ir);
    max_ir.tests.iter().for_each(|test| filter(chain, test));
    max_ir.objectives().iter().for_each(|objective| self::objective(chain, objective, spec));
    let table = match (planned.table, &spec.output) {
        (Table::Walk, _) => return,
        (Table::Ranked, Output::Score) => return chain.call("pareto_score_pass", here, &[]),
        (Table::Ranked, _) => return chain.call("pareto_pass", here, &[]),
        (Table::OneCell, _) => "OneCell",
        (Table::Tiled, _) => "Tiled",
        (Table::Frontier, _) => "Frontier",
        (Table::VectorRow, _) => "VectorRow",
        (Table::Indexed, _) => "Indexed",
        (Table::Hashed, _) => "General",
    };
    let table = chain.path(&[table], here);
    match (&spec.output, planned.keeps) {
        (Output::Top { name, k }, _) if planned.ranks => chain.call("top_pass", name.span(), &[k, &table]),
        (_, Keeps::Lists) => chain.call("pass", here, &[&table]),
        (_, Keeps::Relay) => chain.call("relay", here, &[&table]),
        (_, Keeps::Score) => chain.call("score_pass", here, &[&table]),
    }
}

fn filter(chain: &mut Chain, test: &Test<'_>) {
    chain.fold(test.filter);
    chain.test(&test.filter.predicate, test.drops_failures);
}

fn objective(chain: &mut Chain, objective: &Objective, spec: &Spec) {
    if objective.lexico {
        let sense = chain.path(&[if objective.maximise { "MAX" } else { "MIN" }], Span::call_site());
        return chain.objective(objective, Some(sense));
    }
    chain.objective(objective, None);
    chain.call(if objective.maximise { "maximise" } else { "minimise" }, objective.name.span(), &[]);
    chain.require_exact_ties(objective, spec);
}
