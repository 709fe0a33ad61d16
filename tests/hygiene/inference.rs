//! Closures may borrow, and need no type annotations.

use crate::XS;

#[test]
fn methods_of_the_element() {
    assert_score!(20, maxByMapSum(|x| x.abs(), segs(XS)));
    assert_score!(21, maxByMapSum(|x| x.max(-x), segs(XS.iter().map(|x| x + 1))));
    assert_score!(98, maxByMapSum(|x| x.pow(2), choices([XS, XS])));
    assert_score!(20, maxByMapSum(|(x, sign)| x.wrapping_mul(sign), labelling(XS, [1, -1])));
    assert_score!(9, maxByMapSum(|x| x.pow(2), generate(|g| g.extend(3_u8, g.nil()))));
}

#[test]
fn methods_of_the_state() {
    assert_score!(12, maxBySum(always(< 8, |x, r| r.max(*x), 0, segs(XS))));
    assert_score!(6, maxBySum(always(< 7, |x, r| r.saturating_add(*x), 0_i64, segs(XS))));
    assert_score!(
        15,
        maxByAccumSum(|last, x| (Some(x), last.map_or(0, |y| y - x).abs()), None::<&i64>, inits(&[1, 9, 2]))
    );
    assert_score!(
        9,
        maxBySum(always(|seen| seen.len() < 3, |x, seen| [seen, vec![x]].concat(), vec![], segs(XS)))
    );
}

#[test]
fn methods_of_the_state_in_a_predicate() {
    assert_score!(4, maxBySum(constraint(|total| total.abs() < 5, sumOf(|x| x), segs(XS))));
    assert_score!(4, maxBySum(constraint(|total| total.abs() < 5, |x, r| r + x, 0, segs(XS))));
    assert_score!(10, maxBySum(constraint(|n| !n.is_power_of_two(), length, segs(XS))));
}

#[test]
fn literals_take_their_types_from_their_use() {
    assert_score!(3_u8, maxBySum(segs([1, 2])));
    assert_score!(6, maxByMapSum(|x| x * 2, segs(&[1, 2])));
    assert_score!(2, maxBySum(constraint(< 3, |x, r| r + x, 0, segs(&[1, 2]))));
    assert_score!(3, maxBySum(segs(0..3)));
    assert_eq!(optlist::optimize!(maxSum(segs(&[1.5, -2.0]))).unwrap(), Some(1.5));
}

#[test]
fn closures_borrow_and_the_result_outlives_them() {
    let best = {
        let values = vec![5, 1, 3].into_boxed_slice();
        let best =
            optlist::optimize!(maxByMapSum(|i| values[i], always(< 4, |i, r| r + values[i], 0, segs(0..3))));
        assert_eq!(values.len(), 3);
        best
    };
    assert_eq!(best.unwrap().first(), Some(vec![2]));
}

#[test]
fn an_addend_may_borrow_from_a_temporary() {
    assert_score!(9, maxBySum(always(|s| s.len() < 3, |x, r| r + &x.to_string(), String::new(), segs(XS))));
    assert_score!(
        9,
        maxBySum(always(|s| s.len() < 3, |x, r| r + x.to_string().as_str(), String::new(), segs(XS)))
    );
}
