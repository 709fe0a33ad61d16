//! Mistakes that `every` and `forEach` mend, and mistakes in them.

use optlist::{Error, naive, optimize};

fn every(xs: &[i64]) -> Result<(), Error> {
    optimize!(maxBySum(always(|x| *x > 0, segs(xs))))?.first();
    optimize!(maxBySum(always(== true, |x| *x > 0, segs(xs))))?.first();
    optimize!(maxBySum(every(> 0, segs(xs))))?.first();
    optimize!(maxBySum(every(< 3, length, segs(xs))))?.first();
    optimize!(maxBySum(every(|x| x + 1, segs(xs))))?.first();
    optimize!(maxBySum(every(i64::is_positive, segs(xs))))?.first();
    naive!(maxBySum(every(i64::is_positive, segs(xs))))?.first();
    Ok(())
}

fn for_each(xs: &[[i64; 2]], names: Vec<String>) -> Result<(), Error> {
    optimize!(always(<= [5, 5], sumOf(|x| *x), segs(xs)))?.first();
    optimize!(forEach(0..2, always(<= 5, sumOf(|x| x[0])), segs(xs)))?.first();
    optimize!(forEach(0..2, |k| always(<= 5, sumOf(|x| x[k]), segs(xs)), segs(xs)))?.first();
    optimize!(forEach(0..2, |k| always(<= 5, |x, r| r + x[k], 0), segs(xs)))?.first();
    optimize!(forEach(0..2, |k| always(>= 1, sumOf(|x| x[k])), segs(xs)))?.first();
    optimize!(forEach(0..2, |k| always(<= 5.0, sumOf(|x| x[k] as f64)), segs(xs)))?.first();
    optimize!(forEach(0..2, |k| always(<= "five", sumOf(|x| x[k])), segs(xs)))?.first();
    optimize!(forEach(0..2, |k| always(5_i64, sumOf(|x| x[k])), segs(xs)))?.first();
    optimize!(forEach(names, |name| always(<= 5, sumOf(|_| name.len())), segs(xs)))?.first();
    naive!(forEach(0..2, |k| always(<= 5.0, sumOf(|x| x[k] as f64)), segs(xs)))?.first();
    Ok(())
}

fn main() {}
