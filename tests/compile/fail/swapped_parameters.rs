//! Closures that take the state where the element goes.

use optlist::{Error, explain, naive, optimize};

fn optimized(xs: &[i64]) -> Result<(), Error> {
    optimize!(always(< 3, |total, item| total + item.weight, 0, segs(xs)))?.first();
    optimize!(always(< 3, |total, (_, weight)| total + weight, 0, segs(xs)))?.first();
    optimize!(always(< 3, |run, day| match day { Left(_) => run + 1, Right(_) => 0 }, 0, marking(xs)))?.first();
    optimize!(maxByAccumSum(|item, count| (count + 1, item.value), 0, segs(xs)))?.first();
    Ok(())
}

fn through_the_other_macros(xs: &[i64]) -> Result<(), Error> {
    naive!(always(< 3, |total, &x| total + x, 0, segs(xs)))?.first();
    let _: &str = explain!(always(< 3, |total, &x| total + x, 0, segs(xs)));
    Ok(())
}

fn main() {}
