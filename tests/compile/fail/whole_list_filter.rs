//! A filter must be a fold.

use optlist::{Error, explain, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(maxBySum(filter(|list| list.len() <= 3, segs(xs))))?.first();
    optimize!(maxBySum(constraint(|list| list.len() <= 3, segs(xs))))?.first();
    Ok(())
}

fn through_the_other_macros(xs: &[i64]) -> Result<(), Error> {
    naive!(filter(|list| list.len() <= 3, segs(xs)))?.first();
    let _: &str = explain!(filter(|list| list.len() <= 3, segs(xs)));
    Ok(())
}

fn main() {}
