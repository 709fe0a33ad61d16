//! Which promises are used, and the reason given for each that is not.

use super::{expand, spec};
use crate::Macro;
use crate::plan::plan;

/// `reasons` has a part of the obstacle to each promise, innermost first, or `None` if it is used.
#[track_caller]
fn assert_verdicts(text: &str, reasons: &[Option<&str>]) {
    let spec = spec(text);
    let verdicts: Vec<_> = plan(&spec).passes.into_iter().flat_map(|planned| planned.verdicts).collect();
    assert_eq!(verdicts.len(), reasons.len(), "{text}");
    let explained = expand(text, Macro::Explain).to_string();
    for (verdict, reason) in verdicts.iter().zip(reasons) {
        let expected = match (&verdict.obstacle, reason) {
            (None, None) => "is used".to_owned(),
            (Some(obstacle), Some(reason)) if obstacle.contains(reason) => {
                format!("is left unused: {obstacle}")
            }
            different => panic!("{text}: {different:?}"),
        };
        assert!(explained.contains(&format!("promise {} {expected}", verdict.promise.name)), "{explained}");
    }
}

#[test]
fn a_count_of_blocks_stops_cut_costs_but_not_monge() {
    let counted = "minByMapSum(f, constraint(== k, length, partitions(xs)))";
    assert_verdicts(&format!("#[cutCostsAtMost(c)] {counted}"), &[Some("constraint(== k, length) may fail")]);
    assert_verdicts(&format!("#[monge] {counted}"), &[None]);
    for filter in ["constraint(!= k, length", "always(< k, sumOf(g)", "always(p, g, 0"] {
        assert_verdicts(
            &format!("#[monge] minByMapSum(f, {filter}, partitions(xs)))"),
            &[Some("only a length")],
        );
    }
}

#[test]
fn a_test_of_blocks_must_promise_too() {
    assert_verdicts("#[monge] minByMapSum(f, every(p, partitions(xs)))", &[Some("every(p) may forbid")]);
    let both = "#[cutCostsAtMost(c)] #[monge] minByMapSum(f, #[longerFailsToo] every(p, partitions(xs)))";
    assert_verdicts(both, &[None, Some("monge does all"), None]);
}

#[test]
fn runners_up_and_fronts_need_the_losers() {
    let cuts = "#[monge] minByMapSum(f, #[longerFailsToo] every(p, partitions(xs)))";
    assert_verdicts(&format!("top(k, {cuts})"), &[None, Some("runners-up")]);
    assert_verdicts(&format!("top(1, {cuts})"), &[None, None]);
    assert_verdicts(&format!("anytime({cuts})"), &[None, None]);
    assert_verdicts("pareto(#[monge] minByMapSum(f), maxByMapSum(g), partitions(xs))", &[Some("pareto")]);
}

#[test]
fn a_stage_outside_an_objective_prunes_nothing_inside() {
    let inner = "minByMapSum(g, partitions(xs))";
    assert_verdicts(&format!("#[monge] minByMapSum(f, {inner})"), &[Some("only breaks the ties")]);
    assert_verdicts(&format!("#[longerFailsToo] every(p, {inner})"), &[Some("must not prune")]);
    assert_verdicts("#[lookAhead(t)] always(p, f, 0, minBySum(permutations(xs)))", &[Some("must not prune")]);
}

#[test]
fn promises_about_states_need_a_score_that_they_can_help() {
    let orders = "#[lessIsBetter(s)] #[lookAhead(t)] always(p, f, 0, permutations(xs))";
    assert_verdicts(&format!("#[atBest(g)] minByAccumSum(step, 0, {orders})"), &[None; 3]);
    assert_verdicts(&format!("#[atBest(g)] minSum({orders})"), &[None, None, Some("no state")]);
    assert_verdicts(orders, &[Some("no sum objective"), None]);
}

#[test]
fn an_unused_promise_about_blocks_narrows_nothing() {
    let emitted = |text: &str| expand(text, Macro::Optimize).to_string();
    assert!(emitted("#[monge] minByMapSum(f, partitions(xs))").contains("by_monge"));
    assert!(!emitted("top(2, #[monge] minByMapSum(f, partitions(xs)))").contains("by_monge"));
    let fitting = "minByMapSum(f, #[longerFailsToo] every(p, partitions(xs)))";
    assert!(emitted(fitting).contains("longer_fails_too"));
    assert!(emitted(&format!("top(2, {fitting})")).contains("longer_fails_too"));
}
