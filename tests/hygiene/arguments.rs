//! The ways that a Rust programmer may write an argument.

use crate::XS;
use optlist::{Limits, naive, optimize};

#[test]
fn temporaries_live_long_enough() {
    let text = "ab";
    assert_score!(3, maxBySum(segs(&Vec::from([1, 2]))));
    assert_score!(12, maxBySum(among(&optimize!(segs(XS)).unwrap())));
    let best = optimize!(maxByLexico(segs(text.to_uppercase().chars()))).unwrap();
    let by_brute_force = naive!(maxByLexico(segs(text.to_uppercase().bytes()))).unwrap();
    assert_eq!((best.first(), by_brute_force.first()), (Some(vec!['B']), Some(vec![b'B'])));
}

#[test]
fn a_question_mark_returns_from_the_caller() {
    fn solve(limit: &str) -> Option<[i64; 2]> {
        let fast = optimize!(maxSum(always(<= limit.parse().ok()?, length, segs(XS.get(1..)?))));
        let slow = naive!(maxSum(always(<= limit.parse().ok()?, length, segs(XS.get(1..)?))));
        Some([fast.ok()??, slow.ok()??])
    }
    assert_eq!((solve("1"), solve("one")), (Some([7, 7]), None));
}

#[test]
fn trailing_commas_and_braces() {
    assert_score!(9, maxBySum(always(<3, sumOf(|_| 1,), segs(XS,),),), Limits::new(),);
    assert_eq!(optimize! { maxSum(segs(XS)), }.unwrap(), Some(12));
}

#[test]
fn a_section_may_touch_a_sign() {
    assert_score!(-4, maxBySum(constraint(<-1, sumOf(|x| x), segs(XS))));
    assert_score!(0, minBySum(constraint(>-1, sumOf(|x| x), segs(XS))));
}

#[test]
fn a_limit_may_be_a_reference_and_is_not_moved() {
    let (limits, word) = ([2, 3], "ab".to_owned());
    assert_score!(9, maxBySum(always(<= limits.first().unwrap(), length, segs(XS))));
    assert_score!(2, maxByMapSum(|_| 1, constraint(== word, |x, r| format!("{x}{r}"), String::new(), segs('a'..='c'))));
}

#[test]
fn a_predicate_may_be_any_expression() {
    let (ranges, short) = ([..3, ..4], |n: &usize| *n < 3);
    let range = 1..3;
    assert_score!(9, maxBySum(constraint(ranges[0], length, segs(XS))));
    assert_score!(9, maxBySum(constraint(&range, length, segs(XS))));
    assert_score!(9, maxBySum(constraint(if XS.len() > 2 { 1..3 } else { 1..9 }, length, segs(XS))));
    assert_score!(9, maxBySum(constraint(short, length, segs(XS))));
    assert_score!(
        9,
        maxBySum(constraint(
            {
                let most = 2;
                move |n| *n <= most
            },
            length,
            segs(XS)
        ))
    );
}

#[test]
fn partitions_takes_whatever_derefs_to_a_slice() {
    let vector = XS.to_vec();
    assert_score!(3, minByMapSum(|_| 1, partitions(&vector, ..=2)));
    assert_score!(3, maxByMapSum(|block| block[0], partitions(&[1, 2])));
    assert_score!(6, minByMapSum(|block| block.iter().sum::<i64>(), partitions(XS, 2..)));
}

#[test]
fn limits_may_be_used_again_or_borrowed() {
    let limits = Limits::new().memory(1 << 20);
    assert_score!(12, maxBySum(segs(XS)), limits);
    assert_score!(12, maxBySum(segs(XS)), &limits);
}
