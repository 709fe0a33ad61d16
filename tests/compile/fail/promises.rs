//! Promises that are misspelt, misplaced or mistyped.

use optlist::{Error, explain, naive, optimize};

fn misspelt(xs: &[i64]) -> Result<(), Error> {
    optimize!(#[at_best(|_| 1)] maxBySum(segs(xs)))?.first();
    optimize!(#[convex] minByMapSum(|b| b.len(), partitions(xs)))?.first();
    optimize!(#[monge(1)] minByMapSum(|b| b.len(), partitions(xs)))?.first();
    optimize!(#[cutCostsAtMost] minByMapSum(|b| b.len(), partitions(xs)))?.first();
    optimize!(#[monge] #[monge] minByMapSum(|b| b.len(), partitions(xs)))?.first();
    optimize!(monge(minByMapSum(|b| b.len(), partitions(xs))))?.first();
    Ok(())
}

fn misplaced(xs: &[i64]) -> Result<(), Error> {
    optimize!(#[monge] minByMapSum(|x| x, segs(xs)))?.first();
    optimize!(minByMapSum(|b| b.len(), #[monge] partitions(xs)))?.first();
    optimize!(#[monge] scoreOf(minByMapSum(|b| b.len(), partitions(xs))))?;
    optimize!(#[atBest(|x| x)] maxByLexico(segs(xs)))?.first();
    optimize!(#[lookAhead(|_, _| true)] constraint(< 3, length, permutations(xs)))?.first();
    optimize!(#[lessIsBetter(|n| ((), *n))] every(|x| *x > 0, segs(xs)))?.first();
    naive!(#[longerFailsToo] always(< 3, length, partitions(xs)))?.first();
    let _: &str = explain!(#[lookAhead(|_, _| true)] always(< 3, length, segs(xs)));
    let _: &str = explain!(anytime(segs(xs)));
    Ok(())
}

fn mistyped(xs: &[i64]) -> Result<(), Error> {
    optimize!(#[cutCostsAtMost(0.5)] minByMapSum(|b| b.len(), partitions(xs)))?.first();
    optimize!(#[atBest(|_| 0.5_f64)] maxBySum(segs(xs)))?.first();
    optimize!(#[lessIsBetter(|&n| ((), n as f64))] always(< 3, length, segs(xs)))?.first();
    optimize!(#[lookAhead(|&n| n < 3)] always(< 3, length, permutations(xs)))?.first();
    optimize!(#[monge] minByMapSum(|b| b.is_empty(), partitions(xs)))?.first();
    naive!(#[lessIsBetter(|&n| ((), n as f64))] always(< 3, length, segs(xs)))?.first();
    naive!(#[monge] minByMapSum(|b| b.is_empty(), partitions(xs)))?.first();
    Ok(())
}

fn main() {}
