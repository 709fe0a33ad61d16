//! Stages outside an objective that sums floats.

use optlist::{Error, naive, optimize};

fn optimized(xs: &[f64]) -> Result<(), Error> {
    optimize!(maxByLexico(maxBySum(segs(xs))))?.first();
    optimize!(minByMapSum(|_| 1, maxByMapSum(|x| x * 2.0, segs(xs))))?.first();
    optimize!(minByAccumSum(|s, _| (s + 1, s), 0, maxBySum(segs([1.0]))))?.first();
    optimize!(always(< 3, length, maxByAccumSum(|s, x| (s, x), 0, segs(xs))))?.first();
    optimize!(constraint(< 3, length, minBySum(segs([1.0_f32]))))?.first();
    optimize!(pareto(maxByMapSum(|_| 1), minByMapSum(|_| 1), maxBySum(segs(xs))))?.first();
    Ok(())
}

fn by_brute_force(xs: &[f64]) -> Result<(), Error> {
    naive!(maxByLexico(maxBySum(segs(xs))))?.first();
    Ok(())
}

fn main() {}
