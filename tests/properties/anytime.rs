//! Wherever `anytime` is stopped, its list is real and its bound honest. Left alone, it proves the optimum.

use crate::inputs::{numbers, seeds};
use crate::stops::{Search, Stops};
use optlist::{Block, CancelToken, Edit, Limits, Weight, optimize};
use rand::RngExt;
use rand::rngs::StdRng;
use std::cell::Cell;

/// Audits `anytime` against `scoreOf`. The spec calls `$tick`.
macro_rules! audit {
    ($stops:ident, $sense:ident, $replay:expr, |$tick:ident| $($spec:tt)+) => {{
        let $tick = || ();
        let optimum = optimize!(scoreOf($($spec)+)).unwrap();
        $stops.audit(
            (optimum, PartialOrd::$sense),
            &|limits, $tick| optimize!(anytime($($spec)+), limits).unwrap(),
            &$replay,
        );
        optimum
    }};
}

/// Deliveries with time windows. Every drive takes some time.
struct Round {
    drives: Vec<Vec<i64>>,
    windows: Vec<(i64, i64)>,
}

impl Round {
    fn new(rng: &mut StdRng, cities: usize, slack: i64) -> Self {
        let drives = (0..cities).map(|_| (0..cities).map(|_| rng.random_range(1..=5)).collect()).collect();
        let window = |city: i64| (5 * city - rng.random_range(0..=slack.max(0)), 5 * city + slack);
        Self { drives, windows: (0..cities as i64).map(window).collect() }
    }

    fn arrive(&self, city: usize, (at, time): (usize, i64)) -> (usize, i64) {
        (city, self.windows[city].0.max(time + self.drives[at][city]))
    }

    fn is_on_time(&self, &(at, time): &(usize, i64)) -> bool {
        at == 0 || time <= self.windows[at].1
    }

    fn length<'o>(&self, order: impl Iterator<Item = &'o usize>) -> Option<i64> {
        let (mut left, mut state, mut length) = (Vec::from_iter(1..self.windows.len()), (0, 0), 0);
        for &city in order {
            left.remove(left.binary_search(&city).ok()?);
            length += self.drives[state.0][city];
            state = Some(self.arrive(city, state)).filter(|state| self.is_on_time(state))?;
        }
        left.is_empty().then_some(length)
    }
}

macro_rules! with_promises {
    ($form:ident, $round:ident, $limits:expr, $tick:expr) => {
        optimize!(
            leftToRight($form(
                #[atBest(|city| $round.drives.iter().map(|from| from[city]).min().unwrap())]
                minByAccumSum(
                    |at: usize, city| {
                        $tick();
                        (city, $round.drives[at][city])
                    },
                    0,
                    #[lessIsBetter(|&(at, time)| (at, time))]
                    #[lookAhead(|&(_, time), city| time < $round.windows[city].1)]
                    always(
                        |state| $round.is_on_time(state),
                        |city, state| $round.arrive(city, state),
                        (0, 0),
                        permutations(1..$round.windows.len())
                    )
                )
            )),
            $limits
        )
        .unwrap()
    };
}

fn audit_with_promises(round: &Round, optimum: Option<i64>, stops: &mut Stops) {
    stops.audit(
        (optimum, PartialOrd::le),
        &|limits, tick| with_promises!(anytime, round, limits, tick),
        &|order| round.length(order.iter()),
    );
}

#[test]
fn orders_with_and_without_promises() {
    let (mut plain, mut promised, mut optima) = (Stops::default(), Stops::default(), Vec::new());
    for mut rng in seeds(24) {
        let (cities, slack) = (rng.random_range(1..=8), rng.random_range(-8..=20));
        let round = Round::new(&mut rng, cities, slack);
        let optimum =
            audit!(plain, le, |order: &[usize]| round.length(order.iter().rev()), |tick| minByAccumSum(
                |at: usize, city| {
                    tick();
                    (city, round.drives[at][city])
                },
                0,
                always(
                    |state| round.is_on_time(state),
                    |city, state| round.arrive(city, state),
                    (0, 0),
                    permutations(1..cities)
                )
            ));
        audit_with_promises(&round, optimum, &mut promised);
        optima.push(optimum);
    }
    assert!(optima.contains(&None) && plain.listed > 0 && promised.bounded > 0, "{plain:?} {promised:?}");
}

