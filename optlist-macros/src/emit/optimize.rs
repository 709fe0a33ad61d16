//! `optimize!`: the plan, as calls that the compiler inlines into one loop for each pass.

use super::chain::{Chain, generated};
use crate::plan::{Planned, Table, plan};
use crate::rewrite::ir::{Source, Test};
use crate::spec::{Code, Comparison, Fold, Generator, Invocation, Objective, Output, Predicate, Spec, Stage};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

pub fn optimize(invocation: &Invocation) -> TokenStream {
    let spec = &invocation.spec;
    let direction = if spec.left_to_right { "LeftToRight" } else { "RightToLeft" };
    let mut chain = Chain::start(invocation, "run", &[direction]);
    generator(&mut chain, &spec.generator);
    let passes = plan(spec).passes;
    for (number, planned) in (1..).zip(&passes) {
        let keeps_lists = number < passes.len() || !matches!(spec.output, Output::Score);
        pass(&mut chain, planned, keeps_lists, spec);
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

fn generator(chain: &mut Chain, Generator { name, arguments }: &Generator) {
    let mut emitted: Vec<TokenStream> = arguments.iter().map(Code::to_token_stream).collect();
    match name.to_string().as_str() {
        "inits" | "tails" | "segs" | "subsequences" | "marking" | "labelling" => {
            let input = chain.wrap("input", &arguments[0], &arguments[0]);
            emitted[0] = quote_spanned!(generated(arguments[0].ends().1)=> #input.source());
        }
        "partitions" if arguments.len() == 1 => emitted.push(quote!(..)),
        _ => {}
    }
    chain.call(&name.to_string(), name.span(), &[&quote!(#(#emitted),*)]);
}

fn pass(chain: &mut Chain, planned: &Planned<'_>, keeps_lists: bool, spec: &Spec) {
    let (here, max_ir) = (Span::call_site(), &planned.pass.max_ir);
    if planned.pass.source == Source::Winners && planned.table != Table::Walk {
        chain.call("again", here, &[]);
    }
    max_ir.tests.iter().for_each(|test| filter(chain, test));
    max_ir.objectives().iter().for_each(|objective| self::objective(chain, objective, spec));
    let table = match (planned.table, &spec.output) {
        (Table::Walk, _) => return,
        (Table::Ranked, Output::Top { k, .. }) => return chain.call("top_pass", here, &[k]),
        (Table::Ranked, Output::Score) => return chain.call("pareto_score_pass", here, &[]),
        (Table::Ranked, Output::Optima) => return chain.call("pareto_pass", here, &[]),
        (Table::OneCell, _) => "OneCell",
        (Table::Frontier, _) => "Frontier",
        (Table::VectorRow, _) => "VectorRow",
        (Table::Indexed, _) => "Indexed",
        (Table::Hashed, _) => "General",
    };
    chain.call(if keeps_lists { "pass" } else { "score_pass" }, here, &[&chain.path(&[table], here)]);
}

fn filter(chain: &mut Chain, test: &Test<'_>) {
    let span = test.filter.name.span();
    match (&test.filter.fold, &test.addition) {
        (Fold::Length(name), _) => chain.call("length", name.span(), &[]),
        (Fold::SumOf(name, addend), _) => chain.call("sum_of", name.span(), &[addend]),
        (Fold::Step { start, .. }, Some(sum)) => chain.call("adding", span, &[start, &sum.addend, &sum.plus]),
        (Fold::Step { step, start }, None) => chain.call("fold", span, &[start, step]),
    }
    let method = if test.drops_failures { "always" } else { "constraint" };
    match &test.filter.predicate {
        Predicate::Section { comparison, operand, whole } => {
            chain.call(method, span, &[&chain.wrap(section(*comparison), operand, whole)]);
        }
        Predicate::Range(code) | Predicate::Named(code) => chain.call(method, span, &[code]),
        Predicate::Function(code) => chain.call(&format!("{method}_fn"), span, &[code]),
    }
}

fn section(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Below => "Below",
        Comparison::AtMost => "AtMost",
        Comparison::Above => "Above",
        Comparison::AtLeast => "AtLeast",
        Comparison::Equal => "Equal",
        Comparison::Unequal => "Unequal",
    }
}

fn objective(chain: &mut Chain, objective: &Objective, spec: &Spec) {
    chain.objective(
        objective,
        &chain.path(&[if objective.maximise { "MAX" } else { "MIN" }], Span::call_site()),
    );
    // Only the type checker knows whether the sum is a float, whose ties no stage may rely on.
    let is_this = |stage: &Stage| matches!(stage, Stage::Objective(other) if std::ptr::eq(other, objective));
    if let Some([_, outside]) = spec.stages.windows(2).find(|pair| is_this(&pair[0]))
        && !objective.lexico
    {
        chain.call("exact", outside.name().span(), &[]);
    }
}
