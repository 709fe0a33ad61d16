//! Objectives that no table can solve.

use optlist::{Error, explain, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(maxByAverage(segs(xs)))?.first();
    optimize!(minByAverage(segs(xs)))?.first();
    optimize!(maxByProduct(segs(xs)))?.first();
    optimize!(minByProduct(segs(xs)))?.first();
    optimize!(maxByMedian(segs(xs)))?.first();
    optimize!(minByMedian(segs(xs)))?.first();
    optimize!(minByMin(segs(xs)))?.first();
    optimize!(maxByMax(segs(xs)))?.first();
    optimize!(maxBy(|list| list.len(), segs(xs)))?.first();
    optimize!(minBy(|list| list.len(), segs(xs)))?.first();
    optimize!(pareto(maxByAverage(), minBySum(), segs(xs)))?.first();
    Ok(())
}

fn through_the_other_macros(xs: &[i64]) -> Result<(), Error> {
    naive!(maxByAverage(segs(xs)))?.first();
    let _: &str = explain!(maxByAverage(segs(xs)));
    Ok(())
}

fn main() {}
