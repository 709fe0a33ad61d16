//! Long inputs need no deep stack, and no more cells than their table has.

use optlist::{Limits, optimize};

const LONG: usize = 2_000_000;

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn one_long_list_solves_iterates_and_drops() {
    on_a_small_stack(|| {
        let best = optimize!(leftToRight(maxByLexico(maxBySum(segs(vec![1; LONG]))))).unwrap();
        assert_eq!(best.iter().map(|list| list.len()).collect::<Vec<_>>(), [LONG]);
        assert!(best.stats().peak_bytes < 20 * LONG, "{}", best.stats());
    });
}

#[test]
fn a_long_graph_of_ties_solves_iterates_and_drops() {
    on_a_small_stack(|| {
        let ties = optimize!(maxByMapSum(|_| 0, marking(0..LONG))).unwrap();
        assert_eq!(ties.iter().nth(2).map(|list| list.len()), Some(LONG));
        assert_eq!((ties.count(), ties.nth(9).map(|list| list.len())), (None, Some(LONG)));
    });
}

#[test]
fn a_long_generated_list_solves_and_drops() {
    on_a_small_stack(|| {
        let sum = optimize!(maxSum(generate(|g| (0..LONG).fold(g.nil(), |rest, _| g.extend(1, rest)))));
        assert_eq!(sum, Ok(Some(LONG)));
    });
}

#[test]
fn bounded_lengths_cost_the_bound_times_the_input() {
    let xs: Vec<i64> = (0..5000).map(|i| i * 37 % 19 - 8).collect();
    let cells_each = |stats: optlist::Stats| stats.cells / xs.len() as u64;
    assert!(cells_each(optimize!(maxBySum(constraint(3..=10, length, segs(&xs)))).unwrap().stats()) <= 22);
    assert!(cells_each(optimize!(maxBySum(constraint(>= 3, length, segs(&xs)))).unwrap().stats()) <= 8);

    let blocks = std::cell::Cell::new(0);
    let weigh = |block: optlist::Block<i64>| {
        blocks.set(blocks.get() + 1);
        block[0]
    };
    optimize!(maxByMapSum(weigh, partitions(&xs, ..=10))).unwrap();
    assert!(blocks.get() <= 10 * xs.len());
}

#[test]
fn a_score_alone_fits_in_little_memory_however_long_the_input() {
    let (limits, xs) = (Limits::new().memory(64 << 10), 0..100_000_i64);
    assert_eq!(optimize!(maxSum(segs(xs.clone())), limits), Ok(Some(4_999_950_000)));
    assert_eq!(optimize!(scoreOf(minByLexico(maxBySum(segs(xs.clone())))), limits), Ok(Some(4_999_950_000)));
    assert_eq!(optimize!(maxSum(always(<= 2, length, subsequences(xs.clone()))), limits), Ok(Some(199_997)));
    let fewest =
        optimize!(scoreOf(minByMapSum(|_| 1, maxByAccumSum(|_, x| (x % 3, x), 0, subsequences(xs)))), limits);
    assert_eq!(fewest, Ok(Some((4_999_950_000, 99_999))));
}

#[test]
fn so_does_a_score_of_several_passes() {
    let (limits, xs) = (Limits::new().memory(64 << 10), 0..100_000_i64);
    let outer_filter = optimize!(scoreOf(constraint(== 99_999, length, maxBySum(segs(xs.clone())))), limits);
    assert_eq!(outer_filter, Ok(Some(4_999_950_000)));
    let turns = |last: i64, x: i64| (x % 2, i64::from(x % 2 != last));
    let three_passes = optimize!(scoreOf(always(<= 99_998, length, minByAccumSum(turns, 1, maxBySum(segs(xs.clone()))))), limits);
    assert_eq!(three_passes, Ok(None));
    let tie_break = optimize!(scoreOf(minBySum(maxByMapSum(|_| 1, always(<= 3, length, subsequences(xs.clone()))))), limits);
    assert_eq!(tie_break, Ok(Some((3, 3))));
    let heavy = optimize!(maxSum(always(<= 3_i64 << 40, sumOf(|_| 1 << 40), subsequences(xs))), limits);
    assert_eq!(heavy, Ok(Some(299_994)));
}

