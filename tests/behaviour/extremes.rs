//! Extreme numbers give the right answer or an error, in debug and release builds alike.

use optlist::{Error, Limits, optimize};
use std::num::Wrapping;

macro_rules! assert_fails {
    ($variant:ident, $($spec:tt)+) => {
        let result = optimize!($($spec)+);
        assert!(matches!(result, Err(Error::$variant { .. })), "{result:?}");
    };
}

#[test]
fn the_ends_of_a_type_are_scores_like_any_other() {
    assert_eq!(optimize!(minSum(subsequences([i64::MIN, 5]))), Ok(Some(i64::MIN)));
    assert_eq!(optimize!(minSum(always(<= 1, length, subsequences([i64::MIN, -5])))), Ok(Some(i64::MIN)));
    assert_eq!(optimize!(maxSum(constraint(== 1, length, segs([i64::MIN])))), Ok(Some(i64::MIN)));
    assert_eq!(optimize!(maxSum(always(<= 1, length, subsequences([u64::MAX, 1])))), Ok(Some(u64::MAX)));
    assert_eq!(optimize!(maxSum(always(<= 1, length, subsequences([u128::MAX, 1])))), Ok(Some(u128::MAX)));
    assert_eq!(optimize!(minSum(constraint(>= 2, length, subsequences([7_u8, 200, 9])))), Ok(Some(16)));
}

#[test]
fn a_score_past_its_type_is_an_overflow_on_every_table() {
    let count = |_, count: u32| count + 1;
    assert_fails!(Overflow, minBySum(subsequences([i64::MIN, -1])));
    assert_fails!(Overflow, maxBySum(always(<= 2, length, subsequences([i32::MAX, 1]))));
    assert_fails!(Overflow, maxBySum(always(<= 2, length, segs([200_u8, 100]))));
    assert_fails!(Overflow, maxBySum(always(<= 90, count, 0, subsequences([3_u8; 100]))));
    assert_fails!(Overflow, top(2, maxBySum(subsequences([i8::MAX, 1]))));
    assert_fails!(Overflow, pareto(maxBySum(), minBySum(), subsequences([i8::MAX, 1])));
}

#[test]
fn sums_past_32_bits_are_exact() {
    let big = 3_000_000_000_i64;
    assert_eq!(optimize!(maxSum(constraint(== 3, length, subsequences([big; 40])))), Ok(Some(3 * big)));
    assert_eq!(
        optimize!(maxSum(always(<= 2 * big, sumOf(|x| x), subsequences([big; 5])))),
        Ok(Some(2 * big))
    );
}

#[test]
fn limits_at_the_ends_of_a_type() {
    assert_eq!(optimize!(maxSum(always(<= i64::MAX, sumOf(|x| x), subsequences([4, 5])))), Ok(Some(9)));
    assert_eq!(optimize!(maxSum(always(>= i64::MIN, sumOf(|x| -x), segs([4, 5])))), Ok(Some(9)));
    assert_eq!(optimize!(maxSum(always(<= usize::MAX, length, subsequences([4, 5])))), Ok(Some(9)));
    assert_eq!(optimize!(maxSum(constraint(> usize::MAX, length, subsequences([4, 5])))), Ok(None));
    assert_eq!(optimize!(maxSum(constraint(< i128::MIN, sumOf(|x| x), segs([4, -5])))), Ok(None));
    assert_eq!(optimize!(maxSum(constraint(> i128::MAX, sumOf(|x| x), segs([4, 5])))), Ok(None));
    assert_eq!(optimize!(maxSum(constraint(<= u128::MAX, sumOf(|x| x), segs([4, 5])))), Ok(Some(9)));
    assert_eq!(optimize!(partitions(&[1, 2, 3], 0..=usize::MAX)).unwrap().count(), Some(4));
    assert_eq!(optimize!(partitions(&[1, 2, 3], usize::MAX..)).unwrap().count(), Some(0));
    assert_eq!(optimize!(top(0, maxBySum(segs([1])))), Ok(Vec::new()));
}

#[test]
fn a_filter_sum_past_its_type_fails_the_filter_or_is_an_overflow() {
    assert_eq!(
        optimize!(maxByMapSum(|_| 1, always(<= 255, sumOf(|x| x), segs([200_u8, 100])))).unwrap().count(),
        Some(2)
    );
    assert_eq!(
        optimize!(maxByMapSum(|_| 1, always(<= i64::MAX, |x, r| r + x, 0, segs([i64::MAX, 1]))))
            .unwrap()
            .count(),
        Some(2)
    );
    assert_fails!(Overflow, constraint(|sum| sum % 2 == 0, sumOf(|x| x), segs([200_u8, 100])));
    assert_fails!(Overflow, constraint(|sum| sum % 2 == 0, |x, r| r + x, 0_u8, segs([200_u8, 100])));
}

