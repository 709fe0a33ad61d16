//! Which closures are taken for sums.

use crate::rewrite::sums::recognise;
use crate::spec::Code;
use crate::tests::tokens;
use proc_macro2::{Delimiter, Group};
use quote::quote;

fn is_sum(closure: &str) -> bool {
    recognise(&Code(tokens(closure))).is_some()
}

#[track_caller]
fn assert_addends(are_independent: bool, addends: &[&str]) {
    for addend in addends {
        for closure in [format!("|x, r| r + ({addend})"), format!("|x, r| ({addend}) + r")] {
            assert_eq!(is_sum(&closure), are_independent, "{closure}");
        }
    }
}

#[test]
fn a_sum_may_have_patterns_types_braces_and_parentheses() {
    for closure in [
        "|(a, b), r| a * 2 + b + r",
        "(|x, r| { { (r + (x - 1)) } })",
        "move |x: &u8, mut r: u8| -> u8 { r + x }",
        "|x, r#r| r + &x.0",
    ] {
        assert!(is_sum(closure), "{closure}");
    }
}

#[test]
fn other_arithmetic_and_unusual_closures_are_opaque() {
    for closure in [
        "|x, r| r - x",
        "|x, r| r + x + 1",
        "|x, r| (r + x) % 7",
        "|x, r| x + 1",
        "|x, r| r",
        "add",
        "|x, r| { let r = 0; r + x }",
        "|x, r| 'a: { r + x }",
        "|x| x + 1",
        "|x, r, s| r + x",
        "|x, ref r| r + x",
        "|x, (r, s)| r + x",
        "async |x, r| r + x",
    ] {
        assert!(!is_sum(closure), "{closure}");
    }
}

#[test]
fn only_a_variable_is_the_state() {
    assert_addends(
        true,
        &["x.r", "x.r()", "r::f(x)", "m::r(x)", "<T>::r", "x as r", "S { r: x }.w", "f::<r>(x)"],
    );
    assert_addends(true, &["'r: { break 'r x }", "match x { S { r: w } => w }", "f(\"{r}\")"]);
    assert_addends(
        false,
        &["r", "x * r", "f([(x, r)])", "r#r * x", "r.w", "S { r }.w", "S { w: r }.w", "w[r]"],
    );
}

#[test]
fn a_binding_hides_the_state_within_its_scope() {
    assert_addends(
        true,
        &[
            "{ let r = x; r }",
            "f(|r| r)",
            "match x { S { r } if r > 0 => r, _ => 0 }",
            "if let Some(r) = x && r > 0 { r } else { 0 }",
            "{ for r in x { f(r) } while let Some(r) = g() { f(r) } 0 }",
            "{ fn f(r: u8) -> u8 { return r } f(x) }",
        ],
    );
    assert_addends(
        false,
        &[
            "{ let r = r; r }",
            "{ { let r = x; } r }",
            "{ let Some(r) = x else { f(r) }; 0 }",
            "{ #[cfg(any())] let r = x; r }",
            "f(|r| r, r)",
            "f(|y| r)",
            "match x { Some(r) => 0, None => r }",
            "match x { y if y > r => 0, _ => 1 }",
            "if let Some(r) = x { 0 } else { r }",
            "if let Some(r) = f(r) { 0 } else { 1 }",
            "{ for r in 0..r {} 0 }",
            "{ while let Some(r) = g() {} r }",
        ],
    );
}

#[test]
fn the_standard_macros_are_read() {
    assert_addends(
        true,
        &[
            "{ debug_assert!(x > 0); x }",
            "{ std::assert_eq!(x.r, 1, \"r {{r}} {x:?}\"); x }",
            "{ assert_ne!(x, \"{r}\"); 1 }",
            "format!(\"{r}\", r = x).len()",
            "f(matches!(x, Some(r) if r > 0))",
            "vec![x; 2].len() + stringify!(r).len()",
        ],
    );
    assert_addends(
        false,
        &[
            "{ debug_assert!(r > 0); x }",
            "{ assert!(x, \"{{{r:?}\"); x }",
            "format!(\"{x:0r$}\").len()",
            "format!(\"{x:}<.r$}\").len()",
            "format!(\"{r}\", r = r).len()",
            "f(matches!(x, y if y > r))",
            "f(matches!(x, r), r)",
            "vec![x; r].len()",
        ],
    );
}

#[test]
fn any_other_macro_may_hide_the_state_or_a_return() {
    assert_addends(
        false,
        &["weigh!(x)", "mine::vec![x]", "{ ensure!(x); 1 }", "{ macro_rules! m { () => {} } 1 }"],
    );
}

#[test]
fn an_early_exit_counts_only_if_it_leaves_the_fold() {
    assert_addends(false, &["if x { return 0 } else { 1 }", "f(x)?", "dbg!(f(x)?)"]);
    assert_addends(true, &["f(|| { g(x)?; return 1 })"]);
}

#[test]
fn a_substituted_closure_or_addend_is_recognised() {
    let [closure, addend] = ["|x, r| r + x", "k - 1"].map(|text| Group::new(Delimiter::None, tokens(text)));
    assert!(recognise(&Code(quote!(#closure))).is_some());
    assert!(recognise(&Code(quote!(|_, r| r + #addend))).is_some());
}
