//! Weights that have no sum, or whose sum is not monotonic.

use optlist::{Error, naive, optimize};
use std::num::{Saturating, Wrapping};

fn is_positive(x: &i64) -> bool {
    *x > 0
}

fn elements(flags: &[bool], words: &[String], wrapping: &[Wrapping<u8>]) -> Result<(), Error> {
    optimize!(maxBySum(segs([true])))?.first();
    optimize!(maxBySum(segs(flags)))?.first();
    optimize!(minBySum(segs(words)))?.first();
    optimize!(maxBySum(segs(wrapping)))?.first();
    optimize!(maxSum(segs([Saturating(1)])))?.unwrap().0;
    optimize!(maxBySum(partitions(flags)))?.first();
    Ok(())
}

fn mapped(xs: &[i64]) -> Result<(), Error> {
    optimize!(maxByMapSum(is_positive, segs(xs)))?.first();
    optimize!(maxByMapSum(|x| x.to_string(), segs(xs)))?.first();
    optimize!(maxByLexico(maxByMapSum(|&x| Saturating(x), segs(xs))))?.first();
    optimize!(maxByAccumSum(|s, &x| (s, Wrapping(x)), 0, segs(xs)))?.first();
    optimize!(pareto(maxByMapSum(is_positive), minBySum(), segs(xs)))?.front();
    Ok(())
}

fn in_filters(xs: &[i64], words: &[String]) -> Result<(), Error> {
    optimize!(maxBySum(always(< 3, sumOf(is_positive), segs(xs))))?.first();
    optimize!(constraint(|sum| sum.len() < 3, sumOf(|x| x), segs(words)))?.first();
    Ok(())
}

fn by_brute_force(xs: &[i64], flags: &[bool]) -> Result<(), Error> {
    naive!(maxBySum(segs(flags)))?.first();
    naive!(maxByMapSum(|x| x.to_string(), segs(xs)))?.first();
    naive!(maxByAccumSum(|s, &x| (s, Wrapping(x)), 0, segs(xs)))?.first();
    naive!(always(< 3, sumOf(is_positive), segs(xs)))?.first();
    Ok(())
}

fn main() {}
