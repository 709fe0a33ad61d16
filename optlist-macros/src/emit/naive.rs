//! `naive!`: the spec as it was written, stage by stage, with no rule applied.

use super::chain::Chain;
use crate::spec::{Invocation, Measure, Objective, Output, Stage};
use proc_macro2::{Span, TokenStream};

pub fn naive(invocation: &Invocation) -> TokenStream {
    let spec = &invocation.spec;
    let direction = if spec.left_to_right { "LeftToRight" } else { "RightToLeft" };
    let mut chain = Chain::start(invocation, "naive", &["Folds", direction]);
    chain.generator(&spec.generator, false);
    if spec.promises().any(|promise| promise.kind.is_about_blocks()) {
        chain.call("note_blocks", Span::call_site(), &[]);
    }
    for (depth, stage) in spec.stages.iter().rev().enumerate().rev() {
        match stage {
            Stage::Every(every) => chain.every(every, |_| true),
            Stage::Filter(filter) => chain.filter(filter, filter.every_tail),
            Stage::Pareto { objectives, .. } => {
                objectives.iter().for_each(|objective| rank(&mut chain, objective))
            }
            Stage::Objective(objective @ Objective { measure: Measure::Ratio(_), .. }) => {
                weigh(&mut chain, objective);
                chain.require_exact_ties(objective, spec);
                chain.call("best_ratio", objective.name.span(), &[]);
            }
            Stage::Objective(objective) => {
                rank(&mut chain, objective);
                chain.require_exact_ties(objective, spec);
                if depth > 0 || spec.output.ranking().is_none() {
                    chain.call("best", Span::call_site(), &[]);
                }
            }
        }
    }
    match (&spec.output, spec.is_pareto()) {
        (Output::Top { k, .. }, _) => chain.finish("top", &[k], spec),
        (Output::Sum(sum), is_pareto) => {
            if is_pareto {
                chain.call("undominated", Span::call_site(), &[]);
            }
            chain.add_up(sum, None)
        }
        (Output::Anytime { .. }, _) => chain.finish("found", &[], spec),
        (Output::Score, is_pareto) => {
            chain.finish(if is_pareto { "front_score" } else { "score" }, &[], spec)
        }
        (Output::Optima, is_pareto) => chain.finish(if is_pareto { "front" } else { "optima" }, &[], spec),
    }
}

fn weigh(chain: &mut Chain, objective: &Objective) {
    let aim = chain.path(&["Aim", if objective.maximise { "Max" } else { "Min" }], Span::call_site());
    chain.objective(objective, Some(aim));
}

fn rank(chain: &mut Chain, objective: &Objective) {
    weigh(chain, objective);
    if !objective.is_lexico() {
        objective.promises.iter().for_each(|promise| chain.promise(promise));
        chain.call(
            if objective.is_bottleneck() { "ranked_by_worst" } else { "ranked" },
            objective.name.span(),
            &[],
        );
    }
}