#[test]
fn a_plus_that_is_not_integer_addition_keeps_its_meaning() {
    #[derive(Clone, Copy)]
    struct Hours(i32);
    impl std::ops::Add<i32> for Hours {
        type Output = i32;

        fn add(self, time: i32) -> i32 {
            (time + self.0) % 12
        }
    }
    let on_the_clock = optimize!(maxSum(constraint(== 2, |x, r| Hours(x) + r, 0, subsequences([7, 7, 2]))));
    assert_eq!(on_the_clock, Ok(Some(14)));
    let wrapped =
        optimize!(constraint(== Wrapping(44), |x, r| r + Wrapping(x), Wrapping(0_u8), segs([200, 100])));
    assert_eq!(wrapped.unwrap().first(), Some(vec![200, 100]));
}

#[test]
fn infinities_work_and_nan_is_an_error() {
    let infinity = f64::INFINITY;
    assert_eq!(optimize!(maxSum(segs([1.0, -infinity, 2.0]))), Ok(Some(2.0)));
    assert_eq!(optimize!(maxSum(choices([[infinity, -infinity], [1.0, 2.0]]))), Ok(Some(infinity)));
    assert_eq!(optimize!(maxSum(choices([[f32::NEG_INFINITY]]))), Ok(Some(f32::NEG_INFINITY)));
    assert_fails!(NotANumber, maxBySum(subsequences([infinity, -infinity])));
    assert_fails!(NotANumber, maxBySum(subsequences([-infinity, infinity])));
    assert_fails!(NotANumber, minBySum(always(<= 2, length, segs([-infinity, infinity]))));
    assert_fails!(NotANumber, top(1, maxBySum(subsequences([infinity, -infinity]))));
    assert_fails!(NotANumber, maxBySum(segs([1.0, f64::NAN])));
    assert_fails!(NotANumber, maxByLexico(segs([1.0, f64::NAN])));
}

#[test]
fn long_permutations_are_solved_where_filters_keep_them_small() {
    for len in [36, 64, 65, 1000] {
        let follows = |x: i32, (last, _): (i32, bool)| (x, x == last + 1);
        let in_order = optimize!(leftToRight(always(
            |state| state.1,
            follows,
            (-1, true),
            permutations((0..len).rev())
        )));
        assert_eq!(in_order.unwrap().iter().collect::<Vec<_>>(), [Vec::from_iter(0..len)]);
    }
    // Each element at most one place from home: the Fibonacci numbers.
    let near_home = |x: i32, (place, _): (i32, bool)| (place + 1, (x - place).abs() <= 1);
    let swaps = optimize!(leftToRight(always(|state| state.1, near_home, (0, true), permutations(0..36))));
    assert_eq!(swaps.unwrap().count(), Some(24_157_817));
}

#[test]
fn what_cannot_fit_is_refused_at_once() {
    assert_fails!(TooLarge, maxBySum(permutations(0..36)));
    assert_fails!(TooLarge, maxBySum(permutations(0..1000)));
    assert_fails!(TooLarge, maxBySum(segs(0_u64..)));
    assert_fails!(TooLarge, maxBySum(segs(0..=u64::MAX)));
}

#[test]
fn any_limit_ends_the_copies_of_an_item() -> Result<(), Error> {
    let little = Limits::new().memory(64 << 10);
    let falling = optimize!(maxByMapSum(|_| 1, always(>= -10, sumOf(|x: i32| -x), multisets([3, 4], |_| usize::MAX))), little)?;
    assert_eq!(falling.score(), Some(3));
    for many in [1_000_000, usize::MAX] {
        let most = |x: i32| if x < 0 { 1 } else { many };
        let mixed =
            optimize!(maxByMapSum(|_| 1, always(<= 10, sumOf(|x| x), multisets([3, -2], most))), little)?;
        assert_eq!(mixed.score(), Some(5));
    }
    let by_a_fold = optimize!(maxByMapSum(|_| 1,
        constraint(>= 2, length, always(<= 10, |x, r: i32| r.saturating_add(x), 0, multisets([3, 4], |_| usize::MAX)))), little)?;
    assert_eq!(by_a_fold.score(), Some(3));
    Ok(())
}
