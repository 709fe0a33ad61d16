//! Names that are almost in the language.

use optlist::{Error, explain, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(max_by_sum(segs(xs)))?.first();
    optimize!(maxBySum(subsequence(xs)))?.first();
    optimize!(maxBySum(segments(xs)))?.first();
    optimize!(maxBySum(constraints(< 3, length, segs(xs))))?.first();
    optimize!(maxBySum(always(< 3, len, segs(xs))))?.first();
    optimize!(maxBySum(always(< 3, sum_of(|x| x), segs(xs))))?.first();
    optimize!(labeling(xs, 0..2))?.first();
    optimize!(left_to_right(segs(xs)))?.first();
    optimize!(maxBySum(shuffle(xs)))?.first();
    optimize!(cheapest(segs(xs)))?.first();
    Ok(())
}

fn through_the_other_macros(xs: &[i64]) -> Result<(), Error> {
    naive!(maxBySun(segs(xs)))?.first();
    let _: &str = explain!(maxBySun(segs(xs)));
    Ok(())
}

fn main() {}
