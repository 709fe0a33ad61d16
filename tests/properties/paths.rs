//! `paths` against brute force, and against the pathfinding crate.
//!
//! Brute force cannot list endless walks. So each spec takes a depth, which cuts the walks short and
//! leaves no cycle. Shallow answers are brute force's, and with no depth the answer must be the one
//! that deep answers settle on, or `Cycle` if they never do.

use crate::inputs::{Valued, churn, parity, rise, seeds, size, value};
use crate::oracle::{Context, same_front, same_lists, same_ranking, same_score, sorted, tunings};
use optlist::{Error, Limits, Optima, naive, optimize};
use optlist_runtime::tuning::Tuning;
use pathfinding::prelude::astar_bag;
use rand::RngExt;
use rand::rngs::StdRng;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::Debug;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Road {
    from: usize,
    to: usize,
    value: i64,
}

impl Valued for Road {
    fn value(self) -> i64 {
        self.value
    }
}

fn miles(road: Road) -> u32 {
    road.value.unsigned_abs() as u32 / 2
}

fn bend(previous: i64, road: Road) -> (i64, i64) {
    (parity(road), (parity(road) - previous).abs() + size(road) / 3)
}

/// A town, and the roads taken to it if they are counted.
type Visit = (usize, usize);

const START: Visit = (0, 0);

#[derive(Clone, Debug)]
struct Map {
    roads: Vec<Road>,
    ends: [usize; 2],
    depth: Option<usize>,
}

impl Map {
    fn random(rng: &mut StdRng, towns: usize, roads: usize) -> Self {
        let road = |_| Road {
            from: rng.random_range(0..towns),
            to: rng.random_range(0..towns),
            value: rng.random_range(-3..=5),
        };
        let roads = (0..roads).map(road).collect();
        Self { roads, ends: [towns - 1, rng.random_range(0..towns + 2)], depth: None }
    }

    fn cut_at(&self, depth: usize) -> Self {
        Self { depth: Some(depth), ..self.clone() }
    }

    fn next(&self) -> impl Fn(&Visit) -> Vec<(Road, Visit)> {
        |&(town, taken)| {
            let open = self.roads.iter().filter(|road| road.from == town && self.depth != Some(taken));
            open.map(|&road| (road, (road.to, self.depth.map_or(0, |_| taken + 1)))).collect()
        }
    }

    fn is_end(&self) -> impl Fn(&Visit) -> bool {
        |(town, _)| self.ends.contains(town)
    }
}

fn maps() -> impl Iterator<Item = Map> {
    seeds(72).enumerate().map(|(seed, mut rng)| Map::random(&mut rng, 2 + seed % 4, 3 + seed % 6))
}

