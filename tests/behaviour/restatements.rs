//! Each way of restating a spec that an error message offers.

use optlist::{Error, Limits, Weight, optimize};
use std::num::{Saturating, Wrapping};

const XS: [i64; 5] = [4, -1, 7, 2, -6];

#[test]
fn average() -> Result<(), Error> {
    let greatest = optimize!(maxByRatio(|x| x, |_| 1, constraint(>= 2, length, segs(XS))))?.score();
    let least = optimize!(minByRatio(|x| x, |_| 1, constraint(>= 2, length, segs(XS))))?.score();
    assert_eq!((greatest, least), (Some(4.5), Some(-2.0)));
    Ok(())
}

#[test]
fn product() -> Result<(), Error> {
    let factors: [f64; 4] = [0.5, 3.0, 2.0, 0.25];
    assert_eq!(optimize!(maxByMapSum(|x| x.ln(), segs(&factors)))?.first(), Some(vec![&3.0, &2.0]));
    assert_eq!(optimize!(minByMapSum(|x| x.ln(), segs(factors)))?.first(), Some(vec![0.25]));
    Ok(())
}

/// The least and the greatest threshold that leaves one of the runs of three.
macro_rules! thresholds {
    ($filter:ident($($test:tt)*), $t:ident) => {{
        let mut passing = Vec::new();
        for $t in XS {
            if !optimize!($filter($($test)*, constraint(== 3, length, segs(XS))))?.is_empty() {
                passing.push($t);
            }
        }
        (passing.iter().copied().min().unwrap(), passing.iter().copied().max().unwrap())
    }};
}

/// The runs of three are [4, -1, 7], [-1, 7, 2] and [7, 2, -6].
#[test]
fn median_minimum_and_maximum() -> Result<(), Error> {
    let (_, greatest_median) = thresholds!(constraint(> 0, sumOf(|x| if x >= t { 1 } else { -1 })), t);
    let (least_median, _) = thresholds!(constraint(> 0, sumOf(|x| if x <= t { 1 } else { -1 })), t);
    assert_eq!((least_median, greatest_median), (2, 4));
    let greatest_minimum = optimize!(scoreOf(maxByMin(constraint(== 3, length, segs(XS)))))?.unwrap();
    let (least_minimum, _) = thresholds!(constraint(>= 1, sumOf(|x| i32::from(x <= t))), t);
    assert_eq!((least_minimum, greatest_minimum), (-6, -1));
    let (_, greatest_maximum) = thresholds!(constraint(>= 1, sumOf(|x| i32::from(x >= t))), t);
    let least_maximum = optimize!(scoreOf(minByMax(constraint(== 3, length, segs(XS)))))?.unwrap();
    assert_eq!((least_maximum, greatest_maximum), (7, 7));
    Ok(())
}

#[test]
fn score_of_the_whole_list() -> Result<(), Error> {
    assert_eq!(optimize!(maxByMapSum(|x| x * x, segs(XS)))?.score(), Some(106));
    assert_eq!(optimize!(minByMapSum(|x| x * 2, segs(XS)))?.score(), Some(-12));
    assert_eq!(optimize!(maxByAccumSum(|sign, x| (-sign, sign * x), 1, segs(XS)))?.score(), Some(12));
    assert_eq!(optimize!(minByAccumSum(|sign, x| (-sign, sign * x), 1, segs(XS)))?.score(), Some(-10));
    Ok(())
}

#[test]
fn test_of_the_whole_list() -> Result<(), Error> {
    assert_eq!(optimize!(maxSum(constraint(<= 3, length, segs(XS))))?, Some(10));
    assert_eq!(optimize!(maxSum(constraint(<= 9, sumOf(|x| x), segs(XS))))?, Some(9));
    assert_eq!(optimize!(maxSum(constraint(< 7, |x, top| x.max(top), 0, segs(XS))))?, Some(4));
    assert_eq!(optimize!(maxSum(always(< 7, |x, r| r + x, 0, segs(XS))))?, Some(6));
    Ok(())
}

