//! Readings that a small change to the parser could get wrong.

use super::{expand, spec, tokens};
use crate::Macro;
use crate::parse::FORMS;
use crate::spec::{Comparison, Predicate, Stage};

fn predicate(text: &str) -> Predicate {
    match spec(&format!("constraint({text}, length, segs(xs))")).stages.remove(0) {
        Stage::Filter(filter) => filter.predicate,
        _ => panic!("`constraint` is a filter"),
    }
}

fn is_refused(spec: &str) -> bool {
    expand(spec, Macro::Optimize).to_string().contains("compile_error")
}

#[test]
fn a_section_may_touch_its_operand() {
    for (text, expected, limit) in [
        ("<-1", Comparison::Below, "-1"),
        ("< T::MAX", Comparison::Below, "T::MAX"),
        ("<<T as Bounded>::MAX", Comparison::Below, "<T as Bounded>::MAX"),
        ("<=*limit", Comparison::AtMost, "*limit"),
        (">-1", Comparison::Above, "-1"),
        (">=pick::<A, B>(1, 2)", Comparison::AtLeast, "pick::<A, B>(1, 2)"),
        ("==&x", Comparison::Equal, "&x"),
        ("!=!x", Comparison::Unequal, "!x"),
    ] {
        let Predicate::Section { comparison, operand, .. } = predicate(text) else { panic!("{text}") };
        assert!(comparison == expected, "{text}");
        assert_eq!(operand.0.to_string(), tokens(limit).to_string());
    }
}

#[test]
fn a_qualified_path_is_no_section() {
    assert!(matches!(predicate("<T as Test>::holds"), Predicate::Named(_)));
}

#[test]
fn a_closure_is_told_from_other_predicates() {
    assert!(matches!(predicate("|n| n % 2 == 0"), Predicate::Closure(_)));
    assert!(matches!(predicate("{ let k = 2; move |n| n % k == 0 }"), Predicate::Closure(_)));
    assert!(matches!(predicate("if wide { 1..9 } else { 1..3 }"), Predicate::Named(_)));
    assert!(matches!(predicate("2..=5"), Predicate::Range(_)));
}

#[test]
fn always_is_refused_only_when_its_literals_fail_on_the_empty_list() {
    let always = |predicate: &str| is_refused(&format!("always({predicate}, length, segs(xs))"));
    for failing in ["< 0", "<= -1", "> 0", ">= 1", "== 1", "!= 0", "1..", "..0", "1..n", "(2..=5)"] {
        assert!(always(failing), "{failing}");
    }
    for possible in ["< 1", "<= 0", "> -1", ">= 0", "== 0", "!= 1", "0..", "..=0", "n..3", "> n", "holds"] {
        assert!(!always(possible), "{possible}");
    }
    assert!(!is_refused("always(> 3, f, 4, segs(xs))") && !is_refused("always(> 3, f, start, segs(xs))"));
}

#[test]
fn parameters_are_called_swapped_only_when_a_primitive_state_is_taken_apart() {
    let folding = |fold: &str| is_refused(&format!("constraint(p, {fold}, segs(xs))"));
    for swapped in ["|r, x| r + x.w", "|r, x| r + x.0.len()", "|r, (_, w)| r + w", "|r, &x| r + x"] {
        assert!(folding(&format!("{swapped}, 0")), "{swapped}");
        assert!(!folding(&format!("{swapped}, start")), "{swapped}");
    }
    for possible in [
        "|x, r| r + x.w",
        "|x, r| r.max(x.w)",
        "|x, r| r.convert::<u8>(x)",
        "|x, r| x.r.w",
        "|x, r| { let r = x; r.w }",
        "|x, r| match r { 0 => x, _ => 0 }",
        "|x, r| f(r..x)",
    ] {
        assert!(!folding(&format!("{possible}, 0")), "{possible}");
    }
}

#[test]
fn every_name_is_suggested_for_its_capitals() {
    for form in FORMS {
        let message = expand(&format!("{}(xs)", form.name.to_uppercase()), Macro::Optimize).to_string();
        assert!(message.contains(&format!("did you mean `{}`?", form.name)), "{message}");
    }
}
