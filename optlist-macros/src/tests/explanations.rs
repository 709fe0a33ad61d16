//! The text of `explain!`.

use super::expand;
use crate::Macro;
use insta::assert_snapshot;

fn explanation(spec: &str) -> String {
    syn::parse2::<syn::LitStr>(expand(spec, Macro::Explain)).expect("the expansion is a string").value()
}

#[test]
fn one_pass_lists_its_rules_state_score_and_table() {
    assert_snapshot!(explanation("maxByAccumSum(step, 0, always(<7, count, 0, marking(xs)))"));
}

#[test]
fn each_later_pass_runs_over_the_winners() {
    assert_snapshot!(explanation(
        "maxByLexico(minByMapSum(size, maxByMapSum(value, always(<= c, sumOf(weight), subsequences(xs)))))"
    ));
}

#[test]
fn a_tie_break_follows_the_sum_it_is_fused_with() {
    let text = explanation("minByMapSum(size, maxBySum(segs(xs)))");
    assert!(text.contains("score: the greatest sum of the elements\n         then the least sum of size\n"));
}

#[test]
fn pareto_sets_its_sums_against_each_other() {
    let text = explanation("pareto(maxByMapSum(gain), minByMapSum(wear), segs(xs))");
    assert!(text.contains("score: the greatest sum of gain\n         against the least sum of wear\n"));
}

#[test]
fn the_direction_of_the_folds_is_named() {
    assert!(explanation("segs(xs)").contains("folding from last to first"));
    assert!(explanation("leftToRight(segs(xs))").contains("folding from first to last"));
}

#[test]
fn the_last_line_names_the_result() {
    for (spec, result) in [
        ("segs(xs)", "every list that is left"),
        ("maxSum(segs(xs))", "the score alone; the last pass keeps no trace"),
        ("top(k, maxBySum(segs(xs)))", "the best k lists"),
        ("pareto(maxBySum(), minByMapSum(f), segs(xs))", "every list that nothing dominates"),
    ] {
        assert!(explanation(spec).ends_with(&format!("\nresult: {result}\n")), "{spec}");
    }
}

#[test]
fn long_code_is_cut_between_characters() {
    let text = explanation(&format!("maxByMapSum({}, segs(xs))", "é".repeat(60)));
    assert!(text.contains(&format!("sum of {}…\n", "é".repeat(48))));
}

#[test]
fn a_bottleneck_becomes_a_filter_and_a_ratio_one_pass_run_again() {
    assert_snapshot!(explanation("maxByRatio(f, g, minByAccumMax(step, 0, every(p, permutations(xs))))"));
}

#[test]
fn a_sum_over_all_lists_keeps_its_rows() {
    assert_snapshot!(explanation(
        "marginals(weighted(step, 0, constraint(<= 3, sumOf(f), labelling(xs, 0..2))))"
    ));
}
