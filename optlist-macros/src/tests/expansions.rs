//! What the paper's examples expand to.

use super::expand;
use crate::Macro;
use insta::assert_snapshot;
use quote::quote;

fn expansion(spec: &str) -> String {
    let chain = expand(spec, Macro::Optimize);
    prettyplease::unparse(
        &syn::parse2(quote!(fn solve() { #chain })).expect("the expansion is an expression"),
    )
}

macro_rules! snapshots {
    ($($name:ident: $spec:literal,)*) => {$(
        #[test]
        fn $name() {
            assert_snapshot!(stringify!($name), expansion($spec), $spec);
        }
    )*};
}

snapshots! {
    first_reboot_problem: "maxByAccumSum(slow_by_day, 0, marking(loads))",
    second_reboot_problem: "maxByAccumSum(slow_by_work, 0, marking(loads))",
    third_reboot_problem: "maxByAccumSum(slow_by_day, 0, always(<7, days_running, 0, marking(loads)))",
    segments: "maxBySum(segs(xs))",
    segments_of_bounded_length: "maxBySum(constraint(>= low, length, always(<= high, length, segs(xs))))",
    knapsack: "maxByMapSum(|a| a.value, always(<= capacity, |a, r| a.weight + r, 0, subsequences(items)))",
    longest_common_subsequence:
        "maxByLexico(maxByMapSum(|_| 1, always(>=0, step, y.len() as isize, subsequences(x))))",
}
