//! A margin for rounding may keep more lists. It never chooses the best, and never makes a cycle.

use optlist::{Block, Error, naive, optimize};

#[test]
fn a_near_tie_never_replaces_the_best_blocks() -> Result<(), Error> {
    for len in [2, 3, 2000] {
        let items = vec![(); len];
        let ends = |block: Block<'_, ()>| if block.range().end == len { 4e6 } else { 0.0_f32 };
        let cost = |block: Block<'_, ()>| 3.0 * (block.len() - 1) as f32 + ends(block);
        macro_rules! assert_least {
            ($($spec:tt)+) => {
                assert_eq!(optimize!(scoreOf($($spec)+))?, Some(4e6), "{}", stringify!($($spec)+));
                assert_eq!(optimize!(leftToRight(scoreOf($($spec)+)))?, Some(4e6));
                assert_eq!(optimize!(anytime($($spec)+))?.score(), Some(4e6));
                let all = optimize!($($spec)+)?;
                assert_eq!((all.score(), all.count()), (Some(4e6), Some(1)));
            };
        }
        assert_least!(minByMapSum(
            cost,
            #[longerFailsToo]
            every(|block| block.len() <= 2, partitions(&items))
        ));
        assert_least!(
            #[monge]
            minByMapSum(cost, partitions(&items, ..=2))
        );
        assert_least!(
            #[cutCostsAtMost(0.0)]
            minByMapSum(cost, partitions(&items, ..=2))
        );
        if len < 10 {
            assert_least!(#[monge] minByMapSum(cost, constraint(<= len, length, partitions(&items))));
        }
    }
    Ok(())
}

#[test]
fn any_infinite_sum_drops_a_promise_about_blocks() -> Result<(), Error> {
    let items = [(); 12];
    let cost = |block: Block<'_, ()>| if block.len() == 2 { f64::INFINITY } else { 1.0 };
    assert_eq!(
        optimize!(scoreOf(
            #[cutCostsAtMost(1.0)]
            minByMapSum(cost, partitions(&items))
        ))?,
        Some(1.0)
    );
    let cost = |block: Block<'_, ()>| match block.range() {
        std::ops::Range { start: 1 | 11, .. } | std::ops::Range { end: 1 | 11, .. } => f64::INFINITY,
        range => (range.start * 7 % 5 + range.end * range.start % 3) as f64,
    };
    assert_eq!(
        optimize!(scoreOf(#[monge] minByMapSum(cost, constraint(== 4, length, partitions(&items)))))?,
        naive!(scoreOf(minByMapSum(cost, constraint(== 4, length, partitions(&items)))))?
    );
    Ok(())
}

#[test]
fn an_integer_score_does_not_depend_on_how_a_float_rounds() -> Result<(), Error> {
    for (power, shift) in (53..62).flat_map(|power| (1000..1016).map(move |shift| (power, shift))) {
        let (costs, fees) = ([4, 2, 0], [0, shift + 6, shift + 4]);
        let step =
            |is_first, x: usize| (false, costs[x] + if is_first { (1_i64 << power) + fees[x] } else { 0 });
        let expected = naive!(top(3, minByAccumSum(step, true, permutations(0..3))))?;
        let found = optimize!(top(
            3,
            #[atBest(|x| costs[x])]
            minByAccumSum(step, true, permutations(0..3))
        ))?;
        assert!(found.iter().map(|entry| entry.0).eq(expected.iter().map(|entry| entry.0)), "{found:?}");

        let expected = naive!(top(5, minByAccumSum(step, true, choices([0..3, 0..3]))))?;
        let found = optimize!(top(
            5,
            #[atBest(|x| costs[x])]
            minByAccumSum(step, true, choices([0..3, 0..3]))
        ))?;
        assert!(found.iter().map(|entry| entry.0).eq(expected.iter().map(|entry| entry.0)), "{found:?}");
    }
    Ok(())
}

#[test]
fn a_cycle_is_not_free_because_rounding_hides_its_cost() -> Result<(), Error> {
    for back in [0.0005_f32, 0.0] {
        // The spur lies at the end, and then at the start.
        for (start, end) in [(0, 1), (1, 0)] {
            let roads = [vec![(20_000.0, 1)], vec![(20_000.0, 0), (0.0005, 2)], vec![(back, 1)]];
            let next = |&town: &usize| roads[town].clone();
            let backward = optimize!(minBySum(paths(start, next, |&town| town == end)))?;
            let forward = optimize!(leftToRight(minBySum(paths(start, next, |&town| town == end))))?;
            for best in [backward, forward] {
                assert_eq!((best.score(), best.first()), (Some(20_000.0), Some(vec![20_000.0])));
            }
            let two = optimize!(leftToRight(top(2, minBySum(paths(start, next, |&town| town == end)))))?;
            assert_eq!((two.len(), two[0].0), (2, 20_000.0));
        }
    }
    let free = [vec![(20_000.0_f32, 1)], vec![(0.0005, 2), (0.0, 1)], vec![(0.0005, 1)]];
    let endless = optimize!(leftToRight(minBySum(paths(0, |&town| free[town].clone(), |&town| town == 1))));
    assert!(matches!(endless, Err(Error::Cycle { .. })), "{endless:?}");
    Ok(())
}
