//! Bottlenecks and ratios at the ends of their types, and under limits.

use optlist::{CancelToken, Error, Limits, naive, optimize};

#[test]
fn a_ratio_of_integers_is_exact_where_floats_tie() -> Result<(), Error> {
    let offers = [(u64::MAX - 1, u64::MAX - 2), (u64::MAX - 2, u64::MAX - 3), (u64::MAX, u64::MAX - 1)];
    for best in [
        optimize!(maxByRatio(|x| x.0, |x| x.1, choices([offers])))?,
        naive!(maxByRatio(|x| x.0, |x| x.1, choices([offers])))?,
    ] {
        assert_eq!((Vec::from_iter(best.iter()), best.score()), (vec![vec![offers[1]]], Some(1.0)));
    }
    let huge = [(i128::MAX, 3), (-i128::MAX, i128::MAX - 1)];
    assert!(matches!(optimize!(maxByRatio(|x| x.0, |x| x.1, choices([huge]))), Err(Error::Overflow { .. })));
    Ok(())
}

#[test]
fn a_ratio_of_floats_takes_any_scale() -> Result<(), Error> {
    let best = |xs: &[(f64, f64)]| {
        optimize!(maxByRatio(|x| x.0, |x| x.1, choices([xs.to_vec()]))).map(|best| best.first())
    };
    for tiny in [1e-30, 1e-200] {
        assert_eq!(best(&[(0.7, 0.3), (3.0 * tiny, tiny)])?, Some(vec![(3.0 * tiny, tiny)]));
        assert_eq!(best(&[(0.7, 0.3), (2.0 * tiny, tiny)])?, Some(vec![(0.7, 0.3)]));
    }
    assert_eq!(
        best(&[(1e200, 1e200), (3e199, 1e199), (f64::NEG_INFINITY, 1.0)])?,
        Some(vec![(3e199, 1e199)])
    );
    assert_eq!(best(&[(f64::INFINITY, 2.0), (1.0, 1.0)])?, Some(vec![(f64::INFINITY, 2.0)]));
    Ok(())
}

#[test]
fn finite_floats_never_add_up_to_an_infinite_ratio() {
    let (xs, ys) = ([(1e308, 1.0), (1e308, 2.0)], [(1.0, 1e308), (1.0, 1e308)]);
    for result in [
        optimize!(maxByRatio(|x| x.0, |x| x.1, subsequences(xs))),
        naive!(maxByRatio(|x| x.0, |x| x.1, subsequences(xs))),
        optimize!(maxByRatio(|x| x.0, |x| x.1, choices(xs.map(|x| [x])))),
        optimize!(maxByRatio(|x| x.0, |x| x.1, choices(ys.map(|y| [y])))),
    ] {
        assert!(matches!(result, Err(Error::Overflow { .. })), "{result:?}");
    }
    let tree = optimize!(scoreOf(maxByRatio(
        |v| xs[v.index].0,
        |v| xs[v.index].1,
        treeLabelling([None, Some(0)], [()])
    )));
    assert!(matches!(tree, Err(Error::Overflow { .. })), "{tree:?}");
}

#[test]
fn a_ratio_is_exact_on_both_sides_of_64_bits() -> Result<(), Error> {
    for bits in 24..40 {
        let offers =
            [[(3, 2), (7, 5), (-9, 1)], [(5, 3), (11, 7), (1, 1)], [(2, 1), (13, 7), (9, 5)]].map(|layer| {
                layer.map(|(above, below): (i64, i64)| ((above << bits) + below, (below << bits) + 1))
            });
        let found = optimize!(maxByRatio(|x| x.0, |x| x.1, choices(offers)))?;
        let expected = naive!(maxByRatio(|x| x.0, |x| x.1, choices(offers)))?;
        assert_eq!((found.score(), found.first()), (expected.score(), expected.first()));
    }
    Ok(())
}

