//! Generators, `top` and limits given values of the wrong type.

use optlist::{Error, naive, optimize};

fn optimized(xs: &[i64], earlier: optlist::Optima<u8, u8>) -> Result<(), Error> {
    optimize!(maxBySum(segs(xs.len())))?.first();
    optimize!(maxBySum(permutations(xs[0])))?.first();
    optimize!(maxBySum(choices(xs)))?.first();
    optimize!(labelling(xs, true))?.first();
    optimize!(alignments("ab", xs))?.first();
    optimize!(partitions(0..3))?.first();
    optimize!(partitions(xs, 3))?.first();
    optimize!(among(xs))?.first();
    optimize!(among(earlier))?.first();
    optimize!(top(2.0, maxBySum(segs(xs))))?.first();
    optimize!(segs(xs), 1024)?.first();
    Ok(())
}

fn by_brute_force(xs: &[i64]) -> Result<(), Error> {
    naive!(maxBySum(segs(xs.len())))?.first();
    naive!(partitions(xs, 3))?.first();
    Ok(())
}

fn main() {}
