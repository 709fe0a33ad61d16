//! `optimize!`: the plan, as calls that the compiler inlines into one loop for each pass.

use super::chain::Chain;
use crate::plan::{Keeps, Planned, plan};
use crate::rewrite::ir::Test;
use crate::spec::{Invocation, Objective, Output, Spec};
use proc_macro2::{Span, TokenStream};
use quote::quote;

pub fn optimize(invocation: &Invocation) -> TokenStream {
    let spec = &invocation.spec;
    let direction = if spec.left_to_right { "LeftToRight" } else { "RightToLeft" };
    let mut chain = Chain::start(invocation, "run", &[direction]);
    chain.generator(&spec.generator, true);
    let mut has_lists = false;
    for planned in &plan(spec).passes {
        if has_lists && !planned.is_walk() {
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
    let tables = planned.tables.iter().rev().map(|table| chain.path(&[&format!("{table:?}")], here));
    let Some(table) = tables.reduce(|rest, first| quote!((#first, #rest))) else { return };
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
