//! An error's advice fits the spec that failed.

use optlist::{Error, Limits, naive, optimize};
use std::time::Duration;

const TOPICS: [&str; 12] = [
    "Fewer states",
    "`alignments`",
    "`partitions`",
    "`permutations`",
    "`generate`",
    "`naive!`",
    "`top`",
    "`pareto`",
    "best score",
    "no sum",
    "lexicographic",
    "being read",
];

#[track_caller]
fn assert_topics<T>(result: Result<T, Error>, expected: &[&str]) {
    assert_mentions(result, &TOPICS, expected);
}

#[track_caller]
fn assert_mentions<T>(result: Result<T, Error>, words: &[&str], expected: &[&str]) {
    let message = result.err().expect("the run fails").to_string();
    assert_eq!(
        Vec::from_iter(words.iter().copied().filter(|word| message.contains(word))),
        expected,
        "{message}"
    );
}

const REMEDIES: [&str; 8] =
    ["lessIsBetter", "lookAhead", "atBest", "longerFailsToo", "cutCostsAtMost", "monge", "band", "anytime"];

#[track_caller]
fn assert_remedies<T>(result: Result<T, Error>, expected: &[&str]) {
    assert_mentions(result, &REMEDIES, expected);
}

fn tight() -> Limits<'static> {
    Limits::new().memory(1 << 20)
}

#[test]
fn a_generator_is_named_only_in_its_own_errors() {
    let ys = vec![1_u8; 300_000];
    assert_topics(
        optimize!(scoreOf(maxByMapSum(|_| 1, partitions(&ys, 299_990..))), tight()),
        &["`partitions`"],
    );
    let tiny = Limits::new().memory(4 << 10);
    assert_topics(optimize!(scoreOf(maxByMapSum(|_| 1, alignments(&ys, &ys))), tiny), &["`alignments`"]);
    assert_topics(optimize!(maxBySum(permutations(0..36))), &["`permutations`"]);
    assert_topics(
        optimize!(generate(|g| ys.iter().fold(g.nil(), |rest, y| g.extend(y, rest))), tight()),
        &["`generate`"],
    );
    assert_topics(optimize!(maxBySum(segs(0_u64..))), &["being read"]);
    assert_topics(naive!(subsequences(0..30), tight()), &["`naive!`"]);
}

#[test]
fn states_and_scores_are_blamed_only_where_there_are_some() {
    let mask = |x: u64, state: u64| state | 1 << x;
    assert_topics(optimize!(constraint(!= 0, mask, 0, subsequences(0..60)), tight()), &["Fewer states"]);
    assert_topics(optimize!(subsequences(0..100_000), tight()), &["no sum"]);
    assert_topics(optimize!(maxByMapSum(|_| 0, subsequences(0..100_000)), tight()), &["best score"]);
    assert_topics(optimize!(top(1 << 20, maxBySum(subsequences(0..60))), tight()), &["`top`"]);
    let powers = (0..60).map(|x| 1_u64 << x);
    assert_topics(optimize!(pareto(maxBySum(), minBySum(), subsequences(powers)), tight()), &["`pareto`"]);
    let keys = |state, x| (mask(x, state), x);
    assert_topics(optimize!(maxByAccumLexico(keys, 0, subsequences(0..60)), tight()), &["lexicographic"]);
}

#[test]
fn a_promise_or_form_is_named_where_it_would_suit_and_is_not_there() {
    let (ys, at_once) = ([1_u8; 50], Limits::new().memory(64));
    let cuts = optimize!(scoreOf(maxByMapSum(|_| 1, partitions(&ys))), at_once);
    assert_remedies(cuts, &["longerFailsToo", "cutCostsAtMost", "monge", "anytime"]);
    assert_remedies(optimize!(alignments(&ys, &ys), at_once), &["band"]);

    let (drive, arrive) = (|at: u32, city: u32| (city, at ^ city), |city: u32, time: u32| time.max(city) + 1);
    let small = Limits::new().memory(64 << 10);
    let plain = optimize!(minByAccumSum(drive, 0, always(< 99, arrive, 0, permutations(0..30))), small);
    assert_remedies(plain, &["lessIsBetter", "lookAhead", "atBest", "anytime"]);
    let promised = optimize!(
        #[atBest(|_| 0)]
        minByAccumSum(drive, 0, #[lessIsBetter(|&time| ((), time))] always(< 99, arrive, 0, permutations(0..30))),
        small
    );
    assert_remedies(promised, &["lookAhead", "anytime"]);
}

#[test]
fn only_a_debug_build_is_told_to_use_release() {
    let error = optimize!(maxSum(segs(0..9)), Limits::new().time(Duration::ZERO)).unwrap_err();
    assert_eq!(error.to_string().contains("--release"), cfg!(debug_assertions), "{error}");
}

#[test]
fn paths_advises_only_what_a_spec_lacks_and_counts_its_nodes() {
    let (next, words) =
        (|&at: &u64| [(1_u32, at + 1)], ["unsigned", "`always`", "leftToRight", "states live"]);
    let unsigned = optimize!(minSum(paths(0, next, |_| false)), tight());
    assert_mentions(unsigned, &words, &["`always`", "states live"]);
    let signed = optimize!(minByMapSum(i64::from, always(< u64::MAX, |_, r| r ^ 1, 0, paths(0, next, |_| false))), tight());
    assert!(
        signed.unwrap_err().to_string().contains("unsigned type lets the search stop early. `leftToRight`")
    );
}
