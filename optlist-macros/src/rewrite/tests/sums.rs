//! Which closures are taken for sums, and how they are split.

use crate::rewrite::derive;
use crate::rewrite::sums::{Addition, recognise};
use crate::spec::Code;
use crate::tests::{spec, tokens};
use proc_macro2::{Delimiter, Group, TokenStream};
use quote::quote;

fn squeezed(text: &impl ToString) -> String {
    text.to_string().replace(' ', "").replace("optlist_", "")
}

#[track_caller]
fn assert_tokens_split(closure: TokenStream, expected: [&str; 2]) {
    let Addition { addend, plus } = recognise(&Code(closure)).expect("the closure is a sum");
    assert_eq!([squeezed(&addend), squeezed(&plus)], expected.map(|text| squeezed(&text)));
}

#[track_caller]
fn assert_splits(closure: &str, addend: &str, plus: &str) {
    assert_tokens_split(tokens(closure), [addend, plus]);
}

#[track_caller]
fn assert_opaque(closures: &[&str]) {
    for closure in closures {
        assert!(recognise(&Code(tokens(closure))).is_none(), "{closure}");
    }
}

fn substituted(text: &str) -> Group {
    Group::new(Delimiter::None, tokens(text))
}

#[test]
fn the_state_keeps_its_side() {
    assert_splits("|x, r| r + x.w", "|x| x.w", "|addend, r| r + addend");
    assert_splits("|x, r| x.w + r", "|x| x.w", "|addend, r| addend + r");
}

#[test]
fn the_addend_may_be_any_expression_of_any_pattern() {
    assert_splits("|(a, b), r| a * 2 + b + r", "|(a, b)| a * 2 + b", "|addend, r| addend + r");
    assert_splits(
        "|x, r| r + if !x { 1 } else { 0 }",
        "|x| if !x { 1 } else { 0 }",
        "|addend, r| r + addend",
    );
}

#[test]
fn braces_and_parentheses_are_seen_through() {
    assert_splits("(|x, r| { { (r + (x - 1)) } })", "|x| x - 1", "|addend, r| r + addend");
}

#[test]
fn types_stay_where_they_were_written() {
    assert_splits("|x: &u8, r: u8| -> u8 { r + x }", "|x: &u8| x", "|addend, r: u8| -> u8 { r + addend }");
}

#[test]
fn move_goes_with_the_half_that_captures() {
    assert_splits("move |x, r| r + w[x]", "move |x| w[x]", "|addend, r| r + addend");
}

#[test]
fn a_temporary_is_borrowed_where_it_is_added() {
    assert_splits("|x, r| r + &big(x)", "|x| big(x)", "|addend, r| r + &addend");
    assert_splits("|x, r| r + &x.big", "|x| &x.big", "|addend, r| r + addend");
}

#[test]
fn a_fold_that_builds_a_string_is_left_whole() {
    for (start, is_sum) in [("String::new()", false), ("\"\".into()", false), ("0", true), ("base", true)] {
        let spec = spec(&format!("constraint(p, |x, r| r + name(x).as_str(), {start}, segs(xs))"));
        assert_eq!(derive(&spec).passes[0].max_ir.tests[0].is_sum(), is_sum, "{start}");
    }
}

#[test]
fn other_arithmetic_is_opaque() {
    assert_opaque(&[
        "|x, r| r - x",
        "|x, r| r + x + 1",
        "|x, r| (r + x) % 7",
        "|x, r| x + 1",
        "|x, r| r",
        "add",
    ]);
}

#[test]
fn an_addend_that_mentions_the_state_is_opaque() {
    assert_opaque(&["|x, r| r + r", "|x, r| r + x * r", "|x, r| r + f([(x, r)])", "|x, r| r + r#r * x"]);
}

#[test]
fn a_shadowed_state_is_opaque() {
    assert_opaque(&["|x, r| { let r = 0; r + x }", "|x, r| r + { let r = x; r }", "|x, r| r + f(|r| r)"]);
}

#[test]
fn a_macro_may_hide_the_state_or_a_return() {
    assert_opaque(&["|x, r| r + format!(\"{r}\").len()", "|x, r| r + weigh!(x)", "|x, r| r + weigh![x]"]);
    assert_splits("|x, r| r + f(matches!(x, 1))", "|x| f(matches!(x, 1))", "|addend, r| r + addend");
    assert_splits("|x, r| r + f(x != 1)", "|x| f(x != 1)", "|addend, r| r + addend");
}

#[test]
fn an_early_exit_is_opaque() {
    assert_opaque(&["|x, r| r + if x { return 0 } else { 1 }", "|x, r| r + f(x)?", "|x, r| 'a: { r + x }"]);
}

#[test]
fn unusual_closures_are_opaque() {
    assert_opaque(&[
        "|x| x + 1",
        "|x, r, s| r + x",
        "|x, ref r| r + x",
        "|x, (r, s)| r + x",
        "async |x, r| r + x",
    ]);
}

#[test]
fn a_substituted_closure_or_addend_is_recognised() {
    let (closure, addend) = (substituted("|x, r| r + x"), substituted("k - 1"));
    assert_tokens_split(quote!(#closure), ["|x| x", "|addend, r| r + addend"]);
    assert_tokens_split(quote!(|_, r| r + #addend), ["|_| k - 1", "|addend, r| r + addend"]);
}

/// With a name from another macro, `|r, r|` is two variables, and tokens do not say which is meant.
#[test]
fn an_element_named_like_the_state_is_opaque() {
    assert_opaque(&["|r, r| r + 1", "|(_, r), r| 1 + r"]);
}