#[test]
fn orders_of_more_items_than_a_state_holds_inline() {
    let mut stops = Stops::default();
    for mut rng in seeds(1) {
        // Five cities share each window, and any order of them fits it.
        let windows = (0..195).map(|city| (city / 5 * 50, city / 5 * 50 + 30)).collect();
        let round = Round { windows, ..Round::new(&mut rng, 195, 0) };
        let optimum = with_promises!(scoreOf, round, Limits::new(), || ());
        audit_with_promises(&round, optimum, &mut stops);
    }
    assert!(stops.bounded > 0, "{stops:?}");
}

#[test]
fn selections_of_floats_under_two_limits() {
    let (mut stops, mut optima) = (Stops::default(), Vec::new());
    for mut rng in seeds(24) {
        let sizes = numbers(&mut rng, 24, -3..=30);
        // Eighths add exactly.
        let values =
            Vec::from_iter(sizes.iter().map(|size| (size * 8 + rng.random_range(-40..40)) as f64 / 8.0));
        let (room, count) = (rng.random_range(0..150), rng.random_range(0..8));
        let replay = |picks: &[usize]| {
            let fits = picks.len() == count && picks.iter().map(|&i| sizes[i]).sum::<i64>() <= room;
            (fits && picks.is_sorted_by(|a, b| a < b)).then(|| picks.iter().map(|&i| values[i]).sum::<f64>())
        };
        optima.push(audit!(stops, ge, replay, |tick|
            maxByMapSum(|i| { tick(); values[i] },
                constraint(== count, length, constraint(<= room, sumOf(|i| sizes[i]), subsequences(0..sizes.len()))))));
    }
    assert!(optima.contains(&None) && stops.bounded > 0, "{stops:?}");
}

#[test]
fn multisets_under_a_limit() {
    let mut stops = Stops::default();
    for mut rng in seeds(16) {
        let (sizes, room) = (numbers(&mut rng, 12, 3..=40), rng.random_range(0..200));
        let (value, most) = (|i: usize| sizes[i] + i as i64 % 5 - 2, |i: usize| [1, 3, 0, 50][i % 4]);
        let replay = |picks: &[usize]| {
            let is_candidate =
                picks.is_sorted() && picks.chunk_by(|a, b| a == b).all(|run| run.len() <= most(run[0]));
            let fits = picks.iter().map(|&i| sizes[i]).sum::<i64>() <= room;
            (is_candidate && fits).then(|| picks.iter().map(|&i| value(i)).sum::<i64>())
        };
        audit!(stops, ge, replay, |tick|
            maxByMapSum(|i| { tick(); value(i) }, always(<= room, sumOf(|i| sizes[i]), multisets(0..sizes.len(), most))));
    }
    assert!(stops.bounded > 0, "{stops:?}");
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cents(i64);

impl Weight for Cents {
    const ZERO: Self = Self(0);

    fn checked_add(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).map(Self)
    }
}

#[test]
fn long_partitions_by_a_weight_of_the_users() {
    let mut stops = Stops::default();
    for mut rng in seeds(8) {
        let (xs, least, most) =
            (numbers(&mut rng, 90, -9..=9), rng.random_range(1..4), rng.random_range(1..6));
        let cost = |block: Block<'_, i64>| block[0] * block[block.len() - 1] + block.len() as i64 % 7;
        let replay = |blocks: &[Block<'_, i64>]| {
            let covers = blocks.iter().flat_map(Block::range).eq(0..xs.len());
            let passes = blocks.len() <= most && blocks.iter().all(|block| block.len() >= least);
            (covers && passes).then(|| Cents(blocks.iter().map(|&block| cost(block)).sum()))
        };
        audit!(stops, le, replay, |tick|
            minByMapSum(|block| { tick(); Cents(cost(block)) }, always(<= most, length, partitions(&xs, least..))));
    }
    assert!(stops.listed > 0 && stops.bounded == 0, "{stops:?}");
}

