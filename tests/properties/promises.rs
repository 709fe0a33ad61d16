//! A true promise changes nothing. A false one is caught by `naive!`, and does `optimize!` no harm.

use crate::inputs::{numbers, seeds};
use crate::oracle::same_lists;
use optlist::{Block, Error, Limits, Optima, naive, optimize};
use rand::RngExt;
use rand::rngs::StdRng;
use std::ops::{Range, RangeInclusive};

type Cuts<'a, W> = Optima<Block<'a, i64>, W>;
/// What `naive!` gives, if it is asked, and what `optimize!` gives in each direction.
type Answers<'a, W> = (Option<Result<Cuts<'a, W>, Error>>, [Cuts<'a, W>; 2]);

/// Costs and a test of blocks, as tables by start and end, so that one spec serves for many.
#[derive(Debug)]
struct Blocks {
    places: Vec<i64>,
    costs: Vec<Vec<i64>>,
    passes: Vec<Vec<bool>>,
    lengths: RangeInclusive<usize>,
    counts: RangeInclusive<usize>,
    cut_cost: i64,
}

fn table<V>(len: usize, mut entry: impl FnMut(Range<usize>) -> V) -> Vec<Vec<V>> {
    (0..=len).map(|start| (0..=len).map(|end| entry(start..end.max(start))).collect()).collect()
}

impl Blocks {
    /// The cost is a convex function of a block's total, which is Monge, and rich in ties.
    fn honest(rng: &mut StdRng, longest: usize) -> Self {
        let xs = numbers(rng, longest, 0..=2);
        let (len, total) = (xs.len(), |range: Range<usize>| xs[range].iter().sum::<i64>());
        let (aim, power, penalty) =
            (rng.random_range(0..=6), rng.random_range(1..=2), rng.random_range(-1..=3));
        let (widest, least, fewest) =
            (rng.random_range(2..=20), rng.random_range(1..=3), rng.random_range(0..=len / 2));
        Self {
            places: (0..len as i64).collect(),
            costs: table(len, |range| (total(range) - aim).abs().pow(power) + penalty),
            passes: table(len, |range| total(range) <= widest),
            lengths: least..=least + [0, 1, 3, len, len][rng.random_range(0..5)],
            counts: fewest..=fewest + [0, 0, 2, len][rng.random_range(0..4)],
            cut_cost: aim.pow(power) + penalty,
        }
    }

    fn cost(&self, block: Block<'_, i64>) -> i64 {
        assert!(self.passes(block), "a block that failed was weighed");
        self.costs[block.range().start][block.range().end]
    }

    fn passes(&self, block: Block<'_, i64>) -> bool {
        self.passes[block.range().start][block.range().end]
    }
}

/// Defines a function that solves a spec with `naive!`, then `optimize!`, then that from left to right.
macro_rules! three_ways {
    ($name:ident, $score:ty, |$b:ident| $($spec:tt)+) => {
        fn $name($b: &Blocks, asks_naive: bool) -> Answers<'_, $score> {
            // A run that is watched does its work in short pieces.
            let watched = Limits::new().progress(|_| {});
            let found = [optimize!($($spec)+), optimize!(leftToRight($($spec)+), watched)];
            (asks_naive.then(|| naive!($($spec)+)), found.map(Result::unwrap))
        }
    };
}

