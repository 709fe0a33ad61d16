//! Specs and their parts, handed on by another macro.

use crate::XS;
use optlist::{Limits, explain, optimize};

#[test]
fn a_whole_spec_and_its_limits_as_expressions() {
    macro_rules! check {
        ($score:expr, $spec:expr, $limits:expr) => {
            assert_score!($score, $spec, $limits);
            assert!(explain!($spec, $limits).contains("rule 6"));
        };
    }
    check!(9, maxBySum(constraint(1..=2, length, segs(XS))), Limits::new().memory(1 << 20));
}

#[test]
fn each_argument_as_an_expression() {
    macro_rules! check {
        ($score:expr, $weight:expr, $predicate:expr, ($($fold:expr),*), $inner:expr) => {
            assert_score!($score, maxByMapSum($weight, always($predicate, $($fold),*, $inner)));
        };
    }
    check!(18, |x| x * 2, ..3, (length), segs(XS));
    check!(6, |x| x, |total| total.abs() < 7, (sumOf(|x| x)), inits([4_i64, 2, 1]));
    check!(6, |x| x, ..7, (|x, r| r + x, 0), inits([4, 2, 1]));
}

#[test]
fn forms_and_operators_as_names_and_tokens() {
    macro_rules! check {
        ($score:expr, $objective:ident, $filter:ident, $op:tt $limit:literal, $fold:ident, $generator:path) => {
            assert_score!($score, $objective($filter($op $limit, $fold, $generator(XS))));
        };
    }
    check!(9, maxBySum, always, <= 2, length, segs);
    check!(-7, minBySum, constraint, == 2, length, subsequences);
}

#[test]
fn a_substituted_expression_keeps_its_precedence() {
    macro_rules! check {
        ($sum:expr, $negative:expr, $range:expr) => {
            assert_score!(36, maxByMapSum(|x| x * $sum, segs(XS)));
            assert_score!(12, maxByMapSum(|x| x * $negative.abs() / 2, segs(XS)));
            assert_score!(9, maxBySum(always(<= 2 * $sum - 4, length, segs(XS))));
            assert_score!(7, maxBySum(always(<= 11, |_, r| { r + i32::abs(2 * $sum) }, 0, segs(XS))));
            assert_score!(6, maxBySum(segs($range.map(|x| x * 2))));
        };
    }
    check!(1 + 2, -2_i64, 1..3);
}

#[test]
fn a_substituted_literal_is_still_a_pattern() {
    macro_rules! check {
        ($low:literal) => {
            assert_score!(2, maxByMapSum(|x| i32::from(matches!(x, $low..=2)), segs(XS)));
        };
    }
    check!(-1);
}

#[test]
#[expect(unused_variables, reason = "the fold ignores its state")]
fn a_namesake_of_the_state_is_not_summed() {
    macro_rules! count {
        ($outer:ident) => {
            optimize!(constraint(== 11, |x, r| $outer + x, 0, subsequences([1, 2, 3]))).unwrap().count()
        };
    }
    let r = 10;
    assert_eq!(count!(r), Some(4));
}

#[test]
fn a_substituted_block_is_a_body_or_a_value() {
    macro_rules! check {
        ($two:block, $nothing:block, $value:expr) => {
            assert_score!(6, maxByMapSum(|x| if *x > 0 $two else { 0 }, segs(XS)));
            assert_score!(9, maxBySum(always(<= 2, |x, r| r + if x > 0 $two else { 0 }, 0, segs([9, 1]))));
            assert_score!(9, maxBySum(always(<= 2, |x, r| if x > 0 $two else $two + r, 0, segs([9, 1]))));
            assert_score!(12, maxByMapSum(|x| { if *x > 0 $nothing *x }, segs(XS)));
            assert_score!(12, maxByAccumSum(|(), x| { for _ in 0..1 $nothing ((), x) }, (), segs(XS)));
            assert_score!(12, maxByMapSum(|x| { if *x > 0 $nothing else $nothing *x }, segs(XS)));
            assert_score!(2, maxByMapSum(|x| match x { 7 => $two _ => 0 }, segs(XS)));
            assert_score!(12, maxByMapSum(|x| { $nothing i64::from(*x > -9) * x }, segs(XS)));
            assert_score!(10, maxByMapSum(|_| -> i64 $two, segs(XS)));
            assert_score!(24, maxByMapSum(|x| { $value * x }, segs(XS)));
        };
    }
    check!({ 2 }, {}, { 2 });
}
