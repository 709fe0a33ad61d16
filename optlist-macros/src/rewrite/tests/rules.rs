//! Each rule, and the conditions under which it must not fire.

use crate::rewrite::ir::{MaxIr, Order, Source};
use crate::rewrite::{derive, rules};
use crate::spec::{Objective, Spec, Stage};
use crate::tests::spec;

/// The numbers of the rules that fire, in order.
fn fired(text: &str) -> Vec<u8> {
    derive(&spec(text)).steps.iter().map(|step| step.rule as u8).collect()
}

/// Each pass as `tests / objectives`, innermost first. A test is its predicate, with `!` if it prunes.
fn passes(text: &str) -> Vec<String> {
    let describe = |max_ir: &MaxIr<'_>| {
        let tests = max_ir.tests.iter().map(|test| {
            format!("{}{}", test.filter.predicate.code(), if test.drops_failures { "!" } else { "" })
        });
        let objectives = max_ir.objectives().iter().map(|objective| objective.name.to_string());
        tests.chain(["/".to_owned()]).chain(objectives).collect::<Vec<_>>().join(" ")
    };
    derive(&spec(text)).passes.iter().map(|pass| describe(&pass.max_ir)).collect()
}

fn objective(spec: &Spec) -> &Objective {
    let [Stage::Objective(objective)] = &spec.stages[..] else { panic!("expected one objective") };
    objective
}

#[test]
fn rule_1_compares_sums_with_no_key() {
    let spec = spec("maxBySum(segs(xs))");
    let max_ir = rules::sum(objective(&spec)).expect("the rule applies");
    assert!(matches!(&max_ir.order, Order::Sums(sums) if sums.len() == 1));
    assert_eq!(max_ir.states(), 0);
}

#[test]
fn rule_1_needs_the_elements_themselves() {
    for text in ["maxByMapSum(f, segs(xs))", "maxByAccumSum(f, e, segs(xs))"] {
        assert!(rules::sum(objective(&spec(text))).is_none(), "{text}");
    }
}

#[test]
fn rule_2_compares_mapped_sums_with_no_key() {
    let spec = spec("maxByMapSum(f, segs(xs))");
    assert_eq!(rules::map_sum(objective(&spec)).map(|max_ir| max_ir.states()), Some(0));
}

#[test]
fn rule_2_needs_a_function_of_the_element_alone() {
    for text in ["maxBySum(segs(xs))", "maxByAccumSum(f, e, segs(xs))"] {
        assert!(rules::map_sum(objective(&spec(text))).is_none(), "{text}");
    }
}

#[test]
fn rule_3_makes_the_state_a_key() {
    let spec = spec("maxByAccumSum(f, e, segs(xs))");
    assert_eq!(rules::accum_sum(objective(&spec)).states(), 1);
}

#[test]
fn rules_1_to_3_cover_all_twelve_objectives() {
    for (rule, weights, arguments) in [(1, "", ""), (2, "Map", "f,"), (3, "Accum", "f, e,")] {
        for sense in ["max", "min"] {
            let text = |order: &str| format!("{sense}By{weights}{order}({arguments} segs(xs))");
            assert_eq!(fired(&text("Sum")), [rule, 8]);
            assert_eq!(fired(&text("Lexico")), [rule, 8, 8]);
            assert_eq!(objective(&spec(&text("Sum"))).maximise, sense == "max");
        }
    }
}

#[test]
fn rule_4_drops_a_tail_that_fails() {
    assert_eq!(fired("always(p, f, e, segs(xs))"), [4, 8]);
    assert_eq!(passes("always(p, f, e, segs(xs))"), ["p! /"]);
}

#[test]
fn rule_4_leaves_a_constraint_to_the_finish() {
    assert_eq!(fired("constraint(p, f, e, segs(xs))"), [8]);
    assert_eq!(passes("constraint(p, f, e, segs(xs))"), ["p /"]);
}

#[test]
fn rule_5_merges_filters_innermost_first() {
    let text = "constraint(r, length, always(q, length, constraint(p, length, segs(xs))))";
    assert_eq!(fired(text), [4, 5, 5, 8]);
    assert_eq!(passes(text), ["p q! r /"]);
}

#[test]
fn rule_5_does_not_reach_through_an_objective() {
    let text = "constraint(q, length, maxBySum(constraint(p, length, segs(xs))))";
    assert_eq!(passes(text), ["p / maxBySum", "q /"]);
}

#[test]
fn rule_6_joins_the_filter_state_to_the_key() {
    let text = "maxByAccumSum(f, e, constraint(p, length, segs(xs)))";
    assert_eq!(fired(text), [3, 6, 8]);
    assert_eq!(derive(&spec(text)).passes[0].max_ir.states(), 2);
}

#[test]
fn rule_6_holds_for_pareto() {
    let text = "pareto(maxBySum(), minByMapSum(f), constraint(p, length, segs(xs)))";
    assert_eq!(passes(text), ["p / maxBySum minByMapSum"]);
}

#[test]
fn rule_6_never_lets_an_outer_filter_prune() {
    assert_eq!(passes("always(p, length, maxBySum(segs(xs)))"), ["/ maxBySum", "p! /"]);
}

#[test]
fn rule_6_leaves_a_lexicographic_order_its_own_pass() {
    assert_eq!(passes("maxByLexico(constraint(p, length, segs(xs)))"), ["p /", "/ maxByLexico"]);
}

#[test]
fn rule_7_puts_the_inner_order_first() {
    let text = "minBySum(minByMapSum(f, maxBySum(segs(xs))))";
    assert_eq!(fired(text), [1, 2, 7, 1, 7, 8]);
    assert_eq!(passes(text), ["/ maxBySum minByMapSum minBySum"]);
}

#[test]
fn rule_7_adds_no_state() {
    assert_eq!(passes("scoreOf(minByAccumSum(f, e, maxBySum(segs(xs))))"), ["/ maxBySum", "/ minByAccumSum"]);
}

#[test]
fn rule_7_fuses_over_a_state_only_to_keep_no_lists() {
    let text = "minBySum(maxBySum(always(p, f, e, segs(xs))))";
    assert_eq!(passes(text), ["p! / maxBySum", "/ minBySum"]);
    assert_eq!(passes(&format!("scoreOf({text})")), ["p! / maxBySum minBySum"]);
}

#[test]
fn rule_7_costs_no_vector_row() {
    assert!(!fired("scoreOf(minBySum(maxBySum(always(< 3, length, segs(xs)))))").contains(&7));
}

#[test]
fn rule_7_fuses_only_sums() {
    for text in [
        "maxByLexico(maxBySum(segs(xs)))",
        "maxBySum(maxByMapLexico(f, segs(xs)))",
        "pareto(maxBySum(), minByMapSum(f), maxBySum(segs(xs)))",
    ] {
        assert!(!fired(text).contains(&7), "{text}");
    }
}

#[test]
fn rule_7_does_not_reach_through_a_filter() {
    let text = "minBySum(constraint(p, length, maxBySum(segs(xs))))";
    assert_eq!(passes(text), ["/ maxBySum", "p / minBySum"]);
}

#[test]
fn rule_8_runs_the_generator_once_and_then_the_winners() {
    let spec = spec("maxByLexico(constraint(p, length, maxBySum(segs(xs))))");
    let sources: Vec<Source> = derive(&spec).passes.iter().map(|pass| pass.source).collect();
    assert_eq!(sources, [Source::Generator, Source::Winners, Source::Winners]);
}

#[test]
fn rule_8_keeps_every_list_of_a_bare_generator() {
    assert_eq!(passes("segs(xs)"), ["/"]);
}
