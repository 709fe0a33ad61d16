//! Sums over all lists: other names for them, misplaced forms, and factors that do not fit.

use optlist::{Error, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(count(segs(xs)))?;
    optimize!(logSumExp(segs(xs)))?;
    optimize!(posterior(segs(xs)))?;
    optimize!(weighted(|_| 0.5, segs(xs)))?;
    optimize!(total(every(|x| *x > 0, weighted(|_| 0.5, segs(xs)))))?;
    optimize!(maxBySum(total(segs(xs))))?;
    optimize!(total(weighted(|(a, _), last| (last, a), 0, segs(xs))))?;
    optimize!(total(weighted(|x| *x > 0, segs(xs))))?;
    optimize!(marginals(weighted(|x| *x, segs(xs))))?;
    optimize!(samples(1, &mut 7, segs(xs)))?;
    Ok(())
}

fn by_brute_force(xs: &[i64]) -> Result<(), Error> {
    naive!(marginals(weighted(|x| *x, segs(xs))))?;
    Ok(())
}

fn main() {}