/// Every walk ends in a node of its own, so no search can unroll them all.
#[test]
fn walks_too_many_to_unroll() {
    let toll = |node: u64| (node.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58) as i64 - 20;
    let is_smooth = |walk: &[u64]| walk.windows(2).all(|pair| toll(pair[0]) != toll(pair[1]));
    let mut stops = Stops::default();
    for depth in [12, 40] {
        let next = |&node: &u64| {
            [2 * node, 2 * node + 1].into_iter().filter(move |_| node >> depth == 0).map(|to| (to, to))
        };
        let is_end = |&node: &u64| node >> depth == 1;
        let replay = |walk: &[u64]| {
            let last = walk.iter().try_fold(1, |at, &to| (to / 2 == at).then_some(to))?;
            (is_end(&last) && is_smooth(walk)).then(|| walk.iter().map(|&node| toll(node)).sum::<i64>())
        };
        macro_rules! search {
            ($($direction:ident)?) => {
                &|limits, tick| search!(@ limits, [$($direction)?] anytime(
                    maxByMapSum(|node| { tick(); toll(node) },
                        always(|&(_, is_new)| is_new, |node, (last, _)| (toll(node), toll(node) != last), (99, true),
                            paths(1, next, is_end)))))
            };
            (@ $limits:ident, [] $($spec:tt)+) => { optimize!($($spec)+, $limits).unwrap() };
            (@ $limits:ident, [$direction:ident] $($spec:tt)+) => { optimize!($direction($($spec)+), $limits).unwrap() };
        }
        let searches: [Search<'_, u64, i64>; 2] = [search!(), search!(leftToRight)];
        for search in searches {
            if depth == 12 {
                let walks = (1_u64 << depth..2 << depth)
                    .map(|leaf| Vec::from_iter((0..depth).rev().map(|up| leaf >> up)));
                stops.audit((walks.filter_map(|walk| replay(&walk)).max(), PartialOrd::ge), search, &replay);
            } else {
                let found = search(&Limits::new().memory(8 << 20), &|| ());
                assert!(!found.is_proven() && found.score().is_some(), "{found:?}");
                assert_eq!(replay(&found.list().unwrap()), found.score());
            }
        }
    }
    assert!(stops.listed > 0, "{stops:?}");
}

#[test]
fn long_alignments() {
    let mut stops = Stops::default();
    for mut rng in seeds(10) {
        let (xs, ys) = (numbers(&mut rng, 50, 0..=3), numbers(&mut rng, 50, 0..=3));
        let cost = |edit: Edit<&i64>| if let Edit::Pair(x, y) = edit { x.abs_diff(*y) } else { 2 };
        let replay = |script: &[Edit<&i64>]| {
            let sides = script.iter().map(|&edit| match edit {
                Edit::Pair(x, y) => (Some(x), Some(y)),
                Edit::Delete(x) => (Some(x), None),
                Edit::Insert(y) => (None, Some(y)),
            });
            let spells =
                sides.clone().filter_map(|side| side.0).eq(&xs) && sides.filter_map(|side| side.1).eq(&ys);
            spells.then(|| script.iter().map(|&edit| cost(edit)).sum::<u64>())
        };
        audit!(stops, le, replay, |tick| minByMapSum(
            |edit| {
                tick();
                cost(edit)
            },
            alignments(&xs, &ys)
        ));
    }
    assert!(stops.bounded > 0, "{stops:?}");
}

#[test]
fn long_local_alignments_get_a_list_from_linear_work() {
    let gain =
        |edit: Edit<usize>| if matches!(edit, Edit::Pair(x, y) if x * x % 7 == y % 5) { 2 } else { -1 };
    let replay = |script: &[Edit<usize>]| {
        let xs = script
            .iter()
            .filter_map(|&edit| if let Edit::Pair(x, _) | Edit::Delete(x) = edit { Some(x) } else { None });
        let ys = script
            .iter()
            .filter_map(|&edit| if let Edit::Pair(_, y) | Edit::Insert(y) = edit { Some(y) } else { None });
        let are_runs = xs.is_sorted_by(|a, b| a + 1 == *b) && ys.is_sorted_by(|a, b| a + 1 == *b);
        let ends_pair =
            script.first().into_iter().chain(script.last()).all(|edit| matches!(edit, Edit::Pair(..)));
        (are_runs && ends_pair).then(|| script.iter().map(|&edit| gain(edit)).sum::<i32>())
    };
    let search = |(xs, ys): (usize, usize), limits: &Limits<'_>, tick: &dyn Fn()| {
        optimize!(
            anytime(maxByMapSum(
                |edit| {
                    tick();
                    gain(edit)
                },
                localAlignments(0..xs, 0..ys)
            )),
            limits
        )
        .unwrap()
    };
    let mut stops = Stops::default();
    for (xs, ys) in [(0, 3), (30, 9), (24, 31)] {
        let optimum = optimize!(scoreOf(maxByMapSum(gain, localAlignments(0..xs, 0..ys)))).unwrap();
        stops.audit((optimum, PartialOrd::ge), &|limits, tick| search((xs, ys), limits, tick), &replay);
    }
    let (token, calls) = (CancelToken::new(), Cell::new(0));
    let found = search((2000, 2000), &Limits::new().cancel(&token), &|| {
        if calls.replace(calls.get() + 1) == 50 * 4000 {
            token.cancel();
        }
    });
    assert!(stops.listed > 0 && found.score() > Some(0) && !found.is_proven(), "{stops:?} {found:?}");
}

