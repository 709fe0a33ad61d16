//! An `always` that the empty list fails.

use optlist::{Error, explain, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(maxBySum(always(>3, length, segs(xs))))?.first();
    optimize!(always(2..=5, length, segs(xs)))?.first();
    optimize!(always(!= 0, sumOf(|x| x), segs(xs)))?.first();
    optimize!(always(< -1, |x, r| r + x, 0, segs(xs)))?.first();
    optimize!(always(== true, |x, r| r || *x > 0, false, segs(xs)))?.first();
    optimize!(leftToRight(always(>= 1, length, segs(xs))))?.first();
    Ok(())
}

fn through_the_other_macros(xs: &[i64]) -> Result<(), Error> {
    naive!(always(== 2, length, segs(xs)))?.first();
    let _: &str = explain!(always(== 2, length, segs(xs)));
    Ok(())
}

fn main() {}
