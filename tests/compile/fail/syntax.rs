//! Arguments that do not parse, or stand in the wrong place.

use optlist::{Error, explain, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(always(<, length, segs(xs)))?.first();
    optimize!(always(= 3, length, segs(xs)))?.first();
    optimize!(always(< 3 length, segs(xs)))?.first();
    optimize!(always(length, < 3, segs(xs)))?.first();
    optimize!(maxByMapSum(|x| x +, segs(xs)))?.first();
    optimize!(maxByMapSum(< 3, segs(xs)))?.first();
    optimize!(always(< 3, 0, |x, r| r + x, segs(xs)))?.first();
    optimize!(maxByAccumSum(0, step, segs(xs)))?.first();
    Ok(())
}

fn through_the_other_macros(xs: &[i64]) -> Result<(), Error> {
    naive!(segs(xs.))?.first();
    let _: &str = explain!(segs(xs.));
    Ok(())
}

fn main() {}