#[test]
fn a_large_trace_gives_way_to_checkpoints_and_the_same_lists() {
    let (xs, ys): (Vec<u32>, Vec<u32>) =
        (0..1200_u32).map(|i| (i * i % 1009, (i + i / 100).pow(2) % 1009)).unzip();
    let cost = |edit| i32::from(!matches!(edit, optlist::Edit::Pair(x, y) if x == y));
    let solve = |limits: Limits| optimize!(minByMapSum(cost, alignments(&xs, &ys)), limits).unwrap();
    let (whole, tight) = (solve(Limits::new()), solve(Limits::new().memory(512 << 10)));
    assert!(tight.stats().cells > whole.stats().cells, "{} against {}", tight.stats(), whole.stats());
    assert_eq!((tight.first(), tight.big_count()), (whole.first(), whole.big_count()));
}

#[test]
fn the_nodes_of_a_grid_that_no_list_reaches_are_not_listed() {
    let (length, asked) = (1000_u32, std::cell::Cell::new(0));
    let matched = |edit| i32::from(matches!(edit, optlist::Edit::Pair(x, y) if x == y));
    // A short row, and a long one.
    for price in [1, 10] {
        let gap = |edit| {
            asked.set(asked.get() + 1);
            if matches!(edit, optlist::Edit::Pair(..)) { 0 } else { price }
        };
        let best = optimize!(maxByMapSum(matched, always(<= 40_u32 * price, sumOf(gap), alignments(0..length, 7..length))));
        assert_eq!(best.unwrap().score(), Some(993));
        assert!(asked.take() < length * length / 2);
    }
}

#[test]
fn huge_weights_stay_cheap_beside_a_count_and_under_top() {
    let items: Vec<(i64, i64)> =
        (1..=60).map(|i| (i * i * 7919 % 1009, i * i * i * 104_729 % 1_000_000_007)).collect();
    let (limits, room) = (Limits::new().memory(8 << 20), 4_000_000_000_i64);
    let fitting = |k| optimize!(top(k, maxByMapSum(|x| x.0, always(<= room, sumOf(|x| x.1), subsequences(&items)))), limits);
    let (one, three) = (fitting(1).unwrap(), fitting(3).unwrap());
    assert_eq!((one[0].0, one[0].1.iter().map(|x| x.0).sum(), three.len()), (three[0].0, three[0].0, 3));
    let most = one[0].1.len();
    let few = optimize!(scoreOf(maxByMapSum(|x| x.0, always(<= most, length, always(<= room, sumOf(|x| x.1), subsequences(&items))))), limits);
    assert_eq!(few, Ok(Some(one[0].0)));
}

#[test]
fn one_list_is_cheap_where_all_the_ties_are_not() {
    let limits = Limits::new().memory(1 << 20);
    let error = optimize!(minByMapSum(|_| 0, alignments(0..300, 0..300)), limits).unwrap_err();
    assert!(error.to_string().contains("`top(1, …)`"), "{error}");
    let one = optimize!(top(1, minByMapSum(|_| 0, alignments(0..300, 0..300))), limits).unwrap();
    assert!((300..=600).contains(&one[0].1.len()));
}

thread_local! {
    static COMPARISONS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

#[derive(Clone, Copy, PartialEq)]
struct Counted(i64);

impl PartialOrd for Counted {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        COMPARISONS.set(COMPARISONS.get() + 1);
        Some(self.0.cmp(&other.0))
    }
}

impl optlist::Weight for Counted {
    const ZERO: Self = Self(0);

    fn checked_add(self, other: Self) -> Option<Self> {
        self.0.checked_add(other.0).map(Self)
    }
}

#[test]
fn top_under_a_limit_on_a_sum_is_not_quadratic_in_k() {
    let comparisons = |k: usize| {
        COMPARISONS.set(0);
        let ranking = optimize!(top(k, maxByMapSum(|i| Counted(i * i * 7919 % 1009),
            always(<= 30 << 20, sumOf(|i| (i % 6 + 1) << 20), subsequences(0..24_i64)))));
        assert_eq!(ranking.unwrap().len(), k);
        COMPARISONS.get()
    };
    let (few, many) = (comparisons(50), comparisons(400));
    assert!(many < 16 * few, "{few} comparisons, then {many}");
}
