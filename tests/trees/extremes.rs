//! Deep trees, bad input and limits.

use optlist::{CancelToken, Error, Limits, TableKind, explain, naive, optimize};
use std::time::Duration;

/// Both macros must give the error.
macro_rules! fails {
    ($error:pat, $($spec:tt)+) => {{
        for error in [optimize!($($spec)+).err(), naive!($($spec)+).err()] {
            assert!(matches!(error, Some($error)), "{} gave {error:?}", stringify!($($spec)+));
        }
    }};
}

fn path(len: usize) -> impl Iterator<Item = Option<usize>> {
    (1..=len).map(move |next| (next < len).then_some(next))
}

#[test]
fn a_path_of_a_million_vertices_is_a_tree() {
    let best = optimize!(maxByMapSum(
        |v| u32::from(v.label),
        every(|v| !v.label || v.parent_label != Some(true), treeLabelling(path(1_000_000), [false, true]))
    ))
    .unwrap();
    assert_eq!((best.score(), best.count()), (Some(500_000), Some(500_001)));
    assert_eq!(best.nth(1234).unwrap().len(), 1_000_000);
}

#[test]
fn a_deep_derivation_does_not_recurse() {
    let rules = |&n: &u32| [1, 2].map(|cost| (cost, n.checked_sub(1)));
    let best = optimize!(top(2, minBySum(derivations(100_000, rules)))).unwrap();
    assert_eq!(
        Vec::from_iter(best.iter().map(|(sum, list)| (*sum, list.len()))),
        [(100_001, 100_001), (100_002, 100_001)]
    );
}

#[test]
fn a_limit_of_k_makes_about_n_times_k_nodes() {
    let (n, k) = (2000, 10);
    let parents = (0..n).map(|v: usize| v.checked_sub(1).map(|v| v / 2));
    let best = optimize!(maxByMapSum(|v| v.index * v.label,
        constraint(== k, sumOf(|v| v.label), treeLabelling(parents, 0..2))))
    .unwrap();
    assert_eq!((best.score(), best.stats().table), (Some((n - k..n).sum()), TableKind::Forest));
    assert!(best.stats().cells < 2 * (n * k) as u64);
}

#[test]
fn long_rows_that_are_mostly_empty_are_hashed() {
    let parents = (0..40_usize).map(|v| v.checked_sub(1).map(|v| v / 2));
    let weight = |v: optlist::Vertex<usize>| v.label * (10_000 + v.index % 2);
    let pairs = optimize!(constraint(== 200_010, sumOf(weight), treeLabelling(parents, 0..2))).unwrap();
    // Ten of the twenty odd vertices, and ten of the even.
    assert_eq!(pairs.count(), Some(184_756 * 184_756));
    assert!(pairs.stats().cells < 100_000, "{}", pairs.stats());
}

#[test]
fn parents_that_make_no_forest() {
    let check = |parents: &[Option<usize>], guilty: &[usize]| {
        for error in
            [optimize!(treeLabelling(parents, 0..0)).err(), naive!(treeLabelling(parents, 0..0)).err()]
        {
            assert!(
                matches!(error, Some(Error::NotATree { vertex, .. }) if guilty.contains(&vertex)),
                "{error:?}"
            );
        }
    };
    check(&[None, Some(2)], &[1]);
    check(&[Some(usize::MAX)], &[0]);
    check(&[Some(0)], &[0]);
    check(&[Some(2), None, Some(3), Some(2)], &[2, 3]);
}

#[test]
fn a_node_that_derives_itself() {
    fails!(
        Error::Cycle { .. },
        derivations(0_u8, |&n| [(n, vec![]), (n, if n < 9 { vec![9, 9, (n + 1) % 3] } else { vec![] })])
    );
    let message = optimize!(derivations(0, |_| [(1, [0])])).unwrap_err().to_string();
    assert!(message.starts_with("a node of `derivations` derives itself"), "{message}");
    let ring = optimize!(every(|n| n < 2, derivations(0_u8, |&n| [(0, None), (n, Some((n + 1) % 3))])));
    assert_eq!(ring.unwrap().count(), Some(3));
}

#[test]
fn numbers_that_go_wrong() {
    fails!(Error::Overflow { .. }, minByMapSum(|_| 100_u8, bracketings(b"abcd")));
    fails!(Error::Overflow { .. }, constraint(!= 0, sumOf(|_| 100_u8), bracketings(b"abcd")));
    fails!(Error::Overflow { .. }, total(weighted(|_| 100_u8, bracketings(b"abc"))));
    fails!(Error::NotANumber { .. }, minByMapSum(|_| f64::NAN, bracketings(b"ab")));
    fails!(Error::NotANumber { .. }, minByMapMax(|_| f64::NAN, bracketings(b"ab")));
    fails!(Error::Negative { .. }, marginals(weighted(|_| -1.0, bracketings(b"ab"))));
    fails!(Error::Negative { .. }, maxByRatio(|_| 1, |_| -1, bracketings(b"ab")));
    assert_eq!(optimize!(total(constraint(<= 255, sumOf(|_| 100_u8), bracketings(b"abcd")))), Ok(0));
    assert_eq!(
        optimize!(total(constraint(<= u128::MAX / 2, sumOf(|_| 1 << 100), bracketings(b"abcd")))),
        Ok(5)
    );
}

#[test]
fn endless_input_meets_a_limit() {
    let small = Limits::new().memory(1 << 20);
    fails!(Error::MemoryLimit { .. }, derivations(0_u64, |&n| [(n, [n + 1])]), small);
    fails!(Error::MemoryLimit { .. }, derivations(0_u64, |&n| [(n, 1..)]), small);
    fails!(
        Error::MemoryLimit { .. },
        top(1, minBySum(derivations(60_u8, |&n| [(0, n.checked_sub(1).into_iter().flat_map(|n| [n, n]))]))),
        small
    );
    fails!(Error::MemoryLimit { .. }, bracketings(&[(); 5000]), small);
    let factor = optimize!(subsequences(0..128)).unwrap().big_count();
    let huge = optimize!(total(weighted(|_| factor.clone(), treeLabelling(path(2000), [()]))), small);
    assert!(matches!(huge, Err(Error::MemoryLimit { .. })));
    assert!(matches!(optimize!(bracketings(&[(); usize::MAX])), Err(Error::TooLarge { .. })));

    let brief = Limits::new().time(Duration::from_millis(20));
    fails!(
        Error::TimeLimit { .. },
        every(|_| false, derivations(0, |_| std::iter::repeat(((), None)))),
        brief
    );
    let token = CancelToken::new();
    token.cancel();
    fails!(Error::Cancelled { .. }, bracketings(b"abc"), Limits::new().cancel(&token));
}

#[test]
fn the_explanation_names_each_stage() {
    let text = explain!(top(3, minByMapSum(cost, constraint(<= 5, length, every(fits, bracketings(xs))))));
    for part in ["forest of bracketings", "every(fits) drops", "convolves", "least sum", "the best 3 trees"] {
        assert!(text.contains(part), "{text}");
    }
}