#[test]
fn bad_weights_are_errors() {
    assert!(matches!(optimize!(maxByRatio(|_| 1, |x| x, segs([2, -1]))), Err(Error::Negative { .. })));
    assert!(matches!(naive!(maxByRatio(|_| 1, |x| x, segs([2, -1]))), Err(Error::Negative { .. })));
    let xs = [1.0, f64::NAN, 2.0];
    assert!(matches!(optimize!(maxByRatio(|x| x, |_| 1.0, segs(xs))), Err(Error::NotANumber { .. })));
    assert!(matches!(optimize!(minByMax(segs(xs))), Err(Error::NotANumber { .. })));
    assert!(matches!(naive!(minByMax(segs(xs))), Err(Error::NotANumber { .. })));
}

#[test]
fn a_bottleneck_adds_nothing_up() {
    assert_eq!(optimize!(scoreOf(minByMax(constraint(== 2, length, segs([u8::MAX; 3]))))), Ok(Some(u8::MAX)));
    assert_eq!(optimize!(scoreOf(maxByMin(segs([f64::INFINITY, 0.0])))), Ok(Some(f64::INFINITY)));
    assert_eq!(optimize!(scoreOf(maxByMin(segs(0..0)))), Ok(None));
}

#[test]
fn anytime_gives_a_bottleneck_early_with_an_honest_bound() -> Result<(), Error> {
    // In ascending order the longest hop is 3, and no other order has a shorter one.
    let (places, hop) =
        ((1..=60).map(|i| i * 37 % 61 * 3), |at: i32, place: i32| (place, at.abs_diff(place)));
    let token = CancelToken::new();
    let stop = |progress: optlist::Progress| {
        if progress.best_score().is_some() && progress.bound().is_some() {
            token.cancel();
        }
    };
    let found = optimize!(
        leftToRight(anytime(minByAccumMax(hop, 0, permutations(places)))),
        Limits::new().cancel(&token).progress(stop)
    )?;
    let list = found.list().expect("a list came before the cancellation");
    let longest = [0].iter().chain(&list).zip(&list).map(|(&at, &place)| hop(at, place).1).max();
    assert_eq!((list.len(), found.score()), (60, longest));
    assert!(found.bound().is_some_and(|bound| bound <= 3));
    Ok(())
}

#[test]
fn anytime_gives_a_bottleneck_over_paths_before_the_search_can_end() -> Result<(), Error> {
    // Endless free roads lead away from the only end, so no search can prove its toll the least.
    let next = |&town: &u64| [Some(((0_u32, town + 1), town + 1)), (town == 5).then_some(((7, 0), u64::MAX))];
    let roads = |town: &u64| (*town < u64::MAX).then(|| next(town)).into_iter().flatten().flatten();
    let found = optimize!(
        leftToRight(anytime(minByMapMax(|(toll, _)| toll, paths(0, roads, |&town| town == u64::MAX)))),
        Limits::new().memory(16 << 20)
    )?;
    assert_eq!((found.score(), found.list().map(|list| list.len())), (Some(7), Some(6)));
    assert!(!found.is_proven() && found.bound().is_none());
    Ok(())
}

#[test]
fn a_bottleneck_takes_a_weight_of_your_own() {
    /// Only those of one sign compare.
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Signed(i8);

    impl PartialOrd for Signed {
        fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
            ((self.0 < 0) == (other.0 < 0)).then(|| self.0.cmp(&other.0))
        }
    }

    impl optlist::Weight for Signed {
        const ZERO: Self = Self(0);

        fn checked_add(self, other: Self) -> Option<Self> {
            self.0.checked_add(other.0).map(Self)
        }
    }

    let least = |xs: [i8; 3]| optimize!(scoreOf(maxByMapMin(Signed, constraint(>= 2, length, segs(xs)))));
    assert_eq!(least([-9, -3, -4]), Ok(Some(Signed(-4))));
    assert!(matches!(least([-9, 3, -4]), Err(Error::NotANumber { .. })));
}
