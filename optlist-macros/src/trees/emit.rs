//! `optimize!`: one call for each stage, from the generator outward.

use crate::emit::chain::Chain;
use crate::spec::{Invocation, Measure, Objective, Output, Spec, Stage};
use proc_macro2::{Span, TokenStream};
use quote::quote;

pub fn optimize(invocation: &Invocation) -> TokenStream {
    let (spec, here) = (&invocation.spec, Span::call_site());
    let mut chain =
        Chain::start(invocation, "trees", &[if spec.left_to_right { "LeftToRight" } else { "RightToLeft" }]);
    chain.generator(&spec.generator, false);
    let mut has_winners = false;
    for stage in &spec.stages {
        if has_winners {
            chain.call("again", here, &[]);
        }
        match stage {
            Stage::Every(every) => chain.every(every, |_| false),
            Stage::Filter(filter) => chain.filter(filter, false),
            _ => stage.objectives().iter().for_each(|objective| self::objective(&mut chain, objective, spec)),
        }
        has_winners = stage.objectives().iter().any(Objective::adds_up);
    }
    match (&spec.output, has_winners) {
        (Output::Sum(_), true) => chain.call("again", here, &[]),
        (Output::Sum(_), false) | (_, true) => {}
        (_, false) => chain.call("all", here, &[]),
    }
    match &spec.output {
        Output::Sum(sum) => chain.add_up(sum, None),
        Output::Top { k, .. } => chain.finish("top", &[k], spec),
        Output::Score => chain.finish("score", &[], spec),
        Output::Optima | Output::Anytime { .. } => chain.finish("optima", &[], spec),
    }
}

fn objective(chain: &mut Chain, objective: &Objective, spec: &Spec) {
    let span = objective.name.span();
    let better = if objective.maximise { quote!(Greater) } else { quote!(Less) };
    let better = quote!(::core::cmp::Ordering::#better);
    chain.objective(objective, None);
    match objective.measure {
        Measure::Bottleneck => return chain.call("limit_weights", span, &[&better]),
        Measure::Ratio(_) => {
            chain.require_exact_ties(objective, spec);
            return chain.call("dinkelbach", span, &[&better]);
        }
        Measure::Sum | Measure::Lexico => {}
    }
    chain.call(if objective.maximise { "maximise" } else { "minimise" }, span, &[]);
    chain.require_exact_ties(objective, spec);
}
