//! `paths` on graphs that are endless, or whose cycles matter.

use optlist::{Error, Limits, Optima, optimize};
use std::cell::Cell;
use std::fmt::Debug;

/// From, to and length.
type Road = (u8, u8, i32);

fn leaving(roads: &[Road]) -> impl Fn(&u8) -> Vec<(Road, u8)> {
    |&town| roads.iter().filter(|road| road.0 == town).map(|&road| (road, road.1)).collect()
}

fn shortest(roads: &[Road]) -> Result<Optima<Road, i32>, Error> {
    optimize!(minByMapSum(|road| road.2, paths(0, leaving(roads), |&town| town == 2)))
}

fn assert_cycle<T: Debug>(result: Result<T, Error>) {
    assert!(matches!(result, Err(Error::Cycle { .. })), "{result:?}");
}

#[test]
fn a_cycle_that_gains_is_refused_even_beyond_the_end() {
    assert_cycle(shortest(&[(0, 1, 1), (1, 0, -2), (1, 2, 1)]));
    assert_cycle(shortest(&[(0, 2, 1), (2, 3, 50), (3, 3, -1), (3, 2, 50)]));
}

#[test]
fn a_step_that_gains_is_refused_only_among_cycles_that_reach_an_end() -> Result<(), Error> {
    assert_cycle(shortest(&[(0, 1, -1), (1, 0, 5), (1, 2, 1)]));
    assert_eq!(shortest(&[(0, 2, 1), (0, 1, 9), (1, 2, -10), (1, 3, 0), (3, 3, -1)])?.score(), Some(-1));
    assert_eq!(shortest(&[(0, 1, 1), (1, 0, 1), (1, 2, 1), (1, 3, -9), (3, 3, -1)])?.score(), Some(2));
    Ok(())
}

#[test]
fn a_free_cycle_matters_only_on_a_best_walk_whose_ties_stand() -> Result<(), Error> {
    let roads = [(0, 1, 0), (1, 0, 0), (1, 2, 4)];
    assert_cycle(shortest(&roads));
    let fewest = optimize!(minByMapSum(
        |_| 1,
        minByMapSum(|road| road.2, paths(0, leaving(&roads), |&town| town == 2))
    ))?;
    assert_eq!((fewest.score(), fewest.count()), (Some((4, 2)), Some(1)));
    assert_eq!(shortest(&[(0, 2, 3), (0, 1, 1), (1, 1, 0), (1, 2, 4)])?.first(), Some(vec![(0, 2, 3)]));
    Ok(())
}

#[test]
fn a_search_of_an_endless_graph_asks_only_about_what_is_near() -> Result<(), Error> {
    let asked = Cell::new(0);
    let next = |&at: &i64| {
        asked.set(asked.get() + 1);
        [(1, at + 1), (-1, at - 1)]
    };
    let walk = optimize!(minByMapSum(|_| 1_u32, paths(0, next, |&at| at == 5)))?;
    assert_eq!((walk.first(), asked.take()), (Some(vec![1; 5]), 11));
    let strolls = optimize!(always(<= 4, length, paths(0, next, |&at| at == 0)))?;
    assert_eq!((strolls.count(), asked.take()), (Some(1 + 2 + 6), 9));
    Ok(())
}

#[test]
fn any_fold_may_run_from_the_start_of_an_endless_graph() -> Result<(), Error> {
    let best = optimize!(leftToRight(minByMapSum(
        |_| 1_u32,
        always(
            |&(last, before)| last != before,
            |stride, (last, _)| (stride, last),
            (0, 9),
            paths(0_u32, |&at| [1, 2].map(|stride| (stride, at + stride)), |&at| at == 6000)
        )
    )))?;
    assert_eq!((best.score(), best.count()), (Some(4000), Some(2)));
    Ok(())
}

#[test]
fn a_search_stops_though_the_states_are_endless() -> Result<(), Error> {
    let roads = [(0, 1, 1), (1, 0, 2), (1, 2, 1), (2, 2, 5)];
    let long = optimize!(minByMapSum(
        |road| road.2,
        constraint(|&count| count % 50 == 49, length, paths(0, leaving(&roads), |&town| town == 2))
    ))?;
    assert_eq!((long.score(), long.count()), (Some(23 * 3 + 2 + 5), Some(1)));
    let tiring = optimize!(leftToRight(
        #[atBest(|_| 0)]
        minByAccumSum(
            |count, road| (count + 1, count * road.2),
            1,
            paths(0, leaving(&roads), |&town| town == 2)
        )
    ))?;
    assert_eq!(tiring.score(), Some(3));
    Ok(())
}

#[test]
fn a_sum_may_overflow_on_a_walk_that_reaches_no_end() -> Result<(), Error> {
    let cheapest = |end: u8| {
        let next =
            |&town: &u8| [vec![(9_u8, 1), (1, 2)], vec![], vec![(255, 3)], vec![]][town as usize].clone();
        optimize!(minSum(paths(0, next, |&town| town == end)))
    };
    assert_eq!(cheapest(1)?, Some(9));
    assert!(matches!(cheapest(3), Err(Error::Overflow { .. })));
    Ok(())
}

#[test]
fn nodes_on_the_heap_count_toward_memory() {
    let asked = Cell::new(0);
    let next = |node: &Vec<u64>| {
        asked.set(asked.get() + 1);
        [(1, vec![node[0] + 1; 1000])]
    };
    let error =
        optimize!(minSum(paths(vec![0], next, |_| false)), Limits::new().memory(1 << 20)).unwrap_err();
    assert!(matches!(error, Error::MemoryLimit { .. }) && error.to_string().contains("unsigned"), "{error}");
    assert!(asked.get() * 8000 < 1 << 20, "{asked:?}");
}

#[test]
fn a_limit_on_two_way_roads_keeps_few_walks() -> Result<(), Error> {
    const SIDE: u32 = 12;
    let roads = |&town: &u32| {
        let (west, east) =
            (town.checked_sub(1).filter(|_| town % SIDE > 0), Some(town + 1).filter(|to| to % SIDE > 0));
        let towns = [west, east, town.checked_sub(SIDE), Some(town + SIDE).filter(|&to| to < SIDE * SIDE)];
        towns.into_iter().flatten().map(move |to| {
            let minutes = (town + to).pow(2) * 7919 % 900 + 100;
            ((minutes, (1100 - minutes) * 5 + town * to % 3000), to)
        })
    };
    let limits = Limits::new().memory(8 << 20);
    let fastest = |budget: u32| optimize!(minByMapSum(|road| road.0, always(<= budget, sumOf(|road| road.1), paths(0, roads, |&town| town == SIDE * SIDE - 1))), limits);
    let (tight, loose) = (fastest(90_000)?, fastest(u32::MAX)?);
    assert!(tight.score() > loose.score() && loose.score().is_some());
    assert!(tight.iter().all(|route| route.iter().map(|road| road.1).sum::<u32>() <= 90_000));
    Ok(())
}