#[test]
fn constraint_in_place_of_always() -> Result<(), Error> {
    assert_eq!(optimize!(maxSum(constraint(> 3, length, segs(XS))))?, Some(12));
    assert_eq!(optimize!(constraint(2..=5, length, segs(XS)))?.count(), Some(10));
    assert_eq!(optimize!(constraint(!= 0, sumOf(|x| x), segs(XS)))?.count(), Some(15));
    assert_eq!(optimize!(constraint(< -1, |x, r| r + x, 0, segs(XS)))?.count(), Some(2));
    assert_eq!(optimize!(constraint(== true, |x, r| r || x > 0, false, segs(XS)))?.count(), Some(13));
    Ok(())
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
#[expect(clippy::redundant_closure, reason = "it is spelt as the message spells it")]
fn weights() -> Result<(), Error> {
    let words = ["one".to_owned(), "three".to_owned()];
    assert_eq!(optimize!(maxByMapSum(|x| i32::from(x), segs([true, false, true])))?.score(), Some(2));
    assert_eq!(optimize!(maxByMapSum(|x| x.len(), segs(&words)))?.score(), Some(8));
    assert_eq!(optimize!(maxByMapSum(|x| x.0, segs(XS.map(Wrapping))))?.score(), Some(12));
    let too_much = optimize!(maxByMapSum(|x| x.0, segs([Saturating(200_u8); 2])));
    assert!(matches!(too_much, Err(Error::Overflow { .. })));
    assert_eq!(optimize!(maxSum(segs(XS.map(Cents))))?, Some(Cents(12)));
    Ok(())
}

#[test]
fn exact_ties() -> Result<(), Error> {
    let xs: [f64; 3] = [0.1, 0.0, 0.2];
    let shortest =
        optimize!(minByMapSum(|_| 1, maxByMapSum(|x| (x * 1000.0).round() as i64, subsequences(xs))))?;
    assert_eq!(shortest.score(), Some((300, 2)));
    let shortest = optimize!(minByMapSum(|_| 1, maxBySum(subsequences([Cents(0), Cents(5)]))))?;
    assert_eq!(shortest.first(), Some(vec![Cents(5)]));
    Ok(())
}

#[test]
fn states() -> Result<(), Error> {
    #[derive(Clone, PartialEq, Eq, Hash)]
    struct Level(u8);

    let xs: [f64; 3] = [1.25, 1.5, 2.0];
    let best = optimize!(maxSum(always(< 300, sumOf(|x| (x * 100.0).round() as i64), subsequences(xs))))?;
    assert_eq!(best, Some(2.75));
    let pairs =
        optimize!(constraint(|level| level.0 == 2, |_, level| Level(level.0 + 1), Level(0), segs(xs)))?;
    assert_eq!(pairs.count(), Some(2));
    Ok(())
}

#[test]
fn elements() -> Result<(), Error> {
    let words = vec!["b".to_owned(), "a".to_owned()];
    assert_eq!(optimize!(minByLexico(permutations(&words)))?.first(), Some(vec![&words[1], &words[0]]));
    assert_eq!(optimize!(segs(words.iter()))?.count(), Some(4));
    assert_eq!(optimize!(choices([&words, &words]))?.count(), Some(4));
    assert_eq!(optimize!(generate(|g| g.extend(&words[0], g.nil())))?.first(), Some(vec![&words[0]]));
    Ok(())
}

#[test]
fn element_and_state_in_order() -> Result<(), Error> {
    let items = [(60, 1), (100, 2), (120, 3)];
    let light = optimize!(always(< 4, |(_, weight), total| total + weight, 0, subsequences(items)))?;
    assert_eq!(light.count(), Some(5));
    let best = optimize!(maxByAccumSum(|count, item| (count + 1, count * item.0), 0, among(&light)))?;
    assert_eq!(best.score(), Some(60));
    Ok(())
}

#[test]
fn lengths() -> Result<(), Error> {
    assert_eq!(optimize!(partitions(&[0; 6], 3..=3))?.count(), Some(1));
    assert_eq!(optimize!(partitions(&[0; 6], ..=3))?.count(), Some(24));
    assert_eq!(optimize!(partitions(&[0; 6], 3..))?.count(), Some(2));
    Ok(())
}

#[test]
fn outermost_forms() -> Result<(), Error> {
    assert_eq!(optimize!(maxBySum(segs(XS)), Limits::new())?.score(), Some(12));
    assert_eq!(optimize!(leftToRight(scoreOf(maxBySum(always(< 7, sumOf(|x| x), segs(XS))))))?, Some(6));
    let ranking = optimize!(top(2, maxByMapSum(|x| x, constraint(< 3, length, segs(XS)))))?;
    assert_eq!(ranking, [(9, vec![7, 2]), (7, vec![7])]);
    let front = optimize!(pareto(maxByMapSum(|x| x), minByMapSum(|_| 1), constraint(< 3, length, segs(XS))))?;
    assert_eq!(front.count(), Some(3));
    assert_eq!(optimize!(constraint(== 1, length, among(&front)))?.first(), Some(vec![7]));
    let front = optimize!(pareto(maxBySum(), maxByAccumSum(|s, _| (s, -1), ()), segs(XS)))?;
    assert_eq!(front.front().len(), 5);
    Ok(())
}