/// One spec in one direction, on a map and a number.
struct Spec<T> {
    optimize: fn(&Map, usize, &Limits<'_>) -> Result<T, Error>,
    naive: fn(&Map, usize, &Limits<'_>) -> Result<T, Error>,
    tuning: Tuning,
}

/// A spec in both directions.
macro_rules! specs {
    (|$map:ident, $k:pat_param| $($spec:tt)+) => {
        [false, true].map(|turns_round| Spec {
            optimize: |$map, $k, limits| optimize!($($spec)+, limits),
            naive: |$map, $k, limits| naive!($($spec)+, limits),
            tuning: Tuning { turns_round, ..Tuning::AUTOMATIC },
        })
    };
}

type Check<T> = fn(&T, &T, Context<'_>);

const DEEP: usize = 30;

impl<T> Spec<T> {
    fn run(&self, map: &Map, k: usize) -> T {
        (self.optimize)(map, k, &self.tuning.limits()).unwrap()
    }

    fn brute_force(&self, map: &Map, k: usize) -> Result<T, Error> {
        (self.naive)(map, k, &self.tuning.limits())
    }

    /// `expected` is `None` for `Cycle`.
    fn check(&self, map: &Map, k: usize, expected: Option<T>, same: Check<T>) {
        let shallow = map.cut_at(4);
        same(&self.run(&shallow, k), &self.brute_force(&shallow, k).unwrap(), &|| format!("{k} {shallow:?}"));
        for (tuning, _) in tunings() {
            let limits = Tuning { turns_round: self.tuning.turns_round, ..tuning }.limits();
            let context = || format!("{k} {map:?} under {tuning:?}");
            match ((self.optimize)(map, k, &limits), &expected) {
                (Ok(found), Some(expected)) => same(&found, expected, &context),
                (found, _) => assert!(
                    expected.is_none() && matches!(found, Err(Error::Cycle { .. })),
                    "{:?} on {}",
                    found.err(),
                    context()
                ),
            }
        }
    }

    /// The deep answer, if a deeper one has the same `summary`.
    fn settled<S: PartialEq>(&self, map: &Map, summary: impl Fn(&T) -> S) -> Option<T> {
        let [deep, deeper] = [DEEP, 2 * DEEP].map(|depth| self.run(&map.cut_at(depth), 0));
        (summary(&deep) == summary(&deeper)).then_some(deep)
    }
}

impl<S: Clone + PartialEq + Debug> Spec<Optima<Road, S>> {
    fn optima(&self, map: &Map) -> Option<Optima<Road, S>> {
        self.settled(map, |optima| (optima.score(), optima.count()))
    }
}

fn check_optima<S: Clone + PartialEq + Debug>(specs: &[Spec<Optima<Road, S>>], same: Check<Optima<Road, S>>) {
    let mut outcomes = BTreeSet::new();
    for map in maps() {
        for spec in specs {
            let expected = spec.optima(&map);
            outcomes.insert(expected.as_ref().map(Optima::is_empty));
            spec.check(&map, 0, expected, same);
        }
    }
    assert_eq!(outcomes.len(), 3, "some maps give lists, some none and some a cycle");
}

type Ranking<S> = Vec<(S, Vec<Road>)>;

fn check_rankings<S: Copy + Ord + Debug>(tops: &[Spec<Ranking<S>>], specs: &[Spec<Optima<Road, S>>]) {
    for (map, k) in maps().zip([1, 2, 5].into_iter().cycle()) {
        for (top, spec) in tops.iter().zip(specs) {
            let has_answer = k == 1 || spec.optima(&map).is_some();
            let expected = has_answer.then(|| top.run(&map.cut_at(2 * DEEP), k));
            top.check(&map, k, expected, |found, expected, context| same_ranking(found, expected, context));
        }
    }
}

fn shortest() -> [Spec<Optima<Road, u32>>; 2] {
    specs!(|map, _| minByMapSum(miles, paths(START, map.next(), map.is_end())))
}

#[test]
fn an_unsigned_sum() {
    check_optima(&shortest(), same_lists);
    check_rankings(
        &specs!(|map, k| top(k, minByMapSum(miles, paths(START, map.next(), map.is_end())))),
        &shortest(),
    );
}

#[test]
fn a_signed_sum_with_a_state_under_a_filter() {
    let straightest = specs!(|map, _| minByAccumSum(bend, 0, always(!= 3, churn, 0, paths(START, map.next(), map.is_end()))));
    check_optima(&straightest, same_lists);
    check_rankings(
        &specs!(|map, k| top(k, minByAccumSum(bend, 0, always(!= 3, churn, 0, paths(START, map.next(), map.is_end()))))),
        &straightest,
    );
}

#[test]
fn limits_on_sums_drop_only_walks_that_others_outdo() {
    let cheapest = specs!(|map, _| minByMapSum(miles, constraint(2..=4, sumOf(|road| parity(road) as u8),
        forEach([3, 5], |k| always(<= 2 * k, sumOf(|road| size(road) * k % 4)), paths(START, map.next(), map.is_end())))));
    check_optima(&cheapest, same_lists);
    check_rankings(
        &specs!(|map, k| top(k, minByMapSum(miles, constraint(2..=4, sumOf(|road| parity(road) as u8),
            forEach([3, 5], |k| always(<= 2 * k, sumOf(|road| size(road) * k % 4)), paths(START, map.next(), map.is_end())))))),
        &cheapest,
    );
}

#[test]
fn the_mirror_of_a_float_sum() {
    let loss = specs!(|map, _| maxByMapSum(|road| -0.25 * f64::from(miles(road)), constraint(!= 0, churn, 0, paths(START, map.next(), map.is_end()))));
    check_optima(&loss, same_lists);
}

#[test]
fn a_tie_break_that_may_gain() {
    check_optima(
        &specs!(|map, _| minByMapSum(value, minByMapSum(miles, paths(START, map.next(), map.is_end())))),
        same_lists,
    );
    let scores = specs!(|map, _| scoreOf(minByAccumSum(
        rise,
        0,
        minByMapSum(miles, paths(START, map.next(), map.is_end()))
    )));
    for map in maps() {
        scores.iter().for_each(|spec| spec.check(&map, 0, spec.settled(&map, |&score| score), same_score));
    }
}

#[test]
fn a_front() {
    check_optima(
        &specs!(|map, _| pareto(
            minByMapSum(miles),
            minByMapSum(parity),
            paths(START, map.next(), map.is_end())
        )),
        same_front,
    );
}

#[test]
fn an_always_that_ends_every_walk() {
    let best =
        specs!(|map, k| maxByAccumSum(rise, 0, always(<= k, length, paths(START, map.next(), map.is_end()))));
    for (map, k) in maps().zip((0..5).cycle()) {
        for spec in &best {
            spec.check(&map, k, spec.brute_force(&map.cut_at(k), k).ok(), same_lists);
        }
    }
}

#[test]
fn every_and_for_each_cut_cycles() {
    let few = specs!(|map, _| maxByMapSum(value,
        forEach(0..2, |k| always(<= 2, sumOf(|road| u8::from(parity(road) == k))),
            every(|road| road.value != 1, paths(START, map.next(), map.is_end())))));
    for map in maps() {
        few.iter().for_each(|spec| spec.check(&map, 0, spec.brute_force(&map.cut_at(4), 0).ok(), same_lists));
    }
}

#[test]
fn a_later_pass_sees_every_winner() {
    let scores = specs!(|map, _| scoreOf(constraint(!= 0, churn, 0, minByMapSum(miles, paths(START, map.next(), map.is_end())))));
    for map in maps() {
        for (spec, shortest) in scores.iter().zip(shortest()) {
            spec.check(&map, 0, shortest.optima(&map).map(|_| spec.run(&map.cut_at(DEEP), 0)), same_score);
        }
    }
}

#[test]
fn with_no_objective_both_macros_refuse_just_the_endless() {
    let all = specs!(|map, _| paths(START, map.next(), map.is_end()));
    check_optima(&all, same_lists);
    for map in maps() {
        let listed = all[0].brute_force(&map, 0);
        assert!(matches!(listed, Ok(_) | Err(Error::Cycle { .. })), "{map:?}");
        assert_eq!(listed.ok().as_ref().map(sorted), all[0].optima(&map).as_ref().map(sorted), "{map:?}");
    }
}

#[test]
fn folds_see_only_the_tails_of_candidates() {
    for map in maps().take(40) {
        let (seen, short) = (RefCell::new(BTreeSet::new()), map.cut_at(7));
        let spy = |road: Road, mut taken: Vec<Road>| {
            taken.push(road);
            seen.borrow_mut().insert(taken.clone());
            taken
        };
        let is_short = |taken: &Vec<Road>| taken.len() < 3;
        let walks = sorted(&naive!(paths(START, short.next(), short.is_end())).unwrap());
        let starts = |walk: Vec<Road>| (1..=walk.len().min(3)).map(move |len| walk[..len].to_vec());
        optimize!(always(is_short, spy, Vec::new(), paths(START, map.next(), map.is_end()))).unwrap();
        let backwards = walks.iter().map(|walk| walk.iter().rev().copied().collect());
        assert_eq!(seen.take(), backwards.flat_map(starts).collect(), "{map:?}");
        optimize!(leftToRight(always(is_short, spy, Vec::new(), paths(START, map.next(), map.is_end()))))
            .unwrap();
        assert_eq!(seen.take(), walks.into_iter().flat_map(starts).collect(), "{map:?}");
    }
}

#[test]
fn large_maps_agree_with_the_pathfinding_crate() {
    for mut rng in seeds(40) {
        let mut map = Map::random(&mut rng, 60, 200);
        map.roads.iter_mut().for_each(|road| road.value = road.value.abs() + 2);
        map.roads.sort();
        map.roads.dedup_by_key(|road| (road.from, road.to));
        let onward = |visit: &Visit| map.next()(visit).into_iter().map(|(road, to)| (to, miles(road)));
        let expected = astar_bag(&START, onward, |_| 0, map.is_end()).map(|(routes, cost)| {
            (
                cost,
                routes
                    .map(|route| route[1..].iter().map(|visit| visit.0).collect())
                    .collect::<BTreeSet<Vec<_>>>(),
            )
        });
        for spec in shortest() {
            let found = spec.run(&map, 0);
            let towns = found.iter().map(|route| route.iter().map(|road| road.to).collect());
            assert_eq!(found.score().map(|cost| (cost, towns.collect())), expected, "{map:?}");
        }
    }
}

#[test]
fn integer_nodes_that_rise_or_fall_need_no_other_order() {
    for mut rng in seeds(30) {
        let tolls = Vec::from_iter((0..40).map(|_| rng.random_range(-2..=3_i64)));
        let way = |&at: &usize| (1..=3).filter(move |hop| at + hop < 9).map(move |hop| at + hop);
        let toll = |from: usize, to: usize| tolls[from * 3 + to];
        let up = |&at: &usize| way(&at).map(move |to| (toll(at, to), to));
        let down = |&at: &usize| way(&(8 - at)).map(move |to| (toll(8 - at, to), 8 - to));
        agree!(same_lists, &tolls, maxBySum(paths(0, up, |&at| at >= 7)));
        agree!(same_lists, &tolls, minByAccumSum(rise, 0, paths(8, down, |&at| at <= 1)));
        agree!(same_lists, &tolls, maxBySum(minByMax(paths(0, up, |&at| at >= 7))));
    }
}

#[test]
fn nodes_that_hold_the_time_may_come_in_order_or_stop_doing_so() {
    for (mut rng, turn) in seeds(12).zip(0..) {
        let tolls = Vec::from_iter((0..60).map(|_| rng.random_range(0..=2_i64)));
        let (tolls, lanes) = (&tolls, |time: usize| if time < turn { [0_usize, 1, 2] } else { [2, 0, 1] });
        let next = |&(time, lane): &(usize, usize)| {
            let ahead = lanes(time).into_iter().filter(move |&to| time < 6 && to.abs_diff(lane) < 2);
            ahead.map(move |to| (tolls[time * 9 + lane * 3 + to], (time + 1, to)))
        };
        let calls = RefCell::new(Vec::new());
        let counted = |node: &(usize, usize)| {
            calls.borrow_mut().push(*node);
            next(node)
        };
        optimize!(maxBySum(paths((0, 0), counted, |node| node.0 == 6))).unwrap();
        assert_eq!(calls.borrow().len(), BTreeSet::from_iter(calls.borrow().iter()).len());
        agree!(same_lists, tolls, maxBySum(paths((0, 0), next, |node| node.0 == 6)));
    }
}
