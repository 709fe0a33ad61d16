//! Forms with too many arguments, or too few.

use optlist::{Error, explain, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(maxBySum(|x| x, segs(xs)))?.first();
    optimize!(maxByMapSum(segs(xs)))?.first();
    optimize!(maxByAccumSum(|s, x| (s, x), segs(xs)))?.first();
    optimize!(always(< 3, segs(xs)))?.first();
    optimize!(always(< 3, |x, r| r + x, segs(xs)))?.first();
    optimize!(always(< 3, sumOf(|x| x), 0, segs(xs)))?.first();
    optimize!(always(< 3, sumOf(), segs(xs)))?.first();
    optimize!(segs())?.first();
    optimize!(labelling(xs))?.first();
    optimize!(choices(xs, xs))?.first();
    optimize!(partitions(xs, 1, 3))?.first();
    optimize!(alignments(xs))?.first();
    optimize!(among())?.first();
    optimize!(top(maxBySum(segs(xs))))?.first();
    optimize!(leftToRight())?.first();
    optimize!(segs(xs), limits, more)?.first();
    Ok(())
}

fn through_the_other_macros(xs: &[i64]) -> Result<(), Error> {
    naive!(segs(xs, xs))?.first();
    let _: &str = explain!(segs(xs, xs));
    Ok(())
}

fn main() {}
