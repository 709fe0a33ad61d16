//! Which contiguous runs of a series have the largest sum?

use optlist::{Error, Optima, optimize};

pub type Segments<'a> = Optima<&'a i128, i128>;

pub fn of_any_length(xs: &[i128]) -> Result<Segments<'_>, Error> {
    optimize!(maxBySum(segs(xs)))
}

/// `always` drops a run as soon as it is too long, so this takes O(`most` × n).
pub fn of_length(least: usize, most: usize, xs: &[i128]) -> Result<Segments<'_>, Error> {
    optimize!(maxBySum(constraint(>= least, length, always(<= most, length, segs(xs)))))
}
