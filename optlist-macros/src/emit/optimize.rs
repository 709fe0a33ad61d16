//! `optimize!`: the plan, as calls that the compiler inlines into one loop for each pass.

use super::chain::{Chain, borrow};
use crate::generators::{Offers, Shape};
use crate::plan::{Keeps, Planned, Table, plan};
use crate::rewrite::ir::{Order, Source};
use crate::spec::{Invocation, Objective, Output, Promise, PromiseKind, Spec, Stage, SumOverLists};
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
        match (&planned.pass.max_ir.order, passes.next_if(|next| !next.if_crowded.is_empty())) {
            (Order::Total(sum), _) => return add_up(chain, sum, planned),
            (Order::Bottleneck(objective), _) => bottleneck(&mut chain, objective, planned, spec),
            (Order::Ratio(objective), _) => ratio(&mut chain, objective, planned, spec),
            (_, Some(tie_break)) => break_ties(&mut chain, planned, tie_break, spec),
            (_, None) => end_pass(&mut chain, planned, spec),
        }
        has_lists =
            planned.keeps != Keeps::Relay && !matches!(planned.pass.max_ir.order, Order::Bottleneck(_));
    }
    if let (Output::Score, Some(Stage::Objective(last))) = (&spec.output, spec.stages.last())
        && last.is_bottleneck()
    {
        chain.call("without_lists", Span::call_site(), &[]);
    }
    let method = match (&spec.output, spec.is_pareto()) {
        (Output::Optima | Output::Sum(_), false) => "optima",
        (Output::Optima | Output::Sum(_), true) => "front",
        (Output::Score, false) => "score",
        (Output::Score, true) => "front_score",
        (Output::Top { .. }, _) => "top",
        (Output::Anytime { .. }, _) => "found",
    };
    chain.finish(method, &[], spec)
}

fn stages(chain: &mut Chain, planned: &Planned<'_>, spec: &Spec) {
    let max_ir = &planned.pass.max_ir;
    max_ir.everies[max_ir.carried.everies..]
        .iter()
        .for_each(|every| chain.every(every, |promise| planned.uses(promise)));
    for test in &max_ir.tests[max_ir.carried.tests..] {
        chain.filter_by(
            test.filter,
            test.drops_failures,
            test.monotone().filter(|_| planned.against_dominance.is_none()),
        );
    }
    if !matches!(max_ir.order, Order::Bottleneck(_) | Order::Ratio(_)) {
        max_ir.objectives().iter().for_each(|objective| self::objective(chain, objective, planned, spec));
    }
}

fn add_up(chain: Chain, sum: &SumOverLists, planned: &Planned<'_>) -> TokenStream {
    let (tables, has_rows) =
        (chain.path(&["Sums"], Span::call_site()), matches!(planned.tables[0], Table::Rows(_)));
    chain.add_up(sum, Some(quote!(#tables::<#has_rows>)))
}

fn bottleneck(chain: &mut Chain, objective: &Objective, planned: &Planned<'_>, spec: &Spec) {
    let (sense, tables, deepens) = (sense(chain, objective), exact_tables(chain, planned), planned.deepens);
    chain.objective(objective, None);
    if !planned.ranks {
        return chain.call("bottleneck", objective.name.span(), &[&quote!((#sense, #tables, #deepens))]);
    }
    let properties = Some(spec.generator.properties).filter(|_| planned.pass.source == Source::Generator);
    let [narrow, placed] = ["Narrow", "Placed"].map(|name| chain.path(&[name], Span::call_site()));
    let beam = match properties.map(|properties| (properties.shape, properties.offers)) {
        Some((Shape::Cyclic, _)) => quote!(::core::option::Option::None::<fn(#narrow) -> #narrow>),
        Some((_, Offers::Orders)) => quote!(::core::option::Option::Some(#placed)),
        _ => quote!(::core::option::Option::Some(::core::convert::identity)),
    };
    chain.call("anytime_bottleneck", objective.name.span(), &[&quote!((#sense, #tables, #beam))]);
}

fn ratio(chain: &mut Chain, objective: &Objective, planned: &Planned<'_>, spec: &Spec) {
    let (sense, tables, keeps_lists) =
        (sense(chain, objective), exact_tables(chain, planned), planned.keeps != Keeps::Score);
    chain.objective(objective, None);
    chain.require_exact_ties(objective, spec);
    chain.call("ratio_pass", objective.name.span(), &[&quote!((#sense, #tables, #keeps_lists))]);
}

fn exact_tables(chain: &Chain, planned: &Planned<'_>) -> Option<TokenStream> {
    let (tables, placed) = (in_turn(chain, &planned.tables)?, chain.path(&["Placed"], Span::call_site()));
    Some(if planned.is_placed { quote!(#placed(#tables)) } else { tables })
}

fn sense(chain: &Chain, objective: &Objective) -> TokenStream {
    chain.path(&[if objective.maximise { "GREATEST" } else { "LEAST" }], Span::call_site())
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
    if planned.is_proved {
        let proving = chain.path(&["Proving"], here);
        table = quote!(#proving(#table));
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
}

fn promise(chain: &mut Chain, promise: &Promise, objective: &Objective, planned: &Planned<'_>) {
    let (aim, span) = (aim(chain, objective, planned), promise.name.span());
    match (promise.kind, promise.argument.as_ref().map(borrow), planned.uses(promise)) {
        (PromiseKind::AtBest | PromiseKind::LessIsBetter, ..) => chain.promise(promise),
        (_, Some(cost), true) => chain.call("by_cut_cost", span, &[&quote!((#aim, #cost))]),
        (_, Some(cost), false) => chain.call("unused_weight", span, &[&cost]),
        (_, None, true) => chain.call("by_monge", span, &[&quote!((#aim))]),
        (_, None, false) => {}
    }
}

/// Which cuts to keep: the objective's sense, then which of its ties.
fn aim(chain: &Chain, objective: &Objective, planned: &Planned<'_>) -> TokenStream {
    let sense = sense(chain, objective);
    let ties = chain.path(&["Ties", if planned.needs_ties() { "All" } else { "One" }], Span::call_site());
    quote!(#sense, #ties)
}
