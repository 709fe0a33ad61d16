//! The `einsum` example's reader and spec.

use crate::{expression::Expression, folder, spec};

/// The flops and the largest intermediate.
fn cheapest(expression: &str, sizes: &str, is_thrifty: bool) -> (u128, u128) {
    let network = Expression::parse(expression).unwrap().network(sizes).unwrap();
    let steps = spec::cheapest(&network, is_thrifty).unwrap().unwrap();
    (steps.iter().map(|step| step.flops).sum(), steps.iter().map(|step| step.size).max().unwrap_or(0))
}

#[test]
fn small_expressions() {
    assert_eq!(cheapest("ab,bc,cd->ad", "a=50,b=5,c=100,d=10", false), (2 * (5000 + 2500), 500));
    assert_eq!(cheapest("a, b", "ab=3", false), (9, 9));
    assert_eq!(cheapest("aa", "a=3", true), (0, 0));
    assert_eq!(Expression::parse("cb,ba").unwrap().output, "ac");
}

#[test]
fn a_bad_expression_gets_its_cause() {
    for (expression, sizes, cause) in [
        ("", "", "is empty"),
        ("a1,b", "", "'1' cannot be an index"),
        ("...a,a", "", "`...` is not supported"),
        ("ab,bc-", "", "in quotes"),
        ("ab->a,b", "", "only one tensor"),
        ("ab->c", "", "c is in no input"),
        ("ab->aa", "", "a twice"),
        (&",".repeat(16), "", "at most 16 tensors, not 17"),
        ("ab", "a=2", "b has no size"),
        ("ab", "2,3", "expected a size such as a=10"),
        ("ab", "ab=0", "whole number from 1"),
        ("ab", "abc=2", "no index 'c'"),
        ("ab", "ab=2,a=3", "given twice"),
    ] {
        let error = Expression::parse(expression).and_then(|parsed| parsed.network(sizes)).err().unwrap();
        assert!(error.to_string().contains(cause), "{expression} {sizes}: {error}");
    }
}

fn cheapest_in(file: &str, is_thrifty: bool) -> (u128, u128) {
    let json = folder::text(file).replace(['"', ' '], "");
    let between = |open: &str, close: char| json.split_once(open).unwrap().1.split(close).next().unwrap();
    let expression = format!("{}->{}", between("inputs:[", ']'), between("output:", ','));
    cheapest(&expression, &between("sizes:{", '}').replace(':', "="), is_thrifty)
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn the_networks_of_opt_einsum() {
    assert_eq!(cheapest_in("contraction/oe_issue248.json", false).0, 924_030_000);
    assert_eq!(cheapest_in("contraction/oe_rand10_seed43.json", false).0, 663_054);
    assert_eq!(cheapest_in("contraction/oe_rand10_seed43.json", true).1, 2016);
}
