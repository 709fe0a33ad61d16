//! Which table each shape of pass is planned to use.

use super::{expand, spec};
use crate::emit;
use crate::plan::Table::{self, Frontier, Hashed, Indexed, OneCell, Ranked, Tiled, VectorRow, Walk};
use crate::plan::plan;

fn tables(text: &str) -> Vec<Table> {
    plan(&spec(text)).passes.iter().map(|planned| planned.table).collect()
}

/// Checks the table of a spec of one pass, and what kept out the next faster one.
#[track_caller]
fn assert_settles_for(text: &str, table: Table, reason: &str) {
    assert_eq!(tables(text), [table]);
    let (_, obstacle) = plan(&spec(text)).passes.remove(0).obstacles.pop().expect("a table was kept out");
    assert!(obstacle.contains(reason), "{obstacle}");
}

#[test]
fn no_state_needs_one_cell() {
    assert_eq!(tables("maxBySum(segs(xs))"), [OneCell]);
    assert_eq!(tables("permutations(xs)"), [OneCell]);
    assert_eq!(
        tables("maxByMapSum(g, maxByMapLexico(h, minByMapSum(f, alignments(xs, ys))))"),
        [Tiled, Walk, OneCell]
    );
}

#[test]
fn a_knapsack_takes_the_frontier_however_its_sum_is_written() {
    for filter in ["always(<= c, sumOf(w)", "constraint(..c, |x, r| r + x.w, 0", "constraint(>= 2, length"] {
        assert_eq!(tables(&format!("maxByMapSum(v, {filter}, subsequences(xs)))")), [Frontier], "{filter}");
    }
}

#[test]
fn other_limited_sums_take_the_vector_row() {
    assert_settles_for("maxBySum(constraint(== 3, length, subsequences(xs)))", VectorRow, "under ==");
    assert_settles_for("maxBySum(always(< 3, length, choices(xs)))", VectorRow, "not choices");
    assert_settles_for("always(< 3, length, subsequences(xs))", VectorRow, "no sum is maximised");
    assert_settles_for(
        "maxBySum(always(< 3, length, always(< c, sumOf(w), subsequences(xs))))",
        VectorRow,
        "more than one sum",
    );
}

#[test]
fn one_state_of_any_other_kind_takes_the_indexed_table() {
    assert_settles_for("maxByAccumSum(step, 0, marking(xs))", Indexed, "depend on a state");
    assert_settles_for("maxBySum(always(< 7, count, 0, marking(xs)))", Indexed, "is not sumOf");
    assert_settles_for("maxBySum(constraint(!= 3, length, segs(xs)))", Indexed, "other than !=");
    assert_settles_for("maxBySum(constraint(even, length, segs(xs)))", Indexed, "not written as a range");
    assert_settles_for("maxBySum(always(< 3, length, permutations(xs)))", Indexed, "every subset");
}

#[test]
fn several_states_or_scores_take_the_hashed_table() {
    assert_settles_for("maxByAccumSum(step, 0, always(< 7, count, 0, marking(xs)))", Hashed, "2 parts");
    assert_settles_for("maxSum(maxByAccumSum(step, 0, segs(xs)))", Hashed, "more than one sum");
}

#[test]
fn top_and_pareto_take_the_ranked_table_in_their_own_pass_alone() {
    let spec = spec("top(3, maxBySum(maxByMapLexico(f, segs(xs))))");
    let passes: Vec<_> = plan(&spec).passes.iter().map(|pass| (pass.table, pass.ranks)).collect();
    assert_eq!(passes, [(OneCell, false), (Walk, false), (OneCell, true)]);
    assert_eq!(tables("pareto(maxBySum(), minByMapSum(f), maxByMapSum(g, segs(xs)))"), [OneCell, Ranked]);
}

#[test]
fn a_tie_break_keeps_the_fast_table_inside_it() {
    let knapsack = "maxByMapSum(v, always(<= c, sumOf(w), subsequences(xs)))";
    assert_eq!(tables(&format!("minByMapSum(f, {knapsack})")), [Frontier, OneCell]);
    assert_eq!(tables(&format!("constraint(< 3, length, {knapsack})")), [Frontier, Hashed]);
}

#[test]
fn the_table_that_is_explained_is_the_one_emitted() {
    for (spec, explained, emitted) in [
        ("maxBySum(segs(xs))", "one cell", "OneCell"),
        ("minByMapSum(f, alignments(xs, ys))", "tiled table", "Tiled"),
        ("maxBySum(always(< 3, length, marking(xs)))", "frontier", "Frontier"),
        ("maxBySum(always(< 3, length, segs(xs)))", "vector row", "VectorRow"),
        ("maxByAccumSum(step, 0, segs(xs))", "indexed table", "Indexed"),
        ("maxByAccumSum(step, 0, always(< 3, length, segs(xs)))", "hashed table", "General"),
    ] {
        assert!(expand(spec, emit::explain).to_string().contains(&format!("table: {explained}")), "{spec}");
        assert!(expand(spec, emit::optimize).to_string().contains(emitted), "{spec}");
    }
}
