//! Wherever `anytime` is stopped, its list is real and its bound honest. Left alone, it proves the optimum.

use crate::inputs::{numbers, seeds};
use optlist::{Block, CancelToken, Edit, Found, Limits, Weight, optimize};
use optlist_runtime::tuning::{Forcing, Tuning};
use rand::RngExt;
use rand::rngs::StdRng;
use std::cell::Cell;
use std::fmt::Debug;

const BEAMS_ALONE: Tuning = Tuning {
    bound: Some(Forcing { price_errors: [0.0; 3], first_gap: None, packs: false }),
    ..Tuning::AUTOMATIC
};

/// A search calls the function from within its spec, which is how it is stopped at an exact point.
type Search<'s, X, S> = &'s dyn Fn(&Limits<'_>, &dyn Fn()) -> Found<X, S>;
/// The score of a list, if it is a candidate that passes.
type Replay<'r, X, S> = &'r dyn Fn(&[X]) -> Option<S>;
/// Whether the first score is at least as good.
type Sense<S> = fn(&S, &S) -> bool;

/// How many searches stopped short with a list, and with a bound as well.
#[derive(Debug, Default)]
struct Stops {
    listed: usize,
    bounded: usize,
}

impl Stops {
    #[track_caller]
    fn audit<X: Clone + Debug, S: Clone + PartialEq + Debug>(
        &mut self,
        (optimum, is_as_good): (Option<S>, Sense<S>),
        search: Search<'_, X, S>,
        replay: Replay<'_, X, S>,
    ) {
        let mut check = |found: &Found<X, S>| {
            let context = format!("{found:?}, where the optimum is {optimum:?}");
            assert_eq!(found.list().map(|list| replay(&list)), found.score().map(Some), "{context}");
            assert!(!found.is_proven() || found.score() == optimum, "{context}");
            if let Some(optimum) = &optimum {
                assert!(found.score().is_none_or(|score| is_as_good(optimum, &score)), "{context}");
                assert!(found.bound().is_none_or(|bound| is_as_good(&bound, optimum)), "{context}");
            }
            let has_stopped = !found.is_proven() && found.score().is_some();
            self.listed += usize::from(has_stopped);
            self.bounded += usize::from(has_stopped && found.bound().is_some());
        };
        let keeps_up = |new: Option<S>, old: Option<S>| match (new, old) {
            (Some(new), Some(old)) => is_as_good(&new, &old),
            (_, old) => old.is_none(),
        };
        for tuning in [Tuning::AUTOMATIC, BEAMS_ALONE, Tuning { trace_bytes: Some(200), ..BEAMS_ALONE }] {
            let mut last = None;
            for most_calls in (0..).map(|step| 3_u64.pow(step)) {
                let (token, calls) = (CancelToken::new(), Cell::new(0));
                let found = search(&tuning.limits().cancel(&token), &|| {
                    if calls.replace(calls.get() + 1) == most_calls {
                        token.cancel();
                    }
                });
                check(&found);
                assert!(keeps_up(found.score(), last), "{found:?} after {most_calls} calls");
                assert!(found.is_proven() || token.is_cancelled(), "{found:?} gave up under {tuning:?}");
                last = found.score();
                if found.is_proven() {
                    break;
                }
            }
        }
        for bytes in [0, 1 << 10, 1 << 12, 1 << 14, 1 << 16] {
            check(&search(&Limits::new().memory(bytes), &|| ()));
        }
        let found = search(&Limits::new(), &|| ());
        check(&found);
        assert!(found.is_proven() && found.bound() == optimum, "{found:?}");
    }
}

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
