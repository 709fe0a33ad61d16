//! Where should a series be cut, so that each stretch lies closest to its own mean?

use crate::squares::Squares;
use optlist::{Block, Error, Optima, optimize};

pub type Cuts<'a> = Optima<Block<'a, f64>, f64>;

pub fn with_penalty(series: &[f64], penalty: f64, least: usize) -> Result<Cuts<'_>, Error> {
    let squares = Squares::new(series);
    // Two means fit at least as well as one, so a cut costs no more than its penalty.
    optimize!(
        #[cutCostsAtMost(penalty)]
        minByMapSum(|stretch| squares.about_mean(stretch.range()) + penalty, partitions(series, least..))
    )
}

pub fn with_breaks(series: &[f64], breaks: usize, least: usize) -> Result<Cuts<'_>, Error> {
    let (squares, stretches) = (Squares::new(series), breaks.saturating_add(1));
    optimize!(minByMapSum(
        |stretch| squares.about_mean(stretch.range()),
        constraint(== stretches, length, partitions(series, least..))
    ))
}
