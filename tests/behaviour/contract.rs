//! Results that follow from the language reference, worked out without the solver.

use optlist::{Error, Left, Mark, Optima, Right, optimize};

fn lists<X: Copy + Ord, S>(result: Result<Optima<X, S>, Error>) -> Vec<Vec<X>> {
    let mut lists: Vec<Vec<X>> = result.unwrap().iter().collect();
    lists.sort();
    lists
}

const NO_LIST: [Vec<i32>; 0] = [];
const NO_INPUT: [i32; 0] = [];

#[test]
fn the_reboot_schedule() {
    fn step(speed: i64, day: Mark<&i64>) -> (i64, i64) {
        match day {
            Left(&load) => (speed * 9 / 10, load.min(speed)),
            Right(_) => (10_000, 0),
        }
    }
    let count = |day, run: u32| if let Left(_) = day { run + 1 } else { 0 };
    let best =
        optimize!(maxByAccumSum(step, 0, always(<7, count, 0, marking(&[9000, 500, 7000, 100])))).unwrap();
    assert_eq!(best.score(), Some(16_000));
    assert_eq!(best.first(), Some(vec![Left(&9000), Right(&500), Left(&7000), Right(&100)]));
}

#[test]
fn segments_keep_ties_and_the_empty_list_once() {
    assert_eq!(lists(optimize!(maxBySum(segs([1, -1, 1])))), [vec![1], vec![1], vec![1, -1, 1]]);
    assert_eq!(lists(optimize!(maxBySum(segs([-10, -1])))), [[]]);
    assert_eq!(lists(optimize!(maxBySum(segs(NO_INPUT)))), [[]]);
    assert_eq!(lists(optimize!(maxBySum(constraint(>=1, length, segs([-10, -1]))))), [[-1]]);
    assert_eq!(lists(optimize!(maxBySum(constraint(>=1, length, segs(NO_INPUT))))), NO_LIST);
}

#[test]
fn always_remembers_a_failed_tail() {
    assert_eq!(lists(optimize!(maxBySum(always(<=2, sumOf(|x| x), inits([-2, 3]))))), [[]]);
    assert_eq!(lists(optimize!(maxBySum(always(<=2, sumOf(|x| x), subsequences([3, -2]))))), [[3, -2]]);
    assert_eq!(lists(optimize!(leftToRight(maxBySum(always(<=2, sumOf(|x| x), inits([-2, 3])))))), [[-2, 3]]);
}

#[test]
fn a_filter_outside_an_objective_may_leave_nothing() {
    let none = optimize!(always(<2, length, maxBySum(subsequences([1, 2])))).unwrap();
    assert_eq!((none.score(), none.first(), none.count(), none.is_empty()), (None, None, Some(0), true));
}

#[test]
fn the_longest_common_subsequence_either_way_round() {
    for (x, y) in [("ABCDAF", "ACBCF"), ("ACBCF", "ABCDAF")] {
        let step =
            |letter, place: isize| y[..place as usize].rfind(letter).map_or(-1, |found| found as isize);
        let best = optimize!(maxByLexico(maxByMapSum(|_| 1, always(>=0, step, y.len() as isize, subsequences(x.chars())))));
        assert_eq!(lists(best), [['A', 'B', 'C', 'F']]);
    }
}

#[test]
fn knapsacks_at_the_edges() {
    let pack = |items: &[(i32, i32)], capacity: i32| {
        let best = optimize!(maxByMapSum(|item| item.0, always(<= capacity, sumOf(|item| item.1), subsequences(items))));
        best.map(|best| (best.score(), best.count().unwrap())).unwrap()
    };
    assert_eq!(pack(&[(5, 0), (0, 0), (7, 3)], 2), (Some(5), 2), "weights of zero");
    assert_eq!(pack(&[(-5, 1), (4, 1), (-1, 0)], 9), (Some(4), 1), "negative values");
    assert_eq!(pack(&[(9, 5), (-1, -3)], 2), (Some(8), 1), "a negative weight makes room");
    assert_eq!(pack(&[(-1, -3), (9, 5)], 2), (Some(0), 1), "but not for a tail");
    assert_eq!(pack(&[(3, 1), (4, 0)], 0), (Some(4), 1), "capacity 0");
    assert_eq!(pack(&[(3, 1), (4, 2)], i32::MAX), (Some(7), 1), "room for everything");
    assert_eq!(pack(&[(3, 1)], -1), (None, 0), "no room for the empty list");
}

