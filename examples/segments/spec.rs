//! Which contiguous runs of a series have the largest sum, or the largest mean?

use optlist::{Error, Optima, optimize};

pub type Segments<'a> = Optima<&'a i128, i128>;

pub fn of_any_length(xs: &[i128]) -> Result<Segments<'_>, Error> {
    optimize!(maxBySum(segs(xs)))
}

/// `always` drops a run as soon as it is too long, so this takes O(`most` × n).
pub fn of_length(least: usize, most: usize, xs: &[i128]) -> Result<Segments<'_>, Error> {
    optimize!(maxBySum(constraint(>= least, length, always(<= most, length, segs(xs)))))
}

/// With no `most`, lengths stop counting at `least`, so each pass takes O(`least` × n).
pub fn with_best_mean(least: usize, most: Option<usize>, xs: &[i128]) -> Result<Optima<&i128, f64>, Error> {
    match most {
        Some(most) => optimize!(maxByRatio(|x| x, |_| 1, constraint(least..=most, length, segs(xs)))),
        None => optimize!(maxByRatio(|x| x, |_| 1, constraint(least.., length, segs(xs)))),
    }
}
