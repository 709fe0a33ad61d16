//! `top` and `pareto` with objectives that they cannot rank by.

use optlist::{Error, explain, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(top(2, segs(xs)))?.first();
    optimize!(top(2, minByMapSum(|_| 1, maxBySum(segs(xs)))))?.first();
    optimize!(top(2, constraint(< 3, length, maxBySum(segs(xs)))))?.first();
    optimize!(top(2, pareto(maxBySum(), minByMapSum(|_| 1), segs(xs))))?.first();
    optimize!(pareto(maxBySum(), segs(xs)))?.first();
    optimize!(pareto(maxBySum(), maxBySum(), maxBySum(), maxBySum(), maxBySum(), segs(xs)))?.first();
    optimize!(pareto(maxBySum(), maxByLexico(), segs(xs)))?.first();
    optimize!(pareto(maxBySum(segs(xs)), minBySum(), segs(xs)))?.first();
    Ok(())
}

fn through_the_other_macros(xs: &[i64]) -> Result<(), Error> {
    naive!(top(2, maxByLexico(segs(xs))))?.first();
    let _: &str = explain!(top(2, maxByLexico(segs(xs))));
    Ok(())
}

fn main() {}
