//! Which table each shape of pass is planned to use.

use super::{expand, spec};
use crate::Macro;
use crate::plan::Table::{
    self, Frontier, Hashed, KBest, Lagrangian, Numbered, OneCell, Ranked, Rows, Wavefront,
};
use crate::plan::plan;

/// The fastest table of each pass that has one, where no bound prunes.
fn tables(text: &str) -> Vec<Table> {
    let is_full = |table: &Table| !matches!(table, Lagrangian(_));
    plan(&spec(text))
        .passes
        .iter()
        .filter_map(|planned| planned.tables.iter().copied().find(is_full))
        .collect()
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
    assert_eq!(tables("maxBySum(every(p, every(q, segs(xs))))"), [OneCell]);
    assert_eq!(
        tables("maxByMapSum(g, maxByMapLexico(h, minByMapSum(f, alignments(xs, ys))))"),
        [Wavefront, OneCell]
    );
}

#[test]
fn every_grid_is_tiled_whatever_its_state() {
    for generator in ["alignments(xs, ys, 9)", "localAlignments(xs, ys)", "warpings(xs, ys)"] {
        assert_eq!(tables(&format!("maxByAccumSum(f, e, {generator})")), [Wavefront], "{generator}");
    }
}

#[test]
fn a_knapsack_takes_the_frontier_however_its_sum_is_written() {
    for filter in ["always(<= c, sumOf(w)", "constraint(..c, |x, r| r + x.w, 0", "constraint(>= 2, length"] {
        assert_eq!(tables(&format!("maxByMapSum(v, {filter}, subsequences(xs)))")), [Frontier], "{filter}");
    }
}

#[test]
fn other_limited_sums_take_the_vector_row() {
    assert_settles_for("maxBySum(constraint(== 3, length, subsequences(xs)))", Rows(false), "under ==");
    assert_settles_for("maxBySum(always(< 3, length, choices(xs)))", Rows(false), "choices is not");
    assert_settles_for("always(< 3, length, subsequences(xs))", Rows(false), "no sum is maximised");
    assert_settles_for(
        "maxBySum(always(< 3, length, always(< c, sumOf(w), subsequences(xs))))",
        Rows(false),
        "more than one sum",
    );
}

#[test]
fn a_limited_sum_is_bounded_first_even_beside_an_opaque_fold() {
    let planned = |text: &str| plan(&spec(text)).passes.remove(0).tables;
    assert_eq!(planned("maxBySum(always(< c, length, choices(xs)))")[..2], [Lagrangian(false), Rows(false)]);
    assert_eq!(
        planned("always(p, f, e, always(< c, length, choices(xs)))"),
        [Lagrangian(true), Rows(true), Hashed]
    );
}

#[test]
fn any_other_states_are_numbered_or_hashed() {
    assert_settles_for("maxByAccumSum(step, 0, marking(xs))", Numbered, "no filter limits a sum");
    assert_settles_for("maxBySum(always(< 7, count, 0, partitions(xs)))", Hashed, "is not sumOf");
    assert_settles_for("maxBySum(constraint(!= 3, length, among(xs)))", Hashed, "other than !=");
    assert_settles_for(
        "maxBySum(constraint(|n| n % 2 == 0, length, segs(xs)))",
        Numbered,
        "not written as a range",
    );
    assert_settles_for("maxBySum(always(< 3, length, permutations(xs)))", OneCell, "as lists reach them");
    assert_settles_for(
        "maxSum(maxByAccumSum(step, 0, always(< 7, count, 0, segs(xs))))",
        Numbered,
        "is not sumOf",
    );
}

#[test]
fn top_and_pareto_rank_in_their_own_pass_alone() {
    let spec = spec("top(3, maxBySum(maxByMapLexico(f, segs(xs))))");
    let passes: Vec<_> = plan(&spec).passes.into_iter().map(|pass| (pass.tables, pass.ranks)).collect();
    assert_eq!(
        passes,
        [(vec![OneCell, Hashed], false), (vec![], false), (vec![OneCell, KBest, Hashed], true)]
    );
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
        ("minByMapSum(f, alignments(xs, ys))", "tiled table", "Wavefront"),
        ("maxBySum(always(< 3, length, marking(xs)))", "frontier", "Frontier"),
        ("maxBySum(always(< 3, length, segs(xs)))", "hashed table under a Lagrangian bound", "Lagrangian"),
        ("maxByAccumSum(step, 0, segs(xs))", "numbered table", "Numbered"),
        ("maxByAccumSum(step, 0, partitions(xs))", "hashed table", "Hashed"),
    ] {
        assert!(expand(spec, Macro::Explain).to_string().contains(&format!("table: {explained}")), "{spec}");
        assert!(expand(spec, Macro::Optimize).to_string().contains(emitted), "{spec}");
    }
}
