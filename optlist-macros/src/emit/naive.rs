//! `naive!`: the spec as it was written, stage by stage, with no rule applied.

use super::chain::Chain;
use crate::spec::{Comparison, Filter, Fold, Invocation, Objective, Output, Predicate, Stage};
use proc_macro2::{Span, TokenStream};
use quote::quote;

pub fn naive(invocation: &Invocation) -> TokenStream {
    let spec = &invocation.spec;
    let direction = if spec.left_to_right { "LeftToRight" } else { "RightToLeft" };
    let mut chain = Chain::start(invocation, "naive", &["Folds", direction]);
    let (name, arguments) = (&spec.generator.name, &spec.generator.arguments);
    let any_length = (name == "partitions" && arguments.len() == 1).then(|| quote!(, ..));
    chain.call(&name.to_string(), name.span(), &[&quote!(#(#arguments),* #any_length)]);
    for (depth, stage) in spec.stages.iter().rev().enumerate().rev() {
        match stage {
            Stage::Filter(stage) => filter(&mut chain, stage),
            Stage::Pareto { objectives, .. } => {
                objectives.iter().for_each(|objective| rank(&mut chain, objective))
            }
            Stage::Objective(objective) => {
                rank(&mut chain, objective);
                if depth > 0 || !matches!(spec.output, Output::Top { .. }) {
                    chain.call("best", Span::call_site(), &[]);
                }
            }
        }
    }
    match (&spec.output, spec.is_pareto()) {
        (Output::Top { k, .. }, _) => chain.finish("top", &[k], spec),
        (Output::Score, is_pareto) => {
            chain.finish(if is_pareto { "front_score" } else { "score" }, &[], spec)
        }
        (Output::Optima, is_pareto) => chain.finish(if is_pareto { "front" } else { "optima" }, &[], spec),
    }
}

fn rank(chain: &mut Chain, objective: &Objective) {
    chain.objective(
        objective,
        &chain.path(&["Aim", if objective.maximise { "Max" } else { "Min" }], Span::call_site()),
    );
}

fn filter(chain: &mut Chain, filter: &Filter) {
    let span = filter.name.span();
    match &filter.fold {
        Fold::Length(name) => chain.call("length", name.span(), &[]),
        Fold::SumOf(name, addend) => chain.call("sum_of", name.span(), &[addend]),
        Fold::Step { step, start } => chain.call("fold", span, &[start, step]),
    }
    if filter.every_tail {
        chain.call("every_tail", span, &[]);
    }
    match &filter.predicate {
        Predicate::Section { comparison, operand, .. } => {
            let compare = match comparison {
                Comparison::Below => quote!(PartialOrd::lt),
                Comparison::AtMost => quote!(PartialOrd::le),
                Comparison::Above => quote!(PartialOrd::gt),
                Comparison::AtLeast => quote!(PartialOrd::ge),
                Comparison::Equal => quote!(PartialEq::eq),
                Comparison::Unequal => quote!(PartialEq::ne),
            };
            chain.call("section", span, &[&quote!(::core::cmp::#compare), operand]);
        }
        Predicate::Range(code) => chain.call("range", span, &[code]),
        Predicate::Named(code) => chain.call("named", span, &[code]),
        Predicate::Function(code) => chain.call("function", span, &[code]),
    }
}
