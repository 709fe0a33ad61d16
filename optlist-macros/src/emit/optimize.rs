//! `optimize!`: the plan, as calls that the compiler inlines into one loop for each pass.

use super::chain::{Chain, borrow};
use crate::plan::{Keeps, Planned, Table, plan};
use crate::spec::{Invocation, Objective, Output, Promise, PromiseKind, Spec};
use proc_macro2::{Span, TokenStream};
use quote::quote;

pub fn optimize(invocation: &Invocation) -> TokenStream {
    let spec = &invocation.spec;
    let direction = if spec.left_to_right { "LeftToRight" } else { "RightToLeft" };
    let mut chain = Chain::start(invocation, "run", &[direction]);
    chain.generator(&spec.generator, true);
    let (plan, mut has_lists) = (plan(spec), false);
    let mut passes = plan.passes.iter().peekable();
    while let Some(planned) = passes.next() {
        if has_lists && !planned.is_walk() {
            chain.call("again", Span::call_site(), &[]);
        }
        stages(&mut chain, planned, spec);
        match passes.next_if(|next| !next.if_crowded.is_empty()) {
            Some(tie_break) => break_ties(&mut chain, planned, tie_break, spec),
            None => end_pass(&mut chain, planned, spec),
        }
        has_lists = planned.keeps != Keeps::Relay;
    }
    let method = match (&spec.output, spec.is_pareto()) {
        (Output::Optima, false) => "optima",
        (Output::Optima, true) => "front",
        (Output::Score, false) => "score",
        (Output::Score, true) => "front_score",
        (Output::Top { .. }, _) => "top",
        (Output::Sum(_), _) => "total",
        (Output::Anytime { .. }, _) => "found",
    };
    chain.finish(method, &[], spec)
}

fn stages(chain: &mut Chain, planned: &Planned<'_>, spec: &Spec) {
    let max_ir = &planned.pass.max_ir;
    let narrows = |promise: &Promise| planned.uses(promise) && !planned.scans_blocks;
    max_ir.everies.iter().for_each(|every| chain.every(every, narrows));
    max_ir.tests.iter().for_each(|test| chain.filter(test.filter, test.drops_failures));
    max_ir.objectives().iter().for_each(|objective| self::objective(chain, objective, planned, spec));
}

/// The tables as nested pairs, each with those to try after it.
fn in_turn(chain: &Chain, tables: &[Table]) -> Option<TokenStream> {
    let path = |name: &str| chain.path(&[name], Span::call_site());
    let tables = tables.iter().rev().map(|&table| {
        let (path, is_keyed) = match table {
            Table::Lagrangian(is_keyed) => (path("Lagrangian"), is_keyed),
            Table::Rows(is_keyed) => (path("Rows"), is_keyed),
            _ => return path(&format!("{table:?}")),
        };
        quote!(#path::<#is_keyed>)
    });
    tables.reduce(|rest, first| quote!((#first, #rest)))
}

fn break_ties(chain: &mut Chain, inner: &Planned<'_>, outer: &Planned<'_>, spec: &Spec) {
    let objective = outer.pass.max_ir.objectives()[0];
    let [first, second, fused] =
        [&inner.tables, &outer.tables, &outer.if_crowded].map(|tables| in_turn(chain, tables));
    weights(chain, objective, outer);
    let method = if objective.maximise { "maximise_among_winners" } else { "minimise_among_winners" };
    chain.call(method, objective.name.span(), &[&quote!((#first, #second, #fused))]);
    chain.require_exact_ties(objective, spec);
}

fn end_pass(chain: &mut Chain, planned: &Planned<'_>, spec: &Spec) {
    let (here, Some(mut table)) = (Span::call_site(), in_turn(chain, &planned.tables)) else { return };
    if planned.ranks && matches!(spec.output, Output::Anytime { .. }) {
        let (anytime, exact) = (
            chain.path(&["Anytime"], here),
            if planned.is_placed { chain.path(&["LocalSearch"], here) } else { table },
        );
        table = quote!(#anytime(#exact));
    }
    if planned.is_placed {
        let placed = chain.path(&["Placed"], here);
        table = quote!(#placed(#table));
    }
    match (&spec.output, planned.keeps) {
        (Output::Top { name, k }, _) if planned.wants_losers => {
            chain.call("top_pass", name.span(), &[k, &table])
        }
        (Output::Top { name, .. }, _) if planned.ranks => chain.call("best_pass", name.span(), &[&table]),
        (Output::Anytime { name }, _) if planned.ranks => chain.call("anytime_pass", name.span(), &[&table]),
        (_, Keeps::Lists) => chain.call("pass", here, &[&table]),
        (_, Keeps::Relay) => chain.call("relay", here, &[&table]),
        (_, Keeps::Score) => chain.call("score_pass", here, &[&table]),
    }
}

fn objective(chain: &mut Chain, objective: &Objective, planned: &Planned<'_>, spec: &Spec) {
    if objective.is_lexico() {
        let sense = chain.path(&[if objective.maximise { "MAX" } else { "MIN" }], Span::call_site());
        return chain.objective(objective, Some(sense));
    }
    weights(chain, objective, planned);
    chain.call(if objective.maximise { "maximise" } else { "minimise" }, objective.name.span(), &[]);
    chain.require_exact_ties(objective, spec);
}

fn weights(chain: &mut Chain, objective: &Objective, planned: &Planned<'_>) {
    chain.objective(objective, None);
    objective.promises.iter().for_each(|promise| self::promise(chain, promise, objective, planned));
    if planned.scans_blocks && std::ptr::eq(objective, planned.pass.max_ir.objectives()[0]) {
        let aim = aim(chain, objective, planned);
        chain.call("by_scanning", objective.name.span(), &[&quote!((#aim))]);
    }
}

fn promise(chain: &mut Chain, promise: &Promise, objective: &Objective, planned: &Planned<'_>) {
    let (aim, span) = (aim(chain, objective, planned), promise.name.span());
    match (promise.kind, promise.argument.as_ref().map(borrow), planned.uses(promise)) {
        (PromiseKind::AtBest, ..) => chain.promise(promise),
        (_, Some(cost), true) => chain.call("by_cut_cost", span, &[&quote!((#aim, #cost))]),
        (_, Some(cost), false) => chain.call("unused_weight", span, &[&cost]),
        (_, None, true) => chain.call("by_monge", span, &[&quote!((#aim))]),
        (_, None, false) => {}
    }
}

/// Which cuts to keep: the objective's sense, then which of its ties.
fn aim(chain: &Chain, objective: &Objective, planned: &Planned<'_>) -> TokenStream {
    let sense = chain.path(&[if objective.maximise { "GREATEST" } else { "LEAST" }], Span::call_site());
    let ties = chain.path(&["Ties", if planned.needs_ties() { "All" } else { "One" }], Span::call_site());
    quote!(#sense, #ties)
}