three_ways! { by_cut_cost, (i64, usize), |b|
    minByMapSum(|block| block.len() % 2,
        #[cutCostsAtMost(b.cut_cost)] minByMapSum(|block| b.cost(block),
            #[longerFailsToo] every(|block| b.passes(block), partitions(&b.places, b.lengths.clone()))))
}

three_ways! { by_monge, i64, |b|
    #[monge] minByMapSum(|block| b.cost(block),
        constraint(*b.counts.start()..=*b.counts.end(), length,
            #[longerFailsToo] every(|block| b.passes(block), partitions(&b.places, b.lengths.clone()))))
}

three_ways! { by_fitting, i64, |b|
    minByMapSum(|block| b.cost(block),
        #[longerFailsToo] every(|block| b.passes(block), partitions(&b.places, b.lengths.clone())))
}

three_ways! { by_reach, (), |b|
    #[longerFailsToo] every(|block| b.passes(block), partitions(&b.places, b.lengths.clone()))
}

three_ways! { by_cut_gain, f64, |b|
    #[cutCostsAtMost(b.cut_cost as f64)] maxByMapSum(|block| -b.costs[block.range().start][block.range().end] as f64,
        partitions(&b.places, b.lengths.clone()))
}

three_ways! { by_monge_gain, f64, |b|
    #[monge] maxByMapSum(|block| -b.costs[block.range().start][block.range().end] as f64,
        partitions(&b.places, b.lengths.clone()))
}

#[track_caller]
fn assert_agree<W: Clone + PartialEq + std::fmt::Debug>((expected, found): Answers<'_, W>, blocks: &Blocks) {
    let expected = expected.expect("brute force was asked").expect("the promises are true");
    found.iter().for_each(|found| same_lists(found, &expected, &|| format!("{blocks:?}")));
}

#[test]
fn true_promises_about_blocks_lose_no_tie() {
    for mut rng in seeds(400) {
        let blocks = Blocks::honest(&mut rng, 9);
        assert_agree(by_cut_cost(&blocks, true), &blocks);
        assert_agree(by_monge(&blocks, true), &blocks);
        assert_agree(by_fitting(&blocks, true), &blocks);
        assert_agree(by_reach(&blocks, true), &blocks);
        assert_agree(by_cut_gain(&blocks, true), &blocks);
        assert_agree(by_monge_gain(&blocks, true), &blocks);
    }
}

#[test]
fn nor_do_they_on_inputs_too_long_for_brute_force() -> Result<(), Error> {
    for mut rng in seeds(60) {
        let mut b = Blocks::honest(&mut rng, 70);
        let plain = |b: &Blocks| {
            let best = optimize!(minByMapSum(
                |block| b.cost(block),
                constraint(
                    b.counts.clone(),
                    length,
                    every(|block| b.passes(block), partitions(&b.places, b.lengths.clone()))
                )
            ))?;
            Ok::<_, Error>((best.score(), best.count()))
        };
        for found in by_monge(&b, false).1 {
            assert_eq!((found.score(), found.count()), plain(&b)?, "{b:?}");
        }
        let one = optimize!(top(
            1,
            #[monge]
            minByMapSum(
                |block| b.cost(block),
                constraint(
                    *b.counts.start()..=*b.counts.end(),
                    length,
                    #[longerFailsToo]
                    every(|block| b.passes(block), partitions(&b.places, b.lengths.clone()))
                )
            )
        ))?;
        assert_eq!(one.first().map(|(score, _)| *score), plain(&b)?.0, "{b:?}");
        b.counts = 0..=usize::MAX;
        for found in by_fitting(&b, false).1 {
            assert_eq!((found.score(), found.count()), plain(&b)?, "{b:?}");
        }
        b.passes = table(b.places.len(), |_| true);
        for found in [by_cut_gain(&b, false).1, by_monge_gain(&b, false).1].iter().flatten() {
            assert_eq!((found.score().map(|gain| -gain as i64), found.count()), plain(&b)?, "{b:?}");
        }
    }
    Ok(())
}

/// Says whether `naive!` called a promise broken. Where it did not, `optimize!` must agree with it.
fn assert_harmless<W: Clone + PartialEq + std::fmt::Debug>(
    (expected, found): Answers<'_, W>,
    blocks: &Blocks,
    passes: impl Fn(&[Block<'_, i64>]) -> bool,
) -> Option<&'static str> {
    let Some(Err(error @ Error::BrokenPromise { promise, .. })) = &expected else {
        assert_agree((expected, found), blocks);
        return None;
    };
    assert!(error.to_string().contains(promise));
    for list in found.iter().flatten() {
        assert!(list.iter().flat_map(|block| block.iter()).eq(&blocks.places), "{blocks:?}");
        assert!(
            passes(&list) && list.iter().all(|block| blocks.lengths.contains(&block.len())),
            "{blocks:?}"
        );
    }
    Some(promise)
}

#[test]
fn false_promises_about_blocks_are_caught_and_do_no_harm() {
    let mut broken = Vec::new();
    for mut rng in seeds(600) {
        let mut b = Blocks::honest(&mut rng, 8);
        for _ in 0..rng.random_range(1..12) {
            let [start, end] = [(); 2].map(|()| rng.random_range(0..=b.places.len()));
            b.costs[start][end] += rng.random_range(-6..=6);
            b.passes[start][end] ^= rng.random_bool(0.2);
        }
        let pass = |list: &[Block<'_, i64>]| list.iter().all(|&block| b.passes(block));
        broken.extend(assert_harmless(by_cut_cost(&b, true), &b, pass));
        broken.extend(assert_harmless(by_monge(&b, true), &b, |list| {
            pass(list) && b.counts.contains(&list.len())
        }));
        broken.extend(assert_harmless(by_fitting(&b, true), &b, pass));
        broken.extend(assert_harmless(by_reach(&b, true), &b, pass));
        broken.extend(assert_harmless(by_cut_gain(&b, true), &b, |_| true));
        broken.extend(assert_harmless(by_monge_gain(&b, true), &b, |_| true));
    }
    broken.sort_unstable();
    broken.dedup();
    assert_eq!(broken, ["cutCostsAtMost", "longerFailsToo", "monge"]);
}

fn squares(block: Block<'_, f64>) -> f64 {
    let mean = block.iter().sum::<f64>() / block.len() as f64;
    block.iter().map(|x| (x - mean).powi(2)).sum()
}

#[test]
fn a_start_stays_until_the_block_that_beats_it_is_long_enough() -> Result<(), Error> {
    let series = [0.0, 1.0, 0.0, 0.0, 1.0];
    let cost = |block: Block<'_, f64>| squares(block) + 0.1;
    let ends = |cuts: Optima<Block<'_, f64>, f64>| {
        Vec::from_iter(cuts.iter().map(|list| Vec::from_iter(list.iter().map(|block| block.range().end))))
    };
    let expected = ends(naive!(
        #[cutCostsAtMost(0.1)]
        minByMapSum(cost, partitions(&series, 2..))
    )?);
    assert_eq!(
        ends(optimize!(
            #[cutCostsAtMost(0.1)]
            minByMapSum(cost, partitions(&series, 2..))
        )?),
        expected
    );
    let forward = optimize!(leftToRight(
        #[cutCostsAtMost(0.1)]
        minByMapSum(cost, partitions(&series, 2..))
    ))?;
    assert_eq!(ends(forward), expected);
    Ok(())
}

#[test]
fn infinite_costs_leave_monge_unused() -> Result<(), Error> {
    let cost = |block: Block<'_, u8>| if block.len() < 3 { f64::INFINITY } else { block.len().pow(2) as f64 };
    assert_eq!(
        optimize!(scoreOf(
            #[monge]
            minByMapSum(cost, partitions(&[0; 20]))
        ))?,
        Some(68.0)
    );
    Ok(())
}

#[test]
fn promises_make_the_work_linear() -> Result<(), Error> {
    let len = 4000;
    let places: Vec<i64> = (0..len).collect();
    let calls = std::cell::Cell::new(0);
    let cost = |block: Block<'_, i64>| {
        calls.set(calls.get() + 1);
        block.len().pow(2) + 100
    };
    let fits = |block: Block<'_, i64>| cost(block) <= 300;
    let assert_linear = |score: Option<usize>| {
        assert_eq!(score, Some(20 * len as usize));
        assert!(calls.take() < 50 * len);
    };
    assert_linear(optimize!(scoreOf(
        #[monge]
        minByMapSum(cost, partitions(&places))
    ))?);
    assert_linear(optimize!(scoreOf(
        #[cutCostsAtMost(100)]
        minByMapSum(cost, partitions(&places))
    ))?);
    assert_linear(optimize!(scoreOf(minByMapSum(
        cost,
        #[longerFailsToo]
        every(fits, partitions(&places))
    )))?);
    Ok(())
}

/// Deliveries with time windows. Each lie is zero for a true promise.
#[derive(Debug)]
struct Round {
    drives: Vec<Vec<i64>>,
    windows: Vec<(i64, i64)>,
    lies: [i64; 3],
}

impl Round {
    fn new(rng: &mut StdRng, lies: [i64; 3]) -> Self {
        let cities = rng.random_range(1..=6);
        let drives = (0..cities).map(|_| (0..cities).map(|_| rng.random_range(1..=3)).collect()).collect();
        let window = |rng: &mut StdRng, opens: i64| (opens, opens + rng.random_range(2..=12));
        let windows = (0..cities).map(|city| window(rng, city as i64 * 5 % 7)).collect();
        Self { drives, windows, lies }
    }

    fn drive(&self, at: usize, city: usize) -> (usize, i64) {
        (city, self.drives[at][city])
    }

    fn arrive(&self, city: usize, (at, time): (usize, i64)) -> (usize, i64) {
        (city, self.windows[city].0.max(time + self.drives[at][city]))
    }

    fn cheapest_into(&self, city: usize) -> i64 {
        self.drives.iter().map(|from| from[city]).min().unwrap_or(0)
    }
}

macro_rules! deliveries {
    ($then:ident!($($before:tt)*), $round:ident) => {
        $then!($($before)*
            #[atBest(|city| $round.cheapest_into(city) + $round.lies[0])]
            minByAccumSum(|at, city| $round.drive(at, city), 0,
                #[lessIsBetter(|&(at, time)| (at, time * (1 - $round.lies[1])))]
                #[lookAhead(|&(_, time), city| time + $round.lies[2] < $round.windows[city].1)]
                always(|&(at, time)| time <= $round.windows[at].1, |city, state| $round.arrive(city, state), (0, 0),
                    permutations(1..$round.windows.len())))
        )
    };
}

#[test]
fn promises_about_orders_lose_no_tie_if_true_and_are_caught_if_false() {
    let mut broken = Vec::new();
    for mut rng in seeds(120) {
        let round = Round::new(&mut rng, [0; 3]);
        deliveries!(agree!(same_lists, round,), round);
        let lie = rng.random_range(0..3);
        let round = Round::new(&mut rng, std::array::from_fn(|promise| 2 * i64::from(promise == lie)));
        let found = deliveries!(optimize!(), round).unwrap();
        match deliveries!(naive!(), round) {
            Err(Error::BrokenPromise { promise, .. }) => {
                assert_eq!(promise, ["atBest", "lessIsBetter", "lookAhead"][lie], "{round:?}");
                broken.push(lie);
            }
            expected => same_lists(&found, &expected.unwrap(), &|| format!("{round:?}")),
        }
        for order in &found {
            let is_on_time = |&(at, time): &(usize, i64)| time <= round.windows[at].1;
            let end = order
                .iter()
                .rev()
                .try_fold((0, 0), |state, &city| Some(round.arrive(city, state)).filter(is_on_time));
            assert!(end.is_some(), "{round:?}");
        }
    }
    assert!((0..3).all(|lie| broken.contains(&lie)));
}