#[test]
fn walks_with_and_without_cycles() {
    let mut stops = Stops::default();
    for (mut rng, has_cycles) in seeds(12).zip([false, true].into_iter().cycle()) {
        let (end, most) = (rng.random_range(1..40_usize), rng.random_range(2..12));
        let mut road = |from: usize| {
            let to = if has_cycles { rng.random_range(0..=end) } else { from + rng.random_range(1..8) };
            (from, to.min(end), rng.random_range(-3..9_i64))
        };
        let roads = Vec::from_iter((0..4 * end).map(|number| road(number / 4)));
        let next = |&at: &usize| {
            Vec::from_iter(roads.iter().filter(|road| road.0 == at).map(|&road| (road, road.1)))
        };
        let replay = |walk: &[(usize, usize, i64)]| {
            let last =
                walk.iter().try_fold(0, |at, road| (road.0 == at && roads.contains(road)).then_some(road.1));
            (last == Some(end) && walk.len() <= most).then(|| walk.iter().map(|road| road.2).sum::<i64>())
        };
        audit!(stops, ge, replay, |tick|
            maxByMapSum(|road| { tick(); road.2 }, always(<= most, length, paths(0, next, |&at| at == end))));
    }
    assert!(stops.listed > 0, "{stops:?}");
}

#[test]
fn small_changes_mend_an_order_that_a_beam_chose_too_greedily() {
    // Short jobs that matter little tempt a beam. By Smith's rule, the best order is by time over weight.
    let mut jobs: Vec<(i64, i64)> = (1..=24).map(|job| (job * 37 % 23 + 1, job * job % 31 + 1)).collect();
    let finish = |time: i64, (length, weight): (i64, i64)| (time + length, weight * (time + length));
    let limits = Limits::new().memory(128 << 10);
    let found = optimize!(leftToRight(anytime(minByAccumSum(finish, 0, permutations(jobs.clone())))), limits)
        .unwrap();
    jobs.sort_by(|a, b| (a.0 * b.1).cmp(&(b.0 * a.1)));
    let least = jobs.iter().fold((0, 0), |(time, sum), &job| (time + job.0, sum + finish(time, job).1)).1;
    assert_eq!((found.score(), found.is_proven()), (Some(least), false));
}
