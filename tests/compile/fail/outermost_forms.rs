//! Forms that must go round the whole spec, placed inside it.

use optlist::{Error, explain, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(maxBySum(scoreOf(segs(xs))))?.first();
    optimize!(always(< 3, length, maxSum(segs(xs))))?.first();
    optimize!(maxBySum(top(2, maxBySum(segs(xs)))))?.first();
    optimize!(maxBySum(leftToRight(segs(xs))))?.first();
    optimize!(scoreOf(leftToRight(maxBySum(segs(xs)))))?.first();
    optimize!(constraint(< 3, length, pareto(maxBySum(), minByMapSum(|_| 1), segs(xs))))?.first();
    Ok(())
}

fn through_the_other_macros(xs: &[i64]) -> Result<(), Error> {
    naive!(maxBySum(leftToRight(segs(xs))))?.first();
    let _: &str = explain!(maxBySum(leftToRight(segs(xs))));
    Ok(())
}

fn main() {}