#[test]
fn huge_numbers_of_ties_are_held_and_counted() {
    let ties = optimize!(maxBySum(subsequences([0; 100]))).unwrap();
    assert_eq!((ties.count(), ties.distinct().count()), (Some(1 << 100), Some(101)));
    let halves = optimize!(maxBySum(always(<= 50, length, subsequences([1; 100])))).unwrap();
    assert_eq!(halves.count(), Some(100_891_344_545_564_193_334_812_497_256));
    let beyond = optimize!(maxBySum(subsequences([0; 200]))).unwrap();
    assert_eq!((beyond.count(), beyond.big_count().bits()), (None, 201));
    assert!(beyond.nth(u128::MAX).is_some());
}

#[test]
fn a_result_outlives_its_closures_and_crosses_threads() {
    let best = {
        let bonus = std::rc::Rc::new(2);
        optimize!(maxByMapSum(|x| x + *bonus, segs([-3, 1]))).unwrap()
    };
    let copy = best.clone();
    assert_eq!(std::thread::spawn(move || copy.first()).join().unwrap(), Some(vec![1]));
    assert_eq!(format!("{best:?}"), "Optima { score: Some(3), count: Some(1), first: Some([1]) }");
}

#[test]
fn a_set_from_another_generate_is_an_error() {
    let mut leaked = None;
    optimize!(generate(|g| *leaked.insert(g.extend(1, g.nil())))).unwrap();
    let result = optimize!(generate(|g| g.extend(2, leaked.unwrap())));
    assert!(matches!(result, Err(Error::ForeignSet { .. })));
}

#[test]
fn a_picture_escapes_its_labels() {
    let picture = optimize!(permutations([r#"a"b\"#])).unwrap().to_dot();
    assert!(picture.contains(r#"[label="\"a\\\"b\\\\\""]"#), "{picture}");
}

#[test]
fn a_picture_holds_no_control_character_and_no_overlong_string() {
    #[derive(Clone, Copy)]
    struct Raw<'a>(&'a str);
    impl std::fmt::Debug for Raw<'_> {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str(self.0)
        }
    }
    let picture = |label: &str| optimize!(permutations([Raw(label)])).unwrap().to_dot();
    assert!(picture("a\0b\u{1b}\r\n").contains(r#"[label="a\\0b\\u{1b}\\r\n"]"#));

    let long = picture(&"é\\".repeat(20_000));
    let strings = Vec::from_iter(long.split('"').skip(1).step_by(2));
    assert!(strings.iter().all(|string| string.len() < 16_000 && string.matches('\\').count() % 2 == 0));
    assert_eq!(
        (strings.concat(), long.matches(r#"" + ""#).count()),
        ("é\\\\".repeat(20_000), strings.len() - 1)
    );
}

#[test]
fn the_textbook_answers_of_coins_warping_and_local_alignment() -> Result<(), Error> {
    let coins = optimize!(minByMapSum(|_| 1, constraint(== 10, sumOf(|coin| coin), multisets([1, 2, 4], |coin| 10 / coin))))?;
    assert_eq!(Vec::from_iter(coins.iter()), [[2, 4, 4]]);
    let warped = optimize!(minByMapSum(|(x, y)| u8::abs_diff(x, y), warpings([0, 1], [0, 0])))?;
    assert_eq!(warped.score(), Some(1));
    let reward = |edit| if matches!(edit, optlist::Edit::Pair(x, y) if x == y) { 1 } else { -1 };
    let local = optimize!(maxByMapSum(reward, localAlignments("abc".chars(), "xyz".chars())))?;
    assert_eq!((local.score(), Vec::from_iter(local.iter())), (Some(0), vec![vec![]]));
    Ok(())
}
