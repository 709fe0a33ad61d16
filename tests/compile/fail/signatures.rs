//! Functions whose types do not fit their form.

use optlist::{Error, naive, optimize};

fn swapped_fold(count: u32, _: &i64) -> u32 {
    count + 1
}

fn swapped_step(x: &i64, count: u32) -> (u32, i64) {
    (count, *x)
}

fn no_pair(_: u32, x: &i64) -> i64 {
    *x
}

fn by_value(length: usize) -> bool {
    length < 3
}

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(maxBySum(always(< 3, swapped_fold, 0, segs(xs))))?.first();
    optimize!(maxBySum(always(< 3, |r: u32, _: &i64| r + 1, 0, segs(xs))))?.first();
    optimize!(maxByAccumSum(swapped_step, 0, segs(xs)))?.first();
    optimize!(maxByAccumSum(no_pair, 0, segs(xs)))?.first();
    optimize!(maxByAccumSum(|s, x| s + x, 0, segs(xs)))?.first();
    optimize!(maxByAccumLexico(no_pair, 0, segs(xs)))?.first();
    optimize!(maxBySum(always(by_value, length, segs(xs))))?.first();
    optimize!(maxBySum(always(3, length, segs(xs))))?.first();
    optimize!(maxBySum(always(< xs[0], length, segs(xs))))?.first();
    Ok(())
}

fn by_brute_force(xs: &[i64]) -> Result<(), Error> {
    naive!(maxBySum(always(< 3, swapped_fold, 0, segs(xs))))?.first();
    naive!(maxByAccumSum(no_pair, 0, segs(xs)))?.first();
    Ok(())
}

fn main() {}
