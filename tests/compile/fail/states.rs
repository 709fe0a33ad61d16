//! States that cannot be hashed.

use optlist::{Error, naive, optimize};

#[derive(Clone)]
struct Level(u8);

fn total(x: &f64, rest: f64) -> f64 {
    x + rest
}

fn optimized(xs: &[f64]) -> Result<(), Error> {
    optimize!(maxBySum(always(< 3.0, sumOf(|x| x), segs(xs))))?.first();
    optimize!(maxBySum(always(< 3.0, |x, r| r + x, 0.0, segs(xs))))?.first();
    optimize!(maxBySum(constraint(< 3.0, total, 0.0, segs(xs))))?.first();
    optimize!(maxByAccumSum(|s, x| (s + x, 1), 0.0, segs(xs)))?.first();
    optimize!(maxByAccumLexico(|s, x| (s + x, 1), 0.0, segs(xs)))?.first();
    optimize!(constraint(|level| level.0 > 1, |_, level| level, Level(0), segs(xs)))?.first();
    optimize!(maxByAccumSum(|last, x| (Some(x), last.map_or(0.0, |y| x - y)), None::<&f64>, segs(xs)))?.first();
    Ok(())
}

fn by_brute_force(xs: &[f64]) -> Result<(), Error> {
    naive!(always(< 3.0, sumOf(|x| x), segs(xs)))?.first();
    naive!(always(< 3.0, total, 0.0, segs(xs)))?.first();
    naive!(maxByAccumSum(|s, x| (s + x, 1), 0.0, segs(xs)))?.first();
    Ok(())
}

fn main() {}
