//! Specs with nothing at their centre.

use optlist::{Error, explain, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!()?.first();
    optimize!(xs)?.first();
    optimize!(maxBySum(xs))?.first();
    optimize!(maxBySum(xs.iter()))?.first();
    optimize!(maxBySum(sumOf(|x| x)))?.first();
    Ok(())
}

fn through_the_other_macros(xs: &[i64]) -> Result<(), Error> {
    naive!()?.first();
    let _: &str = explain!();
    Ok(())
}

fn main() {}
