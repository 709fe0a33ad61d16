//! Bottlenecks and ratios where they cannot go.

use optlist::{Error, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(top(2, minByMax(segs(xs))))?.first();
    optimize!(anytime(maxByRatio(|x| x, |_| 1, segs(xs))))?.list();
    optimize!(pareto(minByMapMax(|x| x), maxBySum(), segs(xs)))?.first();
    optimize!(maxByLexico(maxByRatio(|x| *x as f64, |_| 1.0, segs(xs))))?.first();
    optimize!(maxByRatio(|x| x, |_| 1.0, segs(xs)))?.first();
    optimize!(minByMapMax(|x| *x > 0, segs(xs)))?.first();
    optimize!(#[atBest(|_| 0)] minByMapMax(|x| x, segs(xs)))?.first();
    Ok(())
}

fn by_brute_force(xs: &[i64]) -> Result<(), Error> {
    naive!(maxByLexico(maxByRatio(|x| *x as f64, |_| 1.0, segs(xs))))?.first();
    Ok(())
}

fn main() {}
